#include "host/base/text/tokens.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/text/digits.h"

/* Enough for the exact expansion of any double in the range of momenta. */
enum { MOST_DIGITS = 256 };

int dp_split(const char **cursor, char stop, token *tokens, int capacity) {
    int count = 0;
    const char *c = dp_skip_blanks(*cursor);
    for (; *c && *c != stop; c = dp_skip_blanks(c), count++) {
        const char *first = c;
        while (*c != stop && ((unsigned char)*c > ' ' || (*c && !dp_is_blank(*c))))
            c++;
        if (count < capacity)
            tokens[count] = (token){first, (size_t)(c - first)};
    }
    *cursor = c;
    return count;
}

static token drop(token word, size_t count) { return (token){word.text + count, word.length - count}; }

/* Removes a sign, and says whether it was a minus. */
static bool take_sign(token *word) {
    if (word->length == 0 || (*word->text != '-' && *word->text != '+'))
        return false;
    *word = drop(*word, 1);
    return word->text[-1] == '-';
}

bool dp_parse_integer(token word, int *value) {
    const bool negative = take_sign(&word);
    int64_t magnitude = 0;
    for (size_t i = 0; i < word.length; i++) {
        magnitude = 10 * magnitude + (word.text[i] - '0');
        if (!dp_is_digit(word.text[i]) || magnitude > INT32_MAX)
            return false;
    }
    *value = (int)(negative ? -magnitude : magnitude);
    return word.length > 0;
}

/* In ASCII, a letter's case is one bit. */
static char lower(char letter) { return (char)(letter | 0x20); }

static bool spells(token word, const char *letters) {
    if (word.length != strlen(letters))
        return false;
    for (size_t i = 0; i < word.length; i++)
        if (lower(word.text[i]) != letters[i])
            return false;
    return true;
}

/* The run of digits and points from `first` to `end`, times a power of ten. */
typedef struct decimal {
    const char *first;
    const char *end;
    uint64_t whole; /* The digits as an integer, if there are at most WHOLE_DIGITS `significant` ones. */
    ptrdiff_t significant;
    int64_t exponent; /* Of the last digit. */
} decimal;

static const char *scan_digits(const char *c, const char *end, uint64_t *whole) {
    uint64_t value = *whole;
    while (end - c >= WORD_BYTES && append_eight_digits(c, &value))
        c += WORD_BYTES;
    for (; c != end && dp_is_digit(*c); c++)
        value = 10 * value + (uint64_t)(*c - '0');
    *whole = value;
    return c;
}

static bool scan_exponent(token word, bool has_point, int *exponent) {
    if (lower(*word.text) == 'e' || lower(*word.text) == 'd')
        return dp_parse_integer(drop(word, 1), exponent);
    /* Fortran drops the letter to make room for a third digit: 0.1234-100. */
    return has_point && word.length == sizeof "-100" - 1 && (*word.text == '-' || *word.text == '+') &&
           word.text[1] != '0' && dp_parse_integer(word, exponent);
}

static bool scan_decimal(token word, decimal *number) {
    const char *end = word.text + word.length;
    *number = (decimal){.first = word.text};
    const char *c = scan_digits(word.text, end, &number->whole);
    const bool has_point = c != end && *c == '.';
    if (has_point) {
        const char *fraction = c + 1;
        c = scan_digits(fraction, end, &number->whole);
        number->exponent = fraction - c;
    }
    number->end = c;
    number->significant = c - word.text - has_point;
    int exponent = 0;
    if (number->significant == 0 || number->significant > MOST_DIGITS ||
        (c != end && !scan_exponent((token){c, (size_t)(end - c)}, has_point, &exponent)))
        return false;
    number->exponent += exponent;
    for (const char *zero = word.text; zero != c && (*zero == '0' || *zero == '.'); zero++)
        number->significant -= *zero == '0';
    return true;
}

/* Without a decimal point, strtod reads the same in every locale. */
static double round_any(const decimal *number) {
    char text[MOST_DIGITS + 32];
    size_t count = 0;
    for (const char *c = number->first; c != number->end; c++)
        if (*c != '.')
            text[count++] = *c;
    (void)snprintf(text + count, sizeof text - count, "e%lld", (long long)number->exponent);
    return strtod(text, NULL);
}

bool dp_parse_real(token word, double *value) {
    const bool negative = take_sign(&word);
    decimal number;
    if (scan_decimal(word, &number))
        *value = number.significant <= WHOLE_DIGITS && llabs(number.exponent) <= WHOLE_POWER
                     ? nearest_double(number.whole, (int)number.exponent)
                     : round_any(&number);
    else if (spells(word, "nan"))
        *value = NAN;
    else if (spells(word, "inf") || spells(word, "infinity"))
        *value = INFINITY;
    else
        return false;
    if (negative)
        *value = -*value;
    return true;
}
