/* Splitting lines at blanks, and reading numbers whatever the locale. */
#ifndef DIPOLAR_HOST_BASE_TEXT_TOKENS_H
#define DIPOLAR_HOST_BASE_TEXT_TOKENS_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef struct token {
    const char *text;
    size_t length;
} token;

/* The arguments for a "%.*s" that quotes a token in a message. */
#define QUOTED(word) (int)((word).length < 40 ? (word).length : 40), (word).text

static inline bool dp_token_is(token word, const char *text) {
    return word.length == strlen(text) && memcmp(word.text, text, word.length) == 0;
}

static inline bool dp_starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static inline bool dp_is_digit(char c) { return c >= '0' && c <= '9'; }

static inline bool dp_is_blank(char c) {
    return c == ' ' || (c < ' ' && (c == '\t' || c == '\f' || c == '\v'));
}

static inline const char *dp_skip_blanks(const char *text) {
    while (dp_is_blank(*text))
        text++;
    return text;
}

/* Splits the line at `*cursor` up to its end or a `stop` character, and leaves the cursor there. Returns the
 * number of tokens, of which the first `capacity` are stored. */
int dp_split(const char **cursor, char stop, token *tokens, int capacity);

/* These take the whole token or fail. A real is correctly rounded; it may have a Fortran D exponent, or be
 * "nan" or "inf". */
bool dp_parse_real(token word, double *value);
bool dp_parse_integer(token word, int *value);

#endif
