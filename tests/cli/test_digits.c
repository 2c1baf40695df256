/* The program's numbers against the C library's printf. */
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "host/base/text/write_number.h"
#include "tests/support/harness.h"

static void assert_as_printf(double value) {
    char ours[NUMBER_BYTES + 1], theirs[NUMBER_BYTES];
    *dp_write_real(ours, value) = '\0';
    (void)snprintf(theirs, sizeof theirs, "%.16e", value);
    assert_string_equal(ours, value == 0 ? "0.0" : theirs);
}

static void assert_neighbours_as_printf(double value) {
    assert_as_printf(value);
    assert_as_printf(nextafter(value, 0));
    assert_as_printf(-nextafter(value, INFINITY));
}

static void where_the_exponent_changes(void **state) {
    (void)state;
    for (int exponent = -1074; exponent <= 1023; exponent++)
        assert_neighbours_as_printf(ldexp(1, exponent));
    for (int exponent = -323; exponent <= 308; exponent++) {
        char power[16];
        (void)snprintf(power, sizeof power, "1e%d", exponent);
        assert_neighbours_as_printf(strtod(power, NULL));
    }
    assert_neighbours_as_printf(DBL_MAX);
    assert_as_printf(-0.0);
}

/* Short significands give the ties. DIPOLAR_TEST_NUMBERS asks for a longer search. */
static void random_numbers_and_ties(void **state) {
    (void)state;
    const char *asked = getenv("DIPOLAR_TEST_NUMBERS");
    uint64_t bits = 1;
    for (long left = asked ? strtol(asked, NULL, 10) : 50000; left > 0; left--) {
        bits = bits * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
        assert_as_printf(ldexp((double)(bits >> 11), (int)(left % 1100) - 1080));
        assert_as_printf(ldexp((double)(bits >> (11 + left % 53)), -(int)(left % 31)));
    }
}

static void integers(void **state) {
    (void)state;
    static const int64_t VALUES[] = {0, -1, 9, 10, -100, INT64_MAX, INT64_MIN};
    for (size_t i = 0; i < COUNT_OF(VALUES); i++) {
        char ours[NUMBER_BYTES], theirs[NUMBER_BYTES];
        *dp_write_integer(ours, VALUES[i]) = '\0';
        (void)snprintf(theirs, sizeof theirs, "%" PRId64, VALUES[i]);
        assert_string_equal(ours, theirs);
        *dp_write_unsigned(ours, (uint64_t)VALUES[i]) = '\0';
        (void)snprintf(theirs, sizeof theirs, "%" PRIu64, (uint64_t)VALUES[i]);
        assert_string_equal(ours, theirs);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(where_the_exponent_changes),
        cmocka_unit_test(random_numbers_and_ties),
        cmocka_unit_test(integers),
    };
    return RUN_TESTS(tests);
}
