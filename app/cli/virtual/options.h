/* The options of the virtual bench, which several commands take. */
#pragma once

#include "app/cli/common/cli.h"

#define OQC_OPTION_REAL_TIME                                                                       \
    {                                                                                              \
        "real-time", NULL, "On the virtual bench, take as long as a real one"                      \
    }
#define OQC_OPTION_ASK                                                                             \
    {                                                                                              \
        "ask", NULL, "On the virtual bench, answer the questions yourself"                         \
    }
#define OQC_OPTION_FAULT                                                                           \
    {                                                                                              \
        "fault", "FAULTS", "On the virtual bench, what is wrong with the unit"                     \
    }

/* Checks --fault, which a real bench refuses. */
gboolean oqc_cli_check_faults(const OqcCli *cli, GError **error);
