/* The .npy reader, on files put together here from the format's description. tests/cli/test_tables.py has
 * those that NumPy itself writes. */
#include <stdio.h>
#include <string.h>
#include <zlib.h>

#include "host/base/text.h"
#include "tests/io/fixture.h"

enum { LEGS = 3, NUMBERS = 4 * LEGS };

typedef struct array_form {
    int version;
    const char *type;
    bool in_fortran_order;
    bool is_flat;
    int events;
} array_form;

static double component(int event, int leg, int mu) { return 100 * event + 10 * leg + mu + 0.25; }

static void append_header(text_buffer *file, int version, const char *dictionary) {
    const size_t length = strlen(dictionary);
    const unsigned char prefix[] = {version, 0, length & 0xff, length >> 8, 0, 0};
    dp_append(file, "\x93NUMPY", 6);
    dp_append(file, prefix, version == 1 ? 4 : 6);
    dp_append(file, dictionary, length);
}

static void append_number(text_buffer *file, const char *type, double value) {
    const float single = (float)value;
    const int width = type[2] - '0';
    uint64_t bits = 0;
    uint32_t single_bits = 0;
    memcpy(&bits, &value, sizeof bits);
    memcpy(&single_bits, &single, sizeof single_bits);
    for (int i = 0; i < width; i++) {
        const unsigned char byte =
            (width == 8 ? bits : single_bits) >> 8 * (*type == '<' ? i : width - 1 - i);
        dp_append(file, &byte, 1);
    }
}

static void append_array(text_buffer *file, array_form form) {
    char dictionary[128];
    (void)snprintf(dictionary, sizeof dictionary,
                   "{'descr': '%s', 'fortran_order': %s, 'shape': (%d, %s), }  \n", form.type,
                   form.in_fortran_order ? "True" : "False", form.events, form.is_flat ? "12" : "3, 4");
    append_header(file, form.version, dictionary);
    for (int i = 0; i < form.events * NUMBERS; i++) {
        const int event = form.in_fortran_order ? i % form.events : i / NUMBERS;
        const int column = form.in_fortran_order ? i / form.events : i % NUMBERS;
        const bool leg_runs_faster = form.in_fortran_order && !form.is_flat;
        append_number(file, form.type,
                      leg_runs_faster ? component(event, column % LEGS, column / LEGS)
                                      : component(event, column / 4, column % 4));
    }
}

static reading read_stream(const text_buffer *file, size_t length, bool gzipped) {
    static unsigned char packed[1 << 20];
    if (!gzipped)
        return read_bytes(file->bytes, length, 0);
    z_stream stream = {.next_in = (Bytef *)file->bytes, .avail_in = (uInt)length, .avail_out = sizeof packed};
    stream.next_out = packed;
    assert_int_equal(deflateInit2(&stream, 1, Z_DEFLATED, 15 + 16, 8, 0), Z_OK);
    assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
    assert_int_equal(deflateEnd(&stream), Z_OK);
    return read_bytes(packed, stream.total_out, 0);
}

static void assert_ends_with_event(reading result, int event) {
    assert_int_equal(result.legs, LEGS);
    assert_int_equal(result.line, result.events);
    for (int i = 0; i < NUMBERS; i++)
        assert_true(result.momenta[i / 4][i % 4] == component(event, i / 4, i % 4));
}

static void every_form_gives_the_same_events(void **state) {
    (void)state;
    static const char *const TYPES[] = {"<f8", ">f8", "<f4", ">f4"};
    for (int i = 0; i < 32; i++) {
        const array_form form = {1 + i % 3, TYPES[i % 4], i & 4, i & 8, i % 4 ? 5 : 4500};
        text_buffer file = {0};
        append_array(&file, form);
        reading result = read_stream(&file, file.length, i & 16);
        assert_whole(result, form.events);
        assert_ends_with_event(result, form.events - 1);

        /* In Fortran order, each event ends in the last column. */
        const size_t width = (size_t)(form.type[2] - '0');
        result =
            read_stream(&file, file.length - 1 - 2 * width * (form.in_fortran_order ? 1 : NUMBERS), i & 16);
        assert_fault(result, form.events - 3, "truncated: the data end at byte");
        assert_ends_with_event(result, form.events - 4);

        append_array(&file, (array_form){1, "<f8", i & 1, false, 0});
        append_array(&file, (array_form){1, "<f8", i & 1, false, 2});
        result = read_stream(&file, file.length, i & 16);
        assert_whole(result, form.events + 2);
        assert_ends_with_event(result, 1);
        dp_append(&file, "\n", 1);
        assert_fault(read_stream(&file, file.length, i & 16), form.events + 2, "but the file goes on");
        dp_text_free(&file);
    }
}

