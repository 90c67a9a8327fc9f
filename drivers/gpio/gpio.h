/* The host's own pins: lid switch, pedals, lamps, buzzer and master enable. All are optional.
 *
 * Any thread may call any function, and none blocks. `gpio` may be NULL everywhere but in
 * oqc_gpio_ref(): that is a bench without pins, whose lid is always shut. */
#pragma once

#include "drivers/gpio/pins.h"

typedef struct OqcGpio OqcGpio;

/* Holds the lines until the last reference goes. Outputs start off, and are switched off before
 * they are released, even if the program is killed. Inputs are pulled to their inactive level,
 * where the chip can do that. */
OqcGpio *oqc_gpio_open(const OqcGpioSettings *settings, GError **error);
/* When a line fails, all are let go and calls fail with OQC_DRIVER_ERROR_DISCONNECTED until this
 * has claimed them again. It changes nothing while all is well. */
gboolean oqc_gpio_reconnect(OqcGpio *gpio, GError **error);
OqcGpio *oqc_gpio_ref(OqcGpio *gpio);
void oqc_gpio_unref(OqcGpio *gpio);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcGpio, oqc_gpio_unref)

gboolean oqc_gpio_has(const OqcGpio *gpio, OqcGpioRole role);
/* Whether an input is read every few milliseconds because its chip reports no edges. Such chips,
 * the USB adapters, have no pull resistors either. */
gboolean oqc_gpio_is_polled(OqcGpio *gpio);

/* `shut` is TRUE only if the lid is shut, has stopped bouncing, and has not opened for even a
 * moment since the previous call. */
gboolean oqc_gpio_read_lid(OqcGpio *gpio, gboolean *shut, GError **error);

/* Takes the oldest press of a pedal, if there is one. Poll it: presses between polls are kept.
 * A press counts once, however it bounces and however long it is held. */
gboolean oqc_gpio_take_press(OqcGpio *gpio, OqcGpioRole *pedal);
/* Forgets the presses so far, so that none answers a question that was not yet asked. */
void oqc_gpio_drop_presses(OqcGpio *gpio);

/* Switches an output. One that is not wired is ignored. */
gboolean oqc_gpio_set(OqcGpio *gpio, OqcGpioRole output, gboolean on, GError **error);

typedef enum {
    OQC_GPIO_SHOW_IDLE,  /* all dark */
    OQC_GPIO_SHOW_BUSY,  /* the busy lamp */
    OQC_GPIO_SHOW_PASS,  /* the pass lamp and one short beep */
    OQC_GPIO_SHOW_FAIL,  /* the fail lamp and one long beep */
    OQC_GPIO_SHOW_ERROR, /* the fail and busy lamps and three short beeps */
} OqcGpioShow;

/* Sets all the lamps and starts the beeps, which end by themselves. */
gboolean oqc_gpio_show(OqcGpio *gpio, OqcGpioShow show, GError **error);
