/* Messages on a byte stream, framed as in asynchronous HDLC: a flag byte at each end, flags inside
 * escaped, and a 16-bit CRC. A flag always starts afresh, so noise costs one frame at most.
 * Host and firmware share this code. */
#pragma once

#include "drivers/firmware/protocol.h"

#include <stdbool.h>

#define OQC_FRAME_FLAG 0x7E
#define OQC_FRAME_CRC_SIZE 2
/* The most that a message of this length can take on the wire. */
#define OQC_FRAME_SIZE(length) (2 * ((length) + OQC_FRAME_CRC_SIZE) + 2)

/* All zeros is the initial state. */
typedef struct {
    uint8_t message[OQC_MAX_REQUEST + OQC_FRAME_CRC_SIZE];
    uint16_t length;
    uint16_t crc;
    bool in_frame;
    bool escaped;
} OqcFrameReader;

/* Returns the length of the frame written to `frame`. */
uint16_t oqc_frame_write(const uint8_t *message, uint16_t length, uint8_t *frame);
/* Returns the message's length when `byte` ends a sound frame, and otherwise 0. The message,
 * followed by its CRC, stays in the reader until the next call. */
uint16_t oqc_frame_read(OqcFrameReader *reader, uint8_t byte);
