// Settings, the lock, and errors.
#include <errno.h>
#include <pthread.h>
#include <stdarg.h>
#include <sys/mman.h>

#include "runtime.h"

Settings settings;
cudaError_t sticky_error;
__thread int current_device;
__thread cudaError_t last_error;
static pthread_mutex_t mutex = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;

static u64 setting(const char *name, u64 fallback, u64 highest) {
    char *text = getenv(name), *end;
    if (!text || !*text)
        return fallback;
    u64 value = strtoull(text, &end, 10);
    if (*end || value > highest)
        die("%s=%s is not a whole number from 0 to %lu", name, text, highest);
    return value;
}

int enter(void) {
    static bool configured;
    pthread_mutex_lock(&mutex);
    if (configured)
        return 0;
    configured = true;
    settings = (Settings){.devices = setting("PTXSIM_DEVICES", 1, MAX_DEVICES),
                          .busy_device = setting("PTXSIM_BUSY", MAX_DEVICES, MAX_DEVICES),
                          .multiprocessors = setting("PTXSIM_MULTIPROCESSORS", 108, 1024) ?: 1,
                          .memory = setting("PTXSIM_MEMORY", 8ull << 30, ARENA_BYTES / 2),
                          .arch = setting("PTXSIM_ARCH", 0, 999),
                          .fail_launch = setting("PTXSIM_FAIL_LAUNCH", 0, INT64_MAX),
                          .run_ahead = setting("PTXSIM_RUN_AHEAD", 0, 1),
                          .blocking = setting("CUDA_LAUNCH_BLOCKING", 0, INT64_MAX),
                          .warp_stats = setting("PTXSIM_WARP_STATS", 0, 1)};
    const char *stats = getenv("PTXSIM_STATS");
    if (stats && *stats)
        settings.stats = strdup(stats);
    if (!settings.devices)
        sticky_error = cudaErrorNoDevice;
    return 0;
}

void leave(int *lock UNUSED) { pthread_mutex_unlock(&mutex); }

#define PRINT(format)                                      \
    char text[4096];                                       \
    va_list arguments;                                     \
    va_start(arguments, format);                           \
    (void)vsnprintf(text, sizeof text, format, arguments); \
    va_end(arguments);                                     \
    (void)fprintf(stderr, "ptxsim: %s\n", text)

void report(const char *format, ...) { PRINT(format); }

cudaError_t refuse(cudaError_t error, const char *format, ...) {
    PRINT(format);
    return result(error);
}

void die(const char *format, ...) {
    PRINT(format);
    (void)fflush(stdout);
    abort();
}

void *zeroed(size_t bytes) {
    void *memory = calloc(1, bytes);
    if (!memory)
        die("the host is out of memory");
    return memory;
}

void *permanent(size_t bytes) {
    static void **latest;
    void **block = zeroed(sizeof *block + bytes);
    *block = latest;
    return (latest = block) + 1;
}

void *reserve(size_t bytes, int protection) {
    void *memory = mmap(NULL, bytes, protection, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED)
        die("cannot reserve %zu bytes of address space: %s", bytes, strerror(errno));
    madvise(memory, bytes, MADV_DONTDUMP);
    madvise(memory, bytes, MADV_NOHUGEPAGE);
    return memory;
}

cudaError_t cudaPeekAtLastError(void) {
    API();
    return last_error;
}

cudaError_t cudaGetLastError(void) {
    cudaError_t error = cudaPeekAtLastError();
    last_error = cudaSuccess;
    return error;
}

#define ERRORS(X)                                                                                          \
    X(cudaSuccess, "no error")                                                                             \
    X(cudaErrorInvalidValue, "invalid argument")                                                           \
    X(cudaErrorMemoryAllocation, "out of memory")                                                          \
    X(cudaErrorInvalidConfiguration, "invalid configuration argument")                                     \
    X(cudaErrorInvalidPitchValue, "invalid pitch argument")                                                \
    X(cudaErrorInvalidSymbol, "invalid device symbol")                                                     \
    X(cudaErrorInvalidMemcpyDirection, "invalid copy direction for memcpy")                                \
    X(cudaErrorInsufficientDriver, "CUDA driver version is insufficient for CUDA runtime version")         \
    X(cudaErrorInvalidDeviceFunction, "invalid device function")                                           \
    X(cudaErrorDevicesUnavailable, "CUDA-capable device(s) is/are busy or unavailable")                    \
    X(cudaErrorNoDevice, "no CUDA-capable device is detected")                                             \
    X(cudaErrorInvalidDevice, "invalid device ordinal")                                                    \
    X(cudaErrorInvalidKernelImage, "device kernel image is invalid")                                       \
    X(cudaErrorNoKernelImageForDevice, "no kernel image is available for execution on the device")         \
    X(cudaErrorUnsupportedLimit, "limit is not supported on this architecture")                            \
    X(cudaErrorInvalidPtx, "a PTX JIT compilation failed")                                                 \
    X(cudaErrorFileNotFound, "file not found")                                                             \
    X(cudaErrorInvalidResourceHandle, "invalid resource handle")                                           \
    X(cudaErrorSymbolNotFound, "named symbol not found")                                                   \
    X(cudaErrorNotReady, "device not ready")                                                               \
    X(cudaErrorIllegalAddress, "an illegal memory access was encountered")                                 \
    X(cudaErrorLaunchOutOfResources, "too many resources requested for launch")                            \
    X(cudaErrorPeerAccessAlreadyEnabled, "peer access is already enabled")                                 \
    X(cudaErrorAssert, "device-side assert triggered")                                                     \
    X(cudaErrorHostMemoryAlreadyRegistered, "part or all of the requested memory range is already mapped") \
    X(cudaErrorHostMemoryNotRegistered, "pointer does not correspond to a registered memory region")       \
    X(cudaErrorIllegalInstruction, "an illegal instruction was encountered")                               \
    X(cudaErrorMisalignedAddress, "misaligned address")                                                    \
    X(cudaErrorLaunchFailure, "unspecified launch failure")                                                \
    X(cudaErrorNotSupported, "operation not supported")                                                    \
    X(cudaErrorUnknown, "unknown error")
#define NAME(code, text) error == (code) ? #code:
#define TEXT(code, text) error == (code) ? (text):
const char *cudaGetErrorName(cudaError_t error) { return ERRORS(NAME) "unrecognized error code"; }
const char *cudaGetErrorString(cudaError_t error) { return ERRORS(TEXT) "unrecognized error code"; }
