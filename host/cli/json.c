#include "json.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* Failed writes are caught once, by output_is_intact(). Only the main thread prints. */
static void put(const char *text) {
    for (; *text; text++)
        putchar_unlocked(*text);
}

static void put_quoted(const char *text) {
    put("\"");
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c == '"' || *c == '\\')
            printf("\\%c", *c);
        else if (*c < ' ' || *c > '~')
            printf("\\u%04x", *c < 0x80 ? *c : 0xfffdU);
        else
            putchar_unlocked(*c);
    }
    put("\"");
}

static void begin_value(json *out, const char *key) {
    if (out->needs_comma)
        put(", ");
    out->needs_comma = true;
    if (key) {
        put_quoted(key);
        put(": ");
    }
}

static void open_bracket(json *out, const char *key, const char *bracket) {
    begin_value(out, key);
    put(bracket);
    out->depth++;
    out->needs_comma = false;
}

static void close_bracket(json *out, const char *bracket) {
    put(bracket);
    out->needs_comma = --out->depth > 0;
    if (out->depth == 0)
        put("\n");
}

void json_begin_object(json *out, const char *key) { open_bracket(out, key, "{"); }
void json_end_object(json *out) { close_bracket(out, "}"); }
void json_begin_array(json *out, const char *key) { open_bracket(out, key, "["); }
void json_end_array(json *out) { close_bracket(out, "]"); }

void json_number(json *out, const char *key, double value) {
    begin_value(out, key);
    if (value == 0)
        put("0.0");
    else if (isfinite(value))
        printf("%.16e", value);
    else
        put("null");
}

void json_numbers(json *out, const char *key, const double *values, int count) {
    json_begin_array(out, key);
    for (int i = 0; i < count; i++)
        json_number(out, NULL, values[i]);
    json_end_array(out);
}

void json_integer(json *out, const char *key, int64_t value) {
    begin_value(out, key);
    printf("%" PRId64, value);
}

void json_integers(json *out, const char *key, const int *values, int count) {
    json_begin_array(out, key);
    for (int i = 0; i < count; i++)
        json_integer(out, NULL, values[i]);
    json_end_array(out);
}

void json_unsigned(json *out, const char *key, uint64_t value) {
    begin_value(out, key);
    printf("%" PRIu64, value);
}

void json_bool(json *out, const char *key, bool value) {
    begin_value(out, key);
    put(value ? "true" : "false");
}

void json_string(json *out, const char *key, const char *text) {
    begin_value(out, key);
    if (text)
        put_quoted(text);
    else
        put("null");
}
