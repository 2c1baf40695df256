/* The integrated dipoles and the operators against numerical integrals of dipolar_evaluate's dipoles. The
 * difference between two alpha cuts is finite; so is all of a massive g -> Q Qbar. */
#include <string.h>

#include "tests/operators/support.h"

enum { GLUON = 21, HEAVY = 4, ORDER = 28, PANELS = 8 };
#define NARROW 0.08

static const setup MASSES = {
    .c = 0.11, .b = 0.3, .t = 0.45, .squark = 0.35, .gluino = 0.25, .heavy = {HEAVY}};

/* A splitting of one Born leg. The emitted parton is the real process's last leg. */
typedef struct emission {
    int emitter, emitted;
    double count; /* how often it enters the operator */
} emission;

static int final_emissions(int parent, emission *list) {
    list[0] = (emission){parent, GLUON, parent == GLUON ? 0.5 : 1};
    list[1] = (emission){1, -1, 3};
    list[2] = (emission){HEAVY, -HEAVY, 1};
    return parent == GLUON ? 3 : 1;
}

static emission initial_emission(int entering, int parent) {
    if (parent == DIPOLAR_PARENT_SAME)
        return (emission){entering, GLUON, 1};
    return entering == GLUON ? (emission){1, 1, 1} : (emission){GLUON, -entering, 1};
}

/* One dipole of a real process, and the points and weights of a rule for [dp_i]. */
typedef struct integrand {
    dipolar_plan *plan;
    const dipolar_dipole *dipole;
    const double *masses;
    int number, legs, count;
    double momenta[ORDER * ORDER][6][4];
    double weight[ORDER * ORDER];
} integrand;

/* The plan has no cuts: the rule's range stands for them. */
static integrand *make_integrand(const dipolar_process *born, int emitter, int spectator, emission split,
                                 const setup *choices) {
    integrand *f = allocate(1, sizeof *f);
    int flavours[DIPOLAR_MAX_LEGS];
    memcpy(flavours, born->flavours, (size_t)born->legs * sizeof *flavours);
    flavours[emitter] = split.emitter;
    flavours[born->legs] = split.emitted;
    f->legs = born->legs + 1;
    dipolar_options *options = options_of(choices);
    assert_succeeds(dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_NONE, &error));
    assert_succeeds(dipolar_plan_create(f->legs, born->incoming, flavours, options, &f->plan, &error));
    dipolar_options_destroy(options);
    f->masses = dipolar_plan_process(f->plan)->masses;
    for (; (f->dipole = dipolar_plan_dipole(f->plan, f->number)); f->number++)
        if (f->dipole->emitter == emitter && f->dipole->emitted == born->legs &&
            f->dipole->spectator == spectator)
            return f;
    FAIL_TEST("%s lacks a dipole", dipolar_plan_process(f->plan)->name);
}

/* Gauss-Legendre on (0, 1). */
static void gauss_node(int n, double *node, double *weight) {
    double x = cos(PI * (n + 0.75) / (ORDER + 0.5)), slope = 1;
    for (int step = 0; step < 6; step++) {
        double value = 1, previous = 0;
        for (int k = 1; k <= ORDER; k++) {
            const double next = ((2 * k - 1) * x * value - (k - 1) * previous) / k;
            previous = value;
            value = next;
        }
        slope = ORDER * (x * value - previous) / (x * x - 1);
        x -= value / slope;
    }
    *node = (1 + x) / 2;
    *weight = 1 / ((1 - x * x) * slope * slope);
}

/* Spaced in ln(offset + value), and denser at the ends if these have square roots. */
static double node_in(int n, double low, double high, double offset, bool roots, double *weight) {
    double u = 0;
    gauss_node(n, &u, weight);
    if (roots) {
        *weight *= PI / 2 * sin(PI * u);
        u = (1 - cos(PI * u)) / 2;
    }
    const double range = log((high + offset) / (low + offset)), shifted = (low + offset) * exp(range * u);
    *weight *= range * shifted;
    return shifted - offset;
}

/* The momentum of mass m with the products p.a and p.b, where a and b lie along z. */
static void solve_momentum(const double *a, const double *b, double pa, double pb, double m, double *p) {
    const double determinant = a[3] * b[0] - a[0] * b[3];
    p[0] = (a[3] * pb - b[3] * pa) / determinant;
    p[3] = (a[0] * pb - b[0] * pa) / determinant;
    p[1] = sqrt(fmax(p[0] * p[0] - p[3] * p[3] - m * m, 0));
    p[2] = 0;
}

