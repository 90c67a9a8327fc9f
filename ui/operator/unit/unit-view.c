#include "ui/operator/unit/unit-view.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/lot/export.h"
#include "reports/common/labels.h"
#include "ui/operator/common/number-field.h"
#include "ui/operator/unit/defect-chooser.h"
#include "ui/operator/unit/mark-chooser.h"
#include "ui/widgets/glass-view.h"
#include "ui/widgets/helpers.h"
#include "ui/widgets/keypad.h"
#include "ui/widgets/photo-view.h"

/* An answered question stays on screen this long, so that nothing flashes before the next. */
#define LINGER_MILLISECONDS 80
#define SOCKET_POLL_MILLISECONDS 40
#define BRIGHTEST 100000 /* cd/m² */

struct _OqcUnitView {
    GtkBox parent;
    OqcRunner *runner;
    OqcControls *controls;
    const OqcProduct *product;

    OqcQuestion question; /* its id is 0 when none is open */
    OqcControl first_press;
    gboolean choosing; /* the question was failed, and the operator is saying why */
    gboolean aborting;
    const char *step; /* interned */
    OqcGlassPicture expected_picture;
    OqcSocketView view;
    guint linger, socket_poll;

    GtkLabel *title, *subject, *instruction;
    GtkStack *pages;
    OqcGlassView *expected, *socket_glass;
    GtkWidget *camera_box;
    GtkPicture *photo;
    OqcDefectChooser *defects;
    OqcMarkChooser *marks;
    GtkWidget *optics, *brightness_box, *colour_box, *brightness, *x, *y;
};

G_DEFINE_FINAL_TYPE(OqcUnitView, oqc_unit_view, GTK_TYPE_BOX)

/* The answer that the pass key would give; FALSE if it is incomplete. */
static gboolean read_answer(OqcUnitView *self, OqcAnswer *answer)
{
    const OqcQuestion *question = &self->question;

    *answer = (OqcAnswer){.kind = OQC_ANSWER_PASS};
    if (self->choosing && question->kind == OQC_QUESTION_COSMETIC)
        return oqc_mark_chooser_read(self->marks, answer);
    if (self->choosing)
        oqc_defect_chooser_read(self->defects, answer);
    if (question->kind != OQC_QUESTION_OPTICS)
        return TRUE;

    oqc_number_field_read(self->brightness, 0, BRIGHTEST, &answer->optics.brightness);
    oqc_number_field_read(self->x, 0.001, 0.999, &answer->optics.x);
    oqc_number_field_read(self->y, 0.001, 0.999, &answer->optics.y);
    return (!question->wants_brightness || !isnan(answer->optics.brightness)) &&
           (!question->wants_colour || !isnan(answer->optics.x + answer->optics.y));
}

static void offer(OqcUnitView *self)
{
    static const char *const labels[][2] = {
        [OQC_QUESTION_COSMETIC] = {N_("Mark Found"), N_("No Marks")},
        [OQC_QUESTION_PATTERN] = {N_("Fail"), N_("Pass")},
        [OQC_QUESTION_SIGNATURE] = {N_("Defect Seen"), NULL},
        [OQC_QUESTION_OPTICS] = {NULL, N_("Record")},
        [OQC_QUESTION_SEATING] = {N_("It Was Seated"), N_("Reseated")},
        [OQC_QUESTION_WAKE] = {N_("Light It"), N_("Light It")},
    };
    const OqcQuestion *question = &self->question;
    const OqcQuestionKind kind = question->id != 0 ? question->kind : OQC_QUESTION_PATTERN;
    OqcOffer offer = {.labels[OQC_CONTROL_ABORT] = _("Abort"), .deaf = TRUE};
    OqcAnswer answer;

    if (self->runner == NULL || !oqc_runner_has_unit(self->runner))
        return;
    offer.waiting = question->id == 0;
    if (self->choosing) {
        read_answer(self, &answer);
        offer.labels[OQC_CONTROL_FAIL] = _("Next Choice");
        offer.labels[OQC_CONTROL_BACK] = _("Back");
        offer.labels[OQC_CONTROL_PASS] =
            answer.n_defects + answer.n_findings > 0 ? _("Record") : _("Look Again");
    } else {
        offer.judges = kind == OQC_QUESTION_COSMETIC || kind == OQC_QUESTION_PATTERN ||
                       kind == OQC_QUESTION_SIGNATURE;
        offer.labels[OQC_CONTROL_FAIL] = labels[kind][0] != NULL ? _(labels[kind][0]) : NULL;
        offer.labels[OQC_CONTROL_PASS] = labels[kind][1] != NULL ? _(labels[kind][1]) : NULL;
        offer.labels[OQC_CONTROL_BACK] = question->can_go_back ? _("Back") : NULL;
        offer.labels[OQC_CONTROL_SKIP] = question->can_skip ? _("Skip") : NULL;
        /* The key that passes patterns is out of action, so that a habit dismisses nothing. */
        if (kind == OQC_QUESTION_SIGNATURE)
            offer.labels[OQC_CONTROL_SKIP] = _("Overrule");
    }
    oqc_controls_offer(self->controls, &offer);
}

