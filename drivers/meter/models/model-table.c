/* The supported meters, by the names that they give themselves. */
#include "drivers/meter/models/families.h"
#include "drivers/meter/models/model.h"

#define KEYSIGHT "HEWLETT|HP|AGILENT|KEYSIGHT"
#define KEITHLEY "KEITHLEY|TEKTRONIX"
#define FLUKE "FLUKE|TEKTRONIX"

const OqcMeterModel *oqc_meter_models(void)
{
    static const OqcMeterModel models[] = {
        {"34401a", "HP/Agilent 34401A", KEYSIGHT, "34401A", &oqc_meter_34401a},
        {"34450a", "Keysight 34450A", KEYSIGHT, "34450A", &oqc_meter_34450a},
        {"34460a", "Keysight 34460A", KEYSIGHT, "34460A", &oqc_meter_34461a},
        {"34461a", "Keysight 34461A", KEYSIGHT, "34461A", &oqc_meter_34461a},
        {"34465a", "Keysight 34465A", KEYSIGHT, "34465A", &oqc_meter_34465a},
        {"34470a", "Keysight 34470A", KEYSIGHT, "34470A", &oqc_meter_34465a},
        {"keithley-2000", "Keithley 2000", KEITHLEY, "MODEL2000", &oqc_meter_keithley_2000},
        {"keithley-dmm6500", "Keithley DMM6500", KEITHLEY, "MODELDMM6500|DMM6500",
         &oqc_meter_dmm6500},
        {"fluke-8845a", "Fluke 8845A", FLUKE, "8845A", &oqc_meter_fluke_884x},
        {"fluke-8846a", "Fluke 8846A", FLUKE, "8846A", &oqc_meter_fluke_884x},
        {"tektronix-dmm4040", "Tektronix DMM4040", FLUKE, "DMM4040", &oqc_meter_fluke_884x},
        {"tektronix-dmm4050", "Tektronix DMM4050", FLUKE, "DMM4050", &oqc_meter_fluke_884x},
        {"fluke-8808a", "Fluke 8808A", FLUKE, "8808A", &oqc_meter_fluke_8808a},
        {"tektronix-dmm4020", "Tektronix DMM4020", FLUKE, "DMM4020", &oqc_meter_fluke_8808a},
        {"fluke-45", "Fluke 45", FLUKE, "45", &oqc_meter_fluke_45},
        {"rigol-dm3058", "Rigol DM3058", "RIGOL", "DM3058", &oqc_meter_dm3058},
        {"rigol-dm3058e", "Rigol DM3058E", "RIGOL", "DM3058E", &oqc_meter_dm3058},
        {"rigol-dm3068", "Rigol DM3068", "RIGOL", "DM3068", &oqc_meter_dm3068},
        {"rigol-dm858", "Rigol DM858", "RIGOL", "DM858", &oqc_meter_dm858},
        {"rigol-dm858e", "Rigol DM858E", "RIGOL", "DM858E", &oqc_meter_dm858},
        {"siglent-sdm3045x", "Siglent SDM3045X", "SIGLENT", "SDM3045X", &oqc_meter_sdm3045x},
        {"siglent-sdm3055", "Siglent SDM3055", "SIGLENT", "SDM3055|SDM3055A|SDM3055SC|SDM3055XE",
         &oqc_meter_sdm3055},
        {"siglent-sdm3065x", "Siglent SDM3065X", "SIGLENT", "SDM3065X|SDM3065XSC",
         &oqc_meter_sdm3065x},
        {"gdm-8341", "GW Instek GDM-8341", "GW", "GDM8341", &oqc_meter_gdm_834x},
        {"gdm-8342", "GW Instek GDM-8342", "GW", "GDM8342", &oqc_meter_gdm_834x},
        {"owon-xdm1041", "OWON XDM1041", "OWON", "XDM1041", &oqc_meter_owon_xdm},
        {"owon-xdm1141", "OWON XDM1141", "OWON", "XDM1141", &oqc_meter_owon_xdm},
        {"owon-xdm1241", "OWON XDM1241", "OWON", "XDM1241", &oqc_meter_owon_xdm},
        {"owon-xdm2041", "OWON XDM2041", "OWON", "XDM2041", &oqc_meter_owon_xdm},
        {"scpi", "SCPI DMM", "", "", &oqc_meter_any_scpi},
        {0},
    };

    return models;
}

gboolean oqc_meter_model_is_generic(const OqcMeterModel *model)
{
    return model->family->dialect == oqc_meter_any_scpi.dialect;
}
