/* `oqc camera`: judging a photograph, setting the camera up, and the photographs on record. */
#include "app/camera/learning.h"
#include "app/camera/picture-file.h"
#include "app/camera/set-up.h"
#include "app/camera/sitting.h"
#include "app/cli/bench/commands.h"
#include "app/cli/common/console.h"
#include "app/common/error.h"
#include "app/product/catalogue.h"
#include "app/sequence/stand-in.h"
#include "db/file/backup.h"
#include "db/people/people.h"
#include "db/records/lot.h"
#include "drivers/common/error.h"
#include "patterns/camera/photo.h"
#include "reports/common/file.h"
#include "reports/common/labels.h"
#include "reports/lot/json.h"

#include <string.h>

static void print_refusal(const OqcCli *cli, const char *cause, const char *reason)
{
    g_autoptr(JsonObject) object = json_object_new();

    json_object_set_boolean_member(object, "usable", FALSE);
    json_object_set_array_member(object, "defects", json_array_new());
    json_object_set_string_member(object, "cause", cause);
    json_object_set_string_member(object, "reason", reason);
    oqc_cli_print_result(cli, object, "This photograph cannot be judged. %s\n", reason);
}

static void print_photo_json(const OqcPhotoVerdict *verdict)
{
    static const char *const anchors[] = {[OQC_ANCHOR_CORNERS] = "corners",
                                          [OQC_ANCHOR_OUTLINE] = "outline",
                                          [OQC_ANCHOR_PICTURE] = "picture"};
    g_autoptr(JsonObject) object = json_object_new();
    g_autofree char *corners = oqc_corners_format(verdict->grid.corners);
    JsonArray *defects = json_array_new();

    for (guint i = 0; i < verdict->findings.count; i++) {
        const OqcCameraFinding *finding = &verdict->findings.items[i];
        JsonObject *item = oqc_json_append_object(defects);

        json_object_set_string_member(item, "defect", finding->defect);
        oqc_json_set_index(item, "row", finding->row);
        oqc_json_set_index(item, "column", finding->column);
        json_object_set_int_member(item, "left", finding->box.column);
        json_object_set_int_member(item, "top", finding->box.row);
        json_object_set_int_member(item, "width", finding->box.width);
        json_object_set_int_member(item, "height", finding->box.height);
    }
    json_object_set_boolean_member(object, "usable", TRUE);
    json_object_set_array_member(object, "defects", defects);
    json_object_set_boolean_member(object, "compared", verdict->compared);
    oqc_json_set_index(object, "wrong_pixels",
                       verdict->compared ? verdict->findings.wrong_pixels : -1);
    json_object_set_int_member(object, "lit", oqc_bitmap_count(&verdict->lit));
    json_object_set_double_member(object, "clipped", verdict->clipped);
    json_object_set_string_member(object, "corners", corners);
    json_object_set_string_member(object, "anchor", anchors[verdict->anchor]);
    oqc_cli_print_object(object);
}

static void print_photo_text(const OqcPhotoVerdict *verdict)
{
    g_autofree char *corners = oqc_corners_format(verdict->grid.corners);

    for (guint i = 0; i < verdict->findings.count; i++) {
        const OqcCameraFinding *finding = &verdict->findings.items[i];
        g_autofree char *place = oqc_label_place(finding->row, finding->column);

        oqc_cli_print("%s%s%s\n", oqc_label(OQC_LABEL_DEFECT, finding->defect),
                      *place != '\0' ? ": " : "", place);
    }
    if (!verdict->compared)
        oqc_cli_print("Lines and pixels were not checked, since that needs --expect.%s\n",
                      verdict->findings.count == 0 ? " No shade or tint was found." : "");
    else if (verdict->findings.count == 0)
        oqc_cli_print("No defect was found.\n");
    oqc_cli_print("%d pixels are lit, between the corners %s.\n", oqc_bitmap_count(&verdict->lit),
                  corners);
    if (verdict->compared)
        oqc_cli_print("Pixels that differ from what is expected: %d.\n",
                      verdict->findings.wrong_pixels);
    if (verdict->anchor == OQC_ANCHOR_PICTURE)
        oqc_cli_print("Without --corners a shift of the whole picture may go unseen.\n");
    if (verdict->clipped > 0.02)
        oqc_cli_print("%.0f %% of the lit pixels are overexposed, and may hide a darker one.\n",
                      100 * verdict->clipped);
}

