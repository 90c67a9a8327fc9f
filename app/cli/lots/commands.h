/* The commands that open, inspect, decide and report lots. Each list ends with an empty row. */
#pragma once

#include "app/cli/common/cli.h"

extern const OqcCommand oqc_attention_commands[];
extern const OqcCommand oqc_inspect_commands[];
extern const OqcCommand oqc_lot_commands[];
extern const OqcCommand oqc_lot_action_commands[];
extern const OqcCommand oqc_pending_commands[];
extern const OqcCommand oqc_reliability_commands[];
extern const OqcCommand oqc_report_commands[];

/* Writes to the export folder, if a record above `key` has closed a lot. It only ever warns. */
void oqc_report_export_closed_lots(OqcDb *db, const OqcConfig *config, gint64 key);
/* Prints the files that a command wrote. */
void oqc_report_print_paths(const OqcCli *cli, GStrv paths);
