/* The inputs and outputs of dipolar_operator_batch. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_BATCH_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_BATCH_H

#include "kernels/amplitudes/recursion/recursion.h"
#include "kernels/base/event/prepare.h"
#include "kernels/base/math/laurent.h"
#include "kernels/subtraction/operators/distribution.h"
#include "kernels/subtraction/operators/tables.h"

/* The events from `index` on. */
typedef struct operator_io {
    const operator_table *table;
    const field *fields;
    int64_t index;
    bool contracts;          /* some output needs the correlators */
    real coupling;           /* alpha_s / 2 pi */
    real probe;              /* as in finish_event */
    bool recurses;           /* the correlators come from the recursion */
    real *recursion_results; /* those correlators in the workspace, by channel and pair row */
} operator_io;

KERNEL bool wants(const operator_io *io, field_id id) { return in_use(&io->fields[id]); }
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

/* No wanted output depends on an input that the batch lacks. It reads as 1/2, which is a valid scale and a
 * valid fraction. */
KERNEL real input(const operator_io *io, field_id id, int row) {
    return wants(io, id) ? load(&io->fields[id], row, io->index) : splat(RATIO(1, 2));
}

KERNEL bool is_coloured(const operator_table *table, int leg) { return table->legs.coloured >> leg & 1; }
KERNEL mask is_fraction(real x) { return less(splat(0), x) & less(x, splat(1)); }

KERNEL void refuse_bad_parameters(const operator_io *io, event *ev) {
    mask valid = is_positive(input(io, FIELD_MU_R, 0)) & is_positive(input(io, FIELD_MU_F, 0)) &
                 is_fraction(input(io, FIELD_X, 0)) & is_fraction(input(io, FIELD_RANDOM, 0));
    for (int leg = 0; leg < io->table->legs.incoming; leg++)
        if (is_coloured(io->table, leg))
            valid = valid & is_fraction(input(io, FIELD_FRACTIONS, leg));
    refuse(ev, mask_not(valid), DIPOLAR_EVENT_BAD_PARAMETER);
}

typedef struct pair_correlations {
    correlation of[RECURSION_COLOURED_LEGS * (RECURSION_COLOURED_LEGS - 1) / 2];
} pair_correlations;

/* One recursion gives all correlators of a channel. */
KERNEL void recurse(const operator_io *io, const event_arrays *arrays, event *ev) {
    const operator_table *whole = (const operator_table *)with_recursions(&io->table->legs, arrays);
    const int rows = io->table->pairs / 2;
    real *const work = work_at(io->recursion_results, io->table->channels * rows);
    LARGE_VARIABLE(pair_correlations, all, arrays, sizeof(event));
    correlation *const wanted = all->of;
    for (int channel = 0; channel < io->table->channels; channel++) {
        const recursion_table *born = CHANNEL_RECURSION(whole, channel);
        for (int number = 0; number < rows; number++) {
            const int32_t *leg = PAIR_ROWS(io->table)[number].leg;
            ask_for(&wanted[number], born->matrix[leg[0]][leg[1]], NO_GLUON, zero_vec4());
        }
        ev->fragile = ev->fragile | recursion_correlations(born, ev->p, ev->alpha_s, wanted, rows, work);
        for (int number = 0; number < rows; number++)
            *work_at(io->recursion_results, channel * rows + number) = wanted[number].result.colour;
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
                      recurses ? workspace_of(arrays) : NULL};
    refuse_bad_parameters(&io, ev);
    for (int id = FIRST_CONTRACTED_FIELD; id <= LAST_CONTRACTED_FIELD; id++) {
        const field *sums = &io.fields[id];
        io.contracts = io.contracts || in_use(sums);
        for (int64_t row = 0; in_use(sums) && row < sums->rows; row++)
            store(sums, row, index, splat(0));
    }
    /* A colourless leg keeps its fraction. */
    for (int leg = 0; leg < table->legs.incoming; leg++)
        store(&io.fields[FIELD_SHIFTED_FRACTIONS], leg, index, input(&io, FIELD_FRACTIONS, leg));
    if (recurses)
        recurse(&io, arrays, ev);
    return io;
}

