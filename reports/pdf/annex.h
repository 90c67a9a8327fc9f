/* The pages behind a certificate's sign-off: defects, distributions, history and serials. */
#pragma once

#include "reports/lot/report.h"
#include "reports/pdf/document.h"

void oqc_annex_add(OqcDocument *document, const OqcReport *report);
