/* The kernels as compiled for the CPU, once per number type. */
#ifndef DIPOLAR_KERNELS_TARGETS_CPU_KERNELS_H
#define DIPOLAR_KERNELS_TARGETS_CPU_KERNELS_H

#include <stddef.h>

#include "kernels/base/event/kernel_id.h"
#include "kernels/base/event/tables.h"
#include "kernels/integrator/phase_space/generator_table.h"

enum { MOST_LANES = 8 };

/* These work on whole vectors: `count` is rounded up to `lanes`, and the arrays must have room for that. */
typedef struct cpu_kernels {
    const char *name;
    int lanes;
    size_t strip_bytes; /* Each thread must provide this much as event_arrays.frames. */
    void (*generate)(const leg_table *legs, const generator_table *generator, const field *momenta,
                     int64_t count);
    void (*run[KERNEL_COUNT])(const leg_table *table, const event_arrays *arrays, int64_t count);
    /* Copies from one layout to the other. There must be at least `lanes` rows. */
    void (*transpose)(const field *to, const field *from, int64_t count);
    const struct cpu_stages *stages; /* of a run */
} cpu_kernels;

extern const cpu_kernels dp_kernels_binary128;
extern const cpu_kernels dp_kernels_baseline;
#ifdef __x86_64__
extern const cpu_kernels dp_kernels_avx2;
extern const cpu_kernels dp_kernels_avx512;
#endif

#endif