KERNEL void accumulate(operator_io *io, field_id id, int64_t row, real term) {
    const field *sums = &io->fields[id];
    if (!in_use(sums))
        return;
    store(sums, row, io->index, load(sums, row, io->index) + term);
    io->probe += term;
}

/* Stores an output of one ordered pair, given its bracket: the coefficient of -(alpha_s / 2 pi) T_j.T_k. */
KERNEL void put_bracket(operator_io *io, field_id id, int64_t row, real bracket) {
    const real value = -io->coupling * bracket;
    store(&io->fields[id], row, io->index, value);
    io->probe += value;
}

/* Adds to a contracted output. `sum` is the sum over some pairs of bracket times correlator. */
KERNEL void add_brackets(operator_io *io, field_id id, int64_t row, real sum) {
    accumulate(io, id, row, -io->coupling * sum);
}

/* An ordered pair in one channel. */
typedef struct pair_slot {
    int channel, emitter, number;
    real correlator;
} pair_slot;

KERNEL void put_pair_i(operator_io *io, const pair_slot *slot, laurent bracket) {
    const int place = 3 * (slot->channel * io->table->pairs + slot->number);
    put_bracket(io, FIELD_PAIR_I, place, bracket.double_pole);
    put_bracket(io, FIELD_PAIR_I, place + 1, bracket.single_pole);
    put_bracket(io, FIELD_PAIR_I, place + 2, bracket.finite);
}

KERNEL void add_to_i(operator_io *io, int channel, laurent sum) {
    add_brackets(io, FIELD_I, 3 * channel, sum.double_pole);
    add_brackets(io, FIELD_I, 3 * channel + 1, sum.single_pole);
    add_brackets(io, FIELD_I, 3 * channel + 2, sum.finite);
}

KERNEL void put_pieces(operator_io *io, field_id of_pair, int pair_place, field_id contracted, int place,
                       real correlator, distribution bracket) {
    const real pieces[DIPOLAR_PIECES] = {bracket.regular, bracket.plus, bracket.subtraction,
                                         bracket.endpoint};
    for (int piece = 0; piece < DIPOLAR_PIECES; piece++) {
        put_bracket(io, of_pair, DIPOLAR_PIECES * pair_place + piece, pieces[piece]);
        add_brackets(io, contracted, DIPOLAR_PIECES * place + piece, correlator * pieces[piece]);
    }
}

KERNEL int parent_place(const operator_io *io, int channel, int leg, int parent) {
    return DIPOLAR_PARENTS * (channel * io->table->legs.incoming + leg) + parent;
}

/* `id` is FIELD_P or FIELD_K. */
KERNEL void put_collinear(operator_io *io, const pair_slot *slot, field_id id, int parent,
                          distribution bracket) {
    put_pieces(io, id == FIELD_P ? FIELD_PAIR_P : FIELD_PAIR_K,
               DIPOLAR_PARENTS * (slot->channel * io->table->incoming_pairs + slot->number) + parent, id,
               parent_place(io, slot->channel, slot->emitter, parent), slot->correlator, bracket);
}

KERNEL void put_threshold(operator_io *io, const pair_slot *slot, int threshold, distribution bracket) {
    const int place = slot->channel * io->table->thresholds + threshold;
    put_pieces(io, FIELD_PAIR_THRESHOLD_K, place, FIELD_THRESHOLD_K, place, slot->correlator, bracket);
}

/* `id` is FIELD_WEIGHTS or FIELD_SLOPES, and `place` a parent_place(). */
KERNEL void add_to_weights(operator_io *io, field_id id, int place, density_weights sum) {
    add_brackets(io, id, 2 * place, sum.at_eta);
    add_brackets(io, id, 2 * place + 1, sum.shifted);
}

#endif
