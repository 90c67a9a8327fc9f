/* Whoever answers the questions that need eyes: the window, a terminal or a simulated inspector.
 *
 * The sequence asks without blocking, so it can measure and feed the watchdog while the judge
 * looks. The callbacks run on the sequence's thread and must return at once; what they are given is
 * lent for the call. The answer may come from any thread. */
#pragma once

#include "app/product/product.h"
#include "db/records/attempt.h"
#include "patterns/camera/image.h"

typedef enum {
    /* The module is dark. PASS: clean. FAIL: these `findings`, which the profile's rules judge. */
    OQC_QUESTION_COSMETIC,
    /* Shut the lid. It takes no answer, and is withdrawn when the lid is shut. */
    OQC_QUESTION_LID,
    /* PASS: the glass shows `expected`, apart from defects already reported. FAIL: these `defects`.
     */
    OQC_QUESTION_PATTERN,
    /* The current signature or the camera suspects `suspect`. FAIL: confirmed. OVERRULE: the glass
     * shows `expected` all the same. PASS is no answer, so that a habit cannot dismiss a finding.
     */
    OQC_QUESTION_SIGNATURE,
    /* Every pixel is lit. PASS: here are the `optics` that the question wants. */
    OQC_QUESTION_OPTICS,
    /* No sign of life, and the power is off. PASS: reseated, try again. FAIL: it was seated well.
     */
    OQC_QUESTION_SEATING,
    /* The panel went dark against burn-in. Any answer lights it, and the question comes again. */
    OQC_QUESTION_WAKE,
} OqcQuestionKind;

/* A display defect and where it is, as the glass is seen upright; -1 for a coordinate not given. */
typedef struct {
    const char *code; /* static, or interned with g_intern_string() */
    int row, column;
} OqcDisplayDefect;

/* A plain value. Its strings and its pattern are static. */
typedef struct {
    guint id; /* different for every question, and never 0 */
    OqcQuestionKind kind;
    const char *text;          /* what to do, translated */
    const OqcPattern *pattern; /* what is on the glass; NULL when it is dark */
    OqcBitmap expected;        /* what that should look like */
    guint index, count;        /* of a pattern in the suite, from 0 */
    gboolean can_go_back;
    gboolean can_skip;
    OqcDisplayDefect suspect; /* for OQC_QUESTION_SIGNATURE */
    gboolean has_photo;       /* the last picture that the judge was told of shows the place */
    gboolean wants_brightness, wants_colour;
} OqcQuestion;

typedef enum {
    OQC_ANSWER_FAIL,
    OQC_ANSWER_PASS,
    OQC_ANSWER_BACK, /* to the previous pattern, whose answer is taken back */
    OQC_ANSWER_SKIP, /* the unit has a display defect already: leave the other patterns unchecked */
    OQC_ANSWER_OVERRULE, /* the station's own finding, which leaves a doubt */
} OqcAnswerKind;

#define OQC_ANSWER_MAX_ITEMS 16

/* A plain value. The findings' rules are those of the product being inspected. */
typedef struct {
    OqcAnswerKind kind;
    OqcDisplayDefect defects[OQC_ANSWER_MAX_ITEMS];
    guint n_defects;
    OqcFinding findings[OQC_ANSWER_MAX_ITEMS];
    guint n_findings;
    struct {
        double brightness; /* cd/m² */
        double x, y;       /* CIE 1931 */
    } optics;
} OqcAnswer;

typedef struct OqcJudge OqcJudge;

/* Only `ask` is required. */
typedef struct {
    /* A NULL `question` withdraws the last one: it was answered, or the attempt has ended. */
    void (*ask)(OqcJudge *judge, const OqcQuestion *question, gpointer data);
    /* For a judge with no thread of its own: look for the answer, for no longer than `timeout`. */
    void (*poll)(OqcJudge *judge, GTimeSpan timeout, gpointer data);
    /* A step begins; `code` is a static OQC_LABEL_STEP code, or a pattern's name. */
    void (*step)(const char *code, gpointer data);
    /* A judged reading. Its strings are static. A name comes again after a reseating. */
    void (*reading)(const OqcReading *reading, gpointer data);
    /* The glass as the camera has just seen it, or the enlarged place of the next question. */
    void (*picture)(OqcImage *image, gpointer data);
    void (*free)(gpointer data);
} OqcJudgeOps;

/* `ops` must outlive the judge. */
OqcJudge *oqc_judge_new(const OqcJudgeOps *ops, gpointer data);
void oqc_judge_free(OqcJudge *judge);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcJudge, oqc_judge_free)

/* From any thread, `ask` included. FALSE, and ignored, when that question is no longer open or the
 * answer does not fit it, such as FAIL to a pattern with no defect. So one key press can never
 * answer two questions. To abort, cancel the run's GCancellable. */
gboolean oqc_judge_answer(OqcJudge *judge, guint question_id, const OqcAnswer *answer);

/* The sequence's side. */

/* Gives the question its id, and replaces any that is open. NULL withdraws. */
void oqc_judge_ask(OqcJudge *judge, OqcQuestion *question);
/* Withdraws the open question. TRUE if an answer had come that was not taken yet. */
gboolean oqc_judge_withdraw(OqcJudge *judge, OqcAnswer *answer);
/* Waits up to `timeout` of real time for the answer to the open question. */
gboolean oqc_judge_take_answer(OqcJudge *judge, GTimeSpan timeout, OqcAnswer *answer);
void oqc_judge_tell_step(OqcJudge *judge, const char *code);
void oqc_judge_tell_reading(OqcJudge *judge, const OqcReading *reading);
gboolean oqc_judge_wants_pictures(const OqcJudge *judge);
void oqc_judge_tell_picture(OqcJudge *judge, OqcImage *image);

/* Each answer goes to the log after this, so that a trace can be played with it. */
#define OQC_ANSWER_LOG "Answer: "
/* Reads back what follows there. */
OqcAnswer oqc_answer_from_log(const char *text, const OqcProduct *product);
