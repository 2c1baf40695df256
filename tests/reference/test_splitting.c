/* The splitting functions against 4.6 to 4.16 as printed. */
#include <math.h>

#include "tests/support/harness.h"

typedef struct outputs {
    double diagonal, tensor, average;
} outputs;

static const double CF = 4.0 / 3, CA = 3, TR = 0.5;

static outputs evaluate(dipolar_splitting_function function, double z, double kt2, double mass,
                        double epsilon) {
    outputs p;
    const dipolar_splitting_batch batch = {sizeof batch, 1,    function,    mass,      epsilon,
                                           &z,           &kt2, &p.diagonal, &p.tensor, &p.average};
    assert_succeeds(dipolar_splitting_evaluate(&batch, &error));
    return p;
}

static void expect(outputs p, double diagonal, double tensor, double average) {
    assert_close(p.diagonal, diagonal, 1e-13);
    assert_close(p.tensor, tensor, 1e-13);
    assert_close(p.average, average, 1e-13);
}

static void expect_diagonal(outputs p, double value) { expect(p, value, 0, value); }

/* 4.3 */
static double pair_mass2(double z, double kt2, double mi, double mj) {
    return kt2 / (z * (1 - z)) + mi * mi / z + mj * mj / (1 - z);
}

static void check_point(double z, double kt2, double m, double eps) {
    const double keeps = 2 * m * m / (pair_mass2(z, kt2, m, 0) - m * m); /* m^2 / p_Q.p_g */
    const double gives = 2 * m * m / (pair_mass2(z, kt2, 0, m) - m * m);
    const double qq = (1 + z * z) / (1 - z) - eps * (1 - z) - keeps;
    const double qg = (1 + (1 - z) * (1 - z)) / z - eps * z - gives;
    expect_diagonal(evaluate(DIPOLAR_P_QUARK_QUARK, z, kt2, m, eps), CF * qq);
    expect_diagonal(evaluate(DIPOLAR_P_QUARK_GLUON, z, kt2, m, eps), CF * qg);
    expect_diagonal(evaluate(DIPOLAR_P_GLUINO_GLUINO, z, kt2, m, eps), CA * qq);
    expect_diagonal(evaluate(DIPOLAR_P_GLUINO_GLUON, z, kt2, m, eps), CA * qg);
    expect_diagonal(evaluate(DIPOLAR_P_SQUARK_SQUARK, z, kt2, m, eps), CF * (2 / (1 - z) - 2 - keeps));
    expect_diagonal(evaluate(DIPOLAR_P_SQUARK_GLUON, z, kt2, m, eps), CF * (2 / z - 2 - gives));

    const double s = pair_mass2(z, kt2, m, m), poles = z / (1 - z) + (1 - z) / z;
    expect(evaluate(DIPOLAR_P_GLUON_QUARK, z, kt2, m, eps), TR, -4 * TR / s,
           TR * (1 - (2 * z * (1 - z) - 2 * m * m / s) / (1 - eps)));
    expect(evaluate(DIPOLAR_P_GLUON_GLUON, z, kt2, 0, eps), 2 * CA * poles,
           2 * CA * -2 * (1 - eps) * z * (1 - z) / -kt2, 2 * CA * (poles + z * (1 - z)));
}

static void functions_are_the_printed_ones(void **state) {
    (void)state;
    check_point(0.3, 25, 4.7, 0);
    check_point(0.85, 900, 173, -0.2);
    check_point(0.1, 2, 0, 0.3);
}

/* At k_perp = 0 the printed form of 4.7 is a difference of two terms of size 2 / z. */
static void dead_cone_keeps_its_digits(void **state) {
    (void)state;
    assert_close(evaluate(DIPOLAR_P_QUARK_GLUON, 1e-12, 0, 173, 0).diagonal, CF * 1e-12, 1e-15);
    assert_true(evaluate(DIPOLAR_P_SQUARK_SQUARK, 0.4, 0, 400, 0).diagonal == 0);
}

static void bad_input_is_named_and_nothing_is_written(void **state) {
    (void)state;
    const struct {
        int function;
        double z, kt2, mass, epsilon;
        const char *message;
    } cases[] = {
        {DIPOLAR_P_QUARK_QUARK, 1, 1, 0, 0, "point 1: z is 1"},
        {DIPOLAR_P_QUARK_QUARK, NAN, 1, 0, 0, "point 1: z is"},
        {DIPOLAR_P_QUARK_QUARK, 0.5, -1, 5, 0, "point 1: kt2 is -1"},
        {DIPOLAR_P_GLUON_QUARK, 0.5, 0, 0, 0, "point 1: kt2 is 0"},
        {DIPOLAR_P_GLUON_GLUON, 0.5, 1e-320, 0, 0, "beyond the range"},
        {DIPOLAR_P_GLUON_GLUON, 0.5, 1, 5, 0, "g > g g has none"},
        {DIPOLAR_P_QUARK_QUARK, 0.5, 1, -5, 0, "the mass is -5"},
        {DIPOLAR_P_QUARK_QUARK, 0.5, 1, 0, 1, "epsilon is 1"},
        {8, 0.5, 1, 0, 0, "no splitting function"},
    };
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        double average[2] = {7, 7};
        const dipolar_splitting_batch batch = {.size = sizeof batch,
                                               .count = 2,
                                               .function = (dipolar_splitting_function)cases[n].function,
                                               .mass = cases[n].mass,
                                               .epsilon = cases[n].epsilon,
                                               .z = (double[]){0.5, cases[n].z},
                                               .kt2 = (double[]){1, cases[n].kt2},
                                               .average = average};
        assert_fails(dipolar_splitting_evaluate(&batch, &error), DIPOLAR_ERROR_ARGUMENT, cases[n].message);
        assert_true(average[0] == 7 && average[1] == 7);
    }
    const dipolar_splitting_batch empty = {.size = sizeof empty},
                                  no_input = {.size = sizeof empty, .count = 1};
    assert_succeeds(dipolar_splitting_evaluate(&empty, &error));
    assert_int_equal(dipolar_splitting_evaluate(&no_input, NULL), DIPOLAR_ERROR_ARGUMENT);
    assert_int_equal(dipolar_splitting_evaluate(NULL, NULL), DIPOLAR_ERROR_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(functions_are_the_printed_ones),
        cmocka_unit_test(dead_cone_keeps_its_digits),
        cmocka_unit_test(bad_input_is_named_and_nothing_is_written),
    };
    return RUN_TESTS(tests);
}
