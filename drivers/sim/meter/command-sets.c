/* The commands that each virtual meter knows: the short forms that its manual gives for DC. Where
 * no manual was to hand, a command is taken to clear as little as it might. */
#include "drivers/sim/meter/command-sets.h"

/* GW Instek has one switch for both. */
#define OQC_SIM_METER_CALCULATION (OQC_SIM_METER_RELATIVE | OQC_SIM_METER_HOLD)

#define DO(header, action)                                                                         \
    {                                                                                              \
        header, OQC_SIM_METER_DO_##action                                                          \
    }
/* Only later firmware has it. */
#define LATER(header, action)                                                                      \
    {                                                                                              \
        header, OQC_SIM_METER_DO_##action, .is_later = TRUE                                        \
    }
/* A command that ends a mode when its argument is `word`, and the query for that mode. */
#define ENDS(header, quirk, word)                                                                  \
    {                                                                                              \
        header, OQC_SIM_METER_DO_SET_MODE, OQC_SIM_METER_##quirk, word                             \
    }
#define TELLS(header, quirk, off, on)                                                              \
    {                                                                                              \
        header, OQC_SIM_METER_DO_ASK_MODE, OQC_SIM_METER_##quirk, off, on                          \
    }
#define SWITCH(header, quirk) ENDS(header, quirk, "OFF"), TELLS(header "?", quirk, "0", "1")

#define SCPI_CORE DO("*IDN?", IDENTIFY), DO("SYST:ERR?", ASK_ERROR), DO("READ?", READ_TRIGGERED)
#define REMOTE DO("SYST:REM", GO_REMOTE), DO("SYST:LOC", GO_LOCAL)
#define TERMINALS TELLS("ROUT:TERM?", REAR, "FRON", "REAR")
#define MODERN                                                                                     \
    SCPI_CORE, DO("CONF:%", CONFIGURE), DO("FUNC?", ASK_FUNCTION), DO("%:RANG?", ASK_RANGE),       \
        SWITCH("%:NULL:STAT", RELATIVE)

const OqcSimMeterCommand oqc_sim_meter_hp_commands[] = {
    SCPI_CORE,
    REMOTE,
    TERMINALS,
    DO("*ESR?", ASK_EVENTS),
    DO("CONF:%", CONFIGURE),
    DO("%:NPLC", SET_CYCLES),
    {0},
};

const OqcSimMeterCommand oqc_sim_meter_generic_commands[] = {
    SCPI_CORE,
    REMOTE,
    TERMINALS,
    DO("CONF:%", CONFIGURE),
    DO("%:NPLC", SET_CYCLES),
    DO("%:RANG?", ASK_RANGE),
    DO("%:RANG:AUTO?", ASK_AUTORANGE),
    LATER("FUNC?", ASK_FUNCTION),
    SWITCH("CALC:STAT", SCALING),
    ENDS("%:NULL:STAT", RELATIVE, "OFF"),
    {0},
};

const OqcSimMeterCommand oqc_sim_meter_truevolt_commands[] = {
    MODERN,
    TERMINALS,
    DO("SYST:LOC", GO_LOCAL),
    DO("%:NPLC", SET_CYCLES),
    SWITCH("CALC:SCAL:STAT", SCALING),
    SWITCH("CALC:SMO:STAT", FILTER),
    {0},
};

const OqcSimMeterCommand oqc_sim_meter_34450a_commands[] = {
    MODERN,
    REMOTE,
    DO("%:RES", SET_RESOLUTION),
    SWITCH("CALC:STAT", SCALING),
    ENDS("DISP:WIND2:STAT", SECOND_DISPLAY, "OFF"),
    {0},
};

const OqcSimMeterCommand oqc_sim_meter_siglent_commands[] = {
    MODERN, DO("%:NPLC", SET_CYCLES), SWITCH("%:FILT:STAT", FILTER), DO("%:AZ", IGNORE), {0},
};

const OqcSimMeterCommand oqc_sim_meter_dm858_commands[] = {
    MODERN,
    DO("%:NPLC", SET_CYCLES),
    SWITCH("CALC:SCAL:STAT", SCALING),
    {0},
};

const OqcSimMeterCommand oqc_sim_meter_keithley_commands[] = {
    SCPI_CORE,
    REMOTE,
    DO("*ESR?", ASK_EVENTS),
    DO("CONF:%", CONFIGURE),
    DO("%:RANG", SET_RANGE),
    DO("%:NPLC", SET_CYCLES),
    DO("INIT:CONT", SET_CONTINUOUS),
    DO("FORM:ELEM", SET_FORMAT),
    SWITCH("HOLD:STAT", HOLD),
    TELLS("SYST:FRSW?", REAR, "1", "0"),
    {0},
};

const OqcSimMeterCommand oqc_sim_meter_dmm6500_commands[] = {
    SCPI_CORE,
    TERMINALS,
    TELLS("*LANG?", FOREIGN_LANGUAGE, "SCPI", "TSP"),
    DO("FUNC", CHOOSE_NAMED),
    DO("FUNC?", ASK_FUNCTION),
    DO("%:RANG", SET_RANGE),
    DO("%:RANG?", ASK_RANGE),
    DO("%:NPLC", SET_CYCLES),
    DO("%:AZER", IGNORE),
    SWITCH("%:REL:STAT", RELATIVE),
    SWITCH("%:AVER:STAT", FILTER),
    SWITCH("CALC:%:MATH:STAT", SCALING),
    ENDS("ABOR", MANUAL_TRIGGER, ""),
    ENDS("COUN", SAMPLES, "1"),
    {0},
};

