// Code that is loaded at run time. The arguments name a test and a file. Needs PTXSIM_DEVICES=2.
#include <dlfcn.h>
#include <nvrtc.h>

#include <cstring>
#include <fstream>
#include <iterator>
#include <string>

#include "check.h"

#ifdef NVRTC_LIBRARY
#define NVRTC(name, ...) CHECK(!((decltype(&name))dlsym(dlopen(NVRTC_LIBRARY, RTLD_NOW), #name))(__VA_ARGS__))
#else
#define NVRTC(name, ...) CHECK(!name(__VA_ARGS__))
#endif

__global__ void embedded(double *x) { *x = 4; }

std::string read(const char *path) {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
}

cudaError_t load(cudaLibrary_t *library, const std::string &code, std::vector<cudaJitOption> names = {},
                 std::vector<void *> values = {}) {
    return cudaLibraryLoadData(library, code.c_str(), names.data(), values.data(), names.size(), nullptr,
                               nullptr, 0);
}

cudaKernel_t kernel_of(cudaLibrary_t library, const char *name) {
    cudaKernel_t kernel;
    OK(cudaLibraryGetKernel(&kernel, library, name));
    return kernel;
}

template <class... Arguments>
cudaError_t launch(cudaKernel_t kernel, int threads, size_t shared, Arguments... arguments) {
    void *pointers[] = {&arguments...};
    return cudaLaunchKernel((const void *)kernel, 1, threads, pointers, shared, 0);
}

double affine(cudaLibrary_t library, double value) {
    Buffer<double> x(std::vector<double>(3, value));
    OK(launch(kernel_of(library, "affine"), 3, 0, x.data));
    return x.host()[2];
}

// Compiles for the device as a program would: it tries the cubin, and falls back to PTX.
cudaLibrary_t specialise(const std::string &source, int factor) {
    cudaDeviceProp device;
    OK(cudaGetDeviceProperties(&device, 0));
    std::string arch = "-arch=sm_" + std::to_string(10 * device.major + device.minor);
    std::string definition = "-DFACTOR=" + std::to_string(factor);
    const char *options[] = {arch.c_str(), definition.c_str(), "-lineinfo"};
    nvrtcProgram program;
    size_t cubin_bytes, ptx_bytes;
    NVRTC(nvrtcCreateProgram, &program, source.c_str(), "loaded.cu", 0, nullptr, nullptr);
    NVRTC(nvrtcCompileProgram, program, 3, options);
    NVRTC(nvrtcGetCUBINSize, program, &cubin_bytes);
    NVRTC(nvrtcGetPTXSize, program, &ptx_bytes);
    std::string cubin(cubin_bytes, 0), ptx(ptx_bytes, 0);
    NVRTC(nvrtcGetCUBIN, program, cubin.data());
    NVRTC(nvrtcGetPTX, program, ptx.data());
    NVRTC(nvrtcDestroyProgram, &program);
    cudaLibrary_t library;
    CHECK(load(&library, cubin) == cudaErrorNoKernelImageForDevice);
    CHECK(cudaGetLastError() == cudaErrorNoKernelImageForDevice);
    OK(load(&library, ptx));
    ptx.assign(ptx.size(), 'x'); // the library has its own copy
    return library;
}

void test_nvrtc(const char *path) {
    cudaLibrary_t three = specialise(read(path), 3), five = specialise(read(path), 5);
    CHECK(affine(three, 10) == 30.5 && affine(five, 10) == 50.5);
}

// Variables are separate in each library and on each device.
void test_variables(const char *path) {
    cudaLibrary_t a, b;
    OK(cudaLibraryLoadFromFile(&a, path, nullptr, nullptr, 0, nullptr, nullptr, 0));
    OK(load(&b, read(path)));
    void *offset, *calls;
    size_t bytes;
    double value = 100;
    int counted[2];
    OK(cudaLibraryGetGlobal(&offset, nullptr, a, "offset"));
    OK(cudaMemcpy(offset, &value, sizeof value, cudaMemcpyHostToDevice));
    CHECK(affine(a, 1) == 102 && affine(a, 2) == 104 && affine(b, 1) == 2.5);
    OK(cudaSetDevice(1));
    CHECK(affine(a, 1) == 2.5);
    OK(cudaSetDevice(0));
    OK(cudaLibraryGetGlobal(&calls, &bytes, a, "calls"));
    OK(cudaMemcpy(counted, calls, bytes, cudaMemcpyDeviceToHost));
    CHECK(bytes == sizeof counted && counted[0] == 6 && counted[1] == 7);
    OK(cudaDeviceReset());
    CHECK(affine(a, 1) == 2.5);
}

