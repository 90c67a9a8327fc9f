/* How often QA wants a product tested, and which tests are due. */
#pragma once

#include "app/product/stress.h"
#include "db/storage/db.h"

typedef struct {
    char *product;
    char *code; /* NULL when any kind will do */
    char *text; /* translated: what is required, and when it was last met */
} OqcStressDue;

/* OqcStressDue. Only a test that has passed, or still may, meets a requirement. Caller unrefs. */
GPtrArray *oqc_stress_list_due(OqcDb *db, GError **error);

/* "Required every 90 days.", or NULL if it never is. Caller frees. */
char *oqc_stress_describe_interval(OqcStressInterval every);

/* QA only: revises the product's profile. `code` may be NULL for a test of any kind. */
gboolean oqc_stress_require(OqcDb *db, const char *product, const char *code,
                            OqcStressInterval every, const char *reason, GError **error);
