/* The phase space of one integral: some products, each with a tree of two-body decays. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_TABLES_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_TABLES_H

#include "kernels/subtraction/dipoles/tables.h"

/* A node of the tree is a leg, or from FIRST_CLUSTER on a cluster of legs. */
enum { FIRST_CLUSTER = MAX_LEGS, MAX_NODES = 2 * MAX_LEGS, MAX_DIMENSIONS = 3 * MAX_LEGS };

/* A lattice has a few dimensions to spare, for the numbers that pass through no VEGAS grid. */
enum { LATTICE_BITS = 10, LATTICE_POINTS = 1 << LATTICE_BITS, LATTICE_DIMENSIONS = MAX_DIMENSIONS + 4 };

/* Where an invariant is sampled most densely, in GeV^2. */
typedef struct peak {
    double centre, width;
} peak;

/* In place of a node: the beams' direction as both see it, which is the axis of Collins and Soper. */
enum { AXIS_OF_BEAMS = -1 };

typedef struct decay_node {
    double threshold; /* a leg's mass, or the sum of the masses in a cluster */
    peak mass2;       /* where a cluster's squared mass is sampled */
    peak pt2;         /* where the squared pT of a recoiling product is sampled */
    /* The bounds on its pT and its mass that a counter-event can cross; 0 for none. */
    double pt_cuts[2], mass_cuts[2];
    /* The node is an emitted parton, or its cluster with the emitter. Its pT or its mass then follows from
     * the hardness of the Born, and not from a peak. */
    int32_t is_emission;

    /* A cluster's decay. The polar angle is that of child[0] to the node `axis`. */
    int32_t child[2];
    int32_t axis;
    int32_t has_azimuth; /* one azimuth is left to the rotation of the whole event */
    double forward_mt2;  /* the angle has the density 1 / (pT^2 + forward_mt2); flat if this is 0 */
} decay_node;

/* The part of the (x, Q^2) plane of deep inelastic scattering that the cuts leave. It is empty without a
 * scattered lepton. */
typedef struct scattering_table {
    double q2_min, q2_max, q2_width;
    double x_min, x_max, y_min, y_max;
} scattering_table;

/* A narrow cut on the rapidity of some legs, which the boost of the whole event aims at. */
typedef struct rapidity_slice {
    uint32_t legs;         /* bit n for leg n; 0 if there is no such cut */
    int32_t has_two_sides; /* the slice also stands at minus its centre */
    double centre, width;  /* in the beams' centre-of-mass frame; the width is half the slice's */
} rapidity_slice;

/* Whether the real amplitude is singular in a pair of legs, and which sector resolves that. */
typedef enum pair_role { PAIR_REGULAR, PAIR_IN_SECTOR, PAIR_IN_OTHER_SECTOR } pair_role;

typedef struct phase_space_table {
    leg_table legs;
    double beam_energy[2];
    int32_t hadron[2]; /* 0 for a lepton, 1 for a proton, -1 for an antiproton */
    int32_t mirrors;   /* half of the points are mirrored, and stand for the channels with swapped beams */
    /* The cuts tell the two directions apart. A mirrored point then swaps the beams alone, or it would pass
     * them in a second region of the variables, which a grid could lose. */
    int32_t mirrors_only_beams;
    int32_t clusters; /* children come before their parents */
    decay_node nodes[MAX_NODES];

    /* The nodes without a parent. Only two hadrons have several: the last then takes the recoil of the
     * others, and an emitted parton stands just before it. */
    int32_t product_count;
    int32_t products[MAX_LEGS];
    scattering_table scattering;
    rapidity_slice slice;

    /* With a lepton beam, the tree of a real event lacks the emitted leg i. The emitter has the place of leg
     * j in it, and the mass_ij = m_i + m_j. */
    int32_t emits;
    mapping_row emission;
    int32_t is_divided_by_pt; /* as against p_i.p_j */
    int32_t is_sector;        /* other integrals take the rest of this phase space */
    uint8_t roles[MAX_PAIRS]; /* a pair_role for each pair_index() */
} phase_space_table;

enum { VEGAS_CELLS = 64 };

/* One dimension of the unit cube, divided into cells of equal probability. */
typedef struct vegas_grid {
    double edges[VEGAS_CELLS + 1];
} vegas_grid;

#endif
