/* For test_skips.py: runs the cases that its arguments name. */
#include <string.h>

#include "tests/support/harness.h"

static void passes(void **state) { (void)state; }

static void skips(void **state) {
    (void)state;
    skip_test("there is no %s", "moon");
}

static void fails(void **state) {
    (void)state;
    FAIL_TEST("as asked");
}

int main(int argc, char **argv) {
    const struct CMUnitTest known[] = {cmocka_unit_test(passes), cmocka_unit_test(skips),
                                       cmocka_unit_test(fails)};
    struct CMUnitTest chosen[COUNT_OF(known)];
    size_t count = 0;
    for (int word = 1; word < argc; word++)
        for (size_t n = 0; n < COUNT_OF(known) && count < COUNT_OF(chosen); n++)
            if (strcmp(argv[word], known[n].name) == 0)
                chosen[count++] = known[n];
    return run_group("made up", chosen, count);
}
