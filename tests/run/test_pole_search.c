/* The points near a pole, and the search among them. Cuts are drawn around a random point at a pole, so there
 * is one that passes, and the search must find it or another. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "host/integrator/analysis/analysis.h"
#include "host/integrator/run/poles/acceptance.h"
#include "kernels/integrator/analysis/analysis.h"
#include "tests/run/support.h"

typedef struct scene {
    const char *process, *channel;
    double energies[2];
    pole at; /* without its process */
    const char *observables[12];
} scene;

#define LEG(n) (1U << (n))
#define LEPTONS "pt(e+)", "pt(e-)", "eta(e+)", "eta(e-)", "y(e+ e-)", "e(e+)"
/* clang-format off */
static const scene SCENES[] = {
    {"p p > e+ e- j", "u u~ > e+ e- g", {6500, 6500}, {.kind = POLE_SOFT, .legs = LEG(4), .beam = NO_BEAM},
     {LEPTONS, "m(e+ e-)", "delta_r(e+ e-)", "ht", "njets"}},
    {"p p > e+ e- j", "u g > e+ e- u", {6500, 6500}, {.kind = POLE_COLLINEAR, .legs = LEG(2) | LEG(3), .beam = NO_BEAM},
     {LEPTONS, "pt(j1)", "y(j1)", "m(e+ j1)", "njets"}},
    {"p p > e+ e- j j", "u g > e+ e- u g", {6500, 6500}, {.kind = POLE_BEAM, .legs = LEG(5), .beam = 1},
     {LEPTONS, "m(e+ e-)", "pt(j1)", "y(j1)", "delta_r(e+ j1)", "njets"}},
    {"p p > t t~ j j", "g g > t t~ g g", {6500, 6500}, {.kind = POLE_COLLINEAR, .legs = LEG(4) | LEG(5), .beam = NO_BEAM},
     {"pt(t)", "y(t)", "abs_y(t~)", "m(t t~)", "pt(j1)", "abs_eta(j1)", "delta_phi(t t~)", "ht", "njets"}},
    {"p p > j j j j", "g g > g g g g", {6500, 6500}, {.kind = POLE_SOFT, .legs = LEG(5), .beam = NO_BEAM},
     {"pt(j1)", "pt(j2)", "pt(j3)", "y(j1)", "y(j3)", "m(j1 j2)", "delta_r(j2 j3)", "ht", "njets"}},
    {"p p > t e- ve~ j", "g g > t e- ve~ u", {980, 980},
     {.kind = POLE_RESONANCE, .legs = LEG(3) | LEG(4) | LEG(5), .beam = NO_BEAM, .mass = 173},
     {"pt(t)", "y(t)", "pt(e-)", "eta(e-)", "m(e- ve~)", "pt(ve~)", "pt(j1)", "njets"}},
    {"e- p > e- j j", "e- g > e- u u~", {27.5, 920}, {.kind = POLE_BEAM, .legs = LEG(4), .beam = 1},
     {"x", "y", "q2", "e(e-)", "pt(j1)", "eta(j1)", "njets"}},
    {"e+ e- > j j j j", "e+ e- > u u~ g g", {45.6, 45.6}, {.kind = POLE_SOFT, .legs = LEG(5), .beam = NO_BEAM},
     {"thrust", "y23", "e(j1)", "cos_theta(j1)", "cos_theta(j2)", "m(j1 j2)", "njets"}},
};
/* clang-format on */

typedef struct stage {
    collision beams;
    owned_process channel;
    pole at;
} stage;

static void set_stage(const scene *given, stage *made) {
    const dipolar_run_settings settings = {.process = given->process,
                                           .beam_energies = {given->energies[0], given->energies[1]}};
    typed_process typed;
    assert_succeeds(dp_read_collision(&settings, &made->beams, &error));
    assert_succeeds(dp_read_process(given->channel, AS_BORN, &typed, &error));
    dp_process_init(&made->channel, &typed.flavours, NULL);
    made->at = given->at;
    made->at.process = &made->channel.view;
}

/* It reaches further into the corners than the starts of the search do. */
static pole_position random_position(uint64_t *seed) {
    pole_position made;
    for (int n = 0; n < MOST_COORDINATES; n++)
        made.at[n] = 4 * (next_uniform(seed) - next_uniform(seed));
    return made;
}

