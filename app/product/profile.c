/* From the text of a profile to a product. docs/reference/profiles.md lists the keys. */
#include "app/product/supply.h"
#include "app/text/decode.h"
#include "drivers/fixture/boards.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define MAX_NAME 64
#define MAX_WAIT (10 * G_TIME_SPAN_SECOND)
#define LEAST_CAMERA_THRESHOLD 0.02
#define MS G_TIME_SPAN_MILLISECOND
/* For a board that resets itself, through a capacitor or a supervisor chip. */
#define OWN_RESET (300 * MS)

/* Reads a list of distinct words of `choices` into `indices`, and returns how many. */
static guint read_choices(OqcSettings *settings, const char *key, const char *const *choices,
                          int *indices)
{
    g_auto(GStrv) words = NULL;
    guint count = 0;
    guint seen = 0;

    oqc_settings_list(settings, key, OQC_REQUIRED, &words);
    for (char **word = words; word != NULL && *word != NULL; word++) {
        g_autoptr(GError) error = NULL;
        int index = 0;

        if (!oqc_choice_parse(*word, choices, &index, &error))
            oqc_settings_refuse(settings, key, "%s: %s", key, error->message);
        else if ((seen & (1U << index)) == 0)
            indices[count++] = index;
        seen |= 1U << index;
    }
    return count;
}

static void read_byte(OqcSettings *settings, const char *key, int min, int max, int *value)
{
    g_autoptr(GBytes) bytes = NULL;

    if (!oqc_settings_bytes(settings, key, OQC_OPTIONAL, &bytes))
        return;
    *value = g_bytes_get_size(bytes) == 1 ? *(const guint8 *)g_bytes_get_data(bytes, NULL) : -1;
    if (*value < min || *value > max)
        oqc_settings_refuse(settings, key, _("%s does not fit. Give one byte from %02X to %02X."),
                            key, min, max);
}

static void read_controller(OqcSettings *settings, OqcProduct *product)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    int index = 0;

    for (const OqcController *chip = oqc_controllers(); chip->name != NULL; chip++)
        g_ptr_array_add(names, (gpointer)chip->name);
    oqc_settings_choice(settings, "controller", OQC_REQUIRED, (const char *const *)names->pdata,
                        &index);
    product->controller = &oqc_controllers()[index];
}

static void check_connections(OqcSettings *settings, const OqcProduct *product)
{
    const OqcController *chip = product->controller;

    for (guint i = 0; i < product->n_buses; i++)
        if (chip->cycle_ns[product->buses[i]] == 0)
            oqc_settings_refuse(settings, "buses", _("The %s has no %s bus. Take it off the list."),
                                chip->name, oqc_bus_names[product->buses[i]]);
    for (guint i = 0; i < product->n_modes; i++)
        if (product->modes[i].supply == OQC_SUPPLY_PUMP && chip->pump_bit == 0)
            oqc_settings_refuse(settings, "supplies",
                                _("The %s has no charge pump. Write external for a bare panel, or "
                                  "single for a board with its own converter."),
                                chip->name);
}

/* Boards and makers' code often give the byte that is sent, which ends with the read bit. */
static void read_address(OqcSettings *settings, OqcProduct *product)
{
    int address = 0x3C;

    read_byte(settings, "i2c-address", 0, 0xFF, &address);
    product->i2c_address = address >= 0x78 ? address >> 1 : address;
    if (product->i2c_address != 0x3C && product->i2c_address != 0x3D)
        oqc_settings_refuse(
            settings, "i2c-address",
            _("i2c-address does not fit. Write 3C or 3D, which boards also print as "
              "78 and 7A."));
}

/* A profile that names none is still kept from the adapters of the other kind of module. */
static void read_adapter(OqcSettings *settings, OqcProduct *product)
{
    const guint own =
        OQC_BIT(OQC_ADAPTER_OWN_1) | OQC_BIT(OQC_ADAPTER_OWN_2) | OQC_BIT(OQC_ADAPTER_OWN_3);
    const guint tails =
        OQC_BIT(OQC_ADAPTER_TAIL_30) | OQC_BIT(OQC_ADAPTER_ZIF_30) | OQC_BIT(OQC_ADAPTER_TAIL_15);
    const gboolean on_board = product->modes[0].supply == OQC_SUPPLY_SINGLE;
    int index = 0;

    product->adapters = own | (on_board ? OQC_BIT(OQC_ADAPTER_PINS_7) : tails);
    if (!oqc_settings_choice(settings, "adapter", OQC_OPTIONAL,
                             oqc_adapter_names + OQC_ADAPTER_TAIL_30, &index))
        return;
    product->adapters &= OQC_BIT(OQC_ADAPTER_TAIL_30 + index);
    if (product->adapters == 0)
        oqc_settings_refuse(settings, "adapter",
                            _("That adapter is for the other kind of module. A board with one "
                              "supply pin takes pins-7, and a bare panel any other."));
}

