/* From decimal digits to the nearest double, for the numbers that files mostly hold. All inline, for speed.
 */
#ifndef DIPOLAR_HOST_BASE_TEXT_DIGITS_H
#define DIPOLAR_HOST_BASE_TEXT_DIGITS_H

#include <float.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* So many digits fit into 64 bits, and such a power of 5 into 63. */
enum { WHOLE_DIGITS = 19, WHOLE_POWER = 27 };

enum { WORD_BYTES = 8 };

#define EACH_BYTE(byte) ((byte)*UINT64_C(0x0101010101010101))

/* With the first character in the lowest byte. */
static inline uint64_t load_word(const char *text) {
    uint64_t word = 0;
    memcpy(&word, text, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* The values of eight digits, a byte each, or anything else for other characters. */
static inline uint64_t load_digits(const char *text) { return load_word(text) ^ EACH_BYTE('0'); }

/* 0 if all eight are digits. */
static inline uint64_t non_digits(uint64_t digits) {
    return (digits | (digits + EACH_BYTE(6))) & EACH_BYTE(0xf0);
}

/* Neighbours are joined into numbers of two digits, then four, then eight. */
static inline uint64_t join_digits(uint64_t digits) {
    const uint64_t pairs = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
    const uint64_t fours = (pairs * (100 << 16 | 1)) >> 16 & 0x0000ffff0000ffff;
    return (fours * (UINT64_C(10000) << 32 | 1)) >> 32;
}

/* Returns false, and changes nothing, unless all eight characters are digits. */
static inline bool append_eight_digits(const char *text, uint64_t *whole) {
    const uint64_t digits = load_digits(text);
    if (non_digits(digits))
        return false;
    *whole = *whole * 100000000 + join_digits(digits);
    return true;
}

/* whole x 10^exponent for a `whole` that is not 0, by way of integers. */
double dp_round_once(uint64_t whole, int exponent);

/* whole x 10^exponent, correctly rounded, for an exponent of at most WHOLE_POWER either way. */
static inline double nearest_double(uint64_t whole, int exponent) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    /* Here both numbers are exact in a double, so the one division rounds correctly. */
    if (whole >> DBL_MANT_DIG == 0 && (unsigned)-exponent < sizeof powers / sizeof *powers)
        return (double)(int64_t)whole / powers[-exponent];
    return whole ? dp_round_once(whole, exponent) : 0;
}

#endif
