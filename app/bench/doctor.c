#include "app/bench/doctor.h"

#include "app/bench/open.h"
#include "app/product/catalogue.h"
#include "app/sequence/plan.h"
#include "app/sequence/stand-in.h"
#include "app/text/quantity.h"
#include "drivers/common/error.h"
#include "drivers/fixture/sensor.h"
#include "drivers/link/open.h"
#include "drivers/link/ports.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
    OqcDb *db;
    const OqcConfig *config;
    GPtrArray *products;
    OqcDiagnosis *diagnosis;
    OqcClock *clock;
    GPtrArray *ports; /* NULL for a built-in bench */
    GCancellable *cancellable;
    OqcGpio *gpio;
    char *taken;         /* the device on which the fixture answered */
    OqcCapabilities can; /* of the fixture; all zeros until one answers */
} Doctor;

/* Opens a device on `port`. Returns an OqcFixture or an OqcMeter. */
typedef gpointer (*OpenFunc)(Doctor *doctor, const char *port, GError **error);

static GPtrArray *list_products(OqcDb *db, GError **error)
{
    g_autoptr(GPtrArray) products =
        g_ptr_array_new_with_free_func((GDestroyNotify)oqc_product_unref);
    g_auto(GStrv) names = oqc_catalogue_names(db, error);

    if (names == NULL)
        return NULL;
    for (char **name = names; *name != NULL; name++) {
        OqcProduct *product = oqc_catalogue_find(db, *name, error);

        if (product == NULL)
            return NULL;
        g_ptr_array_add(products, product);
    }
    return g_steal_pointer(&products);
}

/* Such as "VDD 2.8 V, VBAT 4.2 V". Caller frees. */
static char *describe_rails(const double volts[OQC_RAIL_COUNT])
{
    static const char *const names[OQC_RAIL_COUNT] = {"VDD", "VBAT", "VCC"};
    GString *text = g_string_new(NULL);

    for (int rail = 0; rail < OQC_RAIL_COUNT; rail++) {
        if (isnan(volts[rail]))
            continue;
        g_autofree char *value = oqc_quantity_format(volts[rail], OQC_QUANTITY_VOLTAGE);
        g_string_append_printf(text, "%s%s %s", text->len > 0 ? ", " : "", names[rail], value);
    }
    return g_string_free(text, FALSE);
}

/* Returns whether there is any point in trying other voltages. */
static gboolean examine_voltages(Doctor *doctor, OqcFixture *fixture, const double *volts,
                                 const char *wanted)
{
    g_autoptr(GError) error = NULL;
    double measured[OQC_RAIL_COUNT];

    /* The master switch is ahead of the regulators. */
    const gboolean good = oqc_gpio_set(doctor->gpio, OQC_GPIO_ENABLE, TRUE, &error) &&
                          oqc_fixture_check_rails(fixture, volts, measured, &error);

    oqc_gpio_set(doctor->gpio, OQC_GPIO_ENABLE, FALSE, NULL);
    if (!good) {
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_FAULT, OQC_REMARK_RAILS, "%s",
                          error->message);
        return FALSE;
    }
    const OqcRailSpan *supply = &oqc_fixture_capabilities(fixture)->rails[OQC_RAIL_VBAT];
    if (supply->min == supply->max) {
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_GOOD, OQC_REMARK_RAILS,
                          _("The fixed supply is about %.1f V. The fixture can tell no closer."),
                          measured[OQC_RAIL_VBAT]);
        return TRUE;
    }
    g_autofree char *found = describe_rails(measured);
    oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_GOOD, OQC_REMARK_RAILS,
                      _("Set to %s; measured %s."), wanted, found);
    return TRUE;
}

