/* Values of I and of the functions curly-K, which a separate program found by direct integration of the
 * dipoles. They have N_f = 4 and one heavy flavour of mass 0.2. */
#include "tests/operators/support.h"

static const setup MODEL = {.c = 0.2, .heavy = {4}, .nf = 4};

/* The square bracket of 6.16 over T_j^2, at s_jk = 1 and mu^2 = 2. */
static void bracket_of_i(void **state) {
    static const struct {
        const char *born;
        double kappa, expected[3];
    } CASES[] = {
        {"e+ e- > b t~", 0, {0, -0.9642973469841, -6.329602178268}},
        {"e+ e- > b u~", 0, {0.5, 0.142600785954, -5.076450405318}},
        {"e+ e- > u t~", 0, {0.5, 1.15342640972, 0.1941435522545}},
        {"e+ e- > ul t~", 0, {0, -0.9642973469841, -6.652878066525}},
        {"e+ e- > go g", 0, {0.5, 0.142600785954, -5.076450405318}},
        {"e+ e- > g go", MASSLESS, {0.5, 1.042315298609, -0.4688596028046}},
        {"e+ e- > g go", 0, {0.5, 1.042315298609, -0.4999628259636}},
        {"e+ e- > g g", 0, {1, 2.082036069449, 0.72597906291}},
    };
    for (size_t n = 0; n < COUNT_OF(CASES); n++) {
        setup choices = MODEL;
        choices.b = choices.squark = 0.3;
        choices.t = 0.5;
        choices.gluino = CASES[n].expected[1] > 1 ? 0.5 : 0.3;
        choices.kappa = CASES[n].kappa;
        sample point = make_sample(operators_of(CASES[n].born, &choices), 1);
        const double *masses = point.info->borns[0]->masses;
        generate(&point, sqrt(1 + masses[2] * masses[2] + masses[3] * masses[3]));
        point.mu_r[0] = sqrt(2);
        want(&point, "pair_i");
        evaluate(*state, &point);
        for (int order = 0; order < 3; order++)
            assert_near(-point.batch.pair_i[order] / COUPLING, CASES[n].expected[order], 1e-11, 1);
        free_sample(&point);
    }
}

/* The pieces of K for "h a > j a a" at the nodes of a rule, each at the Born point with x s_ja = s x^power.
 */
static sample at_nodes(dipolar_engine *engine, const char *born, const setup *choices, const rule *nodes,
                       double s, int power) {
    sample points = make_sample(operators_of(born, choices), NODES);
    for (int n = 0; n < NODES; n++) {
        points.x[n] = nodes->x[n];
        place_mixed_pair(&points, n, s * pow(nodes->x[n], power));
    }
    want(&points, "pair_k pair_threshold_k x_plus");
    evaluate(engine, &points);
    return points;
}

/* The integral of x^2 over (0, end) against a distribution that subtracts at `end`. */
static double act(const rule *nodes, const double *moving, const double *fixed, int stride, double end) {
    double sum = fixed[DIPOLAR_ENDPOINT] * end * end;
    for (int n = 0; n < NODES; n++, moving += stride, fixed += stride)
        sum += nodes->weight[n] * ((moving[DIPOLAR_REGULAR] + moving[DIPOLAR_PLUS]) * pow(nodes->x[n], 2) -
                                   fixed[DIPOLAR_SUBTRACTION] * end * end);
    return -sum / COUPLING;
}

/* The integral of x^2 times minus K's coefficient of T_j.T_a', with s_ja or x s_ja fixed at s. */
static double moment(dipolar_engine *engine, const char *born, const setup *choices, int parent, double s) {
    const int power = choices->settings.convention == DIPOLAR_FIXED_S_JA;
    rule nodes = tanh_sinh(0, 1);
    sample moving = at_nodes(engine, born, choices, &nodes, s, power);
    sample fixed = at_nodes(engine, born, choices, &nodes, s, 0);
    const int first = parent * DIPOLAR_PIECES;
    double sum = act(&nodes, moving.batch.pair_k + first, fixed.batch.pair_k + first, PER_BEAM, 1);
    if (fixed.info->thresholds > 0 && parent == DIPOLAR_PARENT_SAME) {
        const double x_plus = power ? 1 - 4 * choices->c * choices->c / s : fixed.batch.x_plus[0];
        free_sample(&moving);
        free_sample(&fixed);
        nodes = tanh_sinh(0, x_plus);
        moving = at_nodes(engine, born, choices, &nodes, s, power);
        fixed = at_nodes(engine, born, choices, &nodes, s * pow(x_plus, power), 0);
        assert_close(fixed.batch.x_plus[0], x_plus, 1e-14);
        sum +=
            act(&nodes, moving.batch.pair_threshold_k, fixed.batch.pair_threshold_k, DIPOLAR_PIECES, x_plus);
    }
    free_sample(&moving);
    free_sample(&fixed);
    return sum;
}

