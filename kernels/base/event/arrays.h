/* Loads and stores of the LANES events from `index` on. */
#ifndef DIPOLAR_KERNELS_BASE_EVENT_ARRAYS_H
#define DIPOLAR_KERNELS_BASE_EVENT_ARRAYS_H

#include "kernels/base/event/tables.h"
#include "kernels/base/math/vec4.h"

/* Whether the batch has this array. A specialised kernel knows the rows in advance, but not the address. */
KERNEL bool in_use(const field *f) {
#ifdef DIPOLAR_SPECIALISED
    return f->rows > 0;
#else
    return f->data != NULL;
#endif
}

KERNEL double *cell(const field *f, int64_t row, int64_t index) {
#if defined(DIPOLAR_LANES) || defined(__CUDACC__)
    return f->data + row * f->row_stride + index;
#else
    return f->data + row * f->row_stride + index * f->event_stride;
#endif
}

KERNEL real load(const field *f, int64_t row, int64_t index) { return load_lanes(cell(f, row, index)); }

/* Reads an input of one row that a batch may leave out. */
KERNEL real load_or(const field *f, int64_t index, uniform otherwise) {
    return in_use(f) ? load(f, 0, index) : splat(otherwise);
}

KERNEL vec4 load_vec4(const field *f, int64_t slot, int64_t index) {
    return make_vec4(load(f, 4 * slot, index), load(f, 4 * slot + 1, index), load(f, 4 * slot + 2, index),
                     load(f, 4 * slot + 3, index));
}

KERNEL void store_components(const field *f, int64_t slot, int64_t index, vec4 p) {
    double *const first = cell(f, 4 * slot, index);
    store_lanes(first, p.e);
    store_lanes(first + f->row_stride, p.x);
    store_lanes(first + 2 * f->row_stride, p.y);
    store_lanes(first + 3 * f->row_stride, p.z);
}

/* These two do nothing where the output is not wanted. */
KERNEL void store(const field *f, int64_t row, int64_t index, real x) {
    if (in_use(f))
        store_lanes(cell(f, row, index), x);
}

KERNEL void store_vec4(const field *f, int64_t slot, int64_t index, vec4 p) {
    if (in_use(f))
        store_components(f, slot, index, p);
}

#endif
