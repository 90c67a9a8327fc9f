/* What the commands that run units share: a bench, a judge and the operator between units. */
#pragma once

#include "app/cli/common/cli.h"
#include "app/cli/common/terminal.h"
#include "app/lot/inspector.h"
#include "app/lot/judgement/unit-label.h"

#define OQC_OPTION_JUDGE                                                                           \
    {                                                                                              \
        "judge", "camera", "Let the camera judge the picture, and its findings bind"               \
    }
#define OQC_OPTION_BUS                                                                             \
    {                                                                                              \
        "bus", "BUS", "The bus, in place of the product's first"                                   \
    }
#define OQC_OPTION_SUPPLY                                                                          \
    {                                                                                              \
        "supply", "MODE", "The supply, in place of the product's first"                            \
    }

typedef struct {
    OqcCli *cli;
    const OqcProduct *product;
    OqcInspector inspector;
    OqcTerminal *terminal;
    gboolean asks; /* a person or a script answers, and not the bench's stand-in */
} OqcConsole;

/* The real bench, or with --sim a virtual one. */
OqcBench *oqc_cli_open_bench(OqcCli *cli, GError **error);

/* Signs in and opens the bench. Borrows `product`. Clear the console even if this fails. */
gboolean oqc_console_open(OqcConsole *console, OqcCli *cli, const OqcProduct *product,
                          GError **error);
void oqc_console_clear(OqcConsole *console);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(OqcConsole, oqc_console_clear)

/* Has the bench's stand-in, if it has one, load a unit. The same name gives the same unit. */
void oqc_console_load(const OqcConsole *console, const char *name, const char *faults);

typedef enum {
    OQC_CONSOLE_GO_ON,
    OQC_CONSOLE_AGAIN, /* the unit has no verdict, and the operator wants another try */
    OQC_CONSOLE_QUIT,
    OQC_CONSOLE_FAILED, /* with an error */
} OqcConsoleNext;

/* Waits until the operator has loaded `what`, and reads its label, which may stay empty. `lot` is
 * NULL for a unit outside any. */
OqcConsoleNext oqc_console_ask_label(const OqcConsole *console, const OqcLot *lot, const char *what,
                                     OqcUnitLabel *label, GError **error);
/* Prints a verdict, and after a station error waits for the cure. NULL stands for the error that is
 * already set. */
OqcConsoleNext oqc_console_report(const OqcConsole *console, const OqcVerdict *verdict,
                                  GError **error);
