/* Scratch memory whose size depends on the plan. */
#ifndef DIPOLAR_KERNELS_EVENT_WORKSPACE_H
#define DIPOLAR_KERNELS_EVENT_WORKSPACE_H

#include "kernels/event/tables.h"
#include "kernels/math/vec4.h"

/* The threads of a warp interleave their numbers, so that every access is coalesced. A CPU thread uses the
 * same memory for one vector of events after another. */
#ifdef __CUDACC__
enum { WORK_STRIDE = WORKSPACE_GROUP };
#else
enum { WORK_STRIDE = 1 };
#endif

KERNEL real *workspace_of(const event_arrays *arrays, int64_t index) {
    real *const first = (real *)arrays->workspace.memory;
    if (WORK_STRIDE == 1)
        return first;
    const int64_t place = index % WORK_STRIDE;
    return first + (index - place) * arrays->workspace.reals + place;
}

KERNEL real *work_at(real *work, size_t number) { return work + number * WORK_STRIDE; }

/* A slot is four numbers. */
KERNEL vec4 load_slot(real *work, size_t slot) {
    real *const first = work_at(work, 4 * slot);
    return make_vec4(*first, *work_at(first, 1), *work_at(first, 2), *work_at(first, 3));
}

KERNEL void store_slot(real *work, size_t slot, vec4 value) {
    real *const first = work_at(work, 4 * slot);
    *first = value.e;
    *work_at(first, 1) = value.x;
    *work_at(first, 2) = value.y;
    *work_at(first, 3) = value.z;
}

#endif
