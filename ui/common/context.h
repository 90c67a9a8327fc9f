/* What every screen shares: the database, the settings, the person signed in, and a way to do slow
 * work off the UI thread. Only the UI thread may call these functions.
 *
 * Signals, none with arguments:
 *   "changed"         records were added, by this program or another, or someone else signed in
 *   "config-changed"  the settings were saved
 *   "status-changed"  see oqc_context_set_status()
 *   "closing"         the context is about to end. Jobs started now still run to their end, so this
 *                     is the time to power a module down.
 *   "idle"            the last running job has ended
 */
#pragma once

#include <adwaita.h>

#include "app/bench/config.h"
#include "db/storage/db.h"

#define OQC_APP_ID "org.oqcstation.OqcStation"
/* The resource of a file under ui/, such as OQC_RESOURCE("qa/lots/lots-page.ui"). */
#define OQC_RESOURCE(file) "/org/oqcstation/OqcStation/" file

#define OQC_TYPE_CONTEXT (oqc_context_get_type())
G_DECLARE_FINAL_TYPE(OqcContext, oqc_context, OQC, CONTEXT, GObject)

/* Takes `db` and `config`. */
OqcContext *oqc_context_new(OqcDb *db, OqcConfig *config);

/* Lent, and only for reads that are quick however large the database is. Anything that writes may
 * wait for the disk or another program, so it belongs in a job. */
OqcDb *oqc_context_get_db(OqcContext *self);
gboolean oqc_context_is_simulated(OqcContext *self);
/* Lent until "config-changed". */
const OqcConfig *oqc_context_get_config(OqcContext *self);
/* Copies settings that have been saved, and makes them the present ones. */
void oqc_context_set_config(OqcContext *self, const OqcConfig *config);

/* NULL when nobody is signed in. */
const char *oqc_context_get_user(OqcContext *self);
/* For enabling controls; the library decides what is allowed. */
gboolean oqc_context_is_qa(OqcContext *self);
void oqc_context_sign_out(OqcContext *self);

/* Calls `refresh` when `widget` is first on screen, and again after each "changed": at once if it
 * is on screen, and otherwise when it comes back. */
void oqc_context_watch(OqcContext *self, gpointer widget, void (*refresh)(gpointer widget));

/* One kind of slow work. `data` carries its input and its results. Only `work` is required. */
typedef struct {
    /* On a worker, with a database handle of its own and the same person signed in. */
    gboolean (*work)(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error);
    /* On the UI thread; `error` is NULL for success. Not called if the job was cancelled or its
     * owner is gone. */
    void (*done)(gpointer owner, gpointer data, const GError *error);
    /* On the UI thread, last of all. */
    GDestroyNotify free;
    /* With this, marked N_(), a failure is shown under it in a dialog and `done` is not called. */
    const char *failure_heading;
    /* Cancels the owner's earlier jobs of this kind: for a query whose input has changed. */
    gboolean supersedes;
    /* Whoever `work` signs in becomes the context's person. */
    gboolean signs_in;
    /* `work` gets no handle, and so runs even when the database cannot be opened. */
    gboolean needs_no_db;
} OqcJob;

/* `job` must be static. `owner` is a widget or another object, and is not kept alive. */
void oqc_context_run(OqcContext *self, const OqcJob *job, gpointer owner, gpointer data);
/* Cancels the owner's jobs of this kind. */
void oqc_context_cancel(OqcContext *self, const OqcJob *job, gpointer owner);
gboolean oqc_context_is_idle(OqcContext *self);
/* Cancels every job and emits "closing". Keep the context until it is idle. */
void oqc_context_close(OqcContext *self);

/* Says whether the page with this title, which is static and translated, has edits that would be
 * lost if the context ended. */
void oqc_context_set_unsaved(OqcContext *self, const char *page, gboolean unsaved);
/* The titles of those pages, or NULL if there is none. Caller frees. */
char *oqc_context_list_unsaved(OqcContext *self);

/* A lasting line about background work, shown behind a button in the header bar. */
typedef struct {
    const char *id; /* static, such as "backup" */
    char *text;
    gboolean warning;
} OqcStatusLine;

/* Replaces the line with this id; a NULL `text` removes it. */
void oqc_context_set_status(OqcContext *self, const char *id, const char *text, gboolean warning);
/* The text of the line with this id, or NULL. Lent. */
const char *oqc_context_get_status(OqcContext *self, const char *id);
/* OqcStatusLine. Lent. */
const GArray *oqc_context_get_statuses(OqcContext *self);
