/* The text of a profile, checked as it is typed. It emits "changed" after each check. */
#pragma once

#include "app/product/product.h"

#include <gtk/gtk.h>

#define OQC_TYPE_PROFILE_EDITOR (oqc_profile_editor_get_type())
G_DECLARE_FINAL_TYPE(OqcProfileEditor, oqc_profile_editor, OQC, PROFILE_EDITOR, GtkBox)

/* The cursor and the undo history stay if the text is the present one. */
void oqc_profile_editor_set_text(OqcProfileEditor *self, const char *text);
/* Caller frees. */
char *oqc_profile_editor_dup_text(OqcProfileEditor *self);
/* Lent; NULL while the text is refused. */
OqcProduct *oqc_profile_editor_get_product(OqcProfileEditor *self);
void oqc_profile_editor_set_editable(OqcProfileEditor *self, gboolean editable);
