// Kernel launches, their limits, and kernel attributes.
#include "runtime.h"

u64 launches_pending;
static __thread cudaLaunchConfig_t pushed[16]; // arguments of a launch may contain launches
static __thread unsigned pushed_count;

#define KERNEL(name, function)                  \
    Symbol *name = load_symbol(function, true); \
    REQUIRE(name, cudaErrorInvalidDeviceFunction)

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, size_t shared, cudaStream_t stream) {
    pushed[pushed_count++ % 16] = (cudaLaunchConfig_t){
        .gridDim = grid, .blockDim = block, .dynamicSmemBytes = shared, .stream = stream};
    return 0;
}

cudaError_t __cudaPopCallConfiguration(dim3 *grid, dim3 *block, size_t *shared, cudaStream_t *stream) {
    cudaLaunchConfig_t *config = &pushed[--pushed_count % 16];
    *grid = config->gridDim, *block = config->blockDim, *shared = config->dynamicSmemBytes,
    *stream = config->stream;
    return cudaSuccess;
}

static void run_launch(void *payload) {
    Launch *launch = payload;
    launches_pending--;
    if (launch->number != settings.fail_launch)
        return execute(launch);
    report("launch %lu fails as PTXSIM_FAIL_LAUNCH asks: %s", launch->number, display_name(launch->kernel));
    sticky_error = cudaErrorLaunchFailure;
}

static bool within(dim3 size, u32 x, u32 y, u32 z) {
    return size.x - 1 < x && size.y - 1 < y && size.z - 1 < z;
}

// How many threads of an assembled kernel a multiprocessor has registers for. Each quarter of it holds whole
// warps, whose threads get their registers in eights.
static u32 threads_by_registers(const Symbol *kernel) {
    return REGISTERS / roundup(kernel->registers, 8) / 128 * 128;
}

static cudaError_t check_limits(Symbol *kernel, dim3 grid, dim3 block, size_t shared, const Stream *stream) {
    const Unit *unit = kernel->unit;
    u32 threads = block.x * block.y * block.z;
#define LIMIT(holds, error, format, ...) \
    if (!(holds))                        \
    return refuse(error, format "; not launching %s", __VA_ARGS__, display_name(kernel))
    LIMIT(unit->constant_bytes <= MAX_CONSTANT, cudaErrorInvalidPtx,
          "%u bytes of constant memory exceed 64 KiB", unit->constant_bytes);
    LIMIT(unit->shared_bytes <= DEFAULT_SHARED, cudaErrorInvalidPtx,
          "%u bytes of static shared memory exceed 48 KiB", unit->shared_bytes);
    LIMIT(within(grid, INT32_MAX, 65535, 65535), cudaErrorInvalidConfiguration, "invalid grid (%u,%u,%u)",
          grid.x, grid.y, grid.z);
    LIMIT(within(block, 1024, 1024, 64) && threads <= MAX_THREADS, cudaErrorInvalidConfiguration,
          "invalid block (%u,%u,%u)", block.x, block.y, block.z);
    LIMIT(threads <= unit->max_threads, cudaErrorInvalidValue, "%u threads exceed the launch bounds",
          threads);
    LIMIT(shared <= (size_t)kernel->dynamic_limit[current_device], cudaErrorInvalidValue,
          "%zu bytes of dynamic shared memory exceed the limit of %d", shared,
          kernel->dynamic_limit[current_device]);
    LIMIT(stream_device(stream) == current_device, cudaErrorInvalidResourceHandle,
          "the stream is not of the current device %d", current_device);
    if (threads <= 256 || unit->max_threads < MAX_THREADS)
        return cudaSuccess; // fits always, or ptxas sees to it
    REQUIRE(!assemble(kernel), cudaErrorInvalidPtx);
    LIMIT(threads <= threads_by_registers(kernel), cudaErrorLaunchOutOfResources,
          "%u threads of %u registers each do not fit on a multiprocessor", threads, kernel->registers);
    return cudaSuccess;
}

cudaError_t cudaLaunchKernel(const void *function, dim3 grid, dim3 block, void **arguments, size_t shared,
                             cudaStream_t handle) {
    static u64 issued;
    API();
    STREAM(stream, handle);
    KERNEL(kernel, function);
    cudaError_t error = check_limits(kernel, grid, block, shared, stream);
    if (error)
        return error;
    const Unit *unit = kernel->unit;
    size_t param_space = roundup(unit->param_bytes, 16);
    Launch *launch =
        enqueue(stream, run_launch, sizeof *launch + param_space + unit->variable_count * sizeof(u64));
    *launch = (Launch){.kernel = kernel,
                       .device = current_device,
                       .grid = {grid.x, grid.y, grid.z},
                       .block = {block.x, block.y, block.z},
                       .number = ++issued,
                       .dynamic_bytes = shared};
    for (u32 i = 0; i < unit->param_count; i++)
        memcpy(launch->params + unit->params[i].offset, arguments[i], unit->params[i].bytes);
    bind_variables(kernel, launch->variables = (u64 *)(launch->params + param_space));
    launches_pending++;
    return settings.blocking ? finish_stream(stream) : cudaSuccess;
}

cudaError_t __cudaGetKernel(cudaKernel_t *handle, const void *function) {
    return *handle = (cudaKernel_t)function, cudaSuccess;
}

