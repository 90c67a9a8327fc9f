#include "app/virtual/settings.h"

#include "drivers/sim/bench.h"
#include "drivers/sim/fixture/relay-fault.h"

OqcVirtualSettings oqc_virtual_settings_default(void)
{
    return (OqcVirtualSettings){.meter = oqc_meter_model_find(OQC_SIM_METER_DEFAULT, NULL)};
}

static void read_meter(OqcVirtualSettings *self, OqcSettings *file)
{
    g_autofree char *name = oqc_settings_unless_auto(file, "meter");
    g_autoptr(GError) error = NULL;

    if (name != NULL && (self->meter = oqc_meter_model_find(name, &error)) == NULL)
        oqc_settings_refuse(file, "meter", "%s", error->message);
}

void oqc_virtual_settings_read(OqcVirtualSettings *self, OqcSettings *file)
{
    oqc_settings_enter(file, OQC_VIRTUAL_GROUP, OQC_OPTIONAL);
    read_meter(self, file);
    oqc_settings_choice(file, "fixture", OQC_OPTIONAL, oqc_sim_fixture_names, &self->fixture);
    oqc_settings_choice(file, "current", OQC_OPTIONAL, oqc_sim_gauge_names, &self->gauge);
    oqc_settings_boolean(file, "camera", OQC_OPTIONAL, &self->camera);
    oqc_settings_choice(file, "camera-fault", OQC_OPTIONAL, oqc_sim_camera_fault_names,
                        &self->camera_fault);
    oqc_settings_flags(file, "faults", OQC_OPTIONAL, oqc_sim_relay_fault_names, &self->faults);
}

void oqc_virtual_settings_list(const OqcVirtualSettings *self, OqcVirtualKeyFunc func,
                               gpointer data)
{
    func("fixture", g_strdup(oqc_sim_fixture_names[self->fixture]), data);
    func("current", g_strdup(oqc_sim_gauge_names[self->gauge]), data);
    func("meter", g_strdup(self->meter->name), data);
    func("camera", g_strdup(self->camera ? "yes" : "no"), data);
    func("camera-fault", g_strdup(oqc_sim_camera_fault_names[self->camera_fault]), data);
    func("faults", oqc_settings_format_flags(oqc_sim_relay_fault_names, self->faults), data);
}
