/* Work on device 1 leaves no context on device 0. The linker sends the choice of a device through this file,
 * which does to the driver's stand-in what NVIDIA documents for the runtime. */
#include <cuda_runtime_api.h>

#include "tests/support/outputs.h"

extern int driver_has_context[2], driver_current;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names. */
__typeof__(cudaSetDevice) __real_cudaSetDevice, __wrap_cudaSetDevice;
__typeof__(cudaGetDevice) __wrap_cudaGetDevice;

cudaError_t __wrap_cudaSetDevice(int device) {
    driver_has_context[device] = 1;
    driver_current = device;
    return __real_cudaSetDevice(device);
}

cudaError_t __wrap_cudaGetDevice(int *device) {
    *device = driver_current < 0 ? 0 : driver_current;
    return cudaSuccess;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void work_on_second_device(void) {
    const dipolar_engine_settings settings = {
        .size = sizeof settings, .backend = DIPOLAR_BACKEND_CUDA, .device = 1};
    dipolar_engine *engine = NULL;
    assert_succeeds(dipolar_engine_create(&settings, &engine, &error));
    dipolar_plan *plan = plan_of("g g > t t~ g", NULL);
    dipolar_batch batch = evaluate_generated(engine, plan, 1000, 1, 10);
    assert_int_equal(batch.totals->events[DIPOLAR_EVENT_OK], 10);
    void *memory = NULL;
    assert_succeeds(dipolar_device_allocate(1, 8, &memory, &error));
    dipolar_device_free(1, memory);
    free_outputs(&batch);
    dipolar_plan_destroy(plan);
    dipolar_engine_destroy(engine);
}

static void the_callers_device_is_restored_only_if_it_has_a_context(void **state) {
    (void)state;
    work_on_second_device();
    assert_true(driver_has_context[1] && !driver_has_context[0]);
    assert_int_equal(driver_current, -1);

    assert_int_equal(__wrap_cudaSetDevice(0), cudaSuccess);
    work_on_second_device();
    assert_int_equal(driver_current, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_callers_device_is_restored_only_if_it_has_a_context)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
