/* One integral of a run, as its three stages see it:
 *
 *     sample   random numbers to momenta      then the amplitudes, by the kernels of plans and operators
 *     weigh    densities, couplings and cuts
 *     tally    sums and histograms
 *
 * A point is a group of subevents: the event itself, which is subevent 0, and its counter-events. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_RUN_TABLES_H
#define DIPOLAR_KERNELS_INTEGRATOR_RUN_TABLES_H

#include "dipolar/run.h"
#include "kernels/integrator/analysis/tables.h"
#include "kernels/integrator/pdf/pdf_table.h"
#include "kernels/integrator/phase_space/tables.h"

/* A scale is its central value, twice that, or half. */
enum { SCALE_CENTRAL, SCALE_UP, SCALE_DOWN, SCALE_CHOICES };
#define SCALE_FACTOR(choice) ((choice) == SCALE_CENTRAL ? 1.0 : (choice) == SCALE_UP ? 2.0 : 0.5)

/* The nth of seven choices. They are packed into one integer, four bits each, which is cheaper than
 * comparisons and, unlike an array, needs no memory on a device. */
#define NTH_CHOICE(n, a, b, c, d, e, f, g) \
    (((a) | (b) << 4 | (c) << 8 | (d) << 12 | (e) << 16 | (f) << 20 | (g) << 24) >> 4 * (n)&3)

/* The scales of the seven-point variation, in the order of the results. */
enum { VARIATIONS = DIPOLAR_VARIATIONS };
#define MU_R_CHOICE(variation)                                                                      \
    NTH_CHOICE(variation, SCALE_CENTRAL, SCALE_UP, SCALE_DOWN, SCALE_UP, SCALE_CENTRAL, SCALE_DOWN, \
               SCALE_CENTRAL)
#define MU_F_CHOICE(variation)                                                                         \
    NTH_CHOICE(variation, SCALE_CENTRAL, SCALE_UP, SCALE_DOWN, SCALE_CENTRAL, SCALE_UP, SCALE_CENTRAL, \
               SCALE_DOWN)

/* The stages pass their results on in rows, each with one number per point. These rows are the same for all
 * integrals. Those after the momenta are placed by the integral's table. */
typedef enum run_row {
    ROW_JACOBIAN,                              /* in pb, with the flux and 1 / (eta_0 eta_1) */
    ROW_BOOST,                                 /* exp(rapidity) of the momenta's frame */
    ROW_SCALE,                                 /* at which the operators are evaluated */
    ROW_RANDOM,                                /* for x in P and K */
    ROW_CHANNEL,                               /* a random number, and then the channel that it drew */
    ROW_OUTCOME,                               /* a sum of point_outcome */
    ROW_SQUARED,                               /* the real's or the Born's |M|^2 */
    ROW_FRACTIONS,                             /* [beam] eta */
    ROW_SHIFTED_FRACTIONS = ROW_FRACTIONS + 2, /* [beam] eta / x */
    ROW_INSERTION = ROW_SHIFTED_FRACTIONS + 2, /* <I>: the double pole, the single pole and the rest */
    ROW_LOOP = ROW_INSERTION + 3,              /* V, likewise */
    ROW_COLLINEAR = ROW_LOOP + 3,              /* [beam][parent][2] the weights of <P + K> */
    ROW_SLOPES = ROW_COLLINEAR + 8,            /* their derivatives by ln mu_f^2 */
    ROW_TOTALS = ROW_SLOPES + 8,               /* [variation] the weight of the whole group */
    ROW_MOMENTA = ROW_TOTALS + VARIATIONS
} run_row;

/* A point is accepted if one of its subevents passes the cuts. The other bits say where such a subevent reads
 * the PDF set outside its grid. */
typedef enum point_outcome {
    OUTCOME_ACCEPTED = 1,
    OUTCOME_X_OUTSIDE = 2,
    OUTCOME_SCALE_OUTSIDE = 4,
    OUTCOME_VARIED_SCALE_OUTSIDE = 8,
    OUTCOMES = 16
} point_outcome;

/* The rows of each subevent of a group. */
enum {
    SUBEVENT_MU_R2,
    SUBEVENT_MU_F2,
    SUBEVENT_ALPHA_S,
    SUBEVENT_WEIGHTS,                             /* [variation] */
    SUBEVENT_BINS = SUBEVENT_WEIGHTS + VARIATIONS /* [histogram] its bin_position() */
};

/* A counter-event sums the dipoles that have the same momenta and the same Born. */
typedef struct subevent_entry {
    int32_t legs;
    int32_t flavours[MAX_LEGS];
    int32_t first_dipole, dipole_count; /* its range in SUBEVENT_DIPOLES() */
} subevent_entry;

/* One flavour channel. The counts are 0 for partons that the run leaves out, and 2 for a mirrored channel. */
typedef struct luminosity_entry {
    int32_t slot[2]; /* each beam's PDF_SLOT(); 0 for a lepton */
    double count;
    double parent_count[2][2]; /* for P and K, by beam and dipolar_parent */
} luminosity_entry;

