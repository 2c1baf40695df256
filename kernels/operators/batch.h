/* The inputs and outputs of dipolar_operator_batch. A pair's result is stored, and added with its correlator
 * to the contracted output, so nothing is kept from one pair to the next. */
#ifndef DIPOLAR_KERNELS_OPERATORS_BATCH_H
#define DIPOLAR_KERNELS_OPERATORS_BATCH_H

#include "kernels/amplitudes/closed_forms.h"
#include "kernels/event/prepare.h"
#include "kernels/operators/tables.h"
#include "kernels/recursion/recursion.h"

/* The events from `index` on. */
typedef struct operator_io {
    const operator_table *table;
    const field *fields;
    int64_t index;
    bool contracts; /* some output needs the correlators */
    real coupling;  /* alpha_s / 2 pi */
    real probe;     /* as in finish_event */
    bool recurses;
    real *recursed; /* then the correlators are here in the workspace, by channel and pair row */
} operator_io;

KERNEL bool wants(const operator_io *io, field_id id) { return io->fields[id].data != NULL; }
KERNEL bool wants_i(const operator_io *io) { return wants(io, FIELD_I) || wants(io, FIELD_PAIR_I); }
KERNEL bool wants_p(const operator_io *io) { return wants(io, FIELD_P) || wants(io, FIELD_PAIR_P); }
KERNEL bool wants_k(const operator_io *io) { return wants(io, FIELD_K) || wants(io, FIELD_PAIR_K); }

KERNEL bool wants_thresholds(const operator_io *io) {
    return wants(io, FIELD_THRESHOLD_K) || wants(io, FIELD_PAIR_THRESHOLD_K);
}

KERNEL bool wants_weights(const operator_io *io) {
    return wants(io, FIELD_WEIGHTS) || wants(io, FIELD_SLOPES) || wants(io, FIELD_SHIFTED_FRACTIONS);
}

/* Only the event and the loops do without the pairs' logarithms. */
KERNEL bool wants_pairs(const operator_io *io) {
    return io->contracts || wants_i(io) || wants_p(io) || wants_k(io) || wants_thresholds(io) ||
           wants(io, FIELD_X_PLUS);
}

/* An input that the batch lacks is read by no output that it wants. */
KERNEL real input(const operator_io *io, field_id id, int row) {
    return wants(io, id) ? load(&io->fields[id], row, io->index) : splat(RATIO(1, 2));
}

KERNEL bool is_coloured(const operator_table *table, int leg) { return table->legs.coloured >> leg & 1; }
KERNEL mask is_fraction(real x) { return less(splat(0), x) & less(x, splat(1)); }

KERNEL void refuse_bad_parameters(const operator_io *io, event *ev) {
    mask sound = is_positive(input(io, FIELD_MU_R, 0)) & is_positive(input(io, FIELD_MU_F, 0)) &
                 is_fraction(input(io, FIELD_X, 0)) & is_fraction(input(io, FIELD_RANDOM, 0));
    for (int leg = 0; leg < io->table->legs.incoming; leg++)
        if (is_coloured(io->table, leg))
            sound = sound & is_fraction(input(io, FIELD_FRACTIONS, leg));
    refuse(ev, mask_not(sound), DIPOLAR_EVENT_BAD_PARAMETER);
}

/* One recursion gives all correlators of a channel. */
KERNEL void recurse(const operator_io *io, event *ev) {
    const int rows = io->table->pairs / 2;
    real *const work = work_at(io->recursed, io->table->channels * rows);
    for (int channel = 0; channel < io->table->channels; channel++) {
        const recursion_table *born = CHANNEL_RECURSION(io->table, channel);
        correlation wanted[RECURSION_COLOURED_LEGS * (RECURSION_COLOURED_LEGS - 1) / 2];
        for (int number = 0; number < rows; number++) {
            const int32_t *leg = PAIR_ROWS(io->table)[number].leg;
            ask_for(&wanted[number], born->matrix[leg[0]][leg[1]], NO_GLUON, zero_vec4());
        }
        ev->fragile = ev->fragile | recursion_correlations(born, ev->p, ev->alpha_s, wanted, rows, work);
        for (int number = 0; number < rows; number++)
            *work_at(io->recursed, channel * rows + number) = wanted[number].result.colour;
    }
}

KERNEL operator_io begin_operators(const operator_table *table, const event_arrays *arrays, int64_t index,
                                   bool recurses, event *ev) {
    prepare_event(&table->legs, arrays, index, COEFFICIENTS_ONLY, ev);
    operator_io io = {table,
                      arrays->fields,
                      index,
                      false,
                      ev->alpha_s * (1 / (2 * PI)),
                      splat(0),
                      recurses,
                      recurses ? workspace_of(arrays, index) : NULL};
    refuse_bad_parameters(&io, ev);
    for (int id = FIRST_CONTRACTED_FIELD; id <= LAST_CONTRACTED_FIELD; id++) {
        const field *sums = &io.fields[id];
        io.contracts = io.contracts || sums->data;
        for (int64_t row = 0; sums->data && row < sums->rows; row++)
            store(sums, row, index, splat(0));
    }
    /* A colourless leg keeps its fraction. */
    for (int leg = 0; leg < table->legs.incoming; leg++)
        store(&io.fields[FIELD_SHIFTED_FRACTIONS], leg, index, input(&io, FIELD_FRACTIONS, leg));
    if (recurses)
        recurse(&io, ev);
    return io;
}

