#include "db/format/kinds.h"

#include "db/format/act.h"
#include "db/format/attempt.h"
#include "db/format/correction.h"
#include "db/format/notice.h"
#include "db/format/pending.h"
#include "db/format/person.h"
#include "db/format/revision.h"
#include "db/format/station.h"

static const char *const kind_codes[] = {
    "station", "person", "revision", "pending-lot", "lot",        "lot-event",
    "attempt", "void",   "act",      "notice",      "correction", NULL,
};
static const char *const role_codes[] = {"operator", "qa", NULL};
static const char *const subject_codes[] = {"product", "plan", NULL};
static const char *const outcome_codes[] = {"aborted", "station-error", "fail", "pass", NULL};
static const char *const result_codes[] = {"not-checked", "failed", "passed", NULL};
static const char *const purpose_codes[] = {
    "lot", "known-good", "known-bad", "learning", "before-stress", "after-stress", NULL};
static const char *const state_codes[] = {
    "open", "suspended", "accepted", "rejected", "cancelled", "held", NULL,
};
static const char *const event_codes[] = {
    [OQC_EVENT_ROOM_CHECK] = "room-check",
    [OQC_EVENT_NOTE] = "note",
    [OQC_EVENT_SUSPEND] = "suspend",
    [OQC_EVENT_RESUME] = "resume",
    [OQC_EVENT_NEXT_STAGE] = "next-stage",
    [OQC_EVENT_DECISION] = "decision",
    [OQC_EVENT_CANCEL] = "cancel",
    [OQC_EVENT_STOP] = "stop",
    [OQC_EVENT_REOPEN] = "reopen",
    [OQC_EVENT_DISPOSITION] = "disposition",
    [OQC_EVENT_HOLD] = "hold",
    [OQC_EVENT_RELEASE] = "release",
    [OQC_EVENT_REJECT] = "reject",
    [OQC_EVENT_RECOUNT] = "recount",
    [OQC_EVENT_NOT_READY] = "not-ready",
    [OQC_EVENT_RECOVERED] = "recovered",
    [OQC_EVENT_STRESS_START] = "stress-start",
    [OQC_EVENT_CHAMBER_IN] = "chamber-in",
    [OQC_EVENT_CHAMBER_OUT] = "chamber-out",
    [OQC_EVENT_STRESS_UNFIT] = "stress-unfit",
    [OQC_EVENT_STRESS_FAILURE] = "stress-failure",
    [OQC_EVENT_STRESS_END] = "stress-end",
    [OQC_EVENT_CORRECT] = "correct",
    NULL,
};
static const char *const suspicion_codes[] = {
    "unconfirmed", "unproven", "overruled", "retracted", "failed-before", "mistaken", NULL,
};

const char *oqc_role_code(OqcRole role)
{
    return role_codes[role];
}

const char *oqc_outcome_code(OqcOutcome outcome)
{
    return outcome_codes[outcome];
}

const char *oqc_step_result_code(OqcStepResult result)
{
    return result_codes[result];
}

const char *oqc_lot_state_code(OqcLotState state)
{
    return state_codes[state];
}

const char *oqc_lot_event_code(OqcLotEventType type)
{
    return event_codes[type];
}

/* A column is named as its member, unless that is a word of SQL. */
#define COLUMN(name, Type, member, type) name, OQC_FIELD_##type, offsetof(Type, member)
#define MEMBER(Type, member, type) COLUMN(#member, Type, member, type)

const OqcField oqc_envelope_fields[] = {
    {MEMBER(OqcRecord, id, ID), .required = TRUE},
    {MEMBER(OqcRecord, station, ID), .required = TRUE},
    {MEMBER(OqcRecord, sequence, INT64)},
    {MEMBER(OqcRecord, rank, INT64)},
    {MEMBER(OqcRecord, time, INT64)},
    {MEMBER(OqcRecord, actor, SYMBOL)},
    {0},
};

const OqcField oqc_chain_fields[] = {
    {MEMBER(OqcRecord, kind, CODE), .codes = kind_codes},
    {MEMBER(OqcRecord, imported, FLAG)},
    {MEMBER(OqcRecord, previous, HASH)},
    {MEMBER(OqcRecord, hash, HASH), .required = TRUE},
    {0},
};

