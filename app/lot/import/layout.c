/* Which column of an export is which, by its heading and then by what it holds. */
#include "app/lot/import/import-private.h"
#include "db/format/name.h"

/* Enough to tell columns apart, where every column has to be looked through. */
#define SAMPLE_ROWS 2000

/* The form in which two columns' cells are compared; NULL for a cell of no use. Caller frees. */
typedef char *(*ReadCell)(const OqcImporter *importer, const char *cell);

static char *read_name(const OqcImporter *importer, const char *cell)
{
    return *cell != '\0' ? g_strdup(cell) : NULL;
}

static char *read_product(const OqcImporter *importer, const char *cell)
{
    return g_strdup(oqc_importer_find_product(importer, cell));
}

static char *read_size(const OqcImporter *importer, const char *cell)
{
    OqcCount count;

    if (!oqc_count_split(cell, &count))
        return NULL;

    const double value = oqc_count_value(&count, OQC_DECIMAL_POINT);
    /* A panel's diagonal, 0.96, can be headed "Size". */
    const gboolean counts = value >= 1 && (value == (double)(gint64)MIN(value, 1e15) ||
                                           oqc_count_is_ambiguous(&count) || *count.unit != '\0');

    return counts ? g_strdup_printf("%.15g", value) : NULL;
}

static char *read_unit(const OqcImporter *importer, const char *cell)
{
    if (*cell == '\0')
        return NULL;
    const int pieces = oqc_count_pieces(cell);

    return pieces > 0 ? g_strdup_printf("%d", pieces) : oqc_heading_plain(cell);
}

static char *read_planned_customer(const OqcImporter *importer, const char *cell)
{
    g_autofree char *key = g_hash_table_size(importer->customers) > 0 ? oqc_name_key(cell) : NULL;

    return key != NULL && g_hash_table_contains(importer->customers, key) ? g_steal_pointer(&key)
                                                                          : NULL;
}

/* The free places whose heading fits between `least` and `most`, the best first, and that hold
 * something of use if `read` is given. */
static GArray *find_places(const OqcImporter *importer, guint column, OqcFit least, OqcFit most,
                           ReadCell read)
{
    const OqcTable *table = importer->table;
    GArray *places = g_array_new(FALSE, FALSE, sizeof(guint));

    for (int fit = (int)most; fit >= (int)least; fit--) {
        const guint rows = MIN(oqc_table_rows(table), fit > OQC_FIT_NONE ? G_MAXUINT : SAMPLE_ROWS);

        for (guint place = 0; place < oqc_table_width(table); place++) {
            gboolean useful = read == NULL;

            if ((int)oqc_table_fit(table, place, column) != fit ||
                oqc_table_get_column(table, place) != OQC_TABLE_ABSENT)
                continue;
            for (guint row = 0; !useful && row < rows; row++) {
                g_autofree char *value = read(importer, oqc_table_cell(table, row, place));

                useful = value != NULL;
            }
            if (useful)
                g_array_append_val(places, place);
        }
    }
    return places;
}

/* Whether `place` says everything that the other places say. */
static gboolean covers(const OqcImporter *importer, guint place, const GArray *places,
                       ReadCell read)
{
    for (guint i = 0; i < places->len; i++) {
        const guint rival = g_array_index(places, guint, i);

        for (guint row = 0; rival != place && row < oqc_table_rows(importer->table); row++) {
            g_autofree char *theirs = read(importer, oqc_table_cell(importer->table, row, rival));
            g_autofree char *ours = read(importer, oqc_table_cell(importer->table, row, place));

            if (theirs != NULL && g_strcmp0(ours, theirs) != 0)
                return FALSE;
        }
    }
    return TRUE;
}

static void ask(OqcImporter *importer, guint column, const GArray *places)
{
    GError *error = NULL;

    oqc_table_ask(importer->table, column, places, &error);
    oqc_importer_ask(importer, OQC_ANSWER_COLUMNS, error);
}

/* These take `places`, and return whether there were any. This one takes the place that the others
 * agree with, or with no `read` the first; and asks if they disagree. */
static gboolean take_from(OqcImporter *importer, guint column, GArray *places, ReadCell read)
{
    g_autoptr(GArray) owned = places;

    for (guint i = 0; i < MIN(owned->len, 8); i++) {
        if (read == NULL || covers(importer, g_array_index(owned, guint, i), owned, read)) {
            oqc_table_set_place(importer->table, column, g_array_index(owned, guint, i));
            return TRUE;
        }
    }
    if (owned->len > 0)
        ask(importer, column, owned);
    return owned->len > 0;
}

static gboolean ask_among(OqcImporter *importer, guint column, GArray *places)
{
    g_autoptr(GArray) owned = places;

    if (owned->len > 0)
        ask(importer, column, owned);
    return owned->len > 0;
}

static gboolean take_fitting(OqcImporter *importer, guint column, OqcFit least, OqcFit most,
                             ReadCell read)
{
    return take_from(importer, column, find_places(importer, column, least, most, read), read);
}

