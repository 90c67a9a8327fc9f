/* Finds a chip by its label and claims its lines, naming the cure when that fails. Private to the
 * driver. */
#pragma once

#include "drivers/gpio/chip.h"
#include "drivers/gpio/gpio.h"

/* Chips' numbers change between kernels, so there is no falling back on one. */
OqcGpioChip *oqc_gpio_find_chip(const char *label, GError **error);
/* An output starts off, and an input is pulled to its inactive level. */
OqcGpioLine *oqc_gpio_claim(OqcGpioChip *chip, const OqcGpioPin *pin, OqcGpioRole role,
                            GError **error);