static gboolean shows_socket(const OqcUnitView *self)
{
    const OqcBench *bench = oqc_runner_get_bench(self->runner);

    return bench != NULL && oqc_bench_shows_socket(bench);
}

static gboolean watch_socket(gpointer data)
{
    OqcUnitView *self = data;
    OqcBench *bench = oqc_runner_get_bench(self->runner);

    if (bench != NULL && oqc_bench_watch(bench, &self->view) && self->view.occupied) {
        oqc_glass_view_show_picture(self->socket_glass, &self->view.picture);
        oqc_glass_view_set_cracked(self->socket_glass, self->view.look != NULL);
    }
    return G_SOURCE_CONTINUE;
}

static void show_title(OqcUnitView *self)
{
    static const char *const titles[] = {
        [OQC_QUESTION_COSMETIC] = N_("Cosmetic check"),
        [OQC_QUESTION_LID] = N_("The lid is open"),
        [OQC_QUESTION_OPTICS] = N_("Brightness and colour"),
        [OQC_QUESTION_SEATING] = N_("Check the seating"),
        [OQC_QUESTION_WAKE] = N_("Resting"),
    };
    const OqcQuestion *question = &self->question;
    g_autofree char *place = oqc_label_place(question->suspect.row, question->suspect.column);

    if (question->kind == OQC_QUESTION_PATTERN)
        oqc_label_printf(self->title, _("Pattern %u of %u: %s"), question->index + 1,
                         question->count, _(question->pattern->title));
    else if (question->kind == OQC_QUESTION_SIGNATURE)
        oqc_label_printf(self->title, _("%s? %s"),
                         oqc_label(OQC_LABEL_DEFECT, question->suspect.code), place);
    else
        oqc_label_show(self->title, _(titles[question->kind]));
}

static void show_expected(OqcUnitView *self, const OqcPattern *pattern)
{
    const OqcProduct *product = self->product;

    oqc_glass_view_reset(self->expected, product->width, product->height, product->colour);
    gtk_widget_set_opacity(gtk_widget_get_parent(GTK_WIDGET(self->expected)),
                           self->question.id != 0 ? 1 : 0.15);
    if (pattern == NULL)
        return;
    oqc_glass_picture_draw(pattern, product->width, product->height, &self->expected_picture);
    oqc_glass_view_show_picture(self->expected, &self->expected_picture);
}

static void show_question(OqcUnitView *self)
{
    const OqcQuestion *question = &self->question;
    const gboolean optics = question->kind == OQC_QUESTION_OPTICS;

    self->choosing = FALSE;
    show_title(self);
    oqc_label_show(self->instruction, question->text);
    show_expected(self, question->pattern);
    if (question->kind == OQC_QUESTION_SIGNATURE)
        oqc_glass_view_set_mark(self->expected, question->suspect.row, question->suspect.column);
    gtk_widget_set_visible(self->optics, optics);
    gtk_widget_set_visible(self->brightness_box, question->wants_brightness);
    gtk_widget_set_visible(self->colour_box, question->wants_colour);
    gtk_stack_set_visible_child_name(self->pages, "glass");
    gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)), NULL);
    if (optics)
        gtk_widget_grab_focus(question->wants_brightness ? self->brightness : self->x);
    offer(self);
    oqc_controls_pause(self->controls);
}

