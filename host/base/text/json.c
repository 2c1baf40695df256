#include "host/base/text/json.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "host/base/text/write_number.h"

static void append_to_text(void *text, const char *bytes, size_t count) { dp_append(text, bytes, count); }

json dp_json_into(text_buffer *text) { return (json){.write = append_to_text, .sink = text}; }

static void flush(json *out) {
    out->write(out->sink, out->pending, out->used);
    out->used = 0;
}

/* Where the next NUMBER_BYTES bytes can go. */
static char *room(json *out) {
    if (out->used + NUMBER_BYTES > sizeof out->pending)
        flush(out);
    return out->pending + out->used;
}

static void advance(json *out, const char *end) { out->used = (size_t)(end - out->pending); }

/* For at most NUMBER_BYTES. */
static inline void put_bytes(json *out, const char *bytes, size_t count) {
    memcpy(room(out), bytes, count);
    out->used += count;
}

static inline void put(json *out, const char *text) { put_bytes(out, text, strlen(text)); }

/* Returns what follows the character. */
static const char *put_escaped(json *out, const char *start) {
    const char *next = start;
    const uint32_t character = dp_next_character(&next);
    if (character > 0xffff) { /* YAML has no surrogate pairs, so the higher planes stay as they are. */
        put_bytes(out, start, (size_t)(next - start));
        return next;
    }
    char *end = room(out);
    const bool is_sign = character == '"' || character == '\\';
    advance(out, end + snprintf(end, NUMBER_BYTES, is_sign ? "\\%c" : "\\u%04x", (unsigned)character));
    return next;
}

static bool needs_no_escape(char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; }

static void put_quoted(json *out, const char *text) {
    put(out, "\"");
    while (*text) {
        char *next = room(out);
        for (const char *end = next + NUMBER_BYTES; next < end && needs_no_escape(*text);)
            *next++ = *text++;
        advance(out, next);
        if (*text && !needs_no_escape(*text))
            text = put_escaped(out, text);
    }
    put(out, "\"");
}

static bool is_spread(const json *out) { return out->spread >> out->depth & 1; }

static void break_line(json *out, int indents) {
    put(out, "\n");
    for (int n = 0; n < indents; n++)
        put(out, "  ");
}

static inline void begin_value(json *out, const char *key) {
    if (is_spread(out)) {
        if (out->needs_comma)
            put(out, ",");
        break_line(out, out->depth);
    } else if (out->needs_comma) {
        put(out, ", ");
    }
    if (key) {
        put_quoted(out, key);
        put(out, ": ");
    }
}

static inline void end_value(json *out) {
    out->needs_comma = out->depth > 0;
    if (out->depth > 0)
        return;
    if (out->ends_lines)
        put(out, "\n");
    flush(out);
}

static void open_bracket(json *out, const char *key, const char *bracket) {
    begin_value(out, key);
    put(out, bracket);
    out->depth++;
    out->needs_comma = false;
}

static void close_bracket(json *out, const char *bracket) {
    if (is_spread(out))
        break_line(out, out->depth - 1);
    out->spread &= ~(UINT64_C(1) << out->depth--);
    put(out, bracket);
    end_value(out);
}

void dp_json_begin_object(json *out, const char *key) { open_bracket(out, key, "{"); }
void dp_json_end_object(json *out) { close_bracket(out, "}"); }
void dp_json_begin_array(json *out, const char *key) { open_bracket(out, key, "["); }
void dp_json_end_array(json *out) { close_bracket(out, "]"); }
void dp_json_spread(json *out) { out->spread |= UINT64_C(1) << out->depth; }

void dp_json_verbatim(json *out, const char *key, const char *text) {
    begin_value(out, key);
    while (*text)
        put_bytes(out, text++, 1);
    end_value(out);
}

void dp_json_number(json *out, const char *key, double value) {
    begin_value(out, key);
    if (isfinite(value))
        advance(out, dp_write_real(room(out), value));
    else
        put(out, "null");
    end_value(out);
}

void dp_json_numbers(json *out, const char *key, const double *values, int count) {
    dp_json_begin_array(out, key);
    for (int i = 0; i < count; i++)
        dp_json_number(out, NULL, values[i]);
    dp_json_end_array(out);
}

void dp_json_integer(json *out, const char *key, int64_t value) {
    begin_value(out, key);
    advance(out, dp_write_integer(room(out), value));
    end_value(out);
}

void dp_json_integers(json *out, const char *key, const int *values, int count) {
    dp_json_begin_array(out, key);
    for (int i = 0; i < count; i++)
        dp_json_integer(out, NULL, values[i]);
    dp_json_end_array(out);
}

void dp_json_unsigned(json *out, const char *key, uint64_t value) {
    begin_value(out, key);
    advance(out, dp_write_unsigned(room(out), value));
    end_value(out);
}

void dp_json_bool(json *out, const char *key, bool value) {
    dp_json_verbatim(out, key, value ? "true" : "false");
}

void dp_json_string(json *out, const char *key, const char *text) {
    begin_value(out, key);
    if (text)
        put_quoted(out, text);
    else
        put(out, "null");
    end_value(out);
}
