/* Runs one file's suite and reports it as TAP. An argument names the one test to run, or is --list.
 */
#include "tests/support/test.h"

#include <ftw.h>
#include <glib/gstdio.h>
#include <stdio.h>
#include <stdlib.h>

/* Only a hang should reach this: no test measures time. */
#define TIMEOUT_SECONDS 400
#define SHARED_TAG "shared"

static char *scratch;
static guint shared_cases;
static const char *chosen;

/* Check selects whole cases only, so the linker sends each tcase_add_test() through here. */
typedef void AddTest(TCase *tcase, const TTest *test, int signal, int status, int start, int end);
AddTest add_any_test __asm__("__real__tcase_add_test");
AddTest add_chosen_test __asm__("__wrap__tcase_add_test");

void add_chosen_test(TCase *tcase, const TTest *test, int signal, int status, int start, int end)
{
    if (chosen == NULL || g_str_equal(chosen, test->name))
        add_any_test(tcase, test, signal, status, start, end);
    else if (g_str_equal(chosen, "--list"))
        printf("%s %s\n", test->name, test->file);
}

static void enter_empty_folder(void)
{
    static const char *const homes[] = {"XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"};
    g_autofree char *folder = g_build_filename(scratch, "XXXXXX", NULL);

    ck_assert_ptr_nonnull(g_mkdtemp_full(folder, 0755));
    ck_assert_int_eq(g_chdir(folder), 0);
    for (size_t i = 0; i < G_N_ELEMENTS(homes); i++)
        g_setenv(homes[i], folder, TRUE);
}

TCase *oqc_test_case(Suite *suite, const char *name)
{
    TCase *tcase = tcase_create(name);

    tcase_set_timeout(tcase, TIMEOUT_SECONDS);
    tcase_add_checked_fixture(tcase, enter_empty_folder, NULL);
    suite_add_tcase(suite, tcase);
    return tcase;
}

TCase *oqc_test_shared_case(Suite *suite, const char *name)
{
    TCase *tcase = oqc_test_case(suite, name);

    tcase_set_tags(tcase, SHARED_TAG);
    shared_cases++;
    return tcase;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    remove(path);
    return 0;
}

static void print_tap(SRunner *runner, guint skipped)
{
    TestResult **results = srunner_results(runner);
    const int count = srunner_ntests_run(runner);

    printf("1..%u\n", count + skipped);
    for (int i = 0; i < count; i++) {
        TestResult *result = results[i];
        g_autofree char *message = g_strdelimit(g_strdup(tr_msg(result)), "\n#", ' ');

        if (tr_rtype(result) == CK_PASS)
            printf("ok %d - %s\n", i + 1, tr_tcname(result));
        else
            printf("not ok %d - %s: %s:%d: %s\n", i + 1, tr_tcname(result), tr_lfile(result),
                   tr_lno(result), message);
    }
    for (guint i = 1; i <= skipped; i++)
        printf("ok %u # SKIP the outside vectors are not in ../shared\n", count + i);
    free(results);
}

int main(int argc, char **argv)
{
    g_autofree char *vectors = oqc_test_shared_path("vectors");
    const gboolean have_shared = g_file_test(vectors, G_FILE_TEST_IS_DIR);

    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL);
    g_setenv("LC_ALL", "C.UTF-8", TRUE);
    g_unsetenv("LANGUAGE");
    chosen = argc > 1 ? argv[1] : NULL;
    if (g_strcmp0(chosen, "--list") == 0) {
        srunner_free(srunner_create(oqc_test_suite()));
        return EXIT_SUCCESS;
    }
    scratch = g_build_filename(g_get_tmp_dir(), "oqc-test-XXXXXX", NULL);
    if (g_mkdtemp_full(scratch, 0755) == NULL) {
        perror(scratch);
        return EXIT_FAILURE;
    }

    SRunner *runner = srunner_create(oqc_test_suite());
    srunner_run_tagged(runner, NULL, NULL, NULL, have_shared ? NULL : SHARED_TAG, CK_SILENT);
    print_tap(runner, have_shared ? 0 : shared_cases);
    const int failed = srunner_ntests_failed(runner);
    const gboolean is_unknown = chosen != NULL && have_shared && srunner_ntests_run(runner) == 0;

    if (is_unknown)
        fprintf(stderr, "There is no test \"%s\". --list names them.\n", chosen);
    srunner_free(runner);
    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    g_free(scratch);
    return failed == 0 && !is_unknown ? EXIT_SUCCESS : EXIT_FAILURE;
}
