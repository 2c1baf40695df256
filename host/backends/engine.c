#include "host/backends/engine.h"

#include <inttypes.h>
#include <omp.h>
#include <stdlib.h>

#include "host/base/error.h"

static dipolar_status check_settings(const dipolar_engine_settings *settings, dipolar_error *error) {
    if ((unsigned)settings->backend > DIPOLAR_BACKEND_REFERENCE)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "there is no back end number %d", (int)settings->backend);
    if ((unsigned)settings->instruction_set > DIPOLAR_INSTRUCTIONS_AVX512)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "there is no instruction set number %d",
                    (int)settings->instruction_set);
    if (settings->threads < 0 || settings->threads > DIPOLAR_MAX_THREADS)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "threads is %d; it must be from 1 to %d, or 0 for all",
                    settings->threads, DIPOLAR_MAX_THREADS);
    if (settings->device < 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "device is %d; devices count from 0", settings->device);
    if (settings->staging_bytes < 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "staging_bytes is %" PRId64 "; it cannot be negative",
                    settings->staging_bytes);
    if ((unsigned)settings->specialise > DIPOLAR_SPECIALISE_NEVER)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "there is no way to specialise with the number %d",
                    (int)settings->specialise);
    return DIPOLAR_OK;
}

static dipolar_status open_backend(dipolar_engine *engine, dipolar_backend choice, dipolar_error *error) {
    static const backend *const BACKENDS[] = {[DIPOLAR_BACKEND_CUDA] = &dp_cuda_backend,
                                              [DIPOLAR_BACKEND_SIMD] = &dp_simd_backend,
                                              [DIPOLAR_BACKEND_REFERENCE] = &dp_reference_backend};
    engine->backend = BACKENDS[choice];
    engine->info.backend = choice;
    engine->info.name = engine->backend->name;
    return engine->backend->open(engine, error);
}

static dipolar_status open_engine(dipolar_engine *engine, dipolar_error *error) {
    const int available = omp_get_max_threads();
    const int default_threads = available < DIPOLAR_MAX_THREADS ? available : DIPOLAR_MAX_THREADS;
    engine->info.threads = engine->settings.threads ? engine->settings.threads : default_threads;
    engine->info.hardware = engine->hardware;
    if (engine->settings.backend != DIPOLAR_BACKEND_AUTO)
        return open_backend(engine, engine->settings.backend, error);
    const dipolar_engine_info without_device = engine->info;
    if (open_backend(engine, DIPOLAR_BACKEND_CUDA, &engine->fallback) == DIPOLAR_OK)
        return DIPOLAR_OK;
    if (engine->settings.specialise == DIPOLAR_SPECIALISE_ALWAYS)
        return FAIL(error, engine->fallback.status, "specialise is always, but %s", engine->fallback.message);
    engine->info = without_device;
    engine->info.fallback = engine->fallback.message;
    return open_backend(engine, DIPOLAR_BACKEND_SIMD, error);
}

dipolar_status dipolar_engine_create(const dipolar_engine_settings *settings, dipolar_engine **engine,
                                     dipolar_error *error) {
    REQUIRE(engine, error);
    *engine = NULL;
    dipolar_engine_settings adopted = {0};
    if (settings)
        TRY(dp_adopt_struct(&adopted, sizeof adopted, settings, "dipolar_engine_settings", error));
    TRY(check_settings(&adopted, error));

    dipolar_engine *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    made->settings = adopted;
    const dipolar_status status = open_engine(made, error);
    if (status == DIPOLAR_OK)
        *engine = made;
    else
        free(made);
    return status;
}

void dipolar_engine_destroy(dipolar_engine *engine) {
    if (engine)
        engine->backend->close(engine);
    free(engine);
}

const dipolar_engine_info *dipolar_engine_describe(const dipolar_engine *engine) {
    return engine ? &engine->info : NULL;
}

dipolar_status dipolar_engine_use_stream(dipolar_engine *engine, void *stream, dipolar_error *error) {
    REQUIRE(engine, error);
    if (stream && engine->info.backend != DIPOLAR_BACKEND_CUDA)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a stream needs the cuda back end, not %s",
                    engine->info.name);
    engine->stream = stream;
    return DIPOLAR_OK;
}

void dp_engine_note(dipolar_engine *engine, const char *what, const char *cause) {
    if (engine->info.note)
        return;
    dp_describe(&engine->note, DIPOLAR_OK, "%s: %s", what, cause);
    engine->info.note = engine->note.message;
}

dipolar_status dp_engine_run(dipolar_engine *engine, const task *job, dipolar_error *error) {
    if (job->in_steps && engine->info.backend != DIPOLAR_BACKEND_CUDA)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a provider on the device needs the cuda back end, not %s",
                    engine->info.name);
    if ((job->inputs_on_device || job->outputs_on_device) && engine->info.backend != DIPOLAR_BACKEND_CUDA)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "arrays in device memory need the cuda back end, not %s",
                    engine->info.name);
    return job->count > 0 ? engine->backend->run(engine, job, error) : DIPOLAR_OK;
}
