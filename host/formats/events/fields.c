/* The usual shapes of a number are read here, and all others by the general routines. */
#include "host/formats/events/fields.h"

static inline uint64_t digit_at(const char *c) { return (uint64_t)(unsigned char)*c - '0'; }

static inline const char *append_digits(const char *c, uint64_t *whole) {
    for (; digit_at(c) < 10; c++)
        *whole = 10 * *whole + digit_at(c);
    return c;
}

/* +1 or -1 for '+' and '-', which lie on either side of ','. */
static inline int sign_of(char sign) { return ',' - sign; }
static inline bool is_sign(char c) { return ((c - '+') & ~2) == 0; }

static inline bool ends_usually(const char *c) { return (*c & ~' ') == 0; }

static token field_at(const char *first) { return (token){first, strcspn(first, " \t\f\v<")}; }

/* These return the end of the field; NULL if it has another shape. */
static inline const char *usual_integer(const char *c, int *value) {
    enum { SAFE_DIGITS = 9 };
    const int negative = *c == '-';
    const char *digits = c + negative;
    uint64_t size = digit_at(digits);
    if (size >= 10)
        return NULL;
    c = append_digits(digits + 1, &size);
    if (c - digits > SAFE_DIGITS || !ends_usually(c))
        return NULL;
    *value = ((int)size ^ -negative) + negative;
    return c;
}

static inline const char *usual_real(const char *c, double *value) {
    static const double signs[] = {1, -1};
    const double sign = signs[*c == '-'];
    const char *first = c + is_sign(*c);
    uint64_t whole = 0;
    c = append_digits(first, &whole);
    ptrdiff_t exponent = 0;
    if (*c == '.') {
        const char *fraction = ++c;
        first++;
        while (append_eight_digits(c, &whole))
            c += WORD_BYTES;
        c = append_digits(c, &whole);
        exponent = fraction - c;
    }
    if (c == first || c - first > WHOLE_DIGITS)
        return NULL;
    if ((*c | ' ') == 'e' && is_sign(c[1]) && digit_at(c + 2) < 10 && digit_at(c + 3) < 10) {
        exponent += sign_of(c[1]) * (ptrdiff_t)(10 * digit_at(c + 2) + digit_at(c + 3));
        c += 4;
    }
    if (!ends_usually(c) || exponent < -WHOLE_POWER || exponent > WHOLE_POWER)
        return NULL;
    *value = sign * nearest_double(whole, (int)exponent);
    return c;
}

static __attribute__((cold, noinline)) const char *any_integer(const char *c, int *value) {
    const token field = field_at(c);
    return dp_parse_integer(field, value) ? c + field.length : NULL;
}

static __attribute__((cold, noinline)) const char *any_real(const char *c, double *value) {
    const token field = field_at(c);
    return dp_parse_real(field, value) ? c + field.length : NULL;
}

int dp_take_integers(const char **cursor, int *values, int count) {
    const char *c = *cursor;
    int *value = values;
    for (; value < values + count; value++) {
        c = dp_next_field(c);
        const char *end = usual_integer(c, value);
        end = end ? end : any_integer(c, value);
        if (!end)
            break;
        c = end;
    }
    *cursor = c;
    return (int)(value - values);
}

int dp_take_reals(const char **cursor, double *values, int count) {
    const char *c = *cursor;
    double *value = values;
    for (; value < values + count; value++) {
        c = dp_next_field(c);
        const char *end = usual_real(c, value);
        end = end ? end : any_real(c, value);
        if (!end)
            break;
        c = end;
    }
    *cursor = c;
    return (int)(value - values);
}

enum { MOST_DECIMALS = 2 * WORD_BYTES };

/* What follows from a number of decimals from 8 to 16. They are read as two words that overlap. */
typedef struct column_form {
    int decimals;
    uint64_t second_mask; /* Of the bytes that the first word does not have. */
    uint64_t second_scale;
} column_form;

static inline column_form form_of(int decimals) {
    static const uint32_t tens[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    const int second = decimals - WORD_BYTES;
    return (column_form){decimals, second ? UINT64_MAX << 8 * (WORD_BYTES - second) : 0, tens[second]};
}

/* No branch here depends on the digits. Fortran may drop the 0 of -0.123, and the sign then takes its place.
 */
static inline const char *real_of_form(const char *c, column_form form, double *value) {
    static const double signs[] = {1, -1};
    const double sign = signs[*c == '-'];
    const bool has_sign = is_sign(*c), lacks_zero = c[has_sign] == '.';
    const uint64_t units = digit_at(c + has_sign) & -(uint64_t)!lacks_zero;
    const char *point = c + has_sign + !lacks_zero, *end = point + 1 + form.decimals;
    const uint64_t first = load_digits(point + 1), second = load_digits(end - WORD_BYTES) & form.second_mask;
    /* "E+00 " from the lowest byte up, and the bits in which 'e', '-', other digits and NUL differ from it.
     */
    const uint64_t tail = load_word(end) ^ 0x2030302b45;
    const uint64_t wrong_tail = (tail | (tail + 0x0006060000)) & 0xdff0f0f9df;
    if (units > 9 || *point != '.' || (non_digits(first) | non_digits(second) | wrong_tail) ||
        !is_sign(end[1]))
        return NULL;
    const int exponent = sign_of(end[1]) * (int)(10 * digit_at(end + 2) + digit_at(end + 3)) - form.decimals;
    if (exponent < -WHOLE_POWER || exponent > WHOLE_POWER)
        return NULL;
    const uint64_t whole = (units * 100000000 + join_digits(first)) * form.second_scale + join_digits(second);
    *value = sign * nearest_double(whole, exponent);
    return end + sizeof "E+00" - 1;
}

/* Of the number at `c`, if it has a form; otherwise 0. */
static int count_decimals(const char *c) {
    c += is_sign(*c);
    c += digit_at(c) < 10;
    if (*c != '.')
        return 0;
    uint64_t ignored = 0;
    const char *end = append_digits(c + 1, &ignored);
    const ptrdiff_t decimals = end - (c + 1);
    return decimals >= WORD_BYTES && decimals <= MOST_DECIMALS && (*end | ' ') == 'e' ? (int)decimals : 0;
}

int dp_take_columns(const char **cursor, double *values, int count, int *decimals) {
    const char *c = *cursor;
    int taken = 0;
    if (*decimals) {
        const column_form form = form_of(*decimals);
        for (; taken < count; taken++) {
            const char *end = real_of_form(dp_next_field(c), form, &values[taken]);
            if (!end)
                break;
            c = end;
        }
    }
    *cursor = c;
    if (taken == count)
        return count;
    if (taken == 0)
        *decimals = count_decimals(dp_next_field(c));
    return taken + dp_take_reals(cursor, values + taken, count - taken);
}
