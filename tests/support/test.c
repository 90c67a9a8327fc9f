#include "tests/support/test.h"
#include "db/records/exchange.h"

#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

char *oqc_test_shared_path(const char *relative)
{
    return g_build_filename(OQC_SOURCE_DIR, "..", "shared", relative, NULL);
}

char *oqc_test_source_path(const char *relative)
{
    return g_build_filename(OQC_SOURCE_DIR, relative, NULL);
}

char *oqc_test_build_path(const char *relative)
{
    return g_build_filename(OQC_BUILD_DIR, relative, NULL);
}

char *oqc_test_read_file(const char *path)
{
    g_autoptr(GError) error = NULL;
    char *text = NULL;

    g_file_get_contents(path, &text, NULL, &error);
    assert_no_error(error);
    return text;
}

void oqc_test_write_file(const char *path, const char *text)
{
    g_autoptr(GError) error = NULL;

    g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, &error);
    assert_no_error(error);
}

const char *oqc_test_change_profile(const char *product, const char *from, const char *to)
{
    g_autofree char *path =
        g_strdup_printf("%s/app/product/profiles/%s.profile", OQC_SOURCE_DIR, product);
    g_autofree char *text = oqc_test_read_file(path);
    g_autoptr(GString) profile = g_string_new(text);

    ck_assert_uint_eq(g_string_replace(profile, from, to, 0), 1);
    oqc_test_write_file("changed.profile", profile->str);
    return "changed.profile";
}

void oqc_test_carry(OqcDb *from, OqcDb *to)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) records = oqc_db_list_records(from, 0, TRUE, G_MAXINT, &error);

    for (guint i = 0; records != NULL && error == NULL && i < records->len; i++)
        oqc_db_import_record(to, records->pdata[i], NULL, &error);
    assert_no_error(error);
}

int oqc_test_rounds(int usual)
{
    const char *text = g_getenv("OQC_FUZZ_ROUNDS");

    return text != NULL ? (int)g_ascii_strtoll(text, NULL, 10) : usual;
}

int oqc_test_add_row(void *text, int count, char **values, char **names)
{
    for (int i = 0; i < count; i++)
        g_string_append_printf(text, "%s%c", values[i] != NULL ? values[i] : "",
                               i + 1 < count ? '|' : '\n');
    return 0;
}

OqcTestRun *oqc_test_runv(const char *const *arguments)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autofree char *program = oqc_test_build_path("oqc");
    g_autoptr(GError) error = NULL;
    OqcTestRun *run = g_new0(OqcTestRun, 1);
    int status = 0;

    g_strv_builder_add(builder, program);
    g_strv_builder_addv(builder, (const char **)arguments);
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    g_spawn_sync(NULL, argv, NULL, G_SPAWN_STDIN_FROM_DEV_NULL, NULL, NULL, &run->out, &run->err,
                 &status, &error);
    assert_no_error(error);
    run->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    return run;
}

OqcTestRun *oqc_test_run(const char *first, ...)
{
    g_autoptr(GPtrArray) arguments = g_ptr_array_new();
    va_list rest;

    va_start(rest, first);
    for (const char *word = first; word != NULL; word = va_arg(rest, const char *))
        g_ptr_array_add(arguments, (gpointer)word);
    va_end(rest);
    g_ptr_array_add(arguments, NULL);
    return oqc_test_runv((const char *const *)arguments->pdata);
}

OqcTestRun *oqc_test_command(int status, const char *format, ...)
{
    g_auto(GStrv) arguments = NULL;
    va_list values;

    va_start(values, format);
    g_autofree char *line = g_strdup_vprintf(format, values);
    va_end(values);
    ck_assert(g_shell_parse_argv(line, NULL, &arguments, NULL));

    OqcTestRun *run = oqc_test_runv((const char *const *)arguments);

    ck_assert_msg(run->status == status, "%s: status %d: %s", line, run->status, run->err);
    return run;
}

void oqc_test_run_free(OqcTestRun *run)
{
    g_free(run->out);
    g_free(run->err);
    g_free(run);
}

void oqc_test_check_ok(const GError *error, const char *file, int line)
{
    ck_assert_msg(error == NULL, "%s:%d: unexpected error: %s", file, line, error->message);
}

void oqc_test_check_contains(const char *text, const char *part, const char *file, int line)
{
    ck_assert_msg(text != NULL && strstr(text, part) != NULL, "%s:%d: no \"%s\" in \"%.1500s\"",
                  file, line, part, text != NULL ? text : "(null)");
}
