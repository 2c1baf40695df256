// Correct uses of the runtime API. Needs PTXSIM_DEVICES=2.
#include <cstring>
#include <thread>

#include "check.h"

__constant__ double factor = 2;

__global__ void scale(double *x, int n) {
    int i = blockIdx.x * blockDim.x + threadIdx.x;
    if (i < n)
        x[i] *= factor;
}

// Uploads on one stream and computes on another, through two pinned buffers.
void test_staging() {
    const int chunk = 1000, chunks = 9, bytes = chunk * sizeof(double);
    cudaStream_t upload, compute;
    cudaEvent_t uploaded[2], finished[2];
    double *pinned[2], *device[2], total = 0;
    OK(cudaStreamCreateWithFlags(&upload, cudaStreamNonBlocking));
    OK(cudaStreamCreateWithFlags(&compute, cudaStreamNonBlocking));
    for (int b = 0; b < 2; ++b) {
        OK(cudaHostAlloc(&pinned[b], bytes, cudaHostAllocDefault));
        OK(cudaMallocAsync(&device[b], bytes, upload));
        OK(cudaEventCreateWithFlags(&uploaded[b], cudaEventDisableTiming));
        OK(cudaEventCreate(&finished[b]));
    }
    for (int c = 0; c < chunks + 2; ++c) {
        int b = c % 2;
        OK(cudaEventSynchronize(finished[b]));
        for (int i = 0; c >= 2 && i < chunk; ++i)
            total += pinned[b][i];
        if (c >= chunks)
            continue;
        for (int i = 0; i < chunk; ++i)
            pinned[b][i] = c * chunk + i;
        OK(cudaMemcpyAsync(device[b], pinned[b], bytes, cudaMemcpyHostToDevice, upload));
        OK(cudaEventRecord(uploaded[b], upload));
        OK(cudaStreamWaitEvent(compute, uploaded[b]));
        scale<<<8, 128, 0, compute>>>(device[b], chunk);
        OK(cudaMemcpyAsync(pinned[b], device[b], bytes, cudaMemcpyDefault, compute));
        OK(cudaEventRecord(finished[b], compute));
    }
    CHECK(total == 9000.0 * 8999);
    float milliseconds;
    OK(cudaEventElapsedTime(&milliseconds, finished[1], finished[0]));
    CHECK(milliseconds > 0);
    for (int b = 0; b < 2; ++b) {
        OK(cudaFreeAsync(device[b], compute));
        OK(cudaFreeHost(pinned[b]));
        OK(cudaEventDestroy(finished[b]));
    }
    OK(cudaStreamDestroy(upload));
    OK(cudaStreamDestroy(compute));
}

void test_ordering() {
    cudaStream_t blocking;
    OK(cudaStreamCreate(&blocking));
    Buffer<double> x(1);
    double value = 3;
    OK(cudaMemcpyAsync(x.data, &value, 8, cudaMemcpyHostToDevice));
    value = 0;                               // a pageable source has been read by now
    scale<<<1, 1, 0, blocking>>>(x.data, 1); // waits for the default stream
    CHECK(x.host()[0] == 6);                 // which waits for it in turn

    OK(cudaHostRegister(&value, 8, cudaHostRegisterMapped));
    OK(cudaLaunchHostFunc(
        blocking, [](void *p) { *(double *)p = 5; }, &value));
    scale<<<1, 1, 0, blocking>>>(&value, 1);
    CHECK(cudaStreamQuery(blocking) == cudaErrorNotReady);
    while (cudaStreamQuery(blocking) == cudaErrorNotReady) {
    }
    CHECK(value == 10);
    OK(cudaHostUnregister(&value));
    OK(cudaGetLastError());
}

// Each thread has a stream of its own behind the handle.
void test_per_thread() {
    int done = 0;
    OK(cudaLaunchHostFunc(
        cudaStreamPerThread, [](void *p) { *(int *)p = 1; }, &done));
    std::thread([] { OK(cudaStreamSynchronize(cudaStreamPerThread)); }).join();
    CHECK(!done && cudaStreamSynchronize(cudaStreamPerThread) == cudaSuccess && done);
}

size_t stack_size(int device) {
    size_t bytes;
    OK(cudaSetDevice(device));
    OK(cudaDeviceGetLimit(&bytes, cudaLimitStackSize));
    return bytes;
}

void test_limits() {
    OK(cudaDeviceSetLimit(cudaLimitStackSize, 4096));
    CHECK(stack_size(1) == 1024 && stack_size(0) == 4096);
    CHECK(cudaDeviceSetLimit(cudaLimitStackSize, 1 << 20) == cudaErrorInvalidValue);
    CHECK(cudaDeviceSetLimit((cudaLimit)7, 0) == cudaErrorUnsupportedLimit && cudaGetLastError());
}

void test_pitched() {
    char *device, from[3][4] = {"abc", "def", "ghi"}, to[3][3];
    size_t pitch;
    OK(cudaMallocPitch(&device, &pitch, 3, 3));
    OK(cudaMemcpy2D(device, pitch, from, 4, 3, 3, cudaMemcpyHostToDevice));
    OK(cudaMemset2DAsync(device + 1, pitch, '-', 1, 2));
    OK(cudaMemcpy2DAsync(to, 3, device, pitch, 3, 3, cudaMemcpyDeviceToHost));
    OK(cudaStreamSynchronize(0));
    CHECK(!memcmp(to, "a-cd-fghi", 9));
    OK(cudaFree(device));
}

void use_device(int device) {
    OK(cudaSetDevice(device));
    double own = 10 + device;
    OK(cudaMemcpyToSymbol(factor, &own, sizeof own));
    for (int repeat = 0; repeat < 200; ++repeat) {
        Buffer<double> x(std::vector<double>{1});
        scale<<<1, 1>>>(x.data, 1);
        CHECK(x.host()[0] == own);
        cudaPointerAttributes attributes;
        OK(cudaPointerGetAttributes(&attributes, x.data));
        CHECK(attributes.type == cudaMemoryTypeDevice && attributes.device == device);
    }
}

void test_queries() {
    int count, blocks, threads;
    cudaDeviceProp properties;
    cudaPointerAttributes attributes;
    OK(cudaGetDeviceCount(&count));
    OK(cudaGetDeviceProperties(&properties, 1));
    CHECK(count == 2 && !strcmp(properties.name, "PTX simulator (CPU)"));
    OK(cudaPointerGetAttributes(&attributes, &count));
    CHECK(attributes.type == cudaMemoryTypeUnregistered);
    OK(cudaOccupancyMaxPotentialBlockSize(&blocks, &threads, scale));
    CHECK(blocks > 0 && threads == 1024);
    CHECK(cudaSetDevice(2) == cudaErrorInvalidDevice && cudaPeekAtLastError() == cudaErrorInvalidDevice);
    CHECK(!strcmp(cudaGetErrorString(cudaGetLastError()), "invalid device ordinal"));
    OK(cudaGetLastError());
}

int main() {
    test_staging();
    test_ordering();
    test_per_thread();
    test_limits();
    test_pitched();
    test_queries();
    std::thread other(use_device, 1);
    use_device(0);
    other.join();

    double value;
    OK(cudaDeviceReset());
    OK(cudaMemcpyFromSymbol(&value, factor, sizeof value));
    CHECK(value == 2 && stack_size(0) == 1024);
}
