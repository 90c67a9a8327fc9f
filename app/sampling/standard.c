#include "app/sampling/standard.h"

#include "app/common/error.h"
#include "app/text/decode.h"

#include <glib/gi18n-lib.h>

#define ZERO_ACCEPTANCE_AQLS 16 /* to 10 */
#define ALL OQC_MAX_LOT_SIZE
#define CONSUMER_RISK 0.10

const char *const oqc_standard_names[] = {"mil-std-105e", "iso-2859-1", "zero-acceptance", NULL};

/* Squeglia's sample sizes, for each AQL. A row holds from its lot size up to the next row's. */
/* clang-format off */
static const struct {
    int from;
    int sizes[ZERO_ACCEPTANCE_AQLS];
} zero_acceptance[] = {
    {     2, { ALL,  ALL,  ALL, ALL, ALL, ALL, ALL, ALL, ALL, ALL, ALL, ALL,  5,  3,  2,  2}},
    {     9, { ALL,  ALL,  ALL, ALL, ALL, ALL, ALL, ALL, ALL, ALL,  13,   8,  5,  3,  2,  2}},
    {    16, { ALL,  ALL,  ALL, ALL, ALL, ALL, ALL, ALL, ALL,  20,  13,   8,  5,  3,  3,  2}},
    {    26, { ALL,  ALL,  ALL, ALL, ALL, ALL, ALL, ALL,  32,  20,  13,   8,  5,  5,  5,  3}},
    {    51, { ALL,  ALL,  ALL, ALL, ALL, ALL,  80,  50,  32,  20,  13,   8,  7,  6,  5,  4}},
    {    91, { ALL,  ALL,  ALL, ALL, ALL, 125,  80,  50,  32,  20,  13,  12, 11,  7,  6,  5}},
    {   151, { ALL,  ALL,  ALL, ALL, 200, 125,  80,  50,  32,  20,  20,  19, 13, 10,  7,  6}},
    {   281, { ALL,  ALL,  ALL, 315, 200, 125,  80,  50,  48,  47,  29,  21, 16, 11,  9,  7}},
    {   501, { ALL,  800,  500, 315, 200, 125,  80,  75,  73,  47,  34,  27, 19, 15, 11,  8}},
    {  1201, {1250,  800,  500, 315, 200, 125, 120, 116,  73,  53,  42,  35, 23, 18, 13,  9}},
    {  3201, {1250,  800,  500, 315, 200, 192, 189, 116,  86,  68,  50,  38, 29, 22, 15,  9}},
    { 10001, {1250,  800,  500, 315, 300, 294, 189, 135, 108,  77,  60,  46, 35, 29, 15,  9}},
    { 35001, {1250,  800,  500, 490, 476, 294, 218, 170, 123,  96,  74,  56, 40, 29, 15,  9}},
    {150001, {1250,  800,  750, 715, 476, 345, 270, 200, 156, 119,  90,  64, 40, 29, 15,  9}},
    {500001, {1250, 1200, 1112, 715, 556, 435, 303, 244, 189, 143, 102,  64, 40, 29, 15,  9}},
};
/* clang-format on */

gboolean oqc_standard_parse(const char *text, OqcStandard *standard, GError **error)
{
    /* In letters and digits alone. */
    static const char *const spellings[OQC_STANDARD_COUNT][7] = {
        {"milstd105e", "105e"},
        {"iso28591", "iso2859", "iso", "gbt28281", "gbt2828", "gb28281"},
        {"zeroacceptance", "c0", "squeglia"},
    };
    g_autofree char *word = oqc_text_keyword(text);
    g_autoptr(GString) plain = g_string_new(NULL);

    for (const char *c = word; *c != '\0'; c++)
        if (!g_ascii_ispunct(*c) && !g_ascii_isspace(*c))
            g_string_append_c(plain, *c);
    for (OqcStandard each = 0; each < OQC_STANDARD_COUNT; each++) {
        if (g_strv_contains(spellings[each], plain->str)) {
            *standard = each;
            return TRUE;
        }
    }
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                _("The station has no standard “%s”. Use mil-std-105e, iso-2859-1 or "
                  "zero-acceptance."),
                word);
    return FALSE;
}