const OqcSimMeterCommand oqc_sim_meter_fluke_scpi_commands[] = {
    SCPI_CORE,
    REMOTE,
    TERMINALS,
    DO("CONF:%", CONFIGURE),
    DO("%:RANG", SET_RANGE),
    DO("%:RANG?", ASK_RANGE),
    DO("%:RANG:AUTO", SET_AUTORANGE),
    DO("%:NPLC", SET_CYCLES),
    SWITCH("CALC:STAT", RELATIVE),
    ENDS("FUNC2", SECOND_DISPLAY, "\"NONE\""),
    {"%:FILT:DIG", OQC_SIM_METER_DO_SET_MODE, OQC_SIM_METER_FILTER, "OFF", .is_later = TRUE},
    {0},
};

const OqcSimMeterCommand oqc_sim_meter_fluke_prompt_commands[] = {
    DO("*IDN?", IDENTIFY),
    DO("REMS", GO_REMOTE),
    DO("LOCS", GO_LOCAL),
    DO("ADC", CHOOSE_AMPS),
    DO("VDC", CHOOSE_VOLTS),
    DO("RANGE", SET_RANGE_FROM_1),
    DO("RATE", SET_RATE),
    DO("FORMAT", SET_FORMAT),
    DO("PRINT", SET_PRINTING),
    DO("FUNC1?", ASK_UNIT),
    DO("RANGE1?", ASK_RANGE_FROM_1),
    DO("AUTO?", ASK_AUTORANGE),
    DO("MOD?", ASK_MODIFIERS),
    DO("MEAS1?", READ_NEXT),
    DO("VAL1?", READ_DISPLAY),
    ENDS("TRIGGER", MANUAL_TRIGGER, "1"),
    ENDS("HOLDCLR", HOLD, ""),
    ENDS("RELCLR", RELATIVE, ""),
    DO("MMCLR", IGNORE),
    ENDS("CLR2", SECOND_DISPLAY, ""),
    {0},
};

const OqcSimMeterCommand oqc_sim_meter_rigol_commands[] = {
    DO("*IDN?", IDENTIFY),
    ENDS("CMDSET", FOREIGN_LANGUAGE, "RIGOL"),
    DO("SYST:ERR?", ASK_ERROR),
    DO("FUNC:%", CHOOSE_FUNCTION),
    DO("MEAS:%", SET_RANGE_FROM_0),
    DO("MEAS:%:RANG?", ASK_RANGE_FROM_0),
    DO("RATE:%", SET_RATE),
    DO("MEAS:%?", READ_DISPLAY_AS),
    ENDS("TRIG:SOUR", MANUAL_TRIGGER, "AUTO"),
    TELLS("TRIG:SOUR?", MANUAL_TRIGGER, "AUTO", "SINGLE"),
    ENDS("CALC:FUNC", RELATIVE, "NONE"),
    TELLS("CALC:FUNC?", RELATIVE, "NONE", "REL"),
    SWITCH("TRIG:AUTO:HOLD", HOLD),
    DO("TRIG:AUTO:INTE", SET_INTERVAL),
    SWITCH("MEAS:%:FILT", FILTER),
    ENDS("FUNC2:CLE", SECOND_DISPLAY, ""),
    {0},
};

const OqcSimMeterCommand oqc_sim_meter_gdm_commands[] = {
    DO("*IDN?", IDENTIFY),
    REMOTE,
    ENDS("SYST:SCP:MODE", FOREIGN_LANGUAGE, "NORM"),
    DO("SYST:ERR?", ASK_ERROR),
    DO("CONF:%", CONFIGURE),
    DO("DET:RATE", SET_RATE),
    DO("CONF:FUNC?", ASK_FUNCTION),
    DO("CONF:RANG?", ASK_RANGE),
    DO("VAL1?", READ_DISPLAY),
    ENDS("TRIG:SOUR", MANUAL_TRIGGER, "INT"),
    TELLS("TRIG:SOUR?", MANUAL_TRIGGER, "INT", "EXT"),
    ENDS("CALC:STAT", CALCULATION, "OFF"),
    TELLS("CALC:STAT?", CALCULATION, "0", "1"),
    ENDS("SAMP:COUN", SAMPLES, "1"),
    ENDS("CONF2:OFF", SECOND_DISPLAY, ""),
    {0},
};

const OqcSimMeterCommand oqc_sim_meter_owon_commands[] = {
    DO("*IDN?", IDENTIFY),
    REMOTE,
    ENDS("CALC:STAT", RELATIVE, "OFF"),
    ENDS("FUNC2", SECOND_DISPLAY, "\"NONE\""),
    DO("CONF:%", CONFIGURE),
    DO("RATE", SET_RATE),
    DO("FUNC?", ASK_FUNCTION),
    DO("AUTO?", ASK_AUTORANGE),
    DO("RANGE?", ASK_RANGE_TEXT),
    DO("MEAS1?", READ_DISPLAY),
    {0},
};
