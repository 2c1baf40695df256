/* A tree amplitude as the kernels see it: a flat schedule for a machine with two accumulators.
 *
 * An accumulator, and each slot of the workspace, is four reals. They hold a real four-vector, a real scalar
 * in the first, the two complex components of a Weyl spinor, or the amplitudes of a pair of helicities.
 * Colour, flavour, helicity, statistics and the imaginary parts of bosons are all resolved by the planner in
 * host/amplitudes/recursion. Decoding a step costs as much as twenty multiplications, so a step is a whole
 * vertex. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_RECURSION_TABLES_H
#define DIPOLAR_KERNELS_AMPLITUDES_RECURSION_TABLES_H

#include <stdint.h>

#include "kernels/base/math/precise.h"

enum { RECURSION_COLOURED_LEGS = 7, RECURSION_LEGS = RECURSION_COLOURED_LEGS + 2 };

/* k is the step's constant; a to f are the contents of its slots `in`. The kinds are told apart by ranges, so
 * their order matters. */
typedef enum step_kind {
    /* These add a term to the first accumulator. */
    ADD_CONSTANT,        /* k */
    ADD_COPY,            /* k a */
    ADD_SCALED,          /* k a b, for a scalar a */
    ADD_DOT_TIMES,       /* k (a.b) c */
    ADD_THREE_GLUONS,    /* k times the vertex of a and b, whose momenta are c and d */
    ADD_FOUR_GLUONS,     /* k times the vertex of a, b and c, in this order */
    ADD_CURRENT_RE,      /* k Re (a epsilon sigma^mu b) */
    ADD_CURRENT_IM,      /* k Im (a epsilon sigma^mu b) */
    ADD_INVARIANT,       /* k p_a.p_b, for the LEG_VELOCITY slots of two legs */
    ADD_POLE_RE,         /* Re 1 / (a + i k) */
    ADD_POLE_IM,         /* Im 1 / (a + i k) */
    ADD_DOTS,            /* k a.(b + i c), k a.(d + i e) */
    ADD_SPINOR_PRODUCTS, /* k (a epsilon b - d epsilon e), k (a epsilon c - d epsilon f) */

    /* These add to a fermion: from b to its left-handed half in the first accumulator, and from c to its
     * right-handed half in the second. */
    ADD_SLASHED,        /* k (a.sigma) b, k (a.sigmabar) c */
    ADD_SCALED_FERMION, /* k a b, k a c, for a scalar a */

    TIMES_I, /* multiplies the accumulators, taken as complex, by i */
    END_PAIR /* all amplitudes are in place for the states in[0] and in[1], which have one bit per leg */
} step_kind;

enum { STEP_OPERANDS = 6, MOST_CONSTANTS = 1 << 16, MOST_SLOTS = 1 << 16 };

/* This slot holds zeros. It stands for an operand that vanishes, and for no slot at all. */
enum { ZERO_SLOT = 0 };

typedef struct schedule_step {
    uint16_t kind;
    uint16_t constant; /* its number */
    uint16_t in[STEP_OPERANDS];
    uint16_t out[2]; /* after the step, each accumulator moves to this slot, leaving zero */
} schedule_step;

typedef enum leg_spin { LEG_SCALAR, LEG_MASSLESS_FERMION, LEG_MASSIVE_FERMION, LEG_GLUON } leg_spin;

/* The slots of a leg, which are filled before the schedule runs. All legs are taken as incoming.
 *
 * LEG_VELOCITY and LEG_ENERGY, whose first number is E, serve the scalar products in the propagators.
 *
 * The states of a scalar are the number 1; of a gluon, two linear polarisations; of a massless fermion, a
 * left- and a right-handed spinor; of a massive one, both halves of one Dirac spinor and then of another. */
enum { LEG_MOMENTUM, LEG_VELOCITY, LEG_ENERGY, LEG_STATES };

typedef struct recursion_leg {
    leg_spin spin;
    int32_t first_slot;
    double mass;
} recursion_leg;

/* This is followed in memory by its constants, its colour matrices and its steps. A matrix is the rows of a
 * lower triangle, with the entries off the diagonal doubled. */
typedef struct recursion_table {
    int32_t legs, incoming;
    int32_t alpha_s_power;
    int32_t colours;         /* the size of the colour basis */
    int32_t first_amplitude; /* the slot of the first colour amplitude; the others follow */
    int32_t pairs;           /* the number of END_PAIR steps */
    int32_t slots;
    int32_t constant_count, matrix_count;
    precise factor; /* the couplings without alpha_s, the initial average and the identical particles */
    recursion_leg leg[RECURSION_LEGS];
    uint8_t matrix[RECURSION_LEGS]
                  [RECURSION_LEGS]; /* In a Born's table, this numbers the matrix of T_i.T_k. */
} recursion_table;

/* The number of the matrix that gives |M|^2 itself. */
enum { PLAIN_MATRIX = 0 };

#define RECURSION_CONSTANTS(table) ((const precise *)((table) + 1))
#define COLOUR_MATRIX(table, number)                        \
    (RECURSION_CONSTANTS(table) + (table)->constant_count + \
     (number) * ((table)->colours * ((table)->colours + 1) / 2))
#define RECURSION_STEPS(table) ((const schedule_step *)COLOUR_MATRIX(table, (table)->matrix_count))

/* Several tables lie behind a directory of their offsets from it, in bytes. */
#define RECURSION_AT(directory, number) \
    ((const recursion_table *)((const char *)(directory) + (directory)[number]))

#endif
