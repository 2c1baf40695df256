#include "host/base/text/numerals.h"

#include <string.h>

static const char MINUS_SIGN[] = "\xe2\x88\x92";
enum { MINUS_BYTES = sizeof MINUS_SIGN - 1 };

static bool has_minus_sign_at(token word, size_t i) {
    return word.length - i >= MINUS_BYTES && memcmp(word.text + i, MINUS_SIGN, MINUS_BYTES) == 0;
}

bool dp_parse_typed_real(token word, double *value) {
    char plain[320];
    if (word.length >= sizeof plain)
        return false;
    size_t length = 0;
    for (size_t i = 0; i < word.length; i++) {
        const bool is_minus = has_minus_sign_at(word, i);
        plain[length++] = (char)(is_minus ? '-' : word.text[i] == ',' ? '.' : word.text[i]);
        i += is_minus ? MINUS_BYTES - 1 : 0;
    }
    plain[length] = '\0';
    return dp_parse_real((token){plain, length}, value);
}

static size_t count_digits(token word, size_t from) {
    size_t end = from;
    while (end < word.length && dp_is_digit(word.text[end]))
        end++;
    return end - from;
}

bool dp_may_group(token word, char mark) {
    const bool has_sign = word.length > 0 && (*word.text == '-' || *word.text == '+');
    const size_t first = has_minus_sign_at(word, 0) ? MINUS_BYTES : has_sign;
    const size_t at = first + count_digits(word, first);
    return at > first && at - first <= 3 && word.length == at + 4 && word.text[first] != '0' &&
           word.text[at] == mark && count_digits(word, at + 1) == 3;
}
