#include "db/format/lot.h"

gboolean oqc_lot_event_decides(OqcLotEventType type)
{
    return type == OQC_EVENT_DECISION || type == OQC_EVENT_STOP || type == OQC_EVENT_HOLD ||
           type == OQC_EVENT_RELEASE || type == OQC_EVENT_REJECT;
}
