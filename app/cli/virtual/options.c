#include "app/cli/virtual/options.h"

#include "app/common/error.h"
#include "app/virtual/bench.h"

gboolean oqc_cli_check_faults(const OqcCli *cli, GError **error)
{
    if (oqc_cli_flag(cli, "sim") || !oqc_cli_flag(cli, "fault"))
        return oqc_virtual_bench_check_faults(oqc_cli_option(cli, "fault"), error);
    g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                        "--fault is for the virtual bench. Add --sim, or leave it out.");
    return FALSE;
}
