/* The events near each limit: that they are physical, and that lambda means what the header says. */
#include "host/subtraction/check/points.h"
#include "tests/support/harness.h"

enum { CAPACITY = 64 };

static const char *const processes[] = {"g g > t t~ g",       "u u~ > z g",    "h > b b~ g",
                                        "mu+ mu- > u u~ g g", "e- u > e- u g", "u g > go t1 t1~ u g"};

static void read_vectors(const double *momenta, int legs, reference_vector *p) {
    for (int at = 0; at < 4 * legs; at++)
        p[at / 4].c[at % 4] = momenta[at];
}

static void assert_physical(const dipolar_process *process, const reference_vector *p, double precision) {
    reference_vector total = {{0}};
    for (int leg = 0; leg < process->legs; leg++) {
        assert_true(quad_abs(on_shell(p[leg], process->masses[leg]).c[0] - p[leg].c[0]) <=
                    precision * p[leg].c[0]);
        total = plus(total, times(leg < process->incoming ? -1 : 1, p[leg]));
    }
    for (int c = 0; c < 4; c++)
        assert_true(quad_abs(total.c[c]) <= precision * p[0].c[0]);
}

static quad separation(reference_vector p, reference_vector q) {
    return 1 - euclidean(p, q) / quad_sqrt(euclidean(p, p) * euclidean(q, q));
}

static double measured_lambda(const dipolar_process *process, dipolar_limit limit,
                              const reference_vector *p) {
    const quad sqrt_s = p[0].c[0] + (process->incoming == 2 ? p[1].c[0] : 0);
    const quad masses = dp_mass_sum(process, process->incoming, process->legs);
    if (limit.region == DIPOLAR_REGION_THRESHOLD)
        return (double)(sqrt_s / masses - 1);
    const reference_vector pi = p[limit.emitted];
    if (limit.region == DIPOLAR_REGION_SOFT && process->legs - process->incoming == 2)
        return (double)(2 * pi.c[0] / sqrt_s);
    if (limit.region == DIPOLAR_REGION_SOFT)
        return (double)(2 * pi.c[0] * sqrt_s / (squared(sqrt_s) - squared(masses)));
    const reference_vector pj = p[limit.partner];
    const double mi = process->masses[limit.emitted], mj = process->masses[limit.partner];
    if (limit.region == DIPOLAR_REGION_QUASI_COLLINEAR)
        return (double)(fmax(mi, mj) / (sqrt_s - masses));
    if (limit.partner < process->incoming)
        return (double)separation(pi, pj);
    return (double)(2 * (minkowski(pi, pj) - (quad)mi * mj) / squared(sqrt_s - masses));
}

static void check_limit(const dipolar_plan *plan, dipolar_limit limit) {
    const dipolar_process *const process = dipolar_plan_process(plan);
    dipolar_approach approach = {.size = sizeof approach,
                                 .limit = limit,
                                 .sqrt_s = process->incoming == 1 ? process->masses[0] : 3000};
    for (int decade = 0; decade <= 15; decade++) {
        reference_vector p[DIPOLAR_MAX_LEGS];
        approach.lambda = 0.5 * pow(10, -decade);
        approach.first_event++;
        if (limit.region == DIPOLAR_REGION_QUASI_COLLINEAR && decade > 8)
            break;
        dp_limit_point(plan, &approach, p);
        assert_physical(process, p, 1e-20);
        assert_close(measured_lambda(process, limit, p), approach.lambda, 1e-12);
    }
}

static void every_limit_is_physical_and_as_near_as_asked(void **state) {
    (void)state;
    int limits_seen = 0;
    for (size_t n = 0; n < COUNT_OF(processes); n++) {
        dipolar_plan *const plan = plan_of(processes[n], NULL);
        for (dipolar_region region = DIPOLAR_REGION_SOFT; dipolar_region_name(region); region++) {
            dipolar_limit limits[CAPACITY];
            const int count = dipolar_plan_limits(plan, region, limits, CAPACITY);
            for (int limit = 0; limit < count; limit++, limits_seen++)
                check_limit(plan, limits[limit]);
        }
        dipolar_plan_destroy(plan);
    }
    assert_int_equal(limits_seen, 8 + 4 + 3 + 7 + 3 + 13);
}

static void limits_are_those_of_the_dipoles(void **state) {
    (void)state;
    /* generic, soft, collinear, quasi-collinear, threshold */
    static const int expected[][5] = {{1, 1, 4, 2, 1}, {1, 1, 2, 0, 1}, {1, 1, 2, 0, 0}, {1, 2, 5, 0, 0}};
    for (int n = 0; n < 4; n++) {
        dipolar_plan *const plan = plan_of(processes[n], NULL);
        for (int region = 0; region < 5; region++)
            assert_int_equal(dipolar_plan_limits(plan, (dipolar_region)region, NULL, 0), expected[n][region]);
        dipolar_plan_destroy(plan);
    }
}

