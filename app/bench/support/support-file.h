/* One text file that says enough for someone else to find a fault: versions, settings, the doctor's
 * findings and the trace. It reads nothing from the records, so it holds no PIN or badge. */
#pragma once

#include "app/bench/doctor.h"

/* Examines the bench and writes the file. `config` is NULL if the settings cannot be read. It
 * replaces an earlier support file, and no other. */
gboolean oqc_support_file_save(const char *path, const OqcConfig *config, gboolean simulated,
                               GCancellable *cancellable, GError **error);
