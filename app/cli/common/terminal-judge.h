/* The judge who sits at a terminal. */
#pragma once

#include "app/cli/common/terminal.h"
#include "app/sequence/judge.h"
#include "drivers/bench.h"

/* Borrows all three. On a virtual bench it also draws what the virtual glass shows. */
OqcJudge *oqc_terminal_judge_new(OqcTerminal *terminal, OqcBench *bench, const OqcProduct *product);