/* The table is followed in memory by its LUMINOSITIES(), SUBEVENTS() and SUBEVENT_DIPOLES(). */
typedef struct integral_table {
    phase_space_table space;
    int32_t part; /* a dipolar_part */
    int32_t dimensions;
    int32_t channels, subevents;
    int32_t variations;
    int32_t density_slots; /* the gluon, and the light quarks if they are needed */
    /* Whether cuts, scales, histograms or the caller read the momenta. If not, there are no counter-events,
     * and subevent 0 has all dipoles. */
    int32_t is_differential;
    int32_t keeps_events;
    int32_t has_loop;

    int32_t alpha_s_power;
    double alpha_s;                      /* at which the amplitudes are evaluated */
    double fixed_alpha_s[SCALE_CHOICES]; /* 0 if alpha_s comes from the PDF set */
    double renormalisation;              /* the coupling's part of d V / d ln mu_r^2, over the Born */
    double helicities;                   /* 2 for each neutrino beam, to undo the average over two */
    double smearing;

    int32_t first_cell_row;   /* [dimension] the point's cell in the VEGAS grid */
    int32_t first_dipole_row; /* [dipole] its value */
    int32_t first_mapped_row; /* [dipole][leg][4] its Born momenta */
    int32_t first_subevent_row, rows_per_subevent;
    int32_t rows;
} integral_table;

#define HAS_OPERATOR(table) ((table)->part == DIPOLAR_PART_VIRTUAL || (table)->part == DIPOLAR_PART_COLLINEAR)
#define SCALES_IN_USE(table) ((table)->variations > 1 ? (int)SCALE_CHOICES : 1)
#define LUMINOSITIES(table) ((const luminosity_entry *)((table) + 1))
#define SUBEVENTS(table) ((const subevent_entry *)(LUMINOSITIES(table) + (table)->channels))
#define SUBEVENT_DIPOLES(table) ((const int32_t *)(SUBEVENTS(table) + (table)->subevents))
#define SUBEVENT_ROW(table, subevent, row) \
    ((table)->first_subevent_row + (subevent) * (table)->rows_per_subevent + (row))

/* The row at which a subevent's momenta begin. A counter-event has those of its first dipole. */
#define MOMENTA_ROW(table, subevent)                                         \
    ((subevent) == 0                                                         \
         ? (int)ROW_MOMENTA                                                  \
         : (table)->first_mapped_row + 4 * SUBEVENTS(table)[subevent].legs * \
                                           SUBEVENT_DIPOLES(table)[SUBEVENTS(table)[subevent].first_dipole])

/* A round's points come in replicas, which are independent of each other. The last may be cut short. */
typedef struct replica_layout {
    uint64_t first_point; /* of the round */
    int32_t points;       /* 1, or a power of two from a vector's lanes to LATTICE_POINTS */
} replica_layout;

typedef enum stage_id { STAGE_SAMPLE, STAGE_WEIGH, STAGE_TALLY, STAGE_COUNT } stage_id;

/* What the stages work on, all in the memory of the back end. */
typedef struct run_arrays {
    const integral_table *table;
    const vegas_grid *grid;
    const pdf_table *pdf; /* NULL without a set */
    const analysis_table *analysis;
    replica_layout replicas;
    double training_cap; /* see training_weight() */
    uint64_t seed;
    uint32_t stream; /* the `part` of the integral's random numbers */
    uint64_t first_point;
    field rows;
    uint8_t *status;
} run_arrays;

/* The size of a replica is a power of two, so the mask takes the remainder. */
#define PLACE_IN_REPLICA(arrays, index)                                                      \
    (int32_t)(((arrays)->first_point + (uint64_t)(index) - (arrays)->replicas.first_point) & \
              (uint64_t)((arrays)->replicas.points - 1))

/* The sums of a round stand in one array, in this order:
 *
 *     [status]             the number of points
 *     [bin][variation][2]  the replicas' weights, and the squares of those
 *     [point_sum]          what tells whether the error can be trusted
 *     [dimension][cell]    the points' training weights, for VEGAS
 *
 * Bin 0 is the total. Each histogram follows with its underflow, bins and overflow, which are one more than
 * its edges. */
enum { SUMS_OF_WEIGHTS = DIPOLAR_EVENT_STATUS_LIMIT };
#define WEIGHT_SUMS(variations, bin) (SUMS_OF_WEIGHTS + 2 * (variations) * (bin))
#define FIRST_BIN(analysis, histogram) (1 + (analysis)->histograms[histogram].first_edge + (histogram))
#define ALL_BINS(analysis) (1 + (analysis)->edge_count + (analysis)->histogram_count)
#define END_OF_BINS(table, analysis) WEIGHT_SUMS((table)->variations, ALL_BINS(analysis))
#define CELL_SUMS(table, analysis) (END_OF_BINS(table, analysis) + POINT_SUMS)

/* The replicas of a round are dealt out in turn to this many samples. */
enum { SUBSAMPLES = 64 };

/* Sums over the points' weights at the central scales. */
typedef enum point_sum {
    SUM_OF_OUTCOMES = 0,                            /* [outcome] the number of points */
    SUM_OF_SUBSAMPLES = SUM_OF_OUTCOMES + OUTCOMES, /* [subsample] w */
    SUM_OF_SIZES = SUM_OF_SUBSAMPLES + SUBSAMPLES,  /* |w| */
    SUM_OF_TRAINING_SQUARES,
    POINT_SUMS
} point_sum;

/* A point whose weight is not below this, in pb, is refused. */
#define LARGEST_WEIGHT 1e25

#endif
