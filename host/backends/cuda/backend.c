/* The kernels on an NVIDIA GPU: opening the device, and what surrounds each run. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/backends/arrays.h"
#include "host/backends/cuda/nvrtc.h"
#include "host/backends/cuda/pipeline.h"

int dp_cuda_device_count(void) {
    int count = 0;
    const cudaError_t result = cudaGetDeviceCount(&count);
    (void)cudaGetLastError();
    return result == cudaSuccess ? count : 0;
}

static dipolar_status find_device(int device, dipolar_error *error) {
    int count = 0;
    const cudaError_t result = cudaGetDeviceCount(&count);
    (void)cudaGetLastError();
    if (result == cudaErrorInsufficientDriver)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE,
                    "there is no NVIDIA driver, or it is too old for CUDA %d.%d", CUDART_VERSION / 1000,
                    CUDART_VERSION % 1000 / 10);
    if (result == cudaErrorNoDevice || (result == cudaSuccess && count == 0))
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "there is no CUDA device");
    if (result != cudaSuccess)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "CUDA cannot start: %s", cudaGetErrorString(result));
    if (device >= count)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "there is no CUDA device %d; they are numbered 0 to %d",
                    device, count - 1);
    return DIPOLAR_OK;
}

dipolar_status dp_cuda_on_device(device_action *action, dipolar_engine *engine, const void *context,
                                 dipolar_error *error) {
    device_visit visit;
    TRY(dp_cuda_enter(engine->settings.device, &visit, error));
    return dp_cuda_leave(&visit, action(engine, context, error), error);
}

cudaError_t dp_cuda_drain(const cuda_state *state) {
    cudaError_t first = state->kernel_stream ? cudaStreamSynchronize(state->kernel_stream) : cudaSuccess;
    for (const cuda_slot *slot = state->slots; slot < state->slots + SLOTS && slot->stream; slot++) {
        const cudaError_t result = cudaStreamSynchronize(slot->stream);
        first = first == cudaSuccess ? result : first;
    }
    return first;
}

dipolar_status dp_cuda_hand_over(cudaStream_t from, cudaEvent_t point, cudaStream_t to,
                                 dipolar_error *error) {
    CUDA_TRY(cudaEventRecord(point, from), "marking a stream's progress");
    return dp_cuda_check(cudaStreamWaitEvent(to, point, 0), "ordering its streams", error);
}

/* None of them waits for the default stream, or holds it up. */
static dipolar_status create_streams(cuda_state *state, dipolar_error *error) {
    int low = 0, high = 0;
    CUDA_TRY(cudaDeviceGetStreamPriorityRange(&low, &high), "asking for the priorities of streams");
    CUDA_TRY(cudaStreamCreateWithPriority(&state->kernel_stream, cudaStreamNonBlocking, low),
             "creating a stream");
    CUDA_TRY(cudaStreamCreateWithPriority(&state->table_stream, cudaStreamNonBlocking, high),
             "creating a stream");
    for (cuda_slot *slot = state->slots; slot < state->slots + SLOTS; slot++) {
        slot->pinned.is_pinned = true;
        CUDA_TRY(cudaStreamCreateWithPriority(&slot->stream, cudaStreamNonBlocking, high),
                 "creating a stream");
        for (int point = 0; point < MILESTONES; point++) {
            const unsigned flags = point == BEGUN || point == EVALUATED ? 0 : cudaEventDisableTiming;
            CUDA_TRY(cudaEventCreateWithFlags(&slot->reached[point], flags), "creating an event");
        }
    }
    CUDA_TRY(cudaEventCreateWithFlags(&state->inputs_ready, cudaEventDisableTiming), "creating an event");
    CUDA_TRY(cudaEventCreate(&state->clock.start), "creating an event");
    return dp_cuda_check(cudaEventCreate(&state->clock.stop), "creating an event", error);
}