static const char *advise(const OqcPhotoQuery *query, const GError *refusal)
{
    if (query->corners != NULL && refusal->domain == OQC_PICTURE_ERROR)
        return " Check the corners and the product too.";
    if (!g_error_matches(refusal, OQC_PICTURE_ERROR, OQC_PICTURE_ERROR_NO_GLASS))
        return "";
    return query->expected != NULL ? " If it is, give --corners."
                                   : " Unless its edges are lit, give --corners or --expect.";
}

static gboolean run_read(OqcCli *cli, GError **error)
{
    const char *given = oqc_cli_option(cli, "corners"), *pbm = oqc_cli_option(cli, "expect");
    g_autoptr(OqcProduct) product = oqc_cli_product(cli, oqc_cli_option(cli, "product"), error);
    g_autoptr(GError) cause = NULL;
    OqcPoint corners[OQC_CORNER_COUNT];
    OqcPhotoVerdict verdict;
    OqcBitmap expected;

    if (product == NULL || (given != NULL && !oqc_corners_parse(given, corners, error)) ||
        (pbm != NULL && !oqc_pbm_load(pbm, product->width, product->height, &expected, error)))
        return FALSE;

    const OqcPhotoQuery query = {oqc_product_glass(product), product->camera,
                                 given != NULL ? corners : NULL, pbm != NULL ? &expected : NULL};
    g_autoptr(OqcImage) image = oqc_photo_load(oqc_cli_argument(cli, 0), &cause);

    if (image == NULL && cause->domain != OQC_DRIVER_ERROR) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return FALSE;
    }
    if (image == NULL || !oqc_photo_judge(image, &query, &verdict, &cause)) {
        g_autofree char *reason = g_strconcat(cause->message, advise(&query, cause), NULL);

        print_refusal(cli, image == NULL ? "damaged" : oqc_picture_error_name(cause->code), reason);
        return TRUE;
    }
    if (!oqc_cli_save_picture(cli, &verdict.lit, error))
        return FALSE;
    if (oqc_cli_flag(cli, "json"))
        print_photo_json(&verdict);
    else
        print_photo_text(&verdict);
    return TRUE;
}

/* The console borrows the product that is returned. */
static OqcProduct *open_studio(OqcCli *cli, OqcConsole *console, OqcRecipe *recipe, GError **error)
{
    OqcDb *db = oqc_cli_signed_in_as_qa(cli, error);
    g_autoptr(OqcProduct) product =
        db != NULL ? oqc_catalogue_find(db, oqc_cli_argument(cli, 0), error) : NULL;

    if (product == NULL || !oqc_cli_recipe(cli, product, recipe, error) ||
        !oqc_console_open(console, cli, product, error))
        return NULL;
    oqc_stand_in_fit_camera(console->inspector.bench);
    return oqc_bench_connect_camera(console->inspector.bench, error) != NULL
               ? g_steal_pointer(&product)
               : NULL;
}

static OqcConsoleNext load_unit(const OqcConsole *console, const char *what, GError **error)
{
    g_auto(OqcUnitLabel) label = {0};

    oqc_console_load(console, what, NULL);
    return oqc_console_ask_label(console, NULL, what, &label, error);
}

static void print_tuning(const OqcCli *cli, const OqcTuning *tuning)
{
    g_autoptr(JsonObject) object = json_object_new();
    g_autofree char *figures = oqc_tuning_describe(tuning);
    const gboolean good = *tuning->problem == '\0';

    json_object_set_boolean_member(object, "good_enough", good);
    json_object_set_string_member(object, "camera", tuning->camera);
    json_object_set_string_member(object, "problem", good ? NULL : tuning->problem);
    if (tuning->has_glass) {
        json_object_set_double_member(object, "pitch", tuning->pitch);
        json_object_set_double_member(object, "bleed", tuning->bleed);
        json_object_set_double_member(
            object, "exposure",
            (double)(tuning->setup.lock.exposure * OQC_CAMERA_EXPOSURE_UNIT) / G_USEC_PER_SEC);
    }
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_object(object);
    else if (tuning->has_glass)
        oqc_cli_print("%s\n%s", figures,
                      good ? "This camera is good enough. Its set-up is saved.\n" : "");
}

