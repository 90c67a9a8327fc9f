/* A meter that a user describes in a file. docs/reference/meter-files.md gives the form. */
#pragma once

#include "drivers/meter/models/model.h"

/* The model is lent for as long as the program runs, like a shipped one. Any thread may call these.
 * They fail with OQC_ERROR_INPUT, naming file, line and cause. */
const OqcMeterModel *oqc_meter_file_load(const char *path, GError **error);
const OqcMeterModel *oqc_meter_file_parse(const char *text, const char *path, GError **error);
