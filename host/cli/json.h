/* Writes JSON, one line per outermost value. Start from `json out = {0};`. A `key` is NULL for the outermost
 * value and for the elements of an array. */
#ifndef DIPOLAR_HOST_CLI_JSON_H
#define DIPOLAR_HOST_CLI_JSON_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct json {
    int depth;
    bool needs_comma;
    FILE *stream; /* NULL for standard output. */
    size_t used;
    char pending[2048]; /* Written when it is full, and at the end of the line. */
} json;

void json_begin_object(json *out, const char *key);
void json_end_object(json *out);
void json_begin_array(json *out, const char *key);
void json_end_array(json *out);

/* With 17 significant digits. JSON has no NaN or infinity, so those become null. */
void json_number(json *out, const char *key, double value);
void json_numbers(json *out, const char *key, const double *values, int count);
void json_integer(json *out, const char *key, int64_t value);
void json_integers(json *out, const char *key, const int *values, int count);
void json_unsigned(json *out, const char *key, uint64_t value);
void json_bool(json *out, const char *key, bool value);

/* For the program's own ASCII text; any other byte becomes U+FFFD. NULL becomes null. */
void json_string(json *out, const char *key, const char *text);

#endif
