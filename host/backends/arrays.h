/* Views of event arrays in host memory, and copies between them. */
#ifndef DIPOLAR_HOST_BACKENDS_ARRAYS_H
#define DIPOLAR_HOST_BACKENDS_ARRAYS_H

#include "dipolar/evaluate.h"
#include "kernels/base/event/tables.h"

static inline double *dp_cell(const field *f, int64_t row, int64_t event) {
    return f->data + row * f->row_stride + event * f->event_stride;
}

/* The same array or arrays, starting at event `first`. */
static inline field dp_field_from(const field *f, int64_t first) {
    field shifted = *f;
    shifted.data = f->data ? dp_cell(f, 0, first) : NULL;
    return shifted;
}

event_arrays dp_arrays_from(const event_arrays *arrays, int64_t first);

/* Structure-of-arrays storage for `rows` rows of `stride` events, taken from *memory, which moves on. */
field dp_carve_field(double **memory, int64_t rows, int64_t stride);

int64_t dp_count_rows(const event_arrays *arrays);

/* Copies the first `count` events between any two layouts. */
void dp_copy_field(const field *to, const field *from, int64_t count);

/* Makes all outputs of the first `count` events NaN, and gives them a status. */
void dp_blank_outputs(const event_arrays *arrays, int64_t count, dipolar_event_status status);

/* Adds the first `count` events to the totals, in order. */
void dp_add_events(dipolar_totals *totals, const event_arrays *arrays, int64_t count);

void dp_add_totals(dipolar_totals *totals, const dipolar_totals *part);

#endif