static dipolar_status describe(dipolar_engine_info *info, const struct cudaDeviceProp *properties,
                               dipolar_error *error) {
    info->simulated = strstr(properties->name, "simulator") != NULL;
    info->compute_capability = 10 * properties->major + properties->minor;
    info->multiprocessors = properties->multiProcessorCount;
    info->device_bytes = (int64_t)properties->totalGlobalMem;
    CUDA_TRY(cudaDriverGetVersion(&info->driver_version), "asking for the driver's version");
    return dp_cuda_check(cudaRuntimeGetVersion(&info->runtime_version), "asking for its version", error);
}

/* Without machine code for the device the driver compiles PTX, unless that is newer than itself. */
static dipolar_status check_code(const dipolar_engine_info *info, dipolar_error *error) {
    const cudaError_t result = dp_cuda_probe();
    const bool lacks_code =
        result == cudaErrorNoKernelImageForDevice || result == cudaErrorInvalidDeviceFunction;
    const bool cannot_compile = result == cudaErrorUnsupportedPtxVersion || result == cudaErrorInvalidPtx ||
                                result == cudaErrorJitCompilerNotFound ||
                                result == cudaErrorJitCompilationDisabled;
    if (!lacks_code && !cannot_compile)
        return dp_cuda_check(result, "loading the kernels", error);
    (void)cudaGetLastError();
    if (lacks_code)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE,
                    "this build has no code for %s; build with -DCMAKE_CUDA_ARCHITECTURES=%d", info->hardware,
                    info->compute_capability);
    return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE,
                "this build has no machine code for %s, and the driver, which is for CUDA %d.%d, cannot "
                "compile the PTX of CUDA %d.%d (%s); build with -DCMAKE_CUDA_ARCHITECTURES=%d, or update "
                "the driver",
                info->hardware, info->driver_version / 1000, info->driver_version % 1000 / 10,
                CUDART_VERSION / 1000, CUDART_VERSION % 1000 / 10, cudaGetErrorName(result),
                info->compute_capability);
}

static dipolar_status acquire(dipolar_engine *engine, const void *context, dipolar_error *error) {
    (void)context;
    struct cudaDeviceProp properties;
    CUDA_TRY(cudaGetDeviceProperties(&properties, engine->settings.device), "asking what the device is");
    (void)snprintf(engine->hardware, sizeof engine->hardware, "%s", properties.name);
    engine->info.device = engine->settings.device;
    TRY(describe(&engine->info, &properties, error));
    TRY(check_code(&engine->info, error));
    dipolar_error cause;
    if (engine->settings.specialise == DIPOLAR_SPECIALISE_ALWAYS &&
        dp_cuda_find_compiler(engine, &cause) != DIPOLAR_OK)
        return FAIL(error, cause.status, CANNOT_SPECIALISE ": %s", cause.message);
    dp_cuda_list_general_entries(engine->state);
    return create_streams(engine->state, error);
}

static void destroy_stream(cudaStream_t stream) {
    if (stream)
        (void)cudaStreamDestroy(stream);
}

static void destroy_event(cudaEvent_t event) {
    if (event)
        (void)cudaEventDestroy(event);
}

/* These can fail only on a device that is already lost, and then there is nothing left to release. */
static dipolar_status release(dipolar_engine *engine, const void *context, dipolar_error *error) {
    (void)context;
    cuda_state *state = engine->state;
    (void)dp_cuda_drain(state);
    dp_cuda_release_tables(state);
    dp_cuda_release_staging(state);
    for (const cuda_slot *slot = state->slots; slot < state->slots + SLOTS; slot++) {
        destroy_stream(slot->stream);
        for (int point = 0; point < MILESTONES; point++)
            destroy_event(slot->reached[point]);
    }
    destroy_stream(state->kernel_stream);
    destroy_stream(state->table_stream);
    destroy_event(state->inputs_ready);
    destroy_event(state->clock.start);
    destroy_event(state->clock.stop);
    return dp_cuda_check(cudaGetLastError(), "releasing the device", error);
}

