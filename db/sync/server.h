/* A connection to the plant's PostgreSQL server. Every wait on it is bounded and can be cancelled,
 * and no error repeats a password. */
#pragma once

#include <gio/gio.h>

#include "db/format/kinds.h"
#include "db/sync/libpq.h"

typedef struct OqcServer OqcServer;

OqcServer *oqc_server_connect(const char *conninfo, GCancellable *cancellable, GError **error);
/* The server undoes a transaction that is still open. */
void oqc_server_close(OqcServer *server);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcServer, oqc_server_close)

/* Any number of statements without parameters. */
gboolean oqc_server_run(OqcServer *server, const char *script, GError **error);
/* One statement. Its parameters are the strings up to NULL. */
PGresult *oqc_server_query(OqcServer *server, GError **error, const char *sql,
                           ...) G_GNUC_NULL_TERMINATED;
/* A cell of such a result. Text is lent, and a boolean is an integer. */
OqcValue oqc_server_value(const PGresult *result, int row, int column);

/* Rows on their way into one table, in the binary form of COPY. */
void oqc_rows_begin(GByteArray *rows, guint columns);
void oqc_rows_add_integer(GByteArray *rows, gint64 value);
void oqc_rows_add_text(GByteArray *rows, const char *text);
void oqc_rows_add_field(GByteArray *rows, const OqcField *field, gconstpointer item);
/* `target` is a table and its columns in brackets. */
gboolean oqc_server_copy(OqcServer *server, const char *target, GByteArray *rows, GError **error);
