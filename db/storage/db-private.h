/* The inside of a handle, for the files of db/. */
#pragma once

#include <sqlite3.h>

#include "db/format/person.h"
#include "db/storage/db.h"

#define OQC_DB_APPLICATION_ID 0x4F514353 /* "OQCS" */
#define OQC_DB_BUSY_TIMEOUT_MS 10000

struct OqcDb {
    sqlite3 *sqlite;
    char *path;
    gboolean simulated;
    int format; /* of the file, which is below the present one only before its migration */
    GHashTable *statements; /* prepared, by their SQL */
    GHashTable *generated;  /* SQL made from the description of a kind, by the address of that */
    gboolean logged;        /* it has a write-ahead log */
    guint depth;            /* of transactions */
    gboolean writing;       /* the outermost of them */
    gint64 time;            /* 0 for the clock's */
    const char *user;       /* interned */
    OqcRole role;           /* the most that this sign-in allows */
    gboolean by_badge;
    gboolean unattended; /* inside oqc_db_begin_unattended() */
};

/* Opens an existing file without judging or changing what is in it. */
OqcDb *oqc_db_connect(const char *path, GError **error);
/* The same, if the file is this program's and no newer than it. Closing the result leaves the file
 * as it was found. */
OqcDb *oqc_db_connect_known(const char *path, int *version, GError **error);
/* The same, but an empty file passes too, with version 0. */
OqcDb *oqc_db_connect_known_or_empty(const char *path, int *version, GError **error);
gboolean oqc_db_read_version(OqcDb *db, int *version, GError **error);
/* 0 for a file that is missing. */
gint64 oqc_db_size_of_file(const char *path);
/* Where SQLite keeps the write-ahead log, which is beside the target of a symbolic link. Lent. */
const char *oqc_db_get_log_path(const OqcDb *db);
/* Learns from the first record whether the file is simulated. Hashes depend on that. */
gboolean oqc_db_read_mode(OqcDb *db, GError **error);
gboolean oqc_db_check_mode(const OqcDb *db, OqcDbMode mode, GError **error);
/* The main file as SQLite holds it. Closing a descriptor of our own would drop SQLite's locks. */
sqlite3_file *oqc_db_get_file(OqcDb *db);
/* Makes an empty file, and its folder, for the user alone; in a set-group-id folder for the group
 * too. A file that is there already is left as it is. */
gboolean oqc_db_create_file(const char *path, GError **error);
/* Runs one of SQLite's own checks of the file's structure. */
gboolean oqc_db_check_structure(OqcDb *db, const char *pragma, GError **error);

/* These set `error` and return FALSE. */
gboolean oqc_db_refuse(GError **error, OqcDbError code, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* For a result code of SQLite. */
gboolean oqc_db_fail(OqcDb *db, int status, GError **error);
/* For a failed system call. */
gboolean oqc_db_fail_file(const char *path, int code, GError **error);
/* The format gives a sentence that says what is wrong; the file and the cure are added. */
gboolean oqc_db_fail_damaged(OqcDb *db, GError **error, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Refuses a reason that is missing or only white space. */
gboolean oqc_db_require_reason(const char *reason, GError **error);