static void show_step(OqcUnitView *self)
{
    self->choosing = FALSE;
    oqc_label_show(self->title, self->aborting       ? _("Powering down")
                                : self->step != NULL ? oqc_export_step_title(self->step)
                                                     : _("Starting"));
    oqc_label_show(self->instruction, _("Wait, and leave the unit in the fixture."));
    show_expected(self, NULL);
    gtk_widget_hide(self->optics);
    gtk_stack_set_visible_child_name(self->pages, "glass");
    offer(self);
}

static void choose(OqcUnitView *self)
{
    const gboolean marks = self->question.kind == OQC_QUESTION_COSMETIC;

    self->choosing = TRUE;
    if (marks)
        oqc_mark_chooser_begin(self->marks, self->product);
    else
        oqc_defect_chooser_begin(self->defects, self->product, self->question.pattern,
                                 self->view.occupied ? &self->view.picture
                                                     : &self->expected_picture);
    oqc_label_show(self->title, marks ? _("Which mark is it?") : _("Which defect is it?"));
    oqc_label_show(self->instruction, NULL);
    gtk_stack_set_visible_child_name(self->pages, marks ? "marks" : "defects");
    offer(self);
    oqc_controls_pause(self->controls);
}

static gboolean linger_over_cb(gpointer data)
{
    OqcUnitView *self = data;

    self->linger = 0;
    show_step(self);
    return G_SOURCE_REMOVE;
}

static void close_question(OqcUnitView *self)
{
    if (self->question.id == 0)
        return;
    self->question = (OqcQuestion){0};
    oqc_controls_pause(self->controls);
    self->linger = g_timeout_add(LINGER_MILLISECONDS, linger_over_cb, self);
}

static void give(OqcUnitView *self, const OqcAnswer *answer)
{
    if (oqc_runner_answer(self->runner, self->question.id, answer))
        close_question(self);
}

static void confirm(OqcUnitView *self)
{
    OqcAnswer answer;

    if (!read_answer(self, &answer))
        oqc_label_show(self->instruction, _("Type a number in each field, then record them."));
    else if (self->choosing && answer.n_defects + answer.n_findings == 0)
        show_question(self);
    else
        give(self, &answer);
}

static void fail(OqcUnitView *self)
{
    const OqcQuestionKind kind = self->question.kind;

    if (self->choosing && kind == OQC_QUESTION_COSMETIC)
        oqc_mark_chooser_step(self->marks);
    else if (self->choosing)
        oqc_defect_chooser_step(self->defects);
    else if (kind == OQC_QUESTION_COSMETIC || kind == OQC_QUESTION_PATTERN)
        choose(self);
    else
        give(self, &(OqcAnswer){.kind = OQC_ANSWER_FAIL});
}

void oqc_unit_view_command(OqcUnitView *self, OqcControl control)
{
    if (control == OQC_CONTROL_ABORT) {
        self->aborting = TRUE;
        oqc_runner_abort(self->runner);
        close_question(self);
    }
    if (self->question.id == 0)
        return;
    if (control == OQC_CONTROL_PASS)
        confirm(self);
    else if (control == OQC_CONTROL_FAIL)
        fail(self);
    else if (control == OQC_CONTROL_BACK && self->choosing)
        show_question(self);
    else if (control == OQC_CONTROL_BACK)
        give(self, &(OqcAnswer){.kind = OQC_ANSWER_BACK});
    else if (control == OQC_CONTROL_SKIP)
        give(self, &(OqcAnswer){.kind = self->question.kind == OQC_QUESTION_SIGNATURE
                                            ? OQC_ANSWER_OVERRULE
                                            : OQC_ANSWER_SKIP});
}

