/* Works the operator's screens with a scanner and keys, as the guide says to. */
#pragma once

#include "tests/ui/harness.h"

#define PASS_KEY "Right"
#define FAIL_KEY "Left"

/* Waits until the screen shows `text` and takes presses. */
void oqc_ui_await(const char *text);
/* The same, and then presses the key. */
void oqc_ui_answer(const char *text, const char *key);
/* Waits for the pattern with this number, from 1. */
void oqc_ui_await_pattern(guint number);
/* Presses the pass key at every question, until the unit has its verdict. Returns how often. */
guint oqc_ui_pass_rest(void);

/* Types a lot into the form, and opens it. */
void oqc_ui_open_lot(const char *name, const char *product, const char *size);
/* The same, and confirms the virtual room. */
void oqc_ui_begin_lot(const char *name, const char *product, const char *size);
