/* The two hash chains. A record's hash covers its station's record before it, which holds wherever
 * the record travels. The seal covers every record in this file, in the order of their keys, so it
 * also holds the records of other stations, of which the file may have only some. */
#pragma once

#include "db/storage/db-private.h"

/* The end of both chains: the single row of the table `head`. */
typedef struct {
    gint64 records;
    char seal[OQC_HASH_SIZE];
    gint64 rank;               /* the highest seen */
    char station[OQC_ID_SIZE]; /* these three are of the newest record made here */
    gint64 sequence;
    char hash[OQC_HASH_SIZE];
} OqcHead;

gboolean oqc_head_read(OqcDb *db, OqcHead *head, GError **error);
void oqc_head_advance(OqcHead *head, const OqcRecord *record);

/* Makes `record` this station's next, with the signed-in person as its actor, and fills in its
 * OqcRecord. It does not check anybody's rights. */
gboolean oqc_chain_append(OqcDb *db, OqcRecordKind kind, gpointer record, GError **error);
/* Stores a record that has its hash, under the next key. Call it inside a transaction. */
gboolean oqc_chain_link(OqcDb *db, OqcRecord *record, GError **error);

/* The order of records that is the same at every station. For g_ptr_array_sort(). */
int oqc_chain_compare(gconstpointer a, gconstpointer b);
