/* An Arduino Mega under libsimavr, wired to a virtual panel through the first carrier. It shares no
 * pin number with the firmware. It runs whenever its link is used, up to the clock's time. */
#pragma once

#include "drivers/common/clock.h"
#include "drivers/link/link.h"
#include "drivers/sim/fixture/board.h"
#include "tests/drivers/firmware/probe.h"

#include <sim_avr.h>

/* Debian's copy of the boot loader that a Mega is sold with. */
#define OQC_TEST_BOOT_LOADER                                                                       \
    "/usr/share/arduino/hardware/arduino/avr/bootloaders/stk500v2/stk500boot_v2_mega2560.hex"

typedef struct OqcTestMega OqcTestMega;

/* With empty flash. Borrows both arguments. */
OqcTestMega *oqc_test_mega_new(OqcClock *clock, OqcSimPanel *panel);
void oqc_test_mega_free(OqcTestMega *mega);

/* Puts another circuit in the carrier's place. `follow` is called whenever a pin has moved. */
typedef void (*OqcTestCircuit)(avr_t *avr, gint64 nanoseconds, gpointer data);
void oqc_test_mega_rewire(OqcTestMega *mega, OqcTestCircuit follow, gpointer data);
/* Puts the board of hardware/carrier in the first carrier's place, with that adapter. */
void oqc_test_mega_fit_carrier(OqcTestMega *mega, OqcAdapter adapter);
/* Straps these bits of port E to ground, on the carrier. */
void oqc_test_mega_ground_pins(OqcTestMega *mega, uint8_t port_e);

void oqc_test_mega_load_firmware(OqcTestMega *mega);
/* Every reset goes through it from then on. */
void oqc_test_mega_load_boot_loader(OqcTestMega *mega);

/* Raising DTR resets the chip. */
OqcLink *oqc_test_mega_open(OqcTestMega *mega);
void oqc_test_mega_sync(OqcTestMega *mega);
void oqc_test_mega_reset(OqcTestMega *mega);
/* Sends the program into an endless loop with interrupts off. */
void oqc_test_mega_hang(OqcTestMega *mega);
/* Holds SDA low, as a short in the module would. */
void oqc_test_mega_short_sda(OqcTestMega *mega);

/* The rate that the program has set on its serial port. */
guint oqc_test_mega_baud(const OqcTestMega *mega);
/* The regulators, switches and relays, and the analyser. Lent. */
OqcBoard *oqc_test_mega_circuit(OqcTestMega *mega);
const OqcTestProbe *oqc_test_mega_probe(const OqcTestMega *mega);
