/* Prepared events: levels, masses and the reshuffle, through the public API. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "tests/io/fixture.h"
#include "tests/support/kinematics.h"

enum { MOST = 8, TEXT_SIZE = 8192 };

static const dipolar_reader_settings PREPARE = {.prepare = 1};

/* A collision along z of legs 0 and 1, with any masses. */
typedef struct collision {
    int legs;
    int flavours[MOST];
    double masses[MOST];
    double p[MOST][4];
} collision;

static void draw_momenta(collision *event, int seed) {
    double total[4] = {0};
    for (int leg = 2; leg < event->legs; leg++) {
        double *p = event->p[leg];
        for (int axis = 1; axis < 4; axis++)
            p[axis] = leg == event->legs - 1 && axis < 3 ? -total[axis]
                                                         : 90 * sin(seed * 7.1 + leg * leg * axis * 1.3);
        p[0] = sqrt(p[1] * p[1] + p[2] * p[2] + p[3] * p[3] + event->masses[leg] * event->masses[leg]);
        for (int mu = 0; mu < 4; mu++)
            total[mu] += p[mu];
    }
    const double plus = total[0] + total[3], minus = total[0] - total[3], s = plus * minus;
    const double a = event->masses[0] * event->masses[0], b = event->masses[1] * event->masses[1];
    const double forward = (s + a - b + sqrt((s - a - b) * (s - a - b) - 4 * a * b)) / (2 * minus);
    event->p[0][0] = (forward + a / forward) / 2;
    event->p[0][3] = (forward - a / forward) / 2;
    event->p[1][0] = total[0] - event->p[0][0];
    event->p[1][3] = total[3] - event->p[0][3];
}

#define APPEND(text, ...) (void)snprintf((text) + strlen(text), TEXT_SIZE - strlen(text), __VA_ARGS__)

/* The file holds the event twice. */
static dipolar_reader *open_collision(const collision *event, dipolar_reader_settings settings) {
    char text[TEXT_SIZE] = "<LesHouchesEvents>\n";
    for (int copy = 0; copy < 2; copy++) {
        APPEND(text, "<event>\n%d 1 1 1 1 1\n", event->legs);
        for (int leg = 0; leg < event->legs; leg++) {
            const double *p = event->p[leg];
            APPEND(text, "%d %d 0 0 %d 0 %.17g %.17g %.17g %.17g %.17g 0 9\n", event->flavours[leg],
                   leg < 2 ? -1 : 1, event->flavours[leg] == 21, p[1], p[2], p[3], p[0], event->masses[leg]);
        }
        APPEND(text, "</event>\n");
    }
    return open_string(text, settings);
}

/* The masses are as expected, both sides keep the total, and in its rest frame all outgoing three-momenta
 * grow by one factor: each product (p.P)(q.P)/s - p.q by its square. */
static void assert_reshuffled(const dipolar_record *record, const collision *event, const double *masses) {
    assert_int_equal(record->obstacle, DIPOLAR_OBSTACLE_NONE);
    assert_true(record->reshuffled);
    const double(*p)[4] = (const double(*)[4])record->momenta;
    double total[4];
    for (int mu = 0; mu < 4; mu++) {
        double out = 0;
        for (int leg = 2; leg < event->legs; leg++)
            out += p[leg][mu];
        total[mu] = event->p[0][mu] + event->p[1][mu];
        assert_near(p[0][mu] + p[1][mu], total[mu], 1e-14, total[0]);
        assert_near(out, total[mu], 1e-14, total[0]);
    }
    assert_true(p[0][1] == 0 && p[0][2] == 0 && p[1][1] == 0 && p[1][2] == 0);
    const double s = minkowski(total, total);
    double factor = 0;
    for (int leg = 0; leg < event->legs; leg++) {
        assert_true(record->masses[leg] == masses[leg]);
        assert_near(minkowski(p[leg], p[leg]), masses[leg] * masses[leg], 1e-14, p[leg][0] * p[leg][0]);
        if (leg < 2)
            continue;
        const double before = minkowski(event->p[2], total) * minkowski(event->p[leg], total) / s -
                              minkowski(event->p[2], event->p[leg]);
        const double after = minkowski(p[2], total) * minkowski(p[leg], total) / s - minkowski(p[2], p[leg]);
        factor = leg == 2 ? after / before : factor;
        assert_near(after, factor * before, 1e-12, s);
    }
}

static void check_reshuffle(collision event, dipolar_reader_settings settings, const double *masses) {
    for (int seed = 0; seed < 10; seed++) {
        draw_momenta(&event, seed);
        dipolar_reader *reader = open_collision(&event, settings);
        for (int copy = 0; copy < 2; copy++) {
            const dipolar_record *record = next_record(reader);
            assert_reshuffled(record, &event, masses);
            assert_int_equal(record->note_count, copy == 0);
        }
        dipolar_reader_close(reader);
    }
}

