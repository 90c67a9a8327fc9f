/* The inside of a virtual meter, shared by its port, its converter and its command sets. */
#pragma once

#include "drivers/sim/meter/command-sets.h"
#include "drivers/sim/meter/meter.h"

typedef struct {
    double nominal; /* 0 ends a list */
    double step;
    double shunt;
} OqcSimMeterRange;

typedef enum {
    OQC_SIM_METER_HP,
    OQC_SIM_METER_KEITHLEY,
    OQC_SIM_METER_FLUKE_SCPI,
    OQC_SIM_METER_FLUKE_8808A,
    OQC_SIM_METER_FLUKE_45,
    OQC_SIM_METER_RIGOL,
    OQC_SIM_METER_GDM,
    OQC_SIM_METER_OWON,
    OQC_SIM_METER_DM858,
    OQC_SIM_METER_SIGLENT,
    OQC_SIM_METER_DMM6500,
    OQC_SIM_METER_GENERIC, /* and Keysight's */
} OqcSimMeterKind;

typedef struct {
    OqcSimMeterKind kind;
    const OqcSimMeterCommand *commands; /* ends with an empty row */
    const char *acts_on;                /* what ends a command; NULL for either CR or LF */
    const char *line_end;
    OqcLine line;
    gboolean has_clear;
    size_t input_buffer;     /* 0 for a meter that takes one command a line */
    GTimeSpan latency;       /* of USB or LAN, for each reply */
    OqcSimMeterQuirks modes; /* those that it has, of OQC_SIM_METER_MODES */
    OqcSimMeterQuirks configure_ends;
    OqcSimMeterRange ranges[OQC_METER_FUNCTION_COUNT][OQC_METER_MAX_RANGES];
    double overrange;
    const char *overload;
    const char *no_error;  /* NULL: it has no error queue */
    GTimeSpan periods[3];  /* of a conversion at 10, 1 and fewer mains cycles, or S, M and F */
    GTimeSpan stale_after; /* how long the display keeps its old value after a setting */
} OqcSimMeterType;

typedef struct {
    gint64 at;
    uint8_t byte;
} OqcSimMeterByte;

struct OqcSimMeter {
    const OqcSimMeterType *type;
    const char *identity;
    OqcClock *clock;
    gint64 now; /* how far it has been run, which may be behind the clock */
    gboolean is_running;
    GRand *random;
    OqcSimMeterInput input;
    gpointer input_data;
    OqcSimMeterQuirks quirks;

    /* What commands set. */
    gboolean remote;
    gboolean autorange;
    gboolean free_running; /* a Keithley that triggers itself */
    gboolean shows_units;
    OqcMeterFunction function;
    int range;
    int rate; /* an index in `periods` */
    GQueue errors;
    guint events; /* the standard event register */

    /* The converter. */
    double gain_error;
    double offset_steps;
    gint64 set_at;   /* the last setting, from which free-running conversions count */
    gint64 shown_at; /* the end of the conversion on the display */
    double shown;
    gint64 reading_due; /* when a query under way gets its reading; 0 if there is none */

    /* The port. */
    OqcLine line;
    gboolean checks_line;
    gboolean plugged;
    guint pluggings;
    GArray *arriving; /* of OqcSimMeterByte */
    guint arrived;    /* how many of those it has */
    GString *received;
    GQueue commands;    /* the rest of the line that it is working on */
    GString *replies;   /* to that line, so far */
    const char *prompt; /* and how it will end; NULL between lines */
    GArray *sending;    /* of OqcSimMeterByte */
    guint sent;         /* how many of those the host has */
    OqcSimMeterFault fault;
    guint fault_after;
    guint exchanges;
    guint unknown_commands;
};

/* types.c: NULL for a name that is not a model's. */
const OqcSimMeterType *oqc_sim_meter_find_type(const char *name, const char **identity);

/* converter.c */
const OqcSimMeterRange *oqc_sim_meter_present_range(const OqcSimMeter *meter);
/* A `range` of -1 is autorange. */
void oqc_sim_meter_configure(OqcSimMeter *meter, OqcMeterFunction function, int range);
GTimeSpan oqc_sim_meter_period(const OqcSimMeter *meter);
/* Makes the conversion that ends at `end`, and puts it on the display. */
void oqc_sim_meter_convert(OqcSimMeter *meter, gint64 end);
/* The end of the last free-running conversion. */
gint64 oqc_sim_meter_last_conversion(const OqcSimMeter *meter);
/* The display as the model writes it. Caller frees. */
char *oqc_sim_meter_format(const OqcSimMeter *meter);
void oqc_sim_meter_reply_display(OqcSimMeter *meter);

/* interpreter.c */
/* Does all that is due by now: finishes a reading, and acts on complete commands. */
void oqc_sim_meter_advance(OqcSimMeter *meter);
/* When something will next be due without the host's doing; G_MAXINT64 if never. */
gint64 oqc_sim_meter_next_event(const OqcSimMeter *meter);
/* Drops its input and the work under way. */
void oqc_sim_meter_abandon(OqcSimMeter *meter);
/* Adds to the answer, which goes out when the line is done. */
void oqc_sim_meter_reply(OqcSimMeter *meter, const char *text);
void oqc_sim_meter_queue_error(OqcSimMeter *meter, const char *text);

/* port.c */
/* Puts one whole answer on the line, unless the injected fault spoils it. */
void oqc_sim_meter_transmit(OqcSimMeter *meter, const char *text);
/* Puts text on the line that answers nothing. */
void oqc_sim_meter_emit(OqcSimMeter *meter, const char *text);
gboolean oqc_sim_meter_suffers(const OqcSimMeter *meter, OqcSimMeterFault fault);

/* `function` is the one that the header names. Returns FALSE for a wrong argument. */
gboolean oqc_sim_meter_run(OqcSimMeter *meter, const OqcSimMeterCommand *command,
                           OqcMeterFunction function, const char *argument);