static void question_cb(OqcUnitView *self, const OqcQuestion *question)
{
    const OqcControl press = self->first_press;

    watch_socket(self);
    if (question == NULL || self->aborting) {
        close_question(self);
        return;
    }
    self->first_press = OQC_CONTROL_START;
    if (question->kind == OQC_QUESTION_COSMETIC && press == OQC_CONTROL_PASS &&
        oqc_runner_answer(self->runner, question->id, &(OqcAnswer){.kind = OQC_ANSWER_PASS}))
        return;
    g_clear_handle_id(&self->linger, g_source_remove);
    self->question = *question;
    show_question(self);
    if (question->kind == OQC_QUESTION_COSMETIC && press == OQC_CONTROL_FAIL)
        choose(self);
}

static void step_cb(OqcUnitView *self, const char *code)
{
    self->step = g_intern_string(code);
    if (self->question.id == 0 && self->linger == 0)
        show_step(self);
}

/* The camera's picture takes the place of the bench's own view of the socket. */
static void picture_cb(OqcUnitView *self, OqcImage *image)
{
    oqc_picture_show_image(self->photo, image);
    gtk_widget_set_visible(self->camera_box, image != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->socket_glass), image == NULL && shows_socket(self));
}

static void stop_timers(OqcUnitView *self)
{
    g_clear_handle_id(&self->linger, g_source_remove);
    g_clear_handle_id(&self->socket_poll, g_source_remove);
}

void oqc_unit_view_begin(OqcUnitView *self, const char *subject, OqcControl press)
{
    GtkWidget *const fields[] = {self->brightness, self->x, self->y};
    const OqcProduct *product = self->product;

    self->question = (OqcQuestion){0};
    self->first_press = press;
    self->aborting = FALSE;
    self->step = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
        gtk_editable_set_text(GTK_EDITABLE(fields[i]), "");
    oqc_label_show(self->subject, subject);
    picture_cb(self, NULL);
    if (shows_socket(self)) {
        self->view.version = 0;
        oqc_glass_view_reset(self->socket_glass, product->width, product->height, product->colour);
        self->socket_poll = g_timeout_add(SOCKET_POLL_MILLISECONDS, watch_socket, self);
    }
    show_step(self);
}

void oqc_unit_view_set_up(OqcUnitView *self, OqcRunner *runner, OqcControls *controls,
                          const OqcProduct *product)
{
    self->runner = runner;
    self->controls = controls;
    self->product = product;
    gtk_widget_set_visible(GTK_WIDGET(self->socket_glass), shows_socket(self));
    watch_socket(self);
    g_signal_connect_object(runner, "question", G_CALLBACK(question_cb), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(runner, "step", G_CALLBACK(step_cb), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(runner, "picture", G_CALLBACK(picture_cb), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(runner, "done", G_CALLBACK(stop_timers), self, G_CONNECT_SWAPPED);
}

static void enter_cb(OqcUnitView *self, GtkWidget *field)
{
    oqc_number_field_go_on(field, (GtkWidget *[]){self->brightness, self->x, self->y, NULL});
}

static void oqc_unit_view_dispose(GObject *object)
{
    stop_timers(OQC_UNIT_VIEW(object));
    G_OBJECT_CLASS(oqc_unit_view_parent_class)->dispose(object);
}

static void oqc_unit_view_class_init(OqcUnitViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = oqc_unit_view_dispose;
    g_type_ensure(OQC_TYPE_DEFECT_CHOOSER);
    g_type_ensure(OQC_TYPE_MARK_CHOOSER);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("operator/unit/unit-view.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcUnitView, title);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitView, subject);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitView, instruction);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitView, pages);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitView, expected);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitView, socket_glass);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitView, camera_box);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitView, photo);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitView, defects);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitView, marks);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitView, optics);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitView, brightness_box);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitView, colour_box);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitView, brightness);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitView, x);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitView, y);
    gtk_widget_class_bind_template_callback(widget_class, offer);
    gtk_widget_class_bind_template_callback(widget_class, enter_cb);
}

static void oqc_unit_view_init(OqcUnitView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    oqc_keypad_attach(self->brightness, OQC_KEYPAD_NUMBER);
    oqc_keypad_attach(self->x, OQC_KEYPAD_NUMBER);
    oqc_keypad_attach(self->y, OQC_KEYPAD_NUMBER);
}
