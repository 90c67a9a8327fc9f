#include "drivers/meter/proof.h"

#include "drivers/common/error.h"
#include "drivers/meter/models/reply.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A Keithley calls its 3 A range 3.1. */
#define RANGE_TOLERANCE 0.11

typedef struct {
    const OqcMeterBatch *batch;
    const OqcMeterSession *session;
    const OqcMeterDialect *dialect;
    const OqcMeterSetting *setting;
} Proof;

void oqc_meter_proof_ask(OqcMeterBatch *batch, const OqcMeterDialect *dialect, gboolean with_modes)
{
    oqc_meter_batch_add(batch, dialect->ask_function);
    oqc_meter_batch_add(batch, dialect->ask_range);
    oqc_meter_batch_add(batch, dialect->ask_autorange);
    for (const OqcMeterMode *mode = dialect->modes; with_modes && mode->query != NULL; mode++)
        oqc_meter_batch_add(batch, mode->query);
}

static char *expand(const Proof *proof, const char *text)
{
    return oqc_meter_dialect_expand(text, proof->session->model, proof->setting);
}

static gboolean reject(const Proof *proof, const char *query, GError **error)
{
    g_autofree char *text = expand(proof, query);

    return oqc_meter_session_reject(proof->session, text,
                                    oqc_meter_batch_reply(proof->batch, query), error);
}

static gboolean judge_range(const Proof *proof, gboolean *climbed, GError **error)
{
    const char *reply = oqc_meter_batch_reply(proof->batch, proof->dialect->ask_range);

    if (reply == NULL)
        return TRUE;
    g_autofree char *number = expand(proof, "{R}");
    const gboolean by_number = proof->dialect->range_by_number;
    const double wanted = by_number ? g_ascii_strtod(number, NULL) : proof->setting->range->nominal;
    const double found = oqc_meter_reply_range(reply);

    if (by_number ? found == wanted : fabs(found / wanted - 1) < RANGE_TOLERANCE)
        return TRUE;
    if (by_number || !(found > wanted))
        return reject(proof, proof->dialect->ask_range, error);
    if (climbed != NULL) {
        *climbed = TRUE;
        return TRUE;
    }
    g_autofree char *is = oqc_meter_format_value(proof->setting->function, found);
    g_autofree char *was = oqc_meter_format_value(proof->setting->function, wanted);
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED,
                _("The %s is on its %s range, not on %s. A surge may have moved it: try again. If "
                  "it happens every time, this meter or its firmware lacks that range."),
                proof->session->model->title, is, was);
    return FALSE;
}

static gboolean judge_mode(const Proof *proof, const OqcMeterMode *mode, GError **error)
{
    const char *reply = oqc_meter_batch_reply(proof->batch, mode->query);

    if (reply == NULL || (mode->answer != NULL ? oqc_meter_reply_is_word(reply, mode->answer)
                                               : oqc_meter_reply_is_off(reply)))
        return TRUE;
    g_autofree char *query = expand(proof, mode->query);
    g_autofree char *shown = g_strescape(reply, "\"");
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED,
                _("The %s has HOLD, REL, a filter or a manual trigger on: “%s” gives “%s”. Try "
                  "again, and leave its front panel alone. If it stays on, switch it off there."),
                proof->session->model->title, query, shown);
    return FALSE;
}

/* The other terminals are an open circuit, which reads as a perfect sleep current. */
static gboolean judge_terminals(const Proof *proof, GError **error)
{
    const char *reply = oqc_meter_batch_reply(proof->batch, proof->dialect->ask_terminals);

    if (reply == NULL)
        return TRUE;
    const gboolean rear = oqc_meter_reply_is_word(reply, "REAR") || oqc_meter_reply_is_off(reply);
    if (!rear && !oqc_meter_reply_is_word(reply, "FRON") && !g_str_equal(reply, "1"))
        return reject(proof, proof->dialect->ask_terminals, error);
    if (rear == proof->session->uses_rear)
        return TRUE;
    if (rear)
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED,
                    _("The %s is switched to its rear terminals. Press its Front/Rear switch. If "
                      "the leads are at the back, put “terminals = rear” in the meter's settings."),
                    proof->session->model->title);
    else
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED,
                    _("The %s is switched to its front terminals, and the settings say rear. Press "
                      "its Front/Rear switch."),
                    proof->session->model->title);
    return FALSE;
}

gboolean oqc_meter_proof_judge(const OqcMeterBatch *batch, const OqcMeterSession *session,
                               const OqcMeterSetting *setting, gboolean *climbed, GError **error)
{
    const OqcMeterDialect *dialect = session->model->family->dialect;
    const Proof proof = {batch, session, dialect, setting};
    const char *function = oqc_meter_batch_reply(batch, dialect->ask_function);
    const char *autorange = oqc_meter_batch_reply(batch, dialect->ask_autorange);

    if (function != NULL && !oqc_meter_reply_is_function(function, setting->function))
        return reject(&proof, dialect->ask_function, error);
    if (autorange != NULL && !oqc_meter_reply_is_off(autorange)) {
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED,
                    _("The %s is autoranging, though it was given a range. Try again, and leave "
                      "its front panel alone."),
                    session->model->title);
        return FALSE;
    }
    for (const OqcMeterMode *mode = dialect->modes; mode->query != NULL; mode++)
        if (!judge_mode(&proof, mode, error))
            return FALSE;
    return judge_range(&proof, climbed, error) && judge_terminals(&proof, error);
}