static gboolean run_set_up(OqcCli *cli, GError **error)
{
    static const char *const rotations[] = {"0", "90", "180", "270", NULL};
    g_autoptr(OqcProduct) product = NULL;
    g_auto(OqcConsole) console = {0};
    const OqcInspector *inspector = &console.inspector;
    OqcRecipe recipe;
    OqcTuning tuning;
    int turns = 0;

    if (oqc_cli_choice(cli, "rotation", rotations, &turns, error))
        product = open_studio(cli, &console, &recipe, error);
    if (product == NULL)
        return FALSE;

    const OqcConsoleNext next = load_unit(&console, "a known good unit", error);

    if (next != OQC_CONSOLE_GO_ON)
        return next == OQC_CONSOLE_QUIT;
    if (!oqc_sitting_set_up(&(OqcSitting){inspector->bench, &recipe, inspector->cancellable},
                            inspector->db, 90 * turns, &tuning, error))
        return FALSE;
    print_tuning(cli, &tuning);
    if (*tuning.problem != '\0')
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATION,
                    "The camera is not good enough as it stands, and nothing was saved. %s",
                    tuning.problem);
    return *tuning.problem == '\0';
}

static void print_thresholds(const OqcCli *cli, const OqcProduct *product)
{
    g_autoptr(JsonObject) object = json_object_new();
    g_autofree char *text = oqc_camera_thresholds_describe(&product->camera);

    json_object_set_string_member(object, "product", product->name);
    json_object_set_int_member(object, "revision", product->revision);
    json_object_set_double_member(object, "darker", product->camera.darker);
    json_object_set_double_member(object, "glow", product->camera.glow);
    json_object_set_double_member(object, "uneven", product->camera.uneven);
    json_object_set_double_member(object, "tint", product->camera.tint);
    oqc_cli_print_result(cli, object, "%s, revision %d: %s\n", product->name, product->revision,
                         text);
}

/* A person takes another unit in place of one that is dusty or bad. */
static OqcConsoleNext measure_unit(const OqcConsole *console, const OqcRecipe *recipe, int count,
                                   GArray *units, GError **error)
{
    const OqcInspector *inspector = &console->inspector;
    g_autofree char *what = g_strdup_printf("known good unit %u of %d", units->len + 1, count);
    const OqcConsoleNext next = load_unit(console, what, error);
    g_autoptr(GError) cause = NULL;
    OqcCameraThresholds worst;

    if (next != OQC_CONSOLE_GO_ON)
        return next;
    if (oqc_sitting_measure(&(OqcSitting){inspector->bench, recipe, inspector->cancellable}, &worst,
                            &cause)) {
        g_autofree char *text = oqc_camera_thresholds_describe(&worst);

        g_array_append_val(units, worst);
        oqc_terminal_say("Unit %u at its worst: %s", units->len, text);
    } else if (console->asks && oqc_terminal_is_person(console->terminal) &&
               !g_cancellable_is_cancelled(inspector->cancellable)) {
        oqc_terminal_say("%s", cause->message);
    } else {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATION, cause->message);
        return OQC_CONSOLE_FAILED;
    }
    return OQC_CONSOLE_GO_ON;
}

static gboolean run_learn(OqcCli *cli, GError **error)
{
    g_autoptr(GArray) units = g_array_new(FALSE, FALSE, sizeof(OqcCameraThresholds));
    g_autoptr(OqcProduct) product = NULL;
    g_auto(OqcConsole) console = {0};
    OqcConsoleNext next = OQC_CONSOLE_GO_ON;
    gint64 count = OQC_LEARNING_UNITS;
    OqcRecipe recipe;

    if (oqc_cli_integer(cli, "count", OQC_CAMERA_MIN_UNITS, OQC_MAX_LEARNING_UNITS, &count, error))
        product = open_studio(cli, &console, &recipe, error);
    if (product == NULL ||
        !oqc_camera_plan(&recipe, console.inspector.db, console.inspector.bench, TRUE, error))
        return FALSE;
    while (units->len < count && next == OQC_CONSOLE_GO_ON)
        next = measure_unit(&console, &recipe, (int)count, units, error);
    if (next == OQC_CONSOLE_QUIT)
        oqc_terminal_say("Stopped. The thresholds are as they were.");
    if (next != OQC_CONSOLE_GO_ON)
        return next == OQC_CONSOLE_QUIT;

    g_autoptr(OqcProduct) revised = oqc_camera_learning_apply(console.inspector.db, product, units,
                                                              oqc_cli_option(cli, "reason"), error);

    if (revised != NULL)
        print_thresholds(cli, revised);
    return revised != NULL;
}

