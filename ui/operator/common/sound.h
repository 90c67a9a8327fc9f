/* The sounds of the verdicts. They have the rhythms of the bench's buzzer. */
#pragma once

typedef enum {
    OQC_SOUND_PASS,  /* two short notes, rising */
    OQC_SOUND_FAIL,  /* one long low note */
    OQC_SOUND_ERROR, /* three short notes */
} OqcSound;

/* Returns at once. Where there is no sound device it rings the display's bell, except for a pass.
 */
void oqc_sound_play(OqcSound sound);
