/* Sums of doubles as long integers. They are exact, so the order of the terms does not matter: not among
 * threads, not among a device's atomic additions, and not among ranks. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_RUN_EXACT_SUM_H
#define DIPOLAR_KERNELS_INTEGRATOR_RUN_EXACT_SUM_H

#include <string.h>

#include "kernels/base/math/real.h"

/* Digit n has the value 2^(32 n + LOWEST_BIT). The upper half of its word takes the carries of 2^31 terms. */
enum { DIGITS = 18, DIGIT_BITS = 32, LOWEST_BIT = -288 };

typedef struct exact_sum {
    int64_t digits[DIGITS];
} exact_sum;

/* A term as  low + 2^32 high,  in units of the digit at `place`. */
typedef struct exact_term {
    int place;
    int64_t low, high;
} exact_term;

/* A double is a sign bit, 11 bits of exponent and 52 of mantissa, with
 *
 *     |term| = (2^52 + mantissa) 2^(exponent - 1075).
 *
 * |term| must be below 2^250. Its bits below 2^LOWEST_BIT, about 2e-87, are left out. */
KERNEL exact_term split_term(double term) {
    uint64_t bits;
    memcpy(&bits, &term, sizeof bits);
    const uint64_t leading = (uint64_t)1 << 52;
    uint64_t mantissa = (bits & (leading - 1)) | leading;
    const int exponent = (int)(bits >> 52 & 0x7ff);
    int lowest = exponent - 1075 - LOWEST_BIT; /* the bit of the sum at which the mantissa starts */
    if (lowest < 0) {
        mantissa = lowest < -52 ? 0 : mantissa >> -lowest;
        lowest = 0;
    }
    const unsigned shift = (unsigned)lowest % DIGIT_BITS;
    const int64_t low = (int64_t)(mantissa << shift & UINT32_MAX),
                  high = (int64_t)(mantissa >> (DIGIT_BITS - shift));
    const exact_term split = {(int)((unsigned)lowest / DIGIT_BITS), bits >> 63 ? -low : low,
                              bits >> 63 ? -high : high};
    return split;
}

KERNEL void add_digit(int64_t *digit, int64_t term) {
#ifdef __CUDACC__
    if (term != 0)
        atomicAdd((unsigned long long *)digit, (unsigned long long)term);
#else
    *digit += term;
#endif
}

KERNEL void add_split_term(exact_sum *sum, exact_term term) {
    int64_t *digits = sum->digits + term.place;
    add_digit(digits, term.low);
    add_digit(digits + 1, term.high & UINT32_MAX);
    add_digit(digits + 2, term.high >> DIGIT_BITS);
}

KERNEL void add_exactly(exact_sum *sum, double term) { add_split_term(sum, split_term(term)); }

/* Leaves the sum in its one form with all digits but the last from 0 to 2^32 - 1. */
KERNEL void carry_digits(exact_sum *sum) {
    const int64_t base = (int64_t)1 << DIGIT_BITS;
    for (int place = 0; place + 1 < DIGITS; place++) {
        const int64_t digit = sum->digits[place] & (base - 1);
        sum->digits[place + 1] += (sum->digits[place] - digit) / base;
        sum->digits[place] = digit;
    }
}

/* The digits must have been carried. */
KERNEL double round_sum(const exact_sum *sum) {
    double value = 0;
    for (int place = DIGITS - 1; place >= 0; place--)
        value = value * 0x1p32 + (double)sum->digits[place];
    return ldexp(value, LOWEST_BIT);
}

#endif
