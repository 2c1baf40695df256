/* Events are repaired, rescued or refused, and the status says which. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/kinematics.h"
#include "tests/support/outputs.h"

typedef struct five_legs {
    double p[5][4];
} five_legs;

/* g g > b b~ g with m_b = 12. */
static five_legs exact_event(void) {
    const double antiquark = sqrt(12 * 12 + 12 * 12 + 8 * 8), beam = (13 + antiquark + 15) / 2;
    return (five_legs){
        {{beam, 0, 0, beam}, {beam, 0, 0, -beam}, {13, 3, 4, 0}, {antiquark, -12, 8, 0}, {15, 9, -12, 0}}};
}

static dipolar_plan *plan_with_tolerance(double tolerance) {
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set_mass(options, 5, 12, &error));
    assert_succeeds(dipolar_options_set(options, DIPOLAR_TOLERANCE, tolerance, &error));
    dipolar_plan *plan = plan_of("g g > b b~ g", options);
    dipolar_options_destroy(options);
    return plan;
}

static void assert_refused(dipolar_engine *engine, five_legs event, dipolar_event_status status,
                           const char *words) {
    dipolar_plan *plan = plan_with_tolerance(1e-6);
    const five_legs between_good_ones[3] = {exact_event(), event, exact_event()};
    dipolar_batch batch = evaluate_events(engine, plan, (const double *)between_good_ones, 3);
    const uint8_t expected[3] = {DIPOLAR_EVENT_OK, (uint8_t)status, DIPOLAR_EVENT_OK};
    assert_memory_equal(batch.status, expected, 3);
    for (int which = 0; which < OUTPUT_ARRAYS; which++) {
        const output_array array = output_of(&batch, plan, which);
        for (int64_t cell = 0; cell < 3 * array.rows; cell++)
            assert_int_equal(isnan((*array.data)[cell]) != 0, cell / array.rows == 1);
    }
    char text[DIPOLAR_MESSAGE_SIZE];
    dipolar_explain(plan, *event.p, status, text, sizeof text);
    if (!strstr(text, words))
        FAIL_TEST("\"%s\" does not say \"%s\"", text, words);
    free_outputs(&batch);
    dipolar_plan_destroy(plan);
}

static five_legs with_component(int leg, int mu, double value) {
    five_legs event = exact_event();
    event.p[leg][mu] = value;
    return event;
}

static five_legs scaled(five_legs event, int first_leg, int end_leg, double factor) {
    for (int leg = first_leg; leg < end_leg; leg++)
        for (int mu = 0; mu < 4; mu++)
            event.p[leg][mu] *= factor;
    return event;
}

static void bad_numbers_are_refused(void **state) {
    assert_refused(*state, with_component(3, 2, NAN), DIPOLAR_EVENT_NOT_FINITE, "py of leg 3 (b~) is NaN");
    assert_refused(*state, with_component(4, 0, INFINITY), DIPOLAR_EVENT_NOT_FINITE,
                   "E of leg 4 (g) is infinite");
    assert_refused(*state, with_component(2, 1, 1e200), DIPOLAR_EVENT_OFF_SHELL, "leg 2 (b)");
    assert_refused(*state, scaled(exact_event(), 0, 2, -1), DIPOLAR_EVENT_BAD_ENERGY,
                   "leg 0 (g) has the energy -");
    assert_refused(*state, scaled(exact_event(), 4, 5, 0), DIPOLAR_EVENT_BAD_ENERGY,
                   "leg 4 (g) has the energy 0");
    assert_refused(*state, scaled(exact_event(), 0, 5, 1e100), DIPOLAR_EVENT_BAD_ENERGY, "must be from");
}

static void wrong_kinematics_are_refused(void **state) {
    assert_refused(*state, with_component(2, 0, 5), DIPOLAR_EVENT_OFF_SHELL,
                   "leg 2 (b) is off shell: its mass is 0 GeV");
    assert_refused(*state, with_component(4, 0, 15.0001), DIPOLAR_EVENT_OFF_SHELL, "leg 4 (g)");
    assert_refused(*state, with_component(2, 2, -4), DIPOLAR_EVENT_UNBALANCED, "py is -8 GeV");
    assert_refused(*state, scaled(exact_event(), 0, 2, 1 + 1e-5), DIPOLAR_EVENT_UNBALANCED, "incoming E is");
}

