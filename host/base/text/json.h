/* The writer of JSON. A `key` is NULL for the outermost value and for the elements of an array. */
#ifndef DIPOLAR_HOST_BASE_TEXT_JSON_H
#define DIPOLAR_HOST_BASE_TEXT_JSON_H

#include "host/base/text.h"

/* Start from {0} with the first two members set. The sink has each outermost value as soon as it is whole. */
typedef struct json {
    void (*write)(void *sink, const char *bytes, size_t count);
    void *sink;
    bool ends_lines; /* Each outermost value is followed by a newline. */
    bool needs_comma;
    int depth;
    uint64_t spread; /* Bit n is set while the container at depth n has a line for each member. */
    size_t used;
    char pending[2048];
} json;

/* A writer that appends to `text`. */
json dp_json_into(text_buffer *text);

/* Containers nest at most 63 deep. */
void dp_json_begin_object(json *out, const char *key);
void dp_json_end_object(json *out);
void dp_json_begin_array(json *out, const char *key);
void dp_json_end_array(json *out);

/* Gives each member of the container that has just begun a line of its own. */
void dp_json_spread(json *out);

/* Numbers have 17 significant digits. JSON has no NaN or infinity, so those become null. */
void dp_json_number(json *out, const char *key, double value);
void dp_json_numbers(json *out, const char *key, const double *values, int count);
void dp_json_integer(json *out, const char *key, int64_t value);
void dp_json_integers(json *out, const char *key, const int *values, int count);
void dp_json_unsigned(json *out, const char *key, uint64_t value);
void dp_json_bool(json *out, const char *key, bool value);

/* YAML reads the string back too. A byte that is not UTF-8 becomes U+FFFD, and NULL becomes null. */
void dp_json_string(json *out, const char *key, const char *text);

/* For a value that is valid JSON as it stands. */
void dp_json_verbatim(json *out, const char *key, const char *text);

#endif
