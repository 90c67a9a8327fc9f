/* What every test program shares. Each test file is one program and defines oqc_test_suite(). */
#pragma once

#include <check.h>
#include <glib.h>

struct OqcDb;

Suite *oqc_test_suite(void);

/* A new case in `suite`. Each of its tests runs in an empty folder of its own, which is also the
 * home of the XDG directories and is removed afterwards. */
TCase *oqc_test_case(Suite *suite, const char *name);
/* The same for tests that read the outside vectors. Without those they are reported as skipped. */
TCase *oqc_test_shared_case(Suite *suite, const char *name);

/* Paths below the outside vectors' folder, the source tree and the build tree. Caller frees. */
char *oqc_test_shared_path(const char *relative);
char *oqc_test_source_path(const char *relative);
char *oqc_test_build_path(const char *relative);

char *oqc_test_read_file(const char *path);
void oqc_test_write_file(const char *path, const char *text);

/* The path of a copy of a shipped profile, in which `from` stood once and is now `to`. Static. */
const char *oqc_test_change_profile(const char *product, const char *from, const char *to);
/* Gives one database the other's own records, as a sync would. */
void oqc_test_carry(struct OqcDb *from, struct OqcDb *to);
/* How many rounds a fuzz test makes: $OQC_FUZZ_ROUNDS, or else `usual`. */
int oqc_test_rounds(int usual);
/* For sqlite3_exec(): adds a row to a GString, as the sqlite3 program prints it. */
int oqc_test_add_row(void *text, int count, char **values, char **names);

typedef struct {
    int status; /* 128 plus the signal when it was killed */
    char *out;
    char *err;
} OqcTestRun;

/* Runs the built `oqc` with the arguments up to NULL. */
OqcTestRun *oqc_test_run(const char *first, ...) G_GNUC_NULL_TERMINATED;
OqcTestRun *oqc_test_runv(const char *const *arguments);
/* The same with a line as a shell would split it. The test fails unless it ends with `status`. */
OqcTestRun *oqc_test_command(int status, const char *format, ...) G_GNUC_PRINTF(2, 3);
void oqc_test_run_free(OqcTestRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcTestRun, oqc_test_run_free)

void oqc_test_check_ok(const GError *error, const char *file, int line);
void oqc_test_check_contains(const char *text, const char *part, const char *file, int line);
#define assert_no_error(error) oqc_test_check_ok((error), __FILE__, __LINE__)
#define assert_contains(text, part) oqc_test_check_contains((text), (part), __FILE__, __LINE__)
