#include "ui/qa/common/results.h"

#include "reports/common/labels.h"
#include "ui/widgets/helpers.h"

#include <glib/gi18n.h>

static void show(GtkLabel *label, const char *text, gboolean good, gboolean bad)
{
    gtk_label_set_text(label, text);
    oqc_widget_set_class(label, "success", good);
    oqc_widget_set_class(label, "error", bad);
}

void oqc_lot_label_show_state(GtkLabel *label, OqcLotState state)
{
    show(label, oqc_label(OQC_LABEL_STATE, oqc_lot_state_code(state)), state == OQC_LOT_ACCEPTED,
         state == OQC_LOT_REJECTED);
    oqc_widget_set_class(label, "warning", state == OQC_LOT_HELD);
}

void oqc_attempt_label_show_outcome(GtkLabel *label, const OqcAttempt *attempt)
{
    const char *outcome = oqc_label(OQC_LABEL_OUTCOME, oqc_outcome_code(attempt->outcome));
    g_autofree char *text = attempt->voided != NULL ? g_strdup_printf(_("%s, voided"), outcome)
                            : attempt->retest       ? g_strdup_printf(_("%s, retest"), outcome)
                                                    : g_strdup(outcome);

    show(label, text, attempt->counted && attempt->outcome == OQC_OUTCOME_PASS,
         attempt->counted && attempt->outcome == OQC_OUTCOME_FAIL);
}
