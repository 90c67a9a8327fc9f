#include "db/sync/server.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <string.h>

#include "db/storage/db-private.h"
#include "db/sync/address.h"

#define CONNECT_SECONDS "10" /* for each host, unless connect_timeout is set */
#define SILENCE_SECONDS 60
#define MAX_PARAMETERS 4
#define BINARY 1
#define BOOL_OID 16
#define INT8_OID 20
#define FLOAT8_OID 701
#define INSUFFICIENT_PRIVILEGE "42501"

struct OqcServer {
    PGconn *connection;
    GCancellable *cancellable;
};

void oqc_server_close(OqcServer *server)
{
    oqc_libpq.PQfinish(server->connection);
    g_clear_object(&server->cancellable);
    g_free(server);
}

/* libpq gives a line for each host that it tried, and indents its hints. Caller frees. */
static char *list_causes(const char *message)
{
    g_autofree char *valid = g_utf8_make_valid(message, -1);
    g_auto(GStrv) lines = g_strsplit(valid, "\n", 0);
    GString *causes = g_string_new(NULL);

    for (char **line = lines; *line != NULL; line++)
        if (**line != '\0' && !g_ascii_isspace(**line))
            g_string_append_printf(causes, "%s%s", causes->len > 0 ? "; " : "", *line);
    return g_string_free(causes, FALSE);
}

/* `result` is NULL when the connection itself failed. */
static gboolean fail(const OqcServer *server, const PGresult *result, GError **error)
{
    const char *primary = oqc_libpq.PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
    const char *message = primary != NULL ? primary : oqc_libpq.PQerrorMessage(server->connection);
    g_autofree char *line = list_causes(message);

    if (g_strcmp0(oqc_libpq.PQresultErrorField(result, PG_DIAG_SQLSTATE), INSUFFICIENT_PRIVILEGE) ==
        0)
        return oqc_db_refuse(error, OQC_DB_ERROR_STORAGE,
                             _("The server does not allow this role to sync (%s). Make the role a "
                               "member of oqc_station, then sync once as the database's owner."),
                             line);
    return oqc_db_refuse(error, OQC_DB_ERROR_STORAGE,
                         _("Cannot sync with the server (%s). The records are safe here. Check the "
                           "server, the network and the password file."),
                         line);
}

static gboolean wait_for(const OqcServer *server, GIOCondition condition, GError **error)
{
    GPollFD waits[2] = {
        {.fd = oqc_libpq.PQsocket(server->connection), .events = (gushort)condition}};
    const gboolean cancellable = g_cancellable_make_pollfd(server->cancellable, &waits[1]);
    int ready = 0;

    do
        ready = g_poll(waits, cancellable ? 2 : 1, SILENCE_SECONDS * 1000);
    while (ready < 0 && errno == EINTR);
    if (cancellable)
        g_cancellable_release_fd(server->cancellable);
    if (g_cancellable_set_error_if_cancelled(server->cancellable, error))
        return FALSE;
    return ready > 0 ||
           oqc_db_refuse(error, OQC_DB_ERROR_STORAGE,
                         _("The server has not answered for %d s. The records are safe here. Check "
                           "the server and the network."),
                         SILENCE_SECONDS);
}

/* What the address, its service or the environment gives, or else ours. The mode that does not
 * exist stops libpq once it has gathered its options. Caller frees. */
static char *connect_timeout(const char *conninfo)
{
    const char *const keys[] = {"dbname", "sslmode", NULL};
    const char *const values[] = {conninfo, "only-asking", NULL};
    PGconn *unmade = oqc_libpq.PQconnectdbParams(keys, values, TRUE);
    g_autoptr(PQconninfoOption) options = oqc_libpq.PQconninfo(unmade);
    const char *given = oqc_address_option(options, "connect_timeout");

    oqc_libpq.PQfinish(unmade);
    return g_strdup(given != NULL && g_ascii_strtoll(given, NULL, 10) > 0 ? given
                                                                          : CONNECT_SECONDS);
}

static void ignore_notice(void *data, const char *message)
{
}

/* Only a libpq that may block moves on from a silent host or address to the next. */
static void connect_blocking(GTask *task, gpointer source, gpointer conninfo,
                             GCancellable *cancellable)
{
    g_autofree char *seconds = connect_timeout(conninfo);
    /* Later values win, so the address cannot change the encoding. */
    const char *const keys[] = {"fallback_application_name", "dbname", "client_encoding",
                                "connect_timeout", NULL};
    const char *const values[] = {"oqc-station", conninfo, "UTF8", seconds, NULL};
    PGconn *connection = oqc_libpq.PQconnectdbParams(keys, values, TRUE);

    if (g_task_set_return_on_cancel(task, FALSE))
        g_task_return_pointer(task, connection, (GDestroyNotify)oqc_libpq.PQfinish);
    else
        oqc_libpq.PQfinish(connection);
}

OqcServer *oqc_server_connect(const char *conninfo, GCancellable *cancellable, GError **error)
{
    if (!oqc_address_check(conninfo, error) ||
        g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;

    g_autoptr(OqcServer) server = g_new0(OqcServer, 1);
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, NULL, NULL);
    g_set_object(&server->cancellable, cancellable);
    g_task_set_task_data(task, g_strdup(conninfo), g_free);
    g_task_set_return_on_cancel(task, TRUE);
    g_task_run_in_thread_sync(task, connect_blocking);
    server->connection = g_task_propagate_pointer(task, error);
    if (server->connection == NULL)
        return NULL;
    if (oqc_libpq.PQstatus(server->connection) != CONNECTION_OK ||
        oqc_libpq.PQsetnonblocking(server->connection, TRUE) != 0) {
        fail(server, NULL, error);
        return NULL;
    }
    oqc_libpq.PQsetNoticeProcessor(server->connection, ignore_notice, NULL);
    return g_steal_pointer(&server);
}

