#include "host/formats/events/hepmc_fields.h"

#include <math.h>
#include <string.h>

#include "host/formats/events/fields.h"

static token word_at(const char *cursor) { return (token){cursor, strcspn(cursor, " \t")}; }

dipolar_status dp_fail_field(line_source *source, const char *cursor, const char *form,
                             dipolar_error *error) {
    const token field = word_at(dp_skip_blanks(cursor));
    if (field.length == 0)
        return FAIL_AT(source, error, "the line ends early; expected '%s'", form);
    return FAIL_AT(source, error, "'%.*s' does not belong here; expected '%s'", QUOTED(field), form);
}

dipolar_status dp_check_count(line_source *source, double count, const char *what, dipolar_error *error) {
    if (count >= 0 && count <= DIPOLAR_MAX_HEPMC_PARTICLES && count == floor(count))
        return DIPOLAR_OK;
    return FAIL_AT(source, error, "the number of %s, %.15g, is not from 0 to the limit of %d", what, count,
                   DIPOLAR_MAX_HEPMC_PARTICLES);
}

dipolar_status dp_read_weights(line_source *source, const char *cursor, double *nominal, int *count,
                               dipolar_error *error) {
    for (*count = 0; *(cursor = dp_skip_blanks(cursor)); ++*count) {
        const char *field = cursor;
        double weight = 0;
        if (dp_take_reals(&cursor, &weight, 1) != 1 || (*count == 0 && !isfinite(weight)))
            return FAIL_AT(source, error, "the weight '%.*s' is not a finite number", QUOTED(word_at(field)));
        if (*count == 0)
            *nominal = weight;
    }
    return DIPOLAR_OK;
}
