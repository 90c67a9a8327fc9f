#include "drivers/sim/panel/fault.h"

#include "drivers/common/error.h"
#include "patterns/bitmap.h"

#include <glib/gi18n-lib.h>

const char *const oqc_sim_fault_names[] = {
    "no-display",   "missing-line", "pixel-short", "darker-pixel", "wrong-display", "uneven",
    "over-current", "sleep-leak",   "crack",       "pump-voltage", "no-response",   "brightness",
    "colour",       "line-short",   "stuck-pixel", NULL,
};
G_STATIC_ASSERT(G_N_ELEMENTS(oqc_sim_fault_names) == OQC_SIM_FAULT_COUNT + 1);

OqcSimFault *oqc_sim_faults_add(OqcSimFaults *faults, OqcSimFaultKind kind)
{
    g_assert(faults->count < OQC_SIM_MAX_FAULTS);
    faults->items[faults->count] = (OqcSimFault){kind, .row = -1, .column = -1};
    return &faults->items[faults->count++];
}

const OqcSimFault *oqc_sim_faults_find(const OqcSimFaults *faults, OqcSimFaultKind kind)
{
    for (guint i = 0; i < faults->count; i++)
        if (faults->items[i].kind == kind)
            return &faults->items[i];
    return NULL;
}

gboolean oqc_sim_fault_is_line(OqcSimFaultKind kind)
{
    return kind == OQC_SIM_FAULT_MISSING_LINE || kind == OQC_SIM_FAULT_LINE_SHORT;
}

gboolean oqc_sim_fault_is_pixel(OqcSimFaultKind kind)
{
    return kind == OQC_SIM_FAULT_PIXEL_SHORT || kind == OQC_SIM_FAULT_DARKER_PIXEL ||
           kind == OQC_SIM_FAULT_STUCK_PIXEL;
}

/* The field that `key` sets in this kind of fault, or NULL. */
static int *find_field(OqcSimFault *fault, const char *key)
{
    gboolean line = oqc_sim_fault_is_line(fault->kind);

    if (!line && !oqc_sim_fault_is_pixel(fault->kind))
        return NULL;
    if (g_str_equal(key, "row"))
        return line && fault->column >= 0 ? NULL : &fault->row;
    if (g_str_equal(key, "column"))
        return line && fault->row >= 0 ? NULL : &fault->column;
    if (g_str_equal(key, "from") && fault->kind == OQC_SIM_FAULT_MISSING_LINE)
        return &fault->from;
    if (g_str_equal(key, "gap") && fault->kind == OQC_SIM_FAULT_LINE_SHORT)
        return &fault->gap;
    return NULL;
}

static gboolean parse_place(const char *text, OqcSimFault *fault, GError **error)
{
    g_auto(GStrv) sides = g_strsplit(text, "=", 2);
    int *field = g_strv_length(sides) == 2 ? find_field(fault, g_strstrip(sides[0])) : NULL;
    guint64 value;

    if (field == NULL || !g_ascii_string_to_unsigned(g_strstrip(sides[1]), 10, 0,
                                                     OQC_BITMAP_MAX_WIDTH - 1, &value, NULL)) {
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                    _("“%s” is no place for the fault %s. A line takes row=N or column=N, a "
                      "pixel both; missing-line also takes from=N, and line-short gap=N."),
                    text, oqc_sim_fault_names[fault->kind]);
        return FALSE;
    }
    *field = (int)value;
    return TRUE;
}

static gboolean parse_fault(const char *text, OqcSimFaults *faults, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, ":", -1);
    const char *name = g_strstrip(parts[0]);
    int kind = 0;

    while (kind < OQC_SIM_FAULT_COUNT && !g_str_equal(oqc_sim_fault_names[kind], name))
        kind++;
    if (kind == OQC_SIM_FAULT_COUNT) {
        g_autofree char *known = g_strjoinv(", ", (char **)oqc_sim_fault_names);

        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                    _("There is no fault “%s”. Use any of these, joined by +: %s."), name, known);
        return FALSE;
    }
    if (faults->count == OQC_SIM_MAX_FAULTS) {
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                    _("A virtual unit has room for %d faults. Give it fewer."), OQC_SIM_MAX_FAULTS);
        return FALSE;
    }

    OqcSimFault *fault = oqc_sim_faults_add(faults, kind);

    for (char **place = parts + 1; *place != NULL; place++)
        if (!parse_place(*place, fault, error))
            return FALSE;
    return TRUE;
}

gboolean oqc_sim_faults_parse(const char *text, OqcSimFaults *faults, GError **error)
{
    /* The compatibility form turns a full-width plus or space into the plain one. */
    g_autofree char *valid = g_utf8_make_valid(text != NULL ? text : "", -1);
    g_autofree char *plain = g_utf8_normalize(valid, -1, G_NORMALIZE_NFKC);
    g_autofree char *lower = g_ascii_strdown(plain, -1);
    g_auto(GStrv) items = g_strsplit(lower, "+", -1);

    *faults = (OqcSimFaults){0};
    for (char **item = items; *item != NULL; item++)
        if (*g_strstrip(*item) != '\0' && !parse_fault(*item, faults, error))
            return FALSE;
    return TRUE;
}
