#include "drivers/gpio/contact.h"

void oqc_contact_init(OqcContact *contact, gboolean closed, GTimeSpan debounce)
{
    *contact =
        (OqcContact){.debounce = debounce, .level = closed, .since = -debounce, .steady = closed};
}

gboolean oqc_contact_settle(OqcContact *contact, gint64 now)
{
    if (contact->level == contact->steady || now - contact->since < contact->debounce)
        return FALSE;
    contact->steady = contact->level;
    return contact->steady;
}

void oqc_contact_edge(OqcContact *contact, gboolean closed, gint64 at)
{
    contact->level = closed;
    contact->since = at;
}

gboolean oqc_contact_is_closed(const OqcContact *contact, gint64 now)
{
    return contact->level && now - contact->since >= contact->debounce;
}
