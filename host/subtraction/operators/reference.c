/* The operators come from the literal transcription, one ordered pair and channel at a time. Events,
 * amplitudes and the places of the outputs are the kernels', in binary128. */
#define DIPOLAR_BINARY128

#include "host/subtraction/operators/operators.h"
#include "host/subtraction/reference/operators.h"
#include "kernels/subtraction/operators/group.h"
#include "kernels/subtraction/operators/virtual.h"

/* The reference gives coefficients of T_j.T_k, and a bracket is minus that. */
static distribution bracket_of(reference_pieces pieces) {
    return (distribution){-pieces.c[DIPOLAR_REGULAR], -pieces.c[DIPOLAR_PLUS], -pieces.c[DIPOLAR_SUBTRACTION],
                          -pieces.c[DIPOLAR_ENDPOINT]};
}

static void put_weights(operator_io *io, const pair_slot *slot, field_id id, int parent,
                        const quad weights[2]) {
    add_to_weights(io, id, parent_place(io, slot->channel, slot->emitter, parent),
                   (density_weights){-slot->correlator * weights[0], -slot->correlator * weights[1]});
}

static void put_sampled(operator_io *io, const pair_slot *slot, const reference_pair *pair, int parent) {
    const quad eta = input(io, FIELD_FRACTIONS, slot->emitter);
    const quad random = input(io, FIELD_RANDOM, 0);
    const quad x = 1 - (1 - eta) * squared(random);
    quad weights[2], slopes[2];
    dp_reference_weights(pair, parent, eta, x, 2 * (1 - eta) * random, input(io, FIELD_MU_F, 0), weights,
                         slopes);
    put_weights(io, slot, FIELD_WEIGHTS, parent, weights);
    put_weights(io, slot, FIELD_SLOPES, parent, slopes);
    store(&io->fields[FIELD_SHIFTED_FRACTIONS], slot->emitter, io->index, eta / x);
}

static void put_thresholds(operator_io *io, const pair_slot *slot, const reference_pair *pair, int first) {
    for (int flavour = 0; flavour < pair->model->heavy_flavours; flavour++) {
        const quad mass = pair->model->heavy_mass[flavour];
        const reference_pieces pieces = dp_reference_threshold_k(pair, mass, input(io, FIELD_X, 0));
        put_threshold(io, slot, first + flavour, bracket_of(pieces));
        store(&io->fields[FIELD_X_PLUS], first + flavour, io->index, reference_x_plus(pair->s, mass));
    }
}

static void put_pair(operator_io *io, const pair_slot *slot, const reference_pair *pair) {
    if (wants_i(io)) {
        const reference_series i = dp_reference_i(pair, input(io, FIELD_MU_R, 0));
        const laurent bracket = {-i.c[0], -i.c[1], -i.c[2]};
        put_pair_i(io, slot, bracket);
        add_to_i(io, slot->channel, scale_laurent(slot->correlator, bracket));
    }
    const quad x = input(io, FIELD_X, 0);
    for (int parent = 0; parent < DIPOLAR_PARENTS && pair->emitter.incoming; parent++) {
        if (wants_p(io))
            put_collinear(io, slot, FIELD_P, parent,
                          bracket_of(dp_reference_p(pair, parent, x, input(io, FIELD_MU_F, 0))));
        if (wants_k(io))
            put_collinear(io, slot, FIELD_K, parent, bracket_of(dp_reference_k(pair, parent, x)));
        if (wants_weights(io))
            put_sampled(io, slot, pair, parent);
    }
}

static void evaluate_row(operator_io *io, const dipolar_process *born, const channel_group *group, int number,
                         const event *ev) {
    const operator_model *model = &io->table->model;
    const pair_row *row = &group->rows[number];
    for (int side = 0; side < 2; side++) {
        const pair_slot slot = slot_of(group, number, side);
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
        for (int first = 0; first < table->pairs / 2; first += GROUP_PAIRS) {
            real room[GROUP_PAIRS][2];
            const channel_group group = open_group(&io, channel, first, &ev, room);
            for (int number = 0; number < group.count; number++)
                evaluate_row(&io, operators->info.borns[channel], &group, number, &ev);
        }
    if (wants(&io, FIELD_ONE_LOOP))
        put_one_loops(&io, 2 * quad_log(input(&io, FIELD_MU_R, 0)), &ev);
    finish_event(arrays, index, io.probe, &ev);
}