/* Gives `leg` what momentum conservation leaves, and enters the point. */
static void close_point(integrand *f, int leg, double weight) {
    double(*p)[4] = f->momenta[f->count];
    for (int mu = 0; mu < 4; mu++) {
        p[leg][mu] = 0;
        for (int other = 0; other < f->legs; other++)
            p[leg][mu] += other == leg ? 0 : other < 2 ? p[other][mu] : -p[other][mu];
    }
    f->weight[f->count++] = weight / (16 * PI * PI);
}

/* 5.11 to 5.14 for e+ e- > j k i, with Q = 1. */
static void cover_ff(integrand *f, double low, double high) {
    const double m_j = f->masses[2], m_k = f->masses[3], m_i = f->masses[4];
    const double m_ij = f->dipole->born->masses[2];
    const double s = 1 - m_i * m_i - m_j * m_j - m_k * m_k;
    const double lambda = pow(1 - m_ij * m_ij - m_k * m_k, 2) - pow(2 * m_ij * m_k, 2);
    low = fmax(low, 2 * m_i * m_j / s);
    high = fmin(high, 1 - 2 * m_k * (1 - m_k) / s);
    assert_true(low < high);
    for (int n = 0; n < ORDER * ORDER; n++) {
        double y_weight = 0, z_weight = 0;
        const double y = node_in(n / ORDER, low, high, 0, m_i > 0 || m_k > 0, &y_weight);
        const double energy = m_k * m_k + s * (1 - y) / 2, length = sqrt(energy * energy - m_k * m_k);
        const double pair = 2 * (m_i * m_i + m_j * m_j + s * y);
        const double middle = (2 * m_i * m_i + s * y) / pair;
        const double half = sqrt(pow(s * y, 2) - pow(2 * m_i * m_j, 2)) / pair * 2 * length / (s * (1 - y));
        const double z = node_in(n % ORDER, middle - half, middle + half, 2 * y, false, &z_weight);
        const double start[4][4] = {
            {0.5, 0, 0, 0.5}, {0.5, 0, 0, -0.5}, {1, 0, 0, 0}, {energy, 0, 0, length}};
        memcpy(f->momenta[n], start, sizeof start);
        const double with_k = z * s * (1 - y) / 2;
        solve_momentum(start[2], start[3], m_i * m_i + y * s / 2 + with_k, with_k, m_i, f->momenta[n][4]);
        close_point(f, 2, s * s / sqrt(lambda) * (1 - y) * y_weight * z_weight);
    }
}

/* The Born's legs, with the factor x taken off leg 1. */
static double (*unscale(integrand *f, const sample *born, double x))[4] {
    double(*p)[4] = f->momenta[f->count];
    memcpy(p, born->momenta, (size_t)(f->legs - 1) * sizeof *p);
    for (int mu = 0; mu < 4; mu++)
        p[1][mu] /= x;
    return p;
}

/* 5.48 and 5.49 for h a > j a a i, within low < z_i < high. The factor x undoes the dipole's 1/x. */
static void cover_mixed(integrand *f, const sample *born, double x, double low, double high) {
    const double m_j = f->masses[2], m_i = f->masses[5], s = invariant(born, 0, 1, 2) / x;
    const double pair2 = pow(f->dipole->born->masses[2], 2) + (1 - x) * s;
    const double middle = (pair2 + m_i * m_i - m_j * m_j) / (2 * pair2);
    const double half = sqrt(middle * middle - m_i * m_i / pair2);
    low = fmax(low, middle - half);
    const double step = (fmin(high, middle + half) - low) / PANELS;
    for (int n = 0; n < PANELS * ORDER; n++) {
        double weight = 0, pair[4];
        const int panel = n / ORDER;
        const double z = node_in(n % ORDER, low + panel * step, low + (panel + 1) * step, 1, false, &weight);
        double(*p)[4] = unscale(f, born, x);
        for (int mu = 0; mu < 4; mu++)
            pair[mu] = p[2][mu] + (1 - x) * p[1][mu];
        solve_momentum(pair, p[1], middle * pair2, z * s / 2, m_i, p[5]);
        close_point(f, 2, x * s * weight);
    }
}

