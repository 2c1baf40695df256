/* A tree of decays while it is built from its leaves. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_VARIABLES_TREE_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_VARIABLES_TREE_H

#include "host/integrator/run/collision.h"
#include "host/integrator/run/variables/windows.h"

/* In GeV^2: the scales below which a massless cluster, and a photon's momentum transfer, are sampled flat. */
#define MASSLESS_WIDTH 100.0
#define PHOTON_WIDTH 1.0

/* The table's products are the nodes that have no parent yet. */
typedef struct tree {
    const collision *beams;
    born_cuts cuts;
    phase_space_table *space;
    leg_set legs[MAX_NODES]; /* the Born's legs in each node */
    int scattered;           /* the lepton of deep inelastic scattering; 0 if there is none */
} tree;

static inline double squared_energy(const tree *self) {
    return 4 * self->beams->energy[0] * self->beams->energy[1];
}

/* Where to sample the square of a variable. The `natural` peak stays if it lies within a wider window. */
peak dp_peak_within(window cut, peak natural);

/* Stores a window as a decay_node has it. */
void dp_keep_bounds(window cut, double bounds[2]);

/* Returns the number of a new node with these children. */
int dp_add_cluster(tree *self, int first, int second);

/* Replaces the products of these legs by one, which splits them off in their order. It stands last, and its
 * number is returned. */
int dp_join(tree *self, leg_set legs);

/* transverse.c: for two hadrons, once the cuts on masses have made their clusters. `emission` is NULL for a
 * Born. */
void dp_shape_products(tree *self, const mapping_row *emission);

/* scattering.c: for a finished tree with a scattered lepton. */
void dp_shape_scattering(tree *self);

#endif
