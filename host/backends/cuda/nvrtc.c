#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for dlinfo */
#include "host/backends/cuda/nvrtc.h"

#include <cuda_runtime_api.h>
#include <stdio.h>
#include <stdlib.h>

#include "host/backends/cuda/source.h"
#include "host/base/file.h"
#include "host/base/symbols.h"

typedef struct nvrtc_program *program;
typedef int size_function(program, size_t *);
typedef int text_function(program, char *);

/* The functions of nvrtc.h, which a toolkit need not have. Each returns 0 on success. */
struct nvrtc {
    void *library;
    int (*version)(int *major, int *minor);
    int (*count_targets)(int *count);
    int (*list_targets)(int *targets);
    const char *(*name_error)(int result);
    int (*create)(program *, const char *source, const char *name, int headers, const char *const *texts,
                  const char *const *names);
    int (*compile)(program, int count, const char *const *options);
    int (*destroy)(program *);
    size_function *log_size, *ptx_size, *cubin_size;
    text_function *get_log, *get_ptx, *get_cubin;

    int major, minor;
    bool makes_machine_code;
    char target[48]; /* an option */
};

/* The general kernels are compiled without fusing too, so both give the same bits. */
#define OPTIONS "--std=c++17", "--fmad=false", "--device-as-default-execution-space", "--disable-warnings"

static bool find_functions(nvrtc *self) {
    const struct {
        const char *name;
        void *function;
    } wanted[] = {{"nvrtcVersion", &self->version},
                  {"nvrtcGetNumSupportedArchs", &self->count_targets},
                  {"nvrtcGetSupportedArchs", &self->list_targets},
                  {"nvrtcGetErrorString", &self->name_error},
                  {"nvrtcCreateProgram", &self->create},
                  {"nvrtcCompileProgram", &self->compile},
                  {"nvrtcDestroyProgram", &self->destroy},
                  {"nvrtcGetProgramLogSize", &self->log_size},
                  {"nvrtcGetProgramLog", &self->get_log},
                  {"nvrtcGetPTXSize", &self->ptx_size},
                  {"nvrtcGetPTX", &self->get_ptx},
                  {"nvrtcGetCUBINSize", &self->cubin_size},
                  {"nvrtcGetCUBIN", &self->get_cubin}};
    for (size_t n = 0; n < sizeof wanted / sizeof *wanted; n++)
        if (!dp_find_function(self->library, wanted[n].name, wanted[n].function))
            return false;
    return true;
}

/* It registers handlers for the end of the process, so it stays loaded. */
enum { FLAGS = RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE };

/* NVRTC opens this by its bare name, which fails off the library path unless it is loaded already. */
static void load_builtins(const nvrtc *self) {
    file_path folder;
    char name[64];
    (void)snprintf(name, sizeof name, "libnvrtc-builtins.so.%d.%d", self->major, self->minor);
    if (dlinfo(self->library, RTLD_DI_ORIGIN, folder.text) != 0)
        return;
    void *builtins = dlopen(dp_path(folder.text, name, "").text, FLAGS);
    if (builtins)
        (void)dlclose(builtins);
}

static dipolar_status load(nvrtc *self, dipolar_error *error) {
    char usual[32];
    (void)snprintf(usual, sizeof usual, "libnvrtc.so.%d", CUDART_VERSION / 1000);
    const char *chosen = getenv("DIPOLAR_NVRTC"), *name = chosen && *chosen ? chosen : usual;
    self->library = dlopen(name, FLAGS);
    if (!self->library && name == chosen)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "NVRTC cannot be loaded from DIPOLAR_NVRTC: %s",
                    dlerror());
    if (!self->library)
        self->library = dlopen(dp_path(DIPOLAR_CUDA_LIBRARIES, usual, "").text, FLAGS);
    if (!self->library)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE,
                    "NVRTC was not found; put %s on the library path, or its path in DIPOLAR_NVRTC", usual);
    if (!find_functions(self) || self->version(&self->major, &self->minor) != 0)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "%s is not NVRTC 12 or later", dp_path_tail(name));
    load_builtins(self);
    return DIPOLAR_OK;
}