static const OqcField station_fields[] = {
    {MEMBER(OqcStation, name, NAME), .required = TRUE},
    {MEMBER(OqcStation, simulated, FLAG)},
    {MEMBER(OqcStation, continues, TEXT)},
    {MEMBER(OqcStation, reason, TEXT)},
    {0},
};

static const OqcField person_fields[] = {
    {MEMBER(OqcPerson, name, NAME), .required = TRUE},
    {MEMBER(OqcPerson, role, CODE), .codes = role_codes},
    {MEMBER(OqcPerson, active, FLAG)},
    {MEMBER(OqcPerson, has_pin, FLAG)},
    {MEMBER(OqcPerson, has_badge, FLAG)},
    {MEMBER(OqcPerson, secrets_hash, TEXT), .required = TRUE},
    {MEMBER(OqcPerson, changes, TEXT)},
    {MEMBER(OqcPerson, reason, TEXT)},
    {0},
};

static const OqcField revision_fields[] = {
    {MEMBER(OqcRevision, subject, CODE), .codes = subject_codes},
    {MEMBER(OqcRevision, product, NAME), .required = TRUE},
    {MEMBER(OqcRevision, customer, NAME)},
    {MEMBER(OqcRevision, number, INT)},
    {MEMBER(OqcRevision, parent, TEXT)},
    {MEMBER(OqcRevision, settles, TEXT)},
    {MEMBER(OqcRevision, reason, TEXT), .required = TRUE},
    {MEMBER(OqcRevision, text, TEXT)},
    {0},
};

static const OqcField pending_fields[] = {
    {MEMBER(OqcPendingLot, name, NAME), .required = TRUE, .keyed = TRUE},
    {MEMBER(OqcPendingLot, product, NAME)},
    {MEMBER(OqcPendingLot, size, INT)},
    {MEMBER(OqcPendingLot, customer, NAME)},
    {COLUMN("order_number", OqcPendingLot, order, TEXT)},
    {MEMBER(OqcPendingLot, date_code, TEXT)},
    {MEMBER(OqcPendingLot, notes, TEXT)},
    {MEMBER(OqcPendingLot, withdrawn, FLAG)},
    {0},
};

static const OqcField lot_fields[] = {
    {MEMBER(OqcLot, name, NAME), .required = TRUE, .keyed = TRUE},
    {MEMBER(OqcLot, product, NAME), .required = TRUE},
    {MEMBER(OqcLot, size, INT)},
    {MEMBER(OqcLot, customer, NAME)},
    {COLUMN("order_number", OqcLot, order, TEXT)},
    {MEMBER(OqcLot, date_code, TEXT)},
    {MEMBER(OqcLot, bus, TEXT)},
    {MEMBER(OqcLot, supply, TEXT)},
    {MEMBER(OqcLot, level, TEXT)},
    {MEMBER(OqcLot, seed, INT64)},
    {MEMBER(OqcLot, resubmits, TEXT)},
    {MEMBER(OqcLot, switching_customer, NAME)},
    {MEMBER(OqcLot, product_revision, INT)},
    {MEMBER(OqcLot, plan_revision, INT)},
    {MEMBER(OqcLot, notes, TEXT)},
    {MEMBER(OqcLot, basis, TEXT)},
    {0},
};

static const OqcField correction_fields[] = {
    {MEMBER(OqcCorrection, lot, TEXT), .required = TRUE},
    {MEMBER(OqcLot, product, NAME), .required = TRUE},
    {MEMBER(OqcLot, size, INT)},
    {MEMBER(OqcLot, customer, NAME)},
    {MEMBER(OqcLot, bus, TEXT)},
    {MEMBER(OqcLot, supply, TEXT)},
    {MEMBER(OqcLot, level, TEXT)},
    {MEMBER(OqcLot, switching_customer, NAME)},
    {MEMBER(OqcLot, product_revision, INT)},
    {MEMBER(OqcLot, plan_revision, INT)},
    {MEMBER(OqcLot, basis, TEXT)},
    {0},
};