static void examine_fixture(Doctor *doctor, OqcFixture *fixture, const char *port)
{
    g_autoptr(GHashTable) tried = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GError) error = NULL;

    doctor->can = *oqc_fixture_capabilities(fixture);
    if (!oqc_board_check_set_up(&doctor->can, &error)) {
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_FAULT, OQC_REMARK_FIXTURE, "%s",
                          error->message);
        return;
    }
    oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_GOOD, OQC_REMARK_FIXTURE,
                      _("“%s” answers on %s."), oqc_fixture_identity(fixture), port);
    oqc_doctor_examine_adapter(doctor->diagnosis, fixture);
    for (guint i = 0; i < doctor->products->len; i++) {
        const OqcProduct *product = doctor->products->pdata[i];

        for (guint m = 0; m < product->n_modes; m++) {
            OqcRecipe recipe = {product, product->buses[0], &product->modes[m]};

            if (!oqc_recipe_plan(&recipe, &doctor->can, NULL, NULL))
                continue;
            char *wanted = describe_rails(recipe.plan.volts);
            if (g_hash_table_add(tried, wanted) &&
                !examine_voltages(doctor, fixture, recipe.plan.volts, wanted))
                return;
        }
    }
}

static gboolean can_judge(const OqcProduct *product, const OqcMeterModel *model, GError **error)
{
    for (guint m = 0; m < product->n_modes; m++) {
        const OqcRecipe recipe = {product, product->buses[0], &product->modes[m]};

        if (!oqc_recipe_check_meter(&recipe, model, error))
            return FALSE;
    }
    return TRUE;
}

static void examine_accuracy(Doctor *doctor, const OqcMeterModel *model)
{
    guint unfit = 0;

    for (guint i = 0; i < doctor->products->len; i++) {
        const OqcProduct *product = doctor->products->pdata[i];
        g_autoptr(GError) error = NULL;

        if (can_judge(product, model, &error))
            continue;
        /* A meter that suits no product at all leaves the station useless. */
        unfit++;
        oqc_diagnosis_add(doctor->diagnosis,
                          unfit == doctor->products->len ? OQC_REMARK_FAULT : OQC_REMARK_WARNING,
                          OQC_REMARK_METER, "%s: %s", product->name, error->message);
    }
    if (unfit == 0)
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_GOOD, OQC_REMARK_METER,
                          _("It is accurate enough for every limit of every product."));
    if (!model->family->accuracy_confirmed && !oqc_meter_model_is_generic(model))
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_WARNING, OQC_REMARK_METER,
                          _("The station's accuracy figures for the %s are estimates. Compare "
                            "them with its data sheet before you rely on it."),
                          model->title);
}

static void examine_speed(Doctor *doctor, const OqcMeterModel *model)
{
    const char *said = NULL;

    for (guint i = 0; i < doctor->products->len; i++) {
        const OqcProduct *product = doctor->products->pdata[i];
        OqcRecipe recipe;

        oqc_recipe_init(&recipe, product, NULL, NULL, NULL);
        const char *problem = oqc_signature_fit_problem(oqc_recipe_signature_fit(&recipe, model));

        if (product->signature_use == OQC_SIGNATURE_USE_OFF || problem == NULL || problem == said)
            continue;
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_WARNING, OQC_REMARK_METER, "%s", problem);
        said = problem;
    }
}

static void examine_reading(Doctor *doctor, OqcMeter *meter)
{
    g_autoptr(GError) error = NULL;
    double amps = 0;

    if (!oqc_meter_select(meter, OQC_METER_CURRENT, 0.05, OQC_METER_PRECISE, &error) ||
        !oqc_meter_read(meter, &amps, &error)) {
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_FAULT, OQC_REMARK_METER, "%s",
                          error->message);
        return;
    }

    g_autofree char *text = oqc_quantity_format(amps, OQC_QUANTITY_CURRENT);
    if (fabs(amps) > oqc_meter_range_error(oqc_meter_get_range(meter), 0))
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_WARNING, OQC_REMARK_METER,
                          _("It reads %s with nothing powered, which is more than its error. "
                            "Check its leads, and that REL or null is off."),
                          text);
    else
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_GOOD, OQC_REMARK_METER,
                          _("It reads %s with nothing powered."), text);
}

