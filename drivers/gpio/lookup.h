/* Finds a chip by its label and claims its lines, naming the cure when that fails. */
#pragma once

#include "drivers/gpio/chip.h"
#include "drivers/gpio/pins.h"

/* Chips' numbers change between kernels, so there is no falling back on one. */
OqcGpioChip *oqc_gpio_find_chip(const char *label, GError **error);
/* An output starts off, and an input is pulled to its inactive level. */
OqcGpioLine *oqc_gpio_claim(OqcGpioChip *chip, const OqcGpioPin *pin, OqcGpioRole role,
                            GError **error);
/* The labels of this computer's chips that can be opened. Caller frees. */
GStrv oqc_gpio_list_chips(void);
/* Whether that is a Raspberry Pi's chip, and its kernel leaves a released output
 * driven. */
gboolean oqc_gpio_kernel_keeps_outputs(const char *label);
