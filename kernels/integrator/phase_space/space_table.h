/* The phase space of one integral: a Born point as a tree of two-body decays, and perhaps one emission. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_SPACE_TABLE_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_SPACE_TABLE_H

#include "kernels/subtraction/dipoles/tables.h"

/* A node of the tree is a leg, or from ROOT_NODE on a cluster of legs. */
enum { ROOT_NODE = MAX_LEGS, MAX_NODES = 2 * MAX_LEGS, MAX_DIMENSIONS = 3 * MAX_LEGS, GRID_BINS = 64 };

enum { LATTICE_BITS = 10, LATTICE_POINTS = 1 << LATTICE_BITS, LATTICE_DIMENSIONS = MAX_DIMENSIONS + 4 };

/* Where an invariant is sampled most densely, in GeV^2. */
typedef struct peak {
    double centre, width;
} peak;

typedef struct node_row {
    double lightest; /* a leg's mass, or the sum over a cluster's legs */
    peak mass2;      /* for a cluster */

    /* A cluster's decay. The polar angle is that of child[0] to the node `axis`. */
    int32_t child[2];
    int32_t axis;
    double exchange; /* if positive, the width in GeV^2 of a peak at zero momentum transfer from `axis` */
    double least_exchange; /* below which the cuts take no momentum transfer */
} node_row;

typedef enum pair_role { PAIR_REGULAR, PAIR_OURS, PAIR_THEIRS } pair_role;

typedef struct space_table {
    leg_table legs;
    double beam_energy[2];
    int32_t hadron[2]; /* 0 for a lepton, 1 for a proton, -1 for an antiproton */
    int32_t mirrors;  /* half of the points are turned round, and stand for the channels with beams swapped */
    int32_t clusters; /* parents come before their children */
    node_row nodes[MAX_NODES];

    int32_t emits;
    mapping_row emission;     /* the tree lacks leg i, and gives leg j the mass_ij, here m_i + m_j */
    int32_t is_sector;        /* other integrals take the rest of this phase space */
    uint8_t roles[MAX_PAIRS]; /* by pair_index(): whether a pair is singular, and which sector maps it */
} space_table;

/* VEGAS: the edges of bins of equal probability. */
typedef struct grid_row {
    double edges[GRID_BINS + 1];
} grid_row;

#endif