static void read_connections(OqcSettings *settings, OqcProduct *product)
{
    int indices[MAX(OQC_BUS_COUNT, OQC_SUPPLY_COUNT)];

    product->n_buses = read_choices(settings, "buses", oqc_bus_names, indices);
    for (guint i = 0; i < product->n_buses; i++)
        product->buses[i] = (OqcBus)indices[i];
    product->n_modes = read_choices(settings, "supplies", oqc_supply_names, indices);
    for (guint i = 0; i < product->n_modes; i++)
        product->modes[i].supply = (OqcSupply)indices[i];
    check_connections(settings, product);
    read_adapter(settings, product);
    read_address(settings, product);
    product->reset_pin = TRUE;
    oqc_settings_boolean(settings, "reset-pin", OQC_OPTIONAL, &product->reset_pin);
}

static void read_identity(OqcSettings *settings, OqcProduct *product)
{
    oqc_settings_enter(settings, "product", OQC_REQUIRED);
    if (oqc_settings_text(settings, "name", OQC_REQUIRED, &product->name) &&
        (g_utf8_strlen(product->name, -1) > MAX_NAME || strpbrk(product->name, "\n\r\t") != NULL))
        oqc_settings_refuse(settings, "name",
                            _("The name is too long. Give one line of up to %d characters."),
                            MAX_NAME);
    if (product->name != NULL && g_regex_match_simple("\\s#\\pL{2}", product->name, 0, 0))
        g_ptr_array_add(
            product->warnings,
            g_strdup_printf(_("name: all of “%s” is the name. To begin a comment, put a "
                              "space after the #."),
                            product->name));
    product->description = g_strdup("");
    oqc_settings_text(settings, "description", OQC_OPTIONAL, &product->description);
    read_controller(settings, product);
    read_connections(settings, product);
}

/* A value without its comment. Caller frees. */
static char *read_words(OqcSettings *settings, const char *key)
{
    g_auto(GStrv) words = NULL;

    return oqc_settings_list(settings, key, OQC_OPTIONAL, &words) ? g_strjoinv(" ", words) : NULL;
}

/* Sellers of two-colour glass name the colours in either order; the yellow strip is at the top. */
static void read_colour(OqcSettings *settings, OqcProduct *product)
{
    static const char *const colours[] = {"yellow", "white", "green", "blue", NULL};
    static const char *const chinese[] = {"黄", "白", "绿", "蓝", NULL};
    g_autofree char *text = read_words(settings, "colour");
    g_autofree char *words = oqc_text_keyword(text != NULL ? text : "white");
    g_autoptr(GString) rest = g_string_new(words);
    const char *found[G_N_ELEMENTS(colours)] = {NULL};
    guint count = 0;

    for (int i = 0; colours[i] != NULL; i++)
        if (g_string_replace(rest, colours[i], "", 0) + g_string_replace(rest, chinese[i], "", 0) >
            0)
            found[count++] = colours[i];
    if (count == 0 || count > 2 || !g_regex_match_simple("^([-/+&]|and|双|色)*$", rest->str, 0, 0))
        oqc_settings_refuse(
            settings, "colour",
            _("colour: “%s” is not known. Write white, blue, yellow or green, or two "
              "of them as yellow/blue."),
            words);
    product->colour = g_strjoinv("/", (char **)found);
}

static gboolean is_wiring(const OqcController *chip, GBytes *commands)
{
    gsize length = 0;
    const guint8 *bytes = g_bytes_get_data(commands, &length);

    for (gsize at = 0; at < length; at++) {
        const guint8 command = bytes[at];

        if (command == OQC_COMMAND_PIN_ORDER || command == OQC_COMMAND_OFFSET) {
            if (++at == length || oqc_controller_arguments(chip, command) != 1)
                return FALSE;
        } else if (command != OQC_COMMAND_REMAP_OFF && command != OQC_COMMAND_REMAP_ON &&
                   command != OQC_COMMAND_SCAN_UP && command != OQC_COMMAND_SCAN_DOWN) {
            return FALSE;
        }
    }
    return TRUE;
}

