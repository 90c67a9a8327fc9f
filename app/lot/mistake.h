/* An operator's word that a unit was passed by mistake. */
#pragma once

#include "app/lot/judgement/sample.h"

/* Anyone may. The pass stays, with a doubt in the worst class, which can hold the lot even if it is
 * accepted already. `note` and `progress` may be NULL. */
gboolean oqc_lot_own_up(OqcDb *db, const OqcSample *sample, const OqcAttempt *pass,
                        const char *note, OqcProgress *progress, GError **error);
