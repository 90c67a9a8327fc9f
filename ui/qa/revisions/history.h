/* The revisions of a profile or a plan, and what differs between any two. It emits "chosen" with
 * the text of one that is to be edited. */
#pragma once

#include <gtk/gtk.h>

#define OQC_TYPE_REVISION_HISTORY (oqc_revision_history_get_type())
G_DECLARE_FINAL_TYPE(OqcRevisionHistory, oqc_revision_history, OQC, REVISION_HISTORY, GtkBox)

/* `revisions` are OqcRevision, newest first. `draft` is the unsaved text, and `origin` the one that
 * holds without any revision. Each of the three may be NULL. */
void oqc_revision_history_show(OqcRevisionHistory *self, const char *draft,
                               const GPtrArray *revisions, const char *origin_title,
                               const char *origin);
