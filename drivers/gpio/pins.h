/* Which of the host's pins does what. */
#pragma once

#include <glib.h>

typedef enum {
    OQC_GPIO_LID, /* active when shut, so that a broken wire reads as open */
    OQC_GPIO_START_PEDAL,
    OQC_GPIO_PASS_PEDAL,
    OQC_GPIO_FAIL_PEDAL,
    OQC_GPIO_PASS_LAMP,
    OQC_GPIO_FAIL_LAMP,
    OQC_GPIO_BUSY_LAMP,
    OQC_GPIO_BUZZER,
    OQC_GPIO_ENABLE, /* the master switch ahead of the fixture's rails */
} OqcGpioRole;
#define OQC_GPIO_ROLE_COUNT 9
#define OQC_GPIO_INPUT_COUNT 4 /* the roles that come first */

typedef struct {
    char *line; /* its number on the chip, or its name; NULL when not wired */
    gboolean active_low;
} OqcGpioPin;

typedef struct {
    char *chip; /* its label, such as "pinctrl-rp1"; NULL when there is no GPIO */
    OqcGpioPin pins[OQC_GPIO_ROLE_COUNT];
    GTimeSpan debounce;
} OqcGpioSettings;

/* The role's key in the configuration, such as "pass-pedal". */
const char *oqc_gpio_role_name(OqcGpioRole role);
