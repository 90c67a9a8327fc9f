/* A record's hash. It covers the mode of the database that made the record, so a simulated one can
 * never pass for a production one. */
#pragma once

#include "db/format/record.h"

void oqc_hash_bytes(const void *bytes, gsize size, char hash[OQC_HASH_SIZE]);
void oqc_hash_record(const OqcRecord *record, gboolean simulated, char hash[OQC_HASH_SIZE]);
/* Whether a whole record matches its hash. */
gboolean oqc_hash_is_intact(const OqcRecord *record, gboolean simulated);
