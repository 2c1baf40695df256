/* From a plan's coefficients and a provider's amplitudes to the weight. `real` must be one double here. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_CONTRACTION_H
#define DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_CONTRACTION_H

#include "kernels/base/event/prepare.h"
#include "kernels/subtraction/dipoles/tables.h"

/* Outside its alpha cut a dipole has no coefficients, and its Born is not read. */
KERNEL bool needs_correlators(const event_arrays *arrays, int number, int64_t index) {
    return load(&arrays->fields[FIELD_SCALAR], number, index) != 0 ||
           load(&arrays->fields[FIELD_TENSOR], number, index) != 0;
}

/* FIELD_CORRELATORS holds each dipole's colour and spin correlator, and FIELD_REAL any real. */
KERNEL void contract_event(const plan_table *plan, const event_arrays *arrays, int64_t index) {
    if (arrays->status[index] > DIPOLAR_EVENT_RESCUED) {
        blank_outputs(arrays, index, true);
        return;
    }
    const field *fields = arrays->fields;
    real sum = 0;
    for (int number = 0; number < plan->dipole_count; number++) {
        const dipole_row *dipole = &DIPOLE_ROWS(plan)[number];
        real value = 0;
        if (needs_correlators(arrays, number, index)) {
            value = load(&fields[FIELD_SCALAR], number, index) *
                    load(&fields[FIELD_CORRELATORS], 2 * number, index);
            if (dipole->has_tensor)
                value += load(&fields[FIELD_TENSOR], number, index) *
                         load(&fields[FIELD_CORRELATORS], 2 * number + 1, index);
            value *= precise_value(dipole->born_factor);
        }
        store(&fields[FIELD_VALUE], number, index, value);
        sum += value;
    }
    const real weight = load_or(&fields[FIELD_REAL], index, 0) - sum;
    store(&fields[FIELD_SUM], 0, index, sum);
    store(&fields[FIELD_WEIGHT], 0, index, weight);
    if (!is_finite(weight)) {
        arrays->status[index] = DIPOLAR_EVENT_SINGULAR;
        blank_outputs(arrays, index, true);
    }
}

#endif
