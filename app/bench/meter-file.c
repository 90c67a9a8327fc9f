/* A description starts as a copy of a shipped meter, and each key replaces one thing in it. */
#include "app/bench/meter-file.h"

#include "app/text/decode.h"
#include "app/text/settings.h"
#include "drivers/meter/models/dialect.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define NONE "none"
#define LONGEST_COMMAND 80
#define LONGEST_TIME 60.0 /* seconds */
/* The largest that the wait for a module's capacitors is reckoned for. */
#define LARGEST_SHUNT 100e3

typedef struct {
    OqcMeterModel model;
    OqcMeterFamily family;
    OqcMeterDialect dialect;
} Description;

/* What a key's commands may be. */
typedef enum {
    SETTINGS = 0,
    QUERIES = 1 << 0,
    AS_WRITTEN = 1 << 1, /* nothing is filled in, and none is optional */
    NEEDED = 1 << 2,     /* not "none" */
} Rules;

static const char *keep(char *text)
{
    const char *kept = g_intern_string(text);

    g_free(text);
    return kept;
}

static void read_text(OqcSettings *settings, const char *key, OqcNeed need, const char **value)
{
    char *text = NULL;

    if (oqc_settings_text(settings, key, need, &text))
        *value = keep(text);
}

static gboolean is_plain(const char *text)
{
    for (const char *at = text; *at != '\0'; at++)
        if (!g_ascii_isprint(*at) || strchr("#;{}~", *at) != NULL)
            return FALSE;
    return strlen(text) <= LONGEST_COMMAND;
}

static void refuse_characters(OqcSettings *settings, const char *key, const char *text)
{
    oqc_settings_refuse(settings, key,
                        _("“%s” cannot be sent. Write it in ASCII, in at most 80 characters. Only "
                          "some keys take ~, or {F}, {R}, {S} and {T} in capitals."),
                        text);
}

/* Something that is put into a command. */
static void read_word(OqcSettings *settings, const char *key, const char **word)
{
    const char *text = NULL;

    read_text(settings, key, OQC_OPTIONAL, &text);
    if (text != NULL && (!is_plain(text) || strchr(text, '?') != NULL))
        refuse_characters(settings, key, text);
    *word = text != NULL ? text : *word;
}

static void check_command(OqcSettings *settings, const char *key, Rules rules, const char *command)
{
    static const char *const blanks[] = {"{F}", "{R}", "{S}", "{T}"};
    const gboolean is_optional = !(rules & AS_WRITTEN) && *command == OQC_METER_OPTIONAL;
    g_autoptr(GString) filled = g_string_new(command + is_optional);

    for (size_t i = 0; i < G_N_ELEMENTS(blanks) && !(rules & AS_WRITTEN); i++)
        g_string_replace(filled, blanks[i], "0", 0);
    if (filled->len == 0 || !is_plain(filled->str))
        refuse_characters(settings, key, command);
    else if ((rules & QUERIES) && strchr(command, '?') == NULL)
        oqc_settings_refuse(settings, key, _("“%s” is no query. Give one that ends with “?”."),
                            command);
    else if (!(rules & QUERIES) && strchr(command, '?') != NULL)
        oqc_settings_refuse(settings, key, _("“%s” is a query. Give a command that has no reply."),
                            command);
}

/* Up to `most` commands between semicolons. Returns NULL if the key is absent. Caller frees. */
static GStrv take_commands(OqcSettings *settings, const char *key, Rules rules, guint most)
{
    g_autofree char *text = NULL;

    if (!oqc_settings_text(settings, key, OQC_OPTIONAL, &text))
        return NULL;
    g_autoptr(GStrvBuilder) commands = g_strv_builder_new();
    g_auto(GStrv) parts = g_strsplit(g_ascii_strcasecmp(text, NONE) == 0 ? "" : text, ";", 0);
    guint count = 0;

    for (char **part = parts; *part != NULL; part++) {
        if (*g_strstrip(*part) == '\0')
            continue;
        check_command(settings, key, rules, *part);
        if (count++ < most)
            g_strv_builder_add(commands, *part);
    }
    if (count > most)
        oqc_settings_refuse(settings, key, _("“%s” has too many commands: the most is %u."), key,
                            most);
    if (count == 0 && (rules & NEEDED))
        oqc_settings_refuse(settings, key,
                            _("No reading can be trusted without “%s”. Give its command."), key);
    return g_strv_builder_end(commands);
}

