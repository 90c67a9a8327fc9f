/* Toasts, messages and questions. Texts are translated and plain: markup in them stays text.
 *
 * `widget` is any widget in the window. A callback is given it back, and is not called if the
 * person cancels or the widget is gone. */
#pragma once

#include <adwaita.h>

void oqc_show_toast(gpointer widget, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* `heading` says what did not happen, such as "Lot Not Opened". */
void oqc_show_error(gpointer widget, const char *heading, const GError *error);

typedef enum {
    OQC_REASON_REQUIRED,
    OQC_REASON_OPTIONAL,
    OQC_REASON_NONE, /* only a confirmation */
} OqcReasonNeed;

typedef struct {
    const char *heading;
    const char *body; /* may be NULL */
    const char *verb; /* on the button that goes ahead, with a mnemonic: "_Void" */
    gboolean destructive;
    OqcReasonNeed need;
    GtkWidget *extra;  /* further fields to put above the reason; alive during the callback */
    const char *field; /* what to call the reason, if it is something else; may be NULL */
} OqcReasonPrompt;

/* `reason` is trimmed, and NULL if there is none. */
typedef void (*OqcReasonFunc)(gpointer widget, const char *reason, gpointer data);

/* `free_data` may be NULL, and is called whatever the answer. */
void oqc_ask_reason(gpointer widget, const OqcReasonPrompt *prompt, OqcReasonFunc func,
                    gpointer data, GDestroyNotify free_data);

/* Shows the question of an OQC_ERROR_UNCONFIRMED. No key of the operator's says yes to it. */
void oqc_ask_to_confirm(gpointer widget, const GError *question, OqcReasonFunc func, gpointer data,
                        GDestroyNotify free_data);

/* Asks for one name, under the prompt's `field`, and gives it to `func` in place of a reason. The
 * field starts with `suggestion`. */
void oqc_ask_name(gpointer widget, OqcReasonPrompt prompt, const char *suggestion,
                  OqcReasonFunc func);
/* Asks whether unsaved edits may be lost. `body` may be NULL. */
void oqc_ask_to_discard(gpointer widget, const char *body, OqcReasonFunc func, gpointer data);

typedef void (*OqcPathFunc)(gpointer widget, const char *path);

/* Chooses a file to open or save, or a folder. `suggestion` is the name to save under or the folder
 * to start in, and may be NULL. */
void oqc_choose_path(gpointer widget, GtkFileChooserAction action, const char *title,
                     const char *suggestion, OqcPathFunc func);
