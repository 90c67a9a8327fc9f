/* The flow of a lot: what each press and each result leads to. */
#include <glib/gi18n.h>

#include "app/bench/readiness.h"
#include "app/lot/reliability/tests.h"
#include "ui/common/dialogs.h"
#include "ui/operator/common/sound.h"
#include "ui/operator/work-view-private.h"
#include "ui/widgets/helpers.h"
#include "ui/widgets/scanner.h"
#include "ui/widgets/size-class.h"

G_DEFINE_FINAL_TYPE(OqcWorkView, oqc_work_view, GTK_TYPE_BOX)

typedef struct {
    OqcSample *sample;
    OqcProgress progress;
    char test_id[OQC_ID_SIZE]; /* empty for none */
    OqcStressTest *stress;
} Reading;

OqcPurpose oqc_work_view_get_reference(const OqcWorkView *self)
{
    return self->hold == OQC_HOLD_KNOWN_GOOD  ? OQC_PURPOSE_KNOWN_GOOD
           : self->hold == OQC_HOLD_KNOWN_BAD ? OQC_PURPOSE_KNOWN_BAD
                                              : self->reference;
}

void oqc_work_view_check(OqcWorkView *self)
{
    self->checked = FALSE;
    if (!oqc_runner_is_busy(self->runner) && gtk_widget_get_mapped(GTK_WIDGET(self)))
        oqc_runner_start(self->runner, OQC_TASK_CHECK, self->sample, NULL);
    oqc_work_view_update(self);
}

static void show_standing(OqcWorkView *self)
{
    const OqcSampleCount *counts = &self->progress.counts;
    g_autofree char *summary =
        g_strdup_printf(_("%d of %d, %d failed"), counts->required - counts->remaining,
                        counts->required, counts->standing.failed);

    oqc_standing_show(self->standing, counts);
    gtk_menu_button_set_label(self->side_button, summary);
}

static gboolean read_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Reading *reading = data;

    if (*reading->test_id != '\0') {
        reading->stress = oqc_stress_test_read(db, oqc_sample_get_lot(reading->sample)->record.id,
                                               reading->test_id, error);
        if (reading->stress == NULL)
            return FALSE;
    }
    return oqc_sample_read_progress(reading->sample, db, &reading->progress, error);
}

static void read_done(gpointer owner, gpointer data, const GError *error)
{
    OqcWorkView *self = owner;
    Reading *reading = data;

    /* If the records cannot be read, the next unit says so. */
    if (error != NULL || oqc_runner_has_unit(self->runner))
        return;
    if (reading->progress.facts.outdated) {
        g_signal_emit_by_name(self, "corrected", oqc_sample_get_lot(self->sample)->record.id,
                              self->stress != NULL ? self->stress->start->stress.test : NULL);
        return;
    }
    if (reading->progress.next[OQC_ORDER_WALKING].position !=
        self->progress.next[OQC_ORDER_WALKING].position) {
        self->unjudged = FALSE;
        oqc_controls_pause(self->controls);
    }
    if (reading->stress != NULL && reading->stress->stage != self->stress->stage)
        oqc_controls_pause(self->controls);
    oqc_stress_test_free(self->stress);
    self->stress = g_steal_pointer(&reading->stress);
    self->progress = reading->progress;
    show_standing(self);
    oqc_work_view_update(self);
}

static void free_reading(gpointer data)
{
    g_autofree Reading *reading = data;

    oqc_sample_unref(reading->sample);
    oqc_stress_test_free(reading->stress);
}

static const OqcJob read_job = {
    .work = read_work,
    .done = read_done,
    .free = free_reading,
    .supersedes = TRUE,
};

/* QA, or another program, may have changed the lot. */
void oqc_work_view_refresh(gpointer data)
{
    OqcWorkView *self = data;

    if (oqc_runner_has_unit(self->runner))
        return;
    Reading *reading = g_new0(Reading, 1);
    reading->sample = oqc_sample_ref(self->sample);
    if (self->stress != NULL)
        g_strlcpy(reading->test_id, self->stress->start->stress.test, sizeof reading->test_id);
    oqc_context_run(self->context, &read_job, self, reading);
}

void oqc_work_view_begin_unit(OqcWorkView *self, const char *subject, OqcControl press)
{
    oqc_context_cancel(self->context, &read_job, self);
    self->repeated_defect = NULL;
    gtk_widget_hide(GTK_WIDGET(self->unit_card));
    oqc_readings_clear(self->readings);
    oqc_work_view_update(self);
    oqc_unit_view_begin(self->unit, subject, press);
}

