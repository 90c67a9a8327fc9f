/* The parsers on real meters' replies, and the whole driver on mutated ones.
 * OQC_FUZZ_ROUNDS sets the length of the fuzzing. */
#include "drivers/meter/models/reply.h"
#include "drivers/meter/wire.h"
#include "tests/drivers/meter/rig.h"

#include <math.h>
#include <string.h>

#define DEFAULT_ROUNDS 280
#define LINES_A_ROUND 100

/* A link that plays back text a byte at a time, or damages what another link receives. */
typedef struct {
    OqcLink link;
    OqcClock *clock;
    const char *text;
    OqcLink *inner;
    GRand *random;
    int one_in;
    gboolean strict; /* it makes only bytes that no number has */
} Tap;

static gssize play(OqcLink *link, uint8_t *buffer, size_t capacity, GTimeSpan timeout,
                   GError **error)
{
    Tap *tap = (Tap *)link;

    if (*tap->text == '\0') {
        oqc_clock_pass(tap->clock, timeout);
        return 0;
    }
    *buffer = (uint8_t)*tap->text++;
    return 1;
}

/* The lines that the driver would see in a row's reply. */
static GStrv split_reply(const char *raw)
{
    static const OqcLinkOps ops = {.read = play};
    g_autoptr(OqcClock) clock = oqc_clock_new_virtual();
    g_autofree char *bytes = g_strcompress(raw);
    g_autofree char *text = g_strconcat(bytes, "\n", NULL);
    Tap tap = {{&ops, "playback"}, clock, text};
    OqcMeterWire wire = {&tap.link, clock};
    g_autoptr(GStrvBuilder) lines = g_strv_builder_new();
    const char *line = NULL;

    while (oqc_meter_wire_receive(&wire, G_TIME_SPAN_SECOND, &line, NULL) && line != NULL)
        g_strv_builder_add(lines, line);
    return g_strv_builder_end(lines);
}

static const char *expected_model(const char *meter, const char *meaning)
{
    static const char *const names[][2] = {
        {"34401A", "34401a"},
        {"Keithley 2000", "keithley-2000"},
        {"Fluke 8845A", "fluke-8845a"},
        {"Fluke 8846A", "fluke-8846a"},
        {"Fluke 8808A", "fluke-8808a"},
        {"Fluke 45", "fluke-45"},
        {"Rigol DM3058E", "rigol-dm3058e"},
        {"OWON XDM1041", "owon-xdm1041"},
        {"OWON XDM2041", "owon-xdm2041"},
    };

    if (strstr(meaning, "emulating a Fluke 45") != NULL)
        return "fluke-45";
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        if (g_str_equal(names[i][0], meter))
            return names[i][1];
    return "scpi";
}

/* Whether the line is a reading, which it must be exactly if `meaning` is a quantity. */
static gboolean check_reading(const char *line, const char *meaning)
{
    char *unit = NULL;
    const double expected = g_ascii_strtod(meaning, &unit);
    const OqcMeterFunction function =
        g_str_has_prefix(unit, " A") ? OQC_METER_CURRENT : OQC_METER_VOLTAGE;
    double value = NAN;
    const OqcMeterReply kind = oqc_meter_reply_reading(line, function, &value);

    if (g_str_has_prefix(meaning, "overload")) {
        ck_assert_msg(kind == OQC_METER_REPLY_OVERLOAD && isnan(value), "%s", line);
    } else if (g_str_has_prefix(meaning, "STALE")) {
        ck_assert(oqc_meter_reply_same_digits(line, "-9.401413E-05"));
    } else if (unit == meaning || strstr(meaning, "display text") != NULL) {
        ck_assert_msg(kind == OQC_METER_REPLY_NONSENSE, "%s", line);
        return FALSE;
    } else {
        ck_assert_msg(kind == OQC_METER_REPLY_NUMBER, "%s", line);
        ck_assert_double_eq_tol(value, expected, fabs(expected) * 1e-12);
    }
    return TRUE;
}

static void check_row(const char *meter, const char *query, const char *raw, const char *meaning)
{
    g_auto(GStrv) lines = split_reply(raw);
    char *line = lines[g_str_equal(lines[0], query)];

    /* The driver takes a joined reply apart first. */
    if (strchr(query, ';') != NULL)
        line[strcspn(line, ";")] = '\0';
    const gboolean is_reading = check_reading(line, meaning);
    const gboolean is_identity =
        g_str_has_prefix(meaning, "identity") || g_str_has_prefix(meaning, "OUT OF STEP");

    ck_assert_msg(oqc_meter_reply_is_no_error(line) == g_str_equal(meaning, "no error"), "%s",
                  line);
    ck_assert_msg(oqc_meter_reply_is_error(line) == g_str_has_prefix(meaning, "error "), "%s",
                  line);
    ck_assert_msg(oqc_meter_reply_is_identity(line) == is_identity, "%s", line);
    ck_assert(!(is_reading && is_identity));
    ck_assert_int_eq(oqc_meter_reply_is_function(line, OQC_METER_VOLTAGE),
                     g_str_has_prefix(meaning, "function DC volts"));
    ck_assert(!oqc_meter_reply_is_function(line, OQC_METER_CURRENT));
    if (g_str_has_prefix(meaning, "identity"))
        ck_assert_str_eq(oqc_meter_model_identify(line)->name, expected_model(meter, meaning));
    if (g_str_has_prefix(meaning, "range "))
        ck_assert_double_eq_tol(oqc_meter_reply_range(line), g_ascii_strtod(meaning + 6, NULL),
                                1e-12);
}

