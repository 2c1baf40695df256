/* The text reader, and with it what all formats share: lines, numbers, gzip and detection. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "tests/io/fixture.h"

static void spellings_give_the_same_event(void **state) {
    (void)state;
    static const char *const files[] = {
        "\n\n5 0.25 -3 4\n",
        "# E px py pz\n \t\n5.\t.25\t-3e0\t+4 # a leg",
        "\xef\xbb\xbf#\r\n\r\n0.5D+01 2.5d-1 -.3E1 004.000\r\n",
        "#\r\r  5 0.25 -3 4  \r",
    };
    const double expected[4] = {5, 0.25, -3, 4};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const reading result = read_string(files[i]);
        assert_whole(result, 1);
        assert_int_equal(result.line, 3);
        assert_int_equal(result.legs, 1);
        assert_memory_equal(result.momenta[0], expected, sizeof expected);
    }
}

static void numbers_round_as_strtod_does(void **state) {
    (void)state;
    for (int trial = 0; trial < 100; trial++) {
        char line[4096];
        double expected[4 * DIPOLAR_MAX_LEGS];
        size_t used = 0;
        for (int i = 0; i < 4 * DIPOLAR_MAX_LEGS; i++) {
            const char *number = line + used;
            const double value = sin(1 + 80 * trial + i) * pow(10, i - 40);
            used += (size_t)snprintf(line + used, sizeof line - used, "%.*g ", 1 + trial % 25, value);
            expected[i] = strtod(number, NULL);
        }
        assert_memory_equal(read_string(line).momenta, expected, sizeof expected);
    }
}

static void non_finite_numbers_are_passed_on(void **state) {
    (void)state;
    const reading result = read_string("NaN -inf Infinity 1e999\n");
    assert_whole(result, 1);
    assert_true(isnan(result.momenta[0][0]) && result.momenta[0][1] == -INFINITY);
    assert_true(result.momenta[0][2] == INFINITY && result.momenta[0][3] == INFINITY);
}

static void a_token_is_taken_whole_or_not_at_all(void **state) {
    (void)state;
    static const char *const tokens[] = {"1e",  "1e+", "1.2.3", "1.5-3", ".",   "-",
                                         "--1", "e5",  "0x10",  "1,5,0", "nano"};
    char text[512];
    for (size_t i = 0; i < COUNT_OF(tokens); i++) {
        char phrase[64];
        (void)snprintf(text, sizeof text, "1 0 0 1\n1 0 %s 1\n1 0 0 1\n", tokens[i]);
        (void)snprintf(phrase, sizeof phrase, ":2: field 3, '%s', is not a number", tokens[i]);
        assert_fault(read_string(text), 1, phrase);
    }
    (void)snprintf(text, sizeof text, "%0300d 0 0 1\n", 7);
    assert_fault(read_string(text), 0, ":1: field 1");
    const int length = snprintf(text, sizeof text, "%300s 0 0 1%c5\n", "1", '\0');
    assert_fault(read_bytes(text, (size_t)length, 0), 0, ":1: field 4");
}

static void marks_of_missing_numbers_are_no_comments(void **state) {
    (void)state;
    assert_fault(read_string("1 0 0 1\n#DIV/0!\t0\t0\t1\n"), 1, ":2: '#DIV/0!' stands where a number");
    assert_fault(read_string("1 0 0 1.#INF\n"), 0, ":1: '#INF' stands where a number");
    assert_whole(read_string("#1 0 0 1\n1 0 0 1#remark\n"), 1);
}

static void lines_must_have_the_right_count(void **state) {
    (void)state;
    assert_fault(read_string("1 0 0\n"), 0, "expected 4 numbers (E px py pz) for each leg, found 3");
    assert_fault(read_string("1 0 0 1\n1 0 0 1 1 0 0 1\n"), 1, ":2: expected 4 numbers");
    assert_fault(read_bytes("1 0 0 1\n", 8, 2), 0, "expected 8 numbers");
    assert_fault(read_string("1 0 0 1\n1 0"), 1, "is it truncated?");
    assert_whole(read_string(""), 0);
}

static char *repeat(const char *piece, size_t times) {
    const size_t length = strlen(piece);
    char *text = test_calloc(length * times + 1, 1);
    for (size_t i = 0; i < length * times; i++)
        text[i] = piece[i % length];
    return text;
}

static void limits_are_exact(void **state) {
    (void)state;
    char *legs = repeat("1 0 0 1 ", DIPOLAR_MAX_LEGS + 1);
    assert_fault(read_string(legs), 0, "limit of 20 legs");
    assert_whole(read_string(legs + 8), 1);
    test_free(legs);
    char *comment = repeat("#", DIPOLAR_MAX_LINE_BYTES + 1);
    assert_fault(read_string(comment), 0, ":1: the line is longer than the limit");
    assert_whole(read_string(comment + 1), 0);
    test_free(comment);
}

/* With lines of odd length, some block of the file ends between a CR and its LF. */
static void line_numbers_survive_block_boundaries(void **state) {
    (void)state;
    char *text = repeat("1 0 0 1\r\n", 70000);
    const reading result = read_string(text);
    assert_whole(result, 70000);
    assert_int_equal(result.line, 70000);
    test_free(text);
}

