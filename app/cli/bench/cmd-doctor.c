/* `oqc doctor`: finds and checks the bench. */
#include "app/bench/doctor.h"
#include "app/cli/bench/commands.h"
#include "app/common/error.h"
#include "reports/lot/json.h"

#include <stdio.h>

static const char *const level_names[] = {
    [OQC_REMARK_GOOD] = "ok",
    [OQC_REMARK_NOTE] = "note",
    [OQC_REMARK_WARNING] = "warning",
    [OQC_REMARK_FAULT] = "fault",
};

static void print_json(const OqcDiagnosis *diagnosis, gboolean simulated)
{
    static const char *const topics[] = {
        [OQC_REMARK_PORTS] = "ports",
        [OQC_REMARK_FIXTURE] = "fixture",
        [OQC_REMARK_RAILS] = "rails",
        [OQC_REMARK_METER] = "meter",
        [OQC_REMARK_CALIBRATION] = "calibration",
        [OQC_REMARK_MODULE] = "module",
        [OQC_REMARK_CAMERA] = "camera",
        [OQC_REMARK_GPIO] = "gpio",
    };
    g_autoptr(JsonObject) object = json_object_new();
    JsonArray *findings = json_array_new();

    for (guint i = 0; i < diagnosis->remarks->len; i++) {
        const OqcRemark *remark = diagnosis->remarks->pdata[i];
        JsonObject *item = oqc_json_append_object(findings);

        json_object_set_string_member(item, "level", level_names[remark->level]);
        json_object_set_string_member(item, "topic", topics[remark->topic]);
        json_object_set_string_member(item, "text", remark->text);
    }
    json_object_set_boolean_member(object, "ready", !oqc_diagnosis_has_fault(diagnosis));
    json_object_set_boolean_member(object, "simulated", simulated);
    json_object_set_array_member(object, "findings", findings);
    oqc_cli_print_object(object);
}

static void print_text(const OqcDiagnosis *diagnosis)
{
    for (guint i = 0; i < diagnosis->remarks->len; i++) {
        const OqcRemark *remark = diagnosis->remarks->pdata[i];

        oqc_cli_print("%-8s %s: %s\n", level_names[remark->level],
                      oqc_remark_topic_title(remark->topic), remark->text);
    }
}

/* With --save, what was found goes into the settings, and the bench is examined anew. */
static OqcDiagnosis *examine(OqcCli *cli, OqcDb *db, OqcConfig *config, GError **error)
{
    const gboolean simulated = oqc_cli_flag(cli, "sim");
    GCancellable *cancellable = oqc_cli_cancellable(cli);
    g_autoptr(OqcDiagnosis) diagnosis =
        oqc_doctor_examine(db, config, simulated, cancellable, error);

    if (diagnosis == NULL || !oqc_cli_flag(cli, "save") || !oqc_diagnosis_has_cure(diagnosis))
        return g_steal_pointer(&diagnosis);
    oqc_diagnosis_apply(diagnosis, config);
    if (!oqc_config_save(config, error))
        return NULL;
    fprintf(stderr, "What was found is saved in %s.\n", config->path);
    return oqc_doctor_examine(db, config, simulated, cancellable, error);
}

/* --save may make the file that --config names. */
static OqcConfig *load_config(const OqcCli *cli, GError **error)
{
    const char *path = oqc_cli_option(cli, "config");

    if (path != NULL && oqc_cli_flag(cli, "save") && !g_file_test(path, G_FILE_TEST_EXISTS))
        return oqc_config_new(path);
    return oqc_config_load(path, error);
}

static gboolean run_doctor(OqcCli *cli, GError **error)
{
    g_autoptr(OqcConfig) config = load_config(cli, error);
    OqcDb *db = NULL;

    if (config == NULL || !oqc_cli_db_if_any(cli, &db, error))
        return FALSE;
    g_autoptr(OqcDiagnosis) diagnosis = examine(cli, db, config, error);
    if (diagnosis == NULL)
        return FALSE;

    if (oqc_cli_flag(cli, "json"))
        print_json(diagnosis, oqc_cli_flag(cli, "sim"));
    else
        print_text(diagnosis);
    if (!oqc_diagnosis_has_fault(diagnosis))
        return TRUE;
    if (oqc_diagnosis_has_cure(diagnosis))
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATION,
                    "The bench is not ready. “oqc doctor --save” saves what was found.");
    else
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATION,
                    "The bench is not ready. Cure the faults that are listed; the settings are in "
                    "%s. To try the station without a bench, add --sim.",
                    config->path);
    return FALSE;
}

static const OqcOption doctor_options[] = {
    {"save", NULL, "Save the ports and the baud rate at which devices were found"},
    {0},
};

const OqcCommand oqc_doctor_commands[] = {
    {"doctor", "", "Find and check the fixture, the meter, the camera and the GPIO", doctor_options,
     run_doctor},
    {0},
};
