/* Keeps the export folder up to date for as long as the window is open. */
#pragma once

#include "ui/common/context.h"

/* It lives as long as the context, and reports trouble as a status of it. It never uses the
 * context's jobs, since closing the window waits for those. */
void oqc_exporter_start(OqcContext *context);
