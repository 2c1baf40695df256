/* The entry points that NVRTC compiles for one table. host/backends/cuda/source.c defines, ahead of this
 * file:
 *
 *     TABLE              its words, as a constant
 *     DIPOLAR_LEG_ROOM   its legs
 *     DIPOLAR_UNROLLS    unless it is too long for that
 *
 * and for a batch KERNEL_NUMBER, FIELDS and perhaps GENERATES, or for a run the words of its ANALYSIS. */
#define DIPOLAR_SPECIALISED

/* The compiler unrolls each `for` whose bounds the table fixes, and leaves the others. Every index is then a
 * constant, so that arrays become registers. It unrolls before it looks into a variable that holds an array,
 * so a bound must not pass through one. A loop that should stay one is written as a `while`. */
#ifdef DIPOLAR_UNROLLS
#define for _Pragma("unroll") for
#endif

#include "kernels/targets/cuda/per_thread.h"

#define ENTRY extern "C" __global__ void __launch_bounds__(BLOCK_THREADS)

#ifdef KERNEL_NUMBER
/* FIELDS lists these, and {} for an array that is not in use. */
#define GIVEN(id, rows) \
    { given.fields[id].data, rows, given.fields[id].row_stride, 1 }

ENTRY run_events(const leg_table *whole_table, const __grid_constant__ event_arrays given,
                 flagged_events *flagged, int64_t count) {
    const event_arrays arrays = {{FIELDS}, given.workspace, given.status, nullptr, whole_table};
    if (thread_index() < count)
        run_and_flag((kernel_id)KERNEL_NUMBER, (const leg_table *)TABLE, &arrays, flagged);
}

#ifdef GENERATES
ENTRY generate_events(const leg_table *, generator_table generator, field momenta, int64_t count) {
    momenta.rows = 4 * ((const leg_table *)TABLE)->count;
    if (thread_index() < count)
        generate_flat((const leg_table *)TABLE, &generator, &momenta, thread_index(), thread_index() + 1);
}
#endif

#else
KERNEL run_arrays with_constant_tables(run_arrays arrays) {
    arrays.table = (const integral_table *)TABLE;
    arrays.analysis = (const analysis_table *)ANALYSIS;
    arrays.rows.rows = arrays.table->rows;
    return arrays;
}

ENTRY sample_points(run_arrays given, sum_copies, int64_t count) {
    const run_arrays arrays = with_constant_tables(given);
    if (thread_index() < count)
        sample_point(&arrays, thread_index());
}

ENTRY weigh_points(run_arrays given, sum_copies, int64_t count) {
    const run_arrays arrays = with_constant_tables(given);
    if (thread_index() < count)
        weigh_point(&arrays, thread_index());
}

ENTRY tally_points(run_arrays given, sum_copies sums, int64_t count) {
    const run_arrays arrays = with_constant_tables(given);
    if (thread_index() < count)
        tally_in_copy(&arrays, sums);
}
#endif
