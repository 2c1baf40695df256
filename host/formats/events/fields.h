/* The numbers on a line of an event file, in one pass. Blanks separate them, and '<' or NUL ends them. The
 * line must come from dp_lines_next, since up to LINE_PADDING bytes beyond it are looked at. */
#ifndef DIPOLAR_HOST_FORMATS_EVENTS_FIELDS_H
#define DIPOLAR_HOST_FORMATS_EVENTS_FIELDS_H

#include "host/base/text/digits.h"
#include "host/base/text/tokens.h"

/* Passes over blanks. In Fortran's columns their number changes with a sign, so a branch would guess wrong.
 */
static inline const char *dp_next_field(const char *text) {
    uint64_t others = 0;
    while ((others = load_word(text) ^ EACH_BYTE(' ')) == 0)
        text += WORD_BYTES;
    text += (unsigned)__builtin_ctzll(others) / 8;
    return (unsigned char)*text > ' ' ? text : dp_skip_blanks(text);
}

/* These read what dp_parse_integer and dp_parse_real do. They take up to `count` fields and return how many,
 * leaving the cursor after the last, or at the one that is no number. */
int dp_take_integers(const char **cursor, int *values, int count);
int dp_take_reals(const char **cursor, double *values, int count);

/* Like dp_take_reals, and twice as fast for a column of the form 1.2345678901E+02 whose number of `decimals`
 * stays the same. Start that from 0, and keep it from line to line. */
int dp_take_columns(const char **cursor, double *values, int count, int *decimals);

#endif
