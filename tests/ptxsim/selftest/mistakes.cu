// Makes the mistake that the argument names and asserts on its effect; `run` checks the message.
#include <cassert>
#include <cmath>
#include <string>

#include "check.h"

__global__ void put(double *x, int i = 0) { x[i] = 1; }
__global__ void duplicate(double *to, const double *from) { *to = *from; }
__global__ void __launch_bounds__(64) bounded() {}
__global__ void asserting(int n) { assert(n > 0); }
__global__ void exotic() { asm volatile("pmevent 1;"); }

__global__ void read_shared(double *x, int i) {
    extern __shared__ double shared[];
    *x = shared[i];
}

__global__ void read_local(double *x, int i) {
    double local[4];
    for (int j = 0; j < 4; ++j)
        local[(j + i) % 4] = j;
    *x = local[i];
}

__global__ void no_barrier(double *x) {
    __shared__ double shared[64];
    shared[threadIdx.x] = 1;
    x[threadIdx.x] = shared[63 - threadIdx.x];
}

__global__ void divergent(double *x) {
    if (threadIdx.x)
        *x = __shfl_sync(~0u, *x, 0);
    __syncthreads();
}

void expect_sticky(cudaError_t error) {
    void *pointer;
    OK(cudaGetLastError()); // the launch itself succeeds
    CHECK(cudaDeviceSynchronize() == error && cudaGetLastError() == error &&
          cudaMalloc(&pointer, 8) == error);
}

void expect_refusal(cudaError_t error) {
    CHECK(cudaGetLastError() == error);
    OK(cudaDeviceSynchronize());
}

