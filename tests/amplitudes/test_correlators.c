/* The correlated Borns, which the public API shows only inside dipoles. */
#include "host/amplitudes/closed/closed_forms.h"
#include "kernels/amplitudes/closed/closed_forms.h"
#include "tests/amplitudes/annihilation.h"
#include "tests/amplitudes/diagrams.h"

enum { EVENTS = 6, GLUON_CODE = 21 };
static const double SQRT_S = 450;

static const char *const BORNS[] = {
    "g g > g g",      "g g > t t~",     "g g > u~ u",        "u g > u g",      "g d~ > d~ g",
    "u u~ > g g",     "u u~ > t t~",    "d~ d > u u~",       "u d > d u",      "u d~ > u d~",
    "e+ e- > t t~",   "u u~ > ve ve~",  "e- d > e- d",       "e+ e- > t t~ g", "e- g > e- t~ t",
    "u~ u > e+ g e-", "g d > d vm vm~", "ve~ u~ > g ve~ u~",
};

/* A Born and some of its events. */
typedef struct born {
    dipolar_plan *plan;
    const dipolar_process *process;
    closed_form form;
    dipolar_batch events;
} born;

static born make_born(dipolar_engine *engine, const char *name, double sqrt_s) {
    born b = {.plan = plan_of(name, NULL)};
    b.process = dipolar_plan_process(b.plan);
    /* The plan's real is this Born, so the two take the same factor for identical particles. */
    const double identical = b.process->flavours[2] == b.process->flavours[3] ? 2 : 1;
    assert_true(dp_closed_form_born(b.process, NULL, identical, &b.form));
    b.events = evaluate_generated(engine, b.plan, sqrt_s, 5, EVENTS);
    return b;
}

static void free_born(born *b) {
    free_outputs(&b->events);
    dipolar_plan_destroy(b->plan);
}

static const double *event_of(const born *b, int n) { return b->events.event + n * b->process->legs * 4; }

static vec4 leg_of(const double *momenta, int leg) {
    const double *p = momenta + 4 * leg;
    return make_vec4(p[0], p[1], p[2], p[3]);
}

static correlators correlate(const born *b, const double *momenta, int emitter, int spectator, vec4 v,
                             mask *fragile) {
    vec4 p[CLOSED_FORM_SLOTS] = {{0}};
    for (int leg = 0; leg < b->process->legs; leg++)
        p[leg] = leg_of(momenta, leg);
    mask unread = no_lanes();
    return closed_form_correlators(&b->form, p, dipolar_options_get(NULL, DIPOLAR_ALPHA_S), emitter,
                                   spectator, b->process->flavours[emitter] == GLUON_CODE, v,
                                   fragile ? fragile : &unread);
}

