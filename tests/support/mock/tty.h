/* A USB serial adapter on the bed, with a virtual instrument behind it. Like a CH340 it has no
 * serial number. */
#pragma once

#include "tests/support/mock/bed.h"
#include "tests/support/mock/cable.h"

typedef struct OqcMockTty OqcMockTty;

/* Plugs it into USB socket `socket`, where it appears as /dev/ttyUSB<socket>. */
OqcMockTty *oqc_mock_tty_new(OqcMockBed *bed, guint socket, OqcMockConnect connect, gpointer data);
void oqc_mock_tty_free(OqcMockTty *tty);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcMockTty, oqc_mock_tty_free)

/* Its lasting name, below /dev/serial/by-path. Lent. */
const char *oqc_mock_tty_path(const OqcMockTty *tty);
/* What the host has set. */
OqcLine oqc_mock_tty_line(const OqcMockTty *tty);

/* Its names go, and a program that has it open gets a hang-up. */
void oqc_mock_tty_unplug(OqcMockTty *tty);
/* It returns in the same socket, as /dev/ttyUSB<number>. */
void oqc_mock_tty_plug(OqcMockTty *tty, guint number);
/* From now on its modem lines' ioctls fail with this errno, and so does opening it. 0 cures it. */
void oqc_mock_tty_refuse(OqcMockTty *tty, int code);
