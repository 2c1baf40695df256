/* The colour correlators of one channel, for some of its pairs. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_GROUP_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_GROUP_H

#include "kernels/amplitudes/closed/closed_forms.h"
#include "kernels/subtraction/operators/batch.h"

/* Up to this many pairs are worked on together. A CPU overlaps all those of a Born that has a closed form. A
 * GPU overlaps threads instead, and has no room for more than one. */
#ifdef __CUDACC__
enum { GROUP_PAIRS = 1 };
#else
enum { GROUP_PAIRS = 6 };
#endif

typedef struct channel_group {
    int channel;
    const uint8_t *spins;
    const pair_row *rows;
    int count;
    real (*correlator)[2]; /* <T_j.T_k> by pair and side */
} channel_group;

KERNEL void correlate_pairs(closed_form_family family, const closed_form *form, event *ev,
                            channel_group *group) {
    mask fragile = ev->fragile;
    for (int n = 0; n < group->count; n++)
        group->correlator[n][0] = group->correlator[n][1] =
            family_correlators(family, form, ev->p, ev->alpha_s, group->rows[n].leg[0], group->rows[n].leg[1],
                               false, zero_vec4(), &fragile)
                .colour;
    ev->fragile = fragile;
}

/* With a constant family, the compiler takes all that the pairs share out of the loop. */
KERNEL void correlate_closed_form(const closed_form *form, event *ev, channel_group *group) {
    if (form->family == QUARKS_TWO_GLUONS)
        correlate_pairs(QUARKS_TWO_GLUONS, form, ev, group);
    else if (form->family == FOUR_QUARKS)
        correlate_pairs(FOUR_QUARKS, form, ev, group);
    else
        correlate_pairs(form->family, form, ev, group);
}

/* Takes them from the batch if it has them, or else from the built-in amplitudes if an output needs them. */
KERNEL void find_correlators(const operator_io *io, event *ev, channel_group *group) {
    const operator_table *table = io->table;
    const bool are_given = wants(io, FIELD_CORRELATORS);
    if (io->contracts && !are_given && !io->recurses) {
        correlate_closed_form(&CHANNEL_ROWS(table)[group->channel].form, ev, group);
        return;
    }
    const int64_t first = group->channel * table->pairs / 2 + (group->rows - PAIR_ROWS(table));
    for (int n = 0; n < group->count; n++)
        for (int side = 0; side < 2; side++)
            group->correlator[n][side] =
                are_given      ? input(io, FIELD_CORRELATORS,
                                       group->channel * table->pairs + group->rows[n].number[side])
                : io->recurses ? *work_at(io->recursion_results, first + n)
                               : splat(0);
}

/* By colour conservation the Born is -sum_k <T_j.T_k> / T_j^2 for any j. We take the first coloured leg. */
KERNEL void put_borns(operator_io *io, const channel_group *group) {
    const operator_table *table = io->table;
    const int first = PAIR_ROWS(table)->leg[0];
    real sum = splat(0);
    for (int n = 0; n < group->count && group->rows[n].leg[0] == first; n++)
        sum += group->correlator[n][0];
    const bool is_octet = CHANNEL_ROWS(table)[group->channel].octets >> first & 1;
    accumulate(io, FIELD_BORN, group->channel, (is_octet ? -1 / C_A : -1 / C_F) * sum);
    for (int n = 0; n < group->count && wants(io, FIELD_PAIR_BORN); n++)
        for (int side = 0; side < 2; side++)
            accumulate(io, FIELD_PAIR_BORN, group->channel * table->pairs + group->rows[n].number[side],
                       group->correlator[n][side]);
}

KERNEL int pairs_in_group(const operator_table *table, int first) {
    const int left = table->pairs / 2 - first;
    return GROUP_PAIRS > 1 && left < GROUP_PAIRS ? left : (int)GROUP_PAIRS;
}

/* Returns the group from the pair row `first` on, and writes the outputs that need only its correlators. */
KERNEL channel_group open_group(operator_io *io, int channel, int first, event *ev, real (*room)[2]) {
    channel_group group = {channel, CHANNEL_ROWS(io->table)[channel].spin, &PAIR_ROWS(io->table)[first],
                           pairs_in_group(io->table, first), room};
    find_correlators(io, ev, &group);
    put_borns(io, &group);
    return group;
}

KERNEL pair_slot slot_of(const channel_group *group, int pair, int side) {
    const pair_row *row = &group->rows[pair];
    const pair_slot slot = {group->channel, row->leg[side], row->number[side], group->correlator[pair][side]};
    return slot;
}

#endif
