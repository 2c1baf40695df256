/* I, P and K of all channels for one event per lane. A channel only combines the shared terms. It sums over a
 * group of pairs in registers, before it adds to its outputs. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_EVALUATE_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_EVALUATE_H

#include "kernels/subtraction/operators/shared_terms.h"
#include "kernels/subtraction/operators/virtual.h"

KERNEL void put_insertion(operator_io *io, const event_terms *shared, const group_terms *terms,
                          const channel_group *group) {
    const bool by_pair = wants(io, FIELD_PAIR_I);
    laurent sum = make_laurent(splat(0), splat(0), splat(0));
    for (int n = 0; n < group->count; n++)
        for (int side = 0; side < 2; side++) {
            const pair_slot slot = slot_of(group, n, side);
            const laurent bracket =
                insertion_bracket(&shared->constants, &terms->insertion[n][side], group->spins[slot.emitter]);
            sum = add_laurent(sum, scale_laurent(slot.correlator, bracket));
            if (by_pair)
                put_pair_i(io, &slot, bracket);
        }
    add_to_i(io, group->channel, sum);
}

KERNEL const transition *transition_of(const event_terms *shared, const channel_group *group, int form,
                                       int leg, int parent) {
    return &beam_of(shared, form, leg)->flavours.to[group->spins[leg] == SPIN_GLUON][parent];
}

/* A side of the group's pair `n` whose emitter is incoming. */
typedef struct incoming_side {
    const leg_pair *pair;
    const spectator_terms *terms;
    bool massive; /* the spectator */
    int spin, spectator_spin;
} incoming_side;

KERNEL incoming_side side_of(const operator_io *io, const group_terms *terms, const channel_group *group,
                             int n, int side, int form) {
    const int emitter = group->rows[n].leg[side], spectator = group->rows[n].leg[1 - side];
    const incoming_side at = {&terms->pairs[n], &terms->spectators[form][side][n],
                              io->table->legs.mass[spectator] > 0, group->spins[emitter],
                              group->spins[spectator]};
    return at;
}

KERNEL distribution k_of(const event_terms *shared, const incoming_side *at, const transition *flavour,
                         int parent) {
    const pair_flavours of = {at->spin, parent, at->spectator_spin};
    return k_bracket(&shared->constants, at->pair, flavour, at->terms, at->massive, of);
}

KERNEL void put_collinear_pieces(operator_io *io, const event_terms *shared, const group_terms *terms,
                                 const channel_group *group) {
    for (int n = 0; n < group->count; n++)
        for (int side = 0; side < incoming_sides(io->table, &group->rows[n]); side++) {
            const pair_slot slot = slot_of(group, n, side);
            const incoming_side at = side_of(io, terms, group, n, side, AS_PIECES);
            for (int parent = 0; parent < DIPOLAR_PARENTS; parent++) {
                const transition *flavour = transition_of(shared, group, AS_PIECES, slot.emitter, parent);
                put_collinear(io, &slot, FIELD_P, parent,
                              p_bracket(flavour, at.pair->log_s - shared->log_mu_f2));
                put_collinear(io, &slot, FIELD_K, parent, k_of(shared, &at, flavour, parent));
            }
        }
}

/* P is linear in ln(s / mu_F^2), so that logarithm is summed over the spectators first. The derivative by
 * ln(mu_F^2) has -1 in its place. */
KERNEL void put_collinear_weights(operator_io *io, const event_terms *shared, const group_terms *terms,
                                  const channel_group *group, int leg) {
    const transition *flavours = transition_of(shared, group, AS_WEIGHTS, leg, 0);
    distribution k[DIPOLAR_PARENTS] = {regular_function(splat(0)), regular_function(splat(0))};
    real correlator_sum = splat(0), logarithm = splat(0);
    bool has_spectator = false;
    for (int n = 0; n < group->count; n++) {
        if (group->rows[n].leg[0] > leg)
            break;
        const int side = group->rows[n].leg[1] == leg;
        if (group->rows[n].leg[side] != leg)
            continue;
        has_spectator = true;
        const real correlator = group->correlator[n][side];
        const incoming_side at = side_of(io, terms, group, n, side, AS_WEIGHTS);
        correlator_sum += correlator;
        logarithm += correlator * (at.pair->log_s - shared->log_mu_f2);
        for (int parent = 0; parent < DIPOLAR_PARENTS; parent++)
            k[parent] = add_multiple(k[parent], correlator, k_of(shared, &at, &flavours[parent], parent));
    }
    if (!has_spectator)
        return;
    const x_point *point = &beam_of(shared, AS_WEIGHTS, leg)->point;
    for (int parent = 0; parent < DIPOLAR_PARENTS; parent++) {
        const int place = parent_place(io, group->channel, leg, parent);
        const distribution both = add_distribution(k[parent], 1, p_bracket(&flavours[parent], logarithm));
        add_to_weights(io, FIELD_WEIGHTS, place, weigh(point, both));
        if (wants(io, FIELD_SLOPES))
            add_to_weights(io, FIELD_SLOPES, place,
                           weigh(point, p_bracket(&flavours[parent], -correlator_sum)));
    }
}

/* Stores the terms at x_+, which vanish in the channels where the spectator is not a gluon. */
KERNEL void put_thresholds(operator_io *io, const group_terms *terms, const channel_group *group) {
    for (int n = 0; n < group->count; n++) {
        const pair_row *row = &group->rows[n];
        const pair_slot slot = slot_of(group, n, 0);
        const real is_gluon = splat(group->spins[row->leg[1]] == SPIN_GLUON);
        for (int flavour = 0; row->first_threshold >= 0 && flavour < io->table->model.heavy_flavours;
             flavour++)
            put_threshold(io, &slot, row->first_threshold + flavour,
                          scale_distribution(is_gluon, terms->thresholds[n][flavour]));
    }
}

KERNEL void evaluate_group(operator_io *io, const event_terms *shared, int first, event *ev,
                           group_terms *terms) {
    const operator_table *table = io->table;
    set_group_terms(io, shared, &PAIR_ROWS(table)[first], pairs_in_group(table, first), ev, terms);
    for (int channel = 0; channel < table->channels; channel++) {
        real room[GROUP_PAIRS][2];
        const channel_group group = open_group(io, channel, first, ev, room);
        if (wants_i(io))
            put_insertion(io, shared, terms, &group);
        if (shared->wanted[AS_PIECES])
            put_collinear_pieces(io, shared, terms, &group);
        for (int leg = 0; leg < table->legs.incoming && shared->wanted[AS_WEIGHTS]; leg++)
            if (is_coloured(table, leg))
                put_collinear_weights(io, shared, terms, &group, leg);
        if (wants_thresholds(io))
            put_thresholds(io, terms, &group);
    }
}

KERNEL void evaluate_operators(const operator_table *table, const event_arrays *arrays, int64_t index,
                               bool recurses) {
    LARGE_VARIABLE(event, ev, arrays, 0);
    operator_io io = begin_operators(table, arrays, index, recurses, ev);
    LARGE_VARIABLE(event_terms, shared, arrays, sizeof(event));
    LARGE_VARIABLE(group_terms, terms, arrays, sizeof(event) + sizeof(event_terms));
    make_event_terms(&io, shared);
    if (wants_pairs(&io))
        for (int first = 0; first < table->pairs / 2; first += GROUP_PAIRS)
            evaluate_group(&io, shared, first, ev, terms);
    if (wants(&io, FIELD_ONE_LOOP))
        put_one_loops(&io, shared->log_mu_r2, ev);
    finish_event(arrays, index, io.probe, ev);
}

#endif
