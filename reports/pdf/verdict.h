/* The parts of the certificate that say what may ship, and what speaks against it. */
#pragma once

#include "reports/lot/report.h"
#include "reports/pdf/document.h"

/* Only a lot that is accepted or rejected gets a certificate. Static. */
const char *oqc_verdict_get_title(const OqcReport *report);
/* The title, the stamp and the statement. */
void oqc_verdict_add(OqcDocument *document, const OqcReport *report);
void oqc_verdict_add_doubts(OqcDocument *document, const OqcReport *report);
