/* The kernels on the CPU's vector lanes. */
#include <string.h>

#include "host/backends/cpu/rescue.h"
#include "host/backends/cpu/tiles.h"
#include "host/base/error.h"

/* NULL if this CPU lacks the instruction set. */
static const cpu_kernels *kernels_for(dipolar_instruction_set instructions) {
#ifdef __x86_64__
    const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    const bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                            __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw");
    const bool any = instructions == DIPOLAR_INSTRUCTIONS_AUTO;
    if (has_avx2 && has_avx512 && (any || instructions == DIPOLAR_INSTRUCTIONS_AVX512))
        return &dp_kernels_avx512;
    if (has_avx2 && (any || instructions == DIPOLAR_INSTRUCTIONS_AVX2))
        return &dp_kernels_avx2;
#endif
    return instructions <= DIPOLAR_INSTRUCTIONS_BASELINE ? &dp_kernels_baseline : NULL;
}

static void evaluate_tile(const cpu_kernels *kernels, const task *job, const event_arrays *tile,
                          int64_t count) {
    kernels->run[job->kernel](job->table, tile, count);
    if (!memchr(tile->status, EVENT_FLAGGED, (size_t)count))
        return;
    for (int64_t event = 0; event < count; event++)
        if (tile->status[event] == EVENT_FLAGGED)
            dp_rescue_event(job, tile, event);
}

static dipolar_status open_simd(dipolar_engine *engine, dipolar_error *error) {
    const dipolar_instruction_set instructions = engine->settings.instruction_set;
    const cpu_kernels *kernels = kernels_for(instructions);
    if (!kernels)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "this CPU does not have %s",
                    instructions == DIPOLAR_INSTRUCTIONS_AVX2 ? "AVX2 with FMA" : "AVX-512");
    return dp_tiles_open(engine, kernels, evaluate_tile, error);
}

const backend dp_simd_backend = {"simd", open_simd, dp_tiles_run, dp_tiles_close};
