/* The virtual meters' own data. The driver has other tables, so a slip in either shows. */
#include "drivers/sim/meter/meter-private.h"

#define MS G_TIME_SPAN_MILLISECOND
#define FAST_LINE OQC_LINE_8N1(115200)
/* What SCPI's CONF puts back on any meter. */
#define PRESETS (OQC_SIM_METER_MANUAL_TRIGGER | OQC_SIM_METER_SAMPLES)
#define DISPLAY_MODES                                                                              \
    (OQC_SIM_METER_HOLD | OQC_SIM_METER_RELATIVE | OQC_SIM_METER_MANUAL_TRIGGER |                  \
     OQC_SIM_METER_SECOND_DISPLAY)

#define SIX_DIGIT_VOLTS                                                                            \
    {                                                                                              \
        {0.1, 1e-7}, {1, 1e-6}, {10, 1e-5}, {100, 1e-4},                                           \
        {                                                                                          \
            1000, 1e-3                                                                             \
        }                                                                                          \
    }
#define VOLTS_FROM_200_MV                                                                          \
    {                                                                                              \
        {0.2, 1e-6}, {2, 1e-5}, {20, 1e-4}, {200, 1e-3},                                           \
        {                                                                                          \
            1000, 1e-2                                                                             \
        }                                                                                          \
    }
#define VOLTS_FROM_500_MV                                                                          \
    {                                                                                              \
        {0.5, 1e-5}, {5, 1e-4}, {50, 1e-3}, {500, 1e-2},                                           \
        {                                                                                          \
            1000, 1e-1                                                                             \
        }                                                                                          \
    }
#define AMPS_FROM_100_UA                                                                           \
    {                                                                                              \
        {1e-4, 1e-10, 100}, {1e-3, 1e-9, 100}, {1e-2, 1e-8, 1}, {0.1, 1e-7, 1}, {1, 1e-6, 0.01},   \
            {3, 1e-5, 0.01},                                                                       \
        {                                                                                          \
            10, 1e-5, 0.01                                                                         \
        }                                                                                          \
    }
#define AMPS_FROM_200_UA                                                                           \
    {                                                                                              \
        {2e-4, 1e-9, 5}, {2e-3, 1e-8, 5}, {2e-2, 1e-7, 1}, {0.2, 1e-6, 1}, {2, 1e-5, 0.01},        \
        {                                                                                          \
            10, 1e-4, 0.01                                                                         \
        }                                                                                          \
    }
#define SIX_DIGIT_AMPS_FROM_200_UA                                                                 \
    {                                                                                              \
        {2e-4, 1e-10, 100}, {2e-3, 1e-9, 100}, {2e-2, 1e-8, 1}, {0.2, 1e-7, 1}, {2, 1e-6, 0.01},   \
        {                                                                                          \
            10, 1e-5, 0.01                                                                         \
        }                                                                                          \
    }
#define AMPS_FROM_500_UA                                                                           \
    {                                                                                              \
        {5e-4, 1e-8, 100}, {5e-3, 1e-7, 100}, {5e-2, 1e-6, 1}, {0.5, 1e-5, 1}, {5, 1e-4, 0.01},    \
        {                                                                                          \
            10, 1e-3, 0.01                                                                         \
        }                                                                                          \
    }

static const OqcSimMeterType hp = {
    .input_buffer = 100,
    .modes = PRESETS | OQC_SIM_METER_RELATIVE | OQC_SIM_METER_HOLD | OQC_SIM_METER_REAR,
    .configure_ends = PRESETS | OQC_SIM_METER_RELATIVE | OQC_SIM_METER_HOLD,
    .kind = OQC_SIM_METER_HP,
    .commands = oqc_sim_meter_hp_commands,
    .acts_on = "\n",
    .line_end = "\r\n",
    .line = {.baud = 9600, .data_bits = 8, .parity = 'N', .stop_bits = 2},
    .has_clear = TRUE,
    .ranges = {{{1e-2, 1e-8, 5}, {0.1, 1e-7, 5}, {1, 1e-6, 0.1}, {3, 1e-5, 0.1}}, SIX_DIGIT_VOLTS},
    .overrange = 1.2,
    .overload = "+9.90000000E+37",
    .no_error = "+0,\"No error\"",
    .periods = {400 * MS, 40 * MS, 8 * MS},
};

