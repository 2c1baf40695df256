/* The dilogarithm, for whichever number type this file is built with. */
#include "host/subtraction/reference/analysis.h"
#include "kernels/base/math/dilog.h"
#include "tests/support/harness.h"

static quad kernel_dilog(double x) {
    const real value = dilog(splat(x));
#ifdef DIPOLAR_LANES
    return value[LANES - 1];
#else
    return value;
#endif
}

/* In units of the number type's epsilon, which is one to two ulp. */
static double error_of(quad value, quad exact) {
    return (double)(quad_abs(value / exact - 1) / REAL_EPSILON);
}

/* From mpmath.polylog, at 50 digits. */
static void matches_known_values(void **state) {
    (void)state;
    const struct {
        double x;
        quad exact;
    } known[] = {
        {-1e12, QUAD(-383.38159802129188319691239539541529898)},
        {-7.5, QUAD(-3.545717104255846224572177609873222607)},
        {-1, QUAD(-0.82246703342411321823620758332301259461)},
        {-0.375, QUAD(-0.34470310868572773087528149525447970547)},
        {0x1p-40, QUAD(9.0949470177313503306817740300942724402e-13)},
        {0.25, QUAD(0.26765263908273260691918382848781157582)},
        {0.5, QUAD(0.58224052646501250590265632015968010874)},
        {0.5625, QUAD(0.67141624818065444927555253095493974887)},
        {1 - 0x1p-30, QUAD(1.6449340465505953490255093226602705601)},
        {1, QUAD(1.6449340668482264364724151666460251892)},
    };
    for (size_t n = 0; n < COUNT_OF(known); n++) {
        assert_near(error_of(kernel_dilog(known[n].x), known[n].exact), 0, 3, 1);
        assert_near((double)(dp_reference_dilog(known[n].x) / known[n].exact - 1), 0, 2e-33, 1);
    }
    assert_true(kernel_dilog(0) == 0);
    assert_near(error_of(kernel_dilog(1 + 0x1p-52), PI2 / 6), 0, 1, 1);
}

/* In binary128 the power series, against which this compares, has errors of its own. */
static void is_accurate_everywhere(void **state) {
    (void)state;
    enum { POINTS = 2000 };
    double worst = 0;
    for (int n = 0; n < POINTS; n++) {
        const double u = (n + 0.5) / POINTS;
        const double arguments[] = {4 * u - 3, 0.4 + 0.2 * u, 1 - exp(-36 * u), exp(-80 * u),
                                    -exp(160 * u - 80)};
        for (size_t which = 0; which < COUNT_OF(arguments); which++) {
            const double error =
                error_of(kernel_dilog(arguments[which]), dp_reference_dilog(arguments[which]));
            assert_true(error <= (IN_HIGH_PRECISION ? 12 : 4));
            worst = fmax(worst, error);
        }
    }
    print_message("The largest relative error is %.2f epsilon.\n", worst);
}

int main(void) {
#if DIPOLAR_LANES > 2
    if (!(LANES == 8 ? __builtin_cpu_supports("avx512vl") : __builtin_cpu_supports("avx2"))) {
        print_message("Skipped: this CPU does not have %s\n", LANES == 8 ? "AVX-512" : "AVX2");
        return EXIT_SKIPPED;
    }
#endif
    const struct CMUnitTest tests[] = {cmocka_unit_test(matches_known_values),
                                       cmocka_unit_test(is_accurate_everywhere)};
    return RUN_TESTS(tests);
}
