/* The pages of the QA desk. Each is made when it is first shown, and the context outlives it. */
#pragma once

#include "ui/common/context.h"

GtkWidget *oqc_attention_page_new(OqcContext *context);
GtkWidget *oqc_lots_page_new(OqcContext *context);
GtkWidget *oqc_reliability_page_new(OqcContext *context);
GtkWidget *oqc_plans_page_new(OqcContext *context);
GtkWidget *oqc_products_page_new(OqcContext *context);
GtkWidget *oqc_trends_page_new(OqcContext *context);
/* The operator's screen lets go of the bench while the desk is shown. So this page may open it, and
 * must power down and close it when it is unmapped and when the context is closing. */
GtkWidget *oqc_bench_page_new(OqcContext *context);
GtkWidget *oqc_people_page_new(OqcContext *context);
GtkWidget *oqc_audit_page_new(OqcContext *context);
GtkWidget *oqc_server_page_new(OqcContext *context);