static size_t gzip(char *text, unsigned char *packed, size_t capacity) {
    enum { GZIP_WINDOW = 15 + 16 };
    z_stream stream = {.next_in = (Bytef *)text, .avail_in = (uInt)strlen(text), .avail_out = (uInt)capacity};
    stream.next_out = packed;
    assert_int_equal(deflateInit2(&stream, Z_NO_COMPRESSION, Z_DEFLATED, GZIP_WINDOW, 8, 0), Z_OK);
    assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
    assert_int_equal(deflateEnd(&stream), Z_OK);
    return stream.total_out;
}

static void gzip_faults_are_reported(void **state) {
    (void)state;
    enum { LINES = 20000, TRAILER = 8 };
    static unsigned char packed[1 << 18];
    char *text = repeat("1 0 0 125\n", LINES);
    const size_t length = gzip(text, packed, sizeof packed);
    test_free(text);
    assert_whole(read_bytes(packed, length, 0), LINES);
    assert_fault(read_bytes(packed, length - 1, 0), LINES, "gzip stream is truncated");
    /* The data are stored as they are, so this cuts the last 125 to 12. */
    assert_fault(read_bytes(packed, length - TRAILER - 2, 0), LINES - 1,
                 ":20000: the gzip stream is truncated");
    packed[20] = 'x';
    assert_fault(read_bytes(packed, length, 0), 0, "gzip stream is damaged");
}

static void other_formats_are_named(void **state) {
    (void)state;
    assert_fault(read_string("HepMC::Version 2.06\nHepMC::IO_GenEvent-START_EVENT_LISTING\n"), 0,
                 "IO_GenEvent");
    assert_fault(read_bytes("\0\0\0\0\0\0\xf0?", 8, 0), 0, "binary data");
    assert_fault(read_bytes("root\0\0\xf2\x30", 8, 0), 0, "ROOT");
    assert_whole(read_string("root s = 2\n1 0 0 1\n"), 1);
    assert_fault(read_string("BZh91AY"), 0, "bzip2");
    assert_fault(read_string("PK\x03\x04"), 0, ".npz");
    assert_fault(read_string("{\"event\": 0}\n"), 0, "JSON");
}

static void bad_arguments_are_refused(void **state) {
    (void)state;
    assert_fault(read_path("no/such/file", 0), 0, "no/such/file: cannot open");
    assert_fault(read_path(".", 0), 0, "cannot read");
    assert_int_equal(read_path(NULL, 0).error.status, DIPOLAR_ERROR_ARGUMENT);
    assert_int_equal(read_path(".", DIPOLAR_MAX_LEGS + 1).error.status, DIPOLAR_ERROR_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spellings_give_the_same_event),
        cmocka_unit_test(numbers_round_as_strtod_does),
        cmocka_unit_test(non_finite_numbers_are_passed_on),
        cmocka_unit_test(a_token_is_taken_whole_or_not_at_all),
        cmocka_unit_test(marks_of_missing_numbers_are_no_comments),
        cmocka_unit_test(lines_must_have_the_right_count),
        cmocka_unit_test(limits_are_exact),
        cmocka_unit_test(line_numbers_survive_block_boundaries),
        cmocka_unit_test(gzip_faults_are_reported),
        cmocka_unit_test(other_formats_are_named),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return RUN_TESTS(tests);
}