static void read_command(OqcSettings *settings, const char *key, Rules rules, const char **command)
{
    g_auto(GStrv) commands = take_commands(settings, key, rules, 1);

    if (commands != NULL)
        *command = g_intern_string(commands[0]);
}

static void read_list(OqcSettings *settings, const char *key, Rules rules,
                      const char *list[OQC_METER_MAX_COMMANDS])
{
    g_auto(GStrv) commands = take_commands(settings, key, rules, OQC_METER_MAX_COMMANDS - 1);

    for (guint i = 0; commands != NULL && i <= g_strv_length(commands); i++)
        list[i] = g_intern_string(commands[i]);
}

/* Each is a query, then perhaps "=" and its harmless answer. */
static void read_modes(OqcSettings *settings, OqcMeterMode *modes)
{
    g_auto(GStrv) commands =
        take_commands(settings, "ask-modes", QUERIES, OQC_METER_MAX_COMMANDS - 1);

    if (commands == NULL)
        return;
    for (char **each = commands; *each != NULL; each++) {
        g_auto(GStrv) parts = g_strsplit(*each, "=", 2);

        check_command(settings, "ask-modes", QUERIES, g_strstrip(parts[0]));
        *modes++ = (OqcMeterMode){g_intern_string(parts[0]),
                                  parts[1] != NULL ? g_intern_string(g_strstrip(parts[1])) : NULL};
    }
    *modes = (OqcMeterMode){0};
}

static gboolean is_required(const char *command)
{
    return command != NULL && *command != OQC_METER_OPTIONAL;
}

static gboolean always_sends(const char *const *commands, const char *blank)
{
    for (; *commands != NULL; commands++)
        if (is_required(*commands) && strstr(*commands, blank) != NULL)
            return TRUE;
    return FALSE;
}

static void check_commands(OqcSettings *settings, const OqcMeterDialect *dialect)
{
    if (!always_sends(dialect->set_range, "{R}"))
        oqc_settings_refuse(settings, "set-range",
                            _("A command of set-range must hold {R}, and not be optional."));
    if (!always_sends(dialect->set_range, "{F}") && !always_sends(dialect->set_function, "{F}"))
        oqc_settings_refuse(
            settings, "set-function",
            _("A command of set-function or set-range must hold {F}, and not be optional."));
    if (!g_str_equal(dialect->speeds[OQC_METER_PRECISE], dialect->speeds[OQC_METER_QUICK]) &&
        !always_sends(dialect->set_speed, "{S}"))
        oqc_settings_refuse(settings, "set-speed",
                            _("The two speeds differ, so a command of set-speed must hold {S}, and "
                              "not be optional."));
    if (always_sends(dialect->set_speed, "{S}") &&
        (*dialect->speeds[OQC_METER_PRECISE] == '\0' || *dialect->speeds[OQC_METER_QUICK] == '\0'))
        oqc_settings_refuse(settings, "set-speed",
                            _("Give [speed precise] and [speed quick] each the word for {S}."));
    if (dialect->ask_error == NULL &&
        !(is_required(dialect->ask_function) && is_required(dialect->ask_range)))
        oqc_settings_refuse(settings, "ask-error",
                            _("With no error queue, only ask-function and ask-range can prove a "
                              "setting. Give both, without ~."));
}

