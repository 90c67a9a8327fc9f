#include "app/cli/common/answer.h"

#include "app/common/error.h"
#include "app/text/decode.h"
#include "patterns/defect.h"

#include <math.h>

char *oqc_answer_hint(const OqcQuestion *question)
{
    switch (question->kind) {
    case OQC_QUESTION_COSMETIC:
        return g_strdup("p: clean, f MARK [LENGTH WIDTH] [picture]: a mark in mm, q: stop");
    case OQC_QUESTION_PATTERN:
        return g_strconcat("p: pass, f DEFECT [row N] [column N]: fail",
                           question->can_go_back ? ", b: back" : "",
                           question->can_skip ? ", s: skip the rest" : "", ", q: stop", NULL);
    case OQC_QUESTION_SIGNATURE:
        return g_strdup("f: I see it, overrule: I do not, q: stop");
    case OQC_QUESTION_OPTICS:
        return g_strconcat("Type", question->wants_brightness ? " BRIGHTNESS" : "",
                           question->wants_colour ? " X Y" : "", ", or q: stop", NULL);
    case OQC_QUESTION_LID:
        return g_strdup("Ctrl-C: stop");
    case OQC_QUESTION_WAKE:
        return g_strdup("Enter: go on, q: stop");
    default:
        return g_strdup("p: pass, f: fail, q: stop");
    }
}

static GStrv split_words(const char *text)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_auto(GStrv) pieces = g_strsplit_set(text, " \t", -1);

    for (char **piece = pieces; *piece != NULL; piece++)
        if (**piece != '\0')
            g_strv_builder_add(words, *piece);
    return g_strv_builder_end(words);
}

/* A code, or its number in the list that the refusal prints. */
static gboolean choose(const char *word, const char *const *codes, int *index, GError **error)
{
    g_autoptr(GString) list = g_string_new(NULL);
    guint64 number = 0;

    *index = word != NULL ? oqc_text_find(word, codes) : -1;
    if (word != NULL &&
        g_ascii_string_to_unsigned(word, 10, 0, g_strv_length((char **)codes), &number, NULL))
        *index = (int)number - 1;
    if (*index >= 0)
        return TRUE;
    for (int i = 0; codes[i] != NULL; i++)
        g_string_append_printf(list, "%s%d %s", i > 0 ? ", " : "", i + 1, codes[i]);
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                "After f, give one of these by name or number, and join several with +: %s.",
                list->str);
    return FALSE;
}

static gboolean refuse(GError **error, const char *message)
{
    g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT, message);
    return FALSE;
}

static gboolean parse_defect(char **words, const OqcProduct *product, OqcDisplayDefect *defect,
                             GError **error)
{
    int index;

    if (!choose(words[0], oqc_display_defects, &index, error))
        return FALSE;
    *defect = (OqcDisplayDefect){oqc_display_defects[index], -1, -1};
    for (char **word = words + 1; *word != NULL; word += 2) {
        const gboolean is_row = g_ascii_strcasecmp(*word, "row") == 0;
        gint64 line;

        if (word[1] == NULL || (!is_row && g_ascii_strcasecmp(*word, "column") != 0))
            return refuse(error, "Give the place as in “f darker-pixel row 3 column 40”.");
        if (!oqc_integer_parse(word[1], 0, (is_row ? product->height : product->width) - 1, &line,
                               error))
            return FALSE;
        *(is_row ? &defect->row : &defect->column) = (int)line;
    }
    return TRUE;
}

static gboolean parse_millimetres(const char *word, double *metres, GError **error)
{
    g_autofree char *quantity = g_strconcat(word, " mm", NULL);

    return oqc_quantity_parse(quantity, OQC_QUANTITY_LENGTH, metres, error) &&
           (*metres > 0 || refuse(error, "A size must be above zero."));
}