START_TEST(real_replies_mean_what_their_sources_say)
{
    g_autofree char *path = oqc_test_shared_path("vectors/meter-replies.tsv");
    g_autofree char *text = oqc_test_read_file(path);
    g_auto(GStrv) rows = g_strsplit(g_strchomp(text), "\n", 0);
    int checked = 0;

    for (char **row = rows + 1; *row != NULL; row++) {
        g_auto(GStrv) cells = g_strsplit(*row, "\t", 0);

        /* This handheld is not supported, so its packets must be taken for nothing. */
        const gboolean is_handheld = g_str_equal(cells[0], "UT61E");
        check_row(cells[0], cells[1], cells[2], is_handheld ? "nothing" : cells[3]);
        checked += !is_handheld;
    }
    ck_assert_int_ge(checked, 60);
}
END_TEST

START_TEST(lookalikes_are_no_readings)
{
    static const char *const lines[] = {
        "",         "H",         "+",          "+6.2813",      "+6.2813E",      "+6.2813E-",
        "813E-05",  "E-05",      "nan",        "inf",          "0x1p-20",       "+550,\"Error\"",
        "1.0E-6 V", "1.0E-3 mA", "1.0E-6 AAC", "+9.91E+37",    "1.0E-61.0E-6",  "1.0E-6\x7f",
        "+ 1.0E-6", "+-1.0E-6",  "1.0E-6;ADC", "+1.0E-6ADC,x", "+1.0E-6ADC,00", "1.0E-0006",
    };

    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++)
        ck_assert_msg(oqc_meter_reply_reading(lines[i], OQC_METER_CURRENT, &(double){0}) ==
                          OQC_METER_REPLY_NONSENSE,
                      "%s", lines[i]);
}
END_TEST

START_TEST(code_0_is_no_error_whatever_the_text)
{
    ck_assert(oqc_meter_reply_is_no_error("0,\"No error;0;0 0\""));
    ck_assert(!oqc_meter_reply_is_no_error("0,123456E-3"));
    ck_assert(!oqc_meter_reply_is_no_error("-113,\"No error\""));
    ck_assert_int_eq(oqc_meter_reply_reading("1.0E-6,2.0E-6", OQC_METER_CURRENT, &(double){0}),
                     OQC_METER_REPLY_SEVERAL);
}
END_TEST

START_TEST(a_serial_number_of_zero_is_none)
{
    g_autofree char *serial = oqc_meter_identity_serial("FLUKE, 8808A, 3294009, 1.1r D2.0");

    ck_assert_str_eq(serial, "3294009");
    ck_assert_ptr_null(oqc_meter_identity_serial("HEWLETT-PACKARD,34401A,0,5-1-1"));
    ck_assert_ptr_null(oqc_meter_identity_serial("ACME,DMM,1.0"));
}
END_TEST

static char random_byte(GRand *random)
{
    static const char likely[] = "0123456789+-.,Ee \"AVDCm;\r\n";

    if (g_rand_int_range(random, 0, 4) == 0)
        return (char)g_rand_int_range(random, 1, 256);
    return likely[g_rand_int_range(random, 0, sizeof likely - 1)];
}

static char *mutate(GRand *random, const char *seed)
{
    GString *text = g_string_new(seed);

    for (int edits = g_rand_int_range(random, 1, 5); edits > 0; edits--) {
        const int at = g_rand_int_range(random, 0, (int)text->len + 1);
        const int kind = g_rand_int_range(random, 0, 8);

        if (kind == 0)
            g_string_truncate(text, at);
        else if (kind == 1)
            g_string_insert(text, at, seed);
        else if (kind < 5 || at == (int)text->len)
            g_string_insert_c(text, at, random_byte(random));
        else
            g_string_erase(text, at, 1);
    }
    /* Exactly as long as it is, so that the sanitizer sees a read past its end. */
    g_autofree char *roomy = g_string_free(text, FALSE);
    return g_strdup(roomy);
}