KERNEL void accumulate(operator_io *io, field_id id, int64_t row, real term) {
    const field *sums = &io->fields[id];
    if (!sums->data)
        return;
    store(sums, row, io->index, load(sums, row, io->index) + term);
    io->probe += term;
}

/* One side of a pair, in one channel. */
typedef struct pair_slot {
    int channel, emitter, number;
    real correlator;
} pair_slot;

/* <T_j.T_k> from the built-in amplitudes, unless the batch brings its own or needs none. */
KERNEL real built_in_correlator(const operator_io *io, const pair_row *row, int channel, event *ev) {
    if (io->recurses)
        return *work_at(io->recursed, channel * io->table->pairs / 2 + (row - PAIR_ROWS(io->table)));
    if (!io->contracts || wants(io, FIELD_CORRELATORS))
        return splat(0);
    return closed_form_correlators(&CHANNEL_ROWS(io->table)[channel].form, ev->p, ev->alpha_s, row->leg[0],
                                   row->leg[1], false, zero_vec4(), &ev->fragile)
        .colour;
}

/* Also stores the correlator, and adds to the Born, which is -sum_k <T_j.T_k> / T_j^2 for the first j. */
KERNEL pair_slot open_slot(operator_io *io, const pair_row *row, int side, int channel, real built_in) {
    const operator_table *table = io->table;
    pair_slot slot = {channel, row->leg[side], row->number[side], built_in};
    const int place = channel * table->pairs + slot.number;
    if (wants(io, FIELD_CORRELATORS))
        slot.correlator = input(io, FIELD_CORRELATORS, place);
    accumulate(io, FIELD_PAIR_BORN, place, slot.correlator);
    if (slot.emitter == PAIR_ROWS(table)->leg[0]) {
        const bool is_octet = CHANNEL_ROWS(table)[channel].octets >> slot.emitter & 1;
        accumulate(io, FIELD_BORN, channel, (is_octet ? -1 / C_A : -1 / C_F) * slot.correlator);
    }
    return slot;
}

/* The functions below take coefficients of (alpha_s / 2 pi) T_j.T_k. */
KERNEL void put(operator_io *io, const pair_slot *slot, field_id of_pair, int64_t pair_place, field_id sum,
                int64_t sum_place, real coefficient) {
    const real value = io->coupling * coefficient;
    store(&io->fields[of_pair], pair_place, io->index, value);
    io->probe += value;
    accumulate(io, sum, sum_place, value * slot->correlator);
}

KERNEL void put_i(operator_io *io, const pair_slot *slot, int order, real coefficient) {
    put(io, slot, FIELD_PAIR_I, 3 * (slot->channel * io->table->pairs + slot->number) + order, FIELD_I,
        3 * slot->channel + order, coefficient);
}

KERNEL int parent_place(const operator_io *io, const pair_slot *slot, int parent) {
    return DIPOLAR_PARENTS * (slot->channel * io->table->legs.incoming + slot->emitter) + parent;
}

/* `sum` is FIELD_P or FIELD_K. */
KERNEL void put_piece(operator_io *io, const pair_slot *slot, field_id sum, int parent, int piece,
                      real coefficient) {
    const int place = DIPOLAR_PARENTS * (slot->channel * io->table->incoming_pairs + slot->number) + parent;
    put(io, slot, sum == FIELD_P ? FIELD_PAIR_P : FIELD_PAIR_K, DIPOLAR_PIECES * place + piece, sum,
        DIPOLAR_PIECES * parent_place(io, slot, parent) + piece, coefficient);
}

KERNEL void put_threshold(operator_io *io, const pair_slot *slot, int threshold, int piece,
                          real coefficient) {
    const int place = DIPOLAR_PIECES * (slot->channel * io->table->thresholds + threshold) + piece;
    put(io, slot, FIELD_PAIR_THRESHOLD_K, place, FIELD_THRESHOLD_K, place, coefficient);
}

/* `sum` is FIELD_WEIGHTS or FIELD_SLOPES. */
KERNEL void put_weights(operator_io *io, const pair_slot *slot, field_id sum, int parent, real at_eta,
                        real shifted) {
    const real factor = io->coupling * slot->correlator;
    accumulate(io, sum, 2 * parent_place(io, slot, parent), factor * at_eta);
    accumulate(io, sum, 2 * parent_place(io, slot, parent) + 1, factor * shifted);
}

#endif
