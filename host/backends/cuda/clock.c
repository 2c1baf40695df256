/* The stopwatch of a cuda engine. While it runs, every call waits for its results. */
#include "host/backends/cuda/state.h"

static dipolar_status add_interval(double *seconds, cudaEvent_t start, cudaEvent_t stop,
                                   dipolar_error *error) {
    float milliseconds = 0;
    CUDA_TRY(cudaEventElapsedTime(&milliseconds, start, stop), "reading its clock");
    *seconds += 1e-3 * milliseconds;
    return DIPOLAR_OK;
}

dipolar_status dp_cuda_time_kernels(cuda_state *state, const cuda_slot *slot, dipolar_error *error) {
    if (!state->clock.is_running)
        return DIPOLAR_OK;
    return add_interval(&state->clock.in_kernels, slot->reached[BEGUN], slot->reached[EVALUATED], error);
}

/* Waiting for the event makes sure that it is not stamped late, along with the next work. */
static dipolar_status stamp(dipolar_engine *engine, const void *event, dipolar_error *error) {
    const cuda_state *state = engine->state;
    CUDA_TRY(dp_cuda_drain(state), "waiting for earlier work");
    CUDA_TRY(cudaEventRecord((cudaEvent_t)event, state->kernel_stream), "reading its clock");
    return dp_cuda_check(cudaEventSynchronize((cudaEvent_t)event), "reading its clock", error);
}

static dipolar_status find_clock(dipolar_engine *engine, cuda_clock **clock, dipolar_error *error) {
    if (engine->info.backend != DIPOLAR_BACKEND_CUDA)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "the clock needs the cuda back end, not %s",
                    engine->info.name);
    *clock = &((cuda_state *)engine->state)->clock;
    return DIPOLAR_OK;
}

dipolar_status dipolar_engine_start_clock(dipolar_engine *engine, dipolar_error *error) {
    REQUIRE(engine, error);
    cuda_clock *clock = NULL;
    TRY(find_clock(engine, &clock, error));
    TRY(dp_cuda_on_device(stamp, engine, clock->start, error));
    clock->is_running = true;
    clock->in_kernels = 0;
    return DIPOLAR_OK;
}

dipolar_status dipolar_engine_stop_clock(dipolar_engine *engine, double *elapsed, double *in_kernels,
                                         dipolar_error *error) {
    REQUIRE(engine, error);
    REQUIRE(elapsed, error);
    REQUIRE(in_kernels, error);
    cuda_clock *clock = NULL;
    TRY(find_clock(engine, &clock, error));
    if (!clock->is_running)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the engine's clock has not been started");
    clock->is_running = false;
    *elapsed = 0;
    *in_kernels = clock->in_kernels;
    TRY(dp_cuda_on_device(stamp, engine, clock->stop, error));
    return add_interval(elapsed, clock->start, clock->stop, error);
}
