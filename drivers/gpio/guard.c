/* The guard is a fork of a program with threads, so it may call nothing that locks or allocates.
 * That is why it speaks to the kernel without libgpiod. */
#include "drivers/gpio/guard.h"

#include "drivers/common/error.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <linux/gpio.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* Unlike the program's, so that killing that by name spares it. */
#define NAME "gpio-guard"
/* The kernel may close a dead program's pipe before it has released its lines. */
#define TRIES 50
#define RETRY_MS 10

struct OqcGpioGuard {
    pid_t pid;
    int lifeline; /* the pipe whose closing tells of our death */
};

static void switch_off(int chip, const OqcGpioOutput *output)
{
    struct gpio_v2_line_request request = {
        .offsets = {output->offset},
        .num_lines = 1,
        .consumer = NAME,
        .config = {.flags = GPIO_V2_LINE_FLAG_OUTPUT, .num_attrs = 1},
    };

    request.config.attrs[0].mask = 1;
    request.config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
    request.config.attrs[0].attr.values = output->idle_high != FALSE;
    for (int i = 0;
         i < TRIES && ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request) != 0 && errno == EBUSY; i++)
        poll(NULL, 0, RETRY_MS);
}

G_GNUC_NORETURN static void stand_guard(int lifeline, const char *path,
                                        const OqcGpioOutput *outputs, guint count)
{
    char byte = 0;

    /* It must hold no port, lock or line, and outlive the terminal's process group. */
    dup2(lifeline, STDIN_FILENO);
    closefrom(STDIN_FILENO + 1);
    setsid();
    prctl(PR_SET_NAME, NAME);
    if (read(STDIN_FILENO, &byte, 1) == 0) {
        const int chip = open(path, O_RDWR);

        for (guint i = 0; chip >= 0 && i < count; i++)
            switch_off(chip, &outputs[i]);
    }
    _exit(0);
}

static OqcGpioGuard *fail(int code, GError **error)
{
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                _("Cannot start the process that switches the GPIO outputs off after a crash (%s). "
                  "Close other programs, and try again."),
                g_strerror(code));
    return NULL;
}

OqcGpioGuard *oqc_gpio_guard_start(const char *chip, const OqcGpioOutput *outputs, guint count,
                                   GError **error)
{
    g_autofree char *path = g_build_filename("/dev", chip, NULL);
    sigset_t all, before;
    int ends[2];

    if (pipe2(ends, O_CLOEXEC) != 0)
        return fail(errno, error);
    /* The guard keeps every signal blocked. */
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const OqcGpioGuard guard = {fork(), ends[1]};
    const int code = errno;

    if (guard.pid == 0)
        stand_guard(ends[0], path, outputs, count);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    close(ends[0]);
    if (guard.pid > 0)
        return g_memdup2(&guard, sizeof guard);
    close(ends[1]);
    return fail(code, error);
}

gboolean oqc_gpio_guard_is_alive(const OqcGpioGuard *guard)
{
    struct pollfd lifeline = {.fd = guard->lifeline};

    return poll(&lifeline, 1, 0) <= 0;
}

void oqc_gpio_guard_dismiss(OqcGpioGuard *guard)
{
    kill(guard->pid, SIGKILL);
    while (waitpid(guard->pid, NULL, 0) < 0 && errno == EINTR)
        continue;
    close(guard->lifeline);
    g_free(guard);
}
