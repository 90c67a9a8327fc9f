/* The preview of an ERP export, where QA settles what its columns mean and imports it. */
#pragma once

#include "ui/common/context.h"

/* The window emits "imported" with a summary, and closes itself. */
GtkWindow *oqc_import_dialog_present(OqcContext *context, GtkWindow *parent, const char *path);
