/* The mappings, with made-up amplitudes that have no dipoles to subtract. */
#include <math.h>
#include <string.h>

#include "tests/run/support.h"
#include "tests/support/kinematics.h"

/* The last is (s / 1 TeV^2)^2. */
typedef enum amplitude_kind { CONSTANT, SMOOTH_IN_ALL_ANGLES, GROWING } amplitude_kind;

static int made_up_amplitude(void *user, const dipolar_points *at, double *squared) {
    const amplitude_kind kind = *(const amplitude_kind *)user;
    for (int64_t event = 0; event < at->count; event++) {
        const double(*p)[4] = (const double(*)[4])at->momenta + event * at->legs;
        const double s = minkowski(p[0], p[1]);
        squared[event] = kind == GROWING ? pow(2 * s / 1e6, 2) : 1;
        for (int leg = 2; kind == SMOOTH_IN_ALL_ANGLES && leg < at->legs; leg++)
            squared[event] *= 0.1 + (minkowski(p[leg], p[leg - 1]) + minkowski(p[leg], p[leg % 2])) / s;
    }
    return 0;
}

static int no_correlators(void *user, const dipolar_born_request *request) {
    (void)user;
    memset(request->colour, 0, (size_t)request->points->count * sizeof(double));
    if (request->spin)
        memset(request->spin, 0, (size_t)request->points->count * sizeof(double));
    return 0;
}

/* Borns keep to gluons and heavy particles, so that a process has one channel. */
static int has_light_quark(void *user, int legs, int incoming, const int *flavours) {
    (void)user, (void)incoming;
    int found = 0;
    for (int leg = 0; leg < legs; leg++)
        found |= flavours[leg] >= -4 && flavours[leg] <= 4;
    return found;
}

static card made_up(const char *process, amplitude_kind kind, unsigned part, int64_t events) {
    static amplitude_kind kinds[] = {CONSTANT, SMOOTH_IN_ALL_ANGLES, GROWING};
    card made = new_card(process, 1000, events);
    const dipolar_provider provider = {.size = sizeof provider,
                                       .user = &kinds[kind],
                                       .born = no_correlators,
                                       .real = made_up_amplitude,
                                       .vanishes = has_light_quark};
    assert_succeeds(dipolar_options_set_provider(made.options, &provider, &error));
    add_cut(&made, "ht", 0, INFINITY);
    made.settings.pdf = toy_pdf();
    made.settings.parts = part;
    return made;
}

/* Of the integrals with this name. */
static dipolar_estimate volume(dipolar_engine *engine, card run_card, const char *name) {
    dipolar_run *run = finish_run(engine, &run_card);
    const dipolar_run_results *result = dipolar_run_result(run);
    dipolar_estimate sum = {0, 0};
    for (int n = 0; n < result->integral_count; n++)
        if (strcmp(result->integrals[n]->name, name) == 0)
            sum = (dipolar_estimate){sum.value + result->integrals[n]->estimate.value,
                                     hypot(sum.error, result->integrals[n]->estimate.error)};
    dipolar_run_destroy(run);
    free_card(&run_card);
    return sum;
}

/* In pb, with the flux, for n particles at 1000 GeV. */
static double massless_volume(double n) {
    const double s = 1e6;
    return PB_GEV2 / (2 * s) * pow(PI_VALUE / 2, n - 1) * pow(s, n - 2) / (tgamma(n) * tgamma(n - 1)) /
           pow(2 * PI_VALUE, 3 * n - 4);
}

static void massless_volumes_are_exact(void **engine) {
    static const char *const PROCESSES[] = {"e+ e- > g g", "e+ e- > g g g", "e+ e- > mu+ mu- g g",
                                            "e+ e- > g g g g g", "e+ e- > a a a a g g g"};
    static const int OUTGOING[] = {2, 3, 4, 5, 7};
    for (size_t k = 0; k < COUNT_OF(PROCESSES); k++) {
        const double exact = massless_volume(OUTGOING[k]);
        const dipolar_estimate found =
            volume(*engine, made_up(PROCESSES[k], CONSTANT, PART(BORN), 30000 + points(7e4)), PROCESSES[k]);
        assert_agrees(found, exactly(exact), 5e-3 * exact);
    }
}

/* That volume goes as s^(n - 3) and the amplitude as s^2, so each hadron brings a moment of its density. The
 * toy gluon has x f = 2 x^-0.2 (1 - x)^6, whose moments are beta functions. */
static void volumes_from_hadrons_are_exact(void **engine) {
    static const char NAME[] = "g g > mu+ mu- g g";
    const double n = 4, moment = 2 * tgamma(n - 1.2) * tgamma(7) / tgamma(n + 5.8);
    const dipolar_estimate exact = exactly(massless_volume(n) * moment * moment);
    assert_agrees(volume(*engine, made_up(NAME, GROWING, PART(BORN), points(2e5)), NAME), exact,
                  0.01 * exact.value);
    card emitting = made_up("g g > mu+ mu- g", GROWING, PART(REAL), 30000 + points(3e5));
    emitting.settings.initial_states = DIPOLAR_INITIAL_GG;
    assert_agrees(volume(*engine, emitting, NAME), exact, 0.01 * exact.value);
}

/* A Born point and an emission, over all sectors, must fill the space that a tree of decays fills. */
static void emissions_fill_phase_space(void **engine) {
    static const char *const PAIRS[][2] = {
        {"e+ e- > t t~", "e+ e- > t t~ g"},     {"e+ e- > t t~ g", "e+ e- > t t~ g g"},
        {"e- g > e- t t~", "e- g > e- t t~ g"}, {"g e+ > e+ g g", "g e+ > e+ g g g"},
        {"g g > t t~", "g g > t t~ g"},
    };
    for (size_t k = 0; k < COUNT_OF(PAIRS); k++) {
        const char *name = PAIRS[k][1];
        card emitting = made_up(PAIRS[k][0], SMOOTH_IN_ALL_ANGLES, PART(REAL), 30000 + points(2e5));
        emitting.settings.initial_states = DIPOLAR_INITIAL_GG;
        const dipolar_estimate by_emission = volume(*engine, emitting, name);
        const dipolar_estimate by_decays =
            volume(*engine, made_up(name, SMOOTH_IN_ALL_ANGLES, PART(BORN), points(2e5)), name);
        assert_agrees(by_emission, by_decays, 0.01 * by_decays.value);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(massless_volumes_are_exact),
        cmocka_unit_test(volumes_from_hadrons_are_exact),
        cmocka_unit_test(emissions_fill_phase_space),
    };
    return RUN_WITH_ENGINE(tests);
}
