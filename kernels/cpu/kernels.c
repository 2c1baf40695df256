/* The loops over events. The build compiles this file once per number type, and names the result with
 * DIPOLAR_KERNELS and DIPOLAR_KERNELS_NAME. */
#include "kernels/cpu/kernels.h"

#include "kernels/dispatch.h"
#include "kernels/sampling/flat.h"

static void generate(const leg_table *legs, const generator_table *generator, const field *momenta,
                     int64_t count) {
    for (int64_t index = 0; index < count; index += LANES)
        generate_event(legs, generator, momenta, index);
}

#define DEFINE_LOOP(kernel)                                                                        \
    static void loop_##kernel(const leg_table *table, const event_arrays *arrays, int64_t count) { \
        for (int64_t index = 0; index < count; index += LANES)                                     \
            run_kernel(kernel, table, arrays, index);                                              \
    }
FOR_EACH_KERNEL(DEFINE_LOOP)

#define LIST_LOOP(kernel) [kernel] = loop_##kernel,
extern const struct cpu_stages DIPOLAR_STAGES; /* from run.c */
const cpu_kernels DIPOLAR_KERNELS = {
    DIPOLAR_KERNELS_NAME, LANES, generate, {FOR_EACH_KERNEL(LIST_LOOP)}, &DIPOLAR_STAGES};
