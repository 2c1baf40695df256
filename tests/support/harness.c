#include "tests/support/harness.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static size_t skipped;

dipolar_engine_settings test_settings(void) {
    static const struct {
        const char *name;
        dipolar_backend backend;
        dipolar_instruction_set instructions;
    } CHOICES[] = {
        {"simd", DIPOLAR_BACKEND_SIMD, DIPOLAR_INSTRUCTIONS_AUTO},
        {"baseline", DIPOLAR_BACKEND_SIMD, DIPOLAR_INSTRUCTIONS_BASELINE},
        {"avx2", DIPOLAR_BACKEND_SIMD, DIPOLAR_INSTRUCTIONS_AVX2},
        {"avx512", DIPOLAR_BACKEND_SIMD, DIPOLAR_INSTRUCTIONS_AVX512},
        {"reference", DIPOLAR_BACKEND_REFERENCE, DIPOLAR_INSTRUCTIONS_AUTO},
        {"cuda", DIPOLAR_BACKEND_CUDA, DIPOLAR_INSTRUCTIONS_AUTO},
    };
    const char *name = getenv("DIPOLAR_TEST_BACKEND");
    for (size_t n = 0; n < COUNT_OF(CHOICES); n++)
        if (!name || strcmp(name, CHOICES[n].name) == 0)
            return (dipolar_engine_settings){.size = sizeof(dipolar_engine_settings),
                                             .backend = CHOICES[n].backend,
                                             .instruction_set = CHOICES[n].instructions};
    FAIL_TEST("DIPOLAR_TEST_BACKEND is '%s', which is no back end", name);
}

int run_group(const char *group, const struct CMUnitTest *tests, size_t count) {
    skipped = 0;
    if (_cmocka_run_group_tests(group, tests, count, NULL, NULL) != 0)
        return EXIT_FAILURE;
    return skipped == count ? EXIT_SKIPPED : EXIT_SUCCESS;
}

void skip_test(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_message("Skipped: ");
    vprint_message(format, arguments);
    print_message("\n");
    va_end(arguments);
    skipped++;
    _skip(__FILE__, __LINE__);
    abort();
}

const char *public_data(const char *relative) {
    static char path[4096];
    const char *folder = getenv("DIPOLAR_TEST_DATA");
    (void)snprintf(path, sizeof path, "%s/%s", folder ? folder : "", relative);
    if (!folder || !*folder || access(path, F_OK) != 0)
        skip_test("DIPOLAR_TEST_DATA has no %s", relative);
    return path;
}

int run_with_engine(const struct CMUnitTest *tests, size_t count) {
    const dipolar_engine_settings settings = test_settings();
    dipolar_engine *engine = NULL;
    dipolar_error error;
    if (dipolar_engine_create(&settings, &engine, &error) != DIPOLAR_OK) {
        const bool skips =
            settings.backend == DIPOLAR_BACKEND_SIMD && error.status == DIPOLAR_ERROR_UNAVAILABLE;
        printf("%s: %s\n", skips ? "Skipped" : "Failed", error.message);
        return skips ? EXIT_SKIPPED : EXIT_FAILURE;
    }
    struct CMUnitTest *with_engine = allocate((int64_t)count, sizeof *with_engine);
    for (size_t n = 0; n < count; n++) {
        with_engine[n] = tests[n];
        with_engine[n].initial_state = engine;
    }
    const int status = run_group(dipolar_engine_describe(engine)->hardware, with_engine, count);
    free(with_engine);
    dipolar_engine_destroy(engine);
    return status;
}

void fail_at(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprint_error(format, arguments);
    va_end(arguments);
    print_error("\n");
    _fail(file, line);
    abort();
}

void check_failure(dipolar_status returned, const dipolar_error *error, dipolar_status expected,
                   const char *words, const char *file, int line) {
    if (returned != expected || error->status != expected || !strstr(error->message, words))
        fail_at(file, line, "expected status %d and \"%s\", got %d and \"%s\"", (int)expected, words,
                (int)returned, error->message);
}

void check_near(double actual, double expected, double tolerance, double scale, const char *what,
                const char *file, int line) {
    if (!(fabs(actual - expected) <= tolerance * fabs(scale)))
        fail_at(file, line, "%s is %.17g, expected %.17g: off by %.2g, allowed %.2g", what, actual, expected,
                fabs(actual - expected) / fabs(scale), tolerance);
}

void *allocate(int64_t count, size_t size) {
    void *memory = calloc(count > 0 ? (size_t)count : 1, size);
    if (!memory)
        FAIL_TEST("out of memory");
    return memory;
}

dipolar_plan *plan_of(const char *process, const dipolar_options *options) {
    dipolar_plan *plan = NULL;
    assert_succeeds(dipolar_plan_parse(process, options, &plan, &error));
    return plan;
}

dipolar_engine *engine_of(const dipolar_engine_settings *settings) {
    dipolar_engine *engine = NULL;
    assert_succeeds(dipolar_engine_create(settings, &engine, &error));
    return engine;
}

dipolar_engine *reference_engine(void) {
    const dipolar_engine_settings settings = {.size = sizeof settings, .backend = DIPOLAR_BACKEND_REFERENCE};
    return engine_of(&settings);
}
