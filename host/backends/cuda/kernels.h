/* Choosing between the general kernels and ones specialised for a table, and launching either. */
#ifndef DIPOLAR_HOST_BACKENDS_CUDA_KERNELS_H
#define DIPOLAR_HOST_BACKENDS_CUDA_KERNELS_H

#include "host/backends/cuda/source.h"
#include "host/backends/cuda/state.h"

void dp_cuda_list_general_entries(cuda_state *state);

/* The smallest that have room for the legs and, unless it is KERNEL_COUNT, this kernel. NULL if none has. */
const cuda_entries *dp_cuda_general_entries(const cuda_state *state, int legs, kernel_id kernel);

/* With one thread for each of `count`. */
cudaError_t dp_cuda_launch(const void *entry, void **arguments, int64_t count, cudaStream_t stream);

/* A batch's entry points. Those of a run go by stage_id. */
enum { ENTRY_RUN, ENTRY_GENERATE };

/* Start from zeros. */
typedef struct specialised_code {
    int64_t events; /* that the general kernels have taken in its place */
    bool is_uncached, has_failed;
    struct CUlib_st *library; /* NULL while there is no code */
    const void *entries[STAGE_COUNT];
} specialised_code;

/* Call before each launch of `count` events, out of `foreseen` that are known to come. It gives the code a
 * library if the engine's setting asks for that. Only with DIPOLAR_SPECIALISE_ALWAYS is it an error if it
 * cannot. */
dipolar_status dp_cuda_specialise(dipolar_engine *engine, const kernel_source *source, int64_t foreseen,
                                  int64_t count, specialised_code *code, dipolar_error *error);

/* No work may be using it. */
void dp_cuda_unload(specialised_code *code);

#define CANNOT_SPECIALISE "kernels cannot be specialised"

/* Loads NVRTC, unless the engine has it. */
dipolar_status dp_cuda_find_compiler(dipolar_engine *engine, dipolar_error *error);

#endif
