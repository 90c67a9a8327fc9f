/* Turns the signals that ask a program to end into a cancellation, so that a powered panel is shut
 * down in order first. */
#include "app/cli/common/cli-private.h"

#include <glib-unix.h>

/* Stays installed: a second Ctrl-C must not cut the power-down short. */
static gboolean cancel(gpointer cancellable)
{
    g_cancellable_cancel(cancellable);
    return G_SOURCE_CONTINUE;
}

static gpointer dispatch_signals(gpointer context)
{
    while (TRUE)
        g_main_context_iteration(context, TRUE);
    return NULL;
}

GCancellable *oqc_cli_cancellable(OqcCli *cli)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};

    if (cli->cancellable != NULL)
        return cli->cancellable;
    cli->cancellable = g_cancellable_new();

    /* Commands run no main loop, so a thread runs this context until the program ends. */
    GMainContext *context = g_main_context_new();
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++) {
        g_autoptr(GSource) source = g_unix_signal_source_new(signals[i]);

        g_source_set_callback(source, cancel, g_object_ref(cli->cancellable), g_object_unref);
        g_source_attach(source, context);
    }
    g_thread_unref(g_thread_new("signals", dispatch_signals, context));
    return cli->cancellable;
}