/* For a b > h i, with the emitter on leg 1. */
static void cover_ii(integrand *f, const sample *born, double x, double low, double high) {
    const double s = invariant(born, 0, 0, 1) / x;
    for (int n = 0; n < ORDER; n++) {
        double weight = 0;
        const double v = node_in(n, low, fmin(high, 1 - x), 0, false, &weight);
        double(*p)[4] = unscale(f, born, x);
        solve_momentum(p[1], p[0], v * s / 2, (1 - x - v) * s / 2, 0, p[3]);
        close_point(f, 2, x * s * weight);
    }
}

/* In the normalisation of 5.22. */
static double integrate(dipolar_engine *engine, const integrand *f) {
    const int dipoles = dipolar_plan_dipole_count(f->plan);
    double *momenta = allocate(f->count * f->legs * 4, sizeof *momenta);
    double *average = allocate(f->count * dipoles, sizeof *average);
    for (int n = 0; n < f->count; n++)
        memcpy(momenta + n * f->legs * 4, f->momenta[n], (size_t)f->legs * sizeof f->momenta[n][0]);
    const dipolar_batch batch = {
        .size = sizeof batch, .count = f->count, .momenta = momenta, .average = average};
    assert_succeeds(dipolar_evaluate(engine, f->plan, &batch, &error));
    double sum = 0;
    for (int n = 0; n < f->count; n++)
        sum -= f->weight[n] * average[n * dipoles + f->number] / COUPLING;
    free(momenta);
    free(average);
    return sum;
}

/* One comparison: a Born point, a pair, and the two cuts of one kind. */
typedef struct trial {
    dipolar_engine *engine;
    const char *born;
    setup choices;
    dipolar_kind kind;
    double wide, x;
    int parent;
} trial;

static setup with_cut(const trial *test, double cut) {
    setup choices = test->choices;
    choices.cut[test->kind] = cut;
    return choices;
}

static sample born_point(const trial *test, const setup *choices) {
    sample point = make_sample(operators_of(test->born, choices), 1);
    point.x[0] = test->x;
    if (test->kind == DIPOLAR_FF) {
        generate(&point, 1);
    } else if (test->kind == DIPOLAR_II) {
        const double momenta[3][4] = {{62.5, 0, 0, -62.5}, {62.5, 0, 0, 62.5}, {125, 0, 0, 0}};
        memcpy(point.momenta, momenta, sizeof momenta);
    } else {
        place_mixed_pair(&point, 0, 0.7);
    }
    return point;
}

/* The finite part of I for the first pair, or the regular piece of K for the pair with emitter 1. */
static double operator_at(const trial *test, double cut) {
    const setup choices = with_cut(test, cut);
    sample point = born_point(test, &choices);
    want(&point, "pair_i pair_k");
    evaluate(test->engine, &point);
    const int first = test->kind == DIPOLAR_II ? PER_BEAM : 0;
    const double value = test->kind == DIPOLAR_FF ? point.batch.pair_i[2]
                                                  : point.batch.pair_k[first + DIPOLAR_PIECES * test->parent];
    free_sample(&point);
    return value / COUPLING;
}

static double single_at(const trial *test, const integrand *f, double s, double cut) {
    const setup choices = with_cut(test, cut);
    dipolar_options *options = options_of(&choices);
    dipolar_integral single = {.size = sizeof single,
                               .kind = test->kind,
                               .splitting = f->dipole->splitting,
                               .mass = f->masses[f->dipole->emitter],
                               .spectator_mass = f->masses[f->dipole->spectator],
                               .s = s,
                               .x = test->x};
    assert_succeeds(dipolar_integrate_dipole(options, &single, &error));
    dipolar_options_destroy(options);
    return test->kind == DIPOLAR_FF ? single.endpoint[2] : single.regular[2] + single.plus[2];
}

static void compare(const trial *test) {
    static const int LEGS[4][2] = {{2, 3}, {2, 1}, {1, 2}, {1, 0}};
    const int emitter = LEGS[test->kind][0], spectator = LEGS[test->kind][1];
    sample point = born_point(test, &test->choices);
    const dipolar_process *born = point.info->borns[0];
    const double s = invariant(&point, 0, emitter, spectator) / (test->kind == DIPOLAR_FF ? 1 : test->x);
    emission list[3] = {initial_emission(born->flavours[emitter], test->parent)};
    const int emissions = emitter >= born->incoming ? final_emissions(born->flavours[emitter], list) : 1;
    double sum = 0;
    for (int n = 0; n < emissions; n++) {
        integrand *f = make_integrand(born, emitter, spectator, list[n], &test->choices);
        if (test->kind == DIPOLAR_FF)
            cover_ff(f, NARROW, test->wide);
        else if (test->kind == DIPOLAR_II)
            cover_ii(f, &point, test->x, NARROW, test->wide);
        else
            cover_mixed(f, &point, test->x, test->kind == DIPOLAR_IF ? NARROW : 0,
                        test->kind == DIPOLAR_IF ? test->wide : 1);
        const double expected = integrate(test->engine, f);
        assert_close(single_at(test, f, s, test->wide) - single_at(test, f, s, NARROW), expected, 1e-10);
        sum -= list[n].count * expected / f->dipole->casimir;
        dipolar_plan_destroy(f->plan);
        free(f);
    }
    assert_close(operator_at(test, test->wide) - operator_at(test, NARROW), sum, 1e-10);
    free_sample(&point);
}

