/* The revisions of a plan, as rows of a list. */
#pragma once

#include <adwaita.h>

/* `revisions` are OqcRevision, newest first. A row's button activates "plans.edit-from" with the
 * revision's text. */
void oqc_revisions_view_fill(GtkListBox *list, const GPtrArray *revisions);