static const OqcField lot_text_fields[] = {
    {MEMBER(OqcLot, profile, TEXT)},
    {MEMBER(OqcLot, scheme, TEXT)},
    {0},
};

static const OqcField lot_class_fields[] = {
    {MEMBER(OqcLotClass, name, TEXT), .required = TRUE},
    {MEMBER(OqcLotClass, aql, REAL)},
    {MEMBER(OqcLotClass, letter, TEXT)},
    {MEMBER(OqcLotClass, sampling, TEXT)},
    {MEMBER(OqcLotClass, severity, TEXT)},
    {MEMBER(OqcLotClass, why, TEXT)},
    {0},
};

static const OqcField lot_stage_fields[] = {
    {COLUMN("class", OqcLotStage, class_name, TEXT), .required = TRUE},
    {MEMBER(OqcLotStage, stage, INT)},
    {MEMBER(OqcLotStage, n, INT)},
    {MEMBER(OqcLotStage, ac, INT)},
    {MEMBER(OqcLotStage, re, INT)},
    {0},
};

static const OqcField event_fields[] = {
    {MEMBER(OqcLotEvent, lot, TEXT), .required = TRUE},
    {MEMBER(OqcLotEvent, type, CODE), .codes = event_codes},
    {COLUMN("state", OqcLotEvent, standing.state, CODE), .codes = state_codes},
    {COLUMN("units", OqcLotEvent, standing.units, INT)},
    {COLUMN("failed", OqcLotEvent, standing.failed, INT)},
    {MEMBER(OqcLotEvent, disposition, TEXT)},
    {MEMBER(OqcLotEvent, temperature, REAL)},
    {MEMBER(OqcLotEvent, humidity, REAL)},
    {MEMBER(OqcLotEvent, lot_name, NAME), .required = TRUE, .keyed = TRUE},
    {MEMBER(OqcLotEvent, product, NAME), .required = TRUE},
    {MEMBER(OqcLotEvent, switching_customer, NAME)},
    {MEMBER(OqcLotEvent, resubmission, FLAG)},
    {MEMBER(OqcLotEvent, reason, TEXT)},
    {MEMBER(OqcLotEvent, detail, TEXT)},
    {MEMBER(OqcLotEvent, covers, TEXT), .since = 2},
    {MEMBER(OqcLotEvent, standard, TEXT), .since = 2},
    {COLUMN("stress_test", OqcLotEvent, stress.test, TEXT), .since = 2},
    {COLUMN("stress_code", OqcLotEvent, stress.code, TEXT), .since = 2},
    {COLUMN("stress_at", OqcLotEvent, stress.at, TIME), .since = 2},
    {COLUMN("stress_time", OqcLotEvent, stress.time, TIME), .since = 2},
    {COLUMN("stress_rest", OqcLotEvent, stress.rest, TIME), .since = 2},
    {COLUMN("stress_result", OqcLotEvent, stress.result, TEXT), .since = 2},
    {0},
};

static const OqcField stress_unit_fields[] = {
    {MEMBER(OqcStressUnit, position, INT)},
    {MEMBER(OqcStressUnit, serial, NAME)},
    {0},
};

static const OqcField standing_fields[] = {
    {MEMBER(OqcClassStanding, name, SYMBOL), .required = TRUE},
    {MEMBER(OqcClassStanding, severity, SYMBOL)},
    {MEMBER(OqcClassStanding, stage, INT)},
    {MEMBER(OqcClassStanding, n, INT)},
    {MEMBER(OqcClassStanding, ac, INT)},
    {MEMBER(OqcClassStanding, re, INT)},
    {MEMBER(OqcClassStanding, inspected, INT)},
    {MEMBER(OqcClassStanding, count, INT)},
    {MEMBER(OqcClassStanding, result, CODE), .codes = state_codes},
    {0},
};

