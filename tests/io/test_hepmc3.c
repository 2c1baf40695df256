/* The HepMC3 reader, on records shaped like those of the generators. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/io/fixture.h"

#define OPEN "HepMC::Version 3.02.06\nHepMC::Asciiv3-START_EVENT_LISTING\nW Default\\|Other\n"
#define CLOSE "HepMC::Asciiv3-END_EVENT_LISTING\n"
#define BEAMS "P 1 0 11 0 0 5 5 0 4\nP 2 0 -11 0 0 -5 5 0 4\nV -1 0 [1,2]\n"
#define BORN(number) \
    "E " #number " 1 4\nU GEV MM\nW -1.5 2\n" BEAMS "P 3 -1 5 3 0 0 5 4 1\nP 4 -1 -5 -3 0 0 5 4 1\n"
#define REAL(number) \
    "E " #number " 1 5\n" BEAMS "P 3 -1 1 3 0 0 3 0 1\nP 4 -1 -1 0 4 0 4 0 1\nP 5 -1 21 0 0 3 3 0 1\n"
#define PROTONS(status) "P 1 0 2212 0 0 900 900 0.9 " #status "\nP 2 0 2212 0 0 -900 900 0.9 " #status "\n"

static dipolar_reader *open_event(const char *event, dipolar_level level) {
    char text[2048];
    (void)snprintf(text, sizeof text, OPEN "%s" CLOSE, event);
    return open_string(text, (dipolar_reader_settings){.level = level});
}

static void check_process(const char *event, dipolar_level level, const char *process) {
    dipolar_reader *reader = open_event(event, level);
    assert_process(next_record(reader), process);
    dipolar_reader_close(reader);
}

static void mev_become_gev(void **state) {
    (void)state;
    static const double momenta[][4] = {{5, 0, 0, 5}, {5, 0, 0, -5}, {5, 3, 0, 0}, {5, -3, 0, 0}};
    const reading result =
        read_string(OPEN "E 1 1 4 @ 0 0 0 0\nU MEV CM\nP 1 0 11 0 0 5e3 5e3 0 4\nP2  0 -11 0 0 -5e3 5e3 0 4\n"
                         "V -1 0 [ 2, 1 ] @ 0 0 0 0\nP 3 -1 5 3e3 0 0 5e3 4e3 1\n"
                         "P 4 -1 -5 -3e3 0 0 5e3 4e3 1\n" CLOSE);
    assert_whole(result, 1);
    assert_memory_equal(result.momenta, momenta, sizeof momenta);
    assert_true(result.masses[2] == 4 && result.incoming == 2 && result.line == 4);
    const reading next =
        read_string(OPEN "E 0 0 0\nU MEV MM\n" REAL(1) CLOSE "a remark\n" OPEN REAL(1) CLOSE);
    assert_whole(next, 3);
    assert_true(next.momenta[0][0] == 5);
}

/* The Z is made at rest with a gluon's recoil to come; its last copy moves along x with gamma = 5/4. */
static const char pythia8[] = "E 1 7 12\n" PROTONS(
    4) "P 3 1 2 0 0 40 40 0 21\nP 4 2 -2 0 0 -40 40 0 21\nV -3 0 [3,4]\n"
       "P 5 -3 23 0 0 0 80 80 22\nP 6 5 23 60 0 0 100 80 62\n"
       "P 7 6 13 30 40 0 50 0 23\nP 8 6 -13 30 -40 0 50 0 1\nP 9 7 13 30 40 0 50 0 1\n"
       "P 10 1 211 -60 0 0 60 0.14 1\nP 11 2 2212 0 0 -800 800 0.9 1\nP 12 1 22 0 0 1 1 0 1\n";

static void decays_are_taken_back_to_the_hard_process(void **state) {
    (void)state;
    static const double muons[] = {40, 0, 40, 0, 40, 0, -40, 0};
    dipolar_reader *reader = open_event(pythia8, DIPOLAR_LEVEL_HARD);
    const dipolar_record *record = next_record(reader);
    assert_process(record, "u u~ > mu- mu+");
    for (size_t i = 0; i < COUNT_OF(muons); i++)
        assert_near(record->momenta[8 + i], muons[i], 1e-15, 80);
    dipolar_reader_close(reader);
}

