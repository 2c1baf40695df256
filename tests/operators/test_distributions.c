/* P and K as distributions: the conventions and the weights agree, the schemes obey their sum rules, and
 * small masses give the massless operators. */
#include "tests/operators/support.h"

#define ETA 0.2

/* A density that vanishes at 1, and the test Born that it makes. */
static double density(double fraction) { return pow(1 - fraction, 3) / sqrt(fraction); }
static double convolved(double x) { return x > ETA ? density(ETA / x) / x : 0; }

typedef struct trial {
    dipolar_engine *engine;
    const char *born;
    setup choices;
    double s;
} trial;

static sample at_nodes(const trial *test, const rule *nodes, const char *outputs) {
    sample points = make_sample(operators_of(test->born, &test->choices), NODES);
    for (int n = 0; n < NODES; n++) {
        points.x[n] = points.random[n] = nodes->x[n];
        points.fractions[2 * n + 1] = ETA;
        points.mu_f[n] = points.mu_r[n] = 1.3;
        place_mixed_pair(&points, n, test->s);
    }
    give_unit_born(&points);
    want(&points, outputs);
    evaluate(test->engine, &points);
    return points;
}

static double act(const double *pieces, double at_x, double at_end) {
    return (pieces[DIPOLAR_REGULAR] + pieces[DIPOLAR_PLUS]) * at_x - pieces[DIPOLAR_SUBTRACTION] * at_end;
}

static double x_plus_of(const trial *test) { return 1 / (1 + 4 * pow(test->choices.c, 2) / test->s); }

/* <P + K> on g, by parent, over alpha_s / 2 pi. The parts end where the integrand has a kink. */
static void from_pieces(const trial *test, double (*g)(double), double sums[DIPOLAR_PARENTS]) {
    const double x_plus = x_plus_of(test);
    const double ends[] = {0, ETA, fmin(x_plus, 0.99), fmax(x_plus, 0.99), 1};
    const double jacobian = test->choices.settings.convention == DIPOLAR_FIXED_S_JA ? x_plus : 1;
    sums[0] = sums[1] = 0;
    for (size_t part = 0; part + 1 < COUNT_OF(ends); part++) {
        if (ends[part] == ends[part + 1])
            continue;
        const rule nodes = tanh_sinh(ends[part], ends[part + 1]);
        sample points = at_nodes(test, &nodes, "p k threshold_k");
        for (int n = 0; n < NODES; n++) {
            const double weight = nodes.weight[n] / COUPLING, once = part + n == 0 ? 1 / COUPLING : 0;
            for (int parent = 0; parent < DIPOLAR_PARENTS; parent++) {
                const int place = (2 * n + 1) * PER_BEAM + parent * DIPOLAR_PIECES;
                const double *p = points.batch.p + place, *k = points.batch.k + place;
                sums[parent] += weight * (act(p, g(nodes.x[n]), g(1)) + act(k, g(nodes.x[n]), g(1))) +
                                once * (p[DIPOLAR_ENDPOINT] + k[DIPOLAR_ENDPOINT]) * g(1);
            }
            if (points.info->thresholds > 0) {
                const double *k = points.batch.threshold_k + n * DIPOLAR_PIECES;
                sums[0] += weight * act(k, g(nodes.x[n]), jacobian * g(x_plus)) +
                           once * k[DIPOLAR_ENDPOINT] * jacobian * g(x_plus);
            }
        }
        free_sample(&points);
    }
}

/* The mean of the weights over the random number. */
static void from_weights(const trial *test, double sums[DIPOLAR_PARENTS]) {
    const double ends[] = {0, test->choices.heavy[0] ? sqrt((1 - x_plus_of(test)) / (1 - ETA)) : 0.2, 1};
    sums[0] = sums[1] = 0;
    for (int part = 0; part < 2; part++) {
        const rule nodes = tanh_sinh(fmax(ends[part], 1e-7), ends[part + 1]);
        sample points = at_nodes(test, &nodes, "weights shifted_fractions");
        for (int n = 0; n < NODES; n++)
            for (int parent = 0; parent < DIPOLAR_PARENTS; parent++) {
                const double *weights = points.batch.weights + 8 * n + 4 + 2 * parent;
                const double weight = (nodes.weight[n] + (part + n == 0 ? 1e-7 : 0)) / COUPLING;
                sums[parent] += weight * (weights[0] * density(ETA) +
                                          weights[1] * density(points.batch.shifted_fractions[2 * n + 1]));
            }
        free_sample(&points);
    }
}

