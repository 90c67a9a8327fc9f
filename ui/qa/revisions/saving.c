#include "ui/qa/revisions/saving.h"

#include "app/lot/judgement/plan-in-force.h"
#include "app/product/catalogue.h"
#include "app/product/compare.h"

#include <glib/gi18n-lib.h>

#define LISTED_CHANGES 6

/* Shared by the dialog and the job that follows it. */
typedef struct {
    OqcContext *context;
    OqcRevision *revision;
    OqcRevisionSaved saved;
} Proposal;

static void clear_proposal(gpointer proposal)
{
    oqc_record_free(((Proposal *)proposal)->revision);
}

static void release_proposal(gpointer proposal)
{
    g_rc_box_release_full(proposal, clear_proposal);
}

static gboolean save_work(OqcDb *db, gpointer proposal, GCancellable *cancellable, GError **error)
{
    const OqcRevision *revision = ((const Proposal *)proposal)->revision;
    const OqcPlanChange change = {revision->product, revision->customer, revision->text,
                                  .reason = revision->reason};

    if (revision->subject == OQC_REVISION_PLAN)
        return oqc_plan_in_force_revise(db, &change, error);

    g_autoptr(OqcProduct) product =
        oqc_catalogue_revise(db, revision->product, revision->text, revision->reason, error);

    return product != NULL;
}

static void save_done(gpointer widget, gpointer data, const GError *error)
{
    const Proposal *proposal = data;

    proposal->saved(widget, proposal->revision);
}

static void reason_given(gpointer widget, const char *reason, gpointer data)
{
    static const OqcJob jobs[] = {
        [OQC_REVISION_PRODUCT] = {save_work, save_done, release_proposal, N_("Profile Not Saved")},
        [OQC_REVISION_PLAN] = {save_work, save_done, release_proposal, N_("Plan Not Changed")},
    };
    Proposal *proposal = data;

    oqc_record_set_text(&proposal->revision->reason, reason);
    oqc_context_run(proposal->context, &jobs[proposal->revision->subject], widget,
                    g_rc_box_acquire(proposal));
}

void oqc_revision_propose(OqcContext *context, gpointer widget, const OqcReasonPrompt *prompt,
                          const OqcRevision *draft, OqcRevisionSaved saved)
{
    OqcRevision source = *draft;

    source.record.kind = OQC_RECORD_REVISION;

    Proposal proposal = {context, oqc_record_copy(&source), saved};

    oqc_ask_reason(widget, prompt, reason_given, g_rc_box_dup(sizeof proposal, &proposal),
                   release_proposal);
}

void oqc_revision_list_changes(GString *body, const char *before, const char *after)
{
    g_autoptr(GPtrArray) changes = oqc_revision_compare(before, after);

    for (guint i = 0; i < MIN(changes->len, LISTED_CHANGES); i++) {
        const OqcChange *change = changes->pdata[i];
        g_autofree char *values = oqc_change_describe(change);

        g_string_append_printf(body, "\n%s%s: %s", i == 0 ? "\n" : "", change->key, values);
    }
    if (changes->len > LISTED_CHANGES)
        g_string_append(body, "\n…");
}
