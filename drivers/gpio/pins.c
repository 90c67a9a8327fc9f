#include "drivers/gpio/pins.h"

const char *oqc_gpio_role_name(OqcGpioRole role)
{
    static const char *const names[OQC_GPIO_ROLE_COUNT] = {
        [OQC_GPIO_LID] = "lid",
        [OQC_GPIO_START_PEDAL] = "start-pedal",
        [OQC_GPIO_PASS_PEDAL] = "pass-pedal",
        [OQC_GPIO_FAIL_PEDAL] = "fail-pedal",
        [OQC_GPIO_PASS_LAMP] = "pass-lamp",
        [OQC_GPIO_FAIL_LAMP] = "fail-lamp",
        [OQC_GPIO_BUSY_LAMP] = "busy-lamp",
        [OQC_GPIO_BUZZER] = "buzzer",
        [OQC_GPIO_ENABLE] = "enable",
    };

    return names[role];
}
