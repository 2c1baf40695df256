/* What the simd and the reference back end share: a batch cut into tiles that fit the cache, over threads. */
#ifndef DIPOLAR_HOST_BACKENDS_CPU_TILES_H
#define DIPOLAR_HOST_BACKENDS_CPU_TILES_H

#include "host/backends/engine.h"
#include "kernels/targets/cpu/kernels.h"

/* Evaluates `count` events whose arrays have unit event stride and room for whole vectors. */
typedef void tile_function(const cpu_kernels *kernels, const task *job, const event_arrays *tile,
                           int64_t count);

dipolar_status dp_tiles_open(dipolar_engine *engine, const cpu_kernels *kernels, tile_function *evaluate,
                             dipolar_error *error);
dipolar_status dp_tiles_run(dipolar_engine *engine, const task *job, dipolar_error *error);
void dp_tiles_close(dipolar_engine *engine);

/* Those that the engine was opened with. */
const cpu_kernels *dp_tiles_kernels(const dipolar_engine *engine);

#endif
