#include "app/common/error.h"

GQuark oqc_error_quark(void)
{
    return g_quark_from_static_string("oqc-error");
}
