#include "app/sequence/evidence.h"

#include <math.h>

typedef struct {
    OqcStep step;
    gboolean excused;
    gboolean is_pattern;
} Step;

struct OqcEvidence {
    OqcRecipe recipe;
    GArray *steps;      /* Step, in the order of the sequence */
    GArray *readings;   /* OqcReading */
    GArray *defects;    /* OqcDefect */
    GArray *suspicions; /* OqcSuspicion */
    GArray *photos;     /* OqcPhoto, which own their JPEG */
    OqcEvidenceFunc changed;
    gpointer data;
    gboolean has_signature;
    OqcSignature signature;
};

static const struct {
    const char *name;
    const char *unit;
    size_t offset;
} signature_fields[] = {
    {"signature-black", "A", offsetof(OqcSignature, black)},
    {"signature-all-on", "A", offsetof(OqcSignature, all_on)},
    {"signature-missing", NULL, offsetof(OqcSignature, missing)},
    {"signature-excess", NULL, offsetof(OqcSignature, excess)},
};

static Step *find_step(const OqcEvidence *evidence, const char *name)
{
    for (guint i = 0; i < evidence->steps->len; i++)
        if (g_str_equal(g_array_index(evidence->steps, Step, i).step.name, name))
            return &g_array_index(evidence->steps, Step, i);
    return NULL;
}

static Step *ensure_step(OqcEvidence *evidence, const char *name)
{
    Step *step = find_step(evidence, name);

    if (step != NULL)
        return step;
    g_array_append_vals(evidence->steps, &(Step){.step.name = name}, 1);
    return &g_array_index(evidence->steps, Step, evidence->steps->len - 1);
}

static void expect_phase(OqcEvidence *evidence, OqcPhase phase)
{
    OqcMeasurement list[OQC_MEASUREMENT_COUNT];
    const guint count = oqc_recipe_measurements(&evidence->recipe, list);

    for (guint i = 0; i < count; i++)
        if (oqc_measurement_info(list[i])->phase == phase)
            ensure_step(evidence, oqc_measurement_info(list[i])->code);
}

static void clear_photo(gpointer photo)
{
    g_free((char *)((OqcPhoto *)photo)->jpeg);
}

OqcEvidence *oqc_evidence_new(const OqcRecipe *recipe, OqcEvidenceFunc changed, gpointer data)
{
    OqcEvidence *evidence = g_new0(OqcEvidence, 1);
    const GPtrArray *patterns = recipe->patterns;

    evidence->recipe = *recipe;
    evidence->steps = g_array_new(FALSE, FALSE, sizeof(Step));
    evidence->readings = g_array_new(FALSE, FALSE, sizeof(OqcReading));
    evidence->defects = g_array_new(FALSE, FALSE, sizeof(OqcDefect));
    evidence->suspicions = g_array_new(FALSE, FALSE, sizeof(OqcSuspicion));
    evidence->photos = g_array_new(FALSE, FALSE, sizeof(OqcPhoto));
    g_array_set_clear_func(evidence->photos, clear_photo);
    evidence->changed = changed;
    evidence->data = data;

    ensure_step(evidence, OQC_STEP_COSMETIC);
    ensure_step(evidence, OQC_STEP_POWER_UP);
    ensure_step(evidence, OQC_STEP_RESPONSE);
    expect_phase(evidence, OQC_PHASE_LIT);
    ensure_step(evidence, OQC_STEP_SIGNATURE);
    if (recipe->camera_use != OQC_CAMERA_USE_OFF)
        ensure_step(evidence, OQC_STEP_CAMERA);
    for (guint i = 0; i < patterns->len; i++)
        ensure_step(evidence, ((const OqcPattern *)patterns->pdata[i])->name)->is_pattern = TRUE;
    expect_phase(evidence, OQC_PHASE_OPTICAL);
    if (!recipe->product->check_brightness)
        oqc_evidence_excuse(evidence, OQC_STEP_BRIGHTNESS, "not-in-profile");
    if (!recipe->product->check_colour)
        oqc_evidence_excuse(evidence, OQC_STEP_COLOUR, "not-in-profile");
    expect_phase(evidence, OQC_PHASE_ASLEEP);
    ensure_step(evidence, OQC_STEP_POWER_DOWN);
    return evidence;
}

