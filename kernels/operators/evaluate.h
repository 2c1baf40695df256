/* I, P and K of all channels for one event per lane. The logarithms are taken once per x and once per pair;
 * each channel only combines them. */
#ifndef DIPOLAR_KERNELS_OPERATORS_EVALUATE_H
#define DIPOLAR_KERNELS_OPERATORS_EVALUATE_H

#include "kernels/operators/batch.h"
#include "kernels/operators/collinear.h"
#include "kernels/operators/insertion.h"
#include "kernels/operators/virtual.h"

/* P and K are wanted as pieces at the caller's x, as weights at a sampled x, or both. */
typedef enum collinear_form { AS_PIECES, AS_WEIGHTS, COLLINEAR_FORMS } collinear_form;

typedef struct beam_terms {
    x_point point;
    transitions flavours;
} beam_terms;

/* What all pairs of an event share. */
typedef struct event_terms {
    real log_mu_r2, log_mu_f2;
    bool wanted[COLLINEAR_FORMS];
    beam_terms beams[3]; /* read them with beam_of() */
} event_terms;

/* Both incoming legs have the same given x, but each samples its own. */
KERNEL const beam_terms *beam_of(const event_terms *shared, int form, int leg) {
    return &shared->beams[form == AS_PIECES ? 2 : leg];
}

KERNEL void make_event_terms(const operator_io *io, event_terms *shared) {
    const operator_table *table = io->table;
    shared->log_mu_r2 = wants(io, FIELD_MU_R) ? 2 * real_log(input(io, FIELD_MU_R, 0)) : splat(0);
    shared->log_mu_f2 = wants(io, FIELD_MU_F) ? 2 * real_log(input(io, FIELD_MU_F, 0)) : splat(0);
    shared->wanted[AS_PIECES] = wants_p(io) || wants_k(io) || wants_thresholds(io);
    shared->wanted[AS_WEIGHTS] = wants_weights(io);
    if (shared->wanted[AS_PIECES]) {
        const real x = input(io, FIELD_X, 0);
        shared->beams[2].point = make_x_point(x, 1 - x, table->model.convention == DIPOLAR_FIXED_BORN);
        make_transitions(&table->model, &shared->beams[2].point, &shared->beams[2].flavours);
    }
    for (int leg = 0; leg < table->legs.incoming && shared->wanted[AS_WEIGHTS]; leg++) {
        if (!is_coloured(table, leg))
            continue;
        beam_terms *beam = &shared->beams[leg];
        beam->point = sample_x_point(input(io, FIELD_FRACTIONS, leg), input(io, FIELD_RANDOM, 0));
        make_transitions(&table->model, &beam->point, &beam->flavours);
        store(&io->fields[FIELD_SHIFTED_FRACTIONS], leg, io->index,
              real_min(beam->point.eta * beam->point.inverse_x, splat(1)));
    }
}

/* What all channels share of a pair, by side. */
typedef struct pair_terms {
    operator_leg legs[2];
    leg_pair pair;
    emitter_terms emitter[2];
    spectator_terms spectator[2][COLLINEAR_FORMS];
} pair_terms;

KERNEL operator_leg leg_of(const operator_table *table, int leg) {
    const operator_leg made = {table->legs.mass[leg], precise_value(table->log_mass2[leg]),
                               leg < table->legs.incoming, (table->gluons >> leg & 1) != 0};
    return made;
}

KERNEL void make_pair_terms(const operator_io *io, const event_terms *shared, const pair_row *row, event *ev,
                            pair_terms *terms) {
    const operator_model *model = &io->table->model;
    operator_leg *legs = terms->legs;
    legs[0] = leg_of(io->table, row->leg[0]);
    legs[1] = leg_of(io->table, row->leg[1]);
    terms->pair = make_leg_pair(&legs[0], &legs[1], 2 * product(ev, row->leg[0], row->leg[1]));
    ev->fragile = ev->fragile | too_near_threshold(&terms->pair);
    for (int side = 0; side < 2; side++) {
        if (side == 1 && are_alike(&legs[0], &legs[1]))
            terms->emitter[1] = terms->emitter[0];
        else
            terms->emitter[side] = make_emitter_terms(model, &terms->pair, &legs[side], &legs[1 - side]);
        for (int form = 0; form < COLLINEAR_FORMS; form++)
            if (legs[side].incoming && shared->wanted[form])
                terms->spectator[side][form] = make_spectator_terms(
                    model, &terms->pair, &legs[1 - side], &beam_of(shared, form, row->leg[side])->point);
    }
}

KERNEL void put_bracket(operator_io *io, const pair_slot *slot, field_id sum, int parent,
                        distribution bracket) {
    put_piece(io, slot, sum, parent, DIPOLAR_REGULAR, -bracket.regular);
    put_piece(io, slot, sum, parent, DIPOLAR_PLUS, -bracket.plus);
    put_piece(io, slot, sum, parent, DIPOLAR_SUBTRACTION, -bracket.subtraction);
    put_piece(io, slot, sum, parent, DIPOLAR_ENDPOINT, -bracket.endpoint);
}

