/* The camera's photographs, in the certificate's annex. */
#pragma once

#include "reports/lot/report.h"
#include "reports/pdf/document.h"

/* Adds nothing for a lot that has none. */
void oqc_photos_add(OqcDocument *document, const OqcReport *report);
