/* When kernels are compiled, what is kept on disk, and what happens without NVRTC. The linker sends the
 * compiling and the loading through this file. */
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/backends/cuda/cache.h"
#include "host/backends/cuda/kernels.h"
#include "host/subtraction/dipoles/plan.h"
#include "tests/support/outputs.h"
#include "tests/support/scratch.h"

#define SMALL_PROCESS "z > u u~"

static struct { int compilations, machine_codes, ptx_texts; } seen;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names. */
__typeof__(dp_nvrtc_compile) __real_dp_nvrtc_compile, __wrap_dp_nvrtc_compile;
__typeof__(cudaLibraryLoadData) __real_cudaLibraryLoadData, __wrap_cudaLibraryLoadData;

dipolar_status __wrap_dp_nvrtc_compile(const nvrtc *compiler, const char *source, device_code *code,
                                       dipolar_error *error) {
    seen.compilations++;
    return __real_dp_nvrtc_compile(compiler, source, code, error);
}

cudaError_t __wrap_cudaLibraryLoadData(cudaLibrary_t *library, const void *code, enum cudaJitOption *names,
                                       void **values, unsigned count, enum cudaLibraryOption *hints,
                                       void **hinted, unsigned hint_count) {
    ++*(memcmp(code, "\177ELF", 4) == 0 ? &seen.machine_codes : &seen.ptx_texts);
    return __real_cudaLibraryLoadData(library, code, names, values, count, hints, hinted, hint_count);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static char cache_folder[32];

static int use_new_cache(void **state) {
    (void)state;
    static int caches;
    (void)snprintf(cache_folder, sizeof cache_folder, "cache-%d", caches++);
    memset(&seen, 0, sizeof seen);
    return setenv("DIPOLAR_CACHE", cache_folder, 1) || unsetenv("DIPOLAR_NVRTC");
}

static dipolar_engine_settings settings_that(dipolar_specialise specialise) {
    dipolar_engine_settings settings = test_settings();
    settings.specialise = specialise;
    return settings;
}

static dipolar_engine *engine_that(dipolar_specialise specialise) {
    const dipolar_engine_settings settings = settings_that(specialise);
    return engine_of(&settings);
}

static void assert_generates(dipolar_engine *engine) {
    dipolar_plan *plan = plan_of(SMALL_PROCESS, NULL);
    dipolar_batch batch = evaluate_generated(engine, plan, 0, 1, 3);
    assert_close(batch.event[4], dipolar_plan_process(plan)->masses[0] / 2, 1e-15);
    free_outputs(&batch);
    dipolar_plan_destroy(plan);
}

/* With a new engine and a new plan. Returns whether there was a note. */
static bool specialise_again(void) {
    dipolar_engine *engine = engine_that(DIPOLAR_SPECIALISE_ALWAYS);
    assert_generates(engine);
    assert_int_equal(dipolar_engine_describe(engine)->specialised, 1);
    const bool has_note = dipolar_engine_describe(engine)->note != NULL;
    dipolar_engine_destroy(engine);
    return has_note;
}

static glob_t cached_files(void) {
    char pattern[64];
    (void)snprintf(pattern, sizeof pattern, "%s/*", cache_folder);
    glob_t files = {0};
    (void)glob(pattern, 0, NULL, &files);
    return files;
}

static void a_kernel_is_compiled_once_unless_its_file_is_unsound(void **state) {
    (void)state;
    assert_false(specialise_again() || specialise_again());
    assert_int_equal(seen.compilations, 1);
    glob_t files = cached_files();
    assert_int_equal(files.gl_pathc, 1);
    const char *path = files.gl_pathv[0];

    FILE *file = fopen(path, "r+b");
    assert_true(file && fseek(file, -100, SEEK_END) == 0 && fputc('#', file) != EOF && fclose(file) == 0);
    assert_false(specialise_again());
    assert_int_equal(truncate(path, 1000), 0);
    assert_false(specialise_again());
    assert_int_equal(chmod(path, 0666), 0);
    assert_false(specialise_again() || specialise_again());
    assert_int_equal(seen.compilations, 4);

    assert_int_equal(chmod(cache_folder, 0777), 0);
    assert_true(specialise_again());
    assert_int_equal(seen.compilations, 5);
    globfree(&files);
}

static void a_full_cache_loses_its_oldest_files_and_no_others(void **state) {
    (void)state;
    text_buffer sources[2] = {{0}, {0}};
    device_code code = {0}, found = {0};
    dp_print(&sources[0], "old");
    dp_print(&sources[1], "new");
    dp_print(&code.ptx, "code");
    assert_succeeds(dp_cache_code(&sources[0], &code, &error));
    assert_true(dp_read_cached_code(&sources[0], &found) && strcmp(found.ptx.bytes, "code") == 0);
    assert_false(dp_read_cached_code(&sources[1], &found));

    glob_t files = cached_files();
    char foreign[64];
    (void)snprintf(foreign, sizeof foreign, "%s/kernel-notes", cache_folder);
    assert_int_equal(truncate(files.gl_pathv[0], 256 << 20), 0);
    assert_int_equal(utimensat(AT_FDCWD, files.gl_pathv[0], (struct timespec[]){{1, 0}, {1, 0}}, 0), 0);
    assert_int_equal(link(files.gl_pathv[0], foreign), 0);
    assert_succeeds(dp_cache_code(&sources[1], &code, &error));
    assert_true(access(files.gl_pathv[0], F_OK) != 0 && access(foreign, F_OK) == 0);
    assert_true(dp_read_cached_code(&sources[1], &found));
    globfree(&files);
    dp_free_device_code(&code);
    dp_free_device_code(&found);
    dp_text_free(&sources[0]);
    dp_text_free(&sources[1]);
}

/* Whether an engine would specialise a batch with this many events for each multiprocessor, in `launches`. */
static bool would_specialise(dipolar_engine *engine, int64_t events, int launches, bool pays) {
    dipolar_plan *plan = plan_of(SMALL_PROCESS, NULL);
    const batch_shape shape = {.kernel = KERNEL_DIPOLES, .rows = {[FIELD_MOMENTA] = 12}};
    const kernel_source source = {&plan->table->legs, {plan->table_bytes, true, pays}, &shape, NULL, 0};
    const int64_t count = events * dipolar_engine_describe(engine)->multiprocessors / launches;
    specialised_code code = {0};
    for (int n = 0; n < launches; n++)
        assert_succeeds(dp_cuda_specialise(engine, &source, count, count, &code, &error));
    const bool has_code = code.library != NULL;
    dp_cuda_unload(&code);
    dipolar_plan_destroy(plan);
    return has_code;
}

static void auto_compiles_for_many_events_and_loads_for_fewer(void **engine) {
    assert_generates(*engine);
    assert_false(would_specialise(*engine, 1 << 20, 1, true));
    assert_false(would_specialise(*engine, 1 << 24, 1, false));
    assert_int_equal(seen.compilations, 0);
    assert_true(would_specialise(*engine, 1 << 24, 64, true));
    assert_true(would_specialise(*engine, 1 << 20, 1, true));
    assert_false(would_specialise(*engine, 1 << 10, 1, true));
    assert_int_equal(seen.compilations, 1);

    dipolar_engine *general = engine_that(DIPOLAR_SPECIALISE_NEVER);
    assert_false(would_specialise(general, 1 << 24, 1, true));
    dipolar_engine_destroy(general);
}

static void without_nvrtc_auto_has_a_note_and_always_fails(void **state) {
    (void)state;
    const char *const libraries[][2] = {{"./absent.so", "cannot be loaded"}, {"libm.so.6", "is not NVRTC"}};
    for (size_t n = 0; n < COUNT_OF(libraries); n++) {
        assert_int_equal(setenv("DIPOLAR_NVRTC", libraries[n][0], 1), 0);
        dipolar_engine *engine = engine_that(DIPOLAR_SPECIALISE_AUTO);
        assert_generates(engine);
        assert_null(dipolar_engine_describe(engine)->note);
        assert_false(would_specialise(engine, 1 << 24, 1, true));
        assert_non_null(strstr(dipolar_engine_describe(engine)->note, libraries[n][1]));
        assert_generates(engine);
        dipolar_engine_destroy(engine);

        dipolar_engine_settings settings = settings_that(DIPOLAR_SPECIALISE_ALWAYS);
        assert_fails(dipolar_engine_create(&settings, &engine, &error), DIPOLAR_ERROR_UNAVAILABLE,
                     libraries[n][1]);
        settings.backend = DIPOLAR_BACKEND_AUTO;
        assert_fails(dipolar_engine_create(&settings, &engine, &error), DIPOLAR_ERROR_UNAVAILABLE,
                     libraries[n][1]);
    }
}

/* The simulator takes no machine code, so there this also shows the way back to PTX. */
static void a_gpu_is_offered_machine_code_first(void **state) {
    (void)state;
    for (int call = 1; call <= 2; call++) {
        dipolar_engine *engine = engine_that(DIPOLAR_SPECIALISE_AUTO);
        const bool is_simulated = engine->info.simulated;
        engine->info.simulated = false;
        engine->settings.specialise = DIPOLAR_SPECIALISE_ALWAYS;
        assert_generates(engine);
        assert_int_equal(seen.machine_codes, call);
        assert_int_equal(seen.ptx_texts, is_simulated ? call : 0);
        dipolar_engine_destroy(engine);
    }
    assert_int_equal(seen.compilations, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_kernel_is_compiled_once_unless_its_file_is_unsound, use_new_cache),
        cmocka_unit_test_setup(a_full_cache_loses_its_oldest_files_and_no_others, use_new_cache),
        cmocka_unit_test_setup(auto_compiles_for_many_events_and_loads_for_fewer, use_new_cache),
        cmocka_unit_test_setup(without_nvrtc_auto_has_a_note_and_always_fails, use_new_cache),
        cmocka_unit_test_setup(a_gpu_is_offered_machine_code_first, use_new_cache),
    };
    enter_scratch_folder();
    return RUN_WITH_ENGINE(tests);
}
