/* A TCP connection to a LAN meter or a serial server. Callers use oqc_link_open(). */
#pragma once

#include "drivers/link/link.h"

#define OQC_TCP_PREFIX "tcp:"

/* `name` starts with the prefix. */
gboolean oqc_tcp_check_name(const char *name, GError **error);
OqcLink *oqc_tcp_open(const char *name, GError **error);
