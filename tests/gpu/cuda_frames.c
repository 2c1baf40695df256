/* The stack frames of the general kernels, which the driver reserves for every thread that the device can
 * hold. */
#include "host/backends/cuda/kernels.h"
#include "tests/support/harness.h"

static void assert_frame_within(const void *entry, size_t bytes) {
    struct cudaFuncAttributes attributes;
    assert_int_equal(cudaFuncGetAttributes(&attributes, entry), cudaSuccess);
    assert_in_range(attributes.localSizeBytes, 0, bytes);
}

static void five_legs_take_small_frames(void **engine) {
    const cuda_state *state = ((const dipolar_engine *)*engine)->state;
    assert_frame_within(dp_cuda_general_entries(state, 5, KERNEL_DIPOLES)->run[KERNEL_DIPOLES], 2048);
    assert_frame_within(dp_cuda_general_entries(state, 5, KERNEL_WEIGHTS)->run[KERNEL_WEIGHTS], 2048);
    assert_frame_within(dp_cuda_general_entries(state, 5, KERNEL_OPERATORS)->run[KERNEL_OPERATORS], 3072);
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        assert_frame_within(dp_cuda_general_entries(state, 5, KERNEL_COUNT)->stages[stage], 2304);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(five_legs_take_small_frames)};
    return RUN_WITH_ENGINE(tests);
}
