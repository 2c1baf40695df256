/* The writer of JSON, against text that is spelt out here. */
#include <math.h>
#include <string.h>

#include "host/base/text/json.h"
#include "tests/support/harness.h"

static void assert_written(text_buffer *text, const char *expected) {
    assert_false(text->failed);
    assert_string_equal(text->bytes, expected);
    dp_text_free(text);
}

static void escapes_text_and_keeps_every_character(void **state) {
    (void)state;
    text_buffer text = {0};
    json out = dp_json_into(&text);
    dp_json_string(&out, NULL, "a\"\\\n\x7f \u00e9\u03b7 \U0001d70e \xff\xc3");
    assert_written(&text, "\"a\\\"\\\\\\u000a\\u007f \\u00e9\\u03b7 \U0001d70e \\ufffd\\ufffd\"");
}

static void nests_on_one_line_or_on_many(void **state) {
    (void)state;
    for (int is_spread = 0; is_spread < 2; is_spread++) {
        text_buffer text = {0};
        json out = dp_json_into(&text);
        out.ends_lines = true;
        dp_json_begin_object(&out, NULL);
        if (is_spread)
            dp_json_spread(&out);
        dp_json_numbers(&out, "x", (const double[]){-0.0, NAN, -1e20}, 3);
        dp_json_integers(&out, "none", NULL, 0);
        dp_json_string(&out, "s", NULL);
        dp_json_end_object(&out);
        dp_json_bool(&out, NULL, true);
        assert_written(&text, is_spread
                                  ? "{\n  \"x\": [0.0, null, -1.0000000000000000e+20],\n  \"none\": [],\n"
                                    "  \"s\": null\n}\ntrue\n"
                                  : "{\"x\": [0.0, null, -1.0000000000000000e+20], \"none\": [], "
                                    "\"s\": null}\ntrue\n");
    }
}

static void writes_more_than_it_can_hold(void **state) {
    (void)state;
    enum { COUNT = 5000 };
    char words[2 * COUNT + 1] = "";
    memset(words, '\t', COUNT);
    memset(words + COUNT, 'x', COUNT);
    text_buffer text = {0}, expected = {0};
    json out = dp_json_into(&text);
    dp_json_string(&out, NULL, words);
    for (int n = 0; n < COUNT; n++)
        dp_print(&expected, "%s\\u0009", n == 0 ? "\"" : "");
    dp_print(&expected, "%s\"", words + COUNT);
    assert_written(&text, expected.bytes);
    dp_text_free(&expected);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(escapes_text_and_keeps_every_character),
                                       cmocka_unit_test(nests_on_one_line_or_on_many),
                                       cmocka_unit_test(writes_more_than_it_can_hold)};
    return RUN_WITH_ENGINE(tests);
}
