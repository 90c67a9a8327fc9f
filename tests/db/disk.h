/* A disk beneath SQLite that fails, or loses its power, on request. */
#pragma once

#include <glib.h>

typedef enum {
    DISK_FULL,      /* from then on */
    DISK_IO_ERROR,  /* once */
    DISK_READ_ONLY, /* from then on */
    DISK_KILL,      /* the process ends, with half of the write done */
} DiskFault;

#define DISK_KILLED_STATUS 77

/* Every database that is opened afterwards is on this disk. */
void disk_install(void);
/* The fault strikes at this write, sync or truncation from now, counting from 1. */
void disk_arm(DiskFault kind, int operation);
/* Mends the disk, and tells whether the fault had struck. */
gboolean disk_disarm(void);

/* From now on, keeps each file as it was at its last sync. */
void disk_remember_syncs(void);
/* Writes to `to` what a power cut would leave of the database at `path` and of its log. */
void disk_cut_power(const char *path, const char *to);
