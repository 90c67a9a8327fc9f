#include "reports/lot/tables.h"

#include "db/file/backup.h"
#include "reports/common/csv.h"
#include "reports/lot/json.h"

#include <string.h>

#define ATTEMPT_COLUMNS "lot,attempt,position,serial,verdict,counted"
#define UNIT_COLUMNS                                                                               \
    ATTEMPT_COLUMNS                                                                                \
    ",defects,not_checked,retest,error,voided,voided_by,void_reason,pocket,time,"                  \
    "duration_s,operator,fixture,meter,meter_asset,attempt_id,records,pulled,doubts"
#define MEASUREMENT_COLUMNS                                                                        \
    ATTEMPT_COLUMNS ",measurement,value,unit,min,max,result,overload,instrument,calibration_due,"  \
                    "records"
#define DEFECT_COLUMNS                                                                             \
    ATTEMPT_COLUMNS ",defect,name,class,in_class_sample,step,row,column,length_m,width_m,note,"    \
                    "records"
#define LOT_COLUMNS                                                                                \
    "lot,product,customer,order,date_code,size,state,units,failed,opened,opened_by,decided,"       \
    "stopped_early,disposition,disposition_reason,level,station,lot_id,resubmits_id,records"

/* These follow the columns of the classes. */
static const char *const last_lot_columns[] = {"concession_reference", "release_reason", "released",
                                               "doubts", NULL};
static const char *const class_columns[] = {"aql", "severity", "n", "ac", "re", "count", "result"};

static void add_value(OqcCsv *csv, JsonNode *node)
{
    const GType type = node != NULL ? json_node_get_value_type(node) : G_TYPE_INVALID;

    if (type == G_TYPE_INT64)
        oqc_csv_integer(csv, json_node_get_int(node));
    else if (type == G_TYPE_DOUBLE)
        oqc_csv_number(csv, json_node_get_double(node));
    else if (type == G_TYPE_BOOLEAN)
        oqc_csv_flag(csv, json_node_get_boolean(node));
    else
        oqc_csv_text(csv, type == G_TYPE_STRING ? json_node_get_string(node) : NULL);
}

/* A cell for each column, from the object or else from its parent. */
static void add_members(OqcCsv *csv, GStrv columns, JsonObject *object, JsonObject *parent)
{
    for (; *columns != NULL; columns++) {
        JsonNode *node = json_object_get_member(object, *columns);

        add_value(csv, node != NULL ? node : json_object_get_member(parent, *columns));
    }
}

static GBytes *to_bytes(const OqcCsv *csv)
{
    return g_bytes_new(oqc_csv_get_text(csv), strlen(oqc_csv_get_text(csv)));
}

/* Nested values are named by their path, such as classes.major.ac and events.2.reason. */
static void flatten(OqcCsv *csv, const char *path, JsonNode *node)
{
    if (JSON_NODE_HOLDS_OBJECT(node)) {
        g_autoptr(GList) names = json_object_get_members(json_node_get_object(node));

        for (const GList *name = names; name != NULL; name = name->next) {
            g_autofree char *inner = g_strconcat(path, *path != '\0' ? "." : "", name->data, NULL);

            flatten(csv, inner, json_object_get_member(json_node_get_object(node), name->data));
        }
    } else if (JSON_NODE_HOLDS_ARRAY(node)) {
        for (guint i = 0; i < json_array_get_length(json_node_get_array(node)); i++) {
            g_autofree char *inner = g_strdup_printf("%s.%u", path, i + 1);

            flatten(csv, inner, json_array_get_element(json_node_get_array(node), i));
        }
    } else if (!JSON_NODE_HOLDS_NULL(node) || !g_str_has_prefix(path, "events.")) {
        oqc_csv_text(csv, path);
        add_value(csv, node);
        oqc_csv_end_row(csv);
    }
}

GBytes *oqc_tables_summary(const OqcReport *report, GError **error)
{
    g_autoptr(OqcCsv) csv = oqc_csv_new("field,value");
    g_autoptr(JsonNode) node = json_node_new(JSON_NODE_OBJECT);

    json_node_take_object(node, oqc_json_summary(report));
    flatten(csv, "", node);
    return to_bytes(csv);
}

/* Every line names its lot, so that the files of many lots can be joined. */
static JsonObject *attempt_in_lot(const OqcReport *report, guint index)
{
    JsonObject *object = oqc_json_attempt(report, index);

    json_object_set_string_member(object, "lot", report->lot->name);
    json_object_set_string_member(object, "records",
                                  report->recorded->simulated ? "simulated" : "production");
    return object;
}

static void append_code(GString *codes, const char *code)
{
    g_string_append_printf(codes, "%s%s", codes->len > 0 ? "+" : "", code);
}

