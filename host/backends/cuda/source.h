/* The text from which NVRTC makes the kernels for one table. */
#ifndef DIPOLAR_HOST_BACKENDS_CUDA_SOURCE_H
#define DIPOLAR_HOST_BACKENDS_CUDA_SOURCE_H

#include "host/backends/task.h"
#include "host/base/text.h"

/* What a batch's kernel knows beside its table. */
typedef struct batch_shape {
    int32_t kernel; /* a kernel_id */
    int32_t generates;
    int32_t rows[FIELD_COUNT];
} batch_shape;

/* The kernel of a batch, or else the stages of a run with this analysis. */
typedef struct kernel_source {
    const leg_table *table;
    fixed_part fixed;
    const batch_shape *batch;
    const void *analysis;
    size_t analysis_bytes;
} kernel_source;

/* Appends it. Equal texts give equal kernels, since the text names the headers by their checksum. */
void dp_write_kernel_source(const kernel_source *source, text_buffer *text);

/* The headers that it includes, which the build embeds in the library. */
extern const int dp_embedded_count;
extern const char *const dp_embedded_names[], *const dp_embedded_texts[];
extern const char dp_embedded_checksum[];

#endif
