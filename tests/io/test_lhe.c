/* The Les Houches reader. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/io/fixture.h"

#define OPEN "<LesHouchesEvents version=\"3.0\">\n"
#define CLOSE "</LesHouchesEvents>\n"
#define PARTICLES                                \
    "11 -1 0 0 0 0 0 0 5 5 0 0. 9.\n"            \
    "5 1 3 3 501 0 .1D+01 2 -.2E+01 5 4 0. 9.\n" \
    "23 2 1 2 0 0 0 0 0 10 10 0. 9.\n"           \
    "-11 -1 0 0 0 0 0 0 -5 5 -1e-6 0. 9.\n"      \
    "-5 +1 3 3 0 501 -1 -2 2 5 4 0. 9."
#define BODY "5 1 1.0 91.0 -1 0.118\n" PARTICLES
#define EVENT "<event>\n" BODY "\n</event>\n"

static void assert_last_event(reading result, int events) {
    static const int flavours[] = {11, -11, 5, -5};
    static const double masses[] = {0, -1e-6, 4, 4};
    static const double momenta[][4] = {{5, 0, 0, 5}, {5, 0, 0, -5}, {5, 1, 2, -2}, {5, -1, -2, 2}};
    assert_whole(result, events);
    assert_int_equal(result.legs, 4);
    assert_int_equal(result.incoming, 2);
    assert_memory_equal(result.flavours, flavours, sizeof flavours);
    assert_memory_equal(result.masses, masses, sizeof masses);
    assert_memory_equal(result.momenta, momenta, sizeof momenta);
}

static void legs_are_incoming_then_outgoing(void **state) {
    (void)state;
    const reading result = read_string(OPEN EVENT EVENT CLOSE);
    assert_last_event(result, 2);
    assert_int_equal(result.line, 10);
}

static void what_surrounds_the_events_is_passed_over(void **state) {
    (void)state;
    static const char *const files[] = {
        "\xef\xbb\xbf<?xml version=\"1.0\"?>\n" OPEN EVENT CLOSE,
        "A banner\n" OPEN "<header/>\n<initrwgt>\n<eventsNumber>3</eventsNumber>\n" EVENT CLOSE,
        OPEN "<header>\n<!-- unclosed, a < b & <event>\n</header>\n" EVENT CLOSE,
        OPEN "<!--\n" EVENT "-->\n<![CDATA[ <event> ]]>\n# one <event> follows\n" EVENT CLOSE,
        OPEN "<eventgroup nreal='1'>\n" EVENT "</eventgroup>\n" CLOSE,
        OPEN "  <event npLO=' -1 '\n  trials='2'>\n\n# remark\n" BODY "</event></LesHouchesEvents>",
        OPEN "<event>" BODY "\n#aMCatNLO 1 0 <!--\n<mgrwgt>\n1 2 3\n</mgrwgt>\n# pdf 1 2 </event>\n" CLOSE,
        OPEN EVENT CLOSE "#Random number generator exit values: 1 2\n<!-- <event>\n",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_last_event(read_string(files[i]), 1);
    assert_last_event(read_string(OPEN EVENT CLOSE OPEN EVENT CLOSE), 2);
    assert_whole(read_string(OPEN CLOSE), 0);
}

static void malformed_events_are_named_with_their_line(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"<event>\n6 1 1 1 1 1\n" PARTICLES "\n</event>\n",
         ":17: the event of line 10 declares 6 particles but has 5"},
        {"<event>\n501 1 1 1 1 1\n",
         ":11: the number of particles, '501', is not from 1 to the limit of 500"},
        {"<event>\n99999999999999999999 1 1 1 1 1\n", ":11: the number of particles"},
        {"<event>\n" PARTICLES "\n", ":11: expected 6 fields"},
        {"<event>\n1 1 1 1 1 1\n21 1 0 0 0 0 0 5 5 0 0 9\n",
         ":12: expected 13 fields on a particle's line, found 12"},
        {"<event>\n1 1 1 1 1 1\n21 1 0 0 0 0 0 0 5 5E 0 0 9\n", ":12: field 10, '5E', is not a number"},
        {"<event>\n1 1 1 1 1 1\n2.1 1 0 0 0 0 0 0 5 5 0 0 9\n", ":12: field 1, '2.1', is not an integer"},
        {"<event>\n" BODY "\n" EVENT, ":17: truncated: the event of line 10 has no closing </event>"},
        {"<evnt>\n" BODY "\n</event>\n", ":17: </event> without an <event>"},
        {"<eventgroup>\n<eventgroup>\n",
         ":11: <eventgroup> within the one of line 10 is past the limit of 1"},
        {"<eventgroup>\n", ":11: truncated: the <eventgroup> of line 10 has no closing"},
        {"<event>\n1 1 1 1 1 1\n21 1 0 0 0 0 0 0 5 5 0 0. 9. 1\n",
         ":12: expected 13 fields on a particle's line, found 14"},
        {"<event>\n1 1 1 1 1 1\n21 1 0 0 0 0 0 0 5 5 0 0. 9.x\n", ":12: field 13, '9.x', is not a number"},
        {"<!-- \n", "the comment of line 10 has no closing '-->'"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[1024];
        (void)snprintf(text, sizeof text, OPEN EVENT "%s" CLOSE, cases[i][0]);
        assert_fault(read_string(text), 1, cases[i][1]);
    }
    assert_fault(read_string("<html>\n</html>\n"), 0, "not an LHE file");
    assert_fault(read_string(EVENT), 0, ":1: <event> without a <LesHouchesEvents>");
}

static void every_cut_gives_the_whole_events_before_it(void **state) {
    (void)state;
    static const char text[] = OPEN "<header>\n</header>\n" EVENT EVENT CLOSE;
    for (size_t length = strlen(OPEN); length < strlen(text) - 2; length++) {
        int closed = 0;
        for (const char *tag = strstr(text, "</event>"); tag; tag = strstr(tag + 1, "</event>"))
            closed += tag + strlen("</event") <= text + length;
        assert_fault(read_bytes(text, length, 0), closed, "truncated");
    }
}

/* A damaged byte may cost an event, but never without an error. */
static void no_damage_loses_an_event_in_silence(void **state) {
    (void)state;
    char text[] = OPEN EVENT EVENT CLOSE;
    for (size_t at = 0; at < strlen(text); at++) {
        const char original = text[at];
        for (const char *damage = "<#\n x"; *damage; damage++) {
            text[at] = *damage;
            const reading result = read_string(text);
            assert_true(result.events == 2 || result.error.status == DIPOLAR_ERROR_INPUT);
        }
        text[at] = original;
    }
}

