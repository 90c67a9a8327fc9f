/* Twenty stations send a backlog to one PostgreSQL at once, and a QA desk fetches it.
 * The argument is the number of units. */
#include "db/sync/sync.h"
#include "tests/db/sync/plant.h"

#include <glib/gstdio.h>
#include <stdio.h>
#include <stdlib.h>

#define STATIONS 20
#define LOT_SIZE 810
#define SAMPLE 80

static gpointer sync_station(gpointer db)
{
    g_autoptr(GError) error = NULL;
    OqcSyncResult result;

    if (!oqc_sync(db, oqc_plant_address("line"), FALSE, NULL, &result, &error))
        g_error("%s", error->message);
    return NULL;
}

static double sync_together(OqcDb **stations, guint count)
{
    g_autoptr(GTimer) timer = g_timer_new();
    GThread *threads[STATIONS];

    for (guint i = 0; i < count; i++)
        threads[i] = g_thread_new("station", sync_station, stations[i]);
    for (guint i = 0; i < count; i++)
        g_thread_join(threads[i]);
    return g_timer_elapsed(timer, NULL);
}

static void time_query(const char *what, const char *sql)
{
    g_autoptr(GTimer) timer = g_timer_new();
    g_autofree char *answer = oqc_plant_ask("owner", sql);

    printf("%-44s %8.0f ms, giving %s", what, g_timer_elapsed(timer, NULL) * 1e3, answer);
}

static void measure(guint lots)
{
    g_autoptr(OqcDb) desk = oqc_plant_open_station("desk");
    const double units = lots * SAMPLE;
    OqcDb *stations[STATIONS];
    OqcSyncResult result;

    for (guint i = 0; i < STATIONS; i++) {
        g_autofree char *name = g_strdup_printf("line-%u", i);
        stations[i] = oqc_plant_open_station(name);
    }
    for (guint i = 0; i < lots; i++) {
        g_autofree char *name = g_strdup_printf("L%u", i);
        oqc_plant_inspect(stations[i % STATIONS], name, LOT_SIZE, (int)(i % 2));
    }
    oqc_sync(desk, oqc_plant_address("owner"), TRUE, NULL, &result, NULL);
    oqc_sync_take_all(desk, NULL);

    printf("%.0f units, each with 12 steps and 30 readings\n", units);
    printf("%-44s %8.0f units/s (target 2000)\n", "20 stations send the backlog at once",
           units / sync_together(stations, STATIONS));
    printf("%-44s %8.0f units/s\n", "A QA desk fetches all", units / sync_together(&desk, 1));
    sync_together(stations, STATIONS);
    printf("%-44s %8.0f ms\n", "A sync with nothing new", sync_together(stations, 1) * 1e3);
    g_free(oqc_plant_ask("owner", "SET client_min_messages = error; ANALYZE"));
    time_query("Bytes on the server for a unit",
               "SELECT pg_database_size('oqc') / count(*) FROM oqc.attempts");
    time_query("Units in v_lots", "SELECT sum(units) FROM oqc.v_lots");
    time_query("Readings of one serial in v_readings",
               "SELECT count(value) FROM oqc.v_readings WHERE serial = 'L1-0001'");
    for (guint i = 0; i < STATIONS; i++)
        oqc_db_close(stations[i]);
}

int main(int argc, char **argv)
{
    const guint64 units = argc > 1 ? g_ascii_strtoull(argv[1], NULL, 10) : 100000;
    g_autofree char *folder = g_dir_make_tmp("oqc-bench-XXXXXX", NULL);
    const char *remove_all[] = {"rm", "-r", folder, NULL};

    if (folder == NULL || g_chmod(folder, 0755) != 0 || g_chdir(folder) != 0)
        return EXIT_FAILURE;
    oqc_plant_create(TRUE);
    measure((guint)MAX(units / SAMPLE, 2));
    oqc_plant_stop();
    g_spawn_sync("/", (char **)remove_all, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, NULL,
                 NULL);
    return EXIT_SUCCESS;
}