void oqc_evidence_free(OqcEvidence *evidence)
{
    if (evidence == NULL)
        return;
    g_array_unref(evidence->steps);
    g_array_unref(evidence->readings);
    g_array_unref(evidence->defects);
    g_array_unref(evidence->suspicions);
    g_array_unref(evidence->photos);
    g_free(evidence);
}

void oqc_evidence_set_step(OqcEvidence *evidence, const char *step, OqcStepResult result,
                           const char *detail)
{
    Step *found = ensure_step(evidence, step);

    found->step.result = result;
    found->step.detail = detail;
    found->excused = FALSE;
}

OqcStepResult oqc_evidence_get_result(const OqcEvidence *evidence, const char *step)
{
    const Step *found = find_step(evidence, step);

    return found != NULL ? found->step.result : OQC_STEP_NOT_CHECKED;
}

void oqc_evidence_excuse(OqcEvidence *evidence, const char *step, const char *why)
{
    oqc_evidence_set_step(evidence, step, OQC_STEP_NOT_CHECKED, why);
    ensure_step(evidence, step)->excused = TRUE;
}

static OqcSuspicion *suspicion_at(const OqcEvidence *evidence, guint index)
{
    return &g_array_index(evidence->suspicions, OqcSuspicion, index);
}

void oqc_evidence_retract(OqcEvidence *evidence, const char *step)
{
    oqc_evidence_set_step(evidence, step, OQC_STEP_NOT_CHECKED, NULL);
    for (guint i = evidence->defects->len; i-- > 0;) {
        const OqcDefect defect = g_array_index(evidence->defects, OqcDefect, i);

        if (!g_str_equal(defect.step, step))
            continue;
        g_array_remove_index(evidence->defects, i);
        oqc_evidence_suspect(evidence, &(OqcSuspicion){OQC_SUSPICION_RETRACTED, defect.code, step,
                                                       defect.row, defect.column});
    }
}

static gboolean has_defect_in(const OqcEvidence *evidence, const char *step)
{
    for (guint i = 0; i < evidence->defects->len; i++)
        if (g_str_equal(g_array_index(evidence->defects, OqcDefect, i).step, step))
            return TRUE;
    return FALSE;
}

void oqc_evidence_drop_suspicions(OqcEvidence *evidence, OqcSuspicionKind kind, const char *step)
{
    const guint before = evidence->suspicions->len;

    for (guint i = before; i-- > 0;)
        if (suspicion_at(evidence, i)->kind == kind &&
            (step == NULL || g_str_equal(suspicion_at(evidence, i)->step, step)))
            g_array_remove_index(evidence->suspicions, i);
    if (evidence->suspicions->len < before)
        evidence->changed(evidence->data);
}

void oqc_evidence_restart(OqcEvidence *evidence)
{
    for (guint i = 0; i < evidence->steps->len; i++) {
        const Step *step = &g_array_index(evidence->steps, Step, i);
        const char *name = step->step.name;

        if (!g_str_equal(name, OQC_STEP_COSMETIC) && !step->excused &&
            !has_defect_in(evidence, name))
            oqc_evidence_set_step(evidence, name, OQC_STEP_NOT_CHECKED, NULL);
    }
    for (guint i = evidence->readings->len; i-- > 0;)
        if (!has_defect_in(evidence, g_array_index(evidence->readings, OqcReading, i).name))
            g_array_remove_index(evidence->readings, i);
    evidence->has_signature = FALSE;
    oqc_evidence_drop_suspicions(evidence, OQC_SUSPICION_UNPROVEN, NULL);
    /* A contact that was failing spoils the signature, which is now taken again. */
    oqc_evidence_drop_suspicions(evidence, OQC_SUSPICION_UNCONFIRMED, OQC_STEP_SIGNATURE);
}

