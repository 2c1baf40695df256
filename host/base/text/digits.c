#include "host/base/text/digits.h"

#include <stdlib.h>

#include "host/base/text/fives.h"

static double power_of_two(int exponent) {
    const uint64_t bits = (uint64_t)(DBL_MAX_EXP - 1 + exponent) << (DBL_MANT_DIG - 1);
    double power = 0;
    memcpy(&power, &bits, sizeof power);
    return power;
}

/* As whole x 5^exponent x 2^exponent, so that only the conversion to a double rounds. */
double dp_round_once(uint64_t whole, int exponent) {
    const uint64_t fives = power_of_five(abs(exponent));
    if (exponent >= 0)
        return (double)((double_word)whole * fives) * power_of_two(exponent);
    const int up = __builtin_clzll(whole), down = __builtin_clzll(fives);
    const double_word dividend = (double_word)(whole << up) << 62;
    const uint64_t divisor = fives << down, quotient = (uint64_t)(dividend / divisor);
    /* The quotient has 62 or 63 bits, so its last can stand for any remainder. */
    const uint64_t inexact = (double_word)quotient * divisor != dividend;
    return (double)(int64_t)(quotient | inexact) * power_of_two(exponent + down - up - 62);
}