static void points_are_on_shell_and_balanced(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (size_t n = 0; n < 100 * COUNT_OF(SCENES); n++) {
        stage on;
        set_stage(&SCENES[n % COUNT_OF(SCENES)], &on);
        const pole_position where = random_position(&seed);
        const pole_point point = dp_point_near(&on.beams, &on.at, &where, 1e-6, FRAME_OF_BEAMS);
        vec4 balance = add(point.p[0], point.p[1]);
        const double energy = balance.e;
        for (int leg = 2; leg < point.legs; leg++) {
            assert_near(dot(point.p[leg], point.p[leg]), square(on.channel.masses[leg]), 1e-14,
                        square(energy));
            balance = subtract(balance, point.p[leg]);
        }
        assert_near(fabs(balance.e) + sqrt(dot3(balance, balance)), 0, 1e-12, energy);
        for (int beam = 0; beam < 2; beam++)
            assert_true(point.p[beam].e < on.beams.energy[beam] * (1 + 1e-5));
    }
}

static void tabulate(const stage *on, const dipolar_analysis *analysis, analysis_table *table) {
    analysed_process process = {.legs = on->channel.view.legs,
                                .beam_energies = {on->beams.energy[0], on->beams.energy[1]}};
    for (int leg = 0; leg < process.legs; leg++)
        process.flavours[leg] = leg < 2 ? on->beams.beams[leg] : on->channel.flavours.codes[leg];
    assert_succeeds(dp_analysis_tabulate(analysis, &process, table, &error));
}

/* Up to five cuts, each one-sided or a window of 1e-4 to 1 of the value, which the point passes. */
static void draw_cuts(const scene *given, const stage *on, uint64_t *seed, analysis_table *table) {
    card made = new_card("e+ e- > j j", 1, 1);
    const dipolar_jet_settings durham = {sizeof durham, DIPOLAR_JETS_DURHAM, .y_cut = 0.01};
    const dipolar_jet_settings anti_kt = {sizeof anti_kt, DIPOLAR_JETS_ANTI_KT, .radius = 0.4, .pt_min = 20,
                                          .rapidity_max = 3};
    set_jets(&made, dp_count_hadrons(&on->beams) ? anti_kt : durham);
    int choices = 0;
    while (given->observables[choices])
        choices++;
    for (int cuts = 1 + (int)(5 * next_uniform(seed)); cuts > 0; cuts--)
        add_cut(&made, given->observables[(int)(choices * next_uniform(seed))], 0, 1);
    tabulate(on, made.analysis, table);
    free_card(&made);

    const pole_position where = random_position(seed);
    const pole_point point = dp_point_near(&on->beams, &on->at, &where, 1e-30, FRAME_OF_BEAMS);
    const particle_list event = {point.p, point.flavours, point.legs};
    observed seen;
    (void)analyse(table, &event, &seen);
    for (int n = table->cut_count - 1; n >= 0; n--) {
        cut_entry *cut = &table->cuts[n];
        const double value = seen.values[cut->observable], side = next_uniform(seed);
        const double width = fabs(value) * pow(1e-4, next_uniform(seed)) + 1e-9, below = next_uniform(seed);
        cut->min = side < 0.15 ? -INFINITY : value - below * width;
        cut->max = side > 0.7 ? INFINITY : value + (1 - below) * width;
        if (isnan(value))
            *cut = table->cuts[--table->cut_count];
    }
}

/* Fewer than one in a thousand is missed, where several thin windows meet at an edge of phase space. */
static void the_search_finds_what_random_cuts_leave(void **state) {
    (void)state;
    static analysis_table table;
    const int64_t cards = points(120) * (int64_t)COUNT_OF(SCENES);
    int64_t missed = 0;
    uint64_t seed = 7;
    for (int64_t n = 0; n < cards; n++) {
        const scene *given = &SCENES[(size_t)n % COUNT_OF(SCENES)];
        stage on;
        set_stage(given, &on);
        draw_cuts(given, &on, &seed, &table);
        missed += !dp_cuts_accept(&on.beams, &table, &on.at);
    }
    printf("missed %" PRId64 " of %" PRId64 "\n", missed, cards);
    assert_true(missed <= 1 + cards / 300);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(points_are_on_shell_and_balanced),
        cmocka_unit_test(the_search_finds_what_random_cuts_leave),
    };
    return RUN_TESTS(tests);
}
