#include "reports/common/file.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

/* Leaves room for the digest and the longest ending within the 255 bytes of a name. */
#define MAX_STEM_BYTES 160
#define DIGEST_LENGTH 12
#define MAX_READ_BYTES (64 << 20)
/* Anywhere but at the start of a name, on Linux and on Windows. */
#define HARMLESS "- +#()（）"

struct OqcFileBatch {
    GPtrArray *paths;
    GPtrArray *drafts; /* the hidden name of each path */
};

/* Windows, which often reads the export folder, takes "CON.1-units.csv" for a device. */
static gboolean names_device(const char *stem)
{
    return g_regex_match_simple("^(con|prn|aux|nul|com[0-9]|lpt[0-9]) *\\.", stem, G_REGEX_CASELESS,
                                0);
}

char *oqc_file_stem(const char *name, const char *id, gboolean distinguish)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    const gboolean keep_dots = !names_device(valid) && strstr(valid, "..") == NULL;
    GString *stem = g_string_new(NULL);

    for (const char *c = valid; *c != '\0' && stem->len < MAX_STEM_BYTES; c = g_utf8_next_char(c)) {
        const gunichar letter = g_utf8_get_char(c);
        const gboolean inner = c > valid && (g_utf8_strchr(HARMLESS, -1, letter) != NULL ||
                                             (letter == '.' && keep_dots));

        g_string_append_unichar(stem, g_unichar_isalnum(letter) || inner ? letter : '_');
    }
    if (distinguish || stem->len == 0 || !g_str_equal(stem->str, name)) {
        g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, id, -1);

        g_string_append_printf(stem, "~%.*s", DIGEST_LENGTH, digest);
    }
    return g_string_free(stem, FALSE);
}

char *oqc_file_timestamp(gint64 time)
{
    g_autoptr(GDateTime) utc = g_date_time_new_from_unix_utc(time / G_USEC_PER_SEC);

    return time != 0 && utc != NULL ? g_date_time_format(utc, "%Y-%m-%dT%H:%M:%SZ") : NULL;
}

static gboolean fail(const char *path, int code, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);

    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(code),
                _("Cannot write “%s”: %s. Check that the folder can be reached, may be written to "
                  "and has free space."),
                name, g_strerror(code));
    return FALSE;
}

gboolean oqc_file_make_folder(const char *folder, GError **error)
{
    return g_mkdir_with_parents(folder, 0777) == 0 || fail(folder, errno, error);
}

OqcFileBatch *oqc_file_batch_new(void)
{
    OqcFileBatch *batch = g_new0(OqcFileBatch, 1);

    batch->paths = g_ptr_array_new_with_free_func(g_free);
    batch->drafts = g_ptr_array_new_with_free_func(g_free);
    return batch;
}

void oqc_file_batch_free(OqcFileBatch *batch)
{
    if (batch == NULL)
        return;
    for (guint i = 0; i < batch->drafts->len; i++)
        g_unlink(batch->drafts->pdata[i]);
    g_ptr_array_unref(batch->paths);
    g_ptr_array_unref(batch->drafts);
    g_free(batch);
}

/* Returns 0 or an errno. A network folder may report a failed write only on closing. */
static int write_and_close(int fd, const char *data, gsize size)
{
    int code = 0;

    while (size > 0 && code == 0) {
        const ssize_t written = write(fd, data, size);

        if (written >= 0) {
            data += written;
            size -= written;
        } else if (errno != EINTR) {
            code = errno;
        }
    }
    if (code == 0 && fsync(fd) != 0)
        code = errno;
    if (close(fd) != 0 && code == 0)
        code = errno;
    return code;
}

gboolean oqc_file_batch_add(OqcFileBatch *batch, const char *path, const void *data, gsize size,
                            GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *draft = g_build_filename(folder, ".oqc-XXXXXX", NULL);
    GStatBuf status;

    /* Found now, so that the batch is not half renamed and no device is replaced by a file. */
    if (g_stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return fail(path, S_ISDIR(status.st_mode) ? EISDIR : EEXIST, error);

    const int fd = g_mkstemp_full(draft, O_WRONLY | O_CLOEXEC, 0666);
    if (fd < 0)
        return fail(path, errno, error);
    g_ptr_array_add(batch->paths, g_strdup(path));
    g_ptr_array_add(batch->drafts, g_steal_pointer(&draft));

    const int code = write_and_close(fd, data, size);
    return code == 0 || fail(path, code, error);
}

/* Makes a rename survive a power cut. Some network file systems cannot, which is no failure. */
static void sync_folder_of(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    const int fd = g_open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC, 0);

    if (fd >= 0) {
        fsync(fd);
        close(fd);
    }
}

gboolean oqc_file_batch_commit(OqcFileBatch *batch, GError **error)
{
    for (guint i = 0; i < batch->paths->len; i++)
        if (g_rename(batch->drafts->pdata[i], batch->paths->pdata[i]) != 0)
            return fail(batch->paths->pdata[i], errno, error);
    g_ptr_array_set_size(batch->drafts, 0);
    for (guint i = 0; i < batch->paths->len; i++)
        sync_folder_of(batch->paths->pdata[i]);
    return TRUE;
}

char *oqc_file_read_after(const char *path, const char *marker, gsize length)
{
    g_autofree char *data = NULL;
    GStatBuf status;
    gsize size;

    /* A pipe would never answer. */
    if (g_stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size > MAX_READ_BYTES ||
        !g_file_get_contents(path, &data, &size, NULL))
        return NULL;

    const char *found = memmem(data, size, marker, strlen(marker));
    return found != NULL ? g_strndup(found + strlen(marker), length) : NULL;
}

gboolean oqc_file_save(const char *path, const void *data, gsize size, GError **error)
{
    g_autoptr(OqcFileBatch) batch = oqc_file_batch_new();

    return oqc_file_batch_add(batch, path, data, size, error) &&
           oqc_file_batch_commit(batch, error);
}