void oqc_evidence_blame_bench(OqcEvidence *evidence)
{
    oqc_evidence_drop_suspicions(evidence, OQC_SUSPICION_UNPROVEN, NULL);
    oqc_evidence_drop_suspicions(evidence, OQC_SUSPICION_UNCONFIRMED, OQC_STEP_SIGNATURE);
}

OqcReading oqc_evidence_add_value(OqcEvidence *evidence, OqcMeasurement measurement, double value,
                                  gboolean trusted)
{
    const OqcMeasurementInfo *info = oqc_measurement_info(measurement);
    const OqcLimit *limit = &evidence->recipe.mode->limits[measurement];
    OqcReading reading = {
        .name = info->code,
        .value = value,
        .unit = oqc_measurement_unit(measurement),
        .min = limit->min,
        .max = limit->max,
        .instrument = info->phase == OQC_PHASE_OPTICAL ? "luminance-meter" : NULL,
    };
    const char *defect = value < limit->min ? info->defect_low : info->defect_high;

    if (!oqc_limit_holds(limit, value))
        reading.result = OQC_STEP_FAILED;
    else if (oqc_limit_is_set(limit))
        reading.result = OQC_STEP_PASSED;
    /* After a reseating, the reading that established a defect is the one that stays. */
    if (reading.result != OQC_STEP_FAILED && has_defect_in(evidence, info->code))
        return reading;
    if (reading.result == OQC_STEP_NOT_CHECKED)
        oqc_evidence_excuse(evidence, info->code, "no-limit");
    else
        oqc_evidence_set_step(evidence, info->code, reading.result,
                              isnan(value) ? "overload" : NULL);

    /* A current that runs away later in the attempt takes the place of its earlier reading. */
    for (guint i = evidence->readings->len; i-- > 0;)
        if (g_str_equal(g_array_index(evidence->readings, OqcReading, i).name, info->code))
            g_array_remove_index(evidence->readings, i);
    g_array_append_val(evidence->readings, reading);

    if (reading.result == OQC_STEP_FAILED && trusted)
        oqc_evidence_add_defect(evidence, info->code, defect, -1, -1);
    else if (reading.result == OQC_STEP_FAILED)
        oqc_evidence_suspect(evidence,
                             &(OqcSuspicion){OQC_SUSPICION_UNPROVEN, defect, info->code, -1, -1});
    return reading;
}

void oqc_evidence_set_signature(OqcEvidence *evidence, const OqcSignature *signature)
{
    evidence->has_signature = TRUE;
    evidence->signature = *signature;
}

gboolean oqc_evidence_read_signature(const OqcAttempt *attempt, OqcSignature *signature)
{
    *signature = (OqcSignature){0};
    if (attempt->n_signature != G_N_ELEMENTS(signature_fields))
        return FALSE;
    for (guint i = 0; i < attempt->n_signature; i++)
        G_STRUCT_MEMBER(double, signature, signature_fields[i].offset) =
            attempt->signature[i].value;
    return TRUE;
}

static gboolean may_be_same(int known, int seen)
{
    return known < 0 || seen < 0 || known == seen;
}

gboolean oqc_evidence_merge_defect(OqcEvidence *evidence, const char *code, int row, int column)
{
    for (guint i = 0; i < evidence->defects->len; i++) {
        OqcDefect *known = &g_array_index(evidence->defects, OqcDefect, i);
        const gboolean unplaced = known->row < 0 && known->column < 0;
        /* A row and a column cross, but are two defects. */
        const gboolean shares_line =
            (row >= 0 && row == known->row) || (column >= 0 && column == known->column);

        if (!g_str_equal(known->code, code))
            continue;
        if (unplaced) {
            known->row = row;
            known->column = column;
        }
        if (unplaced || (row < 0 && column < 0) ||
            (shares_line && may_be_same(known->row, row) && may_be_same(known->column, column)))
            return TRUE;
    }
    return FALSE;
}

