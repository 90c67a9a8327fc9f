/* The automatic backups, made in the background. A failure shows in the header bar. */
#pragma once

#include "ui/common/context.h"

/* Makes one now if it is due. The window asks at the start, now and then, and after each lot. */
void oqc_backups_run(OqcContext *context);