KERNEL void put_collinear(operator_io *io, const event_terms *shared, const pair_terms *terms,
                          const pair_slot *slot, int side, int form, pair_flavours is) {
    const beam_terms *beam = beam_of(shared, form, slot->emitter);
    const transition *flavour = &beam->flavours.to[is.spin == SPIN_GLUON][is.parent];
    const distribution p = p_bracket(&terms->pair, flavour, shared->log_mu_f2);
    const distribution k = k_bracket(&io->table->model, &terms->pair, flavour, &terms->spectator[side][form],
                                     terms->legs[1 - side].mass > 0, is);
    if (form == AS_PIECES) {
        put_bracket(io, slot, FIELD_P, is.parent, p);
        put_bracket(io, slot, FIELD_K, is.parent, k);
        return;
    }
    const density_weights both = weigh(&beam->point, add_distribution(k, 1, p));
    put_weights(io, slot, FIELD_WEIGHTS, is.parent, -both.at_eta, -both.shifted);
    if (wants(io, FIELD_SLOPES)) {
        const density_weights slope = weigh(&beam->point, flavour->splitting);
        put_weights(io, slot, FIELD_SLOPES, is.parent, slope.at_eta, slope.shifted);
    }
}

KERNEL void put_side(operator_io *io, const event_terms *shared, const pair_terms *terms, const pair_row *row,
                     int side, const pair_slot *slot) {
    const uint8_t *spins = CHANNEL_ROWS(io->table)[slot->channel].spin;
    if (wants_i(io)) {
        const laurent bracket =
            insertion_bracket(&io->table->model, &terms->pair, &terms->emitter[side],
                              terms->legs[side].mass > 0, spins[slot->emitter], shared->log_mu_r2);
        put_i(io, slot, 0, -bracket.double_pole);
        put_i(io, slot, 1, -bracket.single_pole);
        put_i(io, slot, 2, -bracket.finite);
    }
    if (!terms->legs[side].incoming)
        return;
    const pair_flavours same = {spins[slot->emitter], DIPOLAR_PARENT_SAME, spins[row->leg[1 - side]]};
    const pair_flavours other = {same.spin, DIPOLAR_PARENT_OTHER, same.spectator_spin};
    for (int form = 0; form < COLLINEAR_FORMS; form++) {
        if (!shared->wanted[form])
            continue;
        put_collinear(io, shared, terms, slot, side, form, same);
        put_collinear(io, shared, terms, slot, side, form, other);
    }
}

/* The terms at x_+, in the channels where the spectator is a gluon. */
KERNEL void put_thresholds(operator_io *io, const pair_row *row, const pair_slot *slot,
                           const distribution *brackets) {
    const bool is_gluon = CHANNEL_ROWS(io->table)[slot->channel].spin[row->leg[1]] == SPIN_GLUON;
    for (int flavour = 0; flavour < io->table->model.heavy_flavours; flavour++) {
        const int threshold = row->first_threshold + flavour;
        const distribution term = scale_distribution(splat(is_gluon ? -1 : 0), brackets[flavour]);
        put_threshold(io, slot, threshold, DIPOLAR_REGULAR, term.regular);
        put_threshold(io, slot, threshold, DIPOLAR_PLUS, term.plus);
        put_threshold(io, slot, threshold, DIPOLAR_SUBTRACTION, term.subtraction);
        put_threshold(io, slot, threshold, DIPOLAR_ENDPOINT, term.endpoint);
    }
}

KERNEL void evaluate_pair(operator_io *io, const event_terms *shared, const pair_row *row, event *ev) {
    const operator_model *model = &io->table->model;
    pair_terms terms;
    make_pair_terms(io, shared, row, ev, &terms);

    const bool with_thresholds = row->first_threshold >= 0 && wants_thresholds(io);
    distribution thresholds[MAX_HEAVY_FLAVOURS];
    for (int flavour = 0; row->first_threshold >= 0 && flavour < model->heavy_flavours; flavour++) {
        const uniform m_f = model->heavy_mass[flavour];
        store(&io->fields[FIELD_X_PLUS], row->first_threshold + flavour, io->index,
              heavy_x_plus(m_f, &terms.pair));
        if (with_thresholds)
            thresholds[flavour] = heavy_threshold(m_f, &terms.pair, &beam_of(shared, AS_PIECES, 0)->point);
    }

    for (int channel = 0; channel < io->table->channels; channel++) {
        const real built_in = built_in_correlator(io, row, channel, ev);
        for (int side = 0; side < 2; side++) {
            const pair_slot slot = open_slot(io, row, side, channel, built_in);
            put_side(io, shared, &terms, row, side, &slot);
            if (side == 0 && with_thresholds)
                put_thresholds(io, row, &slot, thresholds);
        }
    }
}

KERNEL void evaluate_operators(const operator_table *table, const event_arrays *arrays, int64_t index,
                               bool recurses) {
    event ev;
    operator_io io = begin_operators(table, arrays, index, recurses, &ev);
    event_terms shared;
    make_event_terms(&io, &shared);
    for (int number = 0; number < table->pairs / 2 && wants_pairs(&io); number++)
        evaluate_pair(&io, &shared, &PAIR_ROWS(table)[number], &ev);
    if (wants(&io, FIELD_ONE_LOOP))
        put_one_loops(&io, shared.log_mu_r2, &ev);
    finish_event(arrays, index, io.probe, &ev);
}

#endif
