/* The controls for a sampling scheme. Emits "changed" after each edit. */
#pragma once

#include <adwaita.h>

#include "app/product/product.h"

#define OQC_TYPE_SCHEME_EDITOR (oqc_scheme_editor_get_type())
G_DECLARE_FINAL_TYPE(OqcSchemeEditor, oqc_scheme_editor, OQC, SCHEME_EDITOR, GtkBox)

/* Starts again from a copy of `scheme`, and emits "changed". */
void oqc_scheme_editor_load(OqcSchemeEditor *self, OqcProduct *product, const OqcScheme *scheme);
/* The scheme as edited, which may be unsound. Caller frees. */
char *oqc_scheme_editor_dup_text(OqcSchemeEditor *self);
