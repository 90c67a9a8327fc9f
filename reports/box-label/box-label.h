/* The labels for a lot's boxes: what each one says, and the files that print them. */
#pragma once

#include "reports/lot/report.h"

#define OQC_MAX_BOX_LABELS 5000

/* A lot that ships has a label for each box. One that is held or rejected has a single label, with
 * no quantity. */
typedef struct {
    const OqcReport *report; /* borrowed */
    int per_box;
    int count;
} OqcBoxLabels;

/* `per_box` is 0 for one label with the whole quantity. Refuses a lot that has no decision. */
gboolean oqc_box_labels_init(OqcBoxLabels *labels, const OqcReport *report, int per_box,
                             GError **error);

/* A page, or a label format, for each box. Caller unrefs. */
GBytes *oqc_box_labels_to_pdf(const OqcBoxLabels *labels, GError **error);
GBytes *oqc_box_labels_to_zpl(const OqcBoxLabels *labels, int dpi, GError **error);
