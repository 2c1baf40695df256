#include "table.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "host/base/text/write_number.h"

/* With two texts this long, every character doubled, a row of 20 legs still fits. */
enum { LONGEST_TEXT = 1024 };

#define NPY_ORDER (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>')

static char *cursor(table *out) { return out->row + out->used; }
static void advance(table *out, const char *end) { out->used = (size_t)(end - out->row); }

static void put(table *out, const void *bytes, size_t count) {
    memcpy(cursor(out), bytes, count);
    out->used += count;
}

__attribute__((format(printf, 2, 3))) static void print(table *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    out->used += (size_t)vsnprintf(cursor(out), sizeof out->row - out->used, format, arguments);
    va_end(arguments);
}

static void declare(table *out, const char *name, char kind, int size) {
    if (out->is_npy)
        print(out, "('%s', '%c%c%d'), ", name, NPY_ORDER, kind, size);
    else
        print(out, "%s,", name);
}

static void end_cell(table *out, const char *end) {
    advance(out, end);
    put(out, ",", 1);
}

void table_integer(table *out, const char *name, int64_t value) {
    if (!out->has_columns)
        declare(out, name, 'i', sizeof value);
    else if (out->is_npy)
        put(out, &value, sizeof value);
    else
        end_cell(out, dp_write_integer(cursor(out), value));
}

void table_small_integer(table *out, const char *name, int32_t value) {
    if (!out->is_npy)
        table_integer(out, name, value);
    else if (out->has_columns)
        put(out, &value, sizeof value);
    else
        declare(out, name, 'i', sizeof value);
}

void table_number(table *out, const char *name, double value) {
    if (!out->has_columns)
        declare(out, name, 'f', sizeof value);
    else if (out->is_npy)
        put(out, &value, sizeof value);
    else if (isnan(value))
        put(out, "nan,", 4);
    else
        end_cell(out, dp_write_real(cursor(out), value));
}

static uint32_t printable(char c) { return c >= ' ' && c <= '~' ? (uint32_t)c : '?'; }

static void put_code_points(table *out, size_t width, const char *text) {
    const size_t length = strnlen(text, width + 1);
    memset(cursor(out), 0, width * sizeof(uint32_t));
    for (size_t i = 0; i < length && i < width; i++) {
        const uint32_t character = length > width && i + 3 >= width ? '.' : printable(text[i]);
        memcpy(cursor(out) + i * sizeof character, &character, sizeof character);
    }
    out->used += width * sizeof(uint32_t);
}

static void put_csv_text(table *out, const char *text) {
    const bool needs_quotes = strpbrk(text, ",\"#") != NULL;
    char *next = cursor(out);
    if (needs_quotes)
        *next++ = '"';
    /* A spreadsheet would take it for a formula. */
    if (*text && strchr("=+-@", *text))
        *next++ = '\'';
    for (size_t i = 0; text[i] && i < LONGEST_TEXT; i++) {
        if (text[i] == '"')
            *next++ = '"';
        *next++ = (char)printable(text[i]);
    }
    if (needs_quotes)
        *next++ = '"';
    end_cell(out, next);
}

void table_text(table *out, const char *name, int width, const char *text) {
    if (!out->has_columns)
        declare(out, name, 'U', width);
    else if (out->is_npy)
        put_code_points(out, (size_t)width, text ? text : "");
    else
        put_csv_text(out, text ? text : "");
}

void table_vector(table *out, const char *name, const double *components) {
    if (out->has_columns)
        for (int mu = 0; mu < 4; mu++)
            table_number(out, name, components ? components[mu] : NAN);
    else if (out->is_npy)
        print(out, "('%s', '%cf8', (4,)), ", name, NPY_ORDER);
    else
        print(out, "%s_0,%s_1,%s_2,%s_3,", name, name, name, name);
}

static void declare_legs(table *out, int legs) {
    if (out->is_npy) {
        print(out, "('flavours', '%ci4', (%d,)), ('momenta', '%cf8', (%d, 4)), ", NPY_ORDER, legs, NPY_ORDER,
              legs);
        return;
    }
    for (int leg = 0; leg < legs; leg++)
        print(out, "pdg%d,", leg);
    for (int leg = 0; leg < legs; leg++)
        print(out, "E%d,px%d,py%d,pz%d,", leg, leg, leg, leg);
}

void table_legs(table *out, int most, int legs, const int *flavours, const double *momenta) {
    if (!out->has_columns) {
        declare_legs(out, most);
        return;
    }
    for (int leg = 0; leg < most; leg++)
        table_small_integer(out, "flavours", leg < legs ? flavours[leg] : 0);
    for (int leg = 0; leg < most; leg++)
        table_vector(out, "momenta", leg < legs ? momenta + 4 * leg : NULL);
}

static void write_count(const table *out) { (void)fprintf(out->stream, "%19" PRId64, out->rows); }

/* Version 1.0. The number of rows has a fixed width, so that it can be filled in at the end. */
static void write_npy_header(table *out) {
    enum { PREFIX = 10, COUNT_WIDTH = 19, ALIGNMENT = 64 };
    static const char BEFORE[] = "{'descr': [", BETWEEN[] = "], 'fortran_order': False, 'shape': (",
                      AFTER[] = ",), }";
    const size_t count_position = PREFIX + strlen(BEFORE) + out->used + strlen(BETWEEN);
    const size_t unpadded = count_position + COUNT_WIDTH + strlen(AFTER) + 1;
    const size_t padding = -unpadded % ALIGNMENT;
    const size_t length = unpadded + padding - PREFIX;
    (void)fprintf(out->stream, "\x93NUMPY%c%c%c%c%s%.*s%s", 1, 0, (int)(length & 0xff), (int)(length >> 8),
                  BEFORE, (int)out->used, out->row, BETWEEN);
    write_count(out);
    (void)fprintf(out->stream, "%s%*s\n", AFTER, (int)padding, "");
    out->count_position = (long)count_position;
}

void table_end_row(table *out) {
    if (!out->is_npy)
        out->row[out->used - 1] = '\n';
    if (out->is_npy && !out->has_columns)
        write_npy_header(out);
    else
        (void)fwrite(out->row, 1, out->used, out->stream);
    out->rows += out->has_columns;
    out->has_columns = true;
    out->used = 0;
}

bool table_finish(table *out) {
    if (!out->is_npy)
        return true;
    if (fseek(out->stream, out->count_position, SEEK_SET) != 0)
        return false;
    write_count(out);
    return true;
}
