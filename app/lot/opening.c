#include "app/lot/opening.h"

#include "app/bench/gaps.h"
#include "app/common/error.h"
#include "app/lot/actions.h"
#include "app/lot/judgement/change.h"
#include "app/lot/judgement/unit-label.h"
#include "app/lot/terms.h"
#include "app/text/decode.h"
#include "db/format/name.h"
#include "db/people/people.h"
#include "db/records/notice.h"
#include "db/records/pending.h"

#include <glib/gi18n-lib.h>

G_STATIC_ASSERT(OQC_SCHEME_MAX_CLASSES <= OQC_LOT_MAX_CLASSES);

/* A request on its way to being a lot. */
typedef struct {
    const OqcLotRequest *request;
    OqcLot *lot;
    OqcLotChange rejected; /* the lot that it resubmits; empty if there is none */
    OqcLotPreview *preview;
} Draft;

static void draft_clear(Draft *draft)
{
    g_clear_pointer(&draft->lot, oqc_record_free);
    oqc_lot_change_clear(&draft->rejected);
    g_clear_pointer(&draft->preview, oqc_lot_preview_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Draft, draft_clear)

static gboolean refuse(GError **error, OqcError code, const char *message)
{
    g_set_error_literal(error, OQC_ERROR, (int)code, message);
    return FALSE;
}

static void fill_text(const char **field, const char *text)
{
    if (*field != NULL || text == NULL)
        return;

    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *trimmed = oqc_text_trim(valid);

    oqc_record_set_text(field, *trimmed != '\0' ? trimmed : NULL);
}

/* Takes from `source` whatever the lot still lacks. */
static void fill(OqcLot *lot, const OqcLotRequest *source)
{
    fill_text(&lot->name, source->name);
    fill_text(&lot->product, source->product);
    fill_text(&lot->customer, source->customer);
    fill_text(&lot->order, source->order);
    fill_text(&lot->date_code, source->date_code);
    fill_text(&lot->notes, source->notes);
    fill_text(&lot->bus, source->bus);
    fill_text(&lot->supply, source->supply);
    if (lot->size == 0)
        lot->size = source->size;
}

static gboolean fill_from_pending(OqcDb *db, OqcLot *lot, GError **error)
{
    g_autoptr(OqcPendingLot) found = NULL;

    if (lot->name != NULL && !oqc_db_find_pending_lot(db, lot->name, &found, error))
        return FALSE;
    if (found != NULL && !found->withdrawn)
        fill(lot, &(OqcLotRequest){NULL, found->product, found->size, found->customer, found->order,
                                   found->date_code, found->notes});
    return TRUE;
}

static gboolean check_quantity(const Draft *draft, int most, GError **error)
{
    const OqcLot *rejected = draft->rejected.lot;

    if (draft->lot->size <= most)
        return TRUE;
    g_set_error(
        error, OQC_ERROR, OQC_ERROR_INPUT,
        _("Lot %s has %d units, and %d of them are left to present again. Give a size up to "
          "that."),
        rejected->name, rejected->size, most);
    return FALSE;
}

static gboolean fill_from_rejected(OqcDb *db, Draft *draft, GError **error)
{
    const gboolean sort = draft->request->sort;
    g_autoptr(OqcLot) old = oqc_db_find_lot(db, draft->request->resubmits, error);

    if (old == NULL || !oqc_lot_change_read(&draft->rejected, db, old->record.id, error) ||
        !oqc_lot_status_allows(draft->rejected.status, db,
                               sort ? OQC_ACTION_SORT : OQC_ACTION_RESUBMIT, error))
        return FALSE;

    const int left = draft->rejected.status->facts.unsorted;
    fill(draft->lot,
         &(OqcLotRequest){NULL, old->product, sort ? MIN(left, OQC_MAX_SAMPLE) : left,
                          old->customer, old->order, old->date_code, NULL, old->bus, old->supply});
    oqc_record_set_text(&draft->lot->resubmits, old->record.id);
    return check_quantity(draft, left, error);
}

static gboolean complete_request(OqcDb *db, Draft *draft, GError **error)
{
    const OqcLotRequest *request = draft->request;

    draft->lot = oqc_record_new(OQC_RECORD_LOT);
    fill(draft->lot, request);
    if (request->resubmits == NULL && (request->sort || request->tightened))
        return refuse(error, OQC_ERROR_INPUT,
                      _("Sorting and tightening are for a rejected lot that comes back. Name that "
                        "lot."));
    if ((request->resubmits != NULL && !fill_from_rejected(db, draft, error)) ||
        !fill_from_pending(db, draft->lot, error))
        return FALSE;
    if (draft->lot->product == NULL)
        return refuse(error, OQC_ERROR_INPUT, _("The lot has no product. Name one."));
    if (draft->lot->size < 1 || draft->lot->size > OQC_MAX_LOT_SIZE)
        return refuse(error, OQC_ERROR_INPUT,
                      _("The lot needs a size. Give its number of units, from 1 to 1000000000."));
    return TRUE;
}

static gboolean settle_product(Draft *draft, GError **error)
{
    const OqcProduct *product = draft->preview->in_force->product;
    OqcLot *lot = draft->lot;
    OqcBus bus = 0;

    if (draft->rejected.lot != NULL &&
        !oqc_name_equal(draft->rejected.lot->product, product->name)) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("Lot %s is of the product %s. Resubmit it as that."),
                    draft->rejected.lot->name, draft->rejected.lot->product);
        return FALSE;
    }

    const OqcSupplyMode *mode = oqc_product_find_mode(product, lot->supply, error);

    if (mode == NULL || !oqc_product_find_bus(product, lot->bus, &bus, error))
        return FALSE;
    oqc_record_set_text(&lot->product, product->name);
    oqc_record_set_text(&lot->bus, oqc_bus_names[bus]);
    oqc_record_set_text(&lot->supply, oqc_supply_names[mode->supply]);
    return TRUE;
}

