/* One name is one thing: how lots, serials, customers and products are compared. */
#pragma once

#include <glib.h>

/* The name without its letter case, width, spaces, invisible characters and a scanner's framing.
 * Punctuation stays. It is for comparing, never for showing. NULL gives "". Caller frees. */
char *oqc_name_key(const char *name);
gboolean oqc_name_equal(const char *a, const char *b);
/* The index of the name among `names`, which end with NULL, or -1. The exact spelling is first. */
int oqc_name_find(const char *name, const char *const *names);
