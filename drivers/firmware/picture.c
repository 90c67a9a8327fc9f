#include "drivers/firmware/picture.h"

#include <stddef.h>

#define COPY_MARK 0x80
#define COPY_SIZE 3
/* A shorter copy would not pay for itself and for the literal that it splits. */
#define SHORTEST_COPY 4

typedef struct {
    uint16_t length;
    uint8_t distance;
} Copy;

/* Patterns repeat at powers of two along a page, and from one page to the next. */
static Copy find_copy(const uint8_t *picture, uint16_t at, uint16_t size, uint8_t columns)
{
    const uint8_t distances[] = {columns, 1, 2, 4, 8, 16, 32, 64};
    Copy best = {0, 0};

    for (size_t i = 0; i < sizeof distances && at + best.length < size; i++) {
        const uint8_t distance = distances[i];
        uint16_t end = at;

        if (distance > at)
            continue;
        while (end < size && picture[end] == picture[end - distance])
            end++;
        if (end - at > best.length)
            best = (Copy){(uint16_t)(end - at), distance};
    }
    return best;
}

uint16_t oqc_picture_pack(const uint8_t *picture, uint16_t size, uint8_t columns, uint8_t *packed)
{
    uint8_t *out = packed;
    uint8_t *literal = NULL; /* the count of the literal that is still growing */

    for (uint16_t at = 0; at < size;) {
        const Copy copy = find_copy(picture, at, size, columns);

        if (copy.length >= SHORTEST_COPY) {
            *out++ = (uint8_t)(COPY_MARK | copy.length >> 8);
            *out++ = (uint8_t)copy.length;
            *out++ = copy.distance;
            at += copy.length;
            literal = NULL;
            continue;
        }
        if (literal == NULL || *literal == OQC_PICTURE_LONGEST_LITERAL - 1) {
            literal = out++;
            *literal = 0;
        } else {
            ++*literal;
        }
        *out++ = picture[at++];
    }
    return (uint16_t)(out - packed);
}

bool oqc_picture_unpack(const uint8_t *packed, uint16_t length, uint8_t *picture, uint16_t size)
{
    const uint8_t *const end = packed + length;
    uint16_t at = 0;

    while (packed < end) {
        const bool is_copy = packed[0] & COPY_MARK;
        const uint8_t token_size = is_copy ? COPY_SIZE : (uint8_t)(packed[0] + 2);

        if (end - packed < token_size)
            return false;
        const uint16_t count = is_copy ? (uint16_t)((packed[0] & ~COPY_MARK) << 8 | packed[1])
                                       : (uint16_t)(packed[0] + 1);
        if (count > size - at || (is_copy && (packed[2] == 0 || packed[2] > at)))
            return false;

        /* Byte by byte, since a copy may overlap what it writes. */
        const uint8_t *from = is_copy ? picture + at - packed[2] : packed + 1;
        for (uint8_t *to = picture + at, *const last = to + count; to != last;)
            *to++ = *from++;
        at += count;
        packed += token_size;
    }
    return at == size;
}
