/* The loops over events. The build compiles this file once per number type, and names the result with
 * DIPOLAR_KERNELS and DIPOLAR_KERNELS_NAME. */
#include "kernels/targets/cpu/kernels.h"

#include "kernels/base/math/lanes.h"
#include "kernels/integrator/phase_space/flat.h"
#include "kernels/targets/dispatch.h"

static void generate(const leg_table *legs, const generator_table *generator, const field *momenta,
                     int64_t count) {
    generate_flat(legs, generator, momenta, 0, count);
}

/* Works in squares of LANES rows and events. The last square of rows may overlap the one before it. */
static void transpose(const field *to, const field *from, int64_t count) {
    const int64_t from_step = from->event_stride == 1 ? from->row_stride : from->event_stride;
    const int64_t to_step = to->event_stride == 1 ? to->row_stride : to->event_stride;
    for (int64_t index = 0; index < count; index += LANES)
        for (int64_t next = 0; next < from->rows; next += LANES) {
            const int64_t row = next + LANES <= from->rows ? next : from->rows - LANES;
            const double *source = from->data + row * from->row_stride + index * from->event_stride;
            double *target = to->data + row * to->row_stride + index * to->event_stride;
            real numbers[LANES];
            for (int n = 0; n < LANES; n++)
                numbers[n] = load_lanes(source + n * from_step);
            transpose_lanes(numbers);
            for (int n = 0; n < LANES; n++)
                store_lanes(target + n * to_step, numbers[n]);
        }
}

#define DEFINE_LOOP(kernel)                                                                        \
    static void loop_##kernel(const leg_table *table, const event_arrays *arrays, int64_t count) { \
        run_kernel(kernel, table, arrays, 0, count);                                               \
    }
FOR_EACH_KERNEL(DEFINE_LOOP)

#define MARK_LISTED(kernel) | 1 << (kernel)
_Static_assert((1 << KERNEL_CONTRACTION FOR_EACH_KERNEL(MARK_LISTED)) == (1 << KERNEL_COUNT) - 1,
               "a kernel is missing from FOR_EACH_KERNEL in dispatch.h");

#define LIST_LOOP(kernel) [kernel] = loop_##kernel,
extern const struct cpu_stages DIPOLAR_STAGES; /* from run.c */
const cpu_kernels DIPOLAR_KERNELS = {.name = DIPOLAR_KERNELS_NAME,
                                     .lanes = LANES,
                                     .strip_bytes = LANES > 1 ? sizeof(strip_memory) : 0,
                                     .generate = generate,
                                     .run = {FOR_EACH_KERNEL(LIST_LOOP)},
                                     .transpose = transpose,
                                     .stages = &DIPOLAR_STAGES};
