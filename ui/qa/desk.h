/* The QA desk: a list of pages, and the page that is chosen. */
#pragma once

#include "ui/common/context.h"

#define OQC_TYPE_DESK (oqc_desk_get_type())
G_DECLARE_FINAL_TYPE(OqcDesk, oqc_desk, OQC, DESK, GtkBox)

GtkWidget *oqc_desk_new(OqcContext *context);
/* By its name, such as "lots". Other screens use the action "win.page" with that name. */
void oqc_desk_show_page(OqcDesk *self, const char *name);
