/* What the doctor can learn without talking to an instrument. */
#include "app/bench/doctor.h"
#include "app/bench/readiness.h"
#include "drivers/gpio/lookup.h"
#include "drivers/link/ports.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define UDEV_RULE "udev/rules.d/60-oqc-station.rules"
#define CALIBRATION_NOTICE (30 * G_TIME_SPAN_DAY)

static gboolean is_running(const char *program)
{
    g_autoptr(GDir) processes = g_dir_open("/proc/", 0, NULL);
    const char *entry = NULL;

    while (processes != NULL && (entry = g_dir_read_name(processes)) != NULL) {
        g_autofree char *path = g_build_filename("/proc", entry, "comm", NULL);
        g_autofree char *name = NULL;

        if (g_ascii_isdigit(*entry) && g_file_get_contents(path, &name, NULL, NULL) &&
            g_str_equal(g_strchomp(name), program))
            return TRUE;
    }
    return FALSE;
}

static gboolean has_udev_rule(void)
{
    static const char *const roots[] = {"/etc", "/lib", "/usr/lib", "/usr/local/lib"};

    for (size_t i = 0; i < G_N_ELEMENTS(roots); i++) {
        g_autofree char *path = g_build_filename(roots[i], UDEV_RULE, NULL);

        if (g_file_test(path, G_FILE_TEST_EXISTS))
            return TRUE;
    }
    return FALSE;
}

static void examine_services(OqcDiagnosis *diagnosis)
{
    if (is_running("ModemManager") && !has_udev_rule())
        oqc_diagnosis_add(diagnosis, OQC_REMARK_WARNING, OQC_REMARK_PORTS,
                          _("ModemManager is running, and holds each new port for about ten "
                            "seconds. Copy 60-oqc-station.rules to /etc/udev/rules.d, then plug "
                            "the devices in again."));
    if (is_running("brltty"))
        oqc_diagnosis_add(diagnosis, OQC_REMARK_WARNING, OQC_REMARK_PORTS,
                          _("brltty is running, and takes some USB adapters for Braille displays. "
                            "If nobody here needs one, run “sudo apt remove brltty”."));
}

/* The kernel numbers USB adapters in the order in which they appear. */
static void examine_name(OqcDiagnosis *diagnosis, const OqcPort *port, const char *configured)
{
    if (port->is_usb && g_strcmp0(configured, port->device) == 0 &&
        !g_str_equal(port->name, port->device))
        oqc_diagnosis_add(diagnosis, OQC_REMARK_WARNING, OQC_REMARK_PORTS,
                          _("%s may get another number when it is plugged in again. Name it %s in "
                            "the settings."),
                          port->device, port->name);
}

void oqc_doctor_examine_ports(OqcDiagnosis *diagnosis, const OqcConfig *config,
                              const GPtrArray *ports)
{
    if (ports->len == 0)
        oqc_diagnosis_add(diagnosis, OQC_REMARK_NOTE, OQC_REMARK_PORTS,
                          _("This computer has no serial port. If a USB device is plugged in, try "
                            "another cable: some carry only power."));
    for (guint i = 0; i < ports->len; i++) {
        const OqcPort *port = ports->pdata[i];

        if (port->is_usb)
            oqc_diagnosis_add(diagnosis, OQC_REMARK_NOTE, OQC_REMARK_PORTS, "%s (%s)", port->name,
                              port->description);
        else
            oqc_diagnosis_add(diagnosis, OQC_REMARK_NOTE, OQC_REMARK_PORTS, "%s", port->name);
        examine_name(diagnosis, port, config->fixture_port);
        examine_name(diagnosis, port, config->meter_port);
    }
    examine_services(diagnosis);
}

static void examine_lid(OqcDiagnosis *diagnosis, OqcGpio *gpio)
{
    g_autoptr(GError) error = NULL;
    gboolean shut = FALSE;

    if (!oqc_gpio_read_lid(gpio, &shut, &error))
        oqc_diagnosis_add(diagnosis, OQC_REMARK_FAULT, OQC_REMARK_GPIO, "%s", error->message);
    else if (shut)
        oqc_diagnosis_add(diagnosis, OQC_REMARK_GOOD, OQC_REMARK_GPIO, _("The lid is shut."));
    else
        oqc_diagnosis_add(diagnosis, OQC_REMARK_WARNING, OQC_REMARK_GPIO,
                          _("The lid is open. If it is really shut, check the switch's wiring and "
                            "its active level."));
}

