/* What has been found of the unit in the fixture, kept on disk so that it outlasts the program.
 * A draft is no record: it is overwritten, and goes when the attempt is recorded. */
#pragma once

#include "db/records/attempt.h"

typedef struct OqcDraft OqcDraft;

/* Touches nothing until it is saved. Borrows `db`. */
OqcDraft *oqc_draft_new(OqcDb *db);
/* One that was saved and not discarded is abandoned from here on, as when the program dies. */
void oqc_draft_free(OqcDraft *draft);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcDraft, oqc_draft_free)

gboolean oqc_draft_save(OqcDraft *draft, const OqcAttempt *attempt, GError **error);
/* Call it in the transaction that records the attempt. */
gboolean oqc_draft_discard(OqcDraft *draft, GError **error);

/* The attempt of an abandoned draft, with its actor, or NULL in `attempt` when there is none. With
 * `take` the draft goes, so do that in the transaction that records it. */
gboolean oqc_db_find_abandoned(OqcDb *db, gboolean take, OqcAttempt **attempt, GError **error);