static void a_gluon_along_the_beam_is_singular(void **state) {
    const five_legs event = {{{20, 0, 0, 20}, {13, 0, 0, -13}, {13, 3, 4, 0}, {13, -3, -4, 0}, {7, 0, 0, 7}}};
    assert_refused(*state, event, DIPOLAR_EVENT_SINGULAR, "legs 0 (g) and 4 (g) are exactly collinear");
}

static void round_to_digits(double *numbers, int64_t count, int digits) {
    for (int64_t n = 0; n < count; n++) {
        char text[40];
        (void)snprintf(text, sizeof text, "%.*e", digits - 1, numbers[n]);
        numbers[n] = strtod(text, NULL);
    }
}

static void check_repair(dipolar_engine *engine, const char *name, double sqrt_s, int digits) {
    enum { EVENTS = 9 };
    dipolar_plan *plan = plan_of(name, NULL);
    const dipolar_process *process = dipolar_plan_process(plan);
    const int64_t rows = 4 * process->legs;
    dipolar_batch given = evaluate_generated(engine, plan, sqrt_s, 3, EVENTS);
    transform_generically(given.event, EVENTS * process->legs);
    round_to_digits(given.event, EVENTS * rows, digits);

    dipolar_batch repaired = evaluate_events(engine, plan, given.event, EVENTS);
    for (int64_t n = 0; n < EVENTS; n++) {
        assert_in_range(repaired.status[n], DIPOLAR_EVENT_OK, DIPOLAR_EVENT_RESCUED);
        assert_physical(process, repaired.event + n * rows, 2e-15);
        /* Each leg moves by a few roundings of itself, however soft it is. */
        for (int64_t cell = n * rows; cell < (n + 1) * rows; cell++)
            assert_near(repaired.event[cell], given.event[cell], 50 * pow(10, -digits),
                        given.event[cell / 4 * 4]);
    }
    free_outputs(&repaired);
    free_outputs(&given);
    dipolar_plan_destroy(plan);
}

static void rounded_events_are_repaired_by_a_small_change(void **state) {
    for (int digits = 8; digits <= 11; digits++) {
        check_repair(*state, "g g > t t~ g", 1000, digits);
        check_repair(*state, "g g > t t~ g", 346.001, digits);
        check_repair(*state, "z > b b~ g g", 0, digits);
    }
}

static void the_tolerance_can_be_set(void **state) {
    const five_legs event = scaled(exact_event(), 0, 2, 1 + 1e-3);
    dipolar_plan *lax = plan_with_tolerance(1e-2);
    dipolar_batch batch = evaluate_events(*state, lax, *event.p, 1);
    assert_int_equal(batch.status[0], DIPOLAR_EVENT_OK);
    assert_physical(dipolar_plan_process(lax), batch.event, 2e-15);
    free_outputs(&batch);
    dipolar_plan_destroy(lax);
}

/* The electron is deflected by 1e-6, and no two partons are close. */
static void a_nearly_real_photon_keeps_its_digits(void **state) {
    const double kick = 3e-5, across = sqrt(30 * 30 - 4.7 * 4.7 - 10 * 10);
    const five_legs event = {{{50, 0, 0, 50},
                              {40, 0, 0, -40},
                              {30, 0, kick, 30},
                              {30, across, -kick, -10},
                              {30, -across, 0, -10}}};
    dipolar_plan *plan = plan_of("e- g > e- b b~", NULL);
    dipolar_engine *reference = reference_engine();
    dipolar_batch tested = evaluate_events(*state, plan, *event.p, 1);
    dipolar_batch expected = evaluate_events(reference, plan, *event.p, 1);
    assert_close(tested.real[0], expected.real[0], 1e-12);
    free_outputs(&expected);
    free_outputs(&tested);
    dipolar_engine_destroy(reference);
    dipolar_plan_destroy(plan);
}

