#include "host/formats/table/npy_header.h"

#include <inttypes.h>
#include <string.h>

#include "dipolar/plan.h"
#include "dipolar/reader.h"
#include "host/base/text/tokens.h"

enum { MOST_AXES = 3 };

/* Keeps every size in bytes far below 2^63. */
#define LONGEST_AXIS (INT64_C(1) << 48)

typedef struct dictionary {
    token type; /* Without quotes; "[" for an array with named fields. */
    token order;
    token shape; /* With its brackets. */
    int axes;
    int64_t lengths[MOST_AXES];
} dictionary;

static bool take_symbol(const char **cursor, char symbol) {
    *cursor += strspn(*cursor, " \t\n");
    const bool found = **cursor == symbol;
    *cursor += found;
    return found;
}

static bool take_quoted(const char **cursor, token *word) {
    if (!take_symbol(cursor, '\'') && !take_symbol(cursor, '"'))
        return false;
    const char *end = strchr(*cursor, (*cursor)[-1]);
    if (!end)
        return false;
    *word = (token){*cursor, (size_t)(end - *cursor)};
    *cursor = end + 1;
    return true;
}

static bool take_shape(const char **cursor, dictionary *header) {
    if (!take_symbol(cursor, '('))
        return false;
    header->shape.text = *cursor - 1;
    for (header->axes = 0; !take_symbol(cursor, ')'); header->axes++) {
        const char *first = *cursor;
        int64_t length = 0;
        for (; dp_is_digit(**cursor) && length <= LONGEST_AXIS; ++*cursor)
            length = 10 * length + (**cursor - '0');
        if (*cursor == first || length > LONGEST_AXIS)
            return false;
        if (header->axes < MOST_AXES)
            header->lengths[header->axes] = length;
        (void)take_symbol(cursor, 'L'); /* Python 2 wrote long integers so. */
        if (!take_symbol(cursor, ',') && **cursor != ')')
            return false;
    }
    header->shape.length = (size_t)(*cursor - header->shape.text);
    return true;
}

static bool take_value(const char **cursor, token key, dictionary *header) {
    if (dp_token_is(key, "shape"))
        return take_shape(cursor, header);
    if (dp_token_is(key, "descr") && take_symbol(cursor, '['))
        header->type = (token){*cursor - 1, 1};
    else if (dp_token_is(key, "descr"))
        return take_quoted(cursor, &header->type);
    if (!dp_token_is(key, "fortran_order"))
        return false;
    *cursor = dp_skip_blanks(*cursor);
    header->order = (token){*cursor, strcspn(*cursor, ",} ")};
    *cursor += header->order.length;
    return dp_token_is(header->order, "True") || dp_token_is(header->order, "False");
}

static bool parse_dictionary(const char *text, dictionary *header) {
    if (!take_symbol(&text, '{'))
        return false;
    while (!take_symbol(&text, '}')) {
        token key;
        if (!take_quoted(&text, &key) || !take_symbol(&text, ':') || !take_value(&text, key, header))
            return false;
        (void)take_symbol(&text, ',');
    }
    return header->type.text && header->order.text && header->shape.text;
}

static dipolar_status read_type(line_source *source, token type, npy_array *array, dipolar_error *error) {
    const char foreign = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '>' : '<';
    const size_t marks = type.length > 0 && strchr("<>=|", *type.text);
    const token kind = {type.text + marks, type.length - marks};
    if (!dp_token_is(kind, "f8") && !dp_token_is(kind, "f4"))
        return FAIL_AT(source, error,
                       "the array's type is '%.*s', not float64 or float32; save momenta.astype(float)",
                       QUOTED(type));
    array->width = dp_token_is(kind, "f8") ? sizeof(double) : sizeof(float);
    array->is_swapped = *type.text == foreign;
    return DIPOLAR_OK;
}

static const char *advice_on_shape(const dictionary *header, int legs) {
    const int64_t *lengths = header->lengths;
    if (header->axes == 3 && (lengths[0] == 4 || lengths[1] == 4) && lengths[2] != 4)
        return "; move the axis of E, px, py, pz last, with numpy.moveaxis";
    if (header->axes == 2 && lengths[1] == 4 && lengths[0] % (legs ? legs : 1) == 0)
        return "; if it has several events, save momenta.reshape(-1, legs, 4)";
    if (header->axes == 2 && (lengths[0] == 4 || lengths[0] == 4 * legs))
        return "; is it transposed?";
    return "";
}