/* Sends what is queued and waits for the next result, which is NULL after the last. */
static gboolean next_result(OqcServer *server, PGresult **result, GError **error)
{
    for (;;) {
        const int unsent = oqc_libpq.PQflush(server->connection);

        if (unsent < 0)
            return fail(server, NULL, error);
        if (unsent == 0 && !oqc_libpq.PQisBusy(server->connection))
            break;
        if (!wait_for(server, unsent > 0 ? G_IO_IN | G_IO_OUT : G_IO_IN, error))
            return FALSE;
        if (!oqc_libpq.PQconsumeInput(server->connection))
            return fail(server, NULL, error);
    }
    *result = oqc_libpq.PQgetResult(server->connection);
    return TRUE;
}

/* The last result of a request, given what sending it returned. */
static PGresult *finish(OqcServer *server, int sent, GError **error)
{
    g_autoptr(PGresult) last = NULL;

    while (sent == 1 && oqc_libpq.PQresultStatus(last) != PGRES_COPY_IN) {
        PGresult *next = NULL;

        if (!next_result(server, &next, error))
            return NULL;
        if (next == NULL)
            break;
        oqc_libpq.PQclear(last);
        last = next;
        if (oqc_libpq.PQresultStatus(last) == PGRES_FATAL_ERROR)
            break;
    }
    if (oqc_libpq.PQresultStatus(last) == PGRES_FATAL_ERROR) {
        fail(server, last, error);
        return NULL;
    }
    return g_steal_pointer(&last);
}

gboolean oqc_server_run(OqcServer *server, const char *script, GError **error)
{
    g_autoptr(PGresult) result =
        finish(server, oqc_libpq.PQsendQuery(server->connection, script), error);

    return result != NULL;
}

PGresult *oqc_server_query(OqcServer *server, GError **error, const char *sql, ...)
{
    const char *parameters[MAX_PARAMETERS + 1];
    int count = 0;
    va_list rest;

    va_start(rest, sql);
    while (count < MAX_PARAMETERS && (parameters[count] = va_arg(rest, const char *)) != NULL)
        count++;
    va_end(rest);
    return finish(server,
                  oqc_libpq.PQsendQueryParams(server->connection, sql, count, NULL, parameters,
                                              NULL, NULL, BINARY),
                  error);
}

OqcValue oqc_server_value(const PGresult *result, int row, int column)
{
    const char *bytes = oqc_libpq.PQgetvalue(result, row, column);
    const Oid type = oqc_libpq.PQftype(result, column);
    guint64 bits = 0;

    if (oqc_libpq.PQgetisnull(result, row, column))
        return (OqcValue){OQC_VALUE_ABSENT};
    if (type == BOOL_OID)
        return (OqcValue){OQC_VALUE_INTEGER, .integer = *bytes != 0};
    if (type != INT8_OID && type != FLOAT8_OID)
        return (OqcValue){OQC_VALUE_TEXT, .text = bytes};
    /* Through the union, these bits are also the IEEE 754 form of a real. */
    memcpy(&bits, bytes, sizeof bits);
    return (OqcValue){type == INT8_OID ? OQC_VALUE_INTEGER : OQC_VALUE_REAL,
                      .integer = (gint64)GUINT64_FROM_BE(bits)};
}

void oqc_rows_begin(GByteArray *rows, guint columns)
{
    const guint16 count = GUINT16_TO_BE((guint16)columns);

    g_byte_array_append(rows, (const guint8 *)&count, sizeof count);
}

static void add_cell(GByteArray *rows, gconstpointer bytes, gsize size)
{
    const guint32 length = GUINT32_TO_BE(bytes != NULL ? (guint32)size : G_MAXUINT32);

    g_byte_array_append(rows, (const guint8 *)&length, sizeof length);
    if (bytes != NULL)
        g_byte_array_append(rows, bytes, (guint)size);
}

void oqc_rows_add_integer(GByteArray *rows, gint64 value)
{
    const guint64 bits = GUINT64_TO_BE((guint64)value);

    add_cell(rows, &bits, sizeof bits);
}

void oqc_rows_add_text(GByteArray *rows, const char *text)
{
    add_cell(rows, text, strlen(text));
}

void oqc_rows_add_field(GByteArray *rows, const OqcField *field, gconstpointer item)
{
    const OqcValue value = oqc_field_get(field, item);

    if (value.type == OQC_VALUE_ABSENT)
        add_cell(rows, NULL, 0);
    else if (value.type == OQC_VALUE_TEXT)
        oqc_rows_add_text(rows, value.text);
    else if (field->type == OQC_FIELD_FLAG)
        add_cell(rows, &(guint8){value.integer != 0}, 1);
    else
        oqc_rows_add_integer(rows, value.integer);
}

gboolean oqc_server_copy(OqcServer *server, const char *target, GByteArray *rows, GError **error)
{
    static const char header[19] = "PGCOPY\n\377\r\n";
    g_autofree char *sql = g_strconcat("COPY ", target, " FROM STDIN (FORMAT binary)", NULL);
    PGconn *connection = server->connection;

    if (!oqc_server_run(server, sql, error))
        return FALSE;
    oqc_rows_begin(rows, G_MAXUINT16);

    const int sent =
        oqc_libpq.PQputCopyData(connection, header, sizeof header) == 1 &&
        oqc_libpq.PQputCopyData(connection, (const char *)rows->data, (int)rows->len) == 1 &&
        oqc_libpq.PQputCopyEnd(connection, NULL) == 1;
    g_autoptr(PGresult) result = finish(server, sent, error);
    return result != NULL;
}