static void check_obstacle(const collision *event, dipolar_reader_settings settings,
                           dipolar_obstacle obstacle, const char *words, const char *remedy) {
    dipolar_reader *reader = open_collision(event, settings);
    const dipolar_record *record = next_record(reader);
    dipolar_plan *plan = NULL;
    assert_int_equal(record->obstacle, obstacle);
    assert_string_equal(record->remedy ? record->remedy : "", remedy);
    assert_memory_equal(record->momenta, event->p, (size_t)event->legs * sizeof *event->p);
    assert_fails(dipolar_record_plan(record, NULL, &plan, &error), DIPOLAR_ERROR_INPUT, words);
    dipolar_reader_close(reader);
}

static dipolar_options *with_mass(int code, double mass) {
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set_mass(options, code, mass, &error));
    return options;
}

static const collision SHOWERED = {5, {21, 1, 5, -5, 1}, {0.75, 0.32, 4.7, 4.7, 0.32}, {{0}}};

static void shower_masses_are_removed(void **state) {
    (void)state;
    check_reshuffle(SHOWERED, PREPARE, (double[]){0, 0, 4.7, 4.7, 0});
    check_reshuffle((collision){5, {5, 21, 5, 25, 21}, {4.85, 0, 4.85, 125, 0}, {{0}}}, PREPARE,
                    (double[]){0, 0, 0, 125, 0});
    check_reshuffle((collision){4, {4, 21, 4, 21}, {0, 0, 1.5, 0}, {{0}}}, PREPARE, (double[]){0, 0, 0, 0});
    dipolar_options *options = with_mass(5, 0);
    check_reshuffle(SHOWERED, (dipolar_reader_settings){.prepare = 1, .options = options}, (double[5]){0});
    dipolar_options_destroy(options);
}

static void a_single_outgoing_leg_keeps_its_momentum(void **state) {
    (void)state;
    collision event = {3, {21, 21, 25}, {0.75, 0.75, 125}, {{0}}};
    draw_momenta(&event, 1);
    dipolar_reader *reader = open_collision(&event, PREPARE);
    const double *p = next_record(reader)->momenta;
    assert_close(p[0], (event.p[2][0] + event.p[2][3]) / 2, 1e-14);
    assert_close(p[7], (event.p[2][3] - event.p[2][0]) / 2, 1e-14);
    dipolar_reader_close(reader);
}

static void tops_are_moved_if_near_or_if_asked(void **state) {
    (void)state;
    collision far = {5, {21, 21, 6, -6, 21}, {0, 0, 120, 176, 0}, {{0}}};
    const collision near = {5, {21, 21, 6, -6, 21}, {0, 0, 170, 176, 0}, {{0}}};
    check_reshuffle(near, PREPARE, (double[]){0, 0, 173, 173, 0});
    check_reshuffle(far, (dipolar_reader_settings){.prepare = 1, .reshuffle = DIPOLAR_RESHUFFLE_ALL},
                    (double[]){0, 0, 148, 148, 0});
    dipolar_options *options = with_mass(6, 172.5), *heavy = with_mass(6, 900);
    check_reshuffle(near, (dipolar_reader_settings){.prepare = 1, .options = options},
                    (double[]){0, 0, 172.5, 172.5, 0});
    draw_momenta(&far, 0);
    check_obstacle(&far, PREPARE, DIPOLAR_OBSTACLE_OFF_SHELL, "too far off shell", "reshuffle=all");
    check_obstacle(
        &far, (dipolar_reader_settings){.prepare = 1, .options = heavy, .reshuffle = DIPOLAR_RESHUFFLE_ALL},
        DIPOLAR_OBSTACLE_OFF_SHELL, "below the threshold", "");
    dipolar_options_destroy(options);
    dipolar_options_destroy(heavy);
}

static void a_reshuffle_hides_no_gross_fault(void **state) {
    (void)state;
    collision event = SHOWERED;
    draw_momenta(&event, 0);
    check_obstacle(&event, (dipolar_reader_settings){.prepare = 1, .reshuffle = DIPOLAR_RESHUFFLE_NONE},
                   DIPOLAR_OBSTACLE_OFF_SHELL, "(g) the mass 0.75", "reshuffle=all");
    event.p[2][1] = -event.p[2][1];
    check_obstacle(&event, PREPARE, DIPOLAR_OBSTACLE_UNBALANCED, "unbalanced", "");
    event.p[2][1] = -event.p[2][1];
    event.p[2][0] += 1;
    check_obstacle(&event, PREPARE, DIPOLAR_OBSTACLE_OFF_SHELL, "leg 2 (b) is off shell", "reshuffle=all");
}

