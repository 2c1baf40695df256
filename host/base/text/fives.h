/* Exact powers of five, for turning decimal digits into doubles and back. */
#ifndef DIPOLAR_HOST_BASE_TEXT_FIVES_H
#define DIPOLAR_HOST_BASE_TEXT_FIVES_H

#include <stdint.h>

__extension__ typedef unsigned __int128 double_word;

/* For an exponent from 0 to 27. */
static inline uint64_t power_of_five(int exponent) {
    static const uint64_t low[] = {1, 5, 25, 125, 625, 3125, 15625, 78125};
    static const uint64_t high[] = {1, 390625, 152587890625, 59604644775390625};
    return low[exponent % 8] * high[exponent / 8];
}

#endif
