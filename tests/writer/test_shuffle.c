/* The order of mixed texts, whether they fit into memory or are dealt onto piles several times. */
#include <math.h>
#include <stdlib.h>

#include "host/formats/writer/shuffle.h"
#include "tests/support/scratch.h"

enum { TEXTS = 6000, AMPLE = 1 << 30 };

/* One of them is longer than a small memory. */
static void print_text(text_buffer *text, int number) {
    text->length = 0;
    dp_print(text, "%d %*s", number, number == 77 ? 50000 : number % 50, "");
}

static void find_order(size_t memory, int order[TEXTS]) {
    shuffle *mixed = dp_shuffle_create("events", memory);
    text_buffer text = {0};
    for (int n = 0; n < TEXTS; n++) {
        print_text(&text, n);
        assert_succeeds(dp_shuffle_add(mixed, (text_span){text.bytes, text.length}, &error));
    }
    int count = 0;
    while (!dp_shuffle_is_done(mixed)) {
        text_span taken;
        assert_succeeds(dp_shuffle_take(mixed, &taken, &error));
        if (taken.length == 0)
            continue;
        assert_true(count < TEXTS);
        order[count] = (int)strtol(taken.bytes, NULL, 10);
        print_text(&text, order[count++]);
        assert_int_equal(taken.length, text.length);
        assert_memory_equal(taken.bytes, text.bytes, text.length);
    }
    assert_int_equal(count, TEXTS);
    dp_text_free(&text);
    dp_shuffle_destroy(mixed);
}

static void memory_does_not_change_the_order(void **state) {
    (void)state;
    int expected[TEXTS] = {0}, order[TEXTS] = {0};
    find_order(AMPLE, expected);
    for (size_t memory = 20000; memory >= 4000; memory /= 5) {
        find_order(memory, order);
        assert_memory_equal(order, expected, sizeof order);
    }
}

/* A random order would be off by up to 40. */
static void every_beginning_has_its_share_of_every_block(void **state) {
    (void)state;
    static const int BLOCKS[][2] = {{0, 10}, {10, 600}, {600, 3600}, {3600, 5990}, {5990, TEXTS}};
    int order[TEXTS] = {0};
    find_order(AMPLE, order);
    bool seen[TEXTS] = {0};
    for (int n = 0; n < TEXTS; n++) {
        assert_false(seen[order[n]]);
        seen[order[n]] = true;
    }
    for (size_t block = 0; block < COUNT_OF(BLOCKS); block++) {
        const int first = BLOCKS[block][0], end = BLOCKS[block][1];
        for (int n = 0, found = 0; n < TEXTS; n++) {
            found += order[n] >= first && order[n] < end;
            assert_true(fabs(found - (n + 1.0) * (end - first) / TEXTS) < 5);
        }
    }
}

static void a_folder_that_takes_no_files_is_named(void **state) {
    (void)state;
    shuffle *mixed = dp_shuffle_create("absent/events", 0);
    assert_fails(dp_shuffle_add(mixed, (text_span){"text", 4}, &error), DIPOLAR_ERROR_OUTPUT,
                 "absent/events: cannot write a temporary file");
    dp_shuffle_destroy(mixed);
}

int main(void) {
    enter_scratch_folder();
    const struct CMUnitTest tests[] = {cmocka_unit_test(memory_does_not_change_the_order),
                                       cmocka_unit_test(every_beginning_has_its_share_of_every_block),
                                       cmocka_unit_test(a_folder_that_takes_no_files_is_named)};
    return RUN_TESTS(tests);
}