OqcGpio *oqc_doctor_examine_gpio(OqcDiagnosis *diagnosis, const OqcGpioSettings *settings)
{
    if (settings->chip == NULL) {
        g_auto(GStrv) labels = oqc_gpio_list_chips();
        g_autofree char *list = g_strjoinv(", ", labels);

        if (labels[0] != NULL)
            oqc_diagnosis_add(diagnosis, OQC_REMARK_NOTE, OQC_REMARK_GPIO,
                              _("Not in use. This computer's chips are labelled: %s."), list);
        return NULL;
    }

    g_autoptr(GError) error = NULL;
    OqcGpio *gpio = oqc_gpio_open(settings, &error);
    if (gpio == NULL) {
        oqc_diagnosis_add(diagnosis, OQC_REMARK_FAULT, OQC_REMARK_GPIO, "%s", error->message);
        return NULL;
    }
    oqc_diagnosis_add(diagnosis, OQC_REMARK_GOOD, OQC_REMARK_GPIO,
                      _("Every line in the settings is available on %s."), settings->chip);
    if (oqc_gpio_is_polled(gpio))
        oqc_diagnosis_add(diagnosis, OQC_REMARK_WARNING, OQC_REMARK_GPIO,
                          _("This chip has no interrupts, so it is polled, and it may have no pull "
                            "resistors. Give each input 10 kΩ to its inactive level: one that "
                            "floats can shut the lid or press a pedal by itself."));
    if (oqc_gpio_has(gpio, OQC_GPIO_ENABLE) && oqc_gpio_kernel_keeps_outputs(settings->chip))
        oqc_diagnosis_add(diagnosis, OQC_REMARK_WARNING, OQC_REMARK_GPIO,
                          _("This Raspberry Pi leaves a released line driven. The process "
                            "gpio-guard drops the master enable after a crash, but not if it is "
                            "killed too. Add “dtparam=strict_gpiod” to /boot/firmware/config.txt, "
                            "and restart."));
    if (oqc_gpio_has(gpio, OQC_GPIO_LID))
        examine_lid(diagnosis, gpio);
    return gpio;
}

void oqc_doctor_examine_calibration(OqcDiagnosis *diagnosis, OqcDb *db, const OqcConfig *config)
{
    const GTimeSpan left = oqc_config_calibration_end(config) - g_get_real_time();

    if (config->calibration_due == NULL)
        oqc_diagnosis_add(diagnosis, OQC_REMARK_WARNING, OQC_REMARK_CALIBRATION,
                          _("The settings do not say when the meter's calibration is due, so the "
                            "records cannot either. Copy the date from its label."));
    else if (left <= 0 && db != NULL && oqc_calibration_check(db, config, NULL))
        oqc_diagnosis_add(diagnosis, OQC_REMARK_WARNING, OQC_REMARK_CALIBRATION,
                          _("The meter's calibration ran out on %s. QA has allowed its use for a "
                            "time."),
                          config->calibration_due);
    else if (left <= 0)
        oqc_diagnosis_add(
            diagnosis, OQC_REMARK_FAULT, OQC_REMARK_CALIBRATION,
            _("The meter's calibration ran out on %s. Have it calibrated and enter "
              "the new date. Until then the station stops, unless QA allows its use."),
            config->calibration_due);
    else if (left < CALIBRATION_NOTICE)
        oqc_diagnosis_add(diagnosis, OQC_REMARK_WARNING, OQC_REMARK_CALIBRATION,
                          _("The meter's calibration runs out on %s. Book it now."),
                          config->calibration_due);
    else
        oqc_diagnosis_add(diagnosis, OQC_REMARK_GOOD, OQC_REMARK_CALIBRATION,
                          _("The meter's calibration holds until %s."), config->calibration_due);
}
