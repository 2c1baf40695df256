/* Decoding, against the C library's iconv, and wherever the blocks of a stream happen to end. */
#include <iconv.h>
#include <stdio.h>
#include <string.h>

#include "host/base/decode.h"
#include "tests/io/fixture.h"

enum { ROOM = 512 };

static size_t encode(const char *encoding, const char *text, char bytes[ROOM]) {
    iconv_t converter = iconv_open(encoding, "UTF-8");
    char *in = (char *)text, *out = bytes;
    size_t left = strlen(text), room = ROOM;
    assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
    assert_int_equal(iconv_close(converter), 0);
    return ROOM - room;
}

static void assert_decodes_to(const char *bytes, size_t length, const char *expected) {
    for (size_t cut = 0; cut <= length; cut++) {
        char text[2 * ROOM];
        decoder state = dp_decoder_for(bytes, length);
        size_t used = cut;
        size_t written = dp_decode(&state, bytes, &used, false, text);
        assert_in_range(cut - used, 0, 3);
        size_t rest = length - used;
        written += dp_decode(&state, bytes + used, &rest, true, text + written);
        assert_true(written <= dp_decoded_size(length));
        text[written] = '\0';
        assert_string_equal(text, expected);
    }
}

static const char *const ENCODINGS[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};

static void every_encoding_gives_the_same_text(void **state) {
    (void)state;
    static const char MARKED[] =
        "\ufeff# \u00b5\u03c3\u2212\U0001d70e\uff11\r\n1\u00a02\r\r\n\ufeff3\r4\n\x1a";
    for (size_t i = 0; i < COUNT_OF(ENCODINGS); i++) {
        for (size_t skipped = 0; skipped <= 3; skipped += 3) {
            char bytes[ROOM];
            assert_decodes_to(bytes, encode(ENCODINGS[i], &MARKED[skipped], bytes),
                              "# \u00b5\u03c3\u2212\U0001d70e\uff11\n1 2\n\n3\n4\n ");
        }
    }
}

static void damage_stays_visible(void **state) {
    (void)state;
    assert_decodes_to("\xff\xfe\x31\0\0\xd8\x32\0\0\xdc\x33", 11, "1\ufffd2\ufffd\ufffd");
    assert_decodes_to("\xff\xfe\x31\0\0\xd8", 6, "1\ufffd");
    assert_decodes_to("\xff\xfe\0\0\0\0\x11\0", 8, "\ufffd");
    assert_decodes_to("12\0\xe9\xef\xbb", 6, "12\x7f\xe9\xef\xbb");
}

static void readers_get_decoded_text(void **state) {
    (void)state;
    static const char *const FILES[] = {
        "\ufeff\r\n1 0 0 1\r\n",
        "\ufeff<LesHouchesEvents>\r\n<event>\r\n1 1 1 1 1 1\r\n21 1 0 0 0 0 0 0 1 1 0 0 0\r\n</event>\r\n"
        "</LesHouchesEvents>",
    };
    for (size_t i = 0; i < COUNT_OF(FILES) * COUNT_OF(ENCODINGS); i++) {
        char bytes[ROOM];
        const reading result = read_bytes(bytes, encode(ENCODINGS[i / 2], FILES[i % 2], bytes), 0);
        assert_whole(result, 1);
        assert_int_equal(result.line, 2);
        assert_true(result.momenta[0][0] == 1 && result.momenta[0][3] == 1);
    }
}

/* Lines of an odd number of units put the end of some block into each of their characters. */
static void characters_survive_the_ends_of_blocks(void **state) {
    (void)state;
    enum { LINES = 40000 };
    for (size_t i = 0; i < 2; i++) {
        char line[ROOM];
        const size_t length = encode(ENCODINGS[i], "\ufeff1\u00a00 0 1 #\U0001d70e.\r\n", line);
        char *bytes = test_malloc(LINES * length);
        for (size_t n = 0; n < LINES; n++)
            memcpy(bytes + n * length, line, length);
        const reading result = read_bytes(bytes, LINES * length, 0);
        assert_whole(result, LINES);
        assert_int_equal(result.line, LINES);
        test_free(bytes);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_gives_the_same_text),
        cmocka_unit_test(damage_stays_visible),
        cmocka_unit_test(readers_get_decoded_text),
        cmocka_unit_test(characters_survive_the_ends_of_blocks),
    };
    return RUN_TESTS(tests);
}
