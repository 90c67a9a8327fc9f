/* What waits for QA, most pressing first. */
#pragma once

#include "app/bench/config.h"
#include "app/lot/attention/item.h"
#include "db/storage/db.h"

#define OQC_STALE_DAYS 3
#define OQC_CALIBRATION_WARNING_DAYS 14

/* OqcAttention. Caller unrefs. */
GPtrArray *oqc_attention_list(OqcDb *db, const OqcConfig *config, GError **error);
/* QA only: records that a matter was looked into, which takes it off the list at every station. */
gboolean oqc_attention_dismiss(OqcDb *db, const OqcConfig *config, const char *id,
                               const char *reason, GError **error);
