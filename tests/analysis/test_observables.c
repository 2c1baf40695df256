/* Observables, cuts, scales and bins on events whose values are known by construction. */
#include <math.h>
#include <string.h>

#include "tests/analysis/fixture.h"

static const dipolar_jet_settings ANTI_KT = {sizeof ANTI_KT, DIPOLAR_JETS_ANTI_KT, .radius = 0.4,
                                             .pt_min = 20, .rapidity_max = 4};
static const dipolar_jet_settings DURHAM = {sizeof DURHAM, DIPOLAR_JETS_DURHAM, .y_cut = 0.002};

static probed_event probe_one(const analysis_table *table, const int *flavours, int legs,
                              const probed_event *event) {
    probed_event copies[PROBED_EVENTS];
    for (int n = 0; n < PROBED_EVENTS; n++)
        copies[n] = *event;
    probe(table, flavours, legs, copies);
    return copies[PROBED_EVENTS - 1];
}

static void collider_observables(void **state) {
    (void)state;
    const int flavours[] = {21, 21, 21, -6, 6, 2};
    probed_event event = {0};
    set_momentum(event.p[2], 30, 2, 3, 0);
    set_momentum(event.p[3], 80, 0.5, -2.5, 173);
    set_momentum(event.p[4], 100, -1.2, 0, 173);
    set_momentum(event.p[5], 45, -1, -3, 0);
    const double mt = hypot(100, 173), mt_bar = hypot(80, 173), pz = mt * sinh(-1.2), pi = acos(-1);
    const double mass = sqrt(2 * (173 * 173 + mt * mt_bar * cosh(1.7) - 8000 * cos(2.5)));
    const struct {
        const char *text;
        double value;
    } cases[] = {{"pt(t)", 100},
                 {"mt(t~)", mt_bar},
                 {"e(t)", mt * cosh(1.2)},
                 {"y(t)", -1.2},
                 {"abs_y(6)", 1.2},
                 {"eta(t)", asinh(pz / 100)},
                 {"abs_eta(t)", -asinh(pz / 100)},
                 {"cos_theta(t)", pz / hypot(pz, 100)},
                 {"m(t t~)", mass},
                 {" PT( t, t~ ) ", sqrt(16400 + 16000 * cos(2.5))},
                 {"pt(j1)", 45},
                 {"y(j2)", 2},
                 {"delta_y(t t~)", -1.7},
                 {"delta_phi(j1 j2)", 2 * pi - 6},
                 {"delta_r(t j2)", hypot(3.2, 3)},
                 {"ht", 75 + mt + mt_bar},
                 {"njets", 2}};
    const char *texts[COUNT_OF(cases) + 2] = {[COUNT_OF(cases)] = "m(t j3)"};
    for (size_t n = 0; n < COUNT_OF(cases); n++)
        texts[n] = cases[n].text;
    dipolar_analysis *analysis = analysis_of(&ANTI_KT, texts);
    assert_succeeds(dipolar_analysis_set_scale(analysis, DIPOLAR_MU_R, "ht/2", &error));
    assert_succeeds(dipolar_analysis_set_scale(analysis, DIPOLAR_MU_F, "2 * m(t t~) / 8", &error));
    event = probe_one(table_of(analysis, &TOPS_FROM_PROTONS), flavours, 6, &event);
    for (size_t n = 0; n < COUNT_OF(cases); n++)
        assert_close(event.values[n], cases[n].value, 1e-13);
    assert_true(isnan(event.positions[COUNT_OF(cases)]));
    assert_close(sqrt(event.mu2[DIPOLAR_MU_R]), (75 + mt + mt_bar) / 2, 1e-13);
    assert_close(sqrt(event.mu2[DIPOLAR_MU_F]), mass / 4, 1e-13);
    assert_close(probe_one(table_of(NULL, &TOPS_FROM_PROTONS), flavours, 6, &event).mu2[DIPOLAR_MU_F],
                 13000.0 * 13000, 0);
}

/* For three massless partons, thrust is the largest energy fraction and y23 follows from the other two. */
static void three_parton_shapes(void **state) {
    (void)state;
    const int flavours[] = {-11, 11, 1, -1, 21};
    const double x1 = 0.7, x2 = 0.9, x3 = 0.4;
    probed_event event = {0};
    set_momentum(event.p[2], 250 * x1, 0, acos(1 - 2 * (1 - x3) / (x1 * x2)), 0);
    set_momentum(event.p[3], 250 * x2, 0, 0, 0);
    set_momentum(event.p[4], 250 * x3, 0, -acos(1 - 2 * (1 - x1) / (x2 * x3)), 0);
    const char *const texts[] = {"thrust", "y23", "y34", "e(j1)", "njets", NULL};
    event = probe_one(table_of(analysis_of(&DURHAM, texts), &TOPS_FROM_LEPTONS), flavours, 5, &event);
    const double expected[] = {x2, x3 / x1 * (1 - x2), 0, 250 * x2, 3};
    for (size_t n = 0; n < COUNT_OF(expected); n++)
        assert_close(event.values[n], expected[n], 1e-14);
}

