#include "tests/patterns/specimen.h"

#include "app/product/catalogue.h"
#include "drivers/meter/meter.h"
#include "drivers/sim/meter/meter.h"
#include "drivers/sim/panel/rig.h"

#define DRAWING_TIME (5 * G_TIME_SPAN_MILLISECOND)

struct OqcSpecimenMeter {
    OqcClock *clock;
    OqcSimMeter *model;
    OqcMeter *driver;
    /* While a signature is taken. */
    OqcSpecimen *specimen;
    gint64 origin; /* the clock's time at the panel's time 0 */
    gboolean may_be_quick;
};

OqcProduct *oqc_specimen_product(int index, OqcSimModule *module)
{
    static const char *const names[OQC_SPECIMEN_ALL_PRODUCTS] = {
        "AOM12864A0-0.96WW", "HP12864-05-KSBG30P096-A", "TOJMD013C",      "TSO12832-00",
        "TSO12864-07",       "SH1107-128x128",          "SSD1305-128x32", "UG-2864KLBMG01"};
    g_autoptr(GError) error = NULL;

    g_assert_true(oqc_sim_module_find(names[index], module));

    OqcProduct *product = oqc_catalogue_find(NULL, names[index], &error);

    g_assert_no_error(error);
    return product;
}

static void send(OqcSpecimen *specimen, const uint8_t *commands, size_t length)
{
    oqc_sim_panel_write(specimen->panel, FALSE, commands, length, specimen->now);
}

OqcSpecimen oqc_specimen_light(const OqcProduct *product, const OqcSupplyMode *mode,
                               const OqcSimModule *module, guint32 seed, const OqcSimFaults *faults)
{
    OqcSpecimen specimen = {product, mode, oqc_sim_panel_new(module, seed, faults)};

    specimen.now = oqc_sim_rig_power(specimen.panel, mode->supply);
    send(&specimen, g_bytes_get_data(mode->init, NULL), g_bytes_get_size(mode->init));
    send(&specimen, (const uint8_t[]){OQC_COMMAND_DISPLAY_ON}, 1);
    specimen.now += product->waits.after_display_on;
    return specimen;
}

void oqc_specimen_clear(OqcSpecimen *specimen)
{
    g_clear_pointer(&specimen->panel, oqc_sim_panel_free);
}

static void draw(OqcSpecimen *specimen, const OqcBitmap *bitmap)
{
    const int column = specimen->product->column_offset;

    for (int page = 0; page < oqc_bitmap_n_pages(bitmap); page++) {
        const uint8_t address[] = {(uint8_t)(OQC_COMMAND_PAGE + page),
                                   (uint8_t)(OQC_COMMAND_COLUMN_LOW + column % 16),
                                   (uint8_t)(OQC_COMMAND_COLUMN_HIGH + column / 16)};

        send(specimen, address, sizeof address);
        oqc_sim_panel_write(specimen->panel, TRUE, bitmap->pages[page], bitmap->width,
                            specimen->now);
    }
}

void oqc_specimen_show(OqcSpecimen *specimen, const OqcPattern *pattern, OqcBitmap *expected,
                       OqcGlassPicture *seen)
{
    const OqcProduct *product = specimen->product;
    const uint8_t settings[] = {
        OQC_COMMAND_CONTRAST,
        (uint8_t)(pattern->drive == OQC_DRIVE_DIM ? product->dim_contrast
                                                  : specimen->mode->contrast),
        pattern->drive == OQC_DRIVE_ALL_ON ? OQC_COMMAND_ALL_ON : OQC_COMMAND_SHOW_RAM,
    };

    oqc_pattern_draw(pattern, product->width, product->height, expected);
    send(specimen, settings, sizeof settings);
    if (pattern->drive != OQC_DRIVE_ALL_ON)
        draw(specimen, expected);
    oqc_sim_panel_picture(specimen->panel, specimen->now, seen);
}

static double terminals(gpointer data, OqcMeterFunction function, gint64 from, gint64 to)
{
    const OqcSpecimenMeter *meter = data;
    const OqcSpecimen *specimen = meter->specimen;

    if (specimen == NULL)
        return 0;
    return oqc_sim_panel_amps(specimen->panel,
                              specimen->mode->supply == OQC_SUPPLY_EXTERNAL ? OQC_RAIL_VCC
                                                                            : OQC_RAIL_VBAT,
                              from - meter->origin, to - meter->origin);
}