static void examine_serial(Doctor *doctor, const char *identity)
{
    g_autofree char *serial = oqc_meter_identity_serial(identity);

    if (serial == NULL && doctor->config->meter_asset == NULL)
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_WARNING, OQC_REMARK_METER,
                          _("It reports no serial number. Enter its asset number in the settings, "
                            "so that the records can name it."));
    else if (serial != NULL && doctor->config->meter.serial[0] == '\0')
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_NOTE, OQC_REMARK_METER,
                          _("Enter its serial number, %s, in the settings, so that no other meter "
                            "is used under its calibration date."),
                          serial);
}

/* Which products the bench cannot power, and what it leaves unchecked of the others. */
static void examine_reach(Doctor *doctor, const OqcMeterModel *gauge)
{
    for (guint i = 0; i < doctor->products->len && doctor->can.supplies != 0; i++) {
        const OqcProduct *product = doctor->products->pdata[i];
        g_autoptr(GError) error = NULL;
        OqcRecipe recipe;

        oqc_recipe_init(&recipe, product, NULL, NULL, NULL);
        if (!oqc_recipe_plan(&recipe, &doctor->can, gauge, &error)) {
            oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_NOTE, OQC_REMARK_FIXTURE, "%s",
                              error->message);
            continue;
        }
        g_auto(GStrv) gaps = oqc_recipe_gaps(&recipe);
        g_autofree char *text = oqc_gaps_describe((const char *const *)gaps);
        if (gaps[0] != NULL)
            oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_WARNING, OQC_REMARK_METER,
                              _("%s: this bench cannot check %s."), product->name, text);
    }
}

static void examine_sensor(Doctor *doctor, OqcFixture *fixture)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(OqcSensor) sensor =
        oqc_sensor_open(fixture, doctor->clock, doctor->config->shunt_milliohms, &error);
    double amps;

    if (sensor == NULL || !oqc_sensor_read(sensor, OQC_METER_QUICK, &amps, &error)) {
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_FAULT, OQC_REMARK_METER, "%s",
                          error->message);
        return;
    }
    oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_GOOD, OQC_REMARK_METER,
                      _("“%s” answers on %s."), oqc_sensor_get_identity(sensor), doctor->taken);
    examine_reach(doctor, oqc_sensor_get_model(sensor));
}

static void examine_meter(Doctor *doctor, OqcMeter *meter, const char *port)
{
    const OqcLine *line = oqc_meter_get_line(meter);
    const char *identity = oqc_meter_get_identity(meter);

    if (line != NULL)
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_GOOD, OQC_REMARK_METER,
                          _("“%s” answers on %s at %u baud."), identity, port, line->baud);
    else
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_GOOD, OQC_REMARK_METER,
                          _("“%s” answers on %s."), identity, port);
    if (doctor->ports != NULL)
        examine_serial(doctor, identity);
    examine_reading(doctor, meter);
    examine_reach(doctor, oqc_meter_get_model(meter));
    if (doctor->can.series_rails != 0)
        return;
    examine_accuracy(doctor, oqc_meter_get_model(meter));
    examine_speed(doctor, oqc_meter_get_model(meter));
}

static gpointer open_fixture(Doctor *doctor, const char *port, GError **error)
{
    OqcLink *link = oqc_link_open(port, &(OqcLine)OQC_LINE_8N1(OQC_FIXTURE_BAUD), error);

    return link != NULL ? oqc_fixture_open(link, doctor->clock, error) : NULL;
}

static OqcMeter *open_meter_as(const Doctor *doctor, const char *port,
                               const OqcMeterSettings *settings, GError **error)
{
    OqcLink *link = oqc_link_open(port, NULL, error);

    return link != NULL ? oqc_meter_open(link, doctor->clock, settings, error) : NULL;
}

