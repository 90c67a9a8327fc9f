#include "app/lot/mistake.h"

#include "app/common/error.h"
#include "app/lot/actions.h"

#include <glib/gi18n-lib.h>

/* It is kept as a retest that was never run, so it travels and is weighed like any suspicion. */
gboolean oqc_lot_own_up(OqcDb *db, const OqcSample *sample, const OqcAttempt *pass,
                        const char *note, OqcProgress *progress, GError **error)
{
    g_autoptr(OqcAttempt) word = oqc_attempt_new();

    if (pass->outcome != OQC_OUTCOME_PASS) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                    _("Unit %d did not pass. If its result is wrong, QA can void it."),
                    pass->position);
        return FALSE;
    }
    word->outcome = OQC_OUTCOME_ABORTED;
    word->retest = TRUE;
    word->position = pass->position;
    oqc_record_set_text(&word->serial, pass->serial);
    oqc_record_set_text(&word->error, _("Passed by mistake, says the operator"));
    oqc_attempt_add_suspicion(
        word, &(OqcSuspicion){OQC_SUSPICION_MISTAKEN, "unknown", NULL, -1, -1, note});
    return oqc_lot_check_action(db, oqc_sample_get_lot(sample)->record.id, OQC_ACTION_RETEST,
                                error) &&
           (note == NULL || oqc_lot_check_reason(db, note, error)) &&
           oqc_sample_record(sample, db, word, progress, error);
}
