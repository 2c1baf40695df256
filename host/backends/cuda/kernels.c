#include "host/backends/cuda/kernels.h"

#include "host/backends/cuda/cache.h"

/* The events per multiprocessor from which DIPOLAR_SPECIALISE_AUTO looks into the cache, and from which it
 * compiles. What compiling costs and what it saves per event both grow with the table, so these do not depend
 * on it. By the counts of instructions, the general kernels take about as long for them as loading NVRTC, or
 * compiling. */
enum { EVENTS_WORTH_LOADING = 1 << 18, EVENTS_WORTH_COMPILING = 1 << 23 };

/* The runtime's functions for code that is loaded at run time. */
#define HAS_LIBRARIES (CUDART_VERSION >= 12080)

void dp_cuda_list_general_entries(cuda_state *state) {
    dp_cuda_entries_6(&state->general[0]);
    dp_cuda_entries_9(&state->general[1]);
    dp_cuda_entries_20(&state->general[2]);
}

const cuda_entries *dp_cuda_general_entries(const cuda_state *state, int legs, kernel_id kernel) {
    for (const cuda_entries *entries = state->general; entries < state->general + ROOMS; entries++)
        if (legs <= entries->leg_room && (kernel == KERNEL_COUNT || entries->run[kernel]))
            return entries;
    return NULL;
}

cudaError_t dp_cuda_launch(const void *entry, void **arguments, int64_t count, cudaStream_t stream) {
    const dim3 grid = {(unsigned)((count + BLOCK_THREADS - 1) / BLOCK_THREADS), 1, 1},
               block = {BLOCK_THREADS, 1, 1};
    return cudaLaunchKernel(entry, grid, block, arguments, 0, stream);
}

dipolar_status dp_cuda_find_compiler(dipolar_engine *engine, dipolar_error *error) {
    cuda_state *state = engine->state;
    if (!HAS_LIBRARIES)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE,
                    "that needs a build with CUDA 12.8 or later, and this one has %d.%d",
                    CUDART_VERSION / 1000, CUDART_VERSION % 1000 / 10);
    return state->compiler ? DIPOLAR_OK
                           : dp_nvrtc_open(engine->info.compute_capability, !engine->info.simulated,
                                           &state->compiler, error);
}

#if HAS_LIBRARIES
void dp_cuda_unload(specialised_code *code) {
    if (code->library)
        (void)cudaLibraryUnload(code->library);
    code->library = NULL;
}

/* A driver loads lazily, so only a question about a kernel shows that it can run it. */
static cudaError_t load_image(const void *image, const char *const *names, specialised_code *code) {
    cudaLibrary_t library = NULL;
    cudaError_t result = cudaLibraryLoadData(&library, image, NULL, NULL, 0, NULL, NULL, 0);
    code->library = result == cudaSuccess ? library : NULL;
    for (int n = 0; result == cudaSuccess && n < STAGE_COUNT && names[n]; n++) {
        cudaKernel_t kernel = NULL;
        struct cudaFuncAttributes attributes;
        result = cudaLibraryGetKernel(&kernel, library, names[n]);
        code->entries[n] = kernel;
        if (result == cudaSuccess)
            result = cudaFuncGetAttributes(&attributes, kernel);
    }
    if (result != cudaSuccess) {
        dp_cuda_unload(code);
        (void)cudaGetLastError();
    }
    return result;
}
#else
void dp_cuda_unload(specialised_code *code) { (void)code; }

static cudaError_t load_image(const void *image, const char *const *names, specialised_code *code) {
    (void)image, (void)names, (void)code;
    return cudaErrorNotSupported;
}
#endif

/* Machine code comes first, since a driver that is older than NVRTC cannot compile its PTX. */
static dipolar_status load(const kernel_source *source, const device_code *compiled, specialised_code *code,
                           dipolar_error *error) {
    const char *const of_run[STAGE_COUNT] = {
        [STAGE_SAMPLE] = "sample_points", [STAGE_WEIGH] = "weigh_points", [STAGE_TALLY] = "tally_points"};
    const char *const of_batch[STAGE_COUNT] = {
        [ENTRY_RUN] = "run_events",
        [ENTRY_GENERATE] = source->batch && source->batch->generates ? "generate_events" : NULL};
    const char *const *names = source->batch ? of_batch : of_run;
    if (compiled->machine_code.length > 0 &&
        load_image(compiled->machine_code.bytes, names, code) == cudaSuccess)
        return DIPOLAR_OK;
    return dp_cuda_check(load_image(compiled->ptx.bytes, names, code), "loading them", error);
}

static dipolar_status compile(dipolar_engine *engine, const text_buffer *text, device_code *compiled,
                              dipolar_error *error) {
    TRY(NAMED("compile",
              dp_nvrtc_compile(((const cuda_state *)engine->state)->compiler, text->bytes, compiled, error)));
    dipolar_error cause;
    if (dp_cache_code(text, compiled, &cause) != DIPOLAR_OK)
        dp_engine_note(engine,
                       "specialised kernels are not kept for next time (DIPOLAR_CACHE names their folder)",
                       cause.message);
    return DIPOLAR_OK;
}

static dipolar_status obtain(dipolar_engine *engine, const kernel_source *source, bool may_compile,
                             specialised_code *code, dipolar_error *error) {
    TRY(dp_cuda_find_compiler(engine, error));
    text_buffer text = {0};
    dp_nvrtc_describe(((const cuda_state *)engine->state)->compiler, &text);
    dp_write_kernel_source(source, &text);
    device_code compiled = {0};
    dipolar_status status = text.failed ? FAIL_MEMORY(error) : DIPOLAR_OK;
    code->is_uncached = status != DIPOLAR_OK || !dp_read_cached_code(&text, &compiled);
    if (status == DIPOLAR_OK && code->is_uncached && may_compile) {
        dp_free_device_code(&compiled);
        status = compile(engine, &text, &compiled, error);
    }
    if (status == DIPOLAR_OK && (!code->is_uncached || may_compile))
        status = load(source, &compiled, code, error);
    dp_free_device_code(&compiled);
    dp_text_free(&text);
    engine->info.specialised += code->library != NULL;
    return status;
}

dipolar_status dp_cuda_specialise(dipolar_engine *engine, const kernel_source *source, int64_t foreseen,
                                  int64_t count, specialised_code *code, dipolar_error *error) {
    const dipolar_specialise setting = engine->settings.specialise;
    if (code->library || code->has_failed || setting == DIPOLAR_SPECIALISE_NEVER)
        return DIPOLAR_OK;
    const bool insists = setting == DIPOLAR_SPECIALISE_ALWAYS;
    const int64_t events = source->fixed.pays ? (code->events + foreseen) / engine->info.multiprocessors : 0;
    code->events += count;
    const bool may_compile = insists || events >= EVENTS_WORTH_COMPILING;
    if (!may_compile && (events < EVENTS_WORTH_LOADING || code->is_uncached))
        return DIPOLAR_OK;
    dipolar_error cause;
    if (obtain(engine, source, may_compile, code, &cause) == DIPOLAR_OK)
        return DIPOLAR_OK;
    if (insists)
        return FAIL(error, cause.status, CANNOT_SPECIALISE ": %s", cause.message);
    code->has_failed = true;
    dp_engine_note(engine, "the general kernels are used, since " CANNOT_SPECIALISE, cause.message);
    return DIPOLAR_OK;
}
