// The simulated devices and their properties.
#include "runtime.h"

bool peer_access[MAX_DEVICES][MAX_DEVICES];

// Limits, by cudaLimit. They are only remembered: none is enforced.
enum { LIMITS = cudaLimitPersistingL2CacheSize + 1 };
static const size_t default_limits[LIMITS] = {1 << 10, 1 << 20, 8 << 20, 2, 2048, 64, 0};
static struct {
    bool is_set;
    size_t value;
} limits[MAX_DEVICES][LIMITS];

u32 shared_opt_in(void) {
    u32 arch = device_arch();
    return (arch < 80 ? 64 : arch == 80 || arch == 87 ? 163 : arch >= 90 && arch < 120 ? 227 : 99) << 10;
}

cudaError_t cudaGetDeviceCount(int *count) {
    LOCK();
    *count = (int)settings.devices;
    return result(*count ? cudaSuccess : cudaErrorNoDevice);
}

cudaError_t cudaGetDevice(int *device) {
    LOCK();
    REQUIRE(settings.devices, cudaErrorNoDevice);
    *device = current_device;
    return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
    LOCK();
    REQUIRE(settings.devices, cudaErrorNoDevice);
    DEVICE(device);
    REQUIRE((u64)device != settings.busy_device, cudaErrorDevicesUnavailable); // the call creates a context
    current_device = device;
    return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(struct cudaDeviceProp *properties, int device) {
    LOCK();
    REQUIRE(settings.devices, cudaErrorNoDevice);
    DEVICE(device);
    *properties = (struct cudaDeviceProp){.name = DEVICE_NAME,
                                          .uuid.bytes = {'p', 't', 'x', 's', 'i', 'm', (char)device},
                                          .pciBusID = device,
                                          .major = (int)(device_arch() / 10),
                                          .minor = (int)(device_arch() % 10),
                                          .multiProcessorCount = (int)settings.multiprocessors,
                                          .warpSize = 32,
                                          .totalGlobalMem = settings.memory,
                                          .totalConstMem = MAX_CONSTANT,
                                          .memPitch = INT32_MAX,
                                          .l2CacheSize = 4 << 20,
                                          .sharedMemPerBlock = DEFAULT_SHARED,
                                          .sharedMemPerBlockOptin = shared_opt_in(),
                                          .sharedMemPerMultiprocessor = shared_opt_in(),
                                          .regsPerBlock = REGISTERS,
                                          .regsPerMultiprocessor = REGISTERS,
                                          .maxThreadsPerBlock = MAX_THREADS,
                                          .maxThreadsDim = {1024, 1024, 64},
                                          .maxGridSize = {INT32_MAX, 65535, 65535},
                                          .maxThreadsPerMultiProcessor = 2048,
                                          .maxBlocksPerMultiProcessor = 32,
                                          .memoryBusWidth = 64,
                                          .textureAlignment = 512,
                                          .asyncEngineCount = 2,
                                          .concurrentKernels = 1,
                                          .unifiedAddressing = 1,
                                          .canMapHostMemory = 1,
                                          .hostRegisterSupported = 1,
                                          .managedMemory = 1,
                                          .memoryPoolsSupported = 1};
    return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int *value, enum cudaDeviceAttr attribute, int device) {
    struct cudaDeviceProp p;
    cudaError_t error = cudaGetDeviceProperties(&p, device);
    if (error)
        return error;
        // clang-format off
#define IS(name, answer) case cudaDevAttr##name: *value = answer; return cudaSuccess;
    // NOLINTBEGIN(bugprone-branch-clone): this is a table
    switch (attribute) {
        IS(ComputeCapabilityMajor, p.major) IS(ComputeCapabilityMinor, p.minor) IS(WarpSize, p.warpSize)
        IS(MaxThreadsPerBlock, p.maxThreadsPerBlock) IS(MultiProcessorCount, p.multiProcessorCount)
        IS(MaxBlockDimX, p.maxThreadsDim[0]) IS(MaxBlockDimY, p.maxThreadsDim[1])
        IS(MaxBlockDimZ, p.maxThreadsDim[2]) IS(MaxGridDimX, p.maxGridSize[0])
        IS(MaxGridDimY, p.maxGridSize[1]) IS(MaxGridDimZ, p.maxGridSize[2])
        IS(MaxSharedMemoryPerBlock, p.sharedMemPerBlock)
        IS(MaxSharedMemoryPerBlockOptin, p.sharedMemPerBlockOptin)
        IS(MaxSharedMemoryPerMultiprocessor, p.sharedMemPerMultiprocessor)
        IS(ReservedSharedMemoryPerBlock, 0) IS(MaxRegistersPerBlock, p.regsPerBlock)
        IS(MaxRegistersPerMultiprocessor, p.regsPerMultiprocessor)
        IS(MaxThreadsPerMultiProcessor, p.maxThreadsPerMultiProcessor)
        IS(TotalConstantMemory, p.totalConstMem) IS(MaxBlocksPerMultiprocessor, p.maxBlocksPerMultiProcessor)
        IS(MaxPitch, p.memPitch) IS(L2CacheSize, p.l2CacheSize) IS(ClockRate, 1000000)
        IS(MemoryClockRate, 1000000) IS(GlobalMemoryBusWidth, p.memoryBusWidth)
        IS(SingleToDoublePrecisionPerfRatio, 1) IS(AsyncEngineCount, p.asyncEngineCount)
        IS(ConcurrentKernels, 1) IS(GpuOverlap, 1) IS(UnifiedAddressing, 1) IS(CanMapHostMemory, 1)
        IS(HostRegisterSupported, 1) IS(ManagedMemory, 1) IS(MemoryPoolsSupported, 1)
        IS(ConcurrentManagedAccess, 0) IS(PageableMemoryAccess, 0) IS(CooperativeLaunch, 0)
        IS(ClusterLaunch, 0) IS(Integrated, 0) IS(EccEnabled, 0) IS(KernelExecTimeout, 0) IS(ComputeMode, 0)
        IS(PciBusId, p.pciBusID) IS(PciDeviceId, 0) IS(PciDomainId, 0)
        default: die("unsupported API call cudaDeviceGetAttribute(attribute %d)", attribute);
    }
    // NOLINTEND(bugprone-branch-clone)
    // clang-format on
}

cudaError_t cudaDeviceGetPCIBusId(char *text, int length, int device) {
    API();
    DEVICE(device);
    (void)snprintf(text, length, "0000:%02x:00.0", device);
    return cudaSuccess;
}

cudaError_t cudaDeviceCanAccessPeer(int *can, int device, int peer) {
    API();
    DEVICE(device);
    DEVICE(peer);
    *can = device != peer;
    return cudaSuccess;
}

cudaError_t cudaDeviceEnablePeerAccess(int peer, unsigned flags UNUSED) {
    API();
    REQUIRE((u64)peer < settings.devices && peer != current_device, cudaErrorInvalidDevice);
    REQUIRE(!peer_access[current_device][peer], cudaErrorPeerAccessAlreadyEnabled);
    peer_access[current_device][peer] = true;
    return cudaSuccess;
}

cudaError_t cudaDeviceGetLimit(size_t *value, enum cudaLimit limit) {
    API();
    REQUIRE(value, cudaErrorInvalidValue);
    REQUIRE((u32)limit < LIMITS, cudaErrorUnsupportedLimit);
    *value =
        limits[current_device][limit].is_set ? limits[current_device][limit].value : default_limits[limit];
    return cudaSuccess;
}

cudaError_t cudaDeviceSetLimit(enum cudaLimit limit, size_t value) {
    API();
    REQUIRE((u32)limit < LIMITS, cudaErrorUnsupportedLimit);
    REQUIRE(limit != cudaLimitStackSize || value <= LOCAL_BYTES, cudaErrorInvalidValue);
    limits[current_device][limit].is_set = true, limits[current_device][limit].value = value;
    return cudaSuccess;
}

cudaError_t cudaDeviceReset(void) {
    API();
    finish_device(-1);
    forget_variables(current_device, NULL);
    release_device(current_device);
    memset(limits[current_device], 0, sizeof limits[current_device]);
    return cudaSuccess;
}

cudaError_t cudaRuntimeGetVersion(int *version) { return *version = CUDART_VERSION, cudaSuccess; }
cudaError_t cudaDriverGetVersion(int *version) { return cudaRuntimeGetVersion(version); }
cudaError_t cudaDeviceGetStreamPriorityRange(int *least, int *greatest) {
    if (least)
        *least = 0;
    if (greatest)
        *greatest = 0;
    return cudaSuccess;
}

// Tuning hints, which change no result.
cudaError_t cudaSetDeviceFlags(unsigned flags UNUSED) { return cudaSuccess; }
cudaError_t cudaDeviceSetCacheConfig(enum cudaFuncCache config UNUSED) { return cudaSuccess; }
cudaError_t cudaFuncSetCacheConfig(const void *function UNUSED, enum cudaFuncCache config UNUSED) {
    return cudaSuccess;
}
cudaError_t cudaDeviceGetDefaultMemPool(cudaMemPool_t *pool, int device UNUSED) {
    return *pool = (void *)1, cudaSuccess;
}
cudaError_t cudaMemPoolSetAttribute(cudaMemPool_t pool UNUSED, enum cudaMemPoolAttr which UNUSED,
                                    void *value UNUSED) {
    return cudaSuccess;
}
