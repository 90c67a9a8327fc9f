/* The one way in for text that people saved: profiles, settings and tables. */
#pragma once

#include <glib.h>

#define OQC_TEXT_MAX_LINE 16384

/* Turns UTF-8, UTF-16, GBK or Windows-1252 into UTF-8 with LF line ends and no byte-order mark.
 * `name` is for messages. Caller frees. */
char *oqc_text_decode(const char *bytes, gsize length, const char *name, GError **error);
/* Reads and decodes a file, reading no further than `max_bytes`. Caller frees. */
char *oqc_text_load(const char *path, gsize max_bytes, GError **error);

/* A copy without the white space at its ends, full-width and invisible spaces included. */
char *oqc_text_trim(const char *text);
/* The form in which keys and keywords are compared: trimmed, lower case, full-width letters as
 * ASCII, and one hyphen for each run of spaces and underscores. Caller frees. */
char *oqc_text_keyword(const char *text);
/* The candidate that `word` is probably a misspelling of, or NULL. `candidates` ends with NULL. */
const char *oqc_text_nearest(const char *word, const char *const *candidates);
/* The index of the candidate that is the same keyword as `word`, or -1. */
int oqc_text_find(const char *word, const char *const *candidates);
