/* What a virtual meter's commands do, and the sets of them that the models know. */
#pragma once

#include "drivers/sim/meter/quirks.h"

typedef enum {
    OQC_SIM_METER_DO_IDENTIFY,
    OQC_SIM_METER_DO_IGNORE,
    OQC_SIM_METER_DO_GO_REMOTE,
    OQC_SIM_METER_DO_GO_LOCAL,
    OQC_SIM_METER_DO_ASK_ERROR,
    OQC_SIM_METER_DO_ASK_EVENTS,
    OQC_SIM_METER_DO_CHOOSE_FUNCTION,
    OQC_SIM_METER_DO_CHOOSE_NAMED,
    OQC_SIM_METER_DO_CHOOSE_AMPS,
    OQC_SIM_METER_DO_CHOOSE_VOLTS,
    OQC_SIM_METER_DO_CONFIGURE,
    OQC_SIM_METER_DO_SET_RANGE,
    OQC_SIM_METER_DO_SET_RANGE_FROM_0,
    OQC_SIM_METER_DO_SET_RANGE_FROM_1,
    OQC_SIM_METER_DO_SET_AUTORANGE,
    OQC_SIM_METER_DO_SET_CYCLES,
    OQC_SIM_METER_DO_SET_RESOLUTION,
    OQC_SIM_METER_DO_SET_RATE,
    OQC_SIM_METER_DO_SET_INTERVAL,
    OQC_SIM_METER_DO_SET_CONTINUOUS,
    OQC_SIM_METER_DO_SET_FORMAT,
    OQC_SIM_METER_DO_SET_PRINTING,
    OQC_SIM_METER_DO_SET_MODE,
    OQC_SIM_METER_DO_ASK_MODE,
    OQC_SIM_METER_DO_ASK_RANGE,
    OQC_SIM_METER_DO_ASK_RANGE_FROM_0,
    OQC_SIM_METER_DO_ASK_RANGE_FROM_1,
    OQC_SIM_METER_DO_ASK_RANGE_TEXT,
    OQC_SIM_METER_DO_ASK_AUTORANGE,
    OQC_SIM_METER_DO_ASK_MODIFIERS,
    OQC_SIM_METER_DO_ASK_UNIT,
    OQC_SIM_METER_DO_ASK_FUNCTION,
    OQC_SIM_METER_DO_READ_DISPLAY,
    OQC_SIM_METER_DO_READ_DISPLAY_AS,
    OQC_SIM_METER_DO_READ_NEXT,
    OQC_SIM_METER_DO_READ_TRIGGERED,
} OqcSimMeterAction;

typedef struct {
    /* Upper case, without a leading colon or SENS. '%' is CURR or VOLT, with or without :DC. */
    const char *header;
    OqcSimMeterAction action;
    /* For a mode: which, the word that ends it or says that it is off, and the one for on. */
    OqcSimMeterQuirks mode;
    const char *off;
    const char *on;
    gboolean is_later;
} OqcSimMeterCommand;

/* Each ends with an empty row. */
extern const OqcSimMeterCommand oqc_sim_meter_hp_commands[];
extern const OqcSimMeterCommand oqc_sim_meter_generic_commands[];
extern const OqcSimMeterCommand oqc_sim_meter_truevolt_commands[];
extern const OqcSimMeterCommand oqc_sim_meter_34450a_commands[];
extern const OqcSimMeterCommand oqc_sim_meter_siglent_commands[];
extern const OqcSimMeterCommand oqc_sim_meter_dm858_commands[];
extern const OqcSimMeterCommand oqc_sim_meter_keithley_commands[];
extern const OqcSimMeterCommand oqc_sim_meter_dmm6500_commands[];
extern const OqcSimMeterCommand oqc_sim_meter_fluke_scpi_commands[];
extern const OqcSimMeterCommand oqc_sim_meter_fluke_prompt_commands[];
extern const OqcSimMeterCommand oqc_sim_meter_rigol_commands[];
extern const OqcSimMeterCommand oqc_sim_meter_gdm_commands[];
extern const OqcSimMeterCommand oqc_sim_meter_owon_commands[];
