/* The revisions of a profile, and what differs between any two. It emits "chosen" with the text of
 * one that is to be edited. */
#pragma once

#include "db/storage/db.h"

#include <gtk/gtk.h>

#define OQC_TYPE_PROFILE_HISTORY (oqc_profile_history_get_type())
G_DECLARE_FINAL_TYPE(OqcProfileHistory, oqc_profile_history, OQC, PROFILE_HISTORY, GtkBox)

/* `draft` is the unsaved text, or NULL. */
void oqc_profile_history_show(OqcProfileHistory *self, OqcDb *db, const char *product,
                              const char *draft);
