/* The phase space of one integral: a Born point as a tree of two-body decays, and perhaps one emission. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_TABLES_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_TABLES_H

#include "kernels/subtraction/dipoles/tables.h"

/* A node of the tree is a leg, or from ROOT_NODE on a cluster of legs. */
enum { ROOT_NODE = MAX_LEGS, MAX_NODES = 2 * MAX_LEGS, MAX_DIMENSIONS = 3 * MAX_LEGS };

/* A lattice has a few dimensions to spare, for the numbers that pass through no VEGAS grid. */
enum { LATTICE_BITS = 10, LATTICE_POINTS = 1 << LATTICE_BITS, LATTICE_DIMENSIONS = MAX_DIMENSIONS + 4 };

/* Where an invariant is sampled most densely, in GeV^2. */
typedef struct peak {
    double centre, width;
} peak;

typedef struct decay_node {
    double threshold; /* a leg's mass, or the sum of the masses in a cluster */
    peak mass2;       /* where a cluster's squared mass is sampled */

    /* A cluster's decay. The polar angle is that of child[0] to the node `axis`. */
    int32_t child[2];
    int32_t axis;

    /* If q2_width is positive, a boson is exchanged between `axis` and child[0]. Its Q^2 is then sampled from
     * least_q2 upwards, with a peak of that width. Both are in GeV^2. */
    double q2_width;
    double least_q2;
} decay_node;

/* Whether the real amplitude is singular in a pair of legs, and which sector resolves that. */
typedef enum pair_role { PAIR_REGULAR, PAIR_IN_SECTOR, PAIR_IN_OTHER_SECTOR } pair_role;

typedef struct phase_space_table {
    leg_table legs;
    double beam_energy[2];
    int32_t hadron[2]; /* 0 for a lepton, 1 for a proton, -1 for an antiproton */
    int32_t mirrors;   /* half of the points are mirrored, and stand for the channels with swapped beams */
    int32_t clusters;  /* parents come before their children */
    decay_node nodes[MAX_NODES];

    /* For a real event the tree lacks the emitted leg i. A final-state emitter has the place of leg j in it,
     * and the mass_ij = m_i + m_j. */
    int32_t emits;
    mapping_row emission;
    int32_t is_sector;        /* other integrals take the rest of this phase space */
    uint8_t roles[MAX_PAIRS]; /* a pair_role for each pair_index() */
} phase_space_table;

enum { VEGAS_CELLS = 64 };

/* One dimension of the unit cube, divided into cells of equal probability. */
typedef struct vegas_grid {
    double edges[VEGAS_CELLS + 1];
} vegas_grid;

#endif
