/* What a plan does to lots of a given quality, computed exactly over all its stages.
 * Quality is a fraction: defectives, or under the Poisson model defects, per unit. */
#pragma once

#include "app/sampling/plan.h"

typedef enum {
    OQC_MODEL_BINOMIAL,       /* lots from a process of that quality */
    OQC_MODEL_HYPERGEOMETRIC, /* one lot with the nearest whole number of defectives */
    OQC_MODEL_POISSON,        /* for counting defects; the quality may exceed 1 */
} OqcRiskModel;

/* Ends with NULL. */
extern const char *const oqc_risk_model_names[];

typedef struct {
    const OqcPlan *plan;
    OqcRiskModel model;
    int lot_size;
} OqcRisk;

typedef struct {
    double accept;   /* the probability: a point of the OC curve */
    double outgoing; /* AOQ, when rejected lots are sorted and defectives found are replaced */
    double units;    /* the average sample number */
} OqcRiskPoint;

OqcRiskPoint oqc_risk_at(const OqcRisk *risk, double quality);
/* The best quality that is accepted with no more than this probability, or NAN if even the worst
 * is accepted more often. For 0.01 it is a good end for the axis of an OC curve. */
double oqc_risk_quality_at(const OqcRisk *risk, double accept);
/* The AOQL: the worst average outgoing quality. */
double oqc_risk_outgoing_limit(const OqcRisk *risk);
/* The producer's and the consumer's risk, a translated sentence a line. `aql` may be
 * OQC_AQL_NONE. Caller frees. */
char *oqc_risk_describe(const OqcRisk *risk, OqcAql aql);
