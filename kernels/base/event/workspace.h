/* A kernel's memory beyond its stack. */
#ifndef DIPOLAR_KERNELS_BASE_EVENT_WORKSPACE_H
#define DIPOLAR_KERNELS_BASE_EVENT_WORKSPACE_H

#include "kernels/base/event/tables.h"
#include "kernels/base/math/vec4.h"

#ifdef __CUDACC__
#include "kernels/base/event/threads.h"
#else
KERNEL int64_t thread_index(void) { return 0; } /* a CPU thread has its arrays to itself */
#endif

/* The threads of a warp interleave their numbers, so that every access is coalesced. Elsewhere a thread uses
 * the same memory for one vector of events after another. */
#if defined(__CUDACC__) && !defined(DIPOLAR_DOUBLE_DOUBLE)
enum { WORK_STRIDE = WORKSPACE_GROUP };
#else
enum { WORK_STRIDE = 1 };
#endif

KERNEL real *workspace_of(const event_arrays *arrays) {
    const int64_t place = thread_index() % WORK_STRIDE;
    return (real *)arrays->workspace.memory + (thread_index() - place) * arrays->workspace.reals + place;
}

/* Declares `name` as a pointer to a variable. The few threads of a rescue on the device keep it at `offset`
 * in their frames, since the driver would reserve a stack of that size for all threads. */
/* NOLINTBEGIN(bugprone-macro-parentheses): these are declarations. */
#ifdef DIPOLAR_DOUBLE_DOUBLE
#define LARGE_VARIABLE(type, name, arrays, offset)                \
    static_assert((offset) + sizeof(type) <= RESCUE_FRAME_BYTES); \
    type *const name = (type *)((char *)(arrays)->frames + thread_index() * RESCUE_FRAME_BYTES + (offset))
#else
#define LARGE_VARIABLE(type, name, arrays, offset) type name##_on_stack, *const name = &name##_on_stack
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

/* Returns the copy of the table that is followed in memory by its recursions. */
KERNEL const void *with_recursions(const leg_table *table, const event_arrays *arrays) {
#ifdef DIPOLAR_SPECIALISED
    (void)table;
    return arrays->whole_table;
#else
    (void)arrays;
    return table;
#endif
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
