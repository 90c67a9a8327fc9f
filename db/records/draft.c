#include "db/records/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "db/format/kinds.h"
#include "db/storage/query.h"

/* A row for the attempt and for each item of its parts: the table, and the values by column. */
#define DRAFT_TYPE "a(sa{sv})"

/* While a draft is in use, the byte at its id is locked in a file beside the database. The kernel
 * ends the lock with the program, however that ends. */
struct OqcDraft {
    OqcDb *db;
    gint64 id;
    int lock_file;
};

OqcDraft *oqc_draft_new(OqcDb *db)
{
    OqcDraft *draft = g_new(OqcDraft, 1);

    *draft = (OqcDraft){db, g_random_int_range(1, G_MAXINT32), -1};
    return draft;
}

void oqc_draft_free(OqcDraft *draft)
{
    if (draft->lock_file >= 0)
        g_close(draft->lock_file, NULL);
    g_free(draft);
}

static char *lock_path(const OqcDb *db)
{
    return g_strconcat(sqlite3_db_filename(db->sqlite, "main"), "-busy", NULL);
}

static struct flock byte_at(gint64 id)
{
    return (struct flock){.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = id, .l_len = 1};
}

static gboolean lock(OqcDraft *draft, GError **error)
{
    g_autofree char *path = lock_path(draft->db);
    struct flock byte = byte_at(draft->id);

    if (draft->lock_file >= 0)
        return TRUE;
    if (!oqc_db_create_file(path, error))
        return FALSE;
    draft->lock_file = g_open(path, O_RDWR | O_CLOEXEC, 0);
    return (draft->lock_file >= 0 && fcntl(draft->lock_file, F_OFD_SETLK, &byte) == 0) ||
           oqc_db_fail_file(path, errno, error);
}

static gboolean is_in_use(const OqcDb *db, gint64 id)
{
    g_autofree char *path = lock_path(db);
    const int file = g_open(path, O_RDONLY | O_CLOEXEC, 0);
    struct flock byte = byte_at(id);

    if (file < 0)
        return FALSE;
    const gboolean locked = fcntl(file, F_OFD_GETLK, &byte) == 0 && byte.l_type != F_UNLCK;
    g_close(file, NULL);
    return locked;
}

static void write_row(GVariantBuilder *rows, const char *table, const OqcField *fields,
                      gconstpointer item)
{
    GVariantDict values;

    g_variant_dict_init(&values, NULL);
    for (OQC_EACH_FIELD(field, fields)) {
        const OqcValue value = oqc_field_get(field, item);

        if (value.type == OQC_VALUE_TEXT)
            g_variant_dict_insert_value(
                &values, field->column,
                g_variant_new_take_string(g_utf8_make_valid(value.text, -1)));
        else if (value.type == OQC_VALUE_INTEGER)
            g_variant_dict_insert(&values, field->column, "x", value.integer);
        else if (value.type == OQC_VALUE_REAL)
            g_variant_dict_insert(&values, field->column, "d", value.real);
    }
    g_variant_builder_add(rows, "(s@a{sv})", table, g_variant_dict_end(&values));
}

static char *write_attempt(const OqcAttempt *attempt, const char *actor)
{
    const OqcKind *kind = &oqc_kinds[OQC_RECORD_ATTEMPT];
    GVariantBuilder rows;

    g_variant_builder_init(&rows, G_VARIANT_TYPE(DRAFT_TYPE));
    write_row(&rows, "", oqc_envelope_fields, &(OqcRecord){.actor = actor});
    write_row(&rows, kind->table, kind->fields, attempt);
    for (OQC_EACH_PART(part, kind))
        for (guint i = 0; i < oqc_part_count(part, attempt); i++)
            write_row(&rows, part->table, part->fields, oqc_part_item(part, attempt, i));

    g_autoptr(GVariant) all = g_variant_ref_sink(g_variant_builder_end(&rows));
    return g_variant_print(all, TRUE);
}

static void read_row(GVariant *values, const OqcField *fields, gpointer item)
{
    for (OQC_EACH_FIELD(field, fields)) {
        OqcValue value = {OQC_VALUE_ABSENT};

        if (g_variant_lookup(values, field->column, "&s", &value.text))
            value.type = OQC_VALUE_TEXT;
        else if (g_variant_lookup(values, field->column, "x", &value.integer))
            value.type = OQC_VALUE_INTEGER;
        else if (g_variant_lookup(values, field->column, "d", &value.real))
            value.type = OQC_VALUE_REAL;
        oqc_field_set(field, item, value);
    }
}

static OqcAttempt *read_attempt(const char *text)
{
    const OqcKind *kind = &oqc_kinds[OQC_RECORD_ATTEMPT];
    g_autoptr(GVariant) rows = g_variant_parse(G_VARIANT_TYPE(DRAFT_TYPE), text, NULL, NULL, NULL);
    OqcAttempt *attempt = rows != NULL ? oqc_attempt_new() : NULL;

    for (gsize i = 0; rows != NULL && i < g_variant_n_children(rows); i++) {
        g_autoptr(GVariant) values = NULL;
        const char *table = NULL;

        g_variant_get_child(rows, i, "(&s@a{sv})", &table, &values);
        if (*table == '\0')
            read_row(values, oqc_envelope_fields, attempt);
        if (g_str_equal(table, kind->table))
            read_row(values, kind->fields, attempt);
        for (OQC_EACH_PART(part, kind))
            if (g_str_equal(table, part->table))
                read_row(values, part->fields, oqc_part_grow(part, attempt));
    }
    return attempt;
}

gboolean oqc_draft_save(OqcDraft *draft, const OqcAttempt *attempt, GError **error)
{
    g_autofree char *text = write_attempt(attempt, draft->db->user);

    return lock(draft, error) &&
           oqc_query_run(draft->db, error, "REPLACE INTO drafts VALUES (?1, ?2)", "ls", draft->id,
                         text);
}

static gboolean discard(OqcDb *db, gint64 id, GError **error)
{
    return oqc_query_run(db, error, "DELETE FROM drafts WHERE id = ?1", "l", id);
}

gboolean oqc_draft_discard(OqcDraft *draft, GError **error)
{
    return draft->lock_file < 0 || discard(draft->db, draft->id, error);
}

gboolean oqc_db_find_abandoned(OqcDb *db, gboolean take, OqcAttempt **attempt, GError **error)
{
    g_auto(OqcQuery) query = oqc_query(db, "SELECT id, attempt FROM drafts", "");

    *attempt = NULL;
    while (oqc_query_next(&query)) {
        const gint64 id = oqc_query_int64(&query, 0);

        if (is_in_use(db, id))
            continue;
        *attempt = read_attempt(oqc_query_text(&query, 1));
        if (*attempt == NULL)
            return oqc_db_fail_damaged(db, error, _("An unfinished attempt cannot be read."));
        return oqc_query_finish(&query, error) && (!take || discard(db, id, error));
    }
    return oqc_query_finish(&query, error);
}
