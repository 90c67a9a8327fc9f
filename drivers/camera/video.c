#include "drivers/camera/video.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "drivers/common/error.h"

#define BY_ID "/dev/v4l/by-id"

typedef struct {
    OqcVideo video;
    int fd;
    struct {
        void *start;
        size_t length;
    } maps[VIDEO_MAX_FRAME];
} Node;

static int request(OqcVideo *video, unsigned long number, void *argument)
{
    while (ioctl(((Node *)video)->fd, number, argument) < 0)
        if (errno != EINTR)
            return errno;
    return 0;
}

static const uint8_t *read_buffer(OqcVideo *video, const struct v4l2_buffer *buffer, size_t *length)
{
    Node *node = (Node *)video;
    struct v4l2_buffer place = {.index = buffer->index, .type = buffer->type};

    if (buffer->index >= VIDEO_MAX_FRAME)
        return NULL;
    if (node->maps[buffer->index].start == NULL) {
        if (request(video, VIDIOC_QUERYBUF, &place) != 0)
            return NULL;

        void *start = mmap(NULL, place.length, PROT_READ, MAP_SHARED, node->fd, place.m.offset);

        if (start == MAP_FAILED)
            return NULL;
        node->maps[buffer->index].start = start;
        node->maps[buffer->index].length = place.length;
    }
    *length = MIN(buffer->bytesused, node->maps[buffer->index].length);
    return node->maps[buffer->index].start;
}

static void unmap(OqcVideo *video)
{
    Node *node = (Node *)video;

    for (int i = 0; i < VIDEO_MAX_FRAME; i++)
        if (node->maps[i].start != NULL)
            munmap(g_steal_pointer(&node->maps[i].start), node->maps[i].length);
}

static void close_node(OqcVideo *video)
{
    unmap(video);
    close(((Node *)video)->fd);
    g_free(video);
}

OqcVideo *oqc_video_open(const char *path, GError **error)
{
    static const OqcVideoOps ops = {request, read_buffer, unmap, close_node};
    const int fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
    const int code = errno;

    if (fd >= 0) {
        Node *node = g_new0(Node, 1);

        node->video.ops = &ops;
        node->fd = fd;
        return &node->video;
    }
    if (code == EACCES)
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                    _("The camera %s may not be opened. Add this user to the group “video”, and "
                      "log in again."),
                    path);
    else
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                    _("The camera %s cannot be opened: %s. Check its cable."), path,
                    g_strerror(code));
    return NULL;
}

GStrv oqc_video_list(void)
{
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    g_autoptr(GDir) folder = g_dir_open(BY_ID, 0, NULL);

    /* A camera's second node carries only metadata. */
    for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
        g_autofree char *path = g_build_filename(BY_ID, name, NULL);

        if (g_str_has_suffix(name, "-index0"))
            g_strv_builder_add(paths, path);
    }
    return g_strv_builder_end(paths);
}
