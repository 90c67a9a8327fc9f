/* Turns a JSON tree into text. JSON-GLib 1.6 cannot be left to do it: it writes 2e-08 as "2e-08.0"
 * and leaves U+001F unescaped, and no parser reads either. */
#pragma once

#include <json-glib/json-glib.h>

/* On one line, or else indented. A number that is not finite becomes null. */
void oqc_json_text_append(GString *text, JsonNode *node, gboolean indented);