/* Every unit is inspected and no count rejects: the failures are pulled, and the rest is good. */
static void sort_instead(OqcScheme *scheme, int size)
{
    scheme->counting = OQC_COUNTING_DEFECTIVES;
    for (guint i = 0; i < scheme->n_classes; i++) {
        scheme->classes[i].aql = OQC_AQL_NONE;
        scheme->classes[i].n = OQC_SAMPLE_ALL;
        scheme->classes[i].ac = size;
    }
}

static OqcSeverity choose_severity(const Draft *draft, guint class)
{
    const OqcPlanInForce *in_force = draft->preview->in_force;
    const OqcSeverity severity = in_force->switching[class].severity;

    if (in_force->scheme->classes[class].aql == OQC_AQL_NONE)
        return OQC_SEVERITY_NORMAL;
    if (draft->request->tightened)
        return OQC_SEVERITY_TIGHTENED;
    return draft->rejected.lot != NULL && severity == OQC_SEVERITY_REDUCED ? OQC_SEVERITY_NORMAL
                                                                           : severity;
}

static gboolean settle_plans(Draft *draft, GError **error)
{
    OqcLotPreview *preview = draft->preview;
    OqcScheme *scheme = preview->in_force->scheme;

    preview->size = draft->lot->size;
    if (draft->request->sort)
        sort_instead(scheme, preview->size);
    for (guint i = 0; i < scheme->n_classes; i++) {
        if (preview->in_force->switching[i].discontinued && !draft->request->sort) {
            g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                        _("No lot of %s can be opened, because of its class %s. %s"),
                        draft->lot->product, scheme->classes[i].name,
                        preview->in_force->switching[i].why);
            return FALSE;
        }
        preview->severities[i] = choose_severity(draft, i);
    }
    oqc_scheme_resolve(scheme, preview->size, preview->severities, preview->plans);
    for (guint i = 0; i < scheme->n_classes; i++)
        preview->sample = MAX(preview->sample, preview->plans[i].stages[0].n);
    if (preview->sample > OQC_MAX_SAMPLE)
        g_set_error(
            error, OQC_ERROR, OQC_ERROR_INPUT,
            draft->request->sort
                ? _("A sort of %d units is too large: the most is %d. Sort the lot in parts.")
                : _("The sample would have %d units, and the most is %d. Split the lot."),
            preview->sample, OQC_MAX_SAMPLE);
    return preview->sample <= OQC_MAX_SAMPLE;
}

