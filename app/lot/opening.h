/* Opening a lot, which fixes its profile, plans and pick list. */
#pragma once

#include "app/bench/config.h"
#include "app/lot/judgement/plan-in-force.h"
#include "db/records/lot.h"

/* What is left zero comes from the rejected lot that it follows, or from the pending lot of that
 * name, or is the profile's default. */
typedef struct {
    const char *name;
    const char *product;
    int size;
    const char *customer, *order, *date_code, *notes;
    const char *bus, *supply;
    gint64 seed; /* of the pick list; 0 for a random one. QA only */

    /* The rejected lot that this one presents again, by name or id. It needs QA's disposition,
     * which is recorded along with it if QA is signed in. */
    const char *resubmits;
    gboolean tightened; /* inspect it under tightened, whatever the severity is */
    gboolean sort;      /* inspect all of it, or a part of `size`, and pull the failures */

    /* With these settings, opening asks the fixture whether it can power the product. */
    const OqcConfig *bench;

    /* Somebody vouches for terms that app/lot/terms.h questions. The lot gets a note. */
    gboolean confirmed;
} OqcLotRequest;

typedef struct {
    OqcPlanInForce *in_force;
    int size;
    /* For each class of in_force->scheme. */
    OqcSeverity severities[OQC_SCHEME_MAX_CLASSES];
    OqcPlan plans[OQC_SCHEME_MAX_CLASSES];
    int sample; /* units to draw at first */
} OqcLotPreview;

/* What opening would give, or why it would be refused. The name may be missing, and is not
 * checked. Records nothing. */
OqcLotPreview *oqc_lot_preview(OqcDb *db, const OqcLotRequest *request, GError **error);
void oqc_lot_preview_free(OqcLotPreview *preview);

/* The lot that would be recorded, likewise. */
OqcLot *oqc_lot_plan(OqcDb *db, const OqcLotRequest *request, GError **error);
/* Returns the lot as it was recorded. Terms that look like a slip give OQC_ERROR_UNCONFIRMED. */
OqcLot *oqc_lot_open(OqcDb *db, const OqcLotRequest *request, GError **error);
