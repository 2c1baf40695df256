// Libraries: code that a program loads at run time, such as the PTX that NVRTC gives it.
#include <elf.h>
#include <fatbinary_section.h>
#include <sys/stat.h>

#include "runtime.h"

enum { LIVE_LIBRARY = 0x11b2a270 };
#define FATBIN_MAGIC "\x50\xed\x55\xba"
#define WRAPPER_MAGIC "\xb1\x43\x62\x46" // FATBINC_MAGIC
#define LIBRARY(library) REQUIRE((library) && (library)->live == LIVE_LIBRARY, cudaErrorInvalidResourceHandle)
#define FOR_SYMBOLS(symbol, library, kernels)                            \
    for (Symbol * (symbol) = symbols; symbol; (symbol) = (symbol)->next) \
        if ((symbol)->module == (library) && (symbol)->is_kernel == (kernels))

typedef struct {
    enum cudaJitOption *names;
    void **values;
    unsigned count;
} Options;

static void **find_option(Options options, enum cudaJitOption name) {
    for (unsigned i = 0; i < options.count; i++)
        if (options.names[i] == name)
            return &options.values[i];
    return NULL;
}

static void write_log(Options options, enum cudaJitOption buffer_name, enum cudaJitOption size_name,
                      const char *text) {
    void **buffer = find_option(options, buffer_name), **size = find_option(options, size_name);
    if (!buffer || !*buffer || !size || !(u32)(u64)*size)
        return;
    (void)snprintf(*buffer, (u32)(u64)*size, "%s", text);
    *size = (void *)strlen(*buffer);
}

static bool starts_with(const char *code, const char *magic) { return !strncmp(code, magic, strlen(magic)); }

// Makes a PTX image of the code. Only for a file is `bytes` its size, and otherwise no limit.
static cudaError_t copy_ptx(const char *code, u64 bytes, Image **copy) {
    if (starts_with(code, ELFMAG))
        return refuse(cudaErrorNoKernelImageForDevice,
                      "a cubin cannot be executed; load PTX, or a fat binary with PTX");
    if (starts_with(code, FATBIN_MAGIC)) {
        const Fatbin *fatbin = (const Fatbin *)code;
        if (bytes < MAX(sizeof *fatbin, fatbin->header_bytes) || fatbin->bytes > bytes - fatbin->header_bytes)
            return refuse(cudaErrorInvalidKernelImage, "the fat binary to be loaded is cut short");
        const Image *image = newest_ptx(fatbin, device_arch());
        if (!image)
            return refuse(cudaErrorNoKernelImageForDevice,
                          "the fat binary has no PTX that a device of compute capability %.1f can run",
                          device_arch() / 10.0);
        *copy = memcpy(zeroed(image->header_bytes + image->bytes), image, image->header_bytes + image->bytes);
        return cudaSuccess;
    }
    if (!strstr(code, ".version"))
        return refuse(cudaErrorInvalidKernelImage, "the code to be loaded is neither PTX nor a fat binary");
    *copy = zeroed(sizeof **copy + strlen(code));
    **copy = (Image){.kind = PTX_IMAGE, .header_bytes = sizeof **copy, .bytes = strlen(code)};
    memcpy(*copy + 1, code, (*copy)->bytes);
    return cudaSuccess;
}

static cudaError_t load(cudaLibrary_t *handle, const char *code, u64 bytes, Options options) {
    REQUIRE(handle && (!options.count || (options.names && options.values)), cudaErrorInvalidValue);
    for (unsigned i = 0; i < options.count; i++)
        if (options.names[i] == cudaJitThreadsPerBlock || options.names[i] >= cudaJitMinCtaPerSm)
            die("unsupported API call cudaLibraryLoad(option %d); use __launch_bounds__", options.names[i]);
    write_log(options, cudaJitInfoLogBuffer, cudaJitInfoLogBufferSizeBytes, "");
    Image *image = NULL;
    cudaError_t error = copy_ptx(code, bytes, &image);
    const char *objection = NULL;
    if (!error) {
        Module *library = permanent(sizeof *library);
        void **max_registers = find_option(options, cudaJitMaxRegisters);
        *library = (Module){.ptx = image, .max_registers = max_registers ? (u64)*max_registers : 0};
        if ((objection = list_symbols(library, &image->arch))) {
            error = refuse(cudaErrorInvalidPtx, "%s", objection);
            free(image);
        } else
            (*handle = library)->live = LIVE_LIBRARY;
    }
    write_log(options, cudaJitErrorLogBuffer, cudaJitErrorLogBufferSizeBytes, objection ?: "");
    return error;
}