/* The grammar of a current reading is stated here a second time, as a regular expression. */
START_TEST(a_mutated_line_is_a_number_only_if_it_is_wholly_one)
{
    static const char *const seeds[] = {
        "+6.28130000E-05", "+2.5E-06ADC,00INTCHAN", "+0.333E-4,A DC",  "8.492853e-05",
        "+9.9E37",         "+0,\"No error\"",       "\"CURR\"",        "500 \xa6\xcc",
        "+1E+9",           "FLUKE, 45, 7, 1.7",     "-113,\"Header\"",
    };
    g_autoptr(GRegex) grammar =
        g_regex_new("^([+-][0-9]+(\\.[0-9]*)?|[0-9]+\\.[0-9]*|1(?=E\\+?9\\z))E[+-]?[0-9]{1,3}"
                    "([, ]*A( ?DC)?(,[0-9]*(INT|EXT)CHAN)?)?\\z",
                    G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    int numbers = 0;

    for (int i = 0; i < LINES_A_ROUND * oqc_test_rounds(DEFAULT_ROUNDS); i++) {
        g_autofree char *line = mutate(random, seeds[i % G_N_ELEMENTS(seeds)]);
        double value = NAN;
        const OqcMeterReply kind = oqc_meter_reply_reading(line, OQC_METER_CURRENT, &value);
        const gboolean is_number = kind == OQC_METER_REPLY_NUMBER;
        const int meanings = is_number + oqc_meter_reply_is_no_error(line) +
                             oqc_meter_reply_is_function(line, OQC_METER_CURRENT);

        if (meanings > 1 || is_number != (fabs(value) < 1e9) ||
            (is_number || kind == OQC_METER_REPLY_OVERLOAD) !=
                g_regex_match(grammar, line, 0, NULL))
            ck_abort_msg("round %d: “%s” was taken for %d", i, line, kind);
        numbers += is_number;
        oqc_meter_reply_is_error(line);
        oqc_meter_reply_range(line);
        oqc_meter_model_identify(line);
        g_free(oqc_meter_identity_serial(line));
    }
    ck_assert_int_gt(numbers, 100);
}
END_TEST

static gboolean pass_write(OqcLink *link, const uint8_t *bytes, size_t length, GError **error)
{
    return oqc_link_write(((Tap *)link)->inner, bytes, length, error);
}

static gssize damage(OqcLink *link, uint8_t *buffer, size_t capacity, GTimeSpan timeout,
                     GError **error)
{
    Tap *tap = (Tap *)link;
    const gssize count = oqc_link_read(tap->inner, buffer, capacity, timeout, error);

    if (count <= 0 || g_rand_int_range(tap->random, 0, tap->one_in) != 0)
        return count;
    const int length = g_rand_boolean(tap->random) ? 1 : g_rand_int_range(tap->random, 1, 250);
    for (int i = 0; i < length; i++)
        buffer[i] = tap->strict ? (uint8_t)(g_rand_int_range(tap->random, 0, 2) * 0xf8)
                                : (uint8_t)random_byte(tap->random);
    return length;
}

static void close_inner(OqcLink *link)
{
    oqc_link_close(((Tap *)link)->inner);
}

/* A digit that turns into another cannot be seen on a line without a checksum. Other noise can. */
START_TEST(the_driver_survives_a_noisy_line)
{
    static const OqcLinkOps ops = {.write = pass_write, .read = damage, .close = close_inner};
    int readings = 0;

    for (int seed = 0; seed < oqc_test_rounds(DEFAULT_ROUNDS); seed++) {
        g_autoptr(Rig) rig = rig_new(rig_model_name(seed / 2 % (int)rig_model_count()), seed);
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        Tap tap = {{&ops, "noisy"}, .inner = oqc_sim_meter_connect(rig->sim, NULL)};

        tap.random = random;
        tap.one_in = g_rand_int_range(random, 20, 300);
        tap.strict = seed % 2 == 0;
        rig->meter = oqc_meter_open(&tap.link, rig->clock, NULL, NULL);
        for (int i = 0; rig->meter != NULL && i < 6; i++) {
            g_autoptr(GError) error = NULL;
            double reading = NAN;

            if (!rig_try_measure(rig, OQC_METER_CURRENT, 0.045, 0.004 * (i + 1), &reading, &error))
                ck_assert(g_utf8_validate(error->message, -1, NULL));
            else if (tap.strict)
                rig_check_reading(rig, reading);
            readings += error == NULL;
        }
        g_clear_pointer(&rig->meter, oqc_meter_close);
    }
    ck_assert_int_gt(readings, 100);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("meter-replies");
    TCase *parsers = oqc_test_case(suite, "parsers");
    TCase *fuzz = oqc_test_case(suite, "fuzz");

    tcase_add_test(oqc_test_shared_case(suite, "vectors"),
                   real_replies_mean_what_their_sources_say);
    tcase_add_test(parsers, lookalikes_are_no_readings);
    tcase_add_test(parsers, code_0_is_no_error_whatever_the_text);
    tcase_add_test(parsers, a_serial_number_of_zero_is_none);
    tcase_add_test(fuzz, a_mutated_line_is_a_number_only_if_it_is_wholly_one);
    tcase_add_test(fuzz, the_driver_survives_a_noisy_line);
    return suite;
}