static void read_commands(OqcSettings *settings, OqcMeterDialect *dialect)
{
    oqc_settings_enter(settings, "commands", OQC_OPTIONAL);
    read_word(settings, "current", &dialect->functions[OQC_METER_CURRENT]);
    read_word(settings, "voltage", &dialect->functions[OQC_METER_VOLTAGE]);
    read_list(settings, "enter", AS_WRITTEN, dialect->enter);
    read_list(settings, "start", SETTINGS, dialect->start);
    read_command(settings, "local", AS_WRITTEN, &dialect->local);
    read_list(settings, "set-function", SETTINGS, dialect->set_function);
    read_list(settings, "set-range", NEEDED, dialect->set_range);
    read_list(settings, "set-speed", SETTINGS, dialect->set_speed);
    read_command(settings, "read", QUERIES | NEEDED, &dialect->read);
    if (dialect->read != NULL && !is_required(dialect->read))
        refuse_characters(settings, "read", dialect->read);
    read_command(settings, "ask-error", QUERIES | AS_WRITTEN, &dialect->ask_error);
    read_command(settings, "ask-language", QUERIES | AS_WRITTEN, &dialect->ask_language);
    read_command(settings, "ask-terminals", QUERIES, &dialect->ask_terminals);
    read_command(settings, "ask-function", QUERIES | NEEDED, &dialect->ask_function);
    read_command(settings, "ask-range", QUERIES, &dialect->ask_range);
    read_command(settings, "ask-autorange", QUERIES, &dialect->ask_autorange);
    read_modes(settings, dialect->modes);
    oqc_settings_boolean(settings, "range-by-word", OQC_OPTIONAL, &dialect->range_by_number);
    check_commands(settings, dialect);
    /* These short cuts rest on what the file may have changed. */
    dialect->range_sets_precise = FALSE;
    if (dialect->ask_error == NULL && !dialect->prompts) {
        dialect->ask_status = NULL;
        dialect->longest_line = 0;
    }
}

/* Leaves `*value` as it is unless the key gives one from `least` to `most`. */
static gboolean read_within(OqcSettings *settings, const char *key, OqcNeed need,
                            OqcQuantity quantity, double least, double most, double *value)
{
    double given = 0;

    if (!oqc_settings_quantity(settings, key, need, quantity, &given))
        return FALSE;
    if (given >= least && given <= most) {
        *value = given;
        return TRUE;
    }
    g_autofree char *from = oqc_quantity_format(least, quantity);
    g_autofree char *to = oqc_quantity_format(most, quantity);
    oqc_settings_refuse(settings, key, _("Give “%s” a value from %s to %s."), key, from, to);
    return FALSE;
}

static void read_time(OqcSettings *settings, const char *key, OqcNeed need, double least,
                      GTimeSpan *span)
{
    double seconds = 0;

    if (read_within(settings, key, need, OQC_QUANTITY_TIME, least, LONGEST_TIME, &seconds))
        *span = llround(seconds * G_TIME_SPAN_SECOND);
}

static void read_speeds(OqcSettings *settings, Description *meter)
{
    static const char *const groups[] = {"speed precise", "speed quick"};

    for (OqcMeterSpeed speed = 0; speed < OQC_METER_SPEED_COUNT; speed++) {
        if (!oqc_settings_enter(settings, groups[speed], OQC_OPTIONAL))
            continue;
        read_word(settings, "word", &meter->dialect.speeds[speed]);
        read_time(settings, "time", OQC_REQUIRED, 0.001, &meter->family.conversion[speed]);
        if (speed == OQC_METER_QUICK)
            read_within(settings, "step-factor", OQC_REQUIRED, OQC_QUANTITY_NUMBER, 1, 1000,
                        &meter->family.quick_step_factor);
    }
    /* One word is one speed. */
    if (g_str_equal(meter->dialect.speeds[OQC_METER_PRECISE],
                    meter->dialect.speeds[OQC_METER_QUICK]))
        meter->family.conversion[OQC_METER_QUICK] = meter->family.conversion[OQC_METER_PRECISE];
}

typedef struct {
    OqcMeterRange range;
    const char *word;
} Range;

static int compare_ranges(const void *a, const void *b)
{
    const double first = ((const Range *)a)->range.nominal;
    const double second = ((const Range *)b)->range.nominal;

    return (first > second) - (first < second);
}

