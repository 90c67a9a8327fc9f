/* One run of the sequence on one unit, with all its evidence; and QA's voiding of it. */
#pragma once

#include "db/format/record.h"

/* In each of these, zero is the value that claims nothing. */
typedef enum {
    OQC_OUTCOME_ABORTED,
    OQC_OUTCOME_STATION_ERROR,
    OQC_OUTCOME_FAIL,
    OQC_OUTCOME_PASS,
} OqcOutcome;

typedef enum {
    OQC_STEP_NOT_CHECKED, /* of a reading: recorded without being judged */
    OQC_STEP_FAILED,
    OQC_STEP_PASSED,
} OqcStepResult;

typedef enum {
    OQC_PURPOSE_LOT,
    OQC_PURPOSE_KNOWN_GOOD, /* these belong to no lot */
    OQC_PURPOSE_KNOWN_BAD,
    OQC_PURPOSE_LEARNING,
    OQC_PURPOSE_BEFORE_STRESS,
    OQC_PURPOSE_AFTER_STRESS,
} OqcPurpose;

/* The codes that are stored: "station-error", "not-checked", "known-good". */
const char *oqc_outcome_code(OqcOutcome outcome);
const char *oqc_step_result_code(OqcStepResult result);

typedef struct {
    const char *name;
    OqcStepResult result;
    const char *detail; /* such as why it was not checked, or a mark that is no defect */
} OqcStep;

typedef struct {
    const char *name; /* idd, ibat-sleep, cie-x */
    double value;     /* SI; NAN for an overload */
    const char *unit; /* A, V, cd/m²; NULL for a ratio */
    double min, max;  /* NAN for no limit */
    OqcStepResult result;
    const char *instrument; /* for a value that was typed in; NULL means the attempt's meter */
} OqcReading;

typedef struct {
    const char *code;
    const char *class_name; /* app/lot fills it in from the lot's scheme */
    const char *step;       /* where it was found */
    int row, column;        /* -1 when not given, so a row alone is a whole line */
    double length, width;   /* of a mark, in metres; NAN or 0 when not given */
    const char *note;
} OqcDefect;

typedef enum {
    OQC_SUSPICION_UNCONFIRMED,   /* the station found it, and the attempt ended before it was judged
                                  */
    OQC_SUSPICION_UNPROVEN,      /* the seating or the bench could explain it */
    OQC_SUSPICION_OVERRULED,     /* the station found it, and the operator dismissed it */
    OQC_SUSPICION_RETRACTED,     /* the operator confirmed it, and took that back */
    OQC_SUSPICION_FAILED_BEFORE, /* the unit was pulled for it from the lot that `note` names */
    OQC_SUSPICION_MISTAKEN, /* the operator says that its pass was a slip; the code says nothing */
} OqcSuspicionKind;

/* What speaks against a unit, and is no established defect. */
typedef struct {
    OqcSuspicionKind kind;
    const char *code; /* of the defect that it would be */
    const char *step;
    int row, column;
    const char *note;
} OqcSuspicion;

/* What a camera saw at the place of a defect or a suspicion. */
typedef struct {
    const char *code; /* these four are those of the finding */
    const char *step;
    int row, column;
    int width, height; /* in pixels */
    const char *jpeg;  /* in base64 */
} OqcPhoto;

/* Caller unrefs. */
GBytes *oqc_photo_get_jpeg(const OqcPhoto *photo);

typedef struct {
    OqcRecord record;
    const char *attempt; /* its id */
    const char *lot;
    const char *reason;
} OqcVoid;

typedef struct {
    OqcRecord record; /* its time is that of the commit */
    OqcPurpose purpose;
    const char *lot;         /* its id; NULL unless the purpose is a lot */
    const char *stress_test; /* the id of the reliability test that it belongs to, or NULL */
    const char *product;
    int position;       /* in the order of drawing, or in its reliability test, from 1; else 0 */
    const char *serial; /* NULL for a bare panel */
    const char *pocket; /* where it was picked from */
    gboolean retest;    /* of a unit already judged, or too late for its place: never counted */
    OqcOutcome outcome;
    const char *error; /* what cut it short; a unit with an established defect has failed even so */
    gint64 duration;   /* microseconds */

    const char *fixture; /* identities */
    const char *meter;
    const char *camera; /* NULL where eyes judged the picture */
    const char *meter_asset;
    const char *gaps_accepted; /* who accepted what this bench cannot check, when and why */
    gint64 calibration_due;    /* the meter's; 0 when unknown */

    OqcStep *steps;
    guint n_steps;
    OqcReading *readings; /* the named measurements, which trends follow */
    guint n_readings;
    OqcReading *signature; /* the readings of the current signature */
    guint n_signature;
    OqcDefect *defects;
    guint n_defects;
    OqcSuspicion *suspicions;
    guint n_suspicions;
    OqcPhoto *photos;
    guint n_photos;

    const char *scan; /* its label as it was scanned, where that is more than the serial */

    /* Set by queries. */
    OqcVoid *voided;  /* or NULL */
    gboolean counted; /* a pass or fail in a lot, neither a retest nor voided */
} OqcAttempt;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcAttempt, oqc_record_free)

/* For building an attempt as the sequence goes. Each copies what it is given. */
OqcAttempt *oqc_attempt_new(void);
void oqc_attempt_add_step(OqcAttempt *attempt, const OqcStep *step);
void oqc_attempt_add_reading(OqcAttempt *attempt, const OqcReading *reading);
void oqc_attempt_add_signature(OqcAttempt *attempt, const OqcReading *reading);
void oqc_attempt_add_defect(OqcAttempt *attempt, const OqcDefect *defect);
void oqc_attempt_add_suspicion(OqcAttempt *attempt, const OqcSuspicion *suspicion);
void oqc_attempt_add_photo(OqcAttempt *attempt, const OqcPhoto *photo);
/* Whether it ended as a pass or a fail. */
gboolean oqc_attempt_is_judged(const OqcAttempt *attempt);
/* Whether it passed with a suspicion still on it. */
gboolean oqc_attempt_passed_in_doubt(const OqcAttempt *attempt);
