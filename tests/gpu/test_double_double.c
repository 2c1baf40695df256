/* The arithmetic of the device's rescue, on the host and against binary128. */
#include "kernels/base/math/double_double.h"
#include "tests/support/scratch.h"

enum { TRIALS = 20000 };

/* Half a unit in the last place of the low part. */
#define UNIT 0x1p-106

static quad whole(precise x) { return (quad)x.high + x.low; }

static precise random_number(uint64_t *seed, double decades) {
    const double high = pow(10, decades * (2 * next_uniform(seed) - 1));
    return make_precise(high * (1 + (quad)1e-16 * next_uniform(seed)));
}

static void assert_within(precise found, quad expected, double units) {
    assert_near((double)(whole(found) - expected), 0, units * UNIT, (double)expected);
    assert_true(found.high + found.low == found.high);
}

static void operations_lose_a_few_units(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int n = 0; n < TRIALS; n++) {
        const precise a = random_number(&seed, n % 2 ? 1 : 60),
                      b = dd_negate(random_number(&seed, n % 2 ? 1 : 60));
        assert_within(dd_multiply(a, b), whole(a) * whole(b), 5);
        assert_within(dd_divide(a, b), whole(a) / whole(b), 15);
        assert_within(dd_sqrt(a), quad_sqrt(whole(a)), 5);
        assert_within(dd_ratio(n + 1, 3 * n + 7), (quad)(n + 1) / (3 * n + 7), 1);
        /* Terms that cancel to 1 to 30 digits. */
        const precise nearly = make_precise(-whole(a) * (1 + (quad)pow(10, -1 - n % 30)));
        assert_within(dd_add(a, nearly), whole(a) + whole(nearly), 3);
        assert_within(dd_add(a, dd_negate(b)), whole(a) - whole(b), 3);
    }
}

static void functions_lose_a_few_more(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int n = 0; n < TRIALS; n++) {
        const precise a = random_number(&seed, n % 2 ? 1 : 200), b = random_number(&seed, 10),
                      c = random_number(&seed, 10);
        const precise near_one = make_precise(1 + (quad)(n % 2 ? 1 : -1) * pow(10, -1 - n % 25));
        assert_within(dd_log(a), quad_log(whole(a)), 20);
        assert_within(dd_log(near_one), quad_log(whole(near_one)), 20);
        assert_within(dd_atan2(b, c), quad_atan2(whole(b), whole(c)), 20);
    }
}

static void the_ends_of_the_ranges(void **state) {
    (void)state;
    const precise zero = {0, 0}, one = {1, 0};
    assert_true(whole(dd_sqrt(zero)) == 0 && whole(dd_log(one)) == 0);
    assert_true(dd_log(zero).high == -INFINITY);
    assert_true(isnan(dd_sqrt(dd_negate(one)).high) && isnan(dd_log(dd_negate(one)).high));
    assert_false(isfinite(dd_divide(one, zero).high));
    assert_within(dd_atan2(one, zero), QUAD_PI / 2, 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(operations_lose_a_few_units),
                                       cmocka_unit_test(functions_lose_a_few_more),
                                       cmocka_unit_test(the_ends_of_the_ranges)};
    return RUN_TESTS(tests);
}
