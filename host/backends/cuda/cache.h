/* Compiled kernels on disk, by their source. Any number of processes may share the folder. */
#ifndef DIPOLAR_HOST_BACKENDS_CUDA_CACHE_H
#define DIPOLAR_HOST_BACKENDS_CUDA_CACHE_H

#include "host/backends/cuda/nvrtc.h"

/* False unless the cache has this very source, undamaged. The code is to be freed either way. */
bool dp_read_cached_code(const text_buffer *source, device_code *code);

/* Also removes the files that were used longest ago, if the folder has grown too large. */
dipolar_status dp_cache_code(const text_buffer *source, const device_code *code, dipolar_error *error);

#endif