static void read_wiring(OqcSettings *settings, OqcProduct *product)
{
    g_autofree char *text = read_words(settings, "wiring");

    if (text == NULL)
        return;
    product->wiring = oqc_bytes_parse(g_ascii_strcasecmp(text, "init") == 0 ? "" : text, NULL);
    if (product->wiring == NULL || !is_wiring(product->controller, product->wiring))
        oqc_settings_refuse(settings, "wiring",
                            _("wiring: write “init”, or the commands that make this glass upright: "
                              "A0 or A1, C0 or C8, and DA and D3 with their bytes."));
}

static void read_glass(OqcSettings *settings, OqcProduct *product)
{
    const OqcController *chip = product->controller;

    oqc_settings_enter(settings, "glass", OQC_REQUIRED);
    if (chip->scans_columns)
        oqc_settings_boolean(settings, "exchange-axes", OQC_OPTIONAL, &product->exchange_axes);
    product->scans_columns = chip->scans_columns && !product->exchange_axes;
    product->width = product->exchange_axes ? chip->rows : chip->columns;
    product->height = product->exchange_axes ? chip->columns : chip->rows;
    oqc_settings_integer(settings, "width", OQC_REQUIRED, 16, product->width, &product->width);
    oqc_settings_integer(settings, "height", OQC_REQUIRED, 8, product->height, &product->height);
    oqc_settings_integer(settings, "column-offset", OQC_OPTIONAL, 0,
                         chip->columns -
                             (product->exchange_axes ? product->height : product->width),
                         &product->column_offset);
    read_colour(settings, product);
    read_wiring(settings, product);
}

static GTimeSpan read_time(OqcSettings *settings, const char *key, GTimeSpan usual, GTimeSpan min,
                           GTimeSpan max)
{
    double seconds = 0;

    if (!oqc_settings_quantity(settings, key, OQC_OPTIONAL, OQC_QUANTITY_TIME, &seconds))
        return usual;
    const double time = round(seconds * G_USEC_PER_SEC);
    if (time >= (double)min && time <= (double)max)
        return (GTimeSpan)time;

    g_autofree char *least = oqc_quantity_format((double)min / G_USEC_PER_SEC, OQC_QUANTITY_TIME);
    g_autofree char *most = oqc_quantity_format((double)max / G_USEC_PER_SEC, OQC_QUANTITY_TIME);
    oqc_settings_refuse(settings, key, _("%s does not fit. Give a time from %s to %s."), key, least,
                        most);
    return usual;
}

static GTimeSpan read_reset(OqcSettings *settings, const OqcController *chip)
{
    g_autofree char *text = read_words(settings, "reset");

    if (text != NULL &&
        g_regex_match_simple("^(0+ ?[mu]?s?|-1|no|none)$", text, G_REGEX_CASELESS, 0))
        oqc_settings_refuse(settings, "reset",
                            _("If the module has no reset pin, remove this line and write "
                              "“reset-pin = no” in [product]."));
    return read_time(settings, "reset", 100 * MS, chip->min_reset, MAX_WAIT);
}

static void read_waits(OqcSettings *settings, OqcProduct *product)
{
    const OqcController *chip = product->controller;
    OqcWaits *waits = &product->waits;

    oqc_settings_enter(settings, "waits", OQC_OPTIONAL);
    waits->before_reset = read_time(settings, "before-reset", 100 * MS, 0, MAX_WAIT);
    waits->reset = product->reset_pin
                       ? read_reset(settings, chip)
                       : MAX(read_time(settings, "reset", 0, 0, MAX_WAIT), chip->min_reset);
    waits->after_reset = read_time(settings, "after-reset", 100 * MS, 0, MAX_WAIT);
    waits->before_display_on = read_time(settings, "before-display-on", 100 * MS, 0, MAX_WAIT);
    waits->after_display_on = read_time(settings, "after-display-on", 100 * MS, 0, MAX_WAIT);
    /* Whatever a module's sheet says, the chip gets the time that it needs. */
    waits->before_reset = MAX(waits->before_reset, chip->min_before_reset);
    if (!product->reset_pin)
        waits->before_reset = MAX(waits->before_reset, OWN_RESET);
    for (guint i = 0; i < product->n_modes; i++)
        if (product->modes[i].supply != OQC_SUPPLY_EXTERNAL)
            waits->after_display_on = MAX(waits->after_display_on, chip->pump_start_up);
    waits->sleep = read_time(settings, "sleep", 100 * MS, 0, MAX_WAIT);
    waits->power_down =
        read_time(settings, "power-down", chip->power_down, chip->power_down, MAX_WAIT);
    waits->unattended =
        read_time(settings, "unattended", G_TIME_SPAN_MINUTE, G_TIME_SPAN_SECOND, G_TIME_SPAN_HOUR);
}

