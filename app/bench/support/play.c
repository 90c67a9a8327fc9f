#include "app/bench/support/play.h"

#include "app/common/error.h"
#include "app/sequence/plan.h"
#include "app/sequence/sequence.h"
#include "app/text/decode.h"
#include "drivers/link/playback.h"
#include "drivers/link/trace.h"

#define MAX_TRACE_BYTES (256 * 1024 * 1024)

typedef struct {
    OqcPlayback *playback;
    const OqcProduct *product;
    GCancellable *stumped;
} Echo;

/* Where the trace has no answer that fits, the attempt ends as aborted. */
static void ask(OqcJudge *judge, const OqcQuestion *question, gpointer data)
{
    const Echo *echo = data;

    if (question == NULL)
        return;
    g_autofree char *text = oqc_playback_take_note(echo->playback, OQC_ANSWER_LOG, NULL);
    const OqcAnswer answer = oqc_answer_from_log(text != NULL ? text : "", echo->product);
    /* A trace that was cut before any answer still gets as far as the power. */
    const gboolean clean = text == NULL && question->kind == OQC_QUESTION_COSMETIC;

    if (clean)
        oqc_judge_answer(judge, question->id, &(OqcAnswer){.kind = OQC_ANSWER_PASS});
    else if (text == NULL || !oqc_judge_answer(judge, question->id, &answer))
        g_cancellable_cancel(echo->stumped);
}

static void set_gauge(OqcBench *bench, OqcPlayback *playback, const OqcConfig *config)
{
    g_autofree char *text = oqc_playback_take_note(playback, OQC_TRACE_GAUGE, NULL);
    const char *sensor = "sensor ";
    guint64 milliohms;

    if (text == NULL)
        oqc_bench_set_gauge(bench, oqc_config_gauge(config), config->shunt_milliohms);
    else if (g_str_has_prefix(text, sensor) &&
             g_ascii_string_to_unsigned(text + strlen(sensor), 10, 1, G_MAXUINT, &milliohms, NULL))
        oqc_bench_set_gauge(bench, OQC_GAUGE_SENSOR, (guint)milliohms);
    else
        oqc_bench_set_gauge(bench,
                            g_str_has_prefix(text, "none") ? OQC_GAUGE_NONE : OQC_GAUGE_METER, 0);
}

/* The checks that came before the next unit. One that fails stands as a station error. */
static OqcAttempt *play_checks(OqcBench *bench, OqcPlayback *playback, const OqcRecipe *recipe)
{
    g_autoptr(GError) error = NULL;
    OqcRecipe planned = *recipe;

    while (error == NULL) {
        g_autofree char *lot = oqc_playback_take_note(playback, OQC_TRACE_LOT, OQC_ANSWER_LOG);

        if (lot == NULL)
            return NULL;
        if (oqc_recipe_ready(&planned, bench, &error)) {
            const OqcFixtureSetup setup = oqc_recipe_setup(&planned);

            oqc_bench_start_lot(bench, lot, &setup, &error);
        }
    }

    OqcAttempt *attempt = oqc_attempt_new();
    attempt->outcome = OQC_OUTCOME_STATION_ERROR;
    oqc_record_set_text(&attempt->error, error->message);
    return attempt;
}

static OqcLink *open_link(gpointer data, OqcBenchDevice device, GError **error)
{
    return oqc_playback_open(data, error);
}

static void free_playback(gpointer data)
{
    oqc_playback_free(data);
}

GPtrArray *oqc_trace_play(const char *path, guint run, const OqcConfig *config,
                          const OqcRecipe *recipe, GError **error)
{
    static const OqcBenchOps bench_ops = {.open = open_link, .free = free_playback};
    static const OqcJudgeOps judge_ops = {.ask = ask};
    g_autofree char *text = oqc_text_load(path, MAX_TRACE_BYTES, error);
    g_autofree char *name = g_filename_display_name(path);
    g_autoptr(OqcClock) clock = oqc_clock_new_virtual();
    OqcPlayback *playback = text != NULL ? oqc_playback_new(text, name, run, clock, error) : NULL;

    if (playback == NULL)
        return NULL;
    g_autoptr(OqcBench) bench =
        oqc_bench_new(&bench_ops, playback, g_steal_pointer(&clock), &config->meter, NULL);
    g_autoptr(GCancellable) stumped = g_cancellable_new();
    g_autoptr(OqcJudge) judge =
        oqc_judge_new(&judge_ops, &(Echo){playback, recipe->product, stumped});
    g_autoptr(GPtrArray) attempts = g_ptr_array_new_with_free_func(oqc_record_free);
    guint before;

    set_gauge(bench, playback, config);
    do {
        before = oqc_playback_progress(playback);
        OqcAttempt *attempt = play_checks(bench, playback, recipe);
        if (attempt == NULL && !oqc_playback_is_over(playback))
            attempt = oqc_sequence_run(recipe, bench, judge, stumped);
        if (attempt != NULL)
            g_ptr_array_add(attempts, attempt);
        if (oqc_playback_departure(playback) != NULL) {
            g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                                oqc_playback_departure(playback));
            return NULL;
        }
    } while (!oqc_playback_is_over(playback) && oqc_playback_progress(playback) > before);
    return g_steal_pointer(&attempts);
}
