#include "app/text/table/package.h"

#include "app/common/error.h"
#include "app/text/table/sheet.h"

#include <expat.h>
#include <glib/gi18n-lib.h>
#include <string.h>
#include <unzip.h>

/* The markup around cells is several times their text. This bounds the time, not the memory. */
#define MAX_MARKUP ((gsize)16 * OQC_TABLE_MAX_BYTES)
/* Expat holds a tag until it ends, and the names of those that are open. */
#define MAX_TAG (1024 * 1024)
#define MAX_DEPTH 64
#define MAX_NAME 128
#define BLOCK 65536

struct OqcPackage {
    char *name;
    unzFile archive;
    XML_Parser parser; /* of the part being read */
    gsize unpacked, since_event;
    gboolean too_large, damaged;
    guint depth;
    GString *text;
    const OqcPartReader *reader;
    gpointer data;
};

OqcPackage *oqc_package_open(const char *path, const char *name)
{
    OqcPackage *package = g_new0(OqcPackage, 1);

    package->name = g_strdup(name);
    package->archive = unzOpen64(path);
    package->damaged = package->archive == NULL;
    package->text = g_string_new(NULL);
    return package;
}

void oqc_package_free(OqcPackage *package)
{
    g_clear_pointer(&package->archive, unzClose);
    g_string_free(package->text, TRUE);
    g_free(package->name);
    g_free(package);
}

void oqc_package_refuse_size(OqcPackage *package)
{
    package->too_large = TRUE;
}

void oqc_package_refuse_damage(OqcPackage *package)
{
    package->damaged = TRUE;
}

static gboolean is_refused(const OqcPackage *package)
{
    return package->too_large || package->damaged;
}

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');

    return colon != NULL ? colon + 1 : name;
}

const char *oqc_package_attribute(const char **attributes, const char *name)
{
    for (; *attributes != NULL; attributes += 2)
        if (g_str_equal(local_name(attributes[0]), name))
            return attributes[1];
    return "";
}

static void start_cb(void *data, const char *element, const char **attributes)
{
    OqcPackage *package = data;

    package->since_event = 0;
    package->damaged |= ++package->depth > MAX_DEPTH || strlen(element) > MAX_NAME;
    g_string_truncate(package->text, 0);
    if (!is_refused(package))
        package->reader->start(package->data, local_name(element), attributes);
}

static void end_cb(void *data, const char *element)
{
    OqcPackage *package = data;

    package->depth--;
    if (!is_refused(package) && package->reader->end != NULL)
        package->reader->end(package->data, local_name(element), package->text->str);
    g_string_truncate(package->text, 0);
}

static void text_cb(void *data, const char *text, int length)
{
    OqcPackage *package = data;

    g_string_append_len(package->text, text, length);
}

/* No workbook has one, and its entities could expand without bound. */
static void doctype_cb(void *data, const char *name, const char *system, const char *public,
                       int internal)
{
    XML_StopParser(((OqcPackage *)data)->parser, XML_FALSE);
}

static void parse_part(OqcPackage *package)
{
    g_autofree char *block = g_malloc(BLOCK);
    XML_Parser parser = XML_ParserCreate(NULL);
    int length = 0;

    package->parser = parser;
    XML_SetUserData(parser, package);
    XML_SetElementHandler(parser, start_cb, end_cb);
    XML_SetCharacterDataHandler(parser, text_cb);
    XML_SetStartDoctypeDeclHandler(parser, doctype_cb);
    do {
        length = unzReadCurrentFile(package->archive, block, BLOCK);
        package->unpacked += (gsize)MAX(length, 0);
        package->since_event += (gsize)MAX(length, 0);
        if (package->unpacked > MAX_MARKUP || package->since_event > MAX_TAG)
            package->too_large = TRUE;
        else if (length < 0 || XML_Parse(parser, block, length, length == 0) == XML_STATUS_ERROR)
            package->damaged = TRUE;
    } while (length > 0 && !is_refused(package));
    XML_ParserFree(parser);
}

void oqc_package_read(OqcPackage *package, const char *part, gboolean required,
                      const OqcPartReader *reader, gpointer data)
{
    const int any_case = 2;

    if (is_refused(package))
        return;
    if (unzLocateFile(package->archive, part, any_case) != UNZ_OK) {
        package->damaged = required;
        return;
    }
    if (unzOpenCurrentFile(package->archive) != UNZ_OK) {
        package->damaged = TRUE;
        return;
    }
    package->reader = reader;
    package->data = data;
    parse_part(package);
    /* This is where the checksum is compared. */
    package->damaged |= unzCloseCurrentFile(package->archive) != UNZ_OK;
}

gboolean oqc_package_finish(const OqcPackage *package, GError **error)
{
    if (package->too_large)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("Unpacked, %s is larger than the limit of %d MiB of cells. Split it, or "
                      "remove the sheets and columns that are not needed."),
                    package->name, OQC_TABLE_MAX_BYTES >> 20);
    else if (package->damaged)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s is not a whole .xlsx workbook. Export it again, or save it as .xlsx or "
                      "“CSV UTF-8”."),
                    package->name);
    return !is_refused(package);
}