OqcSpecimenMeter *oqc_specimen_meter_new(const char *name)
{
    OqcSpecimenMeter *meter = g_new0(OqcSpecimenMeter, 1);
    g_autoptr(GError) error = NULL;

    meter->clock = oqc_clock_new_virtual();
    meter->model = oqc_sim_meter_new(name, meter->clock, 1, terminals, meter, &error);
    g_assert_no_error(error);

    OqcLink *link = oqc_sim_meter_connect(meter->model, &error);

    g_assert_no_error(error);
    meter->driver = oqc_meter_open(link, meter->clock, NULL, &error);
    g_assert_no_error(error);
    return meter;
}

void oqc_specimen_meter_free(OqcSpecimenMeter *meter)
{
    oqc_meter_close(meter->driver);
    oqc_sim_meter_free(meter->model);
    oqc_clock_free(meter->clock);
    g_free(meter);
}

static const OqcLimit *main_limit(const OqcSupplyMode *mode)
{
    static const OqcMeasurement main_current[OQC_SUPPLY_COUNT] = {
        [OQC_SUPPLY_PUMP] = OQC_MEASUREMENT_IBAT,
        [OQC_SUPPLY_EXTERNAL] = OQC_MEASUREMENT_ICC,
        [OQC_SUPPLY_SINGLE] = OQC_MEASUREMENT_ISUPPLY,
    };

    return &mode->limits[main_current[mode->supply]];
}

OqcSignatureFit oqc_specimen_meter_fit(const OqcSpecimenMeter *meter, const OqcProduct *product,
                                       const OqcSupplyMode *mode)
{
    const OqcMeterModel *model = oqc_meter_get_model(meter->driver);
    const OqcMeterRange *range =
        oqc_meter_model_range(model, OQC_METER_CURRENT, main_limit(mode)->max);
    OqcSignatureSpeed speeds[OQC_METER_SPEED_COUNT];

    for (OqcMeterSpeed speed = 0; speed < OQC_METER_SPEED_COUNT; speed++)
        speeds[speed] = (OqcSignatureSpeed){oqc_meter_model_step(model, range, speed),
                                            oqc_meter_model_reading_time(model, speed)};
    return oqc_signature_fit(product->width, product->height, main_limit(mode)->typical,
                             &speeds[OQC_METER_PRECISE], &speeds[OQC_METER_QUICK]);
}

static gboolean read_bitmap(gpointer data, const OqcBitmap *bitmap, gboolean ripples,
                            const OqcBitmap *next, double *amps, GError **error)
{
    OqcSpecimenMeter *meter = data;
    OqcSpecimen *specimen = meter->specimen;

    specimen->now = oqc_clock_now(meter->clock) - meter->origin;
    draw(specimen, bitmap);
    oqc_clock_pass(meter->clock, DRAWING_TIME);
    return oqc_meter_select(meter->driver, OQC_METER_CURRENT, main_limit(specimen->mode)->max,
                            meter->may_be_quick && !ripples ? OQC_METER_QUICK : OQC_METER_PRECISE,
                            error) &&
           oqc_meter_read(meter->driver, amps, error);
}

OqcSignature oqc_specimen_signature(OqcSpecimen *specimen, OqcSpecimenMeter *meter,
                                    const OqcSignatureThresholds *thresholds)
{
    const OqcProduct *product = specimen->product;
    g_autoptr(GError) error = NULL;
    OqcSignature signature;

    meter->specimen = specimen;
    meter->origin = oqc_clock_now(meter->clock) - specimen->now;
    meter->may_be_quick =
        oqc_specimen_meter_fit(meter, product, specimen->mode) == OQC_SIGNATURE_FITS_QUICK;
    oqc_signature_take((OqcSignatureGlass){product->width, product->height, product->scans_columns},
                       thresholds, read_bitmap, meter, &signature, &error);
    g_assert_no_error(error);
    specimen->now = oqc_clock_now(meter->clock) - meter->origin;
    meter->specimen = NULL;
    return signature;
}
