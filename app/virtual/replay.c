#include "app/virtual/replay.h"

#include "app/common/error.h"
#include "app/text/decode.h"
#include "app/text/quantity.h"
#include "drivers/sim/panel/rig.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define SEPARATORS " \t,;:"

static gboolean play_line(char *line, OqcSimPanel *panel, gint64 now, GError **error)
{
    line[strcspn(line, "#")] = '\0';

    g_autofree char *words = oqc_text_trim(line);
    const char *kind = words + strspn(words, "0123456789." SEPARATORS);
    const char letter = g_ascii_toupper(*kind);

    if (words[strspn(words, SEPARATORS)] == '\0')
        return TRUE;
    /* The separators matter: a line of bare bytes may begin with C8 or 8D. */
    if ((letter != 'C' && letter != 'D') || strcspn(kind, SEPARATORS) != 1 ||
        (kind > words && strchr(SEPARATORS, kind[-1]) == NULL)) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            _("Start the line with C for commands or D for data, then a space and "
                              "the bytes, as in “C 8D 14”."));
        return FALSE;
    }

    g_autoptr(GBytes) bytes = oqc_bytes_parse(kind + 1 + strspn(kind + 1, SEPARATORS), error);

    if (bytes == NULL)
        return FALSE;
    oqc_sim_panel_write(panel, letter == 'D', g_bytes_get_data(bytes, NULL),
                        g_bytes_get_size(bytes), now);
    return TRUE;
}

gboolean oqc_replay(const char *path, OqcSimPanel *panel, OqcSupply supply, OqcBitmap *shown,
                    GError **error)
{
    g_autofree char *text = oqc_text_load(path, OQC_REPLAY_MAX_BYTES, error);
    const gint64 now = oqc_sim_rig_power(panel, supply);
    char *rest = text;
    OqcGlassPicture picture;

    if (text == NULL)
        return FALSE;
    for (guint number = 1; rest != NULL; number++) {
        if (!play_line(strsep(&rest, "\n"), panel, now, error)) {
            g_autofree char *name = g_filename_display_name(path);

            g_prefix_error(error, "%s:%u: ", name, number);
            return FALSE;
        }
    }
    oqc_sim_panel_picture(panel, now + G_TIME_SPAN_SECOND, &picture);
    oqc_glass_picture_to_bitmap(&picture, shown);
    return TRUE;
}
