#include "drivers/gpio/lookup.h"

#include "drivers/common/error.h"

#include <errno.h>
#include <glib/gi18n-lib.h>

/* The chips that can be opened. `forbidden` tells whether there are others. */
static GPtrArray *open_chips(gboolean *forbidden)
{
    GPtrArray *chips = g_ptr_array_new_with_free_func((GDestroyNotify)oqc_gpio_chip_close);
    g_autoptr(GDir) devices = g_dir_open("/sys/bus/gpio/devices", 0, NULL);
    const char *name = NULL;

    *forbidden = FALSE;
    while (devices != NULL && (name = g_dir_read_name(devices)) != NULL) {
        g_autofree char *path = g_build_filename("/dev", name, NULL);
        OqcGpioChip *chip = oqc_gpio_chip_open(path);

        if (chip != NULL)
            g_ptr_array_add(chips, chip);
        else
            *forbidden |= errno == EACCES || errno == EPERM;
    }
    return chips;
}

static GStrv labels_of(const GPtrArray *chips)
{
    GStrv labels = g_new0(char *, chips->len + 1);

    for (guint i = 0; i < chips->len; i++)
        labels[i] = g_utf8_make_valid(oqc_gpio_chip_label(chips->pdata[i]), -1);
    return labels;
}

GStrv oqc_gpio_list_chips(void)
{
    gboolean forbidden = FALSE;
    g_autoptr(GPtrArray) chips = open_chips(&forbidden);

    return labels_of(chips);
}

OqcGpioChip *oqc_gpio_find_chip(const char *label, GError **error)
{
    gboolean forbidden = FALSE;
    g_autoptr(GPtrArray) chips = open_chips(&forbidden);
    guint matches = 0;
    guint index = 0;

    for (guint i = 0; i < chips->len; i++) {
        if (g_str_equal(oqc_gpio_chip_label(chips->pdata[i]), label)) {
            matches++;
            index = i;
        }
    }
    if (matches == 1) {
        g_info("GPIO is on the chip labelled %s", label);
        return g_ptr_array_steal_index(chips, index);
    }

    g_auto(GStrv) labels = labels_of(chips);
    g_autofree char *others = g_strjoinv(", ", labels);
    if (matches > 1)
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                    _("Several GPIO chips are labelled “%s”. Unplug all but one."), label);
    else if (forbidden)
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                    _("You may not use the GPIO chips. Join the group that owns /dev/gpiochip0 "
                      "(gpio or dialout) with “sudo adduser %s GROUP”, then log in again."),
                    g_get_user_name());
    else if (chips->len == 0)
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                    _("This computer has no GPIO chip. Plug the adapter in, or remove GPIO from "
                      "the station's settings."));
    else
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                    _("No GPIO chip is labelled “%s”. Choose one of: %s."), label, others);
    return NULL;
}

static int find_offset(OqcGpioChip *chip, const char *line)
{
    guint64 offset = 0;

    if (!g_ascii_string_to_unsigned(line, 10, 0, G_MAXINT, &offset, NULL))
        return oqc_gpio_chip_find_line(chip, line);
    return offset < oqc_gpio_chip_line_count(chip) ? (int)offset : -1;
}

/* Drivers refuse what their chip lacks with various codes, so any but EBUSY earns another try. */
static OqcGpioLine *request_input(OqcGpioChip *chip, guint offset, gboolean idle_high)
{
    const OqcGpioPull pull = idle_high ? OQC_GPIO_PULL_UP : OQC_GPIO_PULL_DOWN;
    const struct {
        OqcGpioPull pull;
        gboolean with_edges;
    } wishes[] = {{pull, TRUE}, {pull, FALSE}, {OQC_GPIO_PULL_NONE, FALSE}};

    for (size_t i = 0; i < G_N_ELEMENTS(wishes); i++) {
        OqcGpioLine *line =
            oqc_gpio_chip_request_input(chip, offset, wishes[i].pull, wishes[i].with_edges);

        if (line != NULL || errno == EBUSY)
            return line;
    }
    return NULL;
}

OqcGpioLine *oqc_gpio_claim(OqcGpioChip *chip, const OqcGpioPin *pin, OqcGpioRole role,
                            GError **error)
{
    const int offset = find_offset(chip, pin->line);

    if (offset < 0) {
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                    _("The GPIO chip %s has no line “%s” for %s. Give a line's name, or a number "
                      "below %u."),
                    oqc_gpio_chip_label(chip), pin->line, oqc_gpio_role_name(role),
                    oqc_gpio_chip_line_count(chip));
        return NULL;
    }
    OqcGpioLine *line = role < OQC_GPIO_INPUT_COUNT
                            ? request_input(chip, offset, pin->active_low)
                            : oqc_gpio_chip_request_output(chip, offset, pin->active_low);
    const int code = errno;

    if (line == NULL && code == EBUSY)
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                    _("Cannot use GPIO line %s for %s (%s). Close the program that holds it, or "
                      "choose another line."),
                    pin->line, oqc_gpio_role_name(role), g_strerror(code));
    else if (line == NULL)
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                    _("The GPIO chip refuses line %s for %s (%s). On a USB adapter, make that pin "
                      "a GPIO with its maker's tool; or choose another line."),
                    pin->line, oqc_gpio_role_name(role), g_strerror(code));
    return line;
}

gboolean oqc_gpio_kernel_keeps_outputs(const char *label)
{
    const char *driver = g_str_has_prefix(label, "pinctrl-rp1")    ? "pinctrl_rp1"
                         : g_str_has_prefix(label, "pinctrl-bcm2") ? "pinctrl_bcm2835"
                                                                   : NULL;

    if (driver == NULL)
        return FALSE;
    g_autofree char *path =
        g_strdup_printf("/sys/module/%s/parameters/persist_gpio_outputs", driver);
    g_autofree char *value = NULL;
    /* Its kernels from before that parameter always do. */
    return !g_file_get_contents(path, &value, NULL, NULL) || *value != 'N';
}
