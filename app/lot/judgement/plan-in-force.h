/* How the next lot of a product is sampled: the scheme in force and the severity of
 * each class. And QA's ways of changing them, each of which needs a reason. */
#pragma once

#include "app/product/product.h"
#include "app/sampling/switching.h"
#include "db/storage/db.h"

typedef struct {
    OqcProduct *product;
    /* Set when the customer has a plan, and with it a switching history, of their own. */
    char *customer;
    OqcScheme *scheme;
    int revision;   /* of the plan; 0 when it is the profile's own */
    gboolean rival; /* another station revised the plan at the same time */
    OqcSwitching switching[OQC_SCHEME_MAX_CLASSES]; /* for each class of the scheme */
    char *basis;                                    /* the history that was looked at */
} OqcPlanInForce;

/* The customer's plan if they have one, or else the product's, or else the profile's. `customer`
 * may be NULL. Both names may be in any spelling. */
OqcPlanInForce *oqc_plan_in_force_find(OqcDb *db, const char *product, const char *customer,
                                       GError **error);
void oqc_plan_in_force_free(OqcPlanInForce *in_force);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcPlanInForce, oqc_plan_in_force_free)

/* Reads a scheme to follow the one in force. Its defect codes must be the product's, or ones that
 * the present scheme names and the profile has dropped since. */
OqcScheme *oqc_plan_in_force_parse_scheme(const OqcPlanInForce *in_force, const char *text,
                                          const char *name, GError **error);
/* Fills in the next lot's severity for each class of `scheme`, which is the one in force or one
 * that might take its place. */
void oqc_plan_in_force_severities(const OqcPlanInForce *in_force, const OqcScheme *scheme,
                                  OqcSeverity *severities);

typedef struct {
    const char *product;
    const char *customer; /* NULL for the product's plan */
    const char *text;     /* of the scheme; NULL withdraws the plan */
    const char *file;     /* where the text came from, for messages; may be NULL */
    const char *reason;
} OqcPlanChange;

/* Records a new revision. */
gboolean oqc_plan_in_force_revise(OqcDb *db, const OqcPlanChange *change, GError **error);
/* OqcRevision of the product's plan, or of that customer's own, newest first. */
GPtrArray *oqc_plan_in_force_list_revisions(OqcDb *db, const char *product, const char *customer,
                                            GError **error);

typedef enum {
    OQC_SWITCH_APPROVE_REDUCED, /* once it is earned; QA vouches that production is steady */
    OQC_SWITCH_END_REDUCED,     /* as when production is irregular */
    OQC_SWITCH_CORRECTIVE_ACTION,
    OQC_SWITCH_PIN,
    OQC_SWITCH_UNPIN,
} OqcSwitchAction;

typedef struct {
    OqcSwitchAction action;
    const char *product, *customer;
    const char *class_name; /* NULL for every class that the action is possible for */
    OqcSeverity severity;   /* to pin */
    const char *reason;
} OqcSwitchRequest;

/* Whether the action is possible for the class with this index; for enabling controls. */
gboolean oqc_plan_in_force_can_switch(const OqcPlanInForce *in_force, guint class_index,
                                      OqcSwitchAction action);
gboolean oqc_plan_in_force_switch(OqcDb *db, const OqcSwitchRequest *request, GError **error);
