/* Suggestions for misspelt words. All inline, since the library and the command line both use it. */
#ifndef DIPOLAR_HOST_BASE_NEAREST_H
#define DIPOLAR_HOST_BASE_NEAREST_H

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

/* Finds the word that a misspelt one is closest to. Start from {.typed = word}, and offer each candidate. */
typedef struct suggestion {
    const char *typed;
    const char *nearest;
    size_t distance;
} suggestion;

static inline size_t lesser_size(size_t a, size_t b) { return a < b ? a : b; }

/* Levenshtein's, between the first characters of two words. */
static inline size_t edit_distance(const char *typed, const char *word) {
    enum { LONGEST = 32 };
    const size_t rows = strnlen(typed, LONGEST);
    const size_t columns = strnlen(word, LONGEST);
    size_t row[LONGEST + 1] = {0};
    for (size_t j = 0; j <= columns; j++)
        row[j] = j;
    for (size_t i = 1; i <= rows; i++) {
        size_t diagonal = row[0];
        row[0] = i;
        for (size_t j = 1; j <= columns; j++) {
            const size_t replaced = diagonal + (tolower((unsigned char)typed[i - 1]) != word[j - 1]);
            diagonal = row[j];
            row[j] = lesser_size(replaced, lesser_size(row[j], row[j - 1]) + 1);
        }
    }
    return row[columns];
}

static inline void consider(suggestion *best, const char *candidate) {
    const size_t shared = lesser_size(strlen(best->typed), strlen(candidate));
    const bool one_begins_the_other = shared >= 3 && strncmp(best->typed, candidate, shared) == 0;
    const size_t distance = one_begins_the_other ? 1 : edit_distance(best->typed, candidate);
    if (!best->nearest || distance < best->distance) {
        best->nearest = candidate;
        best->distance = distance;
    }
}

#endif
