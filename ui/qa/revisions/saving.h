/* Turns an edited profile or plan into a revision, once QA has said why. */
#pragma once

#include "db/format/revision.h"
#include "ui/common/context.h"
#include "ui/common/dialogs.h"

typedef void (*OqcRevisionSaved)(gpointer widget, const OqcRevision *revision);

/* Copies the subject, product, customer and text of `draft`. A failure is shown in a dialog. */
void oqc_revision_propose(OqcContext *context, gpointer widget, const OqcReasonPrompt *prompt,
                          const OqcRevision *draft, OqcRevisionSaved saved);
/* Appends the first few values that differ, for the prompt's body. */
void oqc_revision_list_changes(GString *body, const char *before, const char *after);