GBytes *oqc_tables_units(const OqcReport *report, GError **error)
{
    g_autoptr(OqcCsv) csv = oqc_csv_new(UNIT_COLUMNS);
    g_auto(GStrv) columns = g_strsplit(UNIT_COLUMNS, ",", -1);

    for (guint i = 0; i < report->recorded->attempts->len; i++) {
        const OqcAttempt *attempt = report->recorded->attempts->pdata[i];
        g_autoptr(JsonObject) object = attempt_in_lot(report, i);
        g_autoptr(GString) defects = g_string_new(NULL);
        g_autoptr(GString) skipped = g_string_new(NULL);

        for (guint k = 0; k < attempt->n_defects; k++)
            append_code(defects, attempt->defects[k].code);
        for (guint k = 0; k < attempt->n_steps; k++)
            if (attempt->steps[k].result == OQC_STEP_NOT_CHECKED)
                append_code(skipped, attempt->steps[k].name);
        json_object_set_string_member(object, "defects", defects->str);
        json_object_set_string_member(object, "not_checked", skipped->str);
        add_members(csv, columns, object, object);
        oqc_csv_end_row(csv);
    }
    return to_bytes(csv);
}

/* A line for each element of these arrays in each attempt. */
static GBytes *make_details(const OqcReport *report, const char *header, const char *const *arrays)
{
    g_autoptr(OqcCsv) csv = oqc_csv_new(header);
    g_auto(GStrv) columns = g_strsplit(header, ",", -1);

    for (guint i = 0; i < report->recorded->attempts->len; i++) {
        g_autoptr(JsonObject) attempt = attempt_in_lot(report, i);

        for (const char *const *name = arrays; *name != NULL; name++) {
            JsonArray *array = json_object_get_array_member(attempt, *name);

            for (guint k = 0; k < json_array_get_length(array); k++) {
                add_members(csv, columns, json_array_get_object_element(array, k), attempt);
                oqc_csv_end_row(csv);
            }
        }
    }
    return to_bytes(csv);
}

GBytes *oqc_tables_measurements(const OqcReport *report, GError **error)
{
    return make_details(report, MEASUREMENT_COLUMNS,
                        (const char *[]){"readings", "signature", NULL});
}

GBytes *oqc_tables_defects(const OqcReport *report, GError **error)
{
    return make_details(report, DEFECT_COLUMNS, (const char *[]){"defects", NULL});
}

/* The names are lent. */
static GPtrArray *list_classes(const GPtrArray *lots)
{
    GPtrArray *names = g_ptr_array_new();

    for (guint i = 0; i < lots->len; i++) {
        const OqcLot *lot = ((const OqcLotSummary *)lots->pdata[i])->lot;

        for (guint k = 0; k < lot->n_classes; k++)
            if (!g_ptr_array_find_with_equal_func(names, lot->classes[k].name, g_str_equal, NULL))
                g_ptr_array_add(names, (gpointer)lot->classes[k].name);
    }
    return names;
}

static OqcCsv *new_lots_table(const GPtrArray *classes)
{
    OqcCsv *csv = oqc_csv_new(LOT_COLUMNS);

    for (guint i = 0; i < classes->len; i++) {
        for (guint k = 0; k < G_N_ELEMENTS(class_columns); k++) {
            g_autofree char *name = g_strjoin("_", classes->pdata[i], class_columns[k], NULL);

            oqc_csv_add_column(csv, name);
        }
    }
    for (const char *const *name = last_lot_columns; *name != NULL; name++)
        oqc_csv_add_column(csv, *name);
    return csv;
}

static void add_classes(OqcCsv *csv, const GPtrArray *names, JsonObject *classes)
{
    for (guint i = 0; i < names->len; i++) {
        JsonNode *class = json_object_get_member(classes, names->pdata[i]);

        for (guint k = 0; k < G_N_ELEMENTS(class_columns); k++)
            add_value(csv, class == NULL ? NULL
                                         : json_object_get_member(json_node_get_object(class),
                                                                  class_columns[k]));
    }
}

gboolean oqc_tables_save_lots(OqcDb *db, const OqcLotFilter *filter, OqcReleaseFunc read_release,
                              const char *path, guint *count, GError **error)
{
    g_autoptr(GPtrArray) lots =
        oqc_db_check_not_own_file(db, path, error) ? oqc_db_list_lots(db, filter, error) : NULL;

    if (lots == NULL)
        return FALSE;
    g_autoptr(GPtrArray) classes = list_classes(lots);
    g_autoptr(OqcCsv) csv = new_lots_table(classes);
    g_auto(GStrv) columns = g_strsplit(LOT_COLUMNS, ",", -1);

    for (guint i = lots->len; i > 0; i--) {
        const OqcLotSummary *summary = lots->pdata[i - 1];
        const OqcLotEvent *decision = summary->decision;
        g_autoptr(JsonObject) lot = oqc_json_lot(
            summary, decision != NULL ? &decision->standing : NULL, oqc_db_is_simulated(db));
        int released = 0, doubts = 0;

        if (!read_release(db, summary, &released, &doubts, error))
            return FALSE;
        json_object_set_int_member(lot, "released", released);
        json_object_set_int_member(lot, "doubts", doubts);
        add_members(csv, columns, lot, lot);
        add_classes(csv, classes, json_object_get_object_member(lot, "classes"));
        add_members(csv, (GStrv)last_lot_columns, lot, lot);
        oqc_csv_end_row(csv);
    }
    *count = lots->len;
    return oqc_csv_save(csv, path, error);
}
