/* What can be wrong with a virtual unit. */
#pragma once

#include <glib.h>

typedef enum {
    /* The first nine have the names of the defects that they cause. */
    OQC_SIM_FAULT_NO_DISPLAY,
    OQC_SIM_FAULT_MISSING_LINE,
    OQC_SIM_FAULT_PIXEL_SHORT,
    OQC_SIM_FAULT_DARKER_PIXEL,
    OQC_SIM_FAULT_WRONG_DISPLAY,
    OQC_SIM_FAULT_UNEVEN,
    OQC_SIM_FAULT_OVER_CURRENT,
    OQC_SIM_FAULT_SLEEP_LEAK,
    OQC_SIM_FAULT_CRACK,
    /* So have these. */
    OQC_SIM_FAULT_PUMP_VOLTAGE,
    OQC_SIM_FAULT_NO_RESPONSE, /* the bus is open: it draws current and hears nothing */
    OQC_SIM_FAULT_BRIGHTNESS,
    OQC_SIM_FAULT_COLOUR,
    /* An inspector calls these a pixel short. */
    OQC_SIM_FAULT_LINE_SHORT,  /* a row or column touches the one `gap` further on */
    OQC_SIM_FAULT_STUCK_PIXEL, /* lit whatever is written */
} OqcSimFaultKind;
#define OQC_SIM_FAULT_MAIN_COUNT 9
#define OQC_SIM_FAULT_COUNT 15

/* Indexed by OqcSimFaultKind and ended by NULL. */
extern const char *const oqc_sim_fault_names[];

/* Whether its place is a row or a column; or a pixel. The others have no place. */
gboolean oqc_sim_fault_is_line(OqcSimFaultKind kind);
gboolean oqc_sim_fault_is_pixel(OqcSimFaultKind kind);

typedef struct {
    OqcSimFaultKind kind;
    /* Where it is. A line has one of these, a pixel both. The seed decides what is left at -1. */
    int row;
    int column;
    int from; /* the first dark pixel of a missing line; 0 for the whole line */
    int gap;  /* of a line short; 0 for the next track on the glass */
} OqcSimFault;

#define OQC_SIM_MAX_FAULTS 16

/* A plain value. All zeros is a good unit. */
typedef struct {
    OqcSimFault items[OQC_SIM_MAX_FAULTS];
    guint count;
} OqcSimFaults;

/* Reads names joined by '+', each with an optional place: "crack+missing-line:column=5:from=20".
 * NULL or empty text is a good unit. Fails with OQC_DRIVER_ERROR_SETTING. */
gboolean oqc_sim_faults_parse(const char *text, OqcSimFaults *faults, GError **error);
/* Adds a fault that the seed will place, and lends it. There must be room. */
OqcSimFault *oqc_sim_faults_add(OqcSimFaults *faults, OqcSimFaultKind kind);
/* The first fault of that kind, or NULL. */
const OqcSimFault *oqc_sim_faults_find(const OqcSimFaults *faults, OqcSimFaultKind kind);