static void each_generator_marks_its_hard_process_in_its_own_way(void **state) {
    (void)state;
    /* Pythia 6: documentation lines, with beams of status 3 and copies among the children. */
    static const char documented[] = "E 1 5 10\n" PROTONS(
        3) "P 3 1 21 0 0 200 200 0 3\nP 4 2 21 0 0 -200 200 0 3\nV -3 0 [3,4]\n"
           "P 5 -3 6 0 0 0 200 200 3\nP 6 -3 -6 0 0 0 200 200 3\nP 7 5 6 0 0 0 200 200 2\n"
           "P 8 5 24 84 0 0 116 80 3\nP 9 5 5 -84 0 0 84 0 3\nP 10 9 211 1 0 0 1 0 1\n";
    check_process(documented, DIPOLAR_LEVEL_HARD, "g g > t~ w+ b");
    check_process(documented, DIPOLAR_LEVEL_PRODUCTION, "g g > t t~");
    /* Status 3 for some of the outgoing particles only. */
    check_process(
        "E 1 1 4\nP 1 0 11 0 0 5 5 0 3\nP 2 0 -11 0 0 -5 5 0 3\nV -1 0 [1,2]\nP 3 -1 23 2 0 0 8 7.7 3\n"
        "P 4 -1 22 -2 0 0 2 0 1\n",
        DIPOLAR_LEVEL_HARD, "e- e+ > z a");
    /* Of two unmarked scatterings the harder, unless the file names the other. */
#define TWO_SCATTERINGS                                                                    \
    PROTONS(2)                                                                             \
    "P 3 1 21 0 0 5 5 0 11\nP 4 2 21 0 0 -5 5 0 11\nV -3 0 [3,4]\nP 5 -3 21 5 0 0 5 0 1\n" \
    "P 6 -3 21 -5 0 0 5 0 1\nP 7 1 2 0 0 9 9 0 11\nP 8 2 1 0 0 -9 9 0 11\nV -4 0 [7,8]\n"  \
    "P 9 -4 2 9 0 0 9 0 1\nP 10 -4 1 -9 0 0 9 0 1\n"
    check_process("E 1 4 10\n" TWO_SCATTERINGS, DIPOLAR_LEVEL_HARD, "u d > u d");
    check_process("E 1 4 10\nA 0 signal_process_vertex -3\n" TWO_SCATTERINGS, DIPOLAR_LEVEL_HARD,
                  "g g > g g");
    /* No vertices at all, and a decay. */
    check_process("E 1 0 4\nP 1 0 11 0 0 5 5 0 -1\nP 2 0 -11 0 0 -5 5 0 -1\nP 3 0 1 5 0 0 5 0 1\nP 4 0 -1 -5 "
                  "0 0 5 0 1\n",
                  DIPOLAR_LEVEL_HARD, "e- e+ > d d~");
    check_process("E 1 1 3\nP 1 0 23 0 0 0 10 10 2\nP 2 1 1 5 0 0 5 0 1\nP 3 1 -1 -5 0 0 5 0 1\n",
                  DIPOLAR_LEVEL_HARD, "z > d d~");
    /* Copies that lead in a circle. */
    check_process(
        "E 1 3 5\n" BEAMS
        "P 3 -1 23 0 0 0 10 10 22\nV -2 0 [3,5]\nP 4 -2 23 0 0 0 10 10 44\nP 5 4 23 0 0 0 10 10 44\n",
        DIPOLAR_LEVEL_HARD, "e- e+ > z");
}

static void the_final_state_is_a_level_of_its_own(void **state) {
    (void)state;
    static const char showered[] = "E 1 2 6\n" BEAMS "P 3 -1 1 5 0 0 5 0 23\nP 4 -1 -1 -5 0 0 5 0 1\n"
                                   "P 5 3 1 3 0 0 3 0 1\nP 6 3 21 2 0 0 2 0 1\n";
    check_process(showered, DIPOLAR_LEVEL_HARD, "e- e+ > d d~");
    check_process(showered, DIPOLAR_LEVEL_FINAL, "e- e+ > d~ d g");
}

static void hadrons_are_an_obstacle_and_no_error(void **state) {
    (void)state;
    dipolar_reader *reader = open_event(pythia8, DIPOLAR_LEVEL_FINAL);
    const dipolar_record *record = next_record(reader);
    assert_int_equal(record->obstacle, DIPOLAR_OBSTACLE_HADRON_LEVEL);
    assert_string_equal(record->remedy, "level=hard");
    dipolar_reader_close(reader);

    reader = open_event("E 1 1 3\n" PROTONS(4) "V -1 0 [1,2]\nP 3 -1 211 0 0 1 1 0 1\n" BORN(2),
                        DIPOLAR_LEVEL_HARD);
    record = next_record(reader);
    assert_int_equal(record->obstacle, DIPOLAR_OBSTACLE_HADRON_LEVEL);
    assert_null(record->remedy);
    assert_int_equal(next_record(reader)->obstacle, DIPOLAR_OBSTACLE_NONE);
    dipolar_reader_close(reader);
}

