/* Pictures on the wire: display RAM, page after page, as literal bytes and copies of earlier ones.
 * Test patterns repeat, so most take a few dozen bytes. Host and firmware share this code. */
#pragma once

#include "drivers/firmware/protocol.h"

#include <stdbool.h>

#define OQC_PICTURE_LONGEST_LITERAL 128
#define OQC_PICTURE_MAX_PACKED (OQC_MAX_PICTURE + OQC_MAX_PICTURE / OQC_PICTURE_LONGEST_LITERAL + 1)

/* Returns the length written to `packed`, at most OQC_PICTURE_MAX_PACKED. */
uint16_t oqc_picture_pack(const uint8_t *picture, uint16_t size, uint8_t columns, uint8_t *packed);
/* False unless `packed` is well formed and gives exactly `size` bytes. */
bool oqc_picture_unpack(const uint8_t *packed, uint16_t length, uint8_t *picture, uint16_t size);
