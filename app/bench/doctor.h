/* Examines a bench, and says what is wrong with it and how to cure that. Only a carrier's self-test
 * powers the socket. */
#pragma once

#include "app/bench/config.h"
#include "db/storage/db.h"
#include "drivers/bench.h"

#include <gio/gio.h>

typedef enum {
    OQC_REMARK_GOOD,
    OQC_REMARK_NOTE,
    OQC_REMARK_WARNING, /* units can be inspected, but something needs attention */
    OQC_REMARK_FAULT,
} OqcRemarkLevel;

typedef enum {
    OQC_REMARK_PORTS,
    OQC_REMARK_GPIO,
    OQC_REMARK_FIXTURE,
    OQC_REMARK_RAILS,
    OQC_REMARK_METER,
    OQC_REMARK_CALIBRATION,
    OQC_REMARK_CAMERA,
    OQC_REMARK_MODULE, /* only the first run powers one */
} OqcRemarkTopic;

typedef struct {
    OqcRemarkLevel level;
    OqcRemarkTopic topic;
    char *text; /* translated sentences */
} OqcRemark;

typedef struct {
    GPtrArray *remarks; /* of OqcRemark, by topic */
    /* Where and how a device was found, if not as the settings say; otherwise NULL or zero. */
    char *fixture_port;
    char *meter_port;
    OqcLine meter_line;
} OqcDiagnosis;

/* Checks the bench against every product that `db` knows. Without `db` those are the shipped ones.
 *
 * Opens the ports and the GPIO itself, so nothing else may hold them. When a device is not set up
 * or does not answer, it is looked for on the other USB serial ports. Blocks for seconds, and
 * fails only when cancelled or when the products cannot be read. */
OqcDiagnosis *oqc_doctor_examine(OqcDb *db, const OqcConfig *config, gboolean simulated,
                                 GCancellable *cancellable, GError **error);
void oqc_diagnosis_free(OqcDiagnosis *diagnosis);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcDiagnosis, oqc_diagnosis_free)

gboolean oqc_diagnosis_has_fault(const OqcDiagnosis *diagnosis);
/* Whether a device was found that the settings would miss. */
gboolean oqc_diagnosis_has_cure(const OqcDiagnosis *diagnosis);
/* Puts what was found into `config`. */
void oqc_diagnosis_apply(const OqcDiagnosis *diagnosis, OqcConfig *config);
/* Translated. */
const char *oqc_remark_topic_title(OqcRemarkTopic topic);

/* For the doctor's own parts. */
OqcDiagnosis *oqc_diagnosis_new(void);
void oqc_diagnosis_add(OqcDiagnosis *diagnosis, OqcRemarkLevel level, OqcRemarkTopic topic,
                       const char *format, ...) G_GNUC_PRINTF(4, 5);
/* The computer's side: its ports (an array of OqcPort) and the services that seize them. */
void oqc_doctor_examine_ports(OqcDiagnosis *diagnosis, const OqcConfig *config,
                              const GPtrArray *ports);
/* Returns the open GPIO, or NULL. Caller unrefs. */
OqcGpio *oqc_doctor_examine_gpio(OqcDiagnosis *diagnosis, const OqcGpioSettings *settings);
/* `db` may be NULL. */
void oqc_doctor_examine_calibration(OqcDiagnosis *diagnosis, OqcDb *db, const OqcConfig *config);
/* That of the `built_in` bench, or if that is NULL the one of the settings. */
void oqc_doctor_examine_camera(OqcDiagnosis *diagnosis, OqcDb *db, const OqcConfig *config,
                               OqcBench *built_in, const GPtrArray *products);
void oqc_doctor_examine_adapter(OqcDiagnosis *diagnosis, OqcFixture *fixture);
/* Does nothing without a meter and a fixture that offers it. It takes over the clock's pulse. */
void oqc_doctor_run_self_test(OqcDiagnosis *diagnosis, OqcFixture *fixture, OqcMeter *meter,
                              OqcClock *clock, OqcGpio *gpio, GCancellable *cancellable);
