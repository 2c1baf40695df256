/* The general kernels, which walk any table. The build compiles this file for each DIPOLAR_LEG_ROOM, and
 * names the result with DIPOLAR_ENTRIES. */
#include "kernels/targets/cuda/entries.h"

#include "kernels/subtraction/dipoles/contraction.h"
#include "kernels/targets/cuda/per_thread.h"

namespace {

template <kernel_id kernel>
__global__ void __launch_bounds__(BLOCK_THREADS)
    run_events(const leg_table *__restrict__ table, const __grid_constant__ event_arrays arrays,
               flagged_events *flagged, int64_t count) {
    if (thread_index() >= count)
        return;
    if constexpr (kernel == KERNEL_CONTRACTION)
        contract_event(reinterpret_cast<const plan_table *>(table), &arrays, thread_index());
    else
        run_and_flag(kernel, table, &arrays, flagged);
}

__global__ void __launch_bounds__(BLOCK_THREADS)
    generate_events(const leg_table *__restrict__ legs, generator_table generator, field momenta,
                    int64_t count) {
    if (thread_index() < count)
        generate_flat(legs, &generator, &momenta, thread_index(), thread_index() + 1);
}

__global__ void __launch_bounds__(BLOCK_THREADS)
    sample_points(const __grid_constant__ run_arrays arrays, sum_copies, int64_t count) {
    if (thread_index() < count)
        sample_point(&arrays, thread_index());
}

__global__ void __launch_bounds__(BLOCK_THREADS)
    weigh_points(const __grid_constant__ run_arrays arrays, sum_copies, int64_t count) {
    if (thread_index() < count)
        weigh_point(&arrays, thread_index());
}

__global__ void __launch_bounds__(BLOCK_THREADS)
    tally_points(const __grid_constant__ run_arrays arrays, sum_copies sums, int64_t count) {
    if (thread_index() < count)
        tally_in_copy(&arrays, sums);
}

template <kernel_id kernel> const void *entry_if_needed() {
    if constexpr (is_compiled_for(kernel, LEG_ROOM))
        return reinterpret_cast<const void *>(run_events<kernel>);
    else
        return nullptr;
}

} // namespace

void DIPOLAR_ENTRIES(cuda_entries *entries) {
    entries->leg_room = LEG_ROOM;
#define LIST_ENTRY(kernel) entries->run[kernel] = entry_if_needed<kernel>();
    FOR_EACH_KERNEL(LIST_ENTRY)
    LIST_ENTRY(KERNEL_CONTRACTION)
    entries->generate = reinterpret_cast<const void *>(generate_events);
    entries->stages[STAGE_SAMPLE] = reinterpret_cast<const void *>(sample_points);
    entries->stages[STAGE_WEIGH] = reinterpret_cast<const void *>(weigh_points);
    entries->stages[STAGE_TALLY] = reinterpret_cast<const void *>(tally_points);
}
