#include "app/cli/common/describe.h"

#include "db/queries/lot-list.h"
#include "reports/common/file.h"
#include "reports/common/labels.h"
#include "reports/lot/json.h"
#include "reports/lot/wording.h"

#include <math.h>

static void set_letter(JsonObject *object, const char *name, char letter)
{
    const char text[] = {letter, '\0'};

    json_object_set_string_member(object, name, letter != '\0' ? text : NULL);
}

void oqc_describe_plan(JsonObject *object, const OqcPlan *plan)
{
    set_letter(object, "letter", plan->letter);

    JsonArray *stages = oqc_json_add_array(object, "stages");

    for (guint i = 0; i < plan->n_stages; i++) {
        JsonObject *stage = oqc_json_append_object(stages);

        json_object_set_int_member(stage, "n", plan->stages[i].n);
        oqc_json_set_index(stage, "ac", plan->stages[i].ac);
        json_object_set_int_member(stage, "re", plan->stages[i].re);
    }
    set_letter(object, "plan_letter", plan->plan_letter);
    json_object_set_string_member(object, "sampling", oqc_sampling_names[plan->sampling]);
    json_object_set_boolean_member(object, "whole_lot", plan->whole_lot);
}

void oqc_describe_risk(JsonObject *object, const OqcRisk *risk, OqcAql aql)
{
    JsonObject *member = oqc_json_add_object(object, "risk");
    g_autofree char *words = oqc_risk_describe(risk, aql);

    json_object_set_string_member(member, "model", oqc_risk_model_names[risk->model]);
    oqc_json_set_number(
        member, "producer",
        aql != OQC_AQL_NONE ? 1 - oqc_risk_at(risk, oqc_aql_percent(aql) / 100).accept : NAN);
    oqc_json_set_number(member, "percent_at_95", 100 * oqc_risk_quality_at(risk, 0.95));
    oqc_json_set_number(member, "percent_at_10", 100 * oqc_risk_quality_at(risk, 0.10));
    oqc_json_set_number(member, "aoql_percent", 100 * oqc_risk_outgoing_limit(risk));
    json_object_set_string_member(member, "words", words);
}

void oqc_describe_pick(JsonObject *object, const OqcPick *pick)
{
    json_object_set_int_member(object, "position", pick->position);
    json_object_set_int_member(object, "unit", pick->unit);
    oqc_json_set_index(object, "box", pick->box > 0 ? pick->box : -1);
    oqc_json_set_index(object, "tray", pick->tray > 0 ? pick->tray : -1);
    oqc_json_set_index(object, "pocket", pick->pocket > 0 ? pick->pocket : -1);
}

/* A lot at one instant. All borrowed. */
typedef struct {
    const OqcLot *lot;
    const OqcLotSummary *summary;
    const GPtrArray *events;
    OqcProgress progress;
    GArray *doubts;
    gboolean simulated;
} View;

static void describe_event(JsonObject *object, const OqcLotEvent *event)
{
    g_autofree char *time = oqc_file_timestamp(event->record.time);

    json_object_set_string_member(object, "event", oqc_lot_event_code(event->type));
    json_object_set_string_member(object, "time", time);
    json_object_set_string_member(object, "by", event->record.actor);
    json_object_set_string_member(object, "state", oqc_lot_state_code(event->standing.state));
    json_object_set_string_member(object, "reason", event->reason);
    json_object_set_string_member(object, "detail", event->detail);
    json_object_set_string_member(object, "disposition", event->disposition);
    oqc_json_set_number(object, "temperature", event->temperature);
    oqc_json_set_number(object, "humidity", event->humidity);
}

static void print_json(const View *view)
{
    const OqcSampleCount *counts = &view->progress.counts;
    const OqcPick *next = &view->progress.next[OQC_ORDER_WALKING];
    g_autoptr(JsonObject) object = oqc_json_lot(view->summary, &counts->standing, view->simulated);

    oqc_json_set_release(object,
                         &(OqcReportRelease){counts->released, counts->pulled, view->doubts});
    if (view->progress.facts.disposition == OQC_DISPOSITION_SORT)
        json_object_set_int_member(object, "unsorted", view->progress.facts.unsorted);
    json_object_set_int_member(object, "round", counts->round);
    json_object_set_int_member(object, "sample", counts->required);
    json_object_set_int_member(object, "remaining", counts->remaining);
    json_object_set_boolean_member(object, "rejection_certain", counts->rejection_certain);
    json_object_set_boolean_member(object, "room_check_due", view->progress.room_check_due);
    if (next->position != 0)
        oqc_describe_pick(oqc_json_add_object(object, "next"), next);
    else
        json_object_set_null_member(object, "next");
    json_object_set_int_member(object, "seed", view->lot->seed);
    json_object_set_string_member(object, "basis", view->lot->basis);

    JsonArray *events = oqc_json_add_array(object, "events");

    for (guint i = 0; i < view->events->len; i++)
        describe_event(oqc_json_append_object(events), view->events->pdata[i]);
    oqc_cli_print_object(object);
}

static void print_field(const char *name, const char *value)
{
    if (value != NULL)
        oqc_cli_print("%-11s %s\n", name, value);
}

