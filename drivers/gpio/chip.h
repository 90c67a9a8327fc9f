/* One GPIO chip, as either version of libgpiod gives it. Private to the driver. Levels here are
 * electrical. A function that fails sets errno. */
#pragma once

#include <glib.h>

typedef struct OqcGpioChip OqcGpioChip;
typedef struct OqcGpioLine OqcGpioLine;

typedef struct {
    gboolean high;
    gint64 at; /* monotonic microseconds */
} OqcGpioEdge;

OqcGpioChip *oqc_gpio_chip_open(const char *path);
/* Release its lines first. */
void oqc_gpio_chip_close(OqcGpioChip *chip);

/* Such as "gpiochip0". */
const char *oqc_gpio_chip_name(const OqcGpioChip *chip);
const char *oqc_gpio_chip_label(const OqcGpioChip *chip);
guint oqc_gpio_chip_line_count(const OqcGpioChip *chip);
/* The offset of the line with that name, or -1. */
int oqc_gpio_chip_find_line(OqcGpioChip *chip, const char *name);

typedef enum {
    OQC_GPIO_PULL_NONE,
    OQC_GPIO_PULL_DOWN,
    OQC_GPIO_PULL_UP,
} OqcGpioPull;

/* The kernel may ignore a pull that the chip lacks. It refuses edges that it cannot report. */
OqcGpioLine *oqc_gpio_chip_request_input(OqcGpioChip *chip, guint offset, OqcGpioPull pull,
                                         gboolean with_edges);
OqcGpioLine *oqc_gpio_chip_request_output(OqcGpioChip *chip, guint offset, gboolean high);
void oqc_gpio_line_release(OqcGpioLine *line);

guint oqc_gpio_line_offset(const OqcGpioLine *line);
gboolean oqc_gpio_line_has_edges(const OqcGpioLine *line);
/* 1 for high, 0 for low, -1 on failure. */
int oqc_gpio_line_get(OqcGpioLine *line);
gboolean oqc_gpio_line_set(OqcGpioLine *line, gboolean high);
/* For a line that has edges, takes the oldest without waiting: 1 if there was one, 0 if not, -1 on
 * failure. */
int oqc_gpio_line_take_edge(OqcGpioLine *line, OqcGpioEdge *edge);
