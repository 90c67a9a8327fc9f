#include "drivers/link/link.h"

gboolean oqc_link_write(OqcLink *link, const uint8_t *bytes, size_t length, GError **error)
{
    return link->ops->write(link, bytes, length, error);
}

gssize oqc_link_read(OqcLink *link, uint8_t *buffer, size_t capacity, GTimeSpan timeout,
                     GError **error)
{
    return link->ops->read(link, buffer, capacity, timeout, error);
}

void oqc_link_close(OqcLink *link)
{
    if (link != NULL)
        link->ops->close(link);
}
