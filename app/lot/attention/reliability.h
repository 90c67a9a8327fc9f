/* The reliability tests that need attention: those that failed, wait for people, or are due. */
#pragma once

#include "db/storage/db.h"

gboolean oqc_attention_add_reliability(GPtrArray *items, OqcDb *db, GError **error);