void oqc_evidence_add_defect(OqcEvidence *evidence, const char *step, const char *code, int row,
                             int column)
{
    const OqcDefect defect = {.code = code, .step = step, .row = row, .column = column};

    if (!oqc_evidence_merge_defect(evidence, code, row, column))
        g_array_append_val(evidence->defects, defect);
    evidence->changed(evidence->data);
}

void oqc_evidence_suspect(OqcEvidence *evidence, const OqcSuspicion *suspicion)
{
    for (guint i = evidence->suspicions->len; i-- > 0;) {
        const OqcSuspicion *known = suspicion_at(evidence, i);

        if (g_str_equal(known->code, suspicion->code) && known->row == suspicion->row &&
            known->column == suspicion->column && g_str_equal(known->step, suspicion->step))
            g_array_remove_index(evidence->suspicions, i);
    }
    g_array_append_vals(evidence->suspicions, suspicion, 1);
    evidence->changed(evidence->data);
}

void oqc_evidence_establish(OqcEvidence *evidence, OqcSuspicionKind kind)
{
    for (guint i = 0; i < evidence->suspicions->len; i++) {
        const OqcSuspicion *each = suspicion_at(evidence, i);

        if (each->kind == kind)
            oqc_evidence_add_defect(evidence, each->step, each->code, each->row, each->column);
    }
}

void oqc_evidence_add_mark(OqcEvidence *evidence, const OqcFinding *finding)
{
    const OqcDefect defect = {
        .code = g_intern_string(finding->rule->code),
        .step = OQC_STEP_COSMETIC,
        .row = -1,
        .column = -1,
        .length = finding->length,
        .width = finding->width,
    };

    g_array_append_val(evidence->defects, defect);
    evidence->changed(evidence->data);
}

void oqc_evidence_add_photo(OqcEvidence *evidence, const OqcPhoto *photo)
{
    OqcPhoto copy = *photo;

    copy.jpeg = g_strdup(photo->jpeg);
    /* After a reseating, the newer one stands. */
    for (guint i = evidence->photos->len; i-- > 0;) {
        const OqcPhoto *known = &g_array_index(evidence->photos, OqcPhoto, i);

        if (g_str_equal(known->code, copy.code) && known->row == copy.row &&
            known->column == copy.column)
            g_array_remove_index(evidence->photos, i);
    }
    g_array_append_val(evidence->photos, copy);
}

gboolean oqc_evidence_has_defect(const OqcEvidence *evidence, const char *code)
{
    for (guint i = 0; i < evidence->defects->len; i++)
        if (g_str_equal(g_array_index(evidence->defects, OqcDefect, i).code, code))
            return TRUE;
    return FALSE;
}

gboolean oqc_evidence_has_failed_pattern(const OqcEvidence *evidence)
{
    for (guint i = 0; i < evidence->steps->len; i++) {
        const Step *step = &g_array_index(evidence->steps, Step, i);
        if (step->is_pattern && step->step.result == OQC_STEP_FAILED)
            return TRUE;
    }
    return FALSE;
}

static gboolean is_established(const OqcEvidence *evidence, const OqcSuspicion *suspicion)
{
    for (guint i = 0; i < evidence->defects->len; i++) {
        const OqcDefect *defect = &g_array_index(evidence->defects, OqcDefect, i);

        if (g_str_equal(defect->code, suspicion->code) &&
            may_be_same(defect->row, suspicion->row) &&
            may_be_same(defect->column, suspicion->column))
            return TRUE;
    }
    return FALSE;
}