#define REAL "<event>\n6 1 2.5 91 -1 0.1\n" PARTICLES "\n21 1 3 3 0 0 1 0 0 1 0 0 9\n</event>\n"
#define WITH_PLACEHOLDER "<event>\n6 1 -2 91 -1 0.1\n" PARTICLES "\n21 1 3 3 0 0 0 0 0 0 0 0 9\n</event>\n"
#define GROUP(attributes, events) "<eventgroup" attributes ">\n" events "</eventgroup>\n"

static void counter_events_are_told_from_real_ones(void **state) {
    (void)state;
    /* Two characters for each event: its group, and Single, Real or Counter. */
    static const char *const cases[][2] = {
        {EVENT GROUP(" nreal=\"1\" ncounter=\"2\"", REAL EVENT EVENT) REAL, "0S1R1C1C2S"},
        {GROUP("", EVENT REAL EVENT) GROUP(" nreal='1'", EVENT REAL), "0C0R0C1C1R"},
        {GROUP("", REAL WITH_PLACEHOLDER), "0R0C"},
        {GROUP("\n nreal = '0'\n", EVENT EVENT), "0C0C"},
        {GROUP(" nreal='1'", EVENT EVENT) GROUP(" ncounter='1'", EVENT EVENT EVENT), "0R0C1R1R1C"},
        {GROUP("", EVENT EVENT) GROUP("", "") "<eventgroup/>" EVENT GROUP("", EVENT), "0R0R1S2S"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[4096], found[32] = "";
        (void)snprintf(text, sizeof text, OPEN "%s" CLOSE, cases[i][0]);
        dipolar_reader *reader = open_string(text, (dipolar_reader_settings){0});
        for (size_t at = 0; at < strlen(cases[i][1]); at += 2) {
            const dipolar_record *record = next_record(reader);
            found[at] = (char)('0' + record->group);
            found[at + 1] = "SRC"[record->role];
            assert_true((record->weight == 2.5) == (record->legs == 5));
        }
        dipolar_reader_close(reader);
        assert_string_equal(found, cases[i][1]);
        assert_whole(read_string(text), (int)strlen(found) / 2);
    }
    assert_fault(read_string(OPEN "<eventgroup>\n" REAL EVENT "<event>\n"), 2, "truncated");
}

static void remnants_of_listed_beams_are_legs_at_final_level_only(void **state) {
    (void)state;
    static const char text[] =
        OPEN "<event>\n7 1 1 1 1 1\n11 -9 0 0 0 0 0 0 6 6 0 0 9\n-11 -9 0 0 0 0 0 0 -5 5 0 0 9\n"
             "11 -1 1 0 0 0 0 0 5 5 0 0 9\n-11 -1 2 0 0 0 0 0 -5 5 0 0 9\n22 1 1 0 0 0 0 0 1 1 0 0 9\n"
             "1 1 3 4 0 0 5 0 0 5 0 0 9\n-1 1 3 4 0 0 -5 0 0 5 0 0 9\n</event>\n" CLOSE;
    for (dipolar_level level = DIPOLAR_LEVEL_HARD; level <= DIPOLAR_LEVEL_FINAL; level++) {
        dipolar_reader *reader = open_string(text, (dipolar_reader_settings){.level = level});
        const dipolar_record *record = next_record(reader);
        assert_process(record, level == DIPOLAR_LEVEL_FINAL ? "e- e+ > a d d~" : "e- e+ > d d~");
        assert_true(record->momenta[0] == (level == DIPOLAR_LEVEL_FINAL ? 6 : 5));
        dipolar_reader_close(reader);
    }
}

static void a_group_past_the_limit_stops_the_reading(void **state) {
    (void)state;
    char *text = allocate(DIPOLAR_MAX_GROUP_EVENTS + 2, sizeof EVENT);
    char *end = stpcpy(text, OPEN "<eventgroup>\n");
    for (int i = 0; i <= DIPOLAR_MAX_GROUP_EVENTS; i++)
        end = stpcpy(end, EVENT);
    assert_fault(read_string(text), DIPOLAR_MAX_GROUP_EVENTS, "past the limit of 4096 events");
    free(text);
}

static uint64_t draw(uint64_t *seed) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return *seed >> 11;
}

