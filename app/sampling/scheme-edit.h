/* Changes to a scheme that is being edited. It may be unsound in between: write it and parse the
 * text to find out. */
#pragma once

#include "app/sampling/scheme.h"

/* Adds a class with no defects yet: critical, major and minor in their order, any other last. A
 * critical class starts with 100 % inspection, and any other with the plan of the last class. */
gboolean oqc_scheme_add_class(OqcScheme *scheme, const char *name, GError **error);
/* Not for the only class. Its defects go to the next worse class, or else to the new worst. */
void oqc_scheme_remove_class(OqcScheme *scheme, guint index);
/* Swaps the class with the one above it, so `index` is not 0. */
void oqc_scheme_raise_class(OqcScheme *scheme, guint index);
/* Puts a defect code, or OQC_OTHER_DEFECTS, in this class and no other. */
void oqc_scheme_assign(OqcScheme *scheme, const char *code, guint index);
