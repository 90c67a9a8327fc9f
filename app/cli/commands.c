#include "app/cli/commands.h"
#include "app/cli/bench/commands.h"
#include "app/cli/lots/commands.h"
#include "app/cli/plans/commands.h"
#include "app/cli/records/commands.h"
#include "app/cli/virtual/commands.h"

const OqcOption oqc_global_options[] = {
    {"db", "FILE", "The database, in place of the station's own"},
    {"config", "FILE", "The station's settings, in place of the usual file"},
    {"sim", NULL, "Use the virtual bench and simulated records"},
    {"json", NULL, "Print JSON"},
    {"user", "NAME", "Who is signing in (or set OQC_USER)"},
    {"pin-file", "FILE", "Read the PIN from FILE; - is standard input (or set OQC_PIN_FILE)"},
    {"trace", "FILE", "Add every byte on every link, and the log, to FILE"},
    {"help", NULL, "Show help"},
    {"version", NULL, "Show the version"},
    {0},
};

static const OqcCommand *const lists[] = {
    oqc_plan_commands,        oqc_product_commands,    oqc_scheme_commands,    oqc_lot_commands,
    oqc_pending_commands,     oqc_lot_action_commands, oqc_attention_commands, oqc_inspect_commands,
    oqc_reliability_commands, oqc_station_commands,    oqc_gaps_commands,      oqc_camera_commands,
    oqc_doctor_commands,      oqc_dmm_commands,        oqc_manual_commands,    oqc_report_commands,
    oqc_user_commands,        oqc_records_commands,    oqc_demo_commands,      oqc_pattern_commands,
    oqc_replay_commands,      oqc_sync_commands,       oqc_fixture_commands,   oqc_support_commands,
    oqc_help_commands,
};

GPtrArray *oqc_commands_all(void)
{
    GPtrArray *all = g_ptr_array_new();

    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        for (const OqcCommand *command = lists[i]; command->name != NULL; command++)
            g_ptr_array_add(all, (gpointer)command);
    }
    return all;
}