static void print_classes(const View *view)
{
    const OqcLot *lot = view->lot;

    oqc_cli_print("\n%-11s %-6s %-10s %6s %7s %9s %6s  %s\n", "Class", "AQL", "Severity", "n",
                  "Ac/Re", "Inspected", "Count", "Result");
    for (guint i = 0; i < lot->n_classes; i++) {
        const OqcClassStanding *class = &view->progress.counts.standing.classes[i];
        g_autofree char *aql = oqc_wording_aql(lot->classes[i].aql);
        g_autofree char *ac = oqc_wording_ac(class->ac);
        g_autofree char *criteria = g_strdup_printf("%s/%d", ac, class->re);

        oqc_cli_print("%-11s %-6s %-10s %6d %7s %9d %6d  %s\n", class->name,
                      isnan(lot->classes[i].aql) ? "fixed" : aql, class->severity, class->n,
                      criteria, class->inspected, class->count,
                      oqc_lot_state_code(view->summary->state == OQC_LOT_HELD ? OQC_LOT_HELD
                                                                              : class->result));
    }
    oqc_cli_print("\n");
    for (guint i = 0; i < lot->n_classes; i++) {
        const OqcPlan plan = oqc_lot_class_plan(lot, i);
        g_autofree char *stages = oqc_plan_format(&plan);

        print_field(lot->classes[i].name, lot->classes[i].why);
        print_field("", plan.n_stages > 1 ? stages : NULL);
    }
}

static void print_events(const GPtrArray *events)
{
    for (guint i = 0; i < events->len; i++) {
        const OqcLotEvent *event = events->pdata[i];
        g_autofree char *time = oqc_label_time(event->record.time);
        g_autofree char *what = oqc_wording_event(event);
        g_autofree char *details = oqc_wording_event_details(event);

        oqc_cli_print("%s%s  %s (%s)%s%s\n", i == 0 ? "\n" : "", time, what,
                      oqc_wording_actor(&event->record), *details != '\0' ? ": " : "", details);
    }
}

static void print_doubts(const GArray *doubts)
{
    if (doubts->len > 0)
        oqc_cli_print("\nDoubts:\n");
    for (guint i = 0; i < doubts->len; i++) {
        g_autofree char *text = oqc_doubt_describe(&g_array_index(doubts, OqcDoubt, i));

        oqc_cli_print("  %s\n", text);
    }
}

static void print_next_step(const View *view)
{
    const OqcSampleCount *counts = &view->progress.counts;

    if (counts->standing.state == OQC_LOT_HELD)
        oqc_cli_print("\nNothing ships until QA runs “oqc lot release” or “oqc lot reject”.\n");
    if (view->progress.facts.disposition == OQC_DISPOSITION_SORT)
        oqc_cli_print("\n%d of its %d units are in no sort yet.\n", view->progress.facts.unsorted,
                      view->lot->size);
    if (counts->standing.state != OQC_LOT_OPEN)
        return;

    g_autofree char *pick = oqc_pick_describe(&view->progress.next[OQC_ORDER_WALKING]);

    oqc_cli_print("\n");
    if (counts->rejection_certain)
        oqc_cli_print("Rejection is certain. Finish the sample, or QA may stop here with "
                      "“oqc lot stop”.\n");
    else if (counts->doubts_hold)
        oqc_cli_print("With these doubts the lot will be held for QA.\n");
    if (view->progress.room_check_due && !view->simulated)
        oqc_cli_print("Before the first unit, record the room with “oqc lot room”.\n");
    if (counts->round > 1)
        oqc_cli_print("The count calls for a further sample: this is sample %d.\n", counts->round);
    oqc_cli_print("%d of %d units remain. Next: %s.\n", counts->remaining, counts->required, pick);
}

static void print_text(const View *view)
{
    const OqcLot *lot = view->lot;

    oqc_cli_print("Lot %s: %s%s\n", lot->name, oqc_lot_state_code(view->summary->state),
                  view->simulated ? " (SIMULATED)" : "");
    oqc_cli_print("%-11s %s, %s, %s\n", "Product", lot->product, lot->bus, lot->supply);
    const OqcStandard standard = oqc_scheme_standard_of(lot->scheme);
    if (standard == OQC_STANDARD_ZERO_ACCEPTANCE)
        oqc_cli_print("%-11s %d\n", "Size", lot->size);
    else
        oqc_cli_print("%-11s %d, level %s\n", "Size", lot->size, lot->level);
    print_field("Standard", oqc_standard_citation(oqc_standard_names[standard]));
    print_field("Customer", lot->customer);
    print_field("Order", lot->order);
    print_field("Date code", lot->date_code);
    print_field("Notes", lot->notes);
    print_field("Station", lot->record.imported ? lot->record.station_name : NULL);
    print_field("History", lot->basis);
    oqc_cli_print("%-11s %d judged, %d failed\n", "Units", view->summary->units,
                  view->summary->failed);
    if (view->summary->decision != NULL)
        oqc_cli_print("%-11s %d of %d released, %d pulled\n", "Quantity",
                      view->progress.counts.released, lot->size, view->progress.counts.pulled);
    if (!oqc_lot_is_sort(lot))
        print_classes(view);
    print_doubts(view->doubts);
    print_events(view->events);
    print_next_step(view);
}

gboolean oqc_cli_print_lot(OqcCli *cli, const OqcSample *sample, GError **error)
{
    const OqcLot *lot = oqc_sample_get_lot(sample);
    OqcDb *db = oqc_cli_db(cli, error);
    g_autoptr(OqcTransaction) snapshot = db != NULL ? oqc_db_begin_read(db, error) : NULL;
    g_autoptr(OqcLotSummary) summary =
        snapshot != NULL ? oqc_db_get_lot_summary(db, lot->record.id, error) : NULL;
    g_autoptr(GPtrArray) events =
        summary != NULL ? oqc_db_list_lot_events(db, lot->record.id, error) : NULL;
    View view = {lot, summary, events};
    g_autoptr(GArray) doubts =
        events != NULL ? oqc_sample_read_doubts(sample, db, &view.progress, error) : NULL;

    if (doubts == NULL)
        return FALSE;
    view.doubts = doubts;
    view.simulated = oqc_db_is_simulated(db);
    if (oqc_cli_flag(cli, "json"))
        print_json(&view);
    else
        print_text(&view);
    return TRUE;
}
