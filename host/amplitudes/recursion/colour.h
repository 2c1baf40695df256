/* Colour tensors, as sums of colour flows. The generators have tr T^a T^b = delta^ab, so each power of the
 * coupling comes with 1/sqrt(2). */
#ifndef DIPOLAR_HOST_AMPLITUDES_RECURSION_COLOUR_H
#define DIPOLAR_HOST_AMPLITUDES_RECURSION_COLOUR_H

#include <stdbool.h>
#include <stdint.h>

#include "host/amplitudes/recursion/arena.h"
#include "kernels/amplitudes/recursion/tables.h"
#include "kernels/base/math/quad.h"

/* A flow is a product of chains  antitriplet T ... T triplet  and of traces. It names for each leg the one to
 * its right. The free indices of a current count as one more leg, OPEN, which closes its chain. */
typedef uint64_t colour_flow;

enum { COLOURS = 3, OPEN = RECURSION_LEGS, NO_LEG = -1 };

static inline int flow_next(colour_flow flow, int leg) { return (int)(flow >> 4 * leg & 15) - 1; }

static inline colour_flow flow_with(colour_flow flow, int leg, int next) {
    return (flow & ~((colour_flow)15 << 4 * leg)) | (colour_flow)(next + 1) << 4 * leg;
}

static inline int flow_previous(colour_flow flow, int leg) {
    int previous = OPEN;
    while (previous != NO_LEG && flow_next(flow, previous) != leg)
        previous--;
    return previous;
}

/* Colour factors and couplings are far above this, and their rounding errors far below. */
static inline bool is_negligible(quad x) { return quad_abs(x) < 1e-24; }

typedef struct colour_term {
    colour_flow flow;
    quad factor;
} colour_term;

/* Its terms are in the order of their flows, and never change. */
typedef LIST(colour_term) colour_tensor;

/* Orders the terms of a tensor in the making, adds like ones and drops zeros. */
void dp_colour_collect(colour_tensor *tensor);

/* a + factor b */
colour_tensor dp_colour_add(planner_arena *arena, colour_tensor a, quad factor, colour_tensor b);

/* Below, a `representation` is 1, 3, -3 or 8. A triplet is a column, an antitriplet a row, an octet a matrix.
 */
colour_tensor dp_colour_of_leg(planner_arena *arena, int leg, int representation);

/* The matrix product; the plain one if either is a singlet. */
colour_tensor dp_colour_product(planner_arena *arena, colour_tensor a, colour_tensor b);

/* gluon^a T^a b, with the generators of b's representation. */
colour_tensor dp_colour_absorb(planner_arena *arena, colour_tensor gluon, colour_tensor b,
                               int representation);

/* The octet  a T^c b,  where a is in the conjugate of b's representation. */
colour_tensor dp_colour_emit(planner_arena *arena, colour_tensor a, colour_tensor b, int representation);

/* The singlet  a b,  likewise. */
colour_tensor dp_colour_close(planner_arena *arena, colour_tensor a, colour_tensor b, int representation);

/* A basis in reduced echelon form: a tensor's coordinates are its factors at the first flow of each member.
 * Spanning only what the diagrams need gives n! orderings for a quark line, and (n - 2)! for n octets. */
typedef LIST(colour_tensor) colour_basis;

void dp_basis_extend(planner_arena *arena, colour_basis *basis, colour_tensor tensor);

/* The member whose first flow this is, or -1. */
int dp_basis_member(const colour_basis *basis, colour_flow flow);

/* The factor of a flow in a tensor; NULL if it is absent. */
const colour_term *dp_colour_find(colour_tensor tensor, colour_flow flow);

#endif