static void add_patterns(OqcSettings *settings, OqcProduct *product, const char *word)
{
    g_autofree char *name = oqc_text_keyword(word);
    GPtrArray *suite = oqc_pattern_suite(name, product->width, product->height);
    const OqcPattern *pattern = oqc_pattern_find(name);

    if (suite != NULL)
        g_ptr_array_extend_and_steal(product->patterns, suite);
    else if (pattern != NULL)
        g_ptr_array_add(product->patterns, (gpointer)pattern);
    else
        oqc_settings_refuse(settings, "suite",
                            _("“%s” is not a pattern. Write default, long, or names from “oqc "
                              "pattern list”."),
                            word);
}

static void read_patterns(OqcSettings *settings, OqcProduct *product)
{
    g_auto(GStrv) words = g_strsplit("default", ",", -1);

    oqc_settings_enter(settings, "patterns", OQC_OPTIONAL);
    oqc_settings_list(settings, "suite", OQC_OPTIONAL, &words);
    product->patterns = g_ptr_array_new();
    for (char **word = words; *word != NULL; word++)
        add_patterns(settings, product, *word);
    for (guint i = 0; product->scans_columns && i < product->patterns->len; i++)
        product->patterns->pdata[i] =
            (gpointer)oqc_pattern_for_columns(product->patterns->pdata[i]);
    product->dim_contrast = 0x10;
    read_byte(settings, "dim-contrast", 0, 0xFF, &product->dim_contrast);
    if (product->dim_contrast < product->controller->min_contrast) {
        product->dim_contrast = product->controller->min_contrast;
        g_ptr_array_add(
            product->warnings,
            g_strdup_printf(_("dim-contrast: the %s has no contrast below %02X, so that is used."),
                            product->controller->name, product->dim_contrast));
    }
}

static void read_threshold(OqcSettings *settings, const char *key, OqcQuantity quantity,
                           double *value)
{
    if (oqc_settings_quantity(settings, key, OQC_OPTIONAL, quantity, value) &&
        (*value <= 0 || *value > 1))
        oqc_settings_refuse(settings, key,
                            _("%s would find nothing, or everything. Remove it, or learn it from "
                              "good units."),
                            key);
}

static void read_signature(OqcSettings *settings, OqcProduct *product)
{
    static const char *const uses[] = {"off", "advice", "binding", NULL};
    OqcSignatureThresholds *thresholds = &product->signature;
    int use = OQC_SIGNATURE_USE_ADVICE;

    oqc_settings_enter(settings, "signature", OQC_OPTIONAL);
    oqc_settings_choice(settings, "use", OQC_OPTIONAL, uses, &use);
    product->signature_use = (OqcSignatureUse)use;
    *thresholds = (OqcSignatureThresholds)OQC_SIGNATURE_DEFAULTS;
    read_threshold(settings, "min-lit", OQC_QUANTITY_CURRENT, &thresholds->min_lit);
    read_threshold(settings, "max-black", OQC_QUANTITY_FRACTION, &thresholds->max_black);
    read_threshold(settings, "missing", OQC_QUANTITY_FRACTION, &thresholds->missing);
    read_threshold(settings, "excess", OQC_QUANTITY_FRACTION, &thresholds->excess);
}

static void read_camera_threshold(OqcSettings *settings, const char *key, double most,
                                  double *value)
{
    if (oqc_settings_quantity(settings, key, OQC_OPTIONAL, OQC_QUANTITY_FRACTION, value) &&
        (*value < LEAST_CAMERA_THRESHOLD || *value > most))
        oqc_settings_refuse(settings, key,
                            _("%s would find nothing, or everything. Remove it, or learn it from "
                              "good units."),
                            key);
}

