/* Which units of a lot make its sample, and where they lie. */
#pragma once

#include <glib.h>

typedef struct {
    int pockets_per_tray; /* 0 when the packing is not known */
    int trays_per_box;    /* likewise */
} OqcPacking;

/* All count from 1. */
typedef struct {
    int position;          /* in the order of drawing; 0 means that there is no pick */
    int unit;              /* in the lot as it is packed: walking order is by this */
    int box, tray, pocket; /* 0 where the packing does not say */
} OqcPick;

typedef enum {
    OQC_ORDER_WALKING, /* as an operator goes through the boxes */
    OQC_ORDER_DRAWING, /* as a unit file lists them */
} OqcPickOrder;

/* `count` different OqcPick in the order of drawing. One seed gives the same list on every machine
 * and in every release, and a longer list begins with the shorter. Caller unrefs. */
GArray *oqc_pick_list_draw(gint64 seed, int lot_size, int count, OqcPacking packing);

/* As it is recorded: "B2-T7-P31", or "U417" without a packing. Caller frees. */
char *oqc_pick_code(const OqcPick *pick);
/* Translated: "Box 2, tray 7, pocket 31". Caller frees. */
char *oqc_pick_describe(const OqcPick *pick);
