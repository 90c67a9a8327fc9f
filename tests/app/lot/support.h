/* What the tests of a lot's workflow share. */
#pragma once

#include "tests/reports/lots.h"
#include "tests/support/test.h"

/* `call` must pass `&error` on, and fail with these words in its message. */
#define assert_refused(call, words)                                                                \
    do {                                                                                           \
        g_autoptr(GError) error = NULL;                                                            \
                                                                                                   \
        ck_assert(!(call));                                                                        \
        assert_contains(error->message, (words));                                                  \
    } while (0)

#define assert_done(call)                                                                          \
    do {                                                                                           \
        g_autoptr(GError) error = NULL;                                                            \
        const gboolean done = (call);                                                              \
                                                                                                   \
        assert_no_error(error);                                                                    \
        ck_assert(done);                                                                           \
    } while (0)

const char *id_of(const OqcSample *sample);
OqcProgress progress_of(OqcDb *db, const OqcSample *sample);
OqcLotState state_of(OqcDb *db, const OqcSample *sample);

/* Of TEST_PRODUCT. `customer` may be NULL. */
void set_scheme(OqcDb *db, const char *customer, const char *text);
/* Adds an operator to a simulated database, and signs them in. */
void become_operator(OqcDb *db);
void become_qa(OqcDb *db);

/* `defects` are codes joined by "+", or NULL for a pass. `serial` may be NULL. */
OqcAttempt *make_attempt(int position, const char *serial, const char *defects);
gboolean judge(OqcDb *db, const OqcSample *sample, int position, const char *serial,
               const char *defects, GError **error);
/* Passes the units that remain, up to this position. */
void pass_up_to(OqcDb *db, const OqcSample *sample, int last);
