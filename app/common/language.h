/* The language of what people read. */
#pragma once

/* Sets the locale and finds the translations, in the build folder or where they were installed.
 * `language` is the settings' own, or NULL for the desktop's. Call it before any thread starts. */
void oqc_language_init(const char *language);
