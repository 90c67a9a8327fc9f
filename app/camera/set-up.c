#include "app/camera/set-up.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "app/common/error.h"
#include "app/sequence/stand-in.h"
#include "db/records/act.h"

#define ACTION "set-up-camera"
#define MOST_VALUE 1e6

#define WHOLE(member) offsetof(OqcCameraSetup, member), TRUE
#define REAL(member) offsetof(OqcCameraSetup, member), FALSE

/* The stored form is these, as key=value, in this order. */
static const struct {
    const char *key;
    size_t offset;
    gboolean whole;
} fields[] = {
    {"exposure", WHOLE(lock.exposure)},
    {"focus", WHOLE(lock.focus)},
    {"width", WHOLE(view.grid.image_width)},
    {"height", WHOLE(view.grid.image_height)},
    {"columns", WHOLE(view.grid.glass.columns)},
    {"rows", WHOLE(view.grid.glass.rows)},
    {"split", WHOLE(view.grid.glass.split_row)},
    {"gap", REAL(view.grid.glass.split_gap)},
    {"x1", REAL(view.grid.corners[0].x)},
    {"y1", REAL(view.grid.corners[0].y)},
    {"x2", REAL(view.grid.corners[1].x)},
    {"y2", REAL(view.grid.corners[1].y)},
    {"x3", REAL(view.grid.corners[2].x)},
    {"y3", REAL(view.grid.corners[2].y)},
    {"x4", REAL(view.grid.corners[3].x)},
    {"y4", REAL(view.grid.corners[3].y)},
    {"distortion", REAL(view.grid.distortion)},
    {"gamma", REAL(view.response.gamma)},
    {"vignetting", REAL(view.response.vignetting)},
    {"light", REAL(view.light)},
    {"bands", REAL(view.bands)},
};

static char *format_setup(const OqcCameraSetup *setup)
{
    GString *text = g_string_new(NULL);
    char number[G_ASCII_DTOSTR_BUF_SIZE];

    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        const double value = fields[i].whole ? G_STRUCT_MEMBER(int, setup, fields[i].offset)
                                             : G_STRUCT_MEMBER(double, setup, fields[i].offset);

        g_string_append_printf(text, "%s%s=%s", i > 0 ? " " : "", fields[i].key,
                               g_ascii_formatd(number, sizeof number, "%.6g", value));
    }
    return g_string_free(text, FALSE);
}

/* FALSE too for the set-up of a glass that the profile no longer has. */
static gboolean parse_setup(const char *text, const OqcProduct *product, OqcCameraSetup *setup)
{
    g_auto(GStrv) words = g_strsplit_set(text != NULL ? text : "", " =", -1);
    OqcGlass *glass = &setup->view.grid.glass;

    *setup = (OqcCameraSetup){.view.grid.glass.scans_columns = product->scans_columns};
    if (g_strv_length(words) != 2 * G_N_ELEMENTS(fields))
        return FALSE;
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        const double value = g_ascii_strtod(words[2 * i + 1], NULL);

        if (!g_str_equal(words[2 * i], fields[i].key) || !(fabs(value) < MOST_VALUE))
            return FALSE;
        if (fields[i].whole)
            G_STRUCT_MEMBER(int, setup, fields[i].offset) = (int)value;
        else
            G_STRUCT_MEMBER(double, setup, fields[i].offset) = value;
    }
    return glass->columns == product->width && glass->rows == product->height &&
           glass->split_row >= 0 && glass->split_row < glass->rows &&
           oqc_grid_update(&setup->view.grid);
}

/* A module's light hangs on its supply. */
static char *name_subject(const OqcRecipe *recipe, const char *camera)
{
    return g_strdup_printf("%s; %s", camera, oqc_supply_names[recipe->mode->supply]);
}

gboolean oqc_camera_setup_save(OqcDb *db, const OqcRecipe *recipe, const char *camera,
                               const OqcCameraSetup *setup, GError **error)
{
    g_autofree char *subject = name_subject(recipe, camera);
    g_autofree char *value = format_setup(setup);
    OqcAct act = {
        .action = ACTION,
        .product = recipe->product->name,
        .subject = subject,
        .value = value,
        .reason = _("A known good unit passed under the camera."),
    };

    return oqc_db_add_act(db, &act, error);
}

gboolean oqc_camera_setup_find(OqcDb *db, const OqcRecipe *recipe, const char *camera,
                               OqcCameraSetup *setup, GError **error)
{
    const OqcProduct *product = recipe->product;
    g_autofree char *subject = name_subject(recipe, camera);
    g_autoptr(GPtrArray) acts =
        db != NULL ? oqc_db_list_acts(db, ACTION, product->name, error) : g_ptr_array_new();

    if (acts == NULL)
        return FALSE;
    for (guint i = 0; i < acts->len; i++) {
        const OqcAct *act = acts->pdata[i];

        if (!act->record.imported && g_strcmp0(act->subject, subject) == 0 &&
            parse_setup(act->value, product, setup))
            return TRUE;
    }
    g_set_error(error, OQC_ERROR, OQC_ERROR_NOT_FOUND,
                _("The camera is not set up for %s with the supply “%s”. QA does that on the Bench "
                  "page, or with “oqc camera set-up”."),
                product->name, oqc_supply_names[recipe->mode->supply]);
    return FALSE;
}

gboolean oqc_camera_plan(OqcRecipe *recipe, OqcDb *db, OqcBench *bench, gboolean binds,
                         GError **error)
{
    const OqcCameraUse use = binds ? OQC_CAMERA_USE_BINDING : recipe->product->camera_use;
    g_autoptr(GError) cause = NULL;

    recipe->camera_use = OQC_CAMERA_USE_OFF;
    if (use == OQC_CAMERA_USE_OFF || (!binds && !oqc_bench_has_camera(bench)))
        return TRUE;

    const OqcCamera *camera = oqc_bench_connect_camera(bench, error);

    if (camera == NULL)
        return FALSE;
    recipe->camera_use = use;
    oqc_camera_setup_find(db, recipe, oqc_camera_get_info(camera)->identity, &recipe->camera,
                          &cause);
    if (cause == NULL)
        return TRUE;

    const gboolean missing = g_error_matches(cause, OQC_ERROR, OQC_ERROR_NOT_FOUND);
    const OqcStandIn *stand_in = oqc_bench_get_stand_in(bench);

    if (missing && stand_in != NULL)
        return stand_in->set_up_camera(recipe->product, &recipe->camera, error);
    g_set_error_literal(error, cause->domain, missing ? OQC_ERROR_STATION : cause->code,
                        cause->message);
    return FALSE;
}
