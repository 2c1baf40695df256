#include "host/io/tokens.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Enough for the exact expansion of any double in the range of momenta. */
enum { MOST_DIGITS = 256 };

static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }
static bool is_digit(char c) { return c >= '0' && c <= '9'; }

const char *dp_skip_blanks(const char *text) {
    while (is_blank(*text))
        text++;
    return text;
}

int dp_split(const char **cursor, char stop, token *tokens, int capacity) {
    int count = 0;
    const char *c = dp_skip_blanks(*cursor);
    for (; *c && *c != stop; c = dp_skip_blanks(c), count++) {
        const char *first = c;
        while (*c && *c != stop && !is_blank(*c))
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
        if (!is_digit(word.text[i]) || magnitude > INT32_MAX)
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

/* digits x 10^exponent */
typedef struct decimal {
    char digits[MOST_DIGITS + 32]; /* With room to append the exponent. */
    int count;
    int64_t exponent;
} decimal;

static bool scan_decimal(token word, decimal *number) {
    bool after_point = false;
    size_t i = 0;
    number->count = 0;
    number->exponent = 0;
    for (; i < word.length; i++) {
        if (is_digit(word.text[i]) && number->count < MOST_DIGITS) {
            number->digits[number->count++] = word.text[i];
            number->exponent -= after_point;
        } else if (word.text[i] == '.' && !after_point) {
            after_point = true;
        } else {
            break;
        }
    }
    int exponent = 0;
    if (i < word.length) {
        const char marker = lower(word.text[i]);
        if ((marker != 'e' && marker != 'd') || !dp_parse_integer(drop(word, i + 1), &exponent))
            return false;
    }
    number->exponent += exponent;
    return number->count > 0;
}

static double nearest_double(decimal *number) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    enum { EXACT_DIGITS = 15, EXACT_POWER = 22 };
    /* Here both factors are exact in a double, so the one operation rounds correctly. */
    if (number->count <= EXACT_DIGITS && llabs(number->exponent) <= EXACT_POWER) {
        int64_t whole = 0;
        for (int i = 0; i < number->count; i++)
            whole = 10 * whole + (number->digits[i] - '0');
        return number->exponent < 0 ? (double)whole / powers[-number->exponent]
                                    : (double)whole * powers[number->exponent];
    }
    /* Without a decimal point, strtod reads the same in every locale. */
    (void)snprintf(number->digits + number->count, sizeof number->digits - (size_t)number->count, "e%lld",
                   (long long)number->exponent);
    return strtod(number->digits, NULL);
}

bool dp_parse_real(token word, double *value) {
    const bool negative = take_sign(&word);
    decimal number;
    if (scan_decimal(word, &number))
        *value = nearest_double(&number);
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
