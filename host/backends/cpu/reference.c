/* The formulas of host/subtraction/reference, an event at a time. */
#include "host/backends/cpu/tiles.h"

static void evaluate_tile(const cpu_kernels *kernels, const task *job, const event_arrays *tile,
                          int64_t count) {
    (void)kernels;
    for (int64_t event = 0; event < count; event++)
        job->reference(job, tile, event);
}

static dipolar_status open_reference(dipolar_engine *engine, dipolar_error *error) {
    return dp_tiles_open(engine, &dp_kernels_binary128, evaluate_tile, error);
}

const backend dp_reference_backend = {"reference", open_reference, dp_tiles_run, dp_tiles_close};