static Range read_range(OqcSettings *settings, OqcQuantity quantity, char *name)
{
    Range found = {0};
    OqcMeterRange *range = &found.range;
    double share = 0;

    if (!oqc_quantity_parse(g_strdelimit(name, "-", ' '), quantity, &range->nominal, NULL) ||
        !(range->nominal > 0))
        oqc_settings_refuse(
            settings, NULL,
            _("Name a range by its value, as in [current 100 uA] or [voltage 10 V]."));
    if (oqc_settings_quantity(settings, "step", OQC_REQUIRED, quantity, &range->step) &&
        !(range->step > 0 && range->step <= range->nominal / 100))
        oqc_settings_refuse(settings, "step",
                            _("A step is above zero, and at most a hundredth of its range."));
    read_within(settings, "error-of-reading", OQC_REQUIRED, OQC_QUANTITY_FRACTION, 1e-6, 0.1,
                &range->gain_error);
    read_within(settings, "error-of-range", OQC_REQUIRED, OQC_QUANTITY_FRACTION, 1e-7, 0.1, &share);
    /* No meter is better than its last digit. */
    range->offset_error = MAX(share * range->nominal, range->step);
    if (quantity == OQC_QUANTITY_CURRENT)
        read_within(settings, "shunt-ohms", OQC_REQUIRED, OQC_QUANTITY_NUMBER, 0.001, LARGEST_SHUNT,
                    &range->shunt);
    read_word(settings, "word", &found.word);
    return found;
}

/* Returns whether the file gives this function's ranges, which then replace all the others. */
static gboolean read_ranges(OqcSettings *settings, OqcMeterFunction function, Description *meter)
{
    const char *kind = function == OQC_METER_CURRENT ? "current" : "voltage";
    g_auto(GStrv) names = oqc_settings_groups(settings, kind);
    Range ranges[OQC_METER_MAX_RANGES] = {0};
    size_t count = 0;

    for (char **name = names; *name != NULL; name++) {
        g_autofree char *group = g_strconcat(kind, " ", *name, NULL);

        oqc_settings_enter(settings, g_strdelimit(group, "-", ' '), OQC_REQUIRED);
        const Range range = read_range(
            settings, function == OQC_METER_CURRENT ? OQC_QUANTITY_CURRENT : OQC_QUANTITY_VOLTAGE,
            *name);
        for (size_t i = 0; i < count; i++)
            if (compare_ranges(&ranges[i], &range) == 0)
                oqc_settings_refuse(settings, NULL,
                                    _("This range is given twice. Keep one of the two."));
        if (range.word == NULL && meter->dialect.range_by_number)
            oqc_settings_refuse(settings, NULL,
                                _("This meter calls its ranges by number. Give each its “word”."));
        if (count < OQC_METER_MAX_RANGES - 1)
            ranges[count++] = range;
        else
            oqc_settings_refuse(settings, NULL,
                                _("There are too many ranges. Leave out the highest."));
    }
    qsort(ranges, count, sizeof *ranges, compare_ranges);
    for (size_t i = 0; count > 0 && i < OQC_METER_MAX_RANGES; i++) {
        meter->family.ranges[function][i] = ranges[i].range;
        meter->dialect.ranges[function][i] = ranges[i].word;
    }
    return count > 0;
}

static const OqcMeterModel *read_likeness(OqcSettings *settings)
{
    g_autofree char *name = NULL;
    g_autoptr(GError) error = NULL;
    const OqcMeterModel *like = NULL;

    if (oqc_settings_text(settings, "like", OQC_OPTIONAL, &name) &&
        (like = oqc_meter_model_find(name, &error)) == NULL)
        oqc_settings_refuse(settings, "like", "%s", error->message);
    return like != NULL ? like : oqc_meter_model_find("scpi", NULL);
}

