#include "app/cli/common/terminal-judge.h"

#include "app/cli/common/answer.h"
#include "drivers/camera/codec.h"
#include "reports/common/file.h"
#include "reports/common/labels.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <unistd.h>

#define BRAILLE 0x2800
#define PHOTO_QUALITY 90

typedef struct {
    OqcTerminal *terminal;
    OqcBench *bench;
    const OqcProduct *product;
    OqcQuestion question;
    OqcImage *picture;
} TerminalJudge;

/* A braille cell holds two pixels by four, so a whole glass fits 80 columns. */
static void draw(const char *title, const OqcBitmap *bitmap)
{
    static const guint8 dots[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    g_autoptr(GString) text = g_string_new(title);

    for (int top = 0; top < bitmap->height; top += 4) {
        g_string_append(text, "\n  |");
        for (int left = 0; left < bitmap->width; left += 2) {
            gunichar cell = BRAILLE;

            for (int y = top; y < MIN(top + 4, bitmap->height); y++)
                for (int x = left; x < MIN(left + 2, bitmap->width); x++)
                    cell |= oqc_bitmap_get(bitmap, x, y) ? dots[y - top][x - left] : 0;
            g_string_append_unichar(text, cell);
        }
        g_string_append_c(text, '|');
    }
    oqc_terminal_say("%s", text->str);
}

static void show_socket(OqcBench *bench, const OqcQuestion *question)
{
    OqcSocketView view;
    OqcBitmap lit;

    if (!oqc_bench_look(bench, &view))
        return;
    if (question->kind == OQC_QUESTION_COSMETIC)
        oqc_terminal_say("The virtual module shows: %s.",
                         view.look != NULL ? view.look : "no marks");
    if (question->pattern == NULL)
        return;
    oqc_glass_picture_to_bitmap(&view.picture, &lit);
    draw("The virtual glass:", &lit);
}

/* A terminal cannot show it, but a viewer that is left open on the file can. */
static void offer_photo(const OqcImage *photo)
{
    g_autofree char *folder = g_build_filename(g_get_user_cache_dir(), "oqc-station", NULL);
    g_autofree char *path = g_build_filename(folder, "finding.jpg", NULL);
    g_autoptr(GBytes) jpeg = oqc_jpeg_encode(photo, PHOTO_QUALITY);
    g_autoptr(GError) error = NULL;

    if (oqc_file_make_folder(folder, &error) &&
        oqc_file_save(path, g_bytes_get_data(jpeg, NULL), g_bytes_get_size(jpeg), &error))
        oqc_terminal_say("The camera's photograph of the place: %s", path);
    else
        oqc_terminal_say("%s", error->message);
}

static void keep_picture(OqcImage *image, gpointer data)
{
    TerminalJudge *self = data;

    oqc_image_unref(self->picture);
    self->picture = oqc_image_ref(image);
}

static void free_judge(gpointer data)
{
    oqc_image_unref(((TerminalJudge *)data)->picture);
    g_free(data);
}

static void ask(OqcJudge *judge, const OqcQuestion *question, gpointer data)
{
    TerminalJudge *self = data;

    if (question == NULL)
        return;
    self->question = *question;
    oqc_terminal_forget(self->terminal);
    if (question->pattern != NULL && isatty(STDERR_FILENO))
        draw("\nExpected:", &question->expected);
    show_socket(self->bench, question);
    if (question->has_photo)
        offer_photo(self->picture);

    if (question->kind == OQC_QUESTION_PATTERN && question->pattern != NULL)
        oqc_terminal_say("Pattern %u of %u: %s.", question->index + 1, question->count,
                         _(question->pattern->title));
    if (question->kind == OQC_QUESTION_SIGNATURE) {
        g_autofree char *place = oqc_label_place(question->suspect.row, question->suspect.column);

        oqc_terminal_say("Suspect: %s. %s", oqc_label(OQC_LABEL_DEFECT, question->suspect.code),
                         place);
    }
    g_autofree char *hint = oqc_answer_hint(question);
    oqc_terminal_say("%s\n  [%s]", question->text, hint);
}

static void poll_answer(OqcJudge *judge, GTimeSpan timeout, gpointer data)
{
    TerminalJudge *self = data;
    g_autoptr(GError) error = NULL;
    OqcAnswer answer;

    /* The lid takes no answer, so a script's next line stays for the next question. */
    if (self->question.kind == OQC_QUESTION_LID) {
        g_usleep((gulong)timeout);
        return;
    }
    g_autofree char *line = oqc_terminal_poll(self->terminal, timeout);
    /* Enter alone passes nothing, so neither a held key nor a scanner can. */
    if (line == NULL || (*line == '\0' && self->question.kind != OQC_QUESTION_WAKE))
        return;
    if (!oqc_answer_parse(line, &self->question, self->product, &answer, &error))
        oqc_terminal_refuse(self->terminal, error->message);
    else if (!oqc_judge_answer(judge, self->question.id, &answer))
        oqc_terminal_refuse(self->terminal, "That answer does not fit this question.");
}

static void show_reading(const OqcReading *reading, gpointer data)
{
    g_autofree char *value = oqc_label_quantity(reading->value, reading->unit);
    g_autofree char *limits = oqc_label_limits(reading->min, reading->max, reading->unit);

    oqc_terminal_say("  %s: %s (%s)%s", oqc_label(OQC_LABEL_MEASUREMENT, reading->name),
                     isnan(reading->value) ? "overload" : value, limits,
                     reading->result == OQC_STEP_FAILED ? " OUT OF LIMITS" : "");
}

OqcJudge *oqc_terminal_judge_new(OqcTerminal *terminal, OqcBench *bench, const OqcProduct *product)
{
    static const OqcJudgeOps ops = {.ask = ask,
                                    .poll = poll_answer,
                                    .reading = show_reading,
                                    .picture = keep_picture,
                                    .free = free_judge};
    const TerminalJudge judge = {terminal, bench, product};

    return oqc_judge_new(&ops, g_memdup2(&judge, sizeof judge));
}
