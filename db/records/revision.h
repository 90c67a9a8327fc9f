/* Revisions of product profiles and of sampling plans. The database does not read their texts. */
#pragma once

#include "db/format/revision.h"
#include "db/storage/db.h"

/* QA only. Fills in `record` and `number`. */
gboolean oqc_db_add_revision(OqcDb *db, OqcRevision *revision, GError **error);

/* OqcRevision of this product and customer, newest first: the first is in force. */
GPtrArray *oqc_db_list_revisions(OqcDb *db, OqcRevisionSubject subject, const char *product,
                                 const char *customer, GError **error);
/* The one in force for each product and customer, sorted by those. */
GPtrArray *oqc_db_list_current_revisions(OqcDb *db, OqcRevisionSubject subject, GError **error);