static dipolar_status read_shape(line_source *source, const dictionary *header, int legs, npy_array *array,
                                 dipolar_error *error) {
    const int axes = header->axes;
    const int64_t last = axes >= 1 && axes <= MOST_AXES ? header->lengths[axes - 1] : 0;
    array->has_axis_of_legs = axes == 3 || (axes == 2 && last == 4);
    const bool is_valid = last > 0 && (array->has_axis_of_legs ? last == 4 : last % 4 == 0);
    const int64_t found = !is_valid ? 0 : array->has_axis_of_legs ? header->lengths[axes - 2] : last / 4;
    const char *advice = advice_on_shape(header, legs);
    if (legs > 0 && found != legs)
        return FAIL_AT(
            source, error,
            "the array's shape is %.*s, but %d legs need (events, %d, 4), (events, %d) or (%d, 4)%s",
            QUOTED(header->shape), legs, legs, 4 * legs, legs, advice);
    if (found == 0)
        return FAIL_AT(source, error,
                       "the array's shape is %.*s, not (events, legs, 4), (events, 4 legs) or (legs, 4)%s",
                       QUOTED(header->shape), advice);
    if (found > DIPOLAR_MAX_LEGS)
        return FAIL_AT(source, error, "the array's shape, %.*s, is past the limit of %d legs%s",
                       QUOTED(header->shape), DIPOLAR_MAX_LEGS, advice);
    array->legs = (int)found;
    array->events = axes > 1 + array->has_axis_of_legs ? header->lengths[0] : 1;
    return DIPOLAR_OK;
}

static dipolar_status take_bytes(line_source *source, void *to, size_t count, dipolar_error *error) {
    if (dp_bytes_take(&source->bytes, to, count) == count)
        return DIPOLAR_OK;
    return FAIL_AT(source, error, "truncated: the data end at byte %" PRId64 ", within a .npy header",
                   dp_bytes_position(&source->bytes));
}

/* The magic string, the version, and the length of the dictionary. */
static dipolar_status read_prefix(line_source *source, size_t *length, dipolar_error *error) {
    const int64_t position = dp_bytes_position(&source->bytes);
    char magic[sizeof NPY_MAGIC - 1];
    if (memcmp(magic, NPY_MAGIC, dp_bytes_take(&source->bytes, magic, sizeof magic)) != 0)
        return FAIL_AT(source, error, "the array ends at byte %" PRId64 ", but the file goes on", position);
    unsigned char version[2];
    TRY(take_bytes(source, version, sizeof version, error));
    if (version[0] < 1 || version[0] > 3)
        return FAIL_AT(source, error, "version %d.%d of .npy is not supported, only 1 to 3", version[0],
                       version[1]);
    unsigned char count[4] = {0};
    TRY(take_bytes(source, count, version[0] == 1 ? 2 : 4, error));
    *length = count[0] | (size_t)count[1] << 8 | (size_t)count[2] << 16 | (size_t)count[3] << 24;
    if (*length > DIPOLAR_MAX_NPY_HEADER_BYTES)
        return FAIL_AT(source, error, "the .npy header is longer than the limit of %d bytes",
                       DIPOLAR_MAX_NPY_HEADER_BYTES);
    return DIPOLAR_OK;
}

static dipolar_status read_header(line_source *source, int legs, npy_array *array, dipolar_error *error) {
    char text[DIPOLAR_MAX_NPY_HEADER_BYTES + 1];
    size_t length = 0;
    TRY(read_prefix(source, &length, error));
    TRY(take_bytes(source, text, length, error));
    text[length] = '\0';
    dictionary header = {0};
    const bool is_valid = parse_dictionary(text, &header);
    if (dp_token_is(header.type, "["))
        return FAIL_AT(source, error,
                       "the array has named fields; save a plain one of shape (events, legs, 4), with E, px, "
                       "py, pz last");
    if (!is_valid)
        return FAIL_AT(source, error, "the .npy header is damaged");
    array->in_fortran_order = dp_token_is(header.order, "True");
    TRY(read_type(source, header.type, array, error));
    return read_shape(source, &header, legs, array, error);
}

dipolar_status dp_read_npy_header(line_source *source, int legs, npy_array *array, dipolar_error *error) {
    /* A fault here is placed at the event that would have come next. */
    source->line++;
    TRY(read_header(source, legs, array, error));
    source->line--;
    return DIPOLAR_OK;
}
