/* The pages behind a certificate's sign-off: defects, distributions, history and serials. */
#pragma once

#include "reports/pdf/document.h"
#include "reports/report.h"

void oqc_annex_add(OqcDocument *document, const OqcReport *report);
