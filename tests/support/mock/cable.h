/* Cables from descriptors to virtual instruments, which must run on a real clock.
 *
 * One thread serves all the cables, so instruments that are wired together need no lock of their
 * own. Any other thread holds oqc_mock_cables_lock() while it touches one of them. */
#pragma once

#include "drivers/link/link.h"

typedef struct OqcMockCable OqcMockCable;

/* Gives the instrument's end, as oqc_sim_meter_connect() and oqc_sim_fixture_open() do. It is
 * called, with the lock held, whenever a program opens the port. NULL leaves the port silent. */
typedef OqcLink *(*OqcMockConnect)(gpointer data, GError **error);

/* For g_autoptr(). Call no other function of the mocks while it is held. */
GMutexLocker *oqc_mock_cables_lock(void);

/* A server on a free port of 127.0.0.1, for one client at a time. */
OqcMockCable *oqc_mock_cable_new_tcp(OqcMockConnect connect, gpointer data);
/* Takes a pseudo-terminal's master. `modem` is the state of DTR and RTS, read atomically. */
OqcMockCable *oqc_mock_cable_new_pty(int master, const int *modem, OqcMockConnect connect,
                                     gpointer data);
/* Hangs up. */
void oqc_mock_cable_free(OqcMockCable *cable);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcMockCable, oqc_mock_cable_free)

/* A server's "tcp:127.0.0.1:PORT". Lent. */
const char *oqc_mock_cable_address(const OqcMockCable *cable);
/* A pseudo-terminal's settings. It always has eight data bits and no parity. */
OqcLine oqc_mock_cable_line(const OqcMockCable *cable);