static gboolean prepare(OqcDb *db, Draft *draft, GError **error)
{
    if (!complete_request(db, draft, error))
        return FALSE;
    draft->preview = g_new0(OqcLotPreview, 1);
    draft->preview->in_force =
        oqc_plan_in_force_find(db, draft->lot->product, draft->lot->customer, error);
    return draft->preview->in_force != NULL && settle_product(draft, error) &&
           settle_plans(draft, error);
}

OqcLotPreview *oqc_lot_preview(OqcDb *db, const OqcLotRequest *request, GError **error)
{
    g_auto(Draft) draft = {request};

    return prepare(db, &draft, error) ? g_steal_pointer(&draft.preview) : NULL;
}

void oqc_lot_preview_free(OqcLotPreview *preview)
{
    oqc_plan_in_force_free(preview->in_force);
    g_free(preview);
}

static char *explain_severity(const Draft *draft, guint class)
{
    const OqcSwitching *switching = &draft->preview->in_force->switching[class];
    const OqcSeverity severity = draft->preview->severities[class];

    if (draft->request->sort)
        return g_strdup("Sorted: every unit is inspected and the failures are pulled.");
    if (severity == switching->severity)
        return g_strdup(switching->why_recorded);
    return g_strdup(severity == OQC_SEVERITY_TIGHTENED
                        ? "Tightened on request for a resubmitted lot."
                        : "Normal, since a resubmitted lot is never inspected under reduced.");
}

static void write_plans(const Draft *draft)
{
    const OqcScheme *scheme = draft->preview->in_force->scheme;
    OqcLot *lot = draft->lot;

    lot->classes = g_new0(OqcLotClass, scheme->n_classes);
    lot->stages = g_new0(OqcLotStage, scheme->n_classes * OQC_PLAN_MAX_STAGES);
    for (guint i = 0; i < scheme->n_classes; i++) {
        const OqcSchemeClass *class = &scheme->classes[i];
        const OqcPlan *plan = &draft->preview->plans[i];

        lot->classes[lot->n_classes++] = (OqcLotClass){
            .name = g_strdup(class->name),
            .aql = oqc_aql_percent(class->aql),
            .letter = plan->letter != '\0' ? g_strndup(&plan->letter, 1) : NULL,
            .sampling = g_strdup(oqc_sampling_names[plan->sampling]),
            .severity = g_strdup(oqc_severity_names[draft->preview->severities[i]]),
            .why = explain_severity(draft, i),
        };
        for (guint k = 0; k < plan->n_stages; k++)
            lot->stages[lot->n_stages++] =
                (OqcLotStage){g_strdup(class->name), (int)k + 1, plan->stages[k].n,
                              plan->stages[k].ac, plan->stages[k].re};
    }
}

static void write_plan_in_force(const Draft *draft)
{
    const OqcPlanInForce *in_force = draft->preview->in_force;
    OqcLot *lot = draft->lot;

    lot->product_revision = in_force->product->revision;
    lot->plan_revision = in_force->revision;
    lot->profile = g_strdup(in_force->product->text);
    lot->scheme = oqc_scheme_write(in_force->scheme);
    lot->level = g_strdup(oqc_level_names[in_force->scheme->level]);
    lot->switching_customer = g_strdup(in_force->customer);
    lot->basis = g_strdup(in_force->basis);
    /* Small enough to pass through a spreadsheet or JSON unrounded. */
    lot->seed =
        draft->request->seed != 0 ? draft->request->seed : g_random_int_range(1, G_MAXINT32);
    write_plans(draft);
}

static gboolean check_name(const OqcLotRequest *request, const char *name, GError **error)
{
    if (oqc_name_equal(name, ""))
        return refuse(error, OQC_ERROR_INPUT, _("The lot has no name. Give it one."));
    if (!g_utf8_validate(request->name, -1, NULL) ||
        g_regex_match_simple("[\\p{Cc}\\p{Zl}\\p{Zp}]", name, 0, 0))
        return refuse(error, OQC_ERROR_INPUT,
                      _("The name of the lot has a line break or a character that cannot be "
                        "shown. Type it again."));
    return TRUE;
}

