/* The end of a command whose result is a PBM file. */
#pragma once

#include "app/cli/common/cli.h"

/* Writes the picture to --out, and prints `result` with what --json says of it added. */
gboolean oqc_cli_save_bitmap(OqcCli *cli, const OqcBitmap *bitmap, JsonObject *result,
                             GError **error);