static void events_with_one_number_are_a_group(void **state) {
    (void)state;
    static const struct {
        int group;
        dipolar_role role;
    } expected[] = {{0, DIPOLAR_ROLE_SINGLE},
                    {1, DIPOLAR_ROLE_COUNTER},
                    {1, DIPOLAR_ROLE_REAL},
                    {2, DIPOLAR_ROLE_COUNTER},
                    {3, DIPOLAR_ROLE_SINGLE}};
    dipolar_reader *reader =
        open_event(BORN(7) BORN(3000000000) REAL(3000000000) BORN(9) "A 0 counter_event 1\n" REAL(7),
                   DIPOLAR_LEVEL_HARD);
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        const dipolar_record *record = next_record(reader);
        assert_int_equal(record->group, expected[i].group);
        assert_int_equal(record->role, expected[i].role);
        assert_true(record->legs == 4 ? record->weight == -1.5 : isnan(record->weight));
    }
    dipolar_reader_close(reader);
}

static void a_file_that_never_changes_the_number_has_no_group(void **state) {
    (void)state;
    enum { EVENTS = DIPOLAR_MAX_GROUP_EVENTS + 2 };
    char *text = allocate(EVENTS + 1, sizeof BORN(0)), *end = stpcpy(text, OPEN);
    for (int i = 0; i < EVENTS; i++)
        end = stpcpy(end, BORN(0));
    dipolar_reader *reader = open_string(text, (dipolar_reader_settings){0});
    for (int i = 0; i < EVENTS; i++) {
        const dipolar_record *record = next_record(reader);
        assert_true(record->group == i && record->role == DIPOLAR_ROLE_SINGLE);
    }
    dipolar_reader_close(reader);
    free(text);
}

static void malformed_events_are_named_with_their_line(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"E 2 1 200001\n", ":12: the number of particles, 200001, is not from 0 to the limit of 200000"},
        {"E 2 99999999999 4\n", ":12: the number of vertices"},
        {"E 2 1\n", ":12: the line ends early; expected 'E number vertices particles'"},
        {"E 2 1 4\nU KEV MM\n", ":13: the unit of momentum is 'KEV'"},
        {"E 2 1 4\n" BEAMS, ":16: the event of line 12 declares 4 particles but has 2"},
        {"E 2 1 1\n" BEAMS, ":14: the event of line 12 declares 1 particles but has more"},
        {"E 2 1 4\nP 2 0 11 0 0 5 5 0 4\n", ":13: expected particle 1, found 2"},
        {"E 2 1 4\nP 1 9 11 0 0 5 5 0 4\n", ":13: the parent 9 is not in the event"},
        {"E 2 1 4\nP 1 0 11 0 0 5,0 5 0 4\n", ":13: '5,0' does not belong here"},
        {"E 2 1 4\nV -1 0 [1,7]\n", ":13: the particle 7 is not in the event"},
        {"E 2 1 4\nV -9 0 [1]\n", ":13: the vertex -9 is not in the event"},
        {"E 2 1 4\nV -1 0 [1,2\n", ":13: the line ends early"},
        {OPEN, ":13: truncated: a listing starts before the last has ended"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[1024];
        (void)snprintf(text, sizeof text, OPEN BORN(1) "%s" CLOSE, cases[i][0]);
        assert_fault(read_string(text), 1, cases[i][1]);
    }
}

static void every_cut_gives_the_whole_events_before_it(void **state) {
    (void)state;
    static const char text[] = OPEN BORN(1) BORN(1) CLOSE;
    for (size_t length = strlen("HepMC::"); length < strlen(text) - 1; length++) {
        const int whole = (length >= strlen(OPEN BORN(1))) + (length >= strlen(OPEN BORN(1) BORN(1)));
        assert_fault(read_bytes(text, length, 0), whole, "truncated");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mev_become_gev),
        cmocka_unit_test(decays_are_taken_back_to_the_hard_process),
        cmocka_unit_test(each_generator_marks_its_hard_process_in_its_own_way),
        cmocka_unit_test(the_final_state_is_a_level_of_its_own),
        cmocka_unit_test(hadrons_are_an_obstacle_and_no_error),
        cmocka_unit_test(events_with_one_number_are_a_group),
        cmocka_unit_test(a_file_that_never_changes_the_number_has_no_group),
        cmocka_unit_test(malformed_events_are_named_with_their_line),
        cmocka_unit_test(every_cut_gives_the_whole_events_before_it),
    };
    return RUN_TESTS(tests);
}
