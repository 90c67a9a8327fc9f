/* A serial port, through libserialport. Callers use oqc_link_open(). */
#pragma once

#include "drivers/link/link.h"

OqcLink *oqc_serial_open(const char *name, const OqcLine *line, GError **error);