static const OqcSimMeterType keithley = {
    .input_buffer = 256,
    .modes = PRESETS | OQC_SIM_METER_RELATIVE | OQC_SIM_METER_SCALING | OQC_SIM_METER_FILTER |
             OQC_SIM_METER_HOLD | OQC_SIM_METER_REAR,
    .configure_ends =
        PRESETS | OQC_SIM_METER_RELATIVE | OQC_SIM_METER_SCALING | OQC_SIM_METER_FILTER,
    .kind = OQC_SIM_METER_KEITHLEY,
    .commands = oqc_sim_meter_keithley_commands,
    .acts_on = "\r",
    .line_end = "\r",
    .line = OQC_LINE_8N1(4800),
    .has_clear = TRUE,
    .ranges = {{{1e-2, 1e-8, 10}, {0.1, 1e-7, 0.1}, {1, 1e-6, 0.1}, {3, 1e-5, 0.1}},
               SIX_DIGIT_VOLTS},
    .overrange = 1.2,
    .overload = "+9.9E37",
    .no_error = "0,\"No error\"",
    .periods = {630 * MS, 50 * MS, 10 * MS},
};

static const OqcSimMeterType fluke_scpi = {
    .input_buffer = 350,
    .modes = PRESETS | OQC_SIM_METER_RELATIVE | OQC_SIM_METER_FILTER |
             OQC_SIM_METER_SECOND_DISPLAY | OQC_SIM_METER_REAR,
    .configure_ends = PRESETS,
    .kind = OQC_SIM_METER_FLUKE_SCPI,
    .commands = oqc_sim_meter_fluke_scpi_commands,
    .line_end = "\r\n",
    .line = FAST_LINE,
    .ranges = {{{1e-4, 1e-10, 100},
                {1e-3, 1e-9, 100},
                {1e-2, 1e-8, 1},
                {0.1, 1e-7, 1},
                {0.4, 1e-6, 1},
                {1, 1e-6, 0.01},
                {3, 1e-5, 0.01},
                {10, 1e-5, 0.01}},
               SIX_DIGIT_VOLTS},
    .overrange = 1.2,
    .overload = "+9.90000000E+37",
    .no_error = "+0,\"No error\"",
    .periods = {400 * MS, 40 * MS, 8 * MS},
};

static const OqcSimMeterType fluke_8808a = {
    .input_buffer = 50,
    .modes = DISPLAY_MODES,
    .kind = OQC_SIM_METER_FLUKE_8808A,
    .commands = oqc_sim_meter_fluke_prompt_commands,
    .line_end = "\r\n",
    .line = OQC_LINE_8N1(9600),
    .has_clear = TRUE,
    .ranges = {AMPS_FROM_200_UA, VOLTS_FROM_200_MV},
    .overrange = 1,
    .overload = "+1.0E+9",
    .periods = {400 * MS, 50 * MS, 10 * MS},
    .stale_after = 400 * MS,
};

static const OqcSimMeterType fluke_45 = {
    .input_buffer = 350,
    .modes = DISPLAY_MODES,
    .kind = OQC_SIM_METER_FLUKE_45,
    .commands = oqc_sim_meter_fluke_prompt_commands,
    .line_end = "\r\n",
    .line = OQC_LINE_8N1(9600),
    .has_clear = TRUE,
    .ranges = {{{1e-2, 1e-7, 10}, {0.1, 1e-6, 10}, {10, 1e-4, 0.01}},
               {{0.1, 1e-6}, {1, 1e-5}, {10, 1e-4}, {100, 1e-3}}},
    .overrange = 1,
    .overload = "+1E+9",
    .periods = {400 * MS, 200 * MS, 50 * MS},
    .stale_after = 400 * MS,
};

#define RIGOL_SET                                                                                  \
    .kind = OQC_SIM_METER_RIGOL, .commands = oqc_sim_meter_rigol_commands, .acts_on = "\r\n",      \
    .line_end = "\n", .line = OQC_LINE_8N1(9600), .overload = "9.900000e+37",                      \
    .no_error = "0,\"No error\"", .stale_after = 300 * MS,                                         \
    .modes = DISPLAY_MODES | OQC_SIM_METER_FILTER | OQC_SIM_METER_LONG_INTERVAL |                  \
             OQC_SIM_METER_FOREIGN_LANGUAGE

