/* The settings of one station, kept in a key file. */
#pragma once

#include "app/virtual/settings.h"
#include "db/storage/db.h"
#include "drivers/bench.h"

/* In place of a meter's port: a sensor that the fixture reads, and no measuring at all. */
#define OQC_CONFIG_PORT_SENSOR "fixture"
#define OQC_CONFIG_PORT_NONE "none"

typedef enum {
    OQC_CONFIG_EXPORT_CSV = 1 << 0,
    OQC_CONFIG_EXPORT_JSON = 1 << 1,
    OQC_CONFIG_EXPORT_PDF = 1 << 2,
} OqcConfigExport;

/* Each ends with NULL. A format's index is the number of its bit. */
extern const char *const oqc_config_export_names[];

/* Owns its strings; a NULL string is a setting that was left out. Change one with g_free() and
 * g_strdup(), then save. */
typedef struct {
    char *path; /* where it was read from, or will be saved; never NULL */

    char *station_name; /* left out: the host's name */
    char *language;     /* "en" or "zh_CN"; left out: the desktop's */

    char *fixture_port;

    char *meter_port;
    char *meter_file; /* the description from which `meter.model` was read */
    OqcMeterSettings meter;
    guint shunt_milliohms; /* of a sensor */
    char *meter_asset;     /* the plant's own number for it */
    char *calibration_due; /* YYYY-MM-DD, the last day on which it may be used */

    char *camera_device; /* left out: the station has no camera */

    OqcGpioSettings gpio;

    char *export_folder; /* left out: no automatic export */
    OqcConfigExport export_formats;

    char *backup_folder;       /* left out: beside the database */
    guint backup_keep;         /* 0: no automatic backups */
    GTimeSpan backup_interval; /* between automatic backups */

    char *sync_server; /* a libpq connection string; left out: no sync */
    GTimeSpan sync_interval;

    OqcVirtualSettings virtual_bench;
} OqcConfig;

/* A NULL `path` means $XDG_CONFIG_HOME/oqc-station/station.conf, which may be missing: that gives
 * the defaults. Fails with OQC_ERROR_INPUT, naming file, line and cause. */
OqcConfig *oqc_config_load(const char *path, GError **error);
OqcConfig *oqc_config_parse(const char *text, const char *path, GError **error);
/* The defaults, to be saved at `path` (NULL as above). */
OqcConfig *oqc_config_new(const char *path);
OqcConfig *oqc_config_copy(const OqcConfig *config);
void oqc_config_free(OqcConfig *config);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcConfig, oqc_config_free)

/* A key's value as the file would give it; NULL when it is left out. Caller frees. */
char *oqc_config_format_value(const OqcConfig *config, const char *group, const char *key);

typedef struct {
    const char *group;
    const char *key;
    const char *text; /* NULL leaves the key out */
} OqcConfigValue;

/* A copy with these keys read from text, as a form gives them. On failure `culprit` is the index of
 * the value that was refused, or `count` if no single one is to blame. */
OqcConfig *oqc_config_with_values(const OqcConfig *config, const OqcConfigValue *values,
                                  guint count, guint *culprit, GError **error);

/* Replaces the file whole or not at all, private to the user, keeping its comments. Settings that
 * oqc_config_load() would refuse are refused here. */
gboolean oqc_config_save(const OqcConfig *config, GError **error);

/* QA only: saves the keys in which `new` differs from `old`, and records each in the audit trail.
 * Returns the settings as they now are in the file. Caller frees. */
OqcConfig *oqc_config_change(OqcDb *db, const OqcConfig *old, const OqcConfig *new,
                             const char *reason, GError **error);
/* The virtual bench asks for no PIN, so once there is a real bench or real records it may change
 * only the language and its own meter. */
gboolean oqc_config_is_guarded(const OqcDb *db, const OqcConfig *config);
gboolean oqc_config_equal(const OqcConfig *a, const OqcConfig *b);

OqcGauge oqc_config_gauge(const OqcConfig *config);
/* Whether it names a fixture, and says what reads the current. */
gboolean oqc_config_has_bench(const OqcConfig *config);
/* The first moment (microseconds since 1970) at which the meter is overdue: the local midnight
 * that ends `calibration_due`. 0 when there is no date. */
gint64 oqc_config_calibration_end(const OqcConfig *config);