static void start(OqcWorkView *self, OqcTask task, OqcControl press)
{
    const gboolean reference = task == OQC_TASK_KNOWN_GOOD || task == OQC_TASK_KNOWN_BAD;
    const char *serial = reference ? NULL : self->label.serial;
    g_autofree char *pocket = oqc_pick_code(&self->progress.next[OQC_ORDER_WALKING]);
    g_autofree char *unit = g_strjoin(" · ", pocket, serial, NULL);

    g_clear_pointer(&self->last_pass, oqc_record_free);
    oqc_runner_set_scan(self->runner, serial != NULL ? self->label.scan->raw : NULL);
    oqc_runner_start(self->runner, task, self->sample, serial);
    oqc_work_view_begin_unit(self,
                             reference                 ? _("Station check")
                             : task == OQC_TASK_RETEST ? serial
                                                       : unit,
                             press);
}

static void start_next(OqcWorkView *self, OqcControl press)
{
    if (oqc_work_view_settle_label(self))
        start(self, OQC_TASK_INSPECT, press);
}

static void activate(OqcWorkView *self, const char *action)
{
    gtk_widget_activate_action(GTK_WIDGET(self), action, NULL);
}

static void ask_about_mistake(OqcWorkView *self, gboolean asking)
{
    self->owning_up = asking;
    oqc_controls_release(self->controls);
    oqc_work_view_update(self);
}

static void go_ahead(OqcWorkView *self, OqcControl control)
{
    switch (self->stage) {
    case OQC_STAGE_MISTAKE:
        ask_about_mistake(self, FALSE);
        break;
    case OQC_STAGE_ROOM:
        oqc_room_form_submit(self->room);
        break;
    case OQC_STAGE_HOLD:
        oqc_work_view_check(self);
        break;
    case OQC_STAGE_REFERENCE:
        start(self,
              oqc_work_view_get_reference(self) == OQC_PURPOSE_KNOWN_GOOD ? OQC_TASK_KNOWN_GOOD
                                                                          : OQC_TASK_KNOWN_BAD,
              OQC_CONTROL_START);
        break;
    case OQC_STAGE_SEEN_TWICE:
    case OQC_STAGE_FOREIGN:
        oqc_work_view_forget_label(self);
        oqc_work_view_update(self);
        break;
    case OQC_STAGE_AGAIN:
    case OQC_STAGE_NEXT:
        start_next(self, self->stage == OQC_STAGE_NEXT ? control : OQC_CONTROL_START);
        break;
    case OQC_STAGE_SUSPENDED:
        activate(self, "lot.resume");
        break;
    case OQC_STAGE_ENDED:
        activate(self, "lot.leave");
        break;
    default:
        break;
    }
}

static void take_other_way(OqcWorkView *self)
{
    switch (self->stage) {
    case OQC_STAGE_MISTAKE:
        oqc_work_view_own_up(self);
        break;
    case OQC_STAGE_HOLD:
        activate(self, self->hold == OQC_HOLD_GAPS ? "lot.accept-gaps" : "lot.waive-calibration");
        break;
    case OQC_STAGE_REFERENCE:
        self->reference = OQC_PURPOSE_LOT;
        oqc_work_view_update(self);
        break;
    case OQC_STAGE_SEEN_TWICE:
        start(self, OQC_TASK_RETEST, OQC_CONTROL_START);
        break;
    case OQC_STAGE_FOREIGN:
    case OQC_STAGE_NO_SERIAL:
        oqc_work_view_insist(self);
        break;
    case OQC_STAGE_NEXT:
        start_next(self, OQC_CONTROL_FAIL);
        break;
    case OQC_STAGE_ENDED:
        activate(self, "lot.export");
        break;
    default:
        break;
    }
}

static void command_cb(OqcWorkView *self, OqcControl control)
{
    if (self->stage == OQC_STAGE_UNIT)
        oqc_unit_view_command(self->unit, control);
    else if (self->stage == OQC_STAGE_STRESS && control != OQC_CONTROL_ABORT)
        oqc_work_view_command_stress(self, control != OQC_CONTROL_FAIL);
    else if (control == OQC_CONTROL_PASS || control == OQC_CONTROL_START)
        go_ahead(self, control);
    else if (control == OQC_CONTROL_FAIL)
        take_other_way(self);
    else if (control == OQC_CONTROL_BACK)
        ask_about_mistake(self, TRUE);
    else if (control == OQC_CONTROL_ABORT)
        activate(self, "lot.stop-simulation");
}

