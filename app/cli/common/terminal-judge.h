/* The judge who sits at a terminal. */
#pragma once

#include "app/cli/common/terminal.h"
#include "app/sequence/judge.h"
#include "drivers/bench.h"

/* Borrows all three. It also draws what is in the socket, if the bench can show that. */
OqcJudge *oqc_terminal_judge_new(OqcTerminal *terminal, OqcBench *bench, const OqcProduct *product);