static const OqcField attempt_fields[] = {
    {MEMBER(OqcAttempt, purpose, CODE), .codes = purpose_codes},
    {MEMBER(OqcAttempt, lot, TEXT)},
    {MEMBER(OqcAttempt, product, NAME)},
    {MEMBER(OqcAttempt, position, INT)},
    {MEMBER(OqcAttempt, serial, NAME), .keyed = TRUE},
    {MEMBER(OqcAttempt, pocket, TEXT)},
    {MEMBER(OqcAttempt, retest, FLAG)},
    {MEMBER(OqcAttempt, outcome, CODE), .codes = outcome_codes},
    {MEMBER(OqcAttempt, error, TEXT)},
    {MEMBER(OqcAttempt, duration, INT64)},
    {MEMBER(OqcAttempt, fixture, TEXT)},
    {MEMBER(OqcAttempt, meter, TEXT)},
    {MEMBER(OqcAttempt, meter_asset, TEXT)},
    {MEMBER(OqcAttempt, calibration_due, TIME)},
    {MEMBER(OqcAttempt, scan, TEXT), .since = 2},
    {MEMBER(OqcAttempt, gaps_accepted, TEXT), .since = 2},
    {MEMBER(OqcAttempt, camera, TEXT), .since = 2},
    {MEMBER(OqcAttempt, stress_test, TEXT), .since = 2},
    {0},
};

static const OqcField step_fields[] = {
    {MEMBER(OqcStep, name, TEXT), .required = TRUE},
    {MEMBER(OqcStep, result, CODE), .codes = result_codes},
    {MEMBER(OqcStep, detail, TEXT)},
    {0},
};

static const OqcField reading_fields[] = {
    {MEMBER(OqcReading, name, TEXT), .required = TRUE},
    {MEMBER(OqcReading, value, REAL)},
    {MEMBER(OqcReading, unit, TEXT)},
    {COLUMN("minimum", OqcReading, min, REAL)},
    {COLUMN("maximum", OqcReading, max, REAL)},
    {MEMBER(OqcReading, result, CODE), .codes = result_codes},
    {MEMBER(OqcReading, instrument, TEXT)},
    {0},
};

static const OqcField defect_fields[] = {
    {MEMBER(OqcDefect, code, TEXT), .required = TRUE},
    {COLUMN("class", OqcDefect, class_name, TEXT)},
    {MEMBER(OqcDefect, step, TEXT)},
    {COLUMN("glass_row", OqcDefect, row, INT)},
    {COLUMN("glass_column", OqcDefect, column, INT)},
    {MEMBER(OqcDefect, length, REAL)},
    {MEMBER(OqcDefect, width, REAL)},
    {MEMBER(OqcDefect, note, TEXT)},
    {0},
};

static const OqcField suspicion_fields[] = {
    {MEMBER(OqcSuspicion, kind, CODE), .codes = suspicion_codes},
    {MEMBER(OqcSuspicion, code, TEXT), .required = TRUE},
    {MEMBER(OqcSuspicion, step, TEXT)},
    {COLUMN("glass_row", OqcSuspicion, row, INT)},
    {COLUMN("glass_column", OqcSuspicion, column, INT)},
    {MEMBER(OqcSuspicion, note, TEXT)},
    {0},
};

static const OqcField photo_fields[] = {
    {MEMBER(OqcPhoto, code, TEXT), .required = TRUE},
    {MEMBER(OqcPhoto, step, TEXT)},
    {COLUMN("glass_row", OqcPhoto, row, INT)},
    {COLUMN("glass_column", OqcPhoto, column, INT)},
    {MEMBER(OqcPhoto, width, INT)},
    {MEMBER(OqcPhoto, height, INT)},
    {MEMBER(OqcPhoto, jpeg, TEXT), .required = TRUE},
    {0},
};

static const OqcField void_fields[] = {
    {MEMBER(OqcVoid, attempt, TEXT), .required = TRUE},
    {MEMBER(OqcVoid, lot, TEXT)},
    {MEMBER(OqcVoid, reason, TEXT), .required = TRUE},
    {0},
};

static const OqcField act_fields[] = {
    {MEMBER(OqcAct, action, NAME), .required = TRUE},
    {MEMBER(OqcAct, product, NAME)},
    {MEMBER(OqcAct, customer, NAME)},
    {MEMBER(OqcAct, subject, TEXT)},
    {MEMBER(OqcAct, value, TEXT)},
    {MEMBER(OqcAct, until, TIME)},
    {MEMBER(OqcAct, reason, TEXT), .required = TRUE},
    {0},
};

