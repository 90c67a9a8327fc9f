/* Syncs with the settings' server for as long as the window is open: at the interval, and soon
 * after a record is added. It keeps the context's status "sync" up to date. */
#pragma once

#include "ui/common/context.h"

#define OQC_STATUS_SYNC "sync"

/* It lives as long as the context. */
void oqc_syncer_start(OqcContext *context);
void oqc_syncer_sync_now(OqcContext *context);
