/* The colour matrices of an amplitude. */
#ifndef DIPOLAR_HOST_AMPLITUDES_RECURSION_MATRICES_H
#define DIPOLAR_HOST_AMPLITUDES_RECURSION_MATRICES_H

#include "host/amplitudes/recursion/colour.h"

typedef struct leg_pair_index {
    int i, k; /* NO_LEG for the plain overlap */
} leg_pair_index;

/* For each of `count` pairs of coloured legs, <a| T_i.T_k |b> over the basis, laid out as recursion_table has
 * it. */
precise *dp_colour_matrices(planner_arena *arena, const colour_basis *basis, const leg_pair_index *pairs,
                            int count);

#endif
