/* The jets, observables, cuts, scales and histograms of a run, as the kernels read them. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_ANALYSIS_TABLES_H
#define DIPOLAR_KERNELS_INTEGRATOR_ANALYSIS_TABLES_H

#include "dipolar/analysis.h"
#include "kernels/base/event/tables.h"
#include "kernels/integrator/analysis/observable_table.h"

enum {
    MAX_OBSERVABLES = DIPOLAR_MAX_OBSERVABLES,
    MAX_CUTS = DIPOLAR_MAX_CUTS,
    MAX_HISTOGRAMS = DIPOLAR_MAX_HISTOGRAMS,
    MAX_EDGES = DIPOLAR_MAX_BINS + MAX_HISTOGRAMS,
    MAX_OPERANDS = 6,
    MAX_JETS = MAX_LEGS - 2,
    MAX_JET_FLAVOURS = 32,
    SCALE_COUNT = 2
};

typedef struct jet_table {
    int32_t algorithm; /* a dipolar_jet_algorithm */
    int32_t flavour_count;
    int32_t flavours[MAX_JET_FLAVOURS]; /* the particles clustered, with their antiparticles */
    double radius;                      /* anti-kT */
    double y_cut;                       /* Durham */
    double pt_min, rapidity_max;        /* a jet outside these does not count */
} jet_table;

/* The outgoing particle of this flavour with the highest pT, or for flavour 0 a jet. */
typedef struct operand {
    int32_t flavour;
    int32_t jet; /* from 0, the hardest */
} operand;

typedef struct observable {
    int32_t kind; /* an observable_kind */
    int32_t operand_count;
    operand operands[MAX_OPERANDS];
} observable;

/* The bounds are widened by a rounding error. A counter-event may lie on one, as with a thrust of 1, and must
 * not fall on the other side from its real event. */
typedef struct cut_entry {
    int32_t observable;
    double min, max;
} cut_entry;

typedef struct scale_entry {
    int32_t observable; /* -1 for a fixed scale */
    int32_t is_squared; /* factor x observable is mu^2, not mu */
    double factor;
} scale_entry;

typedef struct histogram_entry {
    int32_t observable;
    int32_t bins;
    int32_t first_edge;
    double min, max; /* the outer edges, widened like the bounds of a cut */
} histogram_entry;

typedef struct analysis_table {
    int32_t observable_count, cut_count, histogram_count;
    int32_t edge_count;
    int32_t uses_jets;

    /* Deep inelastic scattering. */
    int32_t lepton_leg; /* the incoming one; -1 for other beams */
    int32_t scattered_flavour;
    double hadron_energy;

    jet_table jets;
    observable observables[MAX_OBSERVABLES];
    cut_entry cuts[MAX_CUTS];
    scale_entry scales[SCALE_COUNT];
    histogram_entry histograms[MAX_HISTOGRAMS];
    double edges[MAX_EDGES];
} analysis_table;

#endif
