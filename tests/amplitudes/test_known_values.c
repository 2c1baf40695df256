/* The closed forms against other programs and against the paper's orientation averages. */
#include "tests/amplitudes/annihilation.h"
#include "tests/amplitudes/known_values.h"

static void squares_match_madgraph(void **state) {
    dipolar_options *options;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set(options, DIPOLAR_SIN2W, MADGRAPH_SIN2W, &error));
    for (size_t n = 0; n < COUNT_OF(MADGRAPH_SQUARES); n++) {
        const known_square *known = &MADGRAPH_SQUARES[n];
        dipolar_plan *plan = plan_of(known->process, options);
        dipolar_batch batch = evaluate_events(*state, plan, known->momenta[0], 1);
        assert_close(batch.real[0], known->squared, 1e-12);
        free_outputs(&batch);
        dipolar_plan_destroy(plan);
    }
    dipolar_options_destroy(options);
}

static int find_dipole(const dipolar_plan *plan, const struct known_dipole *known) {
    for (int index = 0; index < dipolar_plan_dipole_count(plan); index++) {
        const dipolar_dipole *dipole = dipolar_plan_dipole(plan, index);
        if (dipole->emitter == known->emitter && dipole->emitted == known->emitted &&
            dipole->spectator == known->spectator)
            return index;
    }
    FAIL_TEST("no dipole %d %d, %d", known->emitter, known->emitted, known->spectator);
}

static void dipoles_match_mcfm(void **state) {
    for (size_t n = 0; n < COUNT_OF(MCFM_DIPOLES); n++) {
        const known_dipoles *known = &MCFM_DIPOLES[n];
        dipolar_plan *plan = plan_of(known->real.process, NULL);
        dipolar_batch batch = evaluate_events(*state, plan, known->real.momenta[0], 1);
        assert_close(batch.real[0], known->real.squared, 1e-12);
        assert_int_equal(dipolar_plan_dipole_count(plan), known->count);
        for (int d = 0; d < known->count; d++)
            assert_close(batch.value[find_dipole(plan, &known->dipoles[d])], known->dipoles[d].value, 1e-12);
        free_outputs(&batch);
        dipolar_plan_destroy(plan);
    }
}

/* D.1 */
static double two_partons(const annihilation *a, const double *event) {
    (void)event;
    return (a->vv + a->aa) * (1 + 2 * a->mu2) - a->aa * 6 * a->mu2;
}

/* D.7 */
static double three_partons(const annihilation *a, const double *event) {
    const double y1 = 1 - energy_fraction(a, event, 2), y2 = 1 - energy_fraction(a, event, 3);
    const double soft = 2 * (1 - 2 * a->mu2) / (y1 + y2) - 2;
    const double singular = (soft - 2 * a->mu2 / y1) / y1 + (soft - 2 * a->mu2 / y2) / y2;
    return a->emission * (two_partons(a, event) * singular +
                          (a->vv + a->aa * (1 + 2 * a->mu2)) * (y2 / y1 + y1 / y2) + a->aa * 4 * a->mu2);
}

static void check_average(dipolar_engine *engine, const char *process, double sqrt_s,
                          double (*paper)(const annihilation *, const double *)) {
    enum { EVENTS = 4 };
    dipolar_plan *plan = plan_of(process, NULL);
    const int legs = dipolar_plan_process(plan)->legs;
    const annihilation a = annihilation_of(plan, sqrt_s);
    dipolar_batch events = evaluate_generated(engine, plan, sqrt_s, 11, EVENTS);
    for (int n = 0; n < EVENTS; n++) {
        const double *event = events.event + n * legs * 4;
        double turned[BEAM_DIRECTIONS * 5 * 4];
        for (int direction = 0; direction < BEAM_DIRECTIONS; direction++)
            turn_beams(event, legs, direction, turned + direction * legs * 4);
        dipolar_batch batch = evaluate_events(engine, plan, turned, BEAM_DIRECTIONS);
        assert_close(batch.totals->real / BEAM_DIRECTIONS, a.unit * paper(&a, event), 1e-12);
        free_outputs(&batch);
    }
    free_outputs(&events);
    dipolar_plan_destroy(plan);
}

static void orientation_averages_match_the_paper(void **state) {
    check_average(*state, "e+ e- > t t~", 400, two_partons);
    check_average(*state, "e+ e- > b b~", 90, two_partons);
    check_average(*state, "e+ e- > t t~ g", 500, three_partons);
    check_average(*state, "e+ e- > b b~ g", 90, three_partons);
    check_average(*state, "e+ e- > u u~ g", 60, three_partons);
}

static void other_processes_have_no_closed_form(void **state) {
    (void)state;
    static const char *const processes[] = {"u u > u u g",    "u u~ > u u~ g",   "g g > g g g",
                                            "g g > t t~ h",   "u d~ > e+ ve g",  "u u~ > ta+ ta- g",
                                            "g g > t t~ g g", "e+ e- > mu+ mu-", "z > b b~ g"};
    for (size_t n = 0; n < COUNT_OF(processes); n++) {
        dipolar_plan *plan = plan_of(processes[n], NULL);
        assert_int_not_equal(dipolar_plan_amplitudes(plan), DIPOLAR_AMPLITUDES_CLOSED);
        dipolar_plan_destroy(plan);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(squares_match_madgraph),
        cmocka_unit_test(dipoles_match_mcfm),
        cmocka_unit_test(orientation_averages_match_the_paper),
        cmocka_unit_test(other_processes_have_no_closed_form),
    };
    return RUN_WITH_ENGINE(tests);
}
