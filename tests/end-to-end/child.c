#include "tests/end-to-end/child.h"

Child *child_start(const char *command)
{
    g_autofree char *program = oqc_test_build_path("oqc");
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_auto(GStrv) words = g_strsplit(command, " ", -1);
    g_autoptr(GError) error = NULL;
    Child *child = g_new0(Child, 1);

    g_strv_builder_add_many(builder, program, "--sim", "--json", "--db", "sim.db", NULL);
    g_strv_builder_addv(builder, (const char **)words);
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    child->process =
        g_subprocess_newv((const char *const *)argv,
                          G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE |
                              G_SUBPROCESS_FLAGS_STDERR_PIPE,
                          &error);
    assert_no_error(error);
    child->out = g_data_input_stream_new(g_subprocess_get_stdout_pipe(child->process));
    child->err = g_data_input_stream_new(g_subprocess_get_stderr_pipe(child->process));
    return child;
}

void child_free(Child *child)
{
    g_subprocess_force_exit(child->process);
    g_subprocess_wait(child->process, NULL, NULL);
    g_object_unref(child->out);
    g_object_unref(child->err);
    g_object_unref(child->process);
    g_free(child);
}

void child_type(Child *child, const char *text)
{
    ck_assert(g_output_stream_write_all(g_subprocess_get_stdin_pipe(child->process), text,
                                        strlen(text), NULL, NULL, NULL));
}

JsonObject *child_read(Child *child)
{
    g_autofree char *line = g_data_input_stream_read_line(child->out, NULL, NULL, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(JsonNode) node = line != NULL ? json_from_string(line, &error) : NULL;

    assert_no_error(error);
    return node != NULL ? json_node_dup_object(node) : NULL;
}

void child_await(Child *child, const char *part)
{
    g_autoptr(GString) said = g_string_new(NULL);

    while (TRUE) {
        g_autofree char *line = g_data_input_stream_read_line(child->err, NULL, NULL, NULL);

        ck_assert_msg(line != NULL, "no \"%s\" in \"%s\"", part,
                      said->str + MAX(said->len, 1500) - 1500);
        if (strstr(line, part) != NULL)
            return;
        g_string_append(said, line);
    }
}

int child_finish(Child *child)
{
    g_output_stream_close(g_subprocess_get_stdin_pipe(child->process), NULL, NULL);
    ck_assert(g_subprocess_wait(child->process, NULL, NULL));
    return g_subprocess_get_if_exited(child->process)
               ? g_subprocess_get_exit_status(child->process)
               : 128 + g_subprocess_get_term_sig(child->process);
}

GPtrArray *child_run(const char *command)
{
    g_autoptr(Child) child = child_start(command);
    GPtrArray *lines = g_ptr_array_new_with_free_func((GDestroyNotify)json_object_unref);
    char said[1500] = "";

    for (JsonObject *line = child_read(child); line != NULL; line = child_read(child))
        g_ptr_array_add(lines, line);
    const int status = child_finish(child);
    g_input_stream_read_all(G_INPUT_STREAM(child->err), said, sizeof said - 1, NULL, NULL, NULL);
    ck_assert_msg(status == 0, "%s: status %d: %s", command, status, said);
    return lines;
}

void child_open_lot(const char *name, const char *product, int size)
{
    g_autofree char *command =
        g_strdup_printf("lot open %s --product %s --size %d", name, product, size);

    g_ptr_array_unref(child_run(command));
}

static gint64 count_of(JsonObject *lot, const char *class_name)
{
    JsonObject *classes = json_object_get_object_member(lot, "classes");

    return json_object_get_int_member(json_object_get_object_member(classes, class_name), "count");
}

void child_check_lot(const char *name, const char *state, int units, int major, int minor)
{
    g_autofree char *command = g_strconcat("lot show ", name, NULL);
    g_autoptr(GPtrArray) lines = child_run(command);
    JsonObject *lot = lines->pdata[0];

    ck_assert_str_eq(json_object_get_string_member(lot, "state"), state);
    ck_assert_int_eq(json_object_get_int_member(lot, "units"), units);
    ck_assert_int_eq(count_of(lot, "major"), major);
    ck_assert_int_eq(count_of(lot, "minor"), minor);
}
