/* Suggestions for misspelt words. All inline, since the library and the command line both use it. */
#ifndef DIPOLAR_HOST_BASE_NEAREST_H
#define DIPOLAR_HOST_BASE_NEAREST_H

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

/* Finds the word that a misspelt one is closest to. Start from {.typed = word}, and offer each candidate.
 * `nearest` stays NULL unless one is near enough to have been meant. */
typedef struct suggestion {
    const char *typed;
    const char *nearest;
    size_t distance;
} suggestion;

static inline size_t lesser_size(size_t a, size_t b) { return a < b ? a : b; }

/* Levenshtein's between the first characters of two words, with a swap of neighbours as one edit. */
static inline size_t edit_distance(const char *typed, const char *word) {
    enum { LONGEST = 32 };
    const size_t rows = strnlen(typed, LONGEST);
    const size_t columns = strnlen(word, LONGEST);
    size_t edits[LONGEST + 1][LONGEST + 1] = {{0}};
    for (size_t j = 0; j <= columns; j++)
        edits[0][j] = j;
    for (size_t i = 1; i <= rows; i++) {
        const int letter = tolower((unsigned char)typed[i - 1]);
        edits[i][0] = i;
        for (size_t j = 1; j <= columns; j++) {
            edits[i][j] = lesser_size(edits[i - 1][j - 1] + (letter != word[j - 1]),
                                      lesser_size(edits[i - 1][j], edits[i][j - 1]) + 1);
            if (i > 1 && j > 1 && letter == word[j - 2] &&
                tolower((unsigned char)typed[i - 2]) == word[j - 1])
                edits[i][j] = lesser_size(edits[i][j], edits[i - 2][j - 2] + 1);
        }
    }
    return edits[rows][columns];
}

/* A word is near if it begins with the other, or if at most every fourth letter is wrong, or one of three. */
static inline void consider(suggestion *best, const char *candidate) {
    const size_t length = strlen(best->typed), shared = lesser_size(length, strlen(candidate));
    const bool one_begins_the_other = shared >= 3 && strncmp(best->typed, candidate, shared) == 0;
    const size_t distance = edit_distance(best->typed, candidate);
    const bool is_near = one_begins_the_other || distance <= (length == 3 ? 1 : length / 4);
    if (is_near && (!best->nearest || distance < best->distance)) {
        best->nearest = candidate;
        best->distance = distance;
    }
}

/* Looks a word up, in any case, in rows that each hold words between blanks and then what to say of them. */
static inline const char *find_advice(const char *const rows[][2], size_t count, const char *typed) {
    const size_t length = strlen(typed);
    for (size_t row = 0; row < count; row++)
        for (const char *at = rows[row][0]; *at; at += strspn(at, " ")) {
            const size_t size = strcspn(at, " ");
            if (size == length && strncasecmp(at, typed, length) == 0)
                return rows[row][1];
            at += size;
        }
    return NULL;
}

#endif