void test_handles(const char *path) {
    cudaLibrary_t library, other;
    cudaKernel_t kernel, all[5] = {};
    cudaPointerAttributes attributes;
    unsigned count;
    const char *name;
    void *calls;
    OK(load(&library, read(path)));
    OK(load(&other, read(path)));
    OK(cudaLibraryGetKernelCount(&count, library));
    OK(cudaLibraryEnumerateKernels(all, 5, library));
    OK(cudaFuncGetName(&name, (const void *)all[3]));
    CHECK(count == 4 && !all[4] && kernel_of(library, name) == all[3]);
    CHECK(cudaLibraryGetKernel(&kernel, library, "calls") == cudaErrorSymbolNotFound);
    CHECK(cudaLibraryGetGlobal(&calls, nullptr, library, "affine") == cudaErrorSymbolNotFound);
    CHECK(cudaLibraryGetGlobal(nullptr, nullptr, library, "calls") == cudaErrorInvalidValue);

    Buffer<double> x(1);
    OK(cudaGetKernel(&kernel, embedded));
    OK(launch(kernel, 1, 0, x.data));
    OK(launch(kernel = kernel_of(library, "affine"), 1, 0, x.data));
    OK(cudaLibraryGetGlobal(&calls, nullptr, library, "calls"));
    OK(cudaLibraryUnload(library)); // while both launches are queued
    CHECK(launch(kernel, 1, 0, x.data) == cudaErrorInvalidDeviceFunction);
    CHECK(cudaLibraryUnload(library) == cudaErrorInvalidResourceHandle);
    cudaGetLastError();
    OK(cudaPointerGetAttributes(&attributes, calls));
    CHECK(x.host()[0] == 8.5 && attributes.type == cudaMemoryTypeUnregistered && affine(other, 1) == 2.5);
}

cudaFuncAttributes attributes_of(cudaKernel_t kernel) {
    cudaFuncAttributes attributes;
    OK(cudaFuncGetAttributes(&attributes, (const void *)kernel));
    return attributes;
}

int occupancy(cudaKernel_t kernel, int threads, size_t shared = 0) {
    int blocks;
    OK(cudaOccupancyMaxActiveBlocksPerMultiprocessor(&blocks, (const void *)kernel, threads, shared));
    return blocks;
}

void test_shared(const char *path) {
    const cudaFuncAttribute limit = cudaFuncAttributeMaxDynamicSharedMemorySize;
    cudaLibrary_t library;
    OK(load(&library, read(path)));
    cudaKernel_t reverse = kernel_of(library, "reverse");
    CHECK(attributes_of(reverse).maxThreadsPerBlock == 128 && attributes_of(reverse).constSizeBytes == 8);
    OK(cudaKernelSetAttributeForDevice(reverse, limit, 60000, 1));
    CHECK(attributes_of(reverse).maxDynamicSharedSizeBytes == 49152 && !occupancy(reverse, 2, 60000));
    OK(cudaSetDevice(1));
    Buffer<double> x(std::vector<double>{1, 2});
    OK(launch(reverse, 2, 60000, x.data, 7499));
    CHECK(x.host()[0] == 2 && occupancy(reverse, 2, 60000) > 0 && occupancy(reverse, 128) == 16);
    OK(cudaFuncSetAttribute((const void *)reverse, limit, 1000));
    OK(cudaKernelSetAttributeForDevice(reverse, limit, 2000, 1));
    size_t available;
    OK(cudaOccupancyAvailableDynamicSMemPerBlock(&available, (const void *)reverse, 4, 128));
    CHECK(attributes_of(reverse).maxDynamicSharedSizeBytes == 1000 && available == 1000);
    CHECK(cudaKernelSetAttributeForDevice(reverse, limit, 1 << 20, 1) == cudaErrorInvalidValue);
    CHECK(cudaKernelSetAttributeForDevice(reverse, limit, 0, 2) == cudaErrorInvalidDevice);
}

// 65536 registers are enough for 256 threads of more than 168, or for 1024 threads of 64.
void test_registers(const char *path) {
    cudaLibrary_t library, limited;
    OK(load(&library, read(path)));
    OK(load(&limited, read(path), {cudaJitMaxRegisters}, {(void *)64}));
    CHECK(attributes_of(kernel_of(library, "indexed")).localSizeBytes == 800);
    cudaKernel_t roomy = kernel_of(library, "crowded"), spilling = kernel_of(limited, "crowded");
    cudaFuncAttributes a = attributes_of(roomy), b = attributes_of(spilling);
    CHECK(a.numRegs > 200 && a.localSizeBytes == 0 && a.maxThreadsPerBlock == 256 &&
          occupancy(roomy, 128) == 2);
    CHECK(b.numRegs == 64 && b.localSizeBytes >= 4 * (200 - 64) && occupancy(spilling, 128) == 8);
    Buffer<double> x(100);
    OK(launch(roomy, 256, 0, x.data));
    OK(launch(spilling, 1024, 0, x.data));
    CHECK(launch(roomy, 257, 0, x.data) == cudaErrorLaunchOutOfResources);
    OK(cudaDeviceSynchronize());
}

// Prints the error and the log.
void test_refusal(const char *path) {
    cudaLibrary_t library;
    char log[200] = "";
    cudaJitOption names[] = {cudaJitErrorLogBuffer, cudaJitErrorLogBufferSizeBytes};
    void *values[] = {log, (void *)sizeof log};
    cudaError_t error = cudaLibraryLoadFromFile(&library, path, names, values, 2, nullptr, nullptr, 0);
    std::printf("%s%s\n", cudaGetErrorName(error), log);
    CHECK(cudaGetLastError() == error);
    OK(cudaDeviceSynchronize());
}

int main(int count, char **arguments) {
#define TEST(name)                                  \
    if (count == 3 && !strcmp(arguments[1], #name)) \
    return test_##name(arguments[2]), 0
    TEST(nvrtc);
    TEST(variables);
    TEST(handles);
    TEST(shared);
    TEST(registers);
    TEST(refusal);
    return 2;
}
