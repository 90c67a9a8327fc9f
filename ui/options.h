/* The window's command line. The strings must outlive the application. */
#pragma once

#include <glib.h>

typedef struct {
    gboolean sim;
    const char *db;     /* NULL for the usual file */
    const char *config; /* likewise */
    gboolean desk;      /* start at the QA desk */
    gboolean fullscreen;
    gboolean no_waits;  /* the virtual bench runs on its virtual clock */
    guint idle_seconds; /* after which QA is signed out; 0 for the usual */
} OqcOptions;