static void scattering_variables(void **state) {
    (void)state;
    const int flavours[] = {11, 21, 11, 6, -6};
    const double energy = 45, angle = 0.7, y = 1 - energy / 60 * pow(cos(angle / 2), 2);
    const double q2 = 4 * 60 * energy * pow(sin(angle / 2), 2);
    probed_event event = {
        .p = {{60, 0, 0, 60}, {900, 0, 0, -900}, {energy, energy * sin(angle), 0, energy * cos(angle)}}};
    dipolar_analysis *analysis = analysis_of(NULL, (const char *const[]){"q2", "q", "y", "x", NULL});
    assert_succeeds(dipolar_analysis_set_scale(analysis, DIPOLAR_MU_F, "4*q2", &error));
    event = probe_one(table_of(analysis, &TOPS_FROM_SCATTERING), flavours, 5, &event);
    const double expected[] = {q2, sqrt(q2), y, q2 / (4 * 60 * 7000 * y)};
    for (size_t n = 0; n < COUNT_OF(expected); n++)
        assert_close(event.values[n], expected[n], 1e-13);
    assert_close(event.mu2[DIPOLAR_MU_R], 4 * q2, 1e-13);
}

typedef enum emission { SOFT, COLLINEAR, ALONG_BEAM } emission;

static void assert_safe(const analysis_table *table, emission kind) {
    const int flavours[] = {21, 21, 6, -6, 21, 2, 21, 21}, legs = COUNT_OF(flavours) - 1;
    uint64_t seed = 3;
    for (int round = 0; round < 10; round++) {
        probed_event born[PROBED_EVENTS], split[PROBED_EVENTS];
        draw_events(&seed, flavours, legs + 1, born);
        memcpy(split, born, sizeof split);
        for (int n = 0; n < PROBED_EVENTS; n++) {
            double *emitter = split[n].p[4 + n % 3], *emitted = split[n].p[legs];
            for (int mu = 0; mu < 4; mu++) {
                emitted[mu] = kind == SOFT        ? 1e-12 * emitted[mu]
                              : kind == COLLINEAR ? 0.3 * emitter[mu]
                                                  : 500 * (mu % 3 == 0);
                emitter[mu] *= kind == COLLINEAR ? 0.7 : 1;
            }
        }
        probe(table, flavours, legs, born);
        probe(table, flavours, legs + 1, split);
        for (int n = 0; n < PROBED_EVENTS; n++)
            for (int h = 0; h < table->histogram_count; h++)
                if (!isnan(born[n].values[h]) || !isnan(split[n].values[h]))
                    assert_near(split[n].values[h], born[n].values[h], 1e-9, 1 + fabs(born[n].values[h]));
    }
}

static void soft_and_collinear_emissions_change_nothing(void **state) {
    (void)state;
    const char *const at_colliders[] = {"njets",          "pt(j1)", "y(j2)", "m(t j1 j2)",
                                        "delta_r(j1 j3)", "ht",     NULL};
    const analysis_table *table = table_of(analysis_of(&ANTI_KT, at_colliders), &TOPS_FROM_PROTONS);
    for (emission kind = SOFT; kind <= ALONG_BEAM; kind++)
        assert_safe(table, kind);
    const char *const shapes[] = {"njets", "e(j3)", "y23", "y34", "thrust", NULL};
    table = table_of(analysis_of(&DURHAM, shapes), &TOPS_FROM_LEPTONS);
    assert_safe(table, SOFT);
    assert_safe(table, COLLINEAR);
}

static void cuts_and_bins(void **state) {
    (void)state;
    const int flavours[] = {21, 21, 6, -6, 21};
    const double edges[] = {200, 210, 250, 260, 400, 500}, counts[] = {0, 1};
    const double energies[PROBED_EVENTS] = {180, 199, 200 - 1e-13, 210, 330, 500 + 1e-13, 510, 900};
    const double positions[PROBED_EVENTS] = {-0.5, -0.1, 0, 1, 3.5, 5, 5.1, 5.5};
    const int bins[PROBED_EVENTS] = {-1, -1, 0, 1, 3, 4, 5, 5};
    dipolar_analysis *analysis = analysis_of(&ANTI_KT, NULL);
    assert_succeeds(dipolar_analysis_add_histogram(analysis, "njets", 1, counts, &error));
    assert_succeeds(dipolar_analysis_add_histogram(analysis, "e(t)", 5, edges, &error));
    assert_succeeds(dipolar_analysis_add_cut(analysis, "e(t)", 200, 500, &error));
    assert_succeeds(dipolar_analysis_add_cut(analysis, "pt(j1)", -INFINITY, INFINITY, &error));
    probed_event events[PROBED_EVENTS] = {0};
    for (int n = 0; n < PROBED_EVENTS; n++) {
        events[n].p[2][0] = energies[n];
        set_momentum(events[n].p[4], n == 3 ? 10 : 50, 0, 0, 0);
    }
    probe(table_of(analysis, &TOPS_FROM_PROTONS), flavours, 5, events);
    for (int n = 0; n < PROBED_EVENTS; n++) {
        assert_int_equal(events[n].passes, n == 2 || n == 4 || n == 5);
        assert_close(events[n].positions[0], n == 3 ? 0.5 : 1.5, 0);
        assert_near(events[n].positions[1], positions[n], 1e-8, 1);
        assert_close(floor(events[n].positions[1]), bins[n], 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(collider_observables), cmocka_unit_test(three_parton_shapes),
        cmocka_unit_test(scattering_variables), cmocka_unit_test(soft_and_collinear_emissions_change_nothing),
        cmocka_unit_test(cuts_and_bins)};
    return run_with_probes(tests, COUNT_OF(tests));
}
