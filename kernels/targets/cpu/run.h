/* The stages of a run that use the lanes, compiled once per number type like the rest of cpu_kernels. */
#ifndef DIPOLAR_KERNELS_TARGETS_CPU_RUN_H
#define DIPOLAR_KERNELS_TARGETS_CPU_RUN_H

#include "kernels/integrator/run/tables.h"

/* `count` is a multiple of MOST_LANES. */
struct cpu_stages {
    void (*sample)(const run_arrays *arrays, int64_t count);
    void (*weigh)(const run_arrays *arrays, int64_t count);
};

#endif
