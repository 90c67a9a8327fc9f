/* What every record has, and how records are held in memory.
 *
 * To add a record, fill in its struct, on the stack if you like, and leave `record` zero: the
 * database borrows the strings and arrays, and fills in `record`. Text is UTF-8; NULL and "" are
 * both stored as absent and come back as NULL. A time of 0 and a number that is not finite are
 * absent too, and the latter comes back as NAN.
 *
 * A record that comes from a query or from oqc_record_new() owns its strings and arrays. Lists are
 * GPtrArrays that own their items. A NULL result always means an error. */
#pragma once

#include <glib.h>

#define OQC_ID_SIZE 37   /* a UUID */
#define OQC_HASH_SIZE 65 /* BLAKE2b-256 in hex */

#define OQC_DB_MAX_NAME 200 /* characters in the name of a lot, product or person, or a serial */
#define OQC_DB_MAX_TEXT (1 << 20) /* bytes in any other text */

typedef enum {
    OQC_RECORD_STATION,
    OQC_RECORD_PERSON,
    OQC_RECORD_REVISION,
    OQC_RECORD_PENDING_LOT,
    OQC_RECORD_LOT,
    OQC_RECORD_LOT_EVENT,
    OQC_RECORD_ATTEMPT,
    OQC_RECORD_VOID,
    OQC_RECORD_ACT,
    OQC_RECORD_NOTICE,
    OQC_RECORD_CORRECTION,
    OQC_N_RECORD_KINDS,
} OqcRecordKind;

/* The code that is stored: "lot-event". */
const char *oqc_record_kind_code(OqcRecordKind kind);

/* The first member of every kind of record. Nothing in it needs freeing. */
typedef struct {
    OqcRecordKind kind;
    char id[OQC_ID_SIZE];      /* unique across stations */
    char station[OQC_ID_SIZE]; /* the id of the station that made it */
    const char *station_name;  /* never NULL */
    const char *actor;         /* who was signed in; NULL for what the program does by itself */
    gint64 time;               /* by the station's clock, which may be wrong */
    gint64 sequence;           /* 1, 2, 3... within the station */
    /* Orders the records of all stations. It follows the time, but is always above that of every
     * record that the station had seen, so a clock set backwards reorders nothing. */
    gint64 rank;
    char previous[OQC_HASH_SIZE]; /* the hash of the station's record before this one */
    char hash[OQC_HASH_SIZE];     /* covers all of the above but the name, and the contents */
    gint64 key;                   /* 1, 2, 3... within this file */
    gboolean imported;            /* it was made in another file and came by sync */
} OqcRecord;

/* An empty record of this kind that owns whatever is put in it. */
gpointer oqc_record_new(OqcRecordKind kind);
/* A deep copy, with owned strings and arrays. */
gpointer oqc_record_copy(gconstpointer record);
void oqc_record_free(gpointer record);
/* Replaces a string of an owning record by a copy: oqc_record_set_text(&attempt->serial, text). */
void oqc_record_set_text(const char **field, const char *text);

/* Whether a text is more than absent. */
static inline gboolean oqc_db_is_given(const char *text)
{
    return text != NULL && *text != '\0';
}
