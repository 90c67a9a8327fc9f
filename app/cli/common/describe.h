/* Plans and lots as the commands print them. */
#pragma once

#include "app/cli/common/cli.h"
#include "app/lot/judgement/sample.h"
#include "app/sampling/risk.h"

/* Sets letter, stages, plan_letter, sampling and whole_lot. */
void oqc_describe_plan(JsonObject *object, const OqcPlan *plan);
/* Sets risk: the producer's and the consumer's, in figures and in words, and the AOQL. */
void oqc_describe_risk(JsonObject *object, const OqcRisk *risk, OqcAql aql);
/* Sets position, unit, box, tray and pocket. */
void oqc_describe_pick(JsonObject *object, const OqcPick *pick);

/* Prints where the lot stands, as JSON if that was asked for. */
gboolean oqc_cli_print_lot(OqcCli *cli, const OqcSample *sample, GError **error);