/* The device's own architecture, or else PTX for the newest before it, which the driver completes. */
static dipolar_status choose_target(nvrtc *self, int capability, bool wants_machine_code,
                                    dipolar_error *error) {
    int targets[256], count = 0, best = 0;
    if (self->count_targets(&count) != 0 || count > (int)(sizeof targets / sizeof *targets) ||
        self->list_targets(targets) != 0)
        count = 0;
    for (int n = 0; n < count; n++)
        best = targets[n] <= capability && targets[n] > best ? targets[n] : best;
    if (best == 0)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE,
                    "NVRTC %d.%d cannot compile for compute capability %d.%d", self->major, self->minor,
                    capability / 10, capability % 10);
    self->makes_machine_code = wants_machine_code && best == capability;
    (void)snprintf(self->target, sizeof self->target, "--gpu-architecture=%s_%d",
                   self->makes_machine_code ? "sm" : "compute", best);
    return DIPOLAR_OK;
}

dipolar_status dp_nvrtc_open(int capability, bool wants_machine_code, nvrtc **compiler,
                             dipolar_error *error) {
    nvrtc *self = calloc(1, sizeof *self);
    if (!self)
        return FAIL_MEMORY(error);
    dipolar_status status = load(self, error);
    if (status == DIPOLAR_OK)
        status = choose_target(self, capability, wants_machine_code, error);
    if (status == DIPOLAR_OK)
        *compiler = self;
    else
        dp_nvrtc_close(self);
    return status;
}

void dp_nvrtc_close(nvrtc *compiler) {
    if (compiler && compiler->library)
        (void)dlclose(compiler->library);
    free(compiler);
}

void dp_nvrtc_describe(const nvrtc *compiler, text_buffer *text) {
    const char *const options[] = {OPTIONS, compiler->target};
    dp_print(text, "/* NVRTC %d.%d", compiler->major, compiler->minor);
    for (size_t n = 0; n < sizeof options / sizeof *options; n++)
        dp_print(text, " %s", options[n]);
    dp_print(text, " */\n");
}

static bool fetch(program compiled, size_function *size_of, text_function *get, text_buffer *into) {
    size_t bytes = 0;
    char *memory = size_of(compiled, &bytes) == 0 ? malloc(bytes + 1) : NULL;
    const bool is_fetched = memory && get(compiled, memory) == 0;
    if (is_fetched)
        dp_append(into, memory, bytes);
    free(memory);
    return is_fetched && !into->failed;
}

static dipolar_status report_failure(const nvrtc *compiler, program failed, int result,
                                     dipolar_error *error) {
    text_buffer log = {0};
    const char *cause = fetch(failed, compiler->log_size, compiler->get_log, &log) && log.length > 1
                            ? log.bytes
                            : compiler->name_error(result);
    dp_describe(error, DIPOLAR_ERROR_UNAVAILABLE, "NVRTC %d.%d failed: %.*s", compiler->major,
                compiler->minor, (int)strcspn(cause, "\n"), cause);
    dp_text_free(&log);
    return DIPOLAR_ERROR_UNAVAILABLE;
}

dipolar_status dp_nvrtc_compile(const nvrtc *compiler, const char *source, device_code *code,
                                dipolar_error *error) {
    const char *const options[] = {OPTIONS, compiler->target};
    program made = NULL;
    int result = compiler->create(&made, source, "specialised.cu", dp_embedded_count, dp_embedded_texts,
                                  dp_embedded_names);
    if (result != 0)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "NVRTC cannot start: %s", compiler->name_error(result));
    result = compiler->compile(made, (int)(sizeof options / sizeof *options), options);
    dipolar_status status = DIPOLAR_OK;
    if (result != 0)
        status = report_failure(compiler, made, result, error);
    else if (!fetch(made, compiler->ptx_size, compiler->get_ptx, &code->ptx) ||
             (compiler->makes_machine_code &&
              !fetch(made, compiler->cubin_size, compiler->get_cubin, &code->machine_code)))
        status = FAIL_MEMORY(error);
    (void)compiler->destroy(&made);
    return status;
}

void dp_free_device_code(device_code *code) {
    dp_text_free(&code->machine_code);
    dp_text_free(&code->ptx);
}
