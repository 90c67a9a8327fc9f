#include "drivers/common/error.h"

GQuark oqc_driver_error_quark(void)
{
    return g_quark_from_static_string("oqc-driver-error");
}
