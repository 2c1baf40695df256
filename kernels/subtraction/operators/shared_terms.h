/* What all channels share. Every logarithm is taken here, once per x and once per pair. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_SHARED_TERMS_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_SHARED_TERMS_H

#include "kernels/subtraction/operators/collinear.h"
#include "kernels/subtraction/operators/group.h"
#include "kernels/subtraction/operators/insertion.h"

/* P and K are wanted as pieces at the caller's x, as weights at a sampled x, or both. */
typedef enum collinear_form { AS_PIECES, AS_WEIGHTS, COLLINEAR_FORMS } collinear_form;

/* Both incoming legs have the same given x, but each samples its own. The sampled ones come first, by leg. */
enum { GIVEN_X = 2, X_POINTS };

typedef struct beam_terms {
    x_point point;
    transitions flavours;
} beam_terms;

/* What all pairs of an event share. */
typedef struct event_terms {
    spin_constants constants;
    real log_mu_r2, log_mu_f2;
    bool wanted[COLLINEAR_FORMS];
    beam_terms beams[X_POINTS];
} event_terms;

KERNEL const beam_terms *beam_of(const event_terms *shared, int form, int leg) {
    return &shared->beams[form == AS_PIECES ? GIVEN_X : leg];
}

KERNEL void make_event_terms(const operator_io *io, event_terms *shared) {
    const operator_table *table = io->table;
    set_spin_constants(&table->model, &shared->constants);
    shared->log_mu_r2 = wants(io, FIELD_MU_R) ? 2 * real_log(input(io, FIELD_MU_R, 0)) : splat(0);
    shared->log_mu_f2 = wants(io, FIELD_MU_F) ? 2 * real_log(input(io, FIELD_MU_F, 0)) : splat(0);
    shared->wanted[AS_PIECES] = wants_p(io) || wants_k(io) || wants_thresholds(io);
    shared->wanted[AS_WEIGHTS] = wants_weights(io);
    if (shared->wanted[AS_PIECES]) {
        const real x = input(io, FIELD_X, 0);
        shared->beams[GIVEN_X].point = make_x_point(x, 1 - x, table->model.convention == DIPOLAR_FIXED_BORN);
        make_transitions(&table->model, &shared->beams[GIVEN_X].point, &shared->beams[GIVEN_X].flavours);
    }
    for (int leg = 0; leg < table->legs.incoming && shared->wanted[AS_WEIGHTS]; leg++) {
        if (!is_coloured(table, leg))
            continue;
        beam_terms *beam = &shared->beams[leg];
        beam->point = sample_x_point(input(io, FIELD_FRACTIONS, leg), input(io, FIELD_RANDOM, 0));
        make_transitions(&table->model, &beam->point, &beam->flavours);
        fold_transitions(&beam->point, &beam->flavours);
        store(&io->fields[FIELD_SHIFTED_FRACTIONS], leg, io->index,
              real_min(beam->point.eta * beam->point.inverse_x, splat(1)));
    }
}

/* The terms of a group of pairs are indexed by pair and side. */
typedef struct group_terms {
    leg_pair pairs[GROUP_PAIRS];
    insertion_terms insertion[GROUP_PAIRS][2];
    spectator_terms spectators[COLLINEAR_FORMS][2][GROUP_PAIRS]; /* of the sides with an incoming emitter */
    distribution thresholds[GROUP_PAIRS][MAX_HEAVY_FLAVOURS];
} group_terms;

KERNEL operator_leg leg_of(const operator_table *table, int leg) {
    const operator_leg made = {table->legs.mass[leg], precise_value(table->log_mass2[leg]),
                               leg < table->legs.incoming, (table->gluons >> leg & 1) != 0};
    return made;
}

KERNEL void set_insertions(const operator_table *table, real log_mu_r2, const pair_row *row,
                           const leg_pair *pair, insertion_terms terms[2]) {
    const operator_leg legs[2] = {leg_of(table, row->leg[0]), leg_of(table, row->leg[1])};
    for (int side = 0; side < 2; side++) {
        if (side == 1 && are_alike(&legs[0], &legs[1])) {
            terms[1] = terms[0];
            return;
        }
        const emitter_terms emitter = make_emitter_terms(&table->model, pair, &legs[side], &legs[1 - side]);
        set_insertion_terms(&table->model, pair, &emitter, legs[side].mass > 0, log_mu_r2, &terms[side]);
    }
}

/* Counts the sides of a pair that have an incoming emitter. They come first. */
KERNEL int incoming_sides(const operator_table *table, const pair_row *row) {
    return (row->leg[0] < table->legs.incoming) + (row->leg[1] < table->legs.incoming);
}

/* Side 1 has an incoming emitter only in the pair of the two incoming legs, which is the first. So the loop
 * takes side 0 of each pair, and then side 1 of the first. One loop keeps one copy of its long body. */
OUTLINED_IN_RESCUE void set_spectators(const operator_table *table, const event_terms *shared,
                                       const pair_row *rows, int count, int form, group_terms *terms) {
    for (int place = 0; place <= count; place++) {
        const int side = place == count, n = side ? 0 : place;
        if (rows[n].leg[side] >= table->legs.incoming)
            continue;
        const operator_leg spectator = leg_of(table, rows[n].leg[1 - side]);
        const x_point *point = &beam_of(shared, form, rows[n].leg[side])->point;
        const spectator_terms made = make_spectator_terms(&table->model, &terms->pairs[n], &spectator, point);
        terms->spectators[form][side][n] = form == AS_WEIGHTS ? fold_spectator_terms(point, made) : made;
    }
}

KERNEL void set_thresholds(const operator_io *io, const event_terms *shared, const pair_row *row,
                           const leg_pair *pair, distribution *thresholds) {
    const operator_model *model = &io->table->model;
    for (int flavour = 0; row->first_threshold >= 0 && flavour < model->heavy_flavours; flavour++) {
        const uniform m_f = model->heavy_mass[flavour];
        store(&io->fields[FIELD_X_PLUS], row->first_threshold + flavour, io->index, heavy_x_plus(m_f, pair));
        if (wants_thresholds(io))
            thresholds[flavour] = heavy_threshold(m_f, pair, &beam_of(shared, AS_PIECES, 0)->point);
    }
}

/* Each step is taken for all pairs before the next, so that a processor can overlap their logarithms. */
KERNEL void set_group_terms(const operator_io *io, const event_terms *shared, const pair_row *rows, int count,
                            event *ev, group_terms *terms) {
    const operator_table *table = io->table;
    for (int n = 0; n < count; n++) {
        const operator_leg j = leg_of(table, rows[n].leg[0]), k = leg_of(table, rows[n].leg[1]);
        set_leg_pair(&terms->pairs[n], &j, &k, 2 * product(ev, rows[n].leg[0], rows[n].leg[1]));
        ev->fragile = ev->fragile | too_near_threshold(&terms->pairs[n]);
    }
    for (int n = 0; n < count && wants_i(io); n++)
        set_insertions(table, shared->log_mu_r2, &rows[n], &terms->pairs[n], terms->insertion[n]);
    if (shared->wanted[AS_PIECES])
        set_spectators(table, shared, rows, count, AS_PIECES, terms);
    if (shared->wanted[AS_WEIGHTS])
        set_spectators(table, shared, rows, count, AS_WEIGHTS, terms);
    for (int n = 0; n < count && table->thresholds > 0; n++)
        set_thresholds(io, shared, &rows[n], &terms->pairs[n], terms->thresholds[n]);
}

#endif
