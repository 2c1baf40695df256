/* The output `one_loop`: the built-in amplitudes, in the conventions that were chosen for I. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_VIRTUAL_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_VIRTUAL_H

#include "kernels/amplitudes/loops/one_loop.h"
#include "kernels/subtraction/operators/batch.h"
#include "kernels/subtraction/operators/insertion.h"

/* Dimensional reduction adds this many Borns to the finite part. */
KERNEL uniform reduction_shift(const operator_table *table, const channel_row *row) {
    uniform shift = 0;
    for (int leg = 0; leg < table->legs.count; leg++)
        if (is_coloured(table, leg) && table->legs.mass[leg] == 0)
            shift += (row->octets >> leg & 1 ? C_A : C_F) *
                     reduction_constant(&table->model, (parton_spin)row->spin[leg]);
    return shift;
}

OUTLINED_IN_RESCUE void put_one_loops(operator_io *io, real log_mu_r2, event *ev) {
    const operator_table *table = io->table;
    loop_cache cache = {0};
    for (int channel = 0; channel < table->channels; channel++) {
        const channel_row *row = &CHANNEL_ROWS(table)[channel];
        const loop_terms terms = one_loop(&row->loop, ev, &cache);
        laurent series = loop_at_scale(&terms, log_mu_r2);
        series.finite += reduction_shift(table, row) * terms.born;
        series = scale_laurent(io->coupling, change_prefactor(&table->model, series));
        store(&io->fields[FIELD_ONE_LOOP], 3 * channel, io->index, series.double_pole);
        store(&io->fields[FIELD_ONE_LOOP], 3 * channel + 1, io->index, series.single_pole);
        store(&io->fields[FIELD_ONE_LOOP], 3 * channel + 2, io->index, series.finite);
        io->probe += series.single_pole + series.finite;
    }
}

#endif