static vec4 unit_cross(vec4 a, vec4 b) {
    const vec4 c = make_vec4(0, a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
    return scale(1 / sqrt(dot3(c, c)), c);
}

/* A unit vector across k, at no special azimuth. */
static vec4 across(vec4 k) { return unit_cross(k, make_vec4(0, 0.3, -0.8, 0.5)); }

static void check_emitter(const born *b, int n, int emitter) {
    const double *momenta = event_of(b, n);
    const bool is_gluon = b->process->flavours[emitter] == GLUON_CODE;
    const vec4 v = across(leg_of(momenta, emitter)), w = unit_cross(leg_of(momenta, emitter), v);
    const double squared = b->events.real[n];
    double sum = 0;
    for (int spectator = 0; spectator < b->process->legs; spectator++) {
        if (spectator == emitter || b->process->colours[spectator] == 1)
            continue;
        const correlators first = correlate(b, momenta, emitter, spectator, v, NULL);
        const correlators second = correlate(b, momenta, emitter, spectator, scale(3, w), NULL);
        sum += first.colour;
        assert_near(correlate(b, momenta, spectator, emitter, zero_vec4(), NULL).colour, first.colour, 1e-13,
                    squared);
        if (is_gluon)
            assert_near(first.spin + second.spin / 9, first.colour, 1e-12, squared);
    }
    assert_close(sum, -(is_gluon ? C_A : C_F) * squared, 1e-12);
}

static void colours_are_conserved_and_polarisations_add_up(void **state) {
    for (size_t which = 0; which < COUNT_OF(BORNS); which++) {
        born b = make_born(*state, BORNS[which], SQRT_S);
        for (int n = 0; n < EVENTS; n++)
            for (int emitter = 0; emitter < b.process->legs; emitter++)
                if (b.process->colours[emitter] != 1)
                    check_emitter(&b, n, emitter);
        free_born(&b);
    }
}

static int first_leg_with(const dipolar_process *process, int colours) {
    int leg = 0;
    while (process->colours[leg] != colours && process->colours[leg] != -colours)
        leg++;
    return leg;
}

static void gluon_spin_matches_the_diagrams(void **state) {
    int checked = 0;
    for (size_t which = 0; which < COUNT_OF(BORNS); which++) {
        born b = make_born(*state, BORNS[which], SQRT_S);
        for (int n = 0; n < EVENTS && b.form.family == QUARKS_LEPTONS_GLUON; n++) {
            const int gluon = first_leg_with(b.process, 8), quark = first_leg_with(b.process, 3);
            const vec4 v = across(leg_of(event_of(&b, n), gluon));
            const double expected = polarised_diagrams(b.plan, event_of(&b, n), (double[]){0, v.x, v.y, v.z});
            assert_near(correlate(&b, event_of(&b, n), gluon, quark, v, NULL).spin, -C_A / 2 * expected,
                        1e-12, b.events.real[n]);
            checked++;
        }
        free_born(&b);
    }
    assert_int_equal(checked, 5 * EVENTS);
}

/* v_mu v_nu T^{mu nu} of D.34 to D.36, without the terms in p_3, to which v is orthogonal. */
static double paper_tensor(const annihilation *a, const double *momenta, vec4 v) {
    const double x1 = energy_fraction(a, momenta, 2), x2 = energy_fraction(a, momenta, 3);
    const double v1 = dot(v, leg_of(momenta, 2)), v2 = dot(v, leg_of(momenta, 3));
    const double momentum_terms =
        (2 * v1 * v2 - (1 - x1) / (1 - x2) * v1 * v1 - (1 - x2) / (1 - x1) * v2 * v2) / a->s;
    const double vv =
        2 * (1 + 2 * a->mu2) * momentum_terms + (1 + x1 * x1 / 2 + x2 * x2 / 2 - x1 - x2) * dot(v, v);
    const double aa_less_vv = -12 * momentum_terms + square(2 - x1 - x2) * dot(v, v);
    return -a->emission * ((a->vv + a->aa) * vv + a->aa * a->mu2 * aa_less_vv) / ((1 - x1) * (1 - x2));
}

static void check_tensor(dipolar_engine *engine, const char *process, double sqrt_s) {
    born b = make_born(engine, process, sqrt_s);
    const annihilation a = annihilation_of(b.plan, sqrt_s);
    for (int n = 0; n < EVENTS; n++) {
        const vec4 v = across(leg_of(event_of(&b, n), 4));
        double average = 0;
        for (int direction = 0; direction < BEAM_DIRECTIONS; direction++) {
            double turned[5 * 4];
            turn_beams(event_of(&b, n), 5, direction, turned);
            average += correlate(&b, turned, 4, 2, v, NULL).spin / BEAM_DIRECTIONS;
        }
        assert_close(average, -C_A / 2 * a.unit * paper_tensor(&a, event_of(&b, n), v), 1e-12);
    }
    free_born(&b);
}

static void averaged_gluon_spin_matches_the_paper(void **state) {
    check_tensor(*state, "e+ e- > t t~ g", SQRT_S);
    check_tensor(*state, "e+ e- > b b~ g", 90);
}

static mask fragile_at(const born *b, double angle) {
    const double x = sin(angle), z = cos(angle);
    const double momenta[] = {1, 0, 0, 1, 1, 0, 0, -1, 1, x, 0, z, 1, -x, 0, -z};
    mask fragile = no_lanes();
    correlate(b, momenta, 0, 2, zero_vec4(), &fragile);
    return fragile;
}

static void forward_borns_are_fragile(void **state) {
    static const char *const forward[] = {"g g > g g", "u g > u g", "g g > u u~", "u d > u d", "u e- > u e-"};
    for (size_t which = 0; which < COUNT_OF(forward); which++) {
        born b = make_born(*state, forward[which], SQRT_S);
        assert_true(any(fragile_at(&b, 1e-3)));
        assert_false(any(fragile_at(&b, 1e-1)));
        free_born(&b);
    }
}

static bool vanishes(int a, int b, int c, int d) {
    const dipolar_process process = {.legs = 4, .incoming = 2, .flavours = (int[]){a, b, c, d}};
    return dp_closed_form_vanishes(&process);
}

static void only_gluons_with_electroweak_particles_vanish(void **state) {
    (void)state;
    assert_true(vanishes(11, 21, 11, 21));
    assert_true(vanishes(21, 21, 24, -24));
    assert_false(vanishes(21, 21, 21, 21));
    assert_false(vanishes(11, -11, 13, -13));
    assert_false(vanishes(21, 21, 25, 21));
    assert_false(vanishes(2, 21, 2, 22));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(colours_are_conserved_and_polarisations_add_up),
        cmocka_unit_test(gluon_spin_matches_the_diagrams),
        cmocka_unit_test(averaged_gluon_spin_matches_the_paper),
        cmocka_unit_test(forward_borns_are_fragile),
        cmocka_unit_test(only_gluons_with_electroweak_particles_vanish),
    };
    return RUN_WITH_ENGINE(tests);
}
