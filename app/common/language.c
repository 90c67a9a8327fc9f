#include "app/common/language.h"

#include <glib.h>
#include <libintl.h>
#include <locale.h>

#include "app/paths.h"

/* A program that runs from the build folder, or from its tests/, has the catalogues beside it. */
static char *find_catalogues(void)
{
    static const char *const places[] = {"../ui/po", "../../ui/po", "../../../ui/po"};
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);

    for (size_t i = 0; program != NULL && i < G_N_ELEMENTS(places); i++) {
        g_autofree char *folder = g_canonicalize_filename(places[i], program);

        if (g_file_test(folder, G_FILE_TEST_IS_DIR))
            return g_steal_pointer(&folder);
    }
    return g_strdup(OQC_LOCALE_DIR);
}

/* gettext ignores LANGUAGE in the C locale, so take any other that this computer has. */
static void leave_c_locale(const char *language)
{
    g_autofree char *own = g_strconcat(language, ".UTF-8", NULL);
    const char *const candidates[] = {own, "en_US.UTF-8", "C.UTF-8"};
    const char *present = setlocale(LC_MESSAGES, NULL);

    if (!g_str_equal(present, "C") && !g_str_has_prefix(present, "C."))
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(candidates); i++) {
        if (setlocale(LC_MESSAGES, candidates[i]) != NULL)
            return;
    }
}

void oqc_language_init(const char *language)
{
    g_autofree char *catalogues = find_catalogues();

    setlocale(LC_ALL, "");
    if (language != NULL) {
        g_setenv("LANGUAGE", language, TRUE);
        leave_c_locale(language);
    }
    bindtextdomain(GETTEXT_PACKAGE, catalogues);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}
