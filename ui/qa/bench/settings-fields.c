#include "ui/qa/bench/settings-fields.h"

#include <glib/gi18n.h>

#include "drivers/camera/video.h"
#include "drivers/gpio/gpio.h"
#include "drivers/gpio/lookup.h"
#include "drivers/link/ports.h"
#include "drivers/meter/models/model.h"

#define REAL .scope = OQC_FIELD_REAL
#define STATION .scope = OQC_FIELD_STATION

const OqcField oqc_form_fields[] = {
    {"virtual-bench", "meter", N_("Virtual meter"), OQC_FIELD_METER, OQC_FIELD_VIRTUAL,
     N_("Virtual Bench"), N_("A new meter is used from the next start.")},

    {"fixture", "port", N_("Fixture’s port"), OQC_FIELD_PORT, REAL, N_("Fixture and Meter"),
     N_("The doctor can find the ports. A LAN meter’s is tcp:HOST:PORT.")},
    {"meter", "port", N_("Meter’s port"), OQC_FIELD_PORT, REAL},
    {"meter", "model", N_("Model"), OQC_FIELD_ANY_METER, REAL},
    {"meter", "asset", N_("Asset number"), REAL},
    {"meter", "calibration-due", N_("Calibration due (YYYY-MM-DD)"), REAL},
    {"meter", "serial", N_("Meter’s serial number"), REAL, .fold = N_("More about the meter")},
    {"meter", "shunt-milliohms", N_("Current sensor: its shunt in milliohms"), REAL},
    {"meter", "baud", N_("Baud rate"), REAL},
    {"meter", "framing", N_("Framing, such as 8N1"), REAL},
    {"meter", "terminals", N_("Terminals: front or rear"), REAL},
    {"meter", "file", N_("Unlisted meter: the file that describes it"), REAL},
    {"meter", "lowest-range", N_("Unlisted meter: lowest range, such as 100 uA"), REAL},
    {"meter", "error-of-reading", N_("Unlisted meter: error of reading, such as 0.05 %"), REAL},
    {"meter", "error-of-range", N_("Unlisted meter: error of range, such as 0.025 %"), REAL},

    {"camera", "device", N_("Camera’s device"), OQC_FIELD_CAMERA, REAL, N_("Camera"),
     N_("Optional. It judges the picture in place of the operator, once it is set up on the Camera "
        "tab.")},

    {"gpio", "chip", N_("GPIO chip"), OQC_FIELD_CHIP, REAL, N_("GPIO"),
     N_("Optional. Give each line’s number or name, then perhaps a comma and active-low or "
        "active-high.")},
    {"gpio", "lid", N_("Lid switch"), REAL, .fold = N_("Lines")},
    {"gpio", "start-pedal", N_("Start pedal"), REAL},
    {"gpio", "pass-pedal", N_("Pass pedal"), REAL},
    {"gpio", "fail-pedal", N_("Fail pedal"), REAL},
    {"gpio", "pass-lamp", N_("Pass lamp"), REAL},
    {"gpio", "fail-lamp", N_("Fail lamp"), REAL},
    {"gpio", "busy-lamp", N_("Busy lamp"), REAL},
    {"gpio", "buzzer", N_("Buzzer"), REAL},
    {"gpio", "enable", N_("Master enable"), REAL},
    {"gpio", "debounce", N_("Debounce time"), REAL},

    {"station", "language", N_("Language"), OQC_FIELD_LANGUAGE, OQC_FIELD_ANYWHERE, N_("Station"),
     N_("A new language is used from the next start.")},
    {"station", "name", N_("Name in reports"), STATION},

    {"export", "folder", N_("Export folder"), OQC_FIELD_FOLDER, STATION, N_("Export and Backups"),
     N_("With an export folder, each lot’s reports are written when it closes.")},
    {"export", "formats", N_("Formats: csv, json, pdf"), STATION},
    {"backup", "folder", N_("Backup folder"), OQC_FIELD_FOLDER, STATION},
    {"backup", "keep", N_("Backups to keep"), STATION},
    {"backup", "interval", N_("Time between backups"), STATION},
    {0},
};

static void clear_choice(gpointer data)
{
    g_free(((OqcFieldChoice *)data)->value);
    g_free(((OqcFieldChoice *)data)->title);
}

static void add(GArray *choices, const char *value, const char *title)
{
    const OqcFieldChoice choice = {g_strdup(value), g_utf8_make_valid(title, -1)};

    g_array_append_val(choices, choice);
}

static void add_ports(GArray *choices)
{
    g_autoptr(GPtrArray) ports = oqc_ports_list();

    for (guint i = 0; i < ports->len; i++) {
        const OqcPort *port = ports->pdata[i];
        g_autofree char *title = g_strjoin(" · ", port->device, port->description, NULL);

        add(choices, port->name, title);
    }
}

/* Takes the names. */
static void add_names(GArray *choices, GStrv names)
{
    for (char **name = names; *name != NULL; name++)
        add(choices, *name, *name);
    g_strfreev(names);
}

GArray *oqc_field_list_choices(OqcFieldKind kind)
{
    GArray *choices = g_array_new(FALSE, FALSE, sizeof(OqcFieldChoice));

    g_array_set_clear_func(choices, clear_choice);
    if (kind == OQC_FIELD_PORT)
        add_ports(choices);
    if (kind == OQC_FIELD_CHIP)
        add_names(choices, oqc_gpio_list_chips());
    if (kind == OQC_FIELD_CAMERA)
        add_names(choices, oqc_video_list());
    if (kind == OQC_FIELD_ANY_METER)
        add(choices, NULL, _("Whichever answers"));
    if (kind == OQC_FIELD_ANY_METER || kind == OQC_FIELD_METER) {
        for (const OqcMeterModel *model = oqc_meter_models(); model->name != NULL; model++)
            add(choices, model->name, model->title);
    }
    if (kind == OQC_FIELD_LANGUAGE) {
        add(choices, NULL, _("The desktop’s"));
        add(choices, "en", "English");
        add(choices, "zh_CN", "简体中文");
    }
    return choices;
}
