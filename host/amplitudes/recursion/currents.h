/* The Berends-Giele currents of a process, by flavour and colour. Helicities come later.
 *
 * A current sums all trees that join a set of legs into one field. Only small currents are needed: walking
 * into a diagram from one leg, the root, one meets exactly one first vertex none of whose other branches
 * holds more than (legs - 1) / 2 legs. The amplitude is the sum of those vertices, each closed with the
 * current of the legs behind it. */
#ifndef DIPOLAR_HOST_AMPLITUDES_RECURSION_CURRENTS_H
#define DIPOLAR_HOST_AMPLITUDES_RECURSION_CURRENTS_H

#include "host/amplitudes/recursion/colour.h"
#include "host/amplitudes/recursion/model.h"

/* Named after the branches, in order. */
typedef enum vertex_kind {
    VECTOR_FERMION,
    HIGGS_FERMION,
    FERMION_FERMION,
    GLUON_GLUON,
    GLUON_GLUON_GLUON,
    GLUON_SQUARK,
    GLUON_GLUON_SQUARK,
    SQUARK_SQUARK,
    SQUARK_GLUON_SQUARK,
    CLOSURE /* a current, and the rest of the diagram without its propagator */
} vertex_kind;

enum { MOST_BRANCHES = 3 };

typedef struct tree_current tree_current;

typedef struct tree_vertex {
    vertex_kind kind;
    const tree_current *branch[MOST_BRANCHES]; /* the last may be NULL */
    quad chiral[2];                            /* the couplings of branch[1], if that is a fermion */
} tree_vertex;

/* What a vertex adds to one colour structure of its current. */
typedef struct contribution {
    const tree_vertex *vertex;
    int colour[MOST_BRANCHES]; /* members of the branches' bases */
    quad factor;               /* of colour and Fermi statistics */
    int product;               /* the same number wherever the vertex and `colour` are the same */
    bool is_shared;            /* several structures have that number */
} contribution;

typedef LIST(contribution) contribution_list;

struct tree_current {
    int number;
    unsigned legs; /* one bit each */
    int field;
    int order;        /* the power of e */
    int64_t diagrams; /* a vertex of four gluons counts twice */
    colour_basis basis;
    int product_count;
    contribution_list *contributions; /* by member of the basis; NULL for a leg */
    tree_current *next;               /* of the same legs */
};

typedef struct current_graph {
    const tree_model *model;
    int root;
    int current_count;
    const tree_current *amplitude; /* NULL if there is no diagram */
} current_graph;

current_graph dp_build_currents(planner_arena *arena, const tree_model *model);

static inline int count_legs_in(unsigned legs) { return __builtin_popcount(legs); }
static inline int lowest_leg(unsigned legs) { return __builtin_ctz(legs); }

#endif
