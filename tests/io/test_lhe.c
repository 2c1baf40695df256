/* The Les Houches reader. */
#include <stdio.h>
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(legs_are_incoming_then_outgoing),
        cmocka_unit_test(what_surrounds_the_events_is_passed_over),
        cmocka_unit_test(malformed_events_are_named_with_their_line),
        cmocka_unit_test(every_cut_gives_the_whole_events_before_it),
        cmocka_unit_test(no_damage_loses_an_event_in_silence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
