/* The loops over the points of a run. The build names the result with DIPOLAR_STAGES. */
#include "kernels/targets/cpu/run.h"

#include "kernels/integrator/run/sample.h"
#include "kernels/integrator/run/weigh.h"

static void sample_points(const run_arrays *arrays, int64_t count) {
    for (int64_t index = 0; index < count; index += LANES)
        sample_point(arrays, index);
}

static void weigh_points(const run_arrays *arrays, int64_t count) {
    for (int64_t index = 0; index < count; index += LANES)
        weigh_point(arrays, index);
}

const struct cpu_stages DIPOLAR_STAGES = {sample_points, weigh_points};
