#include "app/sampling/pick-list.h"

#include <glib/gi18n-lib.h>

/* SplitMix64. A stored seed must give the same list for ever, which GRand does not promise. */
static guint64 next_random(guint64 *state)
{
    guint64 bits = *state += G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);

    bits = (bits ^ (bits >> 30)) * G_GUINT64_CONSTANT(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * G_GUINT64_CONSTANT(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

static OqcPick locate(int position, int unit, OqcPacking packing)
{
    OqcPick pick = {position, unit};

    if (packing.pockets_per_tray <= 0)
        return pick;

    const int tray = (unit - 1) / packing.pockets_per_tray;

    pick.pocket = (unit - 1) % packing.pockets_per_tray + 1;
    pick.tray = (packing.trays_per_box > 0 ? tray % packing.trays_per_box : tray) + 1;
    pick.box = packing.trays_per_box > 0 ? tray / packing.trays_per_box + 1 : 0;
    return pick;
}

static int unit_at(GHashTable *moved, int place)
{
    const int unit = GPOINTER_TO_INT(g_hash_table_lookup(moved, GINT_TO_POINTER(place)));

    return unit != 0 ? unit : place;
}

/* The start of a Fisher-Yates shuffle. Only units that moved are held, so a huge lot is cheap. */
GArray *oqc_pick_list_draw(gint64 seed, int lot_size, int count, OqcPacking packing)
{
    g_autoptr(GHashTable) moved = g_hash_table_new(NULL, NULL);
    GArray *picks = g_array_sized_new(FALSE, FALSE, sizeof(OqcPick), (guint)count);
    guint64 state = (guint64)seed;

    for (int position = 1; position <= MIN(count, lot_size); position++) {
        const int left = lot_size - position + 1;
        const int place = position + (int)(next_random(&state) % (guint64)left);
        const OqcPick pick = locate(position, unit_at(moved, place), packing);

        g_hash_table_insert(moved, GINT_TO_POINTER(place),
                            GINT_TO_POINTER(unit_at(moved, position)));
        g_array_append_val(picks, pick);
    }
    return picks;
}

char *oqc_pick_code(const OqcPick *pick)
{
    if (pick->box > 0)
        return g_strdup_printf("B%d-T%d-P%d", pick->box, pick->tray, pick->pocket);
    if (pick->tray > 0)
        return g_strdup_printf("T%d-P%d", pick->tray, pick->pocket);
    return g_strdup_printf("U%d", pick->unit);
}

char *oqc_pick_describe(const OqcPick *pick)
{
    if (pick->box > 0)
        return g_strdup_printf(_("Box %d, tray %d, pocket %d"), pick->box, pick->tray,
                               pick->pocket);
    if (pick->tray > 0)
        return g_strdup_printf(_("Tray %d, pocket %d"), pick->tray, pick->pocket);
    return g_strdup_printf(_("Unit %d of the lot, as packed"), pick->unit);
}