static void final_final(void **state) {
    static const char *const BORNS[] = {"e+ e- > u u~",  "e+ e- > u t~",  "e+ e- > t u~",  "e+ e- > t b~",
                                        "e+ e- > b b~",  "e+ e- > ul u~", "e+ e- > ul b~", "e+ e- > go g",
                                        "e+ e- > go go", "e+ e- > g g",   "e+ e- > g go"};
    const double kappas[] = {0, MASSLESS, 1.7}, wide[] = {1, 0.2, 1};
    for (size_t n = 0; n < COUNT_OF(BORNS); n++)
        for (size_t variant = 0; variant < (strstr(BORNS[n], "> g ") ? 3 : 2); variant++) {
            trial test = {*state, BORNS[n], MASSES, DIPOLAR_FF, wide[variant], 0.5, 0};
            test.choices.kappa = kappas[variant];
            compare(&test);
        }
}

static void heavy_pair_in_full(void **state) {
    const char *const borns[] = {"e+ e- > g g", "e+ e- > g go"};
    for (size_t n = 0; n < COUNT_OF(borns); n++) {
        trial test = {*state, borns[n], MASSES, DIPOLAR_FF, 1, 0.5, 0};
        test.choices.kappa = 0.2;
        sample point = born_point(&test, &test.choices);
        integrand *f =
            make_integrand(point.info->borns[0], 2, 3, (emission){HEAVY, -HEAVY, 1}, &test.choices);
        cover_ff(f, 0, 1);
        const double expected = integrate(*state, f), with_heavy = operator_at(&test, 1);
        assert_close(single_at(&test, f, invariant(&point, 0, 2, 3), 1), expected, 1e-10);
        test.choices.heavy[0] = 0;
        assert_close(with_heavy - operator_at(&test, 1), -expected / CA, 1e-10);
        dipolar_plan_destroy(f->plan);
        free(f);
        free_sample(&point);
    }
}

/* For FI, the narrow cut removes the whole continuum at these x. */
static void with_an_incoming_parton(void **state) {
    static const char *const BORNS[] = {"h u > u a a", "h u > t a a", "h u > ul a a", "h g > g a a",
                                        "h g > go a a"};
    const double x[] = {0.15, 0.6, 0.85}, wide[] = {1, 0.3, 1};
    for (size_t n = 0; n < COUNT_OF(BORNS); n++)
        for (size_t at = 0; at < COUNT_OF(x); at++) {
            compare(&(trial){*state, BORNS[n], MASSES, DIPOLAR_FI, 1, x[at], DIPOLAR_PARENT_SAME});
            for (int parent = 0; parent < DIPOLAR_PARENTS; parent++)
                compare(&(trial){*state, BORNS[n], MASSES, DIPOLAR_IF, wide[at], x[at], parent});
        }
}

static void initial_initial(void **state) {
    for (int parent = 0; parent < DIPOLAR_PARENTS; parent++) {
        compare(&(trial){*state, "u~ u > h", MASSES, DIPOLAR_II, 1, 0.3, parent});
        compare(&(trial){*state, "u u~ > h", MASSES, DIPOLAR_II, 0.2, 0.6, parent});
        compare(&(trial){*state, "g g > h", MASSES, DIPOLAR_II, 1, 0.8, parent});
        compare(&(trial){*state, "g g > h", MASSES, DIPOLAR_II, 0.4, 0.1, parent});
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(final_final), cmocka_unit_test(heavy_pair_in_full),
                                       cmocka_unit_test(with_an_incoming_parton),
                                       cmocka_unit_test(initial_initial)};
    return RUN_WITH_ENGINE(tests);
}
