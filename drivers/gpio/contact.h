/* A switch that bounces. Times are monotonic microseconds. No I/O. */
#pragma once

#include <glib.h>

typedef struct {
    GTimeSpan debounce;
    gboolean level;  /* closed, as the last edge left it */
    gint64 since;    /* that edge's time */
    gboolean steady; /* the last level that lasted for `debounce` */
} OqcContact;

/* A contact that is found closed counts as closed long ago, so that is no press. */
void oqc_contact_init(OqcContact *contact, gboolean closed, GTimeSpan debounce);
/* Lets time reach `now`. Returns TRUE when that shows the closing at `since` to be a press. */
gboolean oqc_contact_settle(OqcContact *contact, gint64 now);
/* Call oqc_contact_settle() with the same time first. */
void oqc_contact_edge(OqcContact *contact, gboolean closed, gint64 at);
/* Closed, and no longer bouncing. */
gboolean oqc_contact_is_closed(const OqcContact *contact, gint64 now);
