/* What a scheme would give for a lot, beside what the present one gives: plans, curves and risks.
 */
#pragma once

#include <adwaita.h>

#include "app/lot/judgement/plan-in-force.h"

#define OQC_TYPE_SCHEME_PREVIEW (oqc_scheme_preview_get_type())
G_DECLARE_FINAL_TYPE(OqcSchemePreview, oqc_scheme_preview, OQC, SCHEME_PREVIEW, GtkBox)

/* `in_force` is borrowed until the next call. `draft` is copied, and NULL shows the present scheme
 * alone. With `fresh` the draft would have a switching history of its own, starting at normal. */
void oqc_scheme_preview_show(OqcSchemePreview *self, const OqcPlanInForce *in_force,
                             const OqcScheme *draft, gboolean fresh);
