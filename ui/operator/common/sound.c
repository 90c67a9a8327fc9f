#include "ui/operator/common/sound.h"

#include <canberra.h>
#include <gdk/gdk.h>
#include <math.h>

#define RATE 16000
#define FADE_SAMPLES 100
#define LOUDNESS 14000

typedef struct {
    const char *name;
    int milliseconds; /* of each note */
    int hertz[6];     /* 1 is a rest; ends with 0 */
} Tune;

static const Tune tunes[] = {
    [OQC_SOUND_PASS] = {"pass", 90, {1047, 1568}},
    [OQC_SOUND_FAIL] = {"fail", 700, {262}},
    [OQC_SOUND_ERROR] = {"error", 110, {740, 1, 740, 1, 740}},
};

static void append_number(GString *wave, guint32 value, int bytes)
{
    for (int i = 0; i < bytes; i++)
        g_string_append_c(wave, (char)(value >> (8 * i)));
}

/* A WAV file: one channel of 16-bit samples. The third harmonic carries on small speakers. */
static GString *compose(const Tune *tune)
{
    const int length = tune->milliseconds * RATE / 1000;
    GString *wave = g_string_new("RIFF");
    int notes = 0;

    while (tune->hertz[notes] != 0)
        notes++;
    append_number(wave, 36 + 2 * notes * length, 4);
    g_string_append(wave, "WAVEfmt ");
    append_number(wave, 16, 4);
    append_number(wave, 1, 2);
    append_number(wave, 1, 2);
    append_number(wave, RATE, 4);
    append_number(wave, 2 * RATE, 4);
    append_number(wave, 2, 2);
    append_number(wave, 16, 2);
    g_string_append(wave, "data");
    append_number(wave, 2 * notes * length, 4);
    for (int i = 0; i < notes * length; i++) {
        const int hertz = tune->hertz[i / length];
        const int from_edge = MIN(i % length, length - i % length);
        const double phase = 2 * G_PI * hertz * i / RATE;
        const double fade = hertz > 1 ? MIN(1, (double)from_edge / FADE_SAMPLES) : 0;

        append_number(wave, (guint32)lround(LOUDNESS * fade * (sin(phase) + sin(3 * phase) / 3)),
                      2);
    }
    return wave;
}

static gboolean ring_bell(gpointer unused)
{
    gdk_display_beep(gdk_display_get_default());
    return G_SOURCE_REMOVE;
}

static void play_in_thread(gpointer data, gpointer player)
{
    const Tune *tune = data;
    g_autofree char *folder = g_build_filename(g_get_user_cache_dir(), "oqc-station", NULL);
    g_autofree char *path = g_strdup_printf("%s/%s-" OQC_VERSION ".wav", folder, tune->name);

    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_autoptr(GString) wave = compose(tune);

        g_mkdir_with_parents(folder, 0700);
        g_file_set_contents(path, wave->str, (gssize)wave->len, NULL);
    }
    const int status = ca_context_play(player, 0, CA_PROP_MEDIA_FILENAME, path,
                                       CA_PROP_CANBERRA_ENABLE, "1", NULL);
    if (status != CA_SUCCESS && tune != &tunes[OQC_SOUND_PASS])
        g_idle_add(ring_bell, NULL);
}

void oqc_sound_play(OqcSound sound)
{
    /* A sound server can take seconds to answer, so it has a thread of its own. */
    static GThreadPool *pool;
    ca_context *player = NULL;

    if (pool == NULL && ca_context_create(&player) == CA_SUCCESS)
        pool = g_thread_pool_new(play_in_thread, player, 1, FALSE, NULL);
    /* A sound that is late would tell of the wrong unit. */
    if (pool != NULL && g_thread_pool_unprocessed(pool) == 0)
        g_thread_pool_push(pool, (gpointer)&tunes[sound], NULL);
}
