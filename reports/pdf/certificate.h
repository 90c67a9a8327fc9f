/* The inspection certificate, in the language of the program. */
#pragma once

#include "reports/report.h"

/* The PDF file. Caller unrefs. */
GBytes *oqc_certificate_make(const OqcReport *report, GError **error);
