/* What every C test shares: cmocka, the back end under test, and comparisons of numbers. */
#ifndef DIPOLAR_TESTS_HARNESS_H
#define DIPOLAR_TESTS_HARNESS_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <dipolar.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* The back end that DIPOLAR_TEST_BACKEND names. */
dipolar_engine_settings test_settings(void);

/* Runs the tests and gives the program's exit status, which is EXIT_SKIPPED if they all skip. */
enum { EXIT_SKIPPED = 77 };
int run_group(const char *group, const struct CMUnitTest *tests, size_t count);
#define RUN_TESTS(tests) run_group("tests", tests, COUNT_OF(tests))

/* Skips the test and says why. It replaces cmocka's skip(), which gives no reason and is not counted. */
_Noreturn void skip_test(const char *format, ...) __attribute__((format(printf, 1, 2)));
#undef skip

/* The path of one of the public files that tests/data/README.md lists, which lasts until the next call. It
 * skips the test if the file is not there. */
const char *public_data(const char *relative);

/* Runs the tests, each with that back end's engine as *state. It skips them if the CPU lacks the instruction
 * set, and fails if cuda has no device. */
int run_with_engine(const struct CMUnitTest *tests, size_t count);
#define RUN_WITH_ENGINE(tests) run_with_engine(tests, COUNT_OF(tests))

/* Fails the test. Unlike cmocka's fail_msg, it is known not to return. */
_Noreturn void fail_at(const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
#define FAIL_TEST(...) fail_at(__FILE__, __LINE__, __VA_ARGS__)

/* `call` passes &error, which these declare. */
#define assert_succeeds(call)                          \
    do {                                               \
        dipolar_error error;                           \
        if ((call) != DIPOLAR_OK)                      \
            FAIL_TEST("%s: %s", #call, error.message); \
    } while (0)

#define assert_fails(call, expected_status, words)                               \
    do {                                                                         \
        dipolar_error error = {DIPOLAR_OK, ""};                                  \
        check_failure(call, &error, expected_status, words, __FILE__, __LINE__); \
    } while (0)
void check_failure(dipolar_status returned, const dipolar_error *error, dipolar_status expected,
                   const char *words, const char *file, int line);

/* |actual - expected| <= tolerance * scale; a NaN fails. */
#define assert_near(actual, expected, tolerance, scale) \
    check_near(actual, expected, tolerance, scale, #actual, __FILE__, __LINE__)
/* The same, relative to |expected|. */
#define assert_close(actual, expected, tolerance) assert_near(actual, expected, tolerance, expected)
void check_near(double actual, double expected, double tolerance, double scale, const char *what,
                const char *file, int line);

/* Zeroed memory, to be given to free(). */
void *allocate(int64_t count, size_t size);

dipolar_plan *plan_of(const char *process, const dipolar_options *options);
dipolar_engine *engine_of(const dipolar_engine_settings *settings);
dipolar_engine *reference_engine(void);

#endif