static gboolean release_rejected(OqcDb *db, const Draft *draft, GError **error)
{
    if (draft->rejected.lot == NULL ||
        draft->rejected.status->facts.disposition != OQC_DISPOSITION_NONE)
        return TRUE;

    g_autofree char *reason = g_strdup_printf("Presented again as lot %s", draft->lot->name);

    return oqc_lot_dispose(db, draft->lot->resubmits,
                           draft->request->sort ? OQC_DISPOSITION_SORT : OQC_DISPOSITION_RESUBMIT,
                           NULL, reason, error);
}

/* A fixture takes a second to answer, so it is asked before the records are locked. */
static gboolean check_bench(OqcDb *db, const OqcLotRequest *request, GError **error)
{
    g_auto(Draft) draft = {request};
    OqcRecipe recipe;

    return request->bench == NULL ||
           (prepare(db, &draft, error) &&
            oqc_recipe_init(&recipe, draft.preview->in_force->product, draft.lot->bus,
                            draft.lot->supply, error) &&
            oqc_bench_check_reach(request->bench, oqc_db_is_simulated(db), &recipe, error));
}

OqcLot *oqc_lot_plan(OqcDb *db, const OqcLotRequest *request, GError **error)
{
    g_auto(Draft) draft = {request};

    if (!oqc_text_check_not_badge(db, request->customer, error) || !prepare(db, &draft, error))
        return NULL;
    write_plan_in_force(&draft);
    return g_steal_pointer(&draft.lot);
}

static gboolean check_no_badge(OqcDb *db, const OqcLotRequest *request, GError **error)
{
    const char *const texts[] = {request->name, request->customer, request->order,
                                 request->date_code, request->notes};

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
        if (!oqc_text_check_not_badge(db, texts[i], error))
            return FALSE;
    return TRUE;
}

static gboolean question_terms(OqcDb *db, const Draft *draft, GError **error)
{
    g_autofree char *question = NULL;

    /* Those of a lot that comes back were settled with the rejected one. */
    if (draft->rejected.lot != NULL &&
        oqc_name_equal(draft->rejected.lot->customer, draft->lot->customer))
        return TRUE;
    if (!oqc_terms_question(db, draft->lot, &question, error) ||
        !oqc_terms_check_confirmed(question, draft->request->confirmed, error))
        return FALSE;

    g_autofree char *note =
        question != NULL ? g_strdup_printf(_("Opened although it was questioned: %s"), question)
                         : NULL;

    return note == NULL ||
           oqc_db_add_lot_event(
               db,
               &(OqcLotEvent){.lot = draft->lot->record.id, .type = OQC_EVENT_NOTE, .detail = note},
               error);
}

/* Cancelling and opening again must not draw other units. */
static gboolean keep_namesakes_seed(OqcDb *db, OqcLot *lot, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(OqcLot) namesake = oqc_db_find_lot(db, lot->name, &cause);

    if (namesake != NULL)
        lot->seed = namesake->seed;
    if (namesake != NULL || !oqc_db_error_is_fault(cause))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

OqcLot *oqc_lot_open(OqcDb *db, const OqcLotRequest *request, GError **error)
{
    g_autoptr(OqcTransaction) transaction =
        check_bench(db, request, error) ? oqc_db_begin(db, error) : NULL;
    g_auto(Draft) draft = {request};

    /* Whoever chooses the seed chooses the units. */
    if (transaction == NULL || (request->seed != 0 && !oqc_db_require_role(db, OQC_ROLE_QA, error)))
        return NULL;
    if (!check_no_badge(db, request, error) || !prepare(db, &draft, error) ||
        !check_name(request, draft.lot->name, error) || !release_rejected(db, &draft, error))
        return NULL;
    write_plan_in_force(&draft);

    if ((request->seed == 0 && !keep_namesakes_seed(db, draft.lot, error)) ||
        !oqc_db_add_lot(db, draft.lot, error) || !oqc_db_add_notice(db, draft.lot, NULL, error) ||
        !question_terms(db, &draft, error) || !oqc_transaction_commit(transaction, error))
        return NULL;
    return g_steal_pointer(&draft.lot);
}
