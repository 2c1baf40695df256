/* NVIDIA's run-time compiler, which is loaded when it is first needed. */
#ifndef DIPOLAR_HOST_BACKENDS_CUDA_NVRTC_H
#define DIPOLAR_HOST_BACKENDS_CUDA_NVRTC_H

#include "dipolar/status.h"
#include "host/base/text.h"

typedef struct nvrtc nvrtc;

/* For a device of this compute capability. A failure says where it looked. */
dipolar_status dp_nvrtc_open(int capability, bool wants_machine_code, nvrtc **compiler, dipolar_error *error);
void dp_nvrtc_close(nvrtc *compiler);

/* Appends its version and its options, as a comment. */
void dp_nvrtc_describe(const nvrtc *compiler, text_buffer *text);

/* The machine code is empty if it is not wanted, or the device is newer than the compiler. */
typedef struct device_code {
    text_buffer machine_code, ptx;
} device_code;

/* Whether or not it fails, the code is to be freed. */
dipolar_status dp_nvrtc_compile(const nvrtc *compiler, const char *source, device_code *code,
                                dipolar_error *error);
void dp_free_device_code(device_code *code);

#endif
