#include "drivers/link/port.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define MAX_LINKS 8

void oqc_port_free(gpointer data)
{
    OqcPort *port = data;

    g_free(port->device);
    g_free(port->name);
    g_free(port->description);
    g_free(port);
}

int oqc_port_compare(gconstpointer a, gconstpointer b)
{
    return strverscmp((*(OqcPort *const *)a)->device, (*(OqcPort *const *)b)->device);
}

/* A link to a link is followed, but a node is taken as it is: realpath() on the whole name would
 * see through the pseudo-terminal that stands behind an emulated port. */
char *oqc_port_resolve(const char *name)
{
    g_autofree char *path = g_strdup(name);

    for (int links = 0; links < MAX_LINKS; links++) {
        g_autofree char *given_folder = g_path_get_dirname(path);
        g_autofree char *base = g_path_get_basename(path);
        char folder[PATH_MAX];
        struct stat status;

        if (realpath(given_folder, folder) == NULL || lstat(path, &status) != 0)
            return NULL;
        g_autofree char *target = S_ISLNK(status.st_mode) ? g_file_read_link(path, NULL) : NULL;
        if (target == NULL)
            return g_build_filename(folder, base, NULL);
        g_free(path);
        path = g_canonicalize_filename(target, folder);
    }
    errno = ELOOP;
    return NULL;
}
