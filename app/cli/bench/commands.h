/* The commands that set up and check the bench. Each list ends with an empty row. */
#pragma once

#include "app/cli/common/cli.h"

extern const OqcCommand oqc_camera_commands[];
extern const OqcCommand oqc_dmm_commands[];
extern const OqcCommand oqc_doctor_commands[];
extern const OqcCommand oqc_fixture_commands[];
extern const OqcCommand oqc_gaps_commands[];
extern const OqcCommand oqc_manual_commands[];
extern const OqcCommand oqc_pattern_commands[];
extern const OqcCommand oqc_station_commands[];
extern const OqcCommand oqc_support_commands[];

/* Of every command that learns from known good units. */
#define OQC_LEARNING_UNITS 10
#define OQC_MAX_LEARNING_UNITS 1000
extern const OqcOption oqc_learn_options[];