/* The files are numbered through the lot, since a unit may have several of one kind. */
static gboolean save_photo(const OqcCli *cli, const OqcLot *lot, const OqcAttempt *attempt,
                           const OqcPhoto *photo, JsonArray *files, GError **error)
{
    g_autofree char *title = g_strdup_printf("%s-unit-%d-%u-%s", lot->name, attempt->position,
                                             json_array_get_length(files) + 1, photo->code);
    g_autofree char *stem = oqc_file_stem(title, attempt->record.id, FALSE);
    g_autofree char *name = g_strconcat(stem, ".jpg", NULL);
    g_autofree char *path = g_build_filename(oqc_cli_option(cli, "out"), name, NULL);
    g_autofree char *shown = g_filename_display_name(path);
    g_autoptr(GBytes) jpeg = oqc_photo_get_jpeg(photo);
    JsonObject *item = oqc_json_append_object(files);

    json_object_set_string_member(item, "file", shown);
    json_object_set_string_member(item, "attempt", attempt->record.id);
    json_object_set_string_member(item, "serial", attempt->serial);
    json_object_set_int_member(item, "position", attempt->position);
    json_object_set_string_member(item, "defect", photo->code);
    oqc_json_set_index(item, "row", photo->row);
    oqc_json_set_index(item, "column", photo->column);
    if (!oqc_file_save(path, g_bytes_get_data(jpeg, NULL), g_bytes_get_size(jpeg), error))
        return FALSE;
    if (!oqc_cli_flag(cli, "json"))
        oqc_cli_print("%s\n", shown);
    return TRUE;
}

static gboolean run_photos(OqcCli *cli, GError **error)
{
    OqcDb *db = oqc_cli_db(cli, error);
    g_autoptr(OqcLot) lot =
        db != NULL ? oqc_db_find_lot(db, oqc_cli_argument(cli, 0), error) : NULL;
    g_autoptr(GPtrArray) attempts =
        lot != NULL ? oqc_db_list_whole_attempts(db, lot->record.id, error) : NULL;
    g_autoptr(JsonArray) files = json_array_new();

    if (attempts == NULL || !oqc_file_make_folder(oqc_cli_option(cli, "out"), error))
        return FALSE;
    for (guint i = 0; i < attempts->len; i++) {
        const OqcAttempt *attempt = attempts->pdata[i];

        for (guint k = 0; k < attempt->n_photos; k++)
            if (!save_photo(cli, lot, attempt, &attempt->photos[k], files, error))
                return FALSE;
    }
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_array(files);
    else if (json_array_get_length(files) == 0)
        oqc_cli_print("Lot %s has no photographs.\n", lot->name);
    return TRUE;
}

static const OqcOption read_options[] = {
    {"product", "NAME", "The product, which gives the glass and the thresholds", TRUE},
    {"corners", "CORNERS", "Of the glass, clockwise from its top left: \"x,y x,y x,y x,y\""},
    {"expect", "PBM", "What the module was sent; 1 is lit"},
    {"out", "PBM", "Write what was read"},
    {0},
};

static const OqcOption set_up_options[] = {
    {"rotation", "DEGREES", "How far clockwise the camera sees the glass turned: 0, 90, 180, 270"},
    OQC_OPTION_BUS,
    OQC_OPTION_SUPPLY,
    {0},
};

static const OqcOption photos_options[] = {
    {"out", "FOLDER", "Where to write them", TRUE},
    {0},
};

const OqcCommand oqc_camera_commands[] = {
    {"camera read", "PHOTO", "Judge a JPEG or PNG photograph of a module", read_options, run_read},
    {"camera set-up", "PRODUCT", "Set the camera up on a known good unit (QA)", set_up_options,
     run_set_up},
    {"camera learn", "PRODUCT", "Learn the camera's thresholds from known good units (QA)",
     oqc_learn_options, run_learn},
    {"camera photos", "LOT", "Write out the photographs of a lot's findings", photos_options,
     run_photos},
    {0},
};