static void take_check(OqcWorkView *self, const OqcTaskResult *result)
{
    /* It was given up when the screen was left, or belongs to the lot that was here before. */
    if (g_error_matches(result->error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
        oqc_work_view_check(self);
        return;
    }
    self->checked = TRUE;
    self->hold = result->hold;
    g_strfreev(self->gaps);
    self->gaps = g_strdupv(result->gaps);
    g_free(self->hold_message);
    self->hold_message = result->error != NULL ? g_strdup(result->error->message) : NULL;
    g_free(self->cautions);
    self->cautions = g_strdup(result->cautions);
    /* The hold tells the same story. */
    if (self->unrecorded && self->hold != OQC_HOLD_NONE)
        gtk_widget_hide(GTK_WIDGET(self->unit_card));
}

static void take_verdict(OqcWorkView *self, const OqcVerdict *verdict)
{
    static const OqcSound sounds[] = {
        [OQC_OUTCOME_STATION_ERROR] = OQC_SOUND_ERROR,
        [OQC_OUTCOME_FAIL] = OQC_SOUND_FAIL,
        [OQC_OUTCOME_PASS] = OQC_SOUND_PASS,
    };
    const OqcAttempt *attempt = verdict->attempt;
    const gboolean judged = attempt->outcome >= OQC_OUTCOME_FAIL;

    oqc_verdict_card_show_attempt(self->unit_card, attempt);
    if (attempt->outcome != OQC_OUTCOME_ABORTED)
        oqc_sound_play(sounds[attempt->outcome]);
    if (judged)
        oqc_virtual_controls_next_unit(self->virtual_controls);
    if (attempt->stress_test != NULL) {
        if (judged) {
            oqc_work_view_forget_label(self);
            oqc_controls_hold(self->controls);
        }
        oqc_work_view_refresh(self);
        return;
    }
    if (attempt->purpose != OQC_PURPOSE_LOT) {
        if (oqc_station_check_succeeded(attempt))
            self->reference =
                self->reference == OQC_PURPOSE_KNOWN_GOOD ? OQC_PURPOSE_KNOWN_BAD : OQC_PURPOSE_LOT;
        oqc_work_view_check(self);
        return;
    }
    if (attempt->outcome == OQC_OUTCOME_PASS && !attempt->retest && attempt->n_suspicions == 0)
        self->last_pass = oqc_record_copy(attempt);
    if (judged)
        g_clear_pointer(&self->cautions, g_free);
    self->unjudged = !judged && !attempt->retest;
    self->progress = verdict->progress;
    self->repeated_defect = verdict->repeated_defect;
    show_standing(self);
    self->serialised = attempt->serial != NULL;
    if (!self->unjudged) {
        oqc_work_view_forget_label(self);
        oqc_controls_hold(self->controls);
    }
}

static void done_cb(OqcWorkView *self, const OqcTaskResult *result)
{
    if (result->task == OQC_TASK_CHECK) {
        take_check(self, result);
    } else if (result->verdict != NULL) {
        self->unrecorded = FALSE;
        take_verdict(self, result->verdict);
        if (self->progress.facts.outdated)
            oqc_work_view_refresh(self);
    } else {
        self->unjudged = self->unrecorded = TRUE;
        oqc_verdict_card_show(self->unit_card, OQC_OUTCOME_STATION_ERROR, _("Nothing was recorded"),
                              _("No verdict"), result->error->message);
        oqc_sound_play(OQC_SOUND_ERROR);
        oqc_work_view_check(self);
        oqc_work_view_refresh(self);
    }
    oqc_work_view_update(self);
}

static void fold(GtkWidget *part, AdwBin *place, GtkMenuButton *button, gboolean folded)
{
    g_autoptr(GtkWidget) kept = g_object_ref(part);
    GtkPopover *popover = gtk_menu_button_get_popover(button);

    gtk_widget_set_visible(GTK_WIDGET(button), folded && gtk_widget_get_visible(part));
    gtk_widget_set_visible(GTK_WIDGET(place), !folded);
    if (folded == (adw_bin_get_child(place) == NULL))
        return;
    adw_bin_set_child(place, NULL);
    gtk_popover_set_child(popover, folded ? kept : NULL);
    adw_bin_set_child(place, folded ? NULL : kept);
}

static void size_cb(gpointer widget, OqcSizeClass size)
{
    OqcWorkView *self = widget;

    gtk_orientable_set_orientation(GTK_ORIENTABLE(self->virtual_controls),
                                   size <= OQC_SIZE_SMALL ? GTK_ORIENTATION_VERTICAL
                                                          : GTK_ORIENTATION_HORIZONTAL);
    fold(GTK_WIDGET(self->virtual_controls), self->virtual_place, self->virtual_button,
         size <= OQC_SIZE_SMALL);
    fold(self->side, self->side_place, self->side_button, size == OQC_SIZE_TINY);
}

GtkWidget *oqc_work_view_new(OqcContext *context, OqcRunner *runner, OqcSample *sample,
                             const OqcProgress *progress, OqcStressTest *stress)
{
    OqcWorkView *self = g_object_new(OQC_TYPE_WORK_VIEW, NULL);
    const OqcLot *lot = oqc_sample_get_lot(sample);
    const OqcProduct *product = oqc_sample_get_product(sample);
    OqcRecipe recipe;

    self->context = context;
    self->runner = g_object_ref(runner);
    self->sample = oqc_sample_ref(sample);
    self->progress = *progress;
    self->stress = stress;
    gtk_widget_set_visible(GTK_WIDGET(self->standing), stress == NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->pick_list), stress == NULL);
    gtk_widget_set_visible(self->menu, stress == NULL);
    self->stage = OQC_STAGE_CHECKING;
    oqc_label_printf(self->name, _("Lot %s"), lot->name);
    oqc_label_printf(self->facts, ngettext("%s, %d unit", "%s, %d units", lot->size), lot->product,
                     lot->size);
    oqc_scanner_attach(GTK_EDITABLE(self->serial), oqc_work_view_scanned, self);
    oqc_controls_set_runner(self->controls, runner);
    oqc_virtual_controls_set_up(self->virtual_controls, runner);
    oqc_unit_view_set_up(self->unit, runner, self->controls, product);
    oqc_room_form_set_up(self->room, context, sample);
    show_standing(self);
    if (oqc_lot_recipe(sample, &recipe, NULL))
        oqc_readings_set_recipe(self->readings, &recipe);
    g_signal_connect_object(runner, "done", G_CALLBACK(done_cb), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(runner, "reading", G_CALLBACK(oqc_readings_show), self->readings,
                            G_CONNECT_SWAPPED);
    g_signal_connect_after(self, "map", G_CALLBACK(oqc_work_view_check), NULL);
    oqc_context_watch(context, self, oqc_work_view_refresh);
    oqc_size_class_watch(self, size_cb);
    return GTK_WIDGET(self);
}

static void oqc_work_view_finalize(GObject *object)
{
    OqcWorkView *self = OQC_WORK_VIEW(object);

    g_object_unref(self->runner);
    oqc_sample_unref(self->sample);
    oqc_stress_test_free(self->stress);
    oqc_serial_check_clear(&self->serial_check);
    oqc_unit_label_clear(&self->label);
    g_free(self->label_problem);
    g_free(self->accepted_name);
    g_strfreev(self->gaps);
    g_free(self->hold_message);
    g_free(self->cautions);
    g_clear_pointer(&self->last_pass, oqc_record_free);
    g_free(self->exported_to);
    G_OBJECT_CLASS(oqc_work_view_parent_class)->finalize(object);
}

static void oqc_work_view_class_init(OqcWorkViewClass *klass)
{
    const GType parts[] = {OQC_TYPE_READINGS, OQC_TYPE_ROOM_FORM, OQC_TYPE_VIRTUAL_CONTROLS,
                           OQC_TYPE_STANDING, OQC_TYPE_UNIT_VIEW, OQC_TYPE_VERDICT_CARD};
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        g_type_ensure(parts[i]);
    G_OBJECT_CLASS(klass)->finalize = oqc_work_view_finalize;
    g_signal_new("left", OQC_TYPE_WORK_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
    g_signal_new("corrected", OQC_TYPE_WORK_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_STRING);
    oqc_work_view_install_actions(widget_class);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("operator/work-view.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, menu);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, pick_list);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, name);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, facts);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, heading);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, pick);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, instruction);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, notice_text);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, notice);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, prompt);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, serial);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, notice_button);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, pages);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, picks);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, unit_card);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, lot_card);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, unit);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, room);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, controls);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, standing);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, readings);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, virtual_controls);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, side);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, side_place);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, virtual_place);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, side_button);
    gtk_widget_class_bind_template_child(widget_class, OqcWorkView, virtual_button);
    gtk_widget_class_bind_template_callback(widget_class, command_cb);
    gtk_widget_class_bind_template_callback(widget_class, oqc_work_view_list_picks);
}

static void oqc_work_view_init(OqcWorkView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
