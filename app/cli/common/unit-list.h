/* A file of units in the order of drawing: their labels and, on the virtual bench, faults. */
#pragma once

#include "app/cli/common/cli.h"
#include "app/lot/judgement/unit-label.h"
#include "app/text/table/table.h"

/* Reads the file that --units names, heeding --encoding, --sheet, --columns and --confirm. Checks
 * every row, so that a slip near the end is found before the first unit is powered. */
OqcTable *oqc_unit_list_load(const OqcCli *cli, OqcDb *db, const OqcLot *lot, GError **error);
/* Also refuses a badge, which takes too long to look for in every row beforehand. */
gboolean oqc_unit_list_read_label(const OqcTable *list, guint row, OqcDb *db, const OqcLot *lot,
                                  OqcUnitLabel *label, GError **error);
/* For oqc_console_load(). Lent. */
const char *oqc_unit_list_faults(const OqcTable *list, guint row);
