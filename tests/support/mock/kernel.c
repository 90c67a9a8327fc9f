/* Preloaded ahead of umockdev, for two things that its handlers cannot do from another process:
 * give the caller a new descriptor, and make a link to a pseudo-terminal pass for a device node. */
#undef _FORTIFY_SOURCE
#include "tests/support/mock/kernel.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/gpio.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

char *__realpath_chk(const char *path, char *resolved, size_t size);

static int next_ioctl(int fd, unsigned long request, void *argument)
{
    int (*next)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");

    return next(fd, request, argument);
}

/* The lock stands for the kernel's claim on the line, and ends with the descriptor. */
static int request_line(int chip, unsigned long request, void *argument, unsigned offset, int *line)
{
    struct gpiochip_info info = {0};
    struct flock claim = {.l_type = F_WRLCK};
    char node[80];

    if (next_ioctl(chip, GPIO_GET_CHIPINFO_IOCTL, &info) != 0)
        return -1;
    snprintf(node, sizeof node, OQC_MOCK_LINE_NODE, info.name, offset);
    const int fd = open(node, O_RDWR | O_CLOEXEC);
    if (fd < 0)
        return -1;

    int code = fcntl(fd, F_OFD_SETLK, &claim) == 0 ? 0 : EBUSY;
    if (code == 0 && next_ioctl(chip, request, argument) != 0)
        code = errno;
    if (code != 0) {
        close(fd);
        errno = code;
        return -1;
    }
    *line = fd;
    return 0;
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list rest;

    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);

    struct gpiohandle_request *handle = argument;
    struct gpioevent_request *event = argument;
    struct gpio_v2_line_request *lines = argument;
    switch ((unsigned)request) {
    case GPIO_GET_LINEHANDLE_IOCTL:
        return request_line(fd, request, argument, handle->lineoffsets[0], &handle->fd);
    case GPIO_GET_LINEEVENT_IOCTL:
        return request_line(fd, request, argument, event->lineoffset, &event->fd);
    case GPIO_V2_GET_LINE_IOCTL:
        return request_line(fd, request, argument, lines->offsets[0], &lines->fd);
    default:
        return next_ioctl(fd, request, argument);
    }
}

/* umockdev's own gives nonsense for a link that leads out of its folder. */
char *realpath(const char *restrict name, char *restrict resolved)
{
    char *(*next)(const char *, char *) = dlsym(RTLD_NEXT, "realpath");
    const char *root = getenv("UMOCKDEV_DIR");
    char path[PATH_MAX];
    char found[PATH_MAX] = "";
    struct stat status;

    snprintf(path, sizeof path, "%s%s", root != NULL ? root : "", name);
    if (root != NULL && stat(path, &status) == 0 && S_ISCHR(status.st_mode)) {
        snprintf(path, sizeof path, "%s" OQC_MOCK_NODE_OF, root, minor(status.st_rdev));
        if (readlink(path, found, sizeof found - 1) < 0)
            return NULL;
    } else if (next(name, found) == NULL) {
        return NULL;
    }
    return resolved != NULL ? memcpy(resolved, found, strlen(found) + 1) : strdup(found);
}

char *__realpath_chk(const char *path, char *resolved, size_t size)
{
    return realpath(path, resolved);
}
