#include "tests/db/sync/plant.h"

#include "app/lot/judgement/sample.h"
#include "app/lot/opening.h"
#include "db/file/open.h"
#include "db/records/station.h"

#include <glib/gstdio.h>
#include <glob.h>
#include <libpq-fe.h>
#include <math.h>
#include <pwd.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static char *folder;
static GPid server;
static gboolean is_durable;
static uid_t account;

static void require(gboolean ok, GError **error)
{
    if (!ok)
        g_error("%s", error != NULL && *error != NULL ? (*error)->message : g_strerror(errno));
}

/* PostgreSQL refuses to run as root. */
static void become_server(gpointer unused)
{
    if (setuid(account) != 0)
        _exit(1);
    prctl(PR_SET_PDEATHSIG, SIGQUIT);
}

static GPid spawn(const char *script)
{
    g_autoptr(GError) error = NULL;
    glob_t found = {0};
    GPid child = 0;

    if (glob("/usr/lib/postgresql/*/bin", 0, NULL, &found) != 0)
        g_error("PostgreSQL is not installed. Run ./station test.");
    g_autofree char *command =
        g_strdup_printf("PATH=%s:$PATH; %s", found.gl_pathv[found.gl_pathc - 1], script);
    const char *argv[] = {"/bin/sh", "-ec", command, NULL};

    globfree(&found);
    require(g_spawn_async(folder, (char **)argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD, become_server,
                          NULL, &child, &error),
            &error);
    return child;
}

static void run(const char *script)
{
    int status = 0;

    if (waitpid(spawn(script), &status, 0) < 0 || status != 0)
        g_error("This failed: %s", script);
}

const char *oqc_plant_address(const char *role)
{
    g_autofree char *address = g_strdup_printf("host=%s port=5432 dbname=%s user=%s", folder,
                                               g_str_equal(role, "postgres") ? role : "oqc", role);

    return g_intern_string(address);
}

char *oqc_plant_ask(const char *role, const char *sql)
{
    PGconn *connection = PQconnectdb(oqc_plant_address(role));
    PGresult *result = PQexec(connection, sql);
    GString *text = g_string_new(PQerrorMessage(connection));

    for (int row = 0; row < PQntuples(result); row++) {
        for (int column = 0; column < PQnfields(result); column++)
            g_string_append_printf(text, "%s%c", PQgetvalue(result, row, column),
                                   column + 1 < PQnfields(result) ? '|' : '\n');
    }
    PQclear(result);
    PQfinish(connection);
    return g_string_free(text, FALSE);
}

void oqc_plant_start(void)
{
    g_autofree char *script = g_strdup_printf(
        "exec postgres -D data -p 5432 -k \"$PWD\" -c listen_addresses= -c fsync=%s >>log 2>&1",
        is_durable ? "on" : "off");

    server = spawn(script);
    while (PQping(oqc_plant_address("postgres")) != PQPING_OK) {
        if (waitpid(server, NULL, WNOHANG) != 0)
            run("cat log >&2; false");
        g_usleep(20 * G_TIME_SPAN_MILLISECOND);
    }
}

static void end(int how)
{
    kill(server, how);
    waitpid(server, NULL, 0);
}

void oqc_plant_crash(void)
{
    end(SIGQUIT);
}

void oqc_plant_stop(void)
{
    end(SIGINT);
}

void oqc_plant_back_up(void)
{
    run("cp -a data backup");
}

void oqc_plant_restore(void)
{
    run("rm -r data; cp -a backup data");
}

void oqc_plant_create(gboolean durable)
{
    static const char *const statements[] = {
        "CREATE ROLE owner LOGIN; CREATE ROLE oqc_station; CREATE ROLE oqc_reader; "
        "CREATE ROLE line LOGIN IN ROLE oqc_station; CREATE ROLE office LOGIN IN ROLE oqc_reader; "
        "CREATE ROLE locked LOGIN IN ROLE oqc_station PASSWORD '" OQC_PLANT_PASSWORD "'",
        "CREATE DATABASE oqc OWNER owner",
    };
    const struct passwd *user = geteuid() == 0 ? getpwnam("nobody") : NULL;

    is_durable = durable;
    account = user != NULL ? user->pw_uid : geteuid();
    folder = g_canonicalize_filename("server", NULL);
    require(g_mkdir(folder, 0700) == 0 && chown(folder, account, (gid_t)-1) == 0, NULL);
    run("initdb -D data -U postgres -E UTF8 --no-locale --no-sync -A trust >log; "
        "sed -i '1i local all locked scram-sha-256' data/pg_hba.conf");
    oqc_plant_start();
    for (gsize i = 0; i < G_N_ELEMENTS(statements); i++) {
        g_autofree char *problem = oqc_plant_ask("postgres", statements[i]);

        if (*problem != '\0')
            g_error("%s", problem);
    }
}

OqcDb *oqc_plant_open_station(const char *name)
{
    g_autofree char *path = g_strconcat(name, ".db", NULL);
    g_autoptr(GError) error = NULL;
    OqcDb *db = oqc_db_open(path, OQC_DB_SIMULATED, &error);

    require(db != NULL && oqc_db_name_station(db, name, &error), &error);
    return db;
}

static OqcAttempt *make_attempt(const char *lot, int position, gboolean fails)
{
    static const char *const names[] = {"idd",        "ibat",      "vcc",      "idd-sleep",
                                        "ibat-sleep", "signature", "cosmetic", "power-up",
                                        "all-on",     "all-off",   "figure",   "power-down"};
    g_autofree char *serial = g_strdup_printf("%s-%04d", lot, position);
    OqcAttempt *attempt = oqc_attempt_new();

    attempt->position = position;
    attempt->outcome = fails ? OQC_OUTCOME_FAIL : OQC_OUTCOME_PASS;
    oqc_record_set_text(&attempt->serial, serial);
    oqc_record_set_text(&attempt->meter, "HEWLETT-PACKARD,34401A,0,11-5-2");
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        oqc_attempt_add_step(attempt, &(OqcStep){names[i], OQC_STEP_PASSED});
    for (int i = 0; i < 30; i++) {
        const double value = 0.025 + sin(position * 30 + i) / 1000;

        if (i < 5)
            oqc_attempt_add_reading(attempt,
                                    &(OqcReading){names[i], value, "A", NAN, 1, OQC_STEP_PASSED});
        else
            oqc_attempt_add_signature(attempt, &(OqcReading){"rows-0-7", value, "A", NAN, NAN});
    }
    if (fails)
        oqc_attempt_add_defect(attempt, &(OqcDefect){"missing-line", .row = 7, .column = -1,
                                                     .note = "tab\t\\N \"划痕\" '😀'\n"});
    return attempt;
}

void oqc_plant_inspect(OqcDb *db, const char *lot, int size, int failures)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, &error);
    g_autoptr(OqcLot) opened =
        oqc_lot_open(db, &(OqcLotRequest){lot, OQC_PLANT_PRODUCT, size}, &error);

    require(opened != NULL, &error);
    g_autoptr(OqcSample) sample = oqc_sample_load(db, opened->record.id, &error);
    OqcProgress progress;
    require(sample != NULL && oqc_sample_read_progress(sample, db, &progress, &error), &error);
    for (int position = 1; progress.next[0].position != 0; position++) {
        g_autoptr(OqcAttempt) attempt = make_attempt(lot, position, position <= failures);

        require(oqc_sample_record(sample, db, attempt, &progress, &error), &error);
    }
    require(oqc_transaction_commit(transaction, &error), &error);
}
