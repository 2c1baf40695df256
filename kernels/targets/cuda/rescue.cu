/* The same kernels in double-double, for the events that they flagged. */
#define DIPOLAR_DOUBLE_DOUBLE
#include "kernels/targets/cuda/launch.h"

#include "kernels/subtraction/dipoles/evaluate.h"
#include "kernels/subtraction/operators/evaluate.h"

namespace {

/* The host does not know how many events there are, so a fixed number of threads shares them. The source of
 * the amplitudes is a variable, since this code takes long to compile. */
template <bool of_operators>
__global__ void __launch_bounds__(BLOCK_THREADS)
    rescue_events(amplitude_source source, const leg_table *__restrict__ table,
                  const __grid_constant__ event_arrays arrays, flagged_events *flagged, int64_t threads) {
    if (thread_index() >= threads)
        return;
    for (int64_t place = thread_index(); place < flagged->count; place += threads) {
        const int64_t index = FLAGGED_NUMBERS(flagged)[place];
        if (of_operators)
            evaluate_operators((const operator_table *)table, &arrays, index, source == RECURSION);
        else
            evaluate_dipoles((const plan_table *)table, &arrays, strip_from(index, index + 1), source);
        if (arrays.status[index] == DIPOLAR_EVENT_OK)
            arrays.status[index] = DIPOLAR_EVENT_RESCUED;
    }
}

} // namespace

cudaError_t dp_cuda_rescue(kernel_id kernel, const leg_table *table, const event_arrays *arrays,
                           flagged_events *flagged, int64_t threads, cudaStream_t stream) {
    return launch(rescue_of(kernel) == RESCUE_OPERATORS ? rescue_events<true> : rescue_events<false>, threads,
                  stream, amplitude_source_of(kernel), table, *arrays, flagged);
}