static void conventions_and_weights_agree(void **state) {
    static const struct {
        const char *born;
        double s;
        dipolar_scheme scheme;
    } CASES[] = {{"h u > t a a", 1, DIPOLAR_MSBAR},    {"h u > t a a", 0.25, DIPOLAR_DIS},
                 {"h u > ul a a", 0.1, DIPOLAR_MSBAR}, {"h g > go a a", 0.1, DIPOLAR_DIS},
                 {"h g > g a a", 1, DIPOLAR_MSBAR},    {"h g > g a a", 0.1, DIPOLAR_DIS}};
    for (size_t n = 0; n < COUNT_OF(CASES); n++) {
        trial test = {*state,
                      CASES[n].born,
                      {.c = 0.2, .t = 0.5, .squark = 0.5, .gluino = 0.5, .heavy = {4}},
                      CASES[n].s};
        test.choices.settings.scheme = CASES[n].scheme;
        double fixed_s[2], fixed_born[2], sampled[2];
        from_pieces(&test, convolved, fixed_s);
        test.choices.settings.convention = DIPOLAR_FIXED_BORN;
        from_pieces(&test, convolved, fixed_born);
        from_weights(&test, sampled);
        for (int parent = 0; parent < DIPOLAR_PARENTS; parent++) {
            assert_near(fixed_born[parent], fixed_s[parent], 1e-10, 1 + fabs(fixed_s[parent]));
            /* Near x = 1 the rounding of the shifted fraction is divided by the random number. */
            assert_near(sampled[parent], fixed_s[parent], 1e-9, 1 + fabs(fixed_s[parent]));
        }
    }
}

static double momentum(double x) { return x; }
static double second_moment(double x) { return x * x; }

/* K_F.S. on g, by parent. */
static void scheme_term(dipolar_engine *engine, const char *born, double (*g)(double), double term[2]) {
    trial test = {engine, born, {.nf = 3}, 1};
    double dis[2];
    from_pieces(&test, g, term);
    test.choices.settings.scheme = DIPOLAR_DIS;
    from_pieces(&test, g, dis);
    term[0] -= dis[0];
    term[1] -= dis[1];
}

/* K^qq and K^gq are the coefficient functions of F_2, whose Mellin moments N are, with S_k = sum_n^N 1/n^k,
 *     C_F [S_1^2 - S_2 + 3 S_1/2 - S_1/(N(N + 1)) + 3/(2N) + 2/(N + 1) + 1/N^2 - 9/2],
 *     T_R [-(N^2 + N + 2)(S_1 + 1)/(N(N + 1)(N + 2)) + 1/N^2 + 4/((N + 1)(N + 2))]. */
static void dis_scheme_absorbs_f2_and_conserves_momentum(void **state) {
    double to_quark[2], to_gluon[2];
    for (int n = 3; n >= 2; n--) {
        const double s_1 = n == 2 ? 1.5 : 11.0 / 6, s_2 = n == 2 ? 1.25 : 49.0 / 36;
        scheme_term(*state, "h u > u a a", n == 2 ? momentum : second_moment, to_quark);
        assert_near(to_quark[DIPOLAR_PARENT_SAME],
                    CF * (s_1 * s_1 - s_2 + 1.5 * s_1 - s_1 / (n * (n + 1)) + 1.5 / n + 2.0 / (n + 1) +
                          1.0 / (n * n) - 4.5),
                    1e-10, 1);
        assert_near(to_quark[DIPOLAR_PARENT_OTHER],
                    TR * (-(n * n + n + 2) * (s_1 + 1) / (n * (n + 1) * (n + 2)) + 1.0 / (n * n) +
                          4.0 / ((n + 1) * (n + 2))),
                    1e-10, 1);
    }
    scheme_term(*state, "h g > g a a", momentum, to_gluon);
    assert_near(to_quark[DIPOLAR_PARENT_SAME] + to_gluon[DIPOLAR_PARENT_OTHER], 0, 1e-10, 1);
    assert_near(2 * 3 * to_quark[DIPOLAR_PARENT_OTHER] + to_gluon[DIPOLAR_PARENT_SAME], 0, 1e-10, 1);
}