const char *oqc_standard_title(const char *name)
{
    static const char *const titles[] = {"MIL-STD-105E", "ISO 2859-1", N_("Zero acceptance")};

    return titles[oqc_text_find(name, oqc_standard_names)];
}

const char *oqc_standard_citation(const char *name)
{
    static const char *const citations[] = {"MIL-STD-105E", "ISO 2859-1:1999 (GB/T 2828.1-2012)",
                                            N_("Zero-acceptance plans (Squeglia, 4th edition)")};

    return citations[oqc_text_find(name, oqc_standard_names)];
}

const char *oqc_standard_object_to_level(OqcStandard standard, OqcLevel level)
{
    if (standard != OQC_STANDARD_ZERO_ACCEPTANCE || level == OQC_LEVEL_II)
        return NULL;
    return _("Zero-acceptance plans have no inspection levels. Leave the level out.");
}

const char *oqc_standard_object_to_sampling(OqcStandard standard, OqcSampling sampling)
{
    if (standard == OQC_STANDARD_MIL_STD_105E || sampling == OQC_SAMPLING_SINGLE)
        return NULL;
    if (standard == OQC_STANDARD_ISO_2859_1)
        return _("The station has no trusted tables for the double and multiple plans of ISO "
                 "2859-1, and those of MIL-STD-105E differ. Use single sampling.");
    return _(
        "Zero-acceptance plans have one sample, never double or multiple. Use single sampling.");
}

const char *oqc_standard_object_to_severity(OqcStandard standard, OqcSeverity severity)
{
    if (standard != OQC_STANDARD_ZERO_ACCEPTANCE || severity != OQC_SEVERITY_REDUCED)
        return NULL;
    return _("Zero-acceptance plans have no reduced inspection. Use normal or tightened.");
}

const char *oqc_standard_object_to_aql(OqcStandard standard, OqcAql aql)
{
    if (standard != OQC_STANDARD_ZERO_ACCEPTANCE || aql < ZERO_ACCEPTANCE_AQLS)
        return NULL;
    return _("Zero-acceptance plans end at an AQL of 10. Lower it.");
}

/* The table has no severities. Tightened takes the next lower AQL, so that a product in trouble is
 * never inspected as a sound one is. */
static OqcPlan zero_acceptance_plan(const OqcPlanRequest *request)
{
    const OqcAql aql = MAX(request->aql - (request->severity == OQC_SEVERITY_TIGHTENED), 0);
    gsize row = G_N_ELEMENTS(zero_acceptance) - 1;

    g_assert(aql < ZERO_ACCEPTANCE_AQLS);
    while (row > 0 && request->lot_size < zero_acceptance[row].from)
        row--;
    return oqc_plan_fixed(zero_acceptance[row].sizes[aql], 0, request->lot_size);
}

OqcPlan oqc_standard_plan(const OqcPlanRequest *request)
{
    switch (request->standard) {
    case OQC_STANDARD_ISO_2859_1:
        return oqc_plan_find_iso(request->letter, request->aql, request->severity,
                                 request->lot_size);
    case OQC_STANDARD_ZERO_ACCEPTANCE:
        return zero_acceptance_plan(request);
    default:
        return oqc_plan_find(request->letter, request->aql, request->severity, request->sampling,
                             request->lot_size);
    }
}

void oqc_standard_compare(const OqcPlanRequest *request, OqcRiskModel model,
                          OqcStandardRisk risks[OQC_STANDARD_COUNT])
{
    OqcPlanRequest each = *request;

    for (each.standard = 0; each.standard < OQC_STANDARD_COUNT; each.standard++) {
        OqcStandardRisk *found = &risks[each.standard];
        const OqcRisk risk = {&found->plan, model, each.lot_size};

        *found = (OqcStandardRisk){.exists =
                                       oqc_standard_object_to_aql(each.standard, each.aql) == NULL};
        if (!found->exists)
            continue;
        found->plan = oqc_standard_plan(&each);
        found->producer = 1 - oqc_risk_at(&risk, oqc_aql_percent(each.aql) / 100).accept;
        found->limiting = oqc_risk_quality_at(&risk, CONSUMER_RISK);
        found->outgoing = oqc_risk_outgoing_limit(&risk);
    }
}