static gboolean parse_finding(char **words, const OqcProduct *product, OqcFinding *finding,
                              GError **error)
{
    g_autofree const char **codes = g_new0(const char *, product->cosmetics->len + 1);
    guint count = g_strv_length(words);
    int index;

    for (guint i = 0; i < product->cosmetics->len; i++)
        codes[i] = ((const OqcCosmeticRule *)product->cosmetics->pdata[i])->code;
    if (!choose(words[0], codes, &index, error))
        return FALSE;
    *finding = (OqcFinding){.rule = product->cosmetics->pdata[index], .length = NAN, .width = NAN};
    finding->affects_picture = count > 1 && g_ascii_strcasecmp(words[count - 1], "picture") == 0;
    count -= finding->affects_picture;
    if (count == 1 && !oqc_cosmetic_needs_size(finding->rule))
        return TRUE;
    if (count != 3)
        return refuse(error, "Give the mark's length and width in mm, as in “f scratch 2.5 0.2”.");
    return parse_millimetres(words[1], &finding->length, error) &&
           parse_millimetres(words[2], &finding->width, error);
}

static gboolean parse_items(const char *text, OqcQuestionKind kind, const OqcProduct *product,
                            OqcAnswer *answer, GError **error)
{
    g_auto(GStrv) items = g_strsplit(*text != '\0' ? text : " ", "+", -1);

    if (g_strv_length(items) > OQC_ANSWER_MAX_ITEMS)
        return refuse(error, "That is too many for one answer. Give the worst of them.");
    for (char **item = items; *item != NULL; item++) {
        g_auto(GStrv) words = split_words(*item);
        const gboolean parsed =
            kind == OQC_QUESTION_PATTERN
                ? parse_defect(words, product, &answer->defects[answer->n_defects++], error)
                : parse_finding(words, product, &answer->findings[answer->n_findings++], error);

        if (!parsed)
            return FALSE;
    }
    return TRUE;
}

static gboolean parse_optics(char **words, const OqcQuestion *question, OqcAnswer *answer,
                             GError **error)
{
    char **colour = words + (question->wants_brightness ? 1 : 0);

    answer->kind = OQC_ANSWER_PASS;
    if (g_strv_length(words) != (guint)(colour - words) + (question->wants_colour ? 2 : 0))
        return refuse(error, "Type the values that are asked for, with spaces between them.");
    return (!question->wants_brightness ||
            oqc_number_parse(words[0], &answer->optics.brightness, error)) &&
           (!question->wants_colour || (oqc_number_parse(colour[0], &answer->optics.x, error) &&
                                        oqc_number_parse(colour[1], &answer->optics.y, error)));
}

gboolean oqc_answer_parse(const char *line, const OqcQuestion *question, const OqcProduct *product,
                          OqcAnswer *answer, GError **error)
{
    static const char *const keys[] = {[OQC_ANSWER_FAIL] = "f",
                                       [OQC_ANSWER_PASS] = "p",
                                       [OQC_ANSWER_BACK] = "b",
                                       [OQC_ANSWER_SKIP] = "s",
                                       [OQC_ANSWER_OVERRULE] = "overrule",
                                       NULL};
    g_auto(GStrv) words = split_words(line);
    const int key = words[0] != NULL ? oqc_text_find(words[0], keys) : -1;
    const gboolean takes_items =
        key == OQC_ANSWER_FAIL &&
        (question->kind == OQC_QUESTION_PATTERN || question->kind == OQC_QUESTION_COSMETIC);

    *answer = (OqcAnswer){0};
    if (question->kind == OQC_QUESTION_WAKE)
        return TRUE;
    if (question->kind == OQC_QUESTION_OPTICS)
        return parse_optics(words, question, answer, error);
    if (key < 0 || (key == OQC_ANSWER_PASS && question->kind == OQC_QUESTION_SIGNATURE) ||
        (words[1] != NULL && !takes_items)) {
        g_autofree char *hint = oqc_answer_hint(question);

        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, "“%s” is not an answer. %s.", line, hint);
        return FALSE;
    }
    answer->kind = (OqcAnswerKind)key;
    return !takes_items ||
           parse_items(line + strlen(words[0]), question->kind, product, answer, error);
}
