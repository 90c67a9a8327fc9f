/* The serial ports and the USB instruments of this computer. */
#pragma once

#include "drivers/link/port.h"

/* An array of OqcPort, sorted by device. Talks to none of them. Caller unrefs. */
GPtrArray *oqc_ports_list(void);
