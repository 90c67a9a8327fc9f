/* Records for the tests of db/, and ways to get at a file behind the library's back. */
#pragma once

#include "db/file/verify.h"
#include "db/queries/lot-list.h"
#include "db/records/attempt.h"
#include "tests/support/test.h"

#define QA_PIN "4711"

/* `call` is given &error, and must succeed, or must fail with this code and these words. */
#define assert_done(call)                                                                          \
    G_STMT_START                                                                                   \
    {                                                                                              \
        g_autoptr(GError) error = NULL;                                                            \
        const gboolean done_ = !!(call);                                                           \
        assert_no_error(error);                                                                    \
        ck_assert(done_);                                                                          \
    }                                                                                              \
    G_STMT_END
#define assert_refused(call, expected, words)                                                      \
    G_STMT_START                                                                                   \
    {                                                                                              \
        g_autoptr(GError) error = NULL;                                                            \
        ck_assert(!(call));                                                                        \
        ck_assert_msg(g_error_matches(error, OQC_DB_ERROR, expected), "%s", error->message);       \
        assert_contains(error->message, words);                                                    \
    }                                                                                              \
    G_STMT_END

OqcDb *shelf_open(const char *path, OqcDbMode mode);
/* A new production database with the account "qa" signed in. */
OqcDb *shelf_open_production(const char *path);

/* A lot of 200 with two classes. What `like` leaves out is filled in. Returns its id, interned. */
const char *shelf_add_lot(OqcDb *db, OqcLot like);
/* An attempt with every field and part in use. Its idd is `position` microamps. */
OqcAttempt *shelf_make_attempt(const char *lot, int position, const char *serial,
                               OqcOutcome outcome);
/* Returns its id, interned. */
const char *shelf_add_attempt(OqcDb *db, const char *lot, int position, const char *serial,
                              OqcOutcome outcome);
void shelf_add_event(OqcDb *db, const char *lot, OqcLotEventType type);
void shelf_decide(OqcDb *db, const char *lot, OqcLotState state);
/* Adds to a production database at least one row of every table. Lot "L1" is rejected and scrapped,
 * with units S1 (pass), S2 (a voided pass) and S3 (fail); "L2" is open. */
void shelf_fill(OqcDb *db);

OqcVerification shelf_verify(const char *path);

/* Runs SQL as any other program could. Returns the rows, a line each with | between the columns, or
 * SQLite's message if it fails. Interned. */
const char *shelf_sql(const char *path, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The same, with the triggers switched off. */
const char *shelf_force(const char *path, const char *format, ...) G_GNUC_PRINTF(2, 3);
void shelf_copy(const char *from, const char *to);
/* Of the file's bytes. Interned. */
const char *shelf_checksum(const char *path);