cudaError_t cudaGetKernel(cudaKernel_t *handle, const void *function) {
    API();
    REQUIRE(handle, cudaErrorInvalidValue);
    *handle = find_symbol(function, true);
    return result(*handle ? cudaSuccess : cudaErrorInvalidDeviceFunction);
}

cudaError_t __cudaLaunchKernel(cudaKernel_t kernel, dim3 grid, dim3 block, void **arguments, size_t shared,
                               cudaStream_t stream) {
    return cudaLaunchKernel(kernel, grid, block, arguments, shared, stream);
}

cudaError_t cudaLaunchKernelExC(const cudaLaunchConfig_t *config, const void *function, void **arguments) {
    for (unsigned i = 0; i < config->numAttrs; i++) {
        cudaLaunchAttributeID id = config->attrs[i].id;
        if (id != cudaLaunchAttributeProgrammaticStreamSerialization && id != cudaLaunchAttributePriority)
            die("unsupported API call cudaLaunchKernelExC(attribute %d)", id);
    }
    return cudaLaunchKernel(function, config->gridDim, config->blockDim, arguments, config->dynamicSmemBytes,
                            config->stream);
}

cudaError_t cudaFuncGetAttributes(struct cudaFuncAttributes *attributes, const void *function) {
    API();
    KERNEL(kernel, function);
    REQUIRE(!assemble(kernel), cudaErrorInvalidPtx);
    const Unit *unit = kernel->unit;
    *attributes = (struct cudaFuncAttributes){
        .sharedSizeBytes = unit->shared_bytes,
        .constSizeBytes = unit->constant_bytes,
        .localSizeBytes = kernel->local_bytes,
        .maxThreadsPerBlock = MIN(unit->max_threads, threads_by_registers(kernel)),
        .numRegs = (int)kernel->registers,
        .ptxVersion = (int)kernel->arch,
        .binaryVersion = (int)device_arch(),
        .maxDynamicSharedSizeBytes = kernel->dynamic_limit[current_device]};
    return cudaSuccess;
}

cudaError_t cudaFuncGetName(const char **name, const void *function) {
    API();
    Symbol *kernel = find_symbol(function, true);
    REQUIRE(kernel, cudaErrorInvalidDeviceFunction);
    *name = kernel->name;
    return cudaSuccess;
}

// What is set for a function holds against what is set for its kernel, whichever comes first.
static cudaError_t set_attribute(const char *call, const void *function, enum cudaFuncAttribute attribute,
                                 int value, int device, bool as_function) {
    API();
    DEVICE(device);
    KERNEL(kernel, function);
    if (attribute == cudaFuncAttributePreferredSharedMemoryCarveout)
        return cudaSuccess;
    if (attribute != cudaFuncAttributeMaxDynamicSharedMemorySize)
        die("unsupported API call %s(attribute %d)", call, attribute);
    REQUIRE(value >= 0 && value + kernel->unit->shared_bytes <= shared_opt_in(), cudaErrorInvalidValue);
    if (as_function || !kernel->set_as_function[device])
        kernel->dynamic_limit[device] = value;
    kernel->set_as_function[device] |= as_function;
    return cudaSuccess;
}

cudaError_t cudaFuncSetAttribute(const void *function, enum cudaFuncAttribute attribute, int value) {
    return set_attribute(__func__, function, attribute, value, current_device, true);
}
cudaError_t cudaKernelSetAttributeForDevice(cudaKernel_t kernel, enum cudaFuncAttribute attribute, int value,
                                            int device) {
    return set_attribute(__func__, kernel, attribute, value, device, false);
}

cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessor(int *blocks, const void *function, int threads,
                                                          size_t dynamic) {
    API();
    KERNEL(kernel, function);
    REQUIRE(threads > 0, cudaErrorInvalidValue);
    REQUIRE(!assemble(kernel), cudaErrorInvalidPtx);
    bool fits =
        (u32)threads <= kernel->unit->max_threads && dynamic <= (size_t)kernel->dynamic_limit[current_device];
    size_t by_shared = shared_opt_in() / MAX(1, kernel->unit->shared_bytes + dynamic);
    *blocks =
        fits ? MIN(by_shared, MIN(32, MIN(2048, threads_by_registers(kernel)) / roundup(threads, 32))) : 0;
    return cudaSuccess;
}

cudaError_t cudaOccupancyAvailableDynamicSMemPerBlock(size_t *dynamic, const void *function, int blocks,
                                                      int threads) {
    API();
    KERNEL(kernel, function);
    int most;
    cudaError_t error = cudaOccupancyMaxActiveBlocksPerMultiprocessor(&most, function, threads, 0);
    if (error)
        return error;
    REQUIRE(blocks > 0 && blocks <= most, cudaErrorInvalidValue);
    *dynamic = MIN(shared_opt_in() / blocks - kernel->unit->shared_bytes,
                   (u32)kernel->dynamic_limit[current_device]);
    return cudaSuccess;
}

cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(int *blocks, const void *function,
                                                                   int threads, size_t dynamic,
                                                                   unsigned flags UNUSED) {
    return cudaOccupancyMaxActiveBlocksPerMultiprocessor(blocks, function, threads, dynamic);
}