/* The moment of the rest of 6.55, over T_a'^2: Kbar of 6.56, and the square bracket. s is 1. */
static double other_terms(bool from_gluon, bool to_gluon, double m, bool fixed_born) {
    const rule nodes = tanh_sinh(0, 1);
    const bool diagonal = from_gluon == to_gluon;
    const double gamma = to_gluon ? GAMMA_G(4) / CA : 1.5;
    const double k = (to_gluon ? 67.0 / 18 - 40 * TR / (9 * CA) : 3.5) - PI * PI / 6;
    const double q = sqrt(1 + m * m);
    double sum =
        diagonal ? 5 * PI * PI / 6 - gamma - k + gamma * (log(1 - 2 * m * q + 2 * m * m) + 2 * m / (q + m))
                 : 0;
    for (int n = 0; n < NODES; n++) {
        const double x = nodes.x[n], t = 1 - x, mu2 = m * m * (fixed_born ? x : 1);
        const double regular = !to_gluon  ? -1 - x
                               : diagonal ? 2 * (t / x - 1 + x * t)
                                          : CF / CA * (1 + t * t) / x;
        const double prime = !to_gluon ? t : diagonal ? 0 : CF / CA * x;
        sum += nodes.weight[n] * (x * x * (regular * log(t / x * t / (t + mu2)) + prime) -
                                  (diagonal ? 2 * (1 + x) * log(t / x) : 0));
    }
    return sum;
}

static void moments_of_k(void **state) {
    static const struct {
        const char *born;
        dipolar_parent parent;
        double mass, expected[2];
    } CASES[] = {
        {"h u > t a a", DIPOLAR_PARENT_SAME, 0.5, {3.057702718303, 3.498062140188}},
        {"h g > go a a", DIPOLAR_PARENT_OTHER, 0.5, {-0.08497185979759, -0.06233975064931}},
        {"h g > go a a", DIPOLAR_PARENT_SAME, 0.5, {2.866516033759, 3.357797701227}},
        {"h u > ul a a", DIPOLAR_PARENT_SAME, 0.5, {3.129458435904, 3.530220607414}},
        {"h g > g a a", DIPOLAR_PARENT_SAME, 0, {0.6605514347725, 0.6737639606952}},
    };
    for (size_t n = 0; n < COUNT_OF(CASES); n++)
        for (int convention = DIPOLAR_FIXED_S_JA; convention <= DIPOLAR_FIXED_BORN; convention++) {
            setup choices = MODEL;
            choices.t = choices.squark = choices.gluino = 0.5;
            choices.settings.convention = convention;
            const bool to_gluon = CASES[n].born[2] == 'g';
            const double rest = other_terms(to_gluon && CASES[n].parent == DIPOLAR_PARENT_SAME, to_gluon,
                                            CASES[n].mass, convention == DIPOLAR_FIXED_BORN);
            assert_near(moment(*state, CASES[n].born, &choices, CASES[n].parent, 1) - rest,
                        CASES[n].expected[convention], 1e-10, 1);
        }
}

/* D.53 with the endpoint term that the paper leaves out there; as printed it would give 26.1382667153. */
static void moment_of_corrected_d53(void **state) {
    const setup choices = {.gluino = 1, .nf = 3};
    const double sum = moment(*state, "h g > go a a", &choices, DIPOLAR_PARENT_SAME, 4) +
                       moment(*state, "h g > go a a", &choices, DIPOLAR_PARENT_SAME, 10);
    assert_near(CA / 2 * sum, 28.5713243457, 1e-10, 1);
}

static double endpoint_of(dipolar_engine *engine, const char *born, dipolar_convention convention) {
    const setup choices = {.t = 0.5, .squark = 0.5, .settings.convention = convention};
    const rule nodes = tanh_sinh(0, 1);
    sample points = at_nodes(engine, born, &choices, &nodes, 1, 0);
    const double endpoint = -points.batch.pair_k[DIPOLAR_ENDPOINT] / COUPLING;
    free_sample(&points);
    return endpoint;
}

/* B.12 at m^2 / (x s_ja) = 1/4. */
static void shift_of_the_endpoint(void **state) {
    const char *const borns[] = {"h u > t a a", "h u > ul a a"};
    const double expected[] = {1.022004783908, 0.8611287524633};
    for (size_t n = 0; n < COUNT_OF(borns); n++)
        assert_near(endpoint_of(*state, borns[n], DIPOLAR_FIXED_BORN) -
                        endpoint_of(*state, borns[n], DIPOLAR_FIXED_S_JA),
                    expected[n], 1e-12, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(bracket_of_i), cmocka_unit_test(moments_of_k),
                                       cmocka_unit_test(moment_of_corrected_d53),
                                       cmocka_unit_test(shift_of_the_endpoint)};
    return RUN_WITH_ENGINE(tests);
}
