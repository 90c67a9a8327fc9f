#include "drivers/firmware/capabilities.h"

#define ALL(count) (OQC_BIT(count) - 1)

static const OqcBoardRow rows[] = {
    [OQC_BOARD_BLANK] = {.name = " blank"},
    [OQC_BOARD_FIRST_CARRIER] = {.name = "",
                                 .can = {.id = OQC_BOARD_FIRST_CARRIER,
                                         .buses = ALL(OQC_BUS_COUNT),
                                         .supplies = ALL(OQC_SUPPLY_COUNT),
                                         .switches = ALL(OQC_SWITCH_COUNT),
                                         .current_taps = ALL(OQC_RAIL_COUNT),
                                         .voltage_taps = ALL(OQC_RAIL_COUNT),
                                         .max_rows = 8 * OQC_MAX_PAGES,
                                         .tolerance_percent = 3,
                                         .rails = {[OQC_RAIL_VDD] = {1650, 3600, 130},
                                                   [OQC_RAIL_VBAT] = {2200, 5500, 130},
                                                   [OQC_RAIL_VCC] = {6000, 15000, 130}}}},
    /* The Mega's 3.3 V feeds the module and sets the signals' level. It is read against the USB
     * supply, which tells 3.3 V from 5 V or from nothing, and no more. */
    [OQC_BOARD_STARTER] =
        {.name = " starter",
         .can = {.id = OQC_BOARD_STARTER,
                 .buses = OQC_BIT(OQC_BUS_I2C) | OQC_BIT(OQC_BUS_SPI4),
                 .supplies = OQC_BIT(OQC_SUPPLY_SINGLE),
                 .switches = OQC_BIT(OQC_SWITCH_VBAT),
                 .series_rails = OQC_BIT(OQC_RAIL_VBAT),
                 .features = OQC_FEATURE_SENSOR_BUS | OQC_FEATURE_CHECKS_WIRES,
                 .max_rows = 8 * OQC_MAX_PAGES,
                 .tolerance_percent = 15,
                 .rails =
                     {[OQC_RAIL_VDD] = {3300, 3300, 10}, [OQC_RAIL_VBAT] = {3300, 3300, 100}}}},
    /* VDD stops at its ceiling, which is within the tolerance of 3.3 V. */
    [OQC_BOARD_CARRIER] = {.name = " carrier",
                           .can = {.id = OQC_BOARD_CARRIER,
                                   .buses = ALL(OQC_BUS_COUNT),
                                   .supplies = ALL(OQC_SUPPLY_COUNT),
                                   .switches = ALL(OQC_SWITCH_COUNT),
                                   .current_taps = ALL(OQC_RAIL_COUNT),
                                   .voltage_taps = ALL(OQC_RAIL_COUNT),
                                   .features = OQC_FEATURE_GUARD | OQC_FEATURE_KNOWN_LOADS,
                                   .max_rows = 8 * OQC_MAX_PAGES,
                                   .tolerance_percent = 3,
                                   .rails = {[OQC_RAIL_VDD] = {1650, 3300, 5},
                                             [OQC_RAIL_VBAT] = {2500, 4200, 320},
                                             [OQC_RAIL_VCC] = {6000, 13000, 64}}},
                           .input = {13000, 16500},
                           .ceilings = {3249, 4331, 13888}},
};

const OqcBoardRow *oqc_board_row(uint8_t id)
{
    return &rows[id < sizeof rows / sizeof rows[0] ? id : OQC_BOARD_BLANK];
}

void oqc_capabilities_pack(const OqcCapabilities *can, uint8_t bytes[OQC_CAPABILITIES_SIZE])
{
    *bytes++ = can->id;
    *bytes++ = can->buses;
    *bytes++ = can->supplies;
    *bytes++ = can->switches;
    *bytes++ = can->current_taps;
    *bytes++ = can->voltage_taps;
    *bytes++ = can->series_rails;
    *bytes++ = can->features;
    *bytes++ = can->max_rows;
    *bytes++ = can->tolerance_percent;
    for (OqcRail rail = 0; rail < OQC_RAIL_COUNT; rail++, bytes += 6) {
        oqc_put_u16(bytes, can->rails[rail].min);
        oqc_put_u16(bytes + 2, can->rails[rail].max);
        oqc_put_u16(bytes + 4, can->rails[rail].milliamps);
    }
}

void oqc_capabilities_unpack(OqcCapabilities *can, const uint8_t bytes[OQC_CAPABILITIES_SIZE])
{
    can->id = *bytes++;
    can->buses = *bytes++;
    can->supplies = *bytes++;
    can->switches = *bytes++;
    can->current_taps = *bytes++;
    can->voltage_taps = *bytes++;
    can->series_rails = *bytes++;
    can->features = *bytes++;
    can->max_rows = *bytes++;
    can->tolerance_percent = *bytes++;
    for (OqcRail rail = 0; rail < OQC_RAIL_COUNT; rail++, bytes += 6)
        can->rails[rail] =
            (OqcRailSpan){oqc_get_u16(bytes), oqc_get_u16(bytes + 2), oqc_get_u16(bytes + 4)};
}

bool oqc_capabilities_rail_holds(const OqcCapabilities *can, uint16_t set_point, uint16_t measured)
{
    const uint32_t error = measured > set_point ? measured - set_point : set_point - measured;

    return 100 * error <= (uint32_t)can->tolerance_percent * set_point;
}
