/* The operators come from the literal transcription, one ordered pair and channel at a time. Events,
 * amplitudes and the places of the outputs are the kernels', in binary128. */
#define DIPOLAR_BINARY128

#include "host/operators/operators.h"
#include "host/reference/evaluate.h"
#include "host/reference/operators.h"
#include "kernels/operators/virtual.h"

static void put_pieces(operator_io *io, const pair_slot *slot, field_id sum, int parent,
                       reference_pieces pieces) {
    for (int piece = 0; piece < DIPOLAR_PIECES; piece++)
        put_piece(io, slot, sum, parent, piece, pieces.c[piece]);
}

static void put_sampled(operator_io *io, const pair_slot *slot, const reference_pair *pair, int parent) {
    const quad eta = input(io, FIELD_FRACTIONS, slot->emitter);
    const quad random = input(io, FIELD_RANDOM, 0);
    const quad x = 1 - (1 - eta) * squared(random);
    quad weights[2], slopes[2];
    dp_reference_weights(pair, parent, eta, x, 2 * (1 - eta) * random, input(io, FIELD_MU_F, 0), weights,
                         slopes);
    put_weights(io, slot, FIELD_WEIGHTS, parent, weights[0], weights[1]);
    put_weights(io, slot, FIELD_SLOPES, parent, slopes[0], slopes[1]);
    store(&io->fields[FIELD_SHIFTED_FRACTIONS], slot->emitter, io->index, eta / x);
}

static void put_thresholds(operator_io *io, const pair_slot *slot, const reference_pair *pair, int first) {
    for (int flavour = 0; flavour < pair->model->heavy_flavours; flavour++) {
        const quad mass = pair->model->heavy_mass[flavour];
        const reference_pieces pieces = dp_reference_threshold_k(pair, mass, input(io, FIELD_X, 0));
        for (int piece = 0; piece < DIPOLAR_PIECES; piece++)
            put_threshold(io, slot, first + flavour, piece, pieces.c[piece]);
        store(&io->fields[FIELD_X_PLUS], first + flavour, io->index, reference_x_plus(pair->s, mass));
    }
}

static void put_pair(operator_io *io, const pair_slot *slot, const reference_pair *pair) {
    if (wants_i(io)) {
        const reference_series i = dp_reference_i(pair, input(io, FIELD_MU_R, 0));
        for (int order = 0; order < 3; order++)
            put_i(io, slot, order, i.c[order]);
    }
    const quad x = input(io, FIELD_X, 0);
    for (int parent = 0; parent < DIPOLAR_PARENTS && pair->emitter.incoming; parent++) {
        if (wants_p(io))
            put_pieces(io, slot, FIELD_P, parent, dp_reference_p(pair, parent, x, input(io, FIELD_MU_F, 0)));
        if (wants_k(io))
            put_pieces(io, slot, FIELD_K, parent, dp_reference_k(pair, parent, x));
        if (wants_weights(io))
            put_sampled(io, slot, pair, parent);
    }
}

static void evaluate_row(operator_io *io, const dipolar_process *born, int channel, const pair_row *row,
                         event *ev) {
    const operator_model *model = &io->table->model;
    const quad built_in = built_in_correlator(io, row, channel, ev);
    for (int side = 0; side < 2; side++) {
        const pair_slot slot = open_slot(io, row, side, channel, built_in);
        const reference_pair pair = {model, dp_reference_parton(model, born, row->leg[side]),
                                     dp_reference_parton(model, born, row->leg[1 - side]),
                                     2 * product(ev, row->leg[0], row->leg[1])};
        put_pair(io, &slot, &pair);
        if (side == 0 && row->first_threshold >= 0)
            put_thresholds(io, &slot, &pair, row->first_threshold);
    }
}

void dp_reference_operators(const task *job, const event_arrays *arrays, int64_t index) {
    const dipolar_operators *operators = job->subject;
    const operator_table *table = operators->table;
    event ev;
    operator_io io = begin_operators(table, arrays, index, job->kernel == KERNEL_RECURSION_OPERATORS, &ev);
    for (int channel = 0; channel < table->channels && !is_refused(&ev); channel++)
        for (int number = 0; number < table->pairs / 2; number++)
            evaluate_row(&io, operators->info.borns[channel], channel, &PAIR_ROWS(table)[number], &ev);
    if (wants(&io, FIELD_ONE_LOOP))
        put_one_loops(&io, 2 * quad_log(input(&io, FIELD_MU_R, 0)), &ev);
    finish_event(arrays, index, io.probe, &ev);
}
