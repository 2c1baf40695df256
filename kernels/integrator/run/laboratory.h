/* A subevent of a group in the frame of the beams. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_RUN_LABORATORY_H
#define DIPOLAR_KERNELS_INTEGRATOR_RUN_LABORATORY_H

#include "kernels/base/event/arrays.h"
#include "kernels/integrator/phase_space/decays.h"
#include "kernels/integrator/run/tables.h"

KERNEL void load_in_laboratory(const run_arrays *arrays, int64_t index, int subevent, vec4 *momenta) {
    const integral_table *table = arrays->table;
    const real boost = load(&arrays->rows, ROW_BOOST, index);
    field source = arrays->rows;
    source.data += MOMENTA_ROW(table, subevent) * source.row_stride;
    for (int leg = 0; leg < SUBEVENTS(table)[subevent].legs; leg++)
        momenta[leg] = boost_along_beams(load_vec4(&source, leg, index), boost);
}

#endif
