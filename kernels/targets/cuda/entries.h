/* The entry points that nvcc has compiled, for cudaLaunchKernel. arguments.h has their parameters. */
#ifndef DIPOLAR_KERNELS_TARGETS_CUDA_ENTRIES_H
#define DIPOLAR_KERNELS_TARGETS_CUDA_ENTRIES_H

#include "kernels/base/event/kernel_id.h"
#include "kernels/integrator/run/tables.h"
#include "kernels/targets/cuda/arguments.h"

/* The sizes that kernels/CMakeLists.txt compiles: for the largest process whose Borns have closed forms, for
 * the largest of the recursion, and for any. */
enum { SMALL_ROOM = 6, MEDIUM_ROOM = 9, LARGE_ROOM = 20 };

/* These are the entry points of one size. Those that are not compiled for it are NULL. */
typedef struct cuda_entries {
    int leg_room;
    const void *run[KERNEL_COUNT], *generate, *stages[STAGE_COUNT];
} cuda_entries;

#ifdef __cplusplus
static_assert(SMALL_ROOM == CLOSED_FORM_SLOTS + 1 && MEDIUM_ROOM == +RECURSION_LEGS &&
              LARGE_ROOM == +MAX_LEGS);

constexpr bool is_compiled_for(kernel_id kernel, int room) {
    switch (kernel) {
    case KERNEL_DIPOLES:
        return true;
    case KERNEL_OPERATORS: /* Beyond the closed forms, the recursion's kernel is the usual one. */
        return room != MEDIUM_ROOM;
    case KERNEL_WEIGHTS:
        return room == SMALL_ROOM;
    case KERNEL_RECURSION_WEIGHTS:
    case KERNEL_RECURSION_OPERATORS:
        return room == MEDIUM_ROOM;
    case KERNEL_DENSITIES: /* These keep no event, so one size is enough. */
    case KERNEL_CONTRACTION:
        return room == LARGE_ROOM;
    case KERNEL_COUNT:
        break;
    }
    __builtin_unreachable(); /* This is no constant expression, so a forgotten kernel does not compile. */
}

extern "C" {
#endif

void dp_cuda_entries_6(cuda_entries *entries);
void dp_cuda_entries_9(cuda_entries *entries);
void dp_cuda_entries_20(cuda_entries *entries);

#ifdef __cplusplus
}
#endif

#endif
