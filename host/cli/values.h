/* Reading the values of options. Each function takes all of `text`, or reports it under the name of its
 * option and returns false. */
#ifndef DIPOLAR_HOST_CLI_VALUES_H
#define DIPOLAR_HOST_CLI_VALUES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "host/base/nearest.h"

/* A finite number, or a fraction such as 2/3. */
bool parse_number(const char *name, const char *text, double *value);

/* A whole number, which may be written as 1e7. */
bool parse_unsigned(const char *name, const char *text, uint64_t *value);
bool parse_count(const char *name, const char *text, int64_t least, int64_t most, int64_t *value);

/* One of `choices`, which ends with NULL. */
bool parse_choice(const char *name, const char *text, const char *const *choices, int *index);

#endif