/* Whatever line the settings give, the meter's own is looked for. */
static gpointer open_meter(Doctor *doctor, const char *port, GError **error)
{
    const OqcLine *stated = &doctor->config->meter.line;
    OqcMeterSettings settings = doctor->config->meter;
    OqcMeter *meter = NULL;

    if (stated->baud != 0 || stated->data_bits != 0)
        meter = open_meter_as(doctor, port, &settings, NULL);
    if (meter != NULL)
        return meter;

    settings.line = (OqcLine){0};
    meter = open_meter_as(doctor, port, &settings, error);
    const OqcLine *line = meter != NULL ? oqc_meter_get_line(meter) : NULL;
    if (line != NULL && (stated->baud != 0 || stated->data_bits != 0)) {
        g_autofree char *framing = oqc_line_format_framing(line);

        doctor->diagnosis->meter_line = *line;
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_FAULT, OQC_REMARK_METER,
                          _("It answers at %u baud, %s, and not as the settings say. Change "
                            "them, or its front panel."),
                          line->baud, framing);
    }
    return meter;
}

static gboolean is_device(const char *name, const OqcPort *port)
{
    g_autofree char *device = name != NULL ? oqc_port_resolve(name) : NULL;

    return g_strcmp0(device, port->device) == 0 || g_strcmp0(name, port->name) == 0;
}

/* Other kinds of port may be a console, and are left alone. An instrument that is not in the list
 * may be an oscilloscope or a supply, so it is the last choice. */
static gpointer search(Doctor *doctor, OqcRemarkTopic topic, OpenFunc open, const char *tried,
                       char **found)
{
    const gboolean for_meter = topic == OQC_REMARK_METER;
    g_autoptr(OqcMeter) stranger = NULL;

    for (guint i = 0; i < doctor->ports->len; i++) {
        const OqcPort *port = doctor->ports->pdata[i];
        g_autoptr(GError) error = NULL;

        if (!port->is_usb || (port->is_instrument && !for_meter) || is_device(tried, port) ||
            is_device(doctor->taken, port))
            continue;
        gpointer device = open(doctor, port->name, &error);
        if (device != NULL) {
            g_free(*found);
            *found = g_strdup(port->name);
            if (!for_meter || !oqc_meter_model_is_generic(oqc_meter_get_model(device)))
                return device;
            oqc_meter_close(stranger);
            stranger = device;
        } else if (g_error_matches(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE) ||
                   (for_meter &&
                    g_error_matches(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED))) {
            oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_WARNING, topic, "%s", error->message);
        }
    }
    return g_steal_pointer(&stranger);
}

/* On its own port, or else on another, which is then named in `found`. */
static gpointer find(Doctor *doctor, OqcRemarkTopic topic, OpenFunc open, const char *configured,
                     char **found)
{
    g_autoptr(GError) error = NULL;
    gpointer device = configured != NULL ? open(doctor, configured, &error) : NULL;

    if (device != NULL)
        return device;
    if (error != NULL)
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_FAULT, topic, "%s", error->message);
    device = search(doctor, topic, open, configured, found);
    if (device != NULL)
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_FAULT, topic,
                          _("It is on %s. Put that port in the settings."), *found);
    else if (configured == NULL && topic == OQC_REMARK_FIXTURE)
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_FAULT, topic,
                          _("No fixture answers on a USB port, and the settings name none. Plug "
                            "it in, and load a new board with “oqc fixture flash”."));
    else if (configured == NULL)
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_FAULT, topic,
                          _("No meter answers on a USB port, and the settings name none. Switch "
                            "it on, enable its serial port, and check its cable."));
    return device;
}