/* The massless I, 6.30: (mu^2 / s)^eps (1/eps^2 + gamma/eps + gamma + K - pi^2/3), per T_j^2. */
static void massless_i(void **state) {
    sample points = make_sample(operators_of("u g > u g", &(setup){.nf = 5}), 3);
    generate(&points, 300);
    want(&points, "pair_i");
    evaluate(*state, &points);
    const double *i = points.batch.pair_i;
    for (int event = 0; event < points.batch.count; event++)
        for (int pair = 0; pair < points.info->pairs; pair++, i += 3) {
            const int j = points.info->emitter[pair];
            const double l =
                log(pow(points.mu_r[event], 2) / invariant(&points, event, j, points.info->spectator[pair]));
            const double gamma = j % 2 ? GAMMA_G(5) / CA : 1.5,
                         k = j % 2 ? 67.0 / 18 - 50 * TR / (9 * CA) : 3.5;
            assert_near(-i[0] / COUPLING, 1, 1e-15, 1);
            assert_near(-i[1] / COUPLING, gamma + l, 1e-12, 1);
            assert_near(-i[2] / COUPLING, l * l / 2 + gamma * (l + 1) + k - PI * PI / 2, 1e-12, 10);
        }
    free_sample(&points);
}

/* The finite part of I for a Born with two partons, at mu^2 = s. */
static double finite_i(dipolar_engine *engine, const char *born, const setup *choices) {
    sample point = make_sample(operators_of(born, choices), 1);
    generate(&point, 1);
    point.mu_r[0] = 1;
    want(&point, "pair_i");
    evaluate(engine, &point);
    const double finite = -point.batch.pair_i[2] / COUPLING;
    free_sample(&point);
    return finite;
}

/* V^NS vanishes with the masses, so that only the mass logarithms of 6.20, 6.27 and 6.29 are left. */
static void small_masses_in_i(void **state) {
    const double m = 1e-11, l = log(m * m), each_mass = -l * l / 4 - PI * PI / 12, emitter = l / 2 - 2;
    const setup light = {.c = m, .b = m, .t = m, .gluino = m, .nf = 3, .kappa = 0.1, .cut = {0.3}};
    const double quarks = finite_i(*state, "e+ e- > u u~", &light);
    assert_near(finite_i(*state, "e+ e- > u t~", &light), quarks + each_mass, 1e-9, 1);
    assert_near(finite_i(*state, "e+ e- > t u~", &light), quarks + each_mass + emitter, 1e-9, 1);
    assert_near(finite_i(*state, "e+ e- > t b~", &light), quarks + 2 * each_mass + emitter, 1e-9, 1);
    setup split = light, massless = light;
    split.heavy[0] = 4;
    massless.nf = 4;
    assert_near(finite_i(*state, "e+ e- > g go", &split),
                finite_i(*state, "e+ e- > g g", &massless) + each_mass - 2 * TR / (3 * CA) * l, 1e-9, 1);
}

/* 6.63. The limit holds for the distribution and not point by point: (1 - x)/(1 - x + mu^2)^2 has its weight
 * at 1 - x = mu^2. A gluon's share of the logarithm of mu_f, gamma_g, stays that of N_f flavours. */
static void small_masses_in_k(void **state) {
    const double m = 1e-4;
    const char *const borns[][2] = {{"h u > t a a", "h u > u a a"}, {"h g > g a a", "h g > g a a"}};
    for (size_t n = 0; n < COUNT_OF(borns); n++) {
        const trial massive = {*state, borns[n][0], {.c = m, .t = m, .heavy = {n ? 4 : 0}, .nf = 3}, 1};
        const trial massless = {*state, borns[n][1], {.nf = 3}, 1};
        double limit[2], exact[2];
        from_weights(&massive, limit);
        from_pieces(&massless, convolved, exact);
        /* 6.62 for one more flavour. */
        const rule nodes = tanh_sinh(ETA, 1);
        double extra = convolved(1) * (1 + log(1 - ETA));
        for (int node = 0; node < NODES; node++)
            extra += nodes.weight[node] * (convolved(nodes.x[node]) - convolved(1)) / (1 - nodes.x[node]);
        assert_near(limit[0], exact[0] + (n ? 2 * TR / 3 * extra : 0), 5 * m, convolved(1));
        assert_near(limit[1], exact[1], 5 * m, convolved(1));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(conventions_and_weights_agree),
                                       cmocka_unit_test(dis_scheme_absorbs_f2_and_conserves_momentum),
                                       cmocka_unit_test(massless_i), cmocka_unit_test(small_masses_in_i),
                                       cmocka_unit_test(small_masses_in_k)};
    return RUN_WITH_ENGINE(tests);
}
