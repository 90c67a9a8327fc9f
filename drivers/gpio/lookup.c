#include "drivers/gpio/lookup.h"

#include "drivers/error.h"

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
                            ? oqc_gpio_chip_request_input(chip, offset, pin->active_low)
                            : oqc_gpio_chip_request_output(chip, offset, pin->active_low);
    if (line == NULL) {
        const char *cause = g_strerror(errno);

        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                    _("Cannot use GPIO line %s for %s (%s). Close the program that holds it, or "
                      "choose another line."),
                    pin->line, oqc_gpio_role_name(role), cause);
    }
    return line;
}