/* By the heading alone, for an empty table or one whose cells will be refused one by one. */
static gboolean take_headed(OqcImporter *importer, guint column)
{
    return take_from(importer, column,
                     find_places(importer, column, OQC_FIT_SPECIAL, OQC_FIT_PLAIN, NULL), NULL);
}

static gboolean ask_possible(OqcImporter *importer, guint column, ReadCell read)
{
    return ask_among(importer, column,
                     find_places(importer, column, OQC_FIT_POSSIBLE, OQC_FIT_POSSIBLE, read));
}

/* A product under a heading that says nothing, beside a column of other products, could be the one
 * that those replace or fit. */
static gboolean find_product(OqcImporter *importer, guint column)
{
    g_autoptr(GArray) headed = find_places(importer, column, OQC_FIT_SPECIAL, OQC_FIT_PLAIN, NULL);

    if (take_fitting(importer, column, OQC_FIT_SPECIAL, OQC_FIT_PLAIN, read_product) ||
        take_fitting(importer, column, OQC_FIT_POSSIBLE, OQC_FIT_POSSIBLE, read_product))
        return TRUE;

    GArray *holding = find_places(importer, column, OQC_FIT_NONE, OQC_FIT_NONE, read_product);

    if (headed->len == 0)
        return take_from(importer, column, holding, read_product);
    if (holding->len > 0)
        g_array_prepend_vals(holding, headed->data, headed->len);
    return ask_among(importer, column, holding) || take_headed(importer, column);
}

static gboolean find_by_heading(OqcImporter *importer, guint column, ReadCell read)
{
    return take_fitting(importer, column, OQC_FIT_PLAIN, OQC_FIT_PLAIN, read) ||
           take_fitting(importer, column, OQC_FIT_SPECIAL, OQC_FIT_SPECIAL, read);
}

/* "UOM" belongs to "Qty". Beside any other quantity, which unit is its own is not known. */
static gboolean find_unit(OqcImporter *importer, guint column)
{
    const guint size = oqc_table_get_place(importer->table, OQC_IMPORT_SIZE);

    if (size == OQC_TABLE_ABSENT)
        return take_headed(importer, column);
    return (oqc_table_fit(importer->table, size, OQC_IMPORT_SIZE) == OQC_FIT_PLAIN &&
            take_fitting(importer, column, OQC_FIT_PLAIN, OQC_FIT_PLAIN, read_unit)) ||
           take_fitting(importer, column, OQC_FIT_SPECIAL, OQC_FIT_PLAIN, read_unit) ||
           ask_possible(importer, column, read_unit) || take_headed(importer, column);
}

/* A customer's code and name often stand side by side. The one that a plan is kept under wins. */
static gboolean find_customer(OqcImporter *importer, guint column)
{
    return take_fitting(importer, column, OQC_FIT_POSSIBLE, OQC_FIT_PLAIN, read_planned_customer) ||
           take_from(importer, column,
                     find_places(importer, column, OQC_FIT_SPECIAL, OQC_FIT_PLAIN, read_name),
                     NULL) ||
           ask_possible(importer, column, read_name) ||
           ask_among(
               importer, column,
               find_places(importer, column, OQC_FIT_NONE, OQC_FIT_NONE, read_planned_customer)) ||
           take_headed(importer, column);
}

static gboolean find_column(OqcImporter *importer, guint column)
{
    switch (column) {
    case OQC_IMPORT_PRODUCT:
        return find_product(importer, column);
    case OQC_IMPORT_LOT:
        return find_by_heading(importer, column, read_name) || take_headed(importer, column) ||
               ask_possible(importer, column, read_name);
    case OQC_IMPORT_SIZE:
        return find_by_heading(importer, column, read_size) || take_headed(importer, column) ||
               ask_possible(importer, column, read_size);
    case OQC_IMPORT_UNIT:
        return find_unit(importer, column);
    case OQC_IMPORT_CUSTOMER:
        return find_customer(importer, column);
    default:
        return take_from(importer, column,
                         find_places(importer, column, OQC_FIT_SPECIAL, OQC_FIT_PLAIN, read_name),
                         NULL) ||
               take_headed(importer, column);
    }
}

void oqc_importer_find_columns(OqcImporter *importer)
{
    /* The two that may be found by content alone come last. */
    static const OqcImportColumn order[] = {
        OQC_IMPORT_LOT,       OQC_IMPORT_SIZE,  OQC_IMPORT_UNIT,    OQC_IMPORT_ORDER,
        OQC_IMPORT_DATE_CODE, OQC_IMPORT_NOTES, OQC_IMPORT_PRODUCT, OQC_IMPORT_CUSTOMER,
    };

    for (gsize i = 0; i < G_N_ELEMENTS(order); i++) {
        const guint column = order[i];
        const gboolean found =
            oqc_table_is_settled(importer->table, column)
                ? oqc_table_get_place(importer->table, column) != OQC_TABLE_ABSENT
                : find_column(importer, column);

        if (!found && oqc_import_columns[column].required)
            ask(importer, column, NULL);
    }
}