static void generic_events_are_clear_of_the_limits(void **state) {
    (void)state;
    enum { LEGS = 16, EVENTS = 20 };
    dipolar_plan *const plan = plan_of("g g > g g g g g g g g g g g g t t~", NULL);
    const dipolar_approach approach = {.size = sizeof approach, .seed = 3};
    double momenta[EVENTS][4 * LEGS];
    assert_succeeds(dipolar_approach_limit(plan, &approach, EVENTS, momenta[0], &error));
    for (int event = 0; event < EVENTS; event++) {
        reference_vector p[LEGS];
        read_vectors(momenta[event], LEGS, p);
        assert_physical(dipolar_plan_process(plan), p, 4e-16);
        quad mean_square = 0;
        for (int i = 2; i < LEGS; i++)
            mean_square += euclidean(p[i], p[i]) / (LEGS - 2);
        for (int i = 2; i < LEGS; i++) {
            assert_true(16 * euclidean(p[i], p[i]) > mean_square);
            for (int j = 0; j < i; j++)
                assert_true(separation(p[i], p[j]) > 0.02);
        }
    }
    dipolar_plan_destroy(plan);
}

static void an_event_keeps_its_path_as_lambda_falls(void **state) {
    (void)state;
    dipolar_plan *const plan = plan_of("u u~ > t t~ g g", NULL);
    const dipolar_limit limits[] = {
        {DIPOLAR_REGION_SOFT, 4, -1}, {DIPOLAR_REGION_COLLINEAR, 4, 1}, {DIPOLAR_REGION_COLLINEAR, 5, 4}};
    for (int n = 0; n < 3; n++) {
        double near[2][24], nearer[24];
        dipolar_approach approach = {.size = sizeof approach, .limit = limits[n], .lambda = 1e-10, .seed = 9};
        assert_succeeds(dipolar_approach_limit(plan, &approach, 2, near[0], &error));
        approach.lambda = 1e-12;
        approach.first_event = 1;
        assert_succeeds(dipolar_approach_limit(plan, &approach, 1, nearer, &error));
        for (int at = 0; at < 24; at++)
            assert_true(fabs(near[1][at] - nearer[at]) < 1000 * 1e-5);
        assert_true(fabs(near[0][9] - nearer[9]) > 1);
        if (limits[n].partner == 1) /* the azimuth about the beam */
            assert_close(near[1][17] / near[1][18], nearer[17] / nearer[18], 1e-14);
    }
    dipolar_plan_destroy(plan);
}

static void impossible_requests_name_their_cause(void **state) {
    (void)state;
    const struct {
        const char *process;
        dipolar_approach approach;
        const char *message;
    } cases[] = {
        {"g g > t t~ g", {.limit = {DIPOLAR_REGION_SOFT, 2, -1}, .lambda = 0.1}, "must be massless"},
        {"g g > t t~ g", {.limit = {DIPOLAR_REGION_SOFT, 5, -1}, .lambda = 0.1}, "must be a final one"},
        {"g g > t t~ g", {.limit = {DIPOLAR_REGION_COLLINEAR, 4, 4}, .lambda = 0.1}, "another leg"},
        {"g g > t t~ g", {.limit = {DIPOLAR_REGION_COLLINEAR, 3, 0}, .lambda = 0.1}, "must be massless"},
        {"g g > t t~ g",
         {.limit = {DIPOLAR_REGION_QUASI_COLLINEAR, 4, 0}, .lambda = 0.1},
         "must be a final leg"},
        {"g g > t t~ g", {.limit = {DIPOLAR_REGION_SOFT, 4, -1}}, "lambda is 0"},
        {"g g > t t~ g", {.sqrt_s = 346}, "above 346 GeV"},
        {"g g > t t~ g", {.rapidity = NAN}, "rapidity"},
        {"g g > g g g", {.limit = {DIPOLAR_REGION_THRESHOLD, -1, -1}, .lambda = 0.1}, "final masses"},
        {"g g > g g g", {.limit = {DIPOLAR_REGION_QUASI_COLLINEAR, 4, 3}, .lambda = 0.1}, "neither leg"},
        {"h > b b~ g", {.limit = {DIPOLAR_REGION_THRESHOLD, -1, -1}, .lambda = 0.1}, "a decay"},
    };
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        dipolar_plan *const plan = plan_of(cases[n].process, NULL);
        dipolar_approach approach = cases[n].approach;
        approach.size = sizeof approach;
        double momenta[20];
        assert_fails(dipolar_approach_limit(plan, &approach, 1, momenta, &error), DIPOLAR_ERROR_ARGUMENT,
                     cases[n].message);
        dipolar_plan_destroy(plan);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_limit_is_physical_and_as_near_as_asked),
        cmocka_unit_test(limits_are_those_of_the_dipoles),
        cmocka_unit_test(generic_events_are_clear_of_the_limits),
        cmocka_unit_test(an_event_keeps_its_path_as_lambda_falls),
        cmocka_unit_test(impossible_requests_name_their_cause),
    };
    return RUN_TESTS(tests);
}