static void read_camera(OqcSettings *settings, OqcProduct *product)
{
    static const char *const uses[] = {"off", "advice", "binding", NULL};
    int use = OQC_CAMERA_USE_ADVICE;

    oqc_settings_enter(settings, "camera", OQC_OPTIONAL);
    oqc_settings_choice(settings, "use", OQC_OPTIONAL, uses, &use);
    product->camera_use = (OqcCameraUse)use;
    product->camera = (OqcCameraThresholds)OQC_CAMERA_DEFAULTS;
    /* A pixel that lacks half of its light is read as dark, whatever this says. */
    read_camera_threshold(settings, "darker", 0.5, &product->camera.darker);
    read_camera_threshold(settings, "glow", 0.5, &product->camera.glow);
    read_camera_threshold(settings, "uneven", 0.7, &product->camera.uneven);
    read_camera_threshold(settings, "tint", 0.9, &product->camera.tint);
}

static void read_optics(OqcSettings *settings, OqcProduct *product)
{
    oqc_settings_enter(settings, "optics", OQC_OPTIONAL);
    oqc_settings_boolean(settings, "check-brightness", OQC_OPTIONAL, &product->check_brightness);
    oqc_settings_boolean(settings, "check-colour", OQC_OPTIONAL, &product->check_colour);

    const OqcLimit x = oqc_limit_read(settings, "cie-x", OQC_QUANTITY_NUMBER, FALSE);
    const OqcLimit y = oqc_limit_read(settings, "cie-y", OQC_QUANTITY_NUMBER, FALSE);
    for (guint i = 0; i < product->n_modes; i++) {
        product->modes[i].limits[OQC_MEASUREMENT_CIE_X] = x;
        product->modes[i].limits[OQC_MEASUREMENT_CIE_Y] = y;
    }
}

static void read_workplace(OqcSettings *settings, OqcProduct *product)
{
    oqc_settings_enter(settings, "room", OQC_OPTIONAL);
    product->temperature = oqc_limit_read(settings, "temperature", OQC_QUANTITY_TEMPERATURE, FALSE);
    product->humidity = oqc_limit_read(settings, "humidity", OQC_QUANTITY_FRACTION, FALSE);
    product->checklist = g_new0(char *, 1);
    oqc_settings_list(settings, "checklist", OQC_OPTIONAL, &product->checklist);

    oqc_settings_enter(settings, "station-check", OQC_OPTIONAL);
    product->station_check_every = read_time(settings, "every", 0, 0, 31 * G_TIME_SPAN_DAY);

    if (oqc_settings_enter(settings, "packing", OQC_OPTIONAL)) {
        oqc_settings_integer(settings, "pockets-per-tray", OQC_REQUIRED, 1, 10000,
                             &product->pockets_per_tray);
        oqc_settings_integer(settings, "trays-per-box", OQC_REQUIRED, 1, 10000,
                             &product->trays_per_box);
    }
}

OqcProduct *oqc_product_parse(const char *text, const char *name, GError **error)
{
    g_autoptr(OqcSettings) settings = oqc_settings_parse(text, name, error);

    if (settings == NULL)
        return NULL;

    g_autoptr(OqcProduct) product = g_atomic_rc_box_new0(OqcProduct);
    product->text = g_strdup(text);
    product->warnings = g_ptr_array_new_with_free_func(g_free);
    read_identity(settings, product);
    read_glass(settings, product);
    oqc_supply_read(settings, product);
    read_waits(settings, product);
    read_patterns(settings, product);
    read_signature(settings, product);
    read_camera(settings, product);
    read_optics(settings, product);
    read_workplace(settings, product);
    oqc_stress_list_read(settings, &product->reliability);
    product->cosmetics = oqc_cosmetic_read(settings);
    product->scheme = oqc_scheme_read(settings);
    return oqc_settings_finish(settings, error) ? g_steal_pointer(&product) : NULL;
}

OqcProduct *oqc_product_load(const char *path, const char *encoding, GError **error)
{
    g_autofree char *doubt = NULL;
    g_autofree char *text = oqc_text_load_as(path, OQC_SETTINGS_MAX_BYTES, encoding, &doubt, error);
    OqcProduct *product = text != NULL ? oqc_product_parse(text, path, error) : NULL;

    if (product != NULL && doubt != NULL)
        g_ptr_array_add(product->warnings, g_steal_pointer(&doubt));
    return product;
}