static const OqcSimMeterType rigol = {
    RIGOL_SET,
    .ranges = {AMPS_FROM_200_UA, VOLTS_FROM_200_MV},
    .overrange = 1.2,
    .periods = {400 * MS, 50 * MS, 8 * MS},
};

static const OqcSimMeterType dm3068 = {
    RIGOL_SET,
    .ranges = {SIX_DIGIT_AMPS_FROM_200_UA, VOLTS_FROM_200_MV},
    .overrange = 1.1,
    .periods = {4000 * MS, 8 * MS, 1 * MS},
};

/* Its overload is undocumented. Like an older sibling, this one stops at the end of the range. */
static const OqcSimMeterType gdm = {
    .modes = DISPLAY_MODES | OQC_SIM_METER_SAMPLES | OQC_SIM_METER_FOREIGN_LANGUAGE,
    .kind = OQC_SIM_METER_GDM,
    .commands = oqc_sim_meter_gdm_commands,
    .line_end = "\r\n",
    .line = FAST_LINE,
    .ranges = {AMPS_FROM_500_UA, VOLTS_FROM_500_MV},
    .overrange = 1.02,
    .no_error = "No error",
    .periods = {200 * MS, 100 * MS, 25 * MS},
    .stale_after = 900 * MS,
};

static const OqcSimMeterType owon = {
    .modes = OQC_SIM_METER_RELATIVE | OQC_SIM_METER_HOLD | OQC_SIM_METER_SECOND_DISPLAY,
    .kind = OQC_SIM_METER_OWON,
    .commands = oqc_sim_meter_owon_commands,
    .line_end = "\r\n",
    .line = FAST_LINE,
    .ranges = {AMPS_FROM_500_UA, VOLTS_FROM_500_MV},
    .overrange = 1.1,
    .overload = "1E+9",
    .periods = {1040 * MS, 333 * MS, 333 * MS},
    .stale_after = 1500 * MS,
};

static const OqcSimMeterType generic = {
    .modes = PRESETS | OQC_SIM_METER_RELATIVE | OQC_SIM_METER_SCALING | OQC_SIM_METER_REAR,
    .configure_ends = PRESETS,
    .kind = OQC_SIM_METER_GENERIC,
    .commands = oqc_sim_meter_generic_commands,
    .acts_on = "\n",
    .line_end = "\n",
    .line = FAST_LINE,
    .ranges = {AMPS_FROM_100_UA, SIX_DIGIT_VOLTS},
    .overrange = 1.2,
    .overload = "+9.90000000E+37",
    .no_error = "+0,\"No error\"",
    .periods = {400 * MS, 40 * MS, 8 * MS},
};

/* The byte 3 stands for USBTMC's device clear. */
#define ON_USB                                                                                     \
    .acts_on = "\n", .line_end = "\n", .line = OQC_LINE_8N1(1000000), .latency = 1 * MS,           \
    .has_clear = TRUE
#define MODERN(more_modes)                                                                         \
    ON_USB, .overload = "+9.90000000E+37", .no_error = "+0,\"No error\"",                          \
            .configure_ends = PRESETS, .modes = PRESETS | OQC_SIM_METER_RELATIVE | (more_modes)
#define TRUEVOLT(more_modes)                                                                       \
    MODERN(OQC_SIM_METER_SCALING | (more_modes)),                                                  \
        .kind = OQC_SIM_METER_GENERIC, .commands = oqc_sim_meter_truevolt_commands,                \
        .input_buffer = 1000, .overrange = 1.2, .periods = {400 * MS, 40 * MS, 8 * MS}
#define SIGLENT(more_modes)                                                                        \
    MODERN(more_modes), .kind = OQC_SIM_METER_SIGLENT, .commands = oqc_sim_meter_siglent_commands

static const OqcSimMeterType keysight_34461a = {
    TRUEVOLT(OQC_SIM_METER_REAR),
    .ranges = {{{1e-4, 1e-10, 100},
                {1e-3, 1e-9, 100},
                {1e-2, 1e-8, 5},
                {0.1, 1e-7, 5},
                {1, 1e-6, 0.1},
                {3, 1e-5, 0.1}},
               SIX_DIGIT_VOLTS},
};

