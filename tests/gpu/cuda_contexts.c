/* Work on device 1 leaves no context on device 0, and the thread as it was. The linker sends the choice of a
 * device through this file, which does to the driver's stand-in what the runtime does to the driver. */
#include "tests/gpu/cuda_driver.h"
#include "tests/support/outputs.h"

/* The runtime's own record, which counts while the thread has no context. */
static int chosen_device;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names. */
__typeof__(cudaInitDevice) __wrap_cudaInitDevice;
__typeof__(cudaSetDevice) __wrap_cudaSetDevice;
__typeof__(cudaGetDevice) __wrap_cudaGetDevice;

cudaError_t __wrap_cudaInitDevice(int device, unsigned device_flags, unsigned flags) {
    (void)device_flags, (void)flags;
    driver_primary[device].references += driver_primary[device].references == 0;
    return cudaSuccess;
}

cudaError_t __wrap_cudaSetDevice(int device) {
    chosen_device = device;
    (void)__wrap_cudaInitDevice(device, 0, 0);
    return cuCtxSetCurrent(&driver_primary[device]) == CUDA_SUCCESS ? cudaSuccess : cudaErrorInvalidDevice;
}

cudaError_t __wrap_cudaGetDevice(int *device) {
    *device = driver_current ? driver_current->device : chosen_device;
    return cudaSuccess;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void work_on_second_device(void) {
    const dipolar_engine_settings settings = {
        .size = sizeof settings, .backend = DIPOLAR_BACKEND_CUDA, .device = 1};
    dipolar_engine *engine = engine_of(&settings);
    dipolar_plan *plan = plan_of("g g > t t~ g", NULL);
    dipolar_batch batch = evaluate_generated(engine, plan, 1000, 1, 10);
    assert_int_equal(batch.totals->events[DIPOLAR_EVENT_OK], 10);
    void *memory = NULL;
    assert_succeeds(dipolar_device_allocate(1, 8, &memory, &error));
    int holder = -1;
    assert_succeeds(dipolar_device_of(memory, &holder, &error));
    assert_int_equal(holder, 1);
    dipolar_device_free(1, memory);
    free_outputs(&batch);
    dipolar_plan_destroy(plan);
    dipolar_engine_destroy(engine);
}

static void the_callers_context_or_its_lack_is_restored(void **state) {
    (void)state;
    struct CUctx_st own = {.device = 0, .references = 1};
    void *const callers[] = {NULL, &own};
    for (size_t n = 0; n < COUNT_OF(callers); n++) {
        assert_int_equal(cuCtxSetCurrent(callers[n]), CUDA_SUCCESS);
        work_on_second_device();
        assert_ptr_equal(driver_current, callers[n]);
        assert_int_equal(chosen_device, 0);
        assert_int_equal(driver_primary[0].references, 0);
        assert_int_equal(driver_primary[1].references, 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_callers_context_or_its_lack_is_restored)};
    return RUN_TESTS(tests);
}
