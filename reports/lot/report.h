/* One lot as its reports see it: the records, and the figures that are drawn from them. */
#pragma once

#include "db/queries/lot-records.h"
#include "reports/common/format.h"
#include "reports/common/statistics.h"
#include "reports/lot/doubt.h"

/* One measurement over the counted units. */
typedef struct {
    const char *name, *unit;
    double min, max;
    GArray *values; /* double, in the order measured, without overloads */
    guint overloads;
    OqcStatistics statistics;
} OqcReportMeasurement;

/* One step of the sequence over the counted units. */
typedef struct {
    const char *name, *title;
    guint units[OQC_STEP_PASSED + 1]; /* by OqcStepResult */
    const char *why_not;              /* the detail of the first unit on which it was not checked */
} OqcReportCheck;

typedef struct {
    const char *kind; /* meter, fixture, camera, or other for one whose values were typed in */
    const char *identity, *asset;
    gint64 calibration_end; /* when it becomes overdue; 0 when unknown */
    gboolean overdue;       /* when it was used */
} OqcReportInstrument;

/* What may ship, and what speaks against it. */
typedef struct {
    int released, pulled;
    GArray *doubts; /* OqcDoubt */
    int stressed;   /* of those pulled, the units that went into reliability tests */
} OqcReportRelease;

/* Of a lot that is a sort. All zero otherwise. */
typedef struct {
    int ordered;  /* the size of the lot that QA ordered sorted */
    int unsorted; /* of those units, the ones in no part yet */
} OqcReportSort;

/* The standard that the lot was opened with. All are static. */
typedef struct {
    const char *title, *citation; /* in English; the second has the edition */
    gboolean has_levels;
} OqcReportStandard;

/* Only the application can work these out. */
typedef struct {
    OqcLotStanding standing;
    gboolean counts_defects; /* rather than defective units */
    gboolean rejection_certain;
    const char *description; /* of the product; may be NULL */
    const char *(*step_title)(const char *code);
    OqcReportRelease release;
    OqcReportSort sort;
    OqcReportStandard standard;
    /* OqcLotEvent: the product's latest reliability results. NULL if its profile lists no tests. */
    GPtrArray *reliability;
    GPtrArray
        *earlier_failures; /* OqcNotice of serials that passed here and had failed elsewhere */
    /* Steps that the profile leaves out, whether or not the attempts say so. Ends with NULL. */
    const char *left_out[3];
} OqcReportBasis;

/* The strings in its arrays are those of the records. */
typedef struct {
    OqcLotRecords *recorded;
    const OqcLot *lot;
    OqcLotStanding standing;
    gboolean counts_defects, rejection_certain;
    OqcReportRelease release;
    OqcReportSort sort;
    OqcReportStandard standard;
    GPtrArray *reliability, *earlier_failures; /* as in the basis */
    GHashTable *doubted; /* the kinds of each unit's doubts, joined by "+", by its key */
    char *description;
    gint64 time; /* when the report was made */

    GArray *measurements;                 /* OqcReportMeasurement */
    GArray *checks;                       /* OqcReportCheck */
    GArray *instruments;                  /* OqcReportInstrument */
    GPtrArray *inspectors;                /* names */
    guint outcomes[OQC_OUTCOME_PASS + 1]; /* attempts by OqcOutcome, counted or not */
    guint voided, retests;
    const OqcLotEvent *room; /* the latest check, or NULL */
} OqcReport;

/* Takes the records. */
OqcReport *oqc_report_new(OqcLotRecords *recorded, const OqcReportBasis *basis);
void oqc_report_free(OqcReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcReport, oqc_report_free)

/* The kinds of the doubts about the attempt's unit, joined by "+"; NULL if it has none. Lent. */
const char *oqc_report_get_doubts(const OqcReport *report, const OqcAttempt *attempt);
/* QA's release, while it is the decision in force; or NULL. Lent. */
const OqcLotEvent *oqc_report_get_release(const OqcReport *report);
/* A ratio that could not be worked out has no value either, but is no overload. */
gboolean oqc_report_is_overload(const OqcReading *reading);
/* The standing of the class with this name, or NULL. */
const OqcClassStanding *oqc_report_find_class(const OqcLotStanding *standing, const char *name);
/* Whether the unit is among the first n that the defect's class looks at. */
gboolean oqc_report_in_sample(const OqcReport *report, const OqcAttempt *attempt,
                              const OqcDefect *defect);

/* The OqcLotEvent that a report cites: the starts of this lot's reliability tests that have no
 * result yet, and the product's latest results. They are lent; the caller frees the list. */
GPtrArray *oqc_report_list_cited_tests(const OqcReport *report);