cudaError_t cudaLibraryLoadData(cudaLibrary_t *library, const void *code, enum cudaJitOption *names,
                                void **values, unsigned count, enum cudaLibraryOption *hints UNUSED,
                                void **hinted UNUSED, unsigned hint_count UNUSED) {
    API();
    REQUIRE(code, cudaErrorInvalidValue);
    if (starts_with(code, WRAPPER_MAGIC))
        code = ((const __fatBinC_Wrapper_t *)code)->data;
    return load(library, code, UINT64_MAX, (Options){names, values, count});
}

cudaError_t cudaLibraryLoadFromFile(cudaLibrary_t *library, const char *path, enum cudaJitOption *names,
                                    void **values, unsigned count, enum cudaLibraryOption *hints UNUSED,
                                    void **hinted UNUSED, unsigned hint_count UNUSED) {
    API();
    REQUIRE(path, cudaErrorInvalidValue);
    struct stat status;
    FILE *file = !stat(path, &status) && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    REQUIRE(file, cudaErrorFileNotFound);
    char *code = zeroed(status.st_size + sizeof(Fatbin)); // the zeros end a text
    size_t bytes = fread(code, 1, status.st_size, file);
    (void)fclose(file);
    cudaError_t error = load(library, code, bytes, (Options){names, values, count});
    free(code);
    return error;
}

// Waits for the launches that might need the library. Its kernels keep their place in the statistics.
cudaError_t cudaLibraryUnload(cudaLibrary_t library) {
    API();
    LIBRARY(library);
    REQUIRE(!finish_device(-1), sticky_error);
    forget_symbols(library);
    for (u32 device = 0; device < settings.devices; device++)
        forget_variables((int)device, library);
    free((void *)library->ptx);
    *library = (Module){0};
    return cudaSuccess;
}

static Symbol *find_named(const Module *library, const char *name, bool is_kernel) {
    FOR_SYMBOLS (symbol, library, is_kernel) {
        if (!strcmp(symbol->name, name))
            return symbol;
    }
    return NULL;
}

cudaError_t cudaLibraryGetKernel(cudaKernel_t *kernel, cudaLibrary_t library, const char *name) {
    API();
    LIBRARY(library);
    REQUIRE(kernel && name, cudaErrorInvalidValue);
    *kernel = find_named(library, name, true);
    return result(*kernel ? cudaSuccess : cudaErrorSymbolNotFound);
}

cudaError_t cudaLibraryGetGlobal(void **address, size_t *bytes, cudaLibrary_t library, const char *name) {
    API();
    LIBRARY(library);
    REQUIRE((address || bytes) && name, cudaErrorInvalidValue);
    Symbol *variable = find_named(library, name, false);
    REQUIRE(variable, cudaErrorSymbolNotFound);
    return cudaGetSymbolAddress(address ?: &(void *){0}, variable)
               ?: cudaGetSymbolSize(bytes ?: &(size_t){0}, variable);
}

cudaError_t cudaLibraryGetKernelCount(unsigned *count, cudaLibrary_t library) {
    API();
    LIBRARY(library);
    REQUIRE(count, cudaErrorInvalidValue);
    *count = 0;
    FOR_SYMBOLS (kernel, library, true)
        ++*count;
    return cudaSuccess;
}

cudaError_t cudaLibraryEnumerateKernels(cudaKernel_t *kernels, unsigned room, cudaLibrary_t library) {
    API();
    LIBRARY(library);
    REQUIRE(kernels, cudaErrorInvalidValue);
    FOR_SYMBOLS (kernel, library, true) {
        if (room)
            *kernels++ = kernel, room--;
    }
    return cudaSuccess;
}