static void close_cuda(dipolar_engine *engine) {
    (void)dp_cuda_on_device(release, engine, NULL, NULL);
    dp_nvrtc_close(((cuda_state *)engine->state)->compiler);
    free(engine->state);
}

static dipolar_status open_cuda(dipolar_engine *engine, dipolar_error *error) {
    TRY(find_device(engine->settings.device, error));
    engine->state = calloc(1, sizeof(cuda_state));
    if (!engine->state)
        return FAIL_MEMORY(error);
    const dipolar_status status = dp_cuda_on_device(acquire, engine, NULL, error);
    if (status != DIPOLAR_OK)
        close_cuda(engine);
    return status;
}

/* A pointer to the wrong side would crash the host, or cost the caller the whole CUDA context. */
static dipolar_status check_pointer(int device, const void *pointer, bool is_input, bool said_device,
                                    dipolar_error *error) {
    if (!pointer)
        return DIPOLAR_OK;
    struct cudaPointerAttributes attributes;
    CUDA_TRY(cudaPointerGetAttributes(&attributes, pointer), "looking up an array");
    const char *side = is_input ? "input" : "output";
    const bool is_device = attributes.type == cudaMemoryTypeDevice;
    if (is_device != said_device && attributes.type != cudaMemoryTypeManaged)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "an %s array is in %s memory, but %s_memory says otherwise", side,
                    is_device ? "device" : "host", side);
    if (is_device && attributes.device != device)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "an %s array is on device %d, but the engine is on device %d", side, attributes.device,
                    device);
    return DIPOLAR_OK;
}

static dipolar_status check_pointers(int device, const task *job, dipolar_error *error) {
    for (int id = 0; id < FIELD_COUNT; id++)
        TRY(check_pointer(device, job->arrays.fields[id].data, id < FIRST_OUTPUT_FIELD,
                          dp_cuda_route(job, id) != OVER_THE_BUS, error));
    return check_pointer(device, job->arrays.status, false, job->outputs_on_device, error);
}

/* The first error is the one reported. If these calls fail too, the device is lost and its arrays with it. */
static void abandon(const cuda_state *state, const task *job) {
    (void)dp_cuda_drain(state);
    if (!job->outputs_on_device) {
        dp_blank_outputs(&job->arrays, job->count, DIPOLAR_EVENT_FAILED);
    } else {
        enum { NAN_BYTE = 0xff };
        cudaStream_t stream = state->slots[0].stream;
        (void)cudaStreamWaitEvent(stream, state->inputs_ready, 0);
        for (const field *f = job->arrays.fields + FIRST_OUTPUT_FIELD; f < job->arrays.fields + FIELD_COUNT;
             f++)
            if (f->data)
                (void)cudaMemsetAsync(f->data, NAN_BYTE, (size_t)(f->rows * job->count) * sizeof(double),
                                      stream);
        if (job->arrays.status)
            (void)cudaMemsetAsync(job->arrays.status, DIPOLAR_EVENT_FAILED, (size_t)job->count, stream);
        (void)cudaStreamSynchronize(stream);
    }
    (void)cudaGetLastError();
}

static dipolar_status evaluate(dipolar_engine *engine, const void *context, dipolar_error *error) {
    const task *job = context;
    cuda_state *state = engine->state;
    staging buffers = {0};
    resident_table *table = NULL;
    TRY(check_pointers(engine->settings.device, job, error));
    TRY(dp_cuda_find_table(state, job, &table, error));
    TRY(dp_cuda_stage(engine, job, &buffers, error));
    const dipolar_status status = dp_cuda_pipeline(engine, job, table, &buffers, error);
    if (status != DIPOLAR_OK)
        abandon(state, job);
    return status;
}

static dipolar_status run_cuda(dipolar_engine *engine, const task *job, dipolar_error *error) {
    return NAMED("batch", dp_cuda_on_device(evaluate, engine, job, error));
}

const backend dp_cuda_backend = {"cuda", open_cuda, run_cuda, close_cuda};