static void read_link(OqcSettings *settings, Description *meter)
{
    static const char *const ends[] = {"lf", "cr", "crlf", NULL};
    static const char *const terminators[] = {"\n", "\r", "\r\n"};
    g_autofree char *framing = NULL;
    g_autoptr(GError) error = NULL;
    int number = 0;

    if (oqc_settings_integer(settings, "baud", OQC_OPTIONAL, 300, 1000000, &number))
        meter->family.line.baud = (guint)number;
    if (oqc_settings_text(settings, "framing", OQC_OPTIONAL, &framing) &&
        !oqc_line_parse_framing(&meter->family.line, framing, &error))
        oqc_settings_refuse(settings, "framing", "%s", error->message);
    if (oqc_settings_choice(settings, "line-end", OQC_OPTIONAL, ends, &number))
        meter->dialect.terminator = terminators[number];
    if (oqc_settings_integer(settings, "longest-line", OQC_OPTIONAL, 0, 1000, &number))
        meter->dialect.longest_line = (size_t)number;
    read_time(settings, "gap", OQC_OPTIONAL, 0, &meter->dialect.gap);
}

/* Returns the model that it is like. */
static const OqcMeterModel *read_meter(OqcSettings *settings, Description *meter)
{
    static const char *const triggers[] = {[OQC_METER_TRIGGERED] = "triggered",
                                           [OQC_METER_NEXT] = "next",
                                           [OQC_METER_DISPLAYED] = "displayed",
                                           NULL};
    int trigger = 0;

    oqc_settings_enter(settings, "meter", OQC_REQUIRED);
    const OqcMeterModel *like = read_likeness(settings);
    const OqcNeed need = oqc_meter_model_is_generic(like) ? OQC_REQUIRED : OQC_OPTIONAL;

    *meter = (Description){*like, *like->family, *like->family->dialect};
    meter->model.family = &meter->family;
    meter->family.dialect = &meter->dialect;
    /* The generic meter's ranges are guesses, but a file's can be read back. */
    if (oqc_meter_model_is_generic(like)) {
        meter->dialect.ask_range = "~{F}:RANG?";
        meter->dialect.ask_autorange = "~{F}:RANG:AUTO?";
    }
    read_text(settings, "title", need, &meter->model.title);
    read_text(settings, "maker", need, &meter->model.vendors);
    read_text(settings, "product", need, &meter->model.product);
    read_link(settings, meter);
    read_within(settings, "range-ends-at", need, OQC_QUANTITY_FRACTION, 0.9, 3,
                &meter->family.overrange);
    read_time(settings, "settling", OQC_OPTIONAL, 0, &meter->family.settling);
    if (oqc_settings_choice(settings, "reading", OQC_OPTIONAL, triggers, &trigger))
        meter->dialect.trigger = trigger;
    return like;
}

static Description *describe(const char *text, const char *path, GError **error)
{
    g_autoptr(OqcSettings) settings = oqc_settings_parse(text, path, error);

    if (settings == NULL)
        return NULL;
    g_autofree Description *meter = g_new0(Description, 1);
    const OqcMeterModel *like = read_meter(settings, meter);

    meter->model.name = "file";
    read_speeds(settings, meter);
    read_commands(settings, &meter->dialect);
    read_ranges(settings, OQC_METER_VOLTAGE, meter);
    if (read_ranges(settings, OQC_METER_CURRENT, meter))
        meter->family.accuracy_confirmed = TRUE;
    else if (oqc_meter_model_is_generic(like))
        oqc_settings_enter(settings, "current 100 mA", OQC_REQUIRED);
    return oqc_settings_finish(settings, error) ? g_steal_pointer(&meter) : NULL;
}

const OqcMeterModel *oqc_meter_file_parse(const char *text, const char *path, GError **error)
{
    static GMutex mutex;
    static GHashTable *by_text;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mutex);

    if (by_text == NULL)
        by_text = g_hash_table_new(g_str_hash, g_str_equal);
    Description *meter = g_hash_table_lookup(by_text, text);
    if (meter == NULL && (meter = describe(text, path, error)) != NULL)
        g_hash_table_insert(by_text, g_strdup(text), meter);
    return meter != NULL ? &meter->model : NULL;
}

const OqcMeterModel *oqc_meter_file_load(const char *path, GError **error)
{
    g_autofree char *text = oqc_text_load(path, OQC_SETTINGS_MAX_BYTES, error);

    return text != NULL ? oqc_meter_file_parse(text, path, error) : NULL;
}