static void examine_on_ports(Doctor *doctor)
{
    const OqcConfig *config = doctor->config;
    OqcDiagnosis *diagnosis = doctor->diagnosis;

    oqc_doctor_examine_ports(diagnosis, config, doctor->ports);
    g_autoptr(OqcGpio) gpio = oqc_doctor_examine_gpio(diagnosis, &config->gpio);
    doctor->gpio = gpio;

    g_autoptr(OqcFixture) fixture = find(doctor, OQC_REMARK_FIXTURE, open_fixture,
                                         config->fixture_port, &diagnosis->fixture_port);
    if (fixture != NULL) {
        doctor->taken =
            diagnosis->fixture_port != NULL ? diagnosis->fixture_port : config->fixture_port;
        examine_fixture(doctor, fixture, doctor->taken);
    }

    const OqcGauge gauge = oqc_config_gauge(config);
    if (gauge == OQC_GAUGE_NONE)
        examine_reach(doctor, NULL);
    else if (gauge == OQC_GAUGE_SENSOR && doctor->can.supplies != 0)
        examine_sensor(doctor, fixture);

    g_autoptr(OqcMeter) meter = gauge != OQC_GAUGE_METER
                                    ? NULL
                                    : find(doctor, OQC_REMARK_METER, open_meter, config->meter_port,
                                           &diagnosis->meter_port);
    if (meter != NULL)
        examine_meter(doctor, meter,
                      diagnosis->meter_port != NULL ? diagnosis->meter_port : config->meter_port);
    oqc_doctor_run_self_test(diagnosis, fixture, meter, doctor->clock, gpio, doctor->cancellable);
    oqc_doctor_examine_calibration(diagnosis, doctor->db, config);
}

static void examine_built_in(Doctor *doctor, OqcBench *bench)
{
    const char *where = _(oqc_bench_get_stand_in(bench)->bench_title);
    g_autoptr(GError) error = NULL;

    if (!oqc_bench_connect(bench, &error)) {
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_FAULT, OQC_REMARK_PORTS, "%s",
                          error->message);
        return;
    }
    examine_fixture(doctor, oqc_bench_get_fixture(bench), where);
    if (oqc_bench_get_meter(bench) != NULL) {
        examine_meter(doctor, oqc_bench_get_meter(bench), where);
        oqc_doctor_run_self_test(doctor->diagnosis, oqc_bench_get_fixture(bench),
                                 oqc_bench_get_meter(bench), oqc_bench_get_clock(bench), NULL,
                                 doctor->cancellable);
        return;
    }
    if (oqc_bench_get_gauge_identity(bench) != NULL)
        oqc_diagnosis_add(doctor->diagnosis, OQC_REMARK_GOOD, OQC_REMARK_METER,
                          _("“%s” answers on %s."), oqc_bench_get_gauge_identity(bench), where);
    examine_reach(doctor, oqc_bench_get_gauge_model(bench));
}

OqcDiagnosis *oqc_doctor_examine(OqcDb *db, const OqcConfig *config, gboolean simulated,
                                 GCancellable *cancellable, GError **error)
{
    g_autoptr(GPtrArray) products = list_products(db, error);

    if (products == NULL)
        return NULL;
    g_autoptr(OqcDiagnosis) diagnosis = oqc_diagnosis_new();
    g_autoptr(OqcClock) clock = oqc_clock_new_real();
    g_autoptr(OqcBench) built_in = oqc_bench_open_built_in(config, simulated, OQC_PACE_FASTEST);
    g_autoptr(GPtrArray) ports = built_in != NULL ? NULL : oqc_ports_list();
    Doctor doctor = {db, config, products, diagnosis, clock, ports, cancellable};

    oqc_clock_set_pulse(clock, oqc_pulse_cancellable, cancellable);
    if (built_in != NULL)
        examine_built_in(&doctor, built_in);
    else
        examine_on_ports(&doctor);
    oqc_doctor_examine_camera(diagnosis, db, config, built_in, products);
    return oqc_pulse_cancellable(cancellable, error) ? g_steal_pointer(&diagnosis) : NULL;
}
