#include "values.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "report.h"

/* The end of the decimal number at `text`, or NULL. The program stays in the C locale. */
static const char *scan_decimal(const char *text, double *value) {
    char *end = NULL;
    *value = strtod(text, &end);
    const size_t length = (size_t)(end - text);
    return length > 0 && strspn(text, "+-.0123456789eE") >= length ? end : NULL;
}

bool parse_number(const char *name, const char *text, double *value) {
    double numerator = 0;
    double denominator = 1;
    const char *end = scan_decimal(text, &numerator);
    if (end && *end == '/')
        end = scan_decimal(end + 1, &denominator);
    if (!end || *end || !isfinite(numerator / denominator))
        return REJECT("--%s: '%s' is not a finite number", name, text);
    *value = numerator / denominator;
    return true;
}

static bool scan_whole(const char *text, uint64_t *value) {
    if (*text && !text[strspn(text, "0123456789")]) {
        errno = 0;
        *value = strtoull(text, NULL, 10);
        return errno == 0;
    }
    double number = 0;
    const char *end = scan_decimal(text, &number);
    if (!end || *end || number < 0 || number > 0x1p53 || number != floor(number))
        return false;
    *value = (uint64_t)number;
    return true;
}

bool parse_unsigned(const char *name, const char *text, uint64_t *value) {
    return scan_whole(text, value) ||
           REJECT("--%s: '%s' is not a whole number from 0 to %" PRIu64, name, text, UINT64_MAX);
}

bool parse_count(const char *name, const char *text, int64_t least, int64_t most, int64_t *value) {
    uint64_t whole = 0;
    if (!scan_whole(text, &whole) || whole > (uint64_t)most || (int64_t)whole < least)
        return REJECT("--%s: '%s' is not a whole number from %" PRId64 " to %" PRId64, name, text, least,
                      most);
    *value = (int64_t)whole;
    return true;
}

bool parse_choice(const char *name, const char *text, const char *const *choices, int *index) {
    char list[DIPOLAR_MESSAGE_SIZE] = "";
    for (int i = 0; choices[i]; i++) {
        if (strcasecmp(text, choices[i]) == 0) {
            *index = i;
            return true;
        }
        const size_t used = strlen(list);
        (void)snprintf(list + used, sizeof list - used, "%s%s", i ? ", " : "", choices[i]);
    }
    return REJECT("--%s: '%s' is not one of %s", name, text, list);
}
