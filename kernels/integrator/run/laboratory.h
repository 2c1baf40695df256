/* A subevent of a group in the frame of the beams. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_RUN_LABORATORY_H
#define DIPOLAR_KERNELS_INTEGRATOR_RUN_LABORATORY_H

#include "kernels/base/event/arrays.h"
#include "kernels/integrator/run/tables.h"

/* A boost along z by the rapidity y multiplies E + p_z by exp(y), and E - p_z by exp(-y). */
KERNEL void load_in_laboratory(const run_arrays *arrays, int64_t index, int subevent, vec4 *momenta) {
    const integral_table *table = arrays->table;
    const real boost = load(&arrays->rows, ROW_BOOST, index);
    const real forward = RATIO(1, 2) * boost, backward = RATIO(1, 2) * reciprocal(boost);
    field source = arrays->rows;
    source.data += MOMENTA_ROW(table, subevent) * source.row_stride;
    for (int leg = 0; leg < SUBEVENTS(table)[subevent].legs; leg++) {
        const vec4 p = load_vec4(&source, leg, index);
        const real plus = forward * (p.e + p.z), minus = backward * (p.e - p.z);
        momenta[leg] = make_vec4(plus + minus, p.x, p.y, plus - minus);
    }
}

#endif
