/* The operators with every array on the device, the caller's correlators included. */
#include <cuda_runtime_api.h>

#include "tests/operators/support.h"

enum { EVENTS = 20 };

static void *copy_to_device(const void *host, int64_t doubles) {
    void *device = NULL;
    assert_int_equal(cudaMalloc(&device, (size_t)doubles * sizeof(double)), cudaSuccess);
    assert_int_equal(cudaMemcpy(device, host, (size_t)doubles * sizeof(double), cudaMemcpyHostToDevice),
                     cudaSuccess);
    return device;
}

/* The second energy is so near threshold that every event is rescued. */
static void device_arrays_change_no_bit(void **state) {
    const double energies[] = {500, 346.0001};
    for (size_t n = 0; n < COUNT_OF(energies); n++) {
        sample host = make_sample(operators_of("g g > t t~", &(setup){0}), EVENTS);
        generate(&host, energies[n]);
        want(&host, "pair_born weights");
        evaluate(*state, &host);
        assert_int_equal(host.batch.status[0], n ? DIPOLAR_EVENT_RESCUED : DIPOLAR_EVENT_OK);
        double *correlators = host.batch.pair_born;
        host.batch.correlators = correlators;
        host.batch.pair_born = NULL;
        evaluate(*state, &host);

        double weights[EVENTS * 8] = {0};
        double *const arrays[] = {
            copy_to_device(host.momenta, EVENTS * 16),  copy_to_device(host.mu_f, EVENTS),
            copy_to_device(host.fractions, EVENTS * 2), copy_to_device(host.random, EVENTS),
            copy_to_device(correlators, EVENTS * 12),   copy_to_device(weights, EVENTS * 8)};
        const dipolar_operator_batch batch = {.size = sizeof batch,
                                              .count = EVENTS,
                                              .input_memory = DIPOLAR_DEVICE,
                                              .output_memory = DIPOLAR_DEVICE,
                                              .momenta = arrays[0],
                                              .mu_f = arrays[1],
                                              .fractions = arrays[2],
                                              .random = arrays[3],
                                              .correlators = arrays[4],
                                              .weights = arrays[5]};
        assert_succeeds(dipolar_operators_evaluate(*state, host.operators, &batch, &error));
        assert_int_equal(cudaMemcpy(weights, batch.weights, sizeof weights, cudaMemcpyDeviceToHost),
                         cudaSuccess);
        assert_memory_equal(weights, host.batch.weights, sizeof weights);
        for (size_t array = 0; array < COUNT_OF(arrays); array++)
            assert_int_equal(cudaFree(arrays[array]), cudaSuccess);
        free_sample(&host);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(device_arrays_change_no_bit)};
    return RUN_WITH_ENGINE(tests);
}