/* What both the camera and the current suspect is one doubt. */
static gboolean is_repeated(const OqcEvidence *evidence, guint index)
{
    const OqcSuspicion *own = suspicion_at(evidence, index);

    for (guint i = 0; i < index; i++) {
        const OqcSuspicion *other = suspicion_at(evidence, i);

        if (other->kind != OQC_SUSPICION_UNPROVEN && g_str_equal(other->code, own->code) &&
            other->row == own->row && other->column == own->column)
            return TRUE;
    }
    return FALSE;
}

static gboolean is_of_use(const OqcEvidence *evidence, const OqcPhoto *photo)
{
    for (guint i = 0; i < evidence->suspicions->len; i++)
        if (g_str_equal(suspicion_at(evidence, i)->step, photo->step))
            return TRUE;
    return has_defect_in(evidence, photo->step) || oqc_evidence_has_defect(evidence, photo->code);
}

static void write_findings(const OqcEvidence *evidence, OqcAttempt *attempt)
{
    const gboolean dark = oqc_evidence_has_defect(evidence, "no-display");

    for (guint i = 0; i < evidence->readings->len; i++)
        oqc_attempt_add_reading(attempt, &g_array_index(evidence->readings, OqcReading, i));
    for (guint i = 0; evidence->has_signature && i < G_N_ELEMENTS(signature_fields); i++) {
        const OqcReading reading = {
            .name = signature_fields[i].name,
            .unit = signature_fields[i].unit,
            .value = G_STRUCT_MEMBER(double, &evidence->signature, signature_fields[i].offset),
            .min = NAN,
            .max = NAN,
        };
        oqc_attempt_add_signature(attempt, &reading);
    }
    for (guint i = 0; i < evidence->defects->len; i++) {
        const OqcDefect *defect = &g_array_index(evidence->defects, OqcDefect, i);
        /* A dark panel draws little current: that is one defect, not two. */
        if (!dark || !g_str_equal(defect->code, "under-current"))
            oqc_attempt_add_defect(attempt, defect);
    }
    for (guint i = 0; i < evidence->suspicions->len; i++)
        if (!is_established(evidence, suspicion_at(evidence, i)) && !is_repeated(evidence, i))
            oqc_attempt_add_suspicion(attempt, suspicion_at(evidence, i));
    for (guint i = 0; i < evidence->photos->len; i++)
        if (is_of_use(evidence, &g_array_index(evidence->photos, OqcPhoto, i)))
            oqc_attempt_add_photo(attempt, &g_array_index(evidence->photos, OqcPhoto, i));
}

OqcAttempt *oqc_evidence_conclude(const OqcEvidence *evidence, const GError *error,
                                  const char *skipped)
{
    OqcAttempt *attempt = oqc_attempt_new();
    gboolean complete = TRUE;

    for (guint i = 0; i < evidence->steps->len; i++) {
        const Step *kept = &g_array_index(evidence->steps, Step, i);
        OqcStep step = kept->step;

        if (step.result == OQC_STEP_NOT_CHECKED && step.detail == NULL)
            step.detail = error != NULL ? "interrupted" : skipped;
        complete &= step.result == OQC_STEP_PASSED || kept->excused;
        oqc_attempt_add_step(attempt, &step);
    }
    write_findings(evidence, attempt);

    if (error != NULL)
        oqc_record_set_text(&attempt->error, error->message);
    if (attempt->n_defects > 0) {
        attempt->outcome = OQC_OUTCOME_FAIL;
    } else if (error != NULL) {
        const gboolean aborted = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
        attempt->outcome = aborted ? OQC_OUTCOME_ABORTED : OQC_OUTCOME_STATION_ERROR;
    } else if (complete) {
        attempt->outcome = OQC_OUTCOME_PASS;
    } else {
        attempt->outcome = OQC_OUTCOME_STATION_ERROR;
        oqc_record_set_text(&attempt->error, "A required step gave no evidence.");
    }
    return attempt;
}