static const OqcSimMeterType keysight_34465a = {
    TRUEVOLT(OQC_SIM_METER_REAR | OQC_SIM_METER_FILTER),
    .ranges = {{{1e-6, 1e-12, 1000},
                {1e-5, 1e-11, 1000},
                {1e-4, 1e-10, 1000},
                {1e-3, 1e-9, 100},
                {1e-2, 1e-8, 3},
                {0.1, 1e-7, 3},
                {1, 1e-6, 0.1},
                {3, 1e-5, 0.1}},
               SIX_DIGIT_VOLTS},
};

#define FIVE_DIGIT_DECADES                                                                         \
    {                                                                                              \
        {{1e-4, 1e-9, 100}, {1e-3, 1e-8, 100}, {1e-2, 1e-7, 2},                                    \
         {0.1, 1e-6, 2},    {1, 1e-5, 0.1},    {10, 1e-4, 0.05}},                                  \
        {                                                                                          \
            {0.1, 1e-6}, {1, 1e-5}, {10, 1e-4},                                                    \
            {                                                                                      \
                100, 1e-3                                                                          \
            }                                                                                      \
        }                                                                                          \
    }

static const OqcSimMeterType keysight_34450a = {
    MODERN(OQC_SIM_METER_SCALING | OQC_SIM_METER_SECOND_DISPLAY),
    .kind = OQC_SIM_METER_GENERIC,
    .commands = oqc_sim_meter_34450a_commands,
    .input_buffer = 256,
    .ranges = FIVE_DIGIT_DECADES,
    .overrange = 1.2,
    .periods = {600 * MS, 25 * MS, 6 * MS},
};

static const OqcSimMeterType dm858 = {
    MODERN(OQC_SIM_METER_SCALING),
    .kind = OQC_SIM_METER_DM858,
    .commands = oqc_sim_meter_dm858_commands,
    .ranges = FIVE_DIGIT_DECADES,
    .overrange = 1.1,
    .periods = {400 * MS, 100 * MS, 8 * MS},
};

static const OqcSimMeterType sdm3045x = {
    SIGLENT(OQC_SIM_METER_FILTER),
    .ranges = {{{6e-4, 1e-8, 55},
                {6e-3, 1e-7, 55},
                {6e-2, 1e-6, 1},
                {0.6, 1e-5, 1},
                {6, 1e-4, 0.01},
                {10, 1e-3, 0.01}},
               {{0.6, 1e-5}, {6, 1e-4}, {60, 1e-3}}},
    .overrange = 1.1,
    .periods = {200 * MS, 20 * MS, 7 * MS},
};

static const OqcSimMeterType sdm3055 = {
    SIGLENT(OQC_SIM_METER_FILTER),
    .ranges = {AMPS_FROM_200_UA, VOLTS_FROM_200_MV},
    .overrange = 1.2,
    .periods = {200 * MS, 20 * MS, 7 * MS},
};

static const OqcSimMeterType sdm3065x = {
    SIGLENT(0),
    .ranges = {SIX_DIGIT_AMPS_FROM_200_UA, VOLTS_FROM_200_MV},
    .overrange = 1.1,
    .periods = {400 * MS, 40 * MS, 20 * MS},
};

static const OqcSimMeterType dmm6500 = {
    ON_USB,
    .kind = OQC_SIM_METER_DMM6500,
    .commands = oqc_sim_meter_dmm6500_commands,
    .input_buffer = 1000,
    .modes = PRESETS | OQC_SIM_METER_RELATIVE | OQC_SIM_METER_SCALING | OQC_SIM_METER_FILTER |
             OQC_SIM_METER_FOREIGN_LANGUAGE | OQC_SIM_METER_REAR,
    .ranges = {{{1e-5, 1e-11, 10000},
                {1e-4, 1e-10, 1000},
                {1e-3, 1e-9, 100},
                {1e-2, 1e-8, 10},
                {0.1, 1e-7, 1},
                {1, 1e-6, 0.1},
                {3, 1e-6, 0.1}},
               SIX_DIGIT_VOLTS},
    .overrange = 1.2,
    .overload = "9.900000E+37",
    .no_error = "0,\"No error;0;0 0\"",
    .periods = {600 * MS, 60 * MS, 6 * MS},
};