static void a_record_is_planned_with_its_masses(void **state) {
    (void)state;
    /* A particle without a default mass, one without a name, and a process that needs a loop. */
    const collision events[] = {{5, {21, 21, 1000022, 9000005, 21}, {0, 0, 99, 750, 0}, {{0}}},
                                {6, {21, 21, 21, 21, 22, 22}, {0}, {{0}}}};
    const int dipoles[] = {2, 10};
    for (size_t i = 0; i < COUNT_OF(events); i++) {
        collision event = events[i];
        draw_momenta(&event, 0);
        dipolar_reader *reader = open_collision(&event, PREPARE);
        dipolar_plan *plan = NULL;
        assert_succeeds(dipolar_record_plan(next_record(reader), NULL, &plan, &error));
        assert_memory_equal(dipolar_plan_process(plan)->masses, event.masses,
                            (size_t)event.legs * sizeof(double));
        assert_int_equal(dipolar_plan_dipole_count(plan), dipoles[i]);
        assert_non_null(dipolar_plan_shortfall(plan));
        dipolar_plan_destroy(plan);
        dipolar_reader_close(reader);
    }
    collision pions = {4, {11, -11, 211, -211}, {0, 0, 0.14, 0.14}, {{0}}};
    draw_momenta(&pions, 0);
    check_obstacle(&pions, PREPARE, DIPOLAR_OBSTACLE_HADRON_LEVEL, "hadron level", "");
}

static void production_keeps_the_outermost_resonances(void **state) {
    (void)state;
    /* After two gluons: code, status and mother of each particle. */
    static const struct {
        int particles[MOST][3];
        const char *process;
    } cases[] = {
        {{{6, 2, 1}, {-6, 1, 1}, {24, 2, 3}, {5, 1, 3}, {-11, 1, 5}, {12, 1, 5}, {21, 1, 1}}, "g g > t t~ g"},
        {{{32, 2, 1}, {21, 1, 1}, {6, 2, 3}, {-6, 1, 3}, {24, 1, 5}, {5, 1, 5}}, "g g > g t t~"},
        {{{25, 2, 1}, {5, 1, 3}, {-5, 1, 3}}, "g g > b b~"},
        {{{25, 2, 1}, {5, 1, 3}, {-5, 1, 3}, {21, 1, 1}}, "g g > h g"},
        {{{25, 2, 1}, {5, 1, 1}, {-5, 1, 400}}, "g g > b b~"},
        {{{11, 2, 1}, {22, 1, 1}, {6, 1, 3}, {-6, 1, 3}}, "g g > a t t~"},
        {{{6, 2, 4}, {24, 2, 3}, {5, 1, 3}}, "g g > b"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        int count = 0;
        while (cases[i].particles[count][0])
            count++;
        char text[TEXT_SIZE] = "";
        APPEND(text, "<LesHouchesEvents>\n<event>\n%d 1 1 1 1 1\n", count + 2);
        for (int n = -2; n < count; n++) {
            const int *particle = n < 0 ? (const int[]){21, -1, 0} : cases[i].particles[n];
            APPEND(text, "%d %d %d 0 0 0 0 0 1 1 0 0 9\n", particle[0], particle[1], particle[2]);
        }
        APPEND(text, "</event>\n");
        dipolar_reader *reader =
            open_string(text, (dipolar_reader_settings){.level = DIPOLAR_LEVEL_PRODUCTION});
        assert_process(next_record(reader), cases[i].process);
        dipolar_reader_close(reader);
    }
}

static void earlier_settings_give_events_as_written(void **state) {
    (void)state;
    collision event = SHOWERED;
    draw_momenta(&event, 0);
    dipolar_reader *reader = open_collision(
        &event, (dipolar_reader_settings){.size = offsetof(dipolar_reader_settings, options), .prepare = 1});
    const dipolar_record *record = next_record(reader);
    assert_memory_equal(record->momenta, event.p, 5 * sizeof *event.p);
    assert_memory_equal(record->masses, event.masses, 5 * sizeof *event.masses);
    dipolar_reader_close(reader);
    const dipolar_reader_settings bad = {.size = sizeof bad, .level = (dipolar_level)3};
    assert_fails(dipolar_reader_open("-", &bad, &reader, &error), DIPOLAR_ERROR_ARGUMENT, "level");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shower_masses_are_removed),
        cmocka_unit_test(a_single_outgoing_leg_keeps_its_momentum),
        cmocka_unit_test(tops_are_moved_if_near_or_if_asked),
        cmocka_unit_test(a_reshuffle_hides_no_gross_fault),
        cmocka_unit_test(a_record_is_planned_with_its_masses),
        cmocka_unit_test(production_keeps_the_outermost_resonances),
        cmocka_unit_test(earlier_settings_give_events_as_written),
    };
    return RUN_TESTS(tests);
}