/* Even without amplitudes, whose results would give them away. */
static void degenerate_mappings_are_rescued_or_refused(void **state) {
    static const struct {
        const char *process;
        five_legs event;
        dipolar_event_status status;
    } CASES[] = {
        /* x of a mixed mapping is 0 in doubles */
        {"e- u > ve d g",
         {{{500, 0, 0, 500},
           {500, 0, 0, -500},
           {180, 1e-6, 0, 180},
           {410, -1e-6, 400, -90},
           {410, 0, -400, -90}}},
         DIPOLAR_EVENT_RESCUED},
        /* x of an II mapping is 0 */
        {"u u~ > e+ e- g",
         {{{500, 0, 0, 500}, {500, 0, 0, -500}, {250, 250, 0, 0}, {250, 250, 0, 0}, {500, -500, 0, 0}}},
         DIPOLAR_EVENT_SINGULAR},
        /* a gluon without momentum */
        {"e+ e- > u u~ g",
         {{{500, 0, 0, 500}, {500, 0, 0, -500}, {500, 300, 400, 0}, {500, -300, -400, 0}, {1e-20, 0, 0, 0}}},
         DIPOLAR_EVENT_SINGULAR},
    };
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_NONE, &error));
    const bool rescues = test_settings().backend != DIPOLAR_BACKEND_REFERENCE;
    for (size_t n = 0; n < COUNT_OF(CASES); n++) {
        dipolar_plan *plan = plan_of(CASES[n].process, options);
        dipolar_batch batch = evaluate_events(*state, plan, *CASES[n].event.p, 1);
        const bool is_refused = CASES[n].status > DIPOLAR_EVENT_RESCUED;
        assert_int_equal(*batch.status, is_refused || rescues ? CASES[n].status : DIPOLAR_EVENT_OK);
        for (int dipole = 0; dipole < dipolar_plan_dipole_count(plan); dipole++)
            assert_int_equal(isfinite(batch.scalar[dipole]) && batch.scalar[dipole] != 0, !is_refused);
        free_outputs(&batch);
        dipolar_plan_destroy(plan);
    }
    dipolar_options_destroy(options);
}

static void ordinary_events_are_almost_never_rescued(void **state) {
    if (test_settings().backend == DIPOLAR_BACKEND_REFERENCE)
        skip_test("the reference back end has no rescue to test");
    static const char *const PROCESSES[] = {"g g > t t~ g", "u g > b b~ u", "e+ e- > u u~ g"};
    for (size_t n = 0; n < COUNT_OF(PROCESSES); n++) {
        dipolar_plan *plan = plan_of(PROCESSES[n], NULL);
        const dipolar_generator generator = {.size = sizeof generator, .sqrt_s = 1000, .seed = n};
        dipolar_totals totals;
        const dipolar_batch batch = {
            .size = sizeof batch, .count = 20000, .generator = &generator, .totals = &totals};
        assert_succeeds(dipolar_evaluate(*state, plan, &batch, &error));
        assert_int_equal(totals.events[DIPOLAR_EVENT_OK] + totals.events[DIPOLAR_EVENT_RESCUED], batch.count);
        assert_in_range(totals.events[DIPOLAR_EVENT_RESCUED], 0, 6);
        dipolar_plan_destroy(plan);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_numbers_are_refused),
        cmocka_unit_test(wrong_kinematics_are_refused),
        cmocka_unit_test(a_gluon_along_the_beam_is_singular),
        cmocka_unit_test(rounded_events_are_repaired_by_a_small_change),
        cmocka_unit_test(the_tolerance_can_be_set),
        cmocka_unit_test(a_nearly_real_photon_keeps_its_digits),
        cmocka_unit_test(degenerate_mappings_are_rescued_or_refused),
        cmocka_unit_test(ordinary_events_are_almost_never_rescued),
    };
    return RUN_WITH_ENGINE(tests);
}