const OqcSimMeterType *oqc_sim_meter_find_type(const char *name, const char **identity)
{
    static const struct {
        const char *name;
        const char *identity;
        const OqcSimMeterType *type;
    } models[] = {
        {"34401a", "HEWLETT-PACKARD,34401A,0,SIMULATED", &hp},
        {"keithley-2000", "KEITHLEY INSTRUMENTS INC.,MODEL 2000,SIMULATED,A17  /A02  ", &keithley},
        {"fluke-8845a", "FLUKE,8845A,SIMULATED,09/29/06-16:59", &fluke_scpi},
        {"fluke-8846a", "FLUKE,8846A,SIMULATED,08/02/10-11:53", &fluke_scpi},
        {"fluke-8808a", "FLUKE, 8808A, SIMULATED, 1.1r D2.0", &fluke_8808a},
        {"fluke-45", "FLUKE, 45, SIMULATED, 1.7 D2.0", &fluke_45},
        {"rigol-dm3058", "Rigol Technologies,DM3058,SIMULATED,01.01.00.02.03.01", &rigol},
        {"rigol-dm3058e", "Rigol Technologies,DM3058E,SIMULATED,01.01.00.02.03.01", &rigol},
        {"gdm-8341", "GWInstek,GDM8341,SIMULATED,1.0", &gdm},
        {"gdm-8342", "GWInstek,GDM8342,SIMULATED,1.0", &gdm},
        {"owon-xdm1041", "OWON,XDM1041,SIMULATED,V4.0.0,3", &owon},
        {"owon-xdm1241", "OWON,XDM1241,SIMULATED,V4.3.0,3", &owon},
        {"owon-xdm2041", "OWON,XDM2041,SIMULATED,V3.3.0,3", &owon},
        {"owon-xdm1141", "OWON,XDM1141,SIMULATED,V4.0.0,3", &owon},
        {"tektronix-dmm4020", "TEKTRONIX, DMM4020, SIMULATED, 1.1r D2.0", &fluke_8808a},
        {"tektronix-dmm4040", "TEKTRONIX, DMM4040, SIMULATED, 08/02/10-11:53", &fluke_scpi},
        {"tektronix-dmm4050", "TEKTRONIX, DMM4050, SIMULATED, 08/02/10-11:53", &fluke_scpi},
        {"34450a", "Keysight Technologies,34450A,SIMULATED,01.02-01.00", &keysight_34450a},
        {"34460a", "Agilent Technologies,34460A,SIMULATED,A.01.10", &keysight_34461a},
        {"34461a", "Keysight Technologies,34461A,SIMULATED,A.02.14", &keysight_34461a},
        {"34465a", "Keysight Technologies,34465A,SIMULATED,A.02.14", &keysight_34465a},
        {"34470a", "Keysight Technologies,34470A,SIMULATED,A.02.14", &keysight_34465a},
        {"keithley-dmm6500", "KEITHLEY INSTRUMENTS,MODEL DMM6500,SIMULATED,1.7.12b", &dmm6500},
        {"rigol-dm3068", "Rigol Technologies,DM3068,SIMULATED,01.01.00.01.11.00", &dm3068},
        {"rigol-dm858", "RIGOL TECHNOLOGIES,DM858,SIMULATED,00.01.00.00.22", &dm858},
        {"rigol-dm858e", "Rigol Technologies,DM858E,SIMULATED,00.01.00.00.22", &dm858},
        {"siglent-sdm3045x", "Siglent Technologies,SDM3045X,SIMULATED,5.01.01.07", &sdm3045x},
        {"siglent-sdm3055", "Siglent Technologies,SDM3055,SIMULATED,1.01.01.20R2", &sdm3055},
        {"siglent-sdm3065x", "Siglent Technologies,SDM3065X,SIMULATED,3.02.01.13", &sdm3065x},
        {"scpi", "OQC Station,Virtual DMM,SIMULATED,1.0", &generic},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(models); i++) {
        if (g_ascii_strcasecmp(models[i].name, name) == 0) {
            *identity = models[i].identity;
            return models[i].type;
        }
    }
    return NULL;
}
