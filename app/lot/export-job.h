/* One round of the automatic export: writes each of this station's lots that has closed, or has
 * changed since it was written, to the configured folder. What could not be written waits in the
 * database for the next round. The job has its own thread, so that a folder that hangs holds up
 * nobody. */
#pragma once

#include "app/bench/config.h"
#include "db/storage/db.h"

typedef struct OqcExportJob OqcExportJob;

/* Whether a record above this key has left something to write. It does not touch the folder. In
 * doubt the answer is yes, and the job reports the error. */
gboolean oqc_export_job_is_due(OqcDb *db, gint64 key);

/* `config` must name a folder. The job keeps neither argument. */
OqcExportJob *oqc_export_job_start(const OqcDb *db, const OqcConfig *config);
/* Whether it has ended, or does within `timeout` microseconds. */
gboolean oqc_export_job_wait(OqcExportJob *job, GTimeSpan timeout);
/* Once it has ended: whether all is written. `written` receives the number of lots either way. */
gboolean oqc_export_job_get_result(const OqcExportJob *job, guint *written, GError **error);
/* Never waits. A job that is still running stops after the present lot. */
void oqc_export_job_free(OqcExportJob *job);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcExportJob, oqc_export_job_free)