static const OqcField notice_fields[] = {
    {MEMBER(OqcNotice, lot, TEXT), .required = TRUE},
    {MEMBER(OqcNotice, lot_name, NAME), .required = TRUE, .keyed = TRUE},
    {MEMBER(OqcNotice, product, NAME), .required = TRUE},
    {MEMBER(OqcNotice, attempt, TEXT)},
    {MEMBER(OqcNotice, serial, NAME), .keyed = TRUE},
    {MEMBER(OqcNotice, defect, TEXT)},
    {0},
};

#define ARRAY(Type, items, count)                                                                  \
    sizeof(*((Type *)NULL)->items), offsetof(Type, items), offsetof(Type, count)

static const OqcPart no_parts[] = {{0}};

static const OqcPart lot_parts[] = {
    {"lot_texts", lot_text_fields, .bulky = TRUE},
    {"lot_classes", lot_class_fields, ARRAY(OqcLot, classes, n_classes)},
    {"lot_stages", lot_stage_fields, ARRAY(OqcLot, stages, n_stages)},
    {0},
};

static const OqcPart correction_parts[] = {
    {"correction_texts", lot_text_fields, .bulky = TRUE, .since = 2},
    {"correction_classes", lot_class_fields, ARRAY(OqcLot, classes, n_classes), .since = 2},
    {"correction_stages", lot_stage_fields, ARRAY(OqcLot, stages, n_stages), .since = 2},
    {0},
};

static const OqcPart event_parts[] = {
    {"standings", standing_fields, ARRAY(OqcLotEvent, standing.classes, standing.n_classes),
     .capacity = OQC_LOT_MAX_CLASSES},
    {"stress_units", stress_unit_fields, ARRAY(OqcLotEvent, stress.units, stress.n_units),
     .since = 2},
    {0},
};

/* The signature has a table of its own so that trends do not have to read past it. */
static const OqcPart attempt_parts[] = {
    {"steps", step_fields, ARRAY(OqcAttempt, steps, n_steps), .bulky = TRUE},
    {"readings", reading_fields, ARRAY(OqcAttempt, readings, n_readings), .bulky = TRUE},
    {"signature_readings", reading_fields, ARRAY(OqcAttempt, signature, n_signature),
     .bulky = TRUE},
    {"defects", defect_fields, ARRAY(OqcAttempt, defects, n_defects)},
    {"suspicions", suspicion_fields, ARRAY(OqcAttempt, suspicions, n_suspicions), .since = 2},
    {"photos", photo_fields, ARRAY(OqcAttempt, photos, n_photos), .bulky = TRUE, .since = 2},
    {0},
};

const OqcKind oqc_kinds[OQC_N_RECORD_KINDS] = {
    [OQC_RECORD_STATION] = {"stations", sizeof(OqcStation), station_fields, no_parts},
    [OQC_RECORD_PERSON] = {"people", sizeof(OqcPerson), person_fields, no_parts},
    [OQC_RECORD_REVISION] = {"revisions", sizeof(OqcRevision), revision_fields, no_parts},
    [OQC_RECORD_PENDING_LOT] = {"pending_lots", sizeof(OqcPendingLot), pending_fields, no_parts},
    [OQC_RECORD_LOT] = {"lots", sizeof(OqcLot), lot_fields, lot_parts},
    [OQC_RECORD_LOT_EVENT] = {"lot_events", sizeof(OqcLotEvent), event_fields, event_parts},
    [OQC_RECORD_ATTEMPT] = {"attempts", sizeof(OqcAttempt), attempt_fields, attempt_parts},
    [OQC_RECORD_VOID] = {"voids", sizeof(OqcVoid), void_fields, no_parts},
    [OQC_RECORD_ACT] = {"acts", sizeof(OqcAct), act_fields, no_parts},
    [OQC_RECORD_NOTICE] = {"notices", sizeof(OqcNotice), notice_fields, no_parts, .since = 2},
    [OQC_RECORD_CORRECTION] = {"corrections", sizeof(OqcCorrection), correction_fields,
                               correction_parts, .since = 2},
};

const char *oqc_record_kind_code(OqcRecordKind kind)
{
    return kind_codes[kind];
}