static void every_cut_is_reported(void **state) {
    (void)state;
    for (int i = 0; i < 2; i++) {
        text_buffer file = {0};
        append_array(&file, (array_form){1, "<f4", i, false, 2});
        for (size_t length = 6; length < file.length; length++) {
            char phrase[64];
            (void)snprintf(phrase, sizeof phrase, "truncated: the data end at byte %zu,", length);
            assert_fault(read_bytes(file.bytes, length, 0), file.length - length <= (i ? 4 : 4 * NUMBERS),
                         phrase);
        }
        dp_text_free(&file);
    }
}

static reading read_described(const char *type, const char *order, const char *shape, int legs,
                              bool gzipped) {
    char dictionary[256];
    (void)snprintf(dictionary, sizeof dictionary, "{\"shape\":%s,'fortran_order':%s , 'descr':%s}", shape,
                   order, type);
    text_buffer file = {0};
    append_header(&file, 1, dictionary);
    for (int i = 0; i < NUMBERS; i++)
        append_number(&file, "<f8", component(0, i / 4, i % 4));
    const reading result =
        gzipped ? read_stream(&file, file.length, true) : read_bytes(file.bytes, file.length, legs);
    dp_text_free(&file);
    return result;
}

static reading read_shape(const char *shape, int legs) {
    return read_described("'<f8'", "False", shape, legs, false);
}

static void shapes_are_understood_or_named(void **state) {
    (void)state;
    static const char *const ONE_EVENT[] = {"(3, 4)", "(12,)", "(1L, 12L)", "(1,3,4,)"};
    for (size_t i = 0; i < COUNT_OF(ONE_EVENT); i++) {
        assert_whole(read_shape(ONE_EVENT[i], LEGS), 1);
        assert_ends_with_event(read_shape(ONE_EVENT[i], 0), 0);
    }
    assert_fault(read_shape("(1, 3, 4)", 5), 0, ":1: the array's shape is (1, 3, 4), but 5 legs need");
    assert_fault(read_shape("(9, 4)", 3), 0, "reshape(-1, legs, 4)");
    assert_fault(read_shape("(9, 4, 3)", 3), 0, "moveaxis");
    assert_fault(read_shape("(12, 7)", 3), 0, "transposed");
    assert_fault(read_shape("(1, 21, 4)", 0), 0, "past the limit of 20 legs");
    static const char *const OTHERS[] = {"()", "(1, 0, 4)", "(1, 1, 3, 4)", "(2, 6)", "(0,)"};
    for (size_t i = 0; i < COUNT_OF(OTHERS); i++)
        assert_fault(read_shape(OTHERS[i], 0), 0, "not (events, legs, 4)");
    static const char *const DAMAGED[] = {"(-1, 12)", "(99999999999999999999, 12)", "(1 12)", "(1, 12", "12"};
    for (size_t i = 0; i < COUNT_OF(DAMAGED); i++)
        assert_fault(read_shape(DAMAGED[i], 0), 0, "header is damaged");
}

static void headers_cannot_claim_memory(void **state) {
    (void)state;
    assert_fault(read_shape("(100000000000000, 12)", 0), 1, "after 1 of the 100000000000000 events");
    assert_fault(read_described("'<f8'", "True", "(100000000000000, 12)", 0, false), 0, "truncated");
    assert_fault(read_described("'<f8'", "True", "(699051, 12)", 0, true), 0, "limit of 67108864 bytes");
    assert_fault(read_described("'<f8'", "True", "(699050, 12)", 0, true), 0, "truncated");
    assert_fault(read_bytes("\x93NUMPY\x02\0\xff\xff\xff\xff", 12, 0), 0, "longer than the limit of 16384");
    assert_fault(read_bytes("\x93NUMPY\x04\0\0\0\0\0", 12, 0), 0, "version 4.0");
    assert_fault(read_described("'|O'", "False", "(12,)", 0, false), 0, "type is '|O', not float64");
    assert_fault(read_described("[('E', '<f8')]", "False", "(12,)", 0, false), 0, "named fields");
    assert_fault(read_described("'<f8'", "Maybe", "(12,)", 0, false), 0, "header is damaged");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_gives_the_same_events),
        cmocka_unit_test(every_cut_is_reported),
        cmocka_unit_test(shapes_are_understood_or_named),
        cmocka_unit_test(headers_cannot_claim_memory),
    };
    return RUN_TESTS(tests);
}
