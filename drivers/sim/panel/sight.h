/* The simulated inspector's eyes: names what is wrong with a picture, from the picture alone.
 * Like a person, it picks out single pixels and shades only on a plain field. */
#pragma once

#include "patterns/glass-picture.h"

typedef struct {
    const char *defect; /* the code of a display defect */
    int row;            /* -1 when it has none */
    int column;
} OqcSighting;

/* Each defect at most once, the plainest first. */
typedef struct {
    OqcSighting items[4]; /* no display and wrong display hide the other four */
    guint count;          /* 0 when the picture is right */
} OqcSightings;

OqcSightings oqc_sight_compare(const OqcGlassPicture *seen, const OqcBitmap *expected);