/* One of the ways in which programs write a number. Some lie next to the midpoint of two doubles. */
static void write_number(char *text, size_t size, int style, uint64_t *seed) {
    const long double bits = (long double)(draw(seed) | UINT64_C(1) << 52) + (draw(seed) % 2 ? 0.5L : 0);
    const int range = style % 5 ? 40 : 400;
    const long double x = ldexpl(draw(seed) % 2 ? bits : -bits, (int)(draw(seed) % range) - range / 2 - 52);
    const int decimals = 5 + style % 17;
    if (style % 4 == 0)
        (void)snprintf(text, size, "%.*Lg", decimals, x);
    else if (style % 4 == 1)
        (void)snprintf(text, size, "%+.*Le", decimals, x);
    else
        (void)snprintf(text, size, "%.*LE", decimals, x);
    if (style % 4 == 3 && text[0] == '-')
        memmove(text + 1, text + 2, strlen(text + 1));
}

static void numbers_are_those_of_strtod(void **state) {
    (void)state;
    enum { EVENTS = 340, LEGS = 40, NUMBERS = 5 * LEGS };
    char *text = allocate(EVENTS * NUMBERS, 48), *end = stpcpy(text, OPEN);
    double *expected = allocate(EVENTS * NUMBERS, sizeof *expected);
    uint64_t seed = 1;
    for (int n = 0; n < EVENTS * NUMBERS; n++) {
        char number[40];
        write_number(number, sizeof number, n / NUMBERS, &seed);
        expected[n] = strtod(number, NULL);
        end = stpcpy(end, n % NUMBERS == 0 ? "<event>\n40 1 1 1 1 1\n" : "");
        end = stpcpy(stpcpy(end, n % 5 == 0 ? "21 1 0 0 0 0 " : " "), number);
        end = stpcpy(end, n % NUMBERS == NUMBERS - 1 ? " 0 9\n</event>\n" : n % 5 == 4 ? " 0 9\n" : "");
    }
    dipolar_reader *reader = open_string(text, (dipolar_reader_settings){0});
    for (const double *line = expected; line < expected + EVENTS * NUMBERS;) {
        const dipolar_record *record = next_record(reader);
        for (int leg = 0; leg < LEGS; leg++, line += 5) {
            const double *p = record->momenta + 4 * leg,
                         found[] = {p[1], p[2], p[3], p[0], record->masses[leg]};
            assert_memory_equal(found, line, sizeof found);
        }
    }
    dipolar_reader_close(reader);
    free(expected);
    free(text);
}

/* The first line teaches the reader a form, from which the second departs in one character. */
static void a_known_form_lets_no_garbage_through(void **state) {
    (void)state;
    for (size_t at = 0; at < strlen("1.234567890E+01 "); at++) {
        for (const char *damage = "/:),\x10\xb5"; *damage; damage++) {
            char number[] = "1.234567890E+01 ", text[512];
            number[at] = *damage;
            (void)snprintf(text, sizeof text,
                           OPEN "<event>\n2 1 1 1 1 1\n21 1 0 0 0 0 1.234567890E+01 0 0 1 0 0 9\n"
                                "21 1 0 0 0 0 %s 0 0 1 0 0 9\n</event>\n" CLOSE,
                           number);
            assert_int_equal(read_string(text).error.status, DIPOLAR_ERROR_INPUT);
        }
    }
    const reading result = read_string(
        OPEN "<event>\n1 1 1 ****** 1 1\n21 1 0 0 0 0 0.25-100 9007199254740993 0 1 0 0 9\n</event>" CLOSE);
    assert_whole(result, 1);
    assert_true(result.momenta[0][1] == 0.25e-100 && result.momenta[0][2] == 9007199254740992.0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(legs_are_incoming_then_outgoing),
        cmocka_unit_test(what_surrounds_the_events_is_passed_over),
        cmocka_unit_test(malformed_events_are_named_with_their_line),
        cmocka_unit_test(every_cut_gives_the_whole_events_before_it),
        cmocka_unit_test(no_damage_loses_an_event_in_silence),
        cmocka_unit_test(counter_events_are_told_from_real_ones),
        cmocka_unit_test(remnants_of_listed_beams_are_legs_at_final_level_only),
        cmocka_unit_test(a_group_past_the_limit_stops_the_reading),
        cmocka_unit_test(numbers_are_those_of_strtod),
        cmocka_unit_test(a_known_form_lets_no_garbage_through),
    };
    return RUN_TESTS(tests);
}
