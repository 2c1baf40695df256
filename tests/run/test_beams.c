/* A proton at or near rest, against the same collision in its centre-of-mass frame. */
#include <math.h>

#include "tests/run/support.h"

#define PROTON_MASS 0.93827208816

static card with_beams(const char *process, double first, double second) {
    card made = new_card(process, 0, 5000 + points(2e4));
    made.settings.beam_energies[0] = first;
    made.settings.beam_energies[1] = second;
    made.settings.parts = PART(BORN);
    set_scales(&made, "5", "5");
    return made;
}

static double momentum_of(double energy) {
    return sqrt(fmax(energy * energy - PROTON_MASS * PROTON_MASS, 0));
}

/* The forward half of the pairs lies beyond the rapidity of the protons' total momentum. */
static void protons_keep_their_total_momentum(void **engine) {
    static const double ENERGIES[][2] = {{400, 0}, {400, 0.938}, {0.9383, 400}, {200, 2}, {30, 10}};
    for (size_t n = 0; n < COUNT_OF(ENERGIES); n++) {
        const double first = ENERGIES[n][0] < 1 ? PROTON_MASS : ENERGIES[n][0];
        const double second = ENERGIES[n][1] < 1 ? PROTON_MASS : ENERGIES[n][1];
        const double energy = first + second, momentum = momentum_of(first) - momentum_of(second);
        card at_rest = with_beams("p p > b b~", 0, 0),
             moving = with_beams("p p > b b~", ENERGIES[n][0], ENERGIES[n][1]);
        at_rest.settings.sqrt_s = sqrt(energy * energy - momentum * momentum);
        add_cut(&moving, "y(b b~)", atanh(momentum / energy), INFINITY);
        dipolar_run *run = finish_run(*engine, &moving);
        const dipolar_run_results *result = dipolar_run_result(run);
        assert_close(result->sqrt_s, at_rest.settings.sqrt_s, 1e-9);
        assert_true(result->beam_energies[1] == second && result->beam_masses[1] == PROTON_MASS);
        const dipolar_estimate whole = run_total(*engine, &at_rest),
                               half = {whole.value / 2, whole.error / 2};
        assert_agrees(result->totals[DIPOLAR_PART_SUM][0], half, 0.01 * half.value);
        dipolar_run_destroy(run);
        free_card(&at_rest);
        free_card(&moving);
    }
}

/* At a target, x y = Q^2 / (2 m E), and the lepton keeps the part 1 - y of its energy. That holds for a
 * massless hadron up to Q^2 / (4 E), which is at most 0.1 GeV here. */
static void a_lepton_meets_a_target(void **engine) {
    const double energy = 160;
    card target = with_beams("mu- p > mu- j", energy, 0), collider = with_beams("mu- p > mu- j", 0, 0);
    collider.settings.sqrt_s = sqrt(2 * PROTON_MASS * energy);
    add_cut(&target, "q2", 5, 60);
    add_cut(&collider, "q2", 5, 60);
    add_cut(&target, "e(mu-)", 0, 0.6 * energy);
    add_cut(&collider, "y", 0.4, 1);
    const dipolar_estimate expected = run_total(*engine, &collider);
    assert_agrees(run_total(*engine, &target), expected, 0.01 * expected.value);
    free_card(&target);
    free_card(&collider);
}

static void energies_near_the_mass_are_questioned(void **engine) {
    card below = with_beams("p p > b b~", 400, 0.5), above = with_beams("p p > b b~", 400, 1);
    dipolar_run *run = NULL;
    assert_fails(dipolar_run_create(*engine, &below.settings, &run, &error), DIPOLAR_ERROR_ARGUMENT,
                 "or 0 for a target at rest");
    run = start_run(*engine, &above);
    assert_non_null(note_with(run, "a proton of 1 GeV moves with the momentum 0.346 GeV"));
    dipolar_run_destroy(run);
    free_card(&below);
    free_card(&above);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(protons_keep_their_total_momentum),
        cmocka_unit_test(a_lepton_meets_a_target),
        cmocka_unit_test(energies_near_the_mass_are_questioned),
    };
    return RUN_WITH_ENGINE(tests);
}
