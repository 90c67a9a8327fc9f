/* The inspection certificate, in the language of the program. */
#pragma once

#include "reports/lot/report.h"

/* The file's keyword is this and the lot's id. */
#define OQC_CERTIFICATE_KEYWORD "lot_id="

/* The PDF file. Caller unrefs. */
GBytes *oqc_certificate_make(const OqcReport *report, GError **error);