int main(int, char **argv) {
    Buffer<double> buffer(100);
    double *x = buffer.data, *pinned, pageable = 0;
    cudaStream_t a, b;
    OK(cudaMallocHost(&pinned, 8));
    OK(cudaStreamCreateWithFlags(&a, cudaStreamNonBlocking));
    OK(cudaStreamCreateWithFlags(&b, cudaStreamNonBlocking));
    *pinned = -1;
    // clang-format off
#define CASE(name) else if (argv[1] == std::string(name))
  if (!argv[1]) return 2;
  CASE("host-touch") return x[3] > 0;
  CASE("pageable") put<<<1, 1>>>(&pageable), expect_sticky(cudaErrorIllegalAddress);
  CASE("null") put<<<1, 1>>>(nullptr), expect_sticky(cudaErrorIllegalAddress);
  CASE("freed") cudaFree(x), put<<<1, 1>>>(x), expect_sticky(cudaErrorIllegalAddress);
  CASE("freed-async") put<<<1, 1, 0, a>>>(x), cudaFreeAsync(x, b), expect_sticky(cudaErrorIllegalAddress);
  CASE("past-end") put<<<1, 1>>>(x, 100), expect_sticky(cudaErrorIllegalAddress);
  CASE("before-start") put<<<1, 1>>>(x, -1), expect_sticky(cudaErrorIllegalAddress);
  CASE("other-device") cudaSetDevice(1), put<<<1, 1>>>(x), expect_sticky(cudaErrorIllegalAddress);
  CASE("misaligned") put<<<1, 1>>>((double*)((char*)x + 4)), expect_sticky(cudaErrorMisalignedAddress);
  CASE("past-shared") read_shared<<<1, 1, 64>>>(x, 8), expect_sticky(cudaErrorIllegalAddress);
  CASE("past-local") read_local<<<1, 1>>>(x, 4), expect_sticky(cudaErrorIllegalAddress);
  CASE("assert") asserting<<<1, 1>>>(0), expect_sticky(cudaErrorAssert);
  CASE("deadlock") divergent<<<1, 32>>>(x), expect_sticky(cudaErrorLaunchFailure);
  CASE("long-copy") cudaMemcpy(&pageable, x + 100, 8, cudaMemcpyDeviceToHost), expect_refusal(cudaErrorInvalidValue);
  CASE("direction") cudaMemcpy(&pageable, x, 8, cudaMemcpyHostToDevice), expect_refusal(cudaErrorInvalidValue);
  CASE("double-free") cudaFree(x), cudaFree(x), expect_refusal(cudaErrorInvalidValue);
  CASE("threads") put<<<1, dim3(32, 33)>>>(x), expect_refusal(cudaErrorInvalidConfiguration);
  CASE("grid") put<<<dim3(1, 65536), 1>>>(x), expect_refusal(cudaErrorInvalidConfiguration);
  CASE("empty-grid") put<<<0, 1>>>(x), expect_refusal(cudaErrorInvalidConfiguration);
  CASE("launch-bounds") bounded<<<1, 65>>>(), expect_refusal(cudaErrorInvalidValue);
  CASE("instruction") exotic<<<1, 1>>>();
  CASE("api") cudaStreamBeginCapture(a, cudaStreamCaptureModeGlobal);
  CASE("never-waited") put<<<1, 1>>>(x), exit(0);
  CASE("fresh-global") CHECK(std::isnan(buffer.host()[99]));
  CASE("fresh-shared") {
    put<<<1, 1>>>(x), read_shared<<<1, 1, 64>>>(x, 7);
    CHECK(std::isnan(buffer.host()[0]));
  }
  CASE("no-barrier") {
    OK(cudaMemset(x, 0, 800));
    no_barrier<<<1, 64>>>(x);
    CHECK(std::isnan(buffer.host()[0]));
  }
  CASE("early-read") {
    put<<<1, 1, 0, a>>>(x);
    OK(cudaMemcpyAsync(pinned, x, 8, cudaMemcpyDeviceToHost, a));
    CHECK(*pinned == -1 && cudaStreamSynchronize(a) == cudaSuccess && *pinned == 1);
  }
  CASE("early-reuse") {
    OK(cudaMemcpyAsync(x, pinned, 8, cudaMemcpyHostToDevice));
    *pinned = 7;
    CHECK(buffer.host()[0] == 7);
  }
  CASE("no-event") {
    put<<<1, 1, 0, a>>>(x), duplicate<<<1, 1, 0, b>>>(pinned, x);
    CHECK(cudaDeviceSynchronize() == cudaSuccess && std::isnan(*pinned));
  }
  CASE("overwrite") {  // with PTXSIM_RUN_AHEAD=1: the producer does not wait before it reuses x
    cudaEvent_t produced;
    OK(cudaEventCreate(&produced));
    put<<<1, 1, 0, a>>>(x), cudaEventRecord(produced, a);
    cudaStreamWaitEvent(b, produced), duplicate<<<1, 1, 0, b>>>(pinned, x);
    OK(cudaMemsetAsync(x, 0, 8, a));
    CHECK(cudaStreamSynchronize(b) == cudaSuccess && *pinned == 0);
  }
  CASE("non-blocking") {
    put<<<1, 1, 0, a>>>(x);
    CHECK(std::isnan(buffer.host()[0]));
  }
  CASE("shared-limit") {
    read_shared<<<1, 1, 49153>>>(x, 0), expect_refusal(cudaErrorInvalidValue);
    OK(cudaFuncSetAttribute(read_shared, cudaFuncAttributeMaxDynamicSharedMemorySize, 65536));
    read_shared<<<1, 1, 65536>>>(x, 8191), expect_refusal(cudaSuccess);
  }
  CASE("memory-cap") {  // with PTXSIM_MEMORY=10000
    size_t available, total;
    OK(cudaMemGetInfo(&available, &total));
    CHECK(available == 9200 && total == 10000);
    cudaMalloc(&x, 9201), expect_refusal(cudaErrorMemoryAllocation);
    OK(cudaMalloc(&x, 9200));
  }
  CASE("busy") {  // with PTXSIM_BUSY=1 and PTXSIM_MULTIPROCESSORS=132
    int value;
    cudaSetDevice(1), expect_refusal(cudaErrorDevicesUnavailable);
    CHECK(cudaGetDevice(&value) == cudaSuccess && value == 0);
    CHECK(cudaDeviceGetAttribute(&value, cudaDevAttrMultiProcessorCount, 0) == cudaSuccess && value == 132);
  }
  CASE("second-launch") {  // with PTXSIM_FAIL_LAUNCH=2
    put<<<1, 1>>>(x), expect_refusal(cudaSuccess);
    put<<<1, 1>>>(x), expect_sticky(cudaErrorLaunchFailure);
  }
  else return 2;
    // clang-format on
}
