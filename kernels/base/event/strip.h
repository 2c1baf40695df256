/* A strip is the few vectors of events that go through each step of a kernel together. A CPU then reads the
 * table once for all of them, and overlaps their chains of dependent operations. On the device and in a
 * rescue, a strip is one event. */
#ifndef DIPOLAR_KERNELS_BASE_EVENT_STRIP_H
#define DIPOLAR_KERNELS_BASE_EVENT_STRIP_H

#include "kernels/base/event/arrays.h"

enum { STRIP_VECTORS = LANES > 1 ? 8 : 1, STRIP_EVENTS = STRIP_VECTORS * LANES };

typedef struct strip {
    int64_t first; /* the index of its first event */
    int64_t vectors;
} strip;

/* The strip from `first` on, of events that stop at `end`. */
KERNEL strip strip_from(int64_t first, int64_t end) {
    const strip next = {first,
                        end - first < STRIP_EVENTS ? (end - first + LANES - 1) / LANES : STRIP_VECTORS};
    return next;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `v` is declared here. */
#ifdef DIPOLAR_LANES
#define FOR_EACH_VECTOR(v, at) _Pragma("GCC unroll 1") for (int64_t v = 0; v < (at).vectors; v++)
#else
#define FOR_EACH_VECTOR(v, at) for (int64_t v = 0; v < ((void)(at), 1); v++)
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

KERNEL int64_t index_of(strip at, int64_t vector) { return at.first + vector * LANES; }

/* The part of an output that starts at `row` and at the strip's first event. */
KERNEL field strip_rows(const field *output, int64_t row, strip at) {
    field part = *output;
    part.data = in_use(output) ? cell(output, row, at.first) : NULL;
    return part;
}

#endif
