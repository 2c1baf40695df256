#include "host/base/text/write_number.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/text/fives.h"

#define TEN_TO_16 UINT64_C(10000000000000000)

char *dp_write_unsigned(char *text, uint64_t value) {
    char digits[20];
    size_t first = sizeof digits;
    do
        digits[--first] = (char)('0' + value % 10);
    while ((value /= 10) > 0);
    memcpy(text, digits + first, sizeof digits - first);
    return text + sizeof digits - first;
}

char *dp_write_integer(char *text, int64_t value) {
    *text = '-';
    return dp_write_unsigned(text + (value < 0), value < 0 ? 0 - (uint64_t)value : (uint64_t)value);
}

/* significand x 2^binary x 10^decimal, rounded to the nearest integer and a tie to the even one. The product
 * with 5^decimal is formed exactly, in words of 64 bits; what remains is a shift. `decimal` is from 0 to 340,
 * and the result is below 10^18. */
static uint64_t scale(uint64_t significand, int binary, int decimal) {
    enum { MOST_WORDS = 16, FIVES_IN_A_WORD = 27 };
    uint64_t words[MOST_WORDS];
    int count = 1;
    words[0] = significand;
    for (int left = decimal; left > 0; left -= FIVES_IN_A_WORD) {
        const uint64_t factor = power_of_five(left < FIVES_IN_A_WORD ? left : FIVES_IN_A_WORD);
        double_word carry = 0;
        for (int i = 0; i < count; i++, carry >>= 64) {
            carry += (double_word)words[i] * factor;
            words[i] = (uint64_t)carry;
        }
        words[count++] = (uint64_t)carry;
    }
    words[count] = 0;
    const int shift = -(binary + decimal);
    if (shift <= 0)
        return words[0] << -shift;
    const int word = (shift - 1) / 64, bit = (shift - 1) % 64; /* of the half */
    const uint64_t halves = (uint64_t)(((double_word)words[word + 1] << 64 | words[word]) >> bit);
    /* Fives are odd, so the product ends in as many zeros as the significand does. */
    const bool is_exact = __builtin_ctzll(significand) >= shift - 1;
    return (halves >> 1) + (halves & 1 && (!is_exact || halves & 2));
}

/* Halves the digits three times, in the lanes of one word. The products stand for divisions by 100 and 10. */
static void write_eight_digits(char *text, uint32_t value) {
    const uint64_t fours = value / 10000 | (uint64_t)(value % 10000) << 32;
    const uint64_t hundreds = (fours * 5243 >> 19) & UINT64_C(0x0000007f0000007f);
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000f000f000f000f);
    uint64_t digits = (tens | (twos - 10 * tens) << 8) + UINT64_C(0x0101010101010101) * '0';
    if (__BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__)
        digits = __builtin_bswap64(digits);
    memcpy(text, &digits, sizeof digits);
}

static char *write_scientific(char *text, uint64_t digits, int exponent) {
    enum { TEN_TO_8 = 100000000 };
    text[0] = (char)('0' + digits / TEN_TO_16);
    text[1] = '.';
    write_eight_digits(text + 2, (uint32_t)(digits % TEN_TO_16 / TEN_TO_8));
    write_eight_digits(text + 10, (uint32_t)(digits % TEN_TO_8));
    text += 18;
    *text++ = 'e';
    *text++ = exponent < 0 ? '-' : '+';
    const int size = abs(exponent);
    if (size >= 100)
        *text++ = (char)('0' + size / 100);
    *text++ = (char)('0' + size / 10 % 10);
    *text++ = (char)('0' + size % 10);
    return text;
}

/* Keeps the digits on either side of the decimal separator, which depends on the caller's locale. */
static char *write_by_printf(char *text, double value) {
    enum { DECIMALS = 16 };
    char printed[2 * NUMBER_BYTES];
    (void)snprintf(printed, sizeof printed, "%.*e", DECIMALS, value);
    const char *decimals = printed + strcspn(printed, "e") - DECIMALS;
    return text + snprintf(text, NUMBER_BYTES, "%.*s.%s", 1 + (value < 0), printed, decimals);
}

char *dp_write_real(char *text, double value) {
    enum { FRACTION_BITS = 52, BIAS = 1023, LOG10_OF_2 = 78913 /* in units of 2^-18 */ };
    if (value == 0) {
        text[0] = text[2] = '0';
        text[1] = '.';
        return text + 3;
    }
    if (!isfinite(value))
        return text + snprintf(text, NUMBER_BYTES, "%e", value);
    if (!isnormal(value) || fabs(value) >= 1e16)
        return write_by_printf(text, value);
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const uint64_t unit = UINT64_C(1) << FRACTION_BITS;
    const uint64_t significand = unit | (bits & (unit - 1));
    const int binary = (int)(bits >> FRACTION_BITS & 0x7ff) - BIAS;
    /* The exponent of 2^binary, which is the value's or one less. */
    int exponent = binary * LOG10_OF_2 >> 18;
    uint64_t digits = scale(significand, binary - FRACTION_BITS, 16 - exponent);
    if (digits >= 10 * TEN_TO_16)
        digits = scale(significand, binary - FRACTION_BITS, 16 - ++exponent);
    *text = '-';
    return write_scientific(text + (value < 0), digits, exponent);
}
