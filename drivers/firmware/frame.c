#include "drivers/firmware/frame.h"

#define ESCAPE 0x7D
#define ESCAPE_MASK 0x20
#define CRC_START 0xFFFF
/* What the CRC comes to over a message and its own check bytes. */
#define CRC_GOOD 0xF0B8

/* CRC-16/X-25, a byte at a time, with no table to fill the microcontroller's RAM. */
static uint16_t add_to_crc(uint16_t crc, uint8_t byte)
{
    uint8_t mixed = (uint8_t)(byte ^ crc);

    mixed ^= (uint8_t)(mixed << 4);
    const uint16_t wide = mixed;
    return (uint16_t)(crc >> 8 ^ wide << 8 ^ wide << 3 ^ wide >> 4);
}

static uint8_t *put_escaped(uint8_t *out, uint8_t byte)
{
    if (byte == OQC_FRAME_FLAG || byte == ESCAPE) {
        *out++ = ESCAPE;
        byte ^= ESCAPE_MASK;
    }
    *out++ = byte;
    return out;
}

uint16_t oqc_frame_write(const uint8_t *message, uint16_t length, uint8_t *frame)
{
    uint8_t *out = frame;
    uint16_t crc = CRC_START;

    *out++ = OQC_FRAME_FLAG;
    for (uint16_t i = 0; i < length; i++) {
        crc = add_to_crc(crc, message[i]);
        out = put_escaped(out, message[i]);
    }
    crc = (uint16_t)~crc;
    out = put_escaped(out, (uint8_t)crc);
    out = put_escaped(out, (uint8_t)(crc >> 8));
    *out++ = OQC_FRAME_FLAG;
    return (uint16_t)(out - frame);
}

uint16_t oqc_frame_read(OqcFrameReader *reader, uint8_t byte)
{
    if (byte == OQC_FRAME_FLAG) {
        const uint16_t length = reader->length;
        const bool sound = reader->in_frame && !reader->escaped && reader->crc == CRC_GOOD &&
                           length > OQC_FRAME_CRC_SIZE;

        reader->length = 0;
        reader->crc = CRC_START;
        reader->in_frame = true;
        reader->escaped = false;
        return sound ? (uint16_t)(length - OQC_FRAME_CRC_SIZE) : 0;
    }
    if (reader->length == sizeof reader->message)
        reader->in_frame = false;
    if (!reader->in_frame)
        return 0;
    if (byte == ESCAPE && !reader->escaped) {
        reader->escaped = true;
        return 0;
    }
    if (reader->escaped)
        byte ^= ESCAPE_MASK;
    reader->escaped = false;
    reader->message[reader->length++] = byte;
    reader->crc = add_to_crc(reader->crc, byte);
    return 0;
}
