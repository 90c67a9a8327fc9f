/* The words of MIL-STD-105E, its code letters (Table I) and its limit numbers (Table VIII). */
#pragma once

#include <glib.h>

#define OQC_MAX_LOT_SIZE 1000000000

typedef enum {
    OQC_LEVEL_S1,
    OQC_LEVEL_S2,
    OQC_LEVEL_S3,
    OQC_LEVEL_S4,
    OQC_LEVEL_I,
    OQC_LEVEL_II,
    OQC_LEVEL_III,
} OqcLevel;

typedef enum {
    OQC_SEVERITY_NORMAL,
    OQC_SEVERITY_TIGHTENED,
    OQC_SEVERITY_REDUCED,
} OqcSeverity;

typedef enum {
    OQC_SAMPLING_SINGLE,
    OQC_SAMPLING_DOUBLE,
    OQC_SAMPLING_MULTIPLE,
} OqcSampling;

/* A column of the tables: 0 is an AQL of 0.010 and 25 one of 1000. */
typedef int OqcAql;
#define OQC_AQL_COUNT 26
#define OQC_AQL_NONE (-1)

/* The words of files, records and the command line, indexed by the types above, ended by NULL. */
extern const char *const oqc_level_names[];
extern const char *const oqc_severity_names[];
extern const char *const oqc_sampling_names[];
extern const char *const oqc_aql_names[];

/* Takes "II", "2", "S-1" or "s1". */
gboolean oqc_level_parse(const char *text, OqcLevel *level, GError **error);
/* Takes "0.65", "0,65" or "0.65 %". An AQL that is not in the tables is refused, never rounded. */
gboolean oqc_aql_parse(const char *text, OqcAql *aql, GError **error);
/* NAN for OQC_AQL_NONE. */
double oqc_aql_percent(OqcAql aql);
/* Whether the AQL is above 10, and so can only mean defects per hundred units. */
gboolean oqc_aql_counts_defects(OqcAql aql);

char oqc_code_letter(int lot_size, OqcLevel level);

#define OQC_LIMIT_TOO_FEW (-1) /* the table's asterisk */
#define OQC_LIMIT_BLANK (-2)
/* The most defectives among `units` sampled that still allows reduced inspection. */
int oqc_limit_number(gint64 units, OqcAql aql);
