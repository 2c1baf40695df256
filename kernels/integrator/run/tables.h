/* One integral of a run, as its three stages see it:
 *
 *     sample   random numbers to momenta      then the amplitudes, by the kernels of plans and operators
 *     weigh    densities, couplings and cuts
 *     tally    sums and histograms */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_RUN_TABLES_H
#define DIPOLAR_KERNELS_INTEGRATOR_RUN_TABLES_H

#include "dipolar/run.h"
#include "kernels/integrator/analysis/tables.h"
#include "kernels/integrator/pdf/pdf_table.h"
#include "kernels/integrator/phase_space/space_table.h"

/* A scale is its central value, twice that, or half. */
enum { SCALE_CHOICES = 3, VARIATIONS = DIPOLAR_VARIATIONS };
#define SCALE_FACTOR(choice) ((choice) == 0 ? 1.0 : (choice) == 1 ? 2.0 : 0.5)
#define MU_R_CHOICE(variation) (0x0201210 >> 4 * (variation)&3)
#define MU_F_CHOICE(variation) (0x2010210 >> 4 * (variation)&3)

/* The stages hand on rows of one number per point. The integral's table places those that follow these. */
typedef enum run_row {
    ROW_JACOBIAN, /* in pb, with the flux and 1 / (eta_0 eta_1) */
    ROW_BOOST,    /* exp(rapidity) of the momenta's frame */
    ROW_SCALE,    /* at which the operators are evaluated */
    ROW_RANDOM,   /* for x in P and K */
    ROW_CHANNEL,  /* a random number, and then the channel that it drew */
    ROW_SQUARED,  /* the real's or the Born's |M|^2 */
    ROW_FRACTIONS,
    ROW_SHIFTED_FRACTIONS = ROW_FRACTIONS + 2,
    ROW_INSERTION = ROW_SHIFTED_FRACTIONS + 2,
    ROW_LOOP = ROW_INSERTION + 3,
    ROW_COLLINEAR = ROW_LOOP + 3, /* [beam][parent][2] */
    ROW_SLOPES = ROW_COLLINEAR + 8,
    ROW_TOTALS = ROW_SLOPES + 8,
    ROW_MOMENTA = ROW_TOTALS + VARIATIONS
} run_row;

/* The rows of each member of a group. */
enum {
    MEMBER_MU_R2,
    MEMBER_MU_F2,
    MEMBER_ALPHA_S,
    MEMBER_WEIGHTS,
    MEMBER_BINS = MEMBER_WEIGHTS + VARIATIONS
};

/* The event itself, which is member 0, or a counter-event. */
typedef struct member_row {
    int32_t legs;
    int32_t flavours[MAX_LEGS];
    int32_t first_dipole, dipole_count; /* its own, in MEMBER_DIPOLES() */
} member_row;

/* One flavour channel. The counts are 0 for partons that the run leaves out, and 2 for a mirrored channel. */
typedef struct luminosity_row {
    int32_t slot[2]; /* of the densities; 0 for a lepton */
    double count;
    double parent_count[2][2]; /* for P and K, by beam and dipolar_parent */
} luminosity_row;

/* Followed in memory by its luminosity rows, its member rows and their dipoles' numbers. */
typedef struct integral_table {
    space_table space;
    int32_t part; /* a dipolar_part */
    int32_t dimensions;
    int32_t channels, members;
    int32_t variations;
    int32_t density_slots; /* the gluon, and the light quarks if they are needed */
    int32_t is_observed;   /* by cuts, scales, histograms or the caller; if not, member 0 has all dipoles */
    int32_t keeps_events;
    int32_t has_loop;

    int32_t alpha_s_power;
    double alpha_s;                      /* that of the amplitudes */
    double fixed_alpha_s[SCALE_CHOICES]; /* zeros for the PDF set's */
    double renormalisation;              /* d V / d ln mu_r^2 from the coupling, in Borns */
    double helicities;                   /* 2 for each neutrino beam, which has one */
    double smearing;

    int32_t cell_rows, value_rows, mapped_rows, member_rows, rows_per_member, rows;
} integral_table;

#define HAS_OPERATOR(table) ((table)->part == DIPOLAR_PART_VIRTUAL || (table)->part == DIPOLAR_PART_COLLINEAR)
#define SCALES_IN_USE(table) ((table)->variations > 1 ? (int)SCALE_CHOICES : 1)
#define LUMINOSITY_ROWS(table) ((const luminosity_row *)((table) + 1))
#define MEMBER_ROWS(table) ((const member_row *)(LUMINOSITY_ROWS(table) + (table)->channels))
#define MEMBER_DIPOLES(table) ((const int32_t *)(MEMBER_ROWS(table) + (table)->members))
#define MEMBER_ROW(table, member, row) ((table)->member_rows + (member) * (table)->rows_per_member + (row))

/* The row at which a member's momenta begin. */
#define MOMENTA_ROW(table, member)                                      \
    ((member) == 0                                                      \
         ? (int)ROW_MOMENTA                                             \
         : (table)->mapped_rows + 4 * MEMBER_ROWS(table)[member].legs * \
                                      MEMBER_DIPOLES(table)[MEMBER_ROWS(table)[member].first_dipole])

/* A round's points come in replicas, which are independent of each other. The last may be cut short. */
typedef struct replica_layout {
    uint64_t first_point; /* of the round */
    int32_t points;       /* 1, or a power of two from a vector's lanes to LATTICE_POINTS */
} replica_layout;

typedef enum stage_id { STAGE_SAMPLE, STAGE_WEIGH, STAGE_TALLY, STAGE_COUNT } stage_id;

/* What the stages work on, all in the memory of the back end. */
typedef struct run_arrays {
    const integral_table *table;
    const grid_row *grid;
    const pdf_table *pdf; /* NULL without a set */
    const analysis_table *analysis;
    replica_layout replicas;
    uint64_t seed;
    uint32_t stream; /* the `part` of the integral's random numbers */
    uint64_t first_point;
    field rows;
    uint8_t *status;
} run_arrays;

#define PLACE_IN_REPLICA(arrays, index)                                                      \
    (int32_t)(((arrays)->first_point + (uint64_t)(index) - (arrays)->replicas.first_point) & \
              (uint64_t)((arrays)->replicas.points - 1))

/* The sums of a round: the count of each status; the replicas' weights and their squares for each variation,
 * in all and then in each histogram's underflow, bins and overflow; and the points' squared weights in each
 * cell of the grid. */
enum { SUMS_OF_WEIGHTS = DIPOLAR_EVENT_STATUS_LIMIT };
#define WEIGHT_SUMS(variations, bin) (SUMS_OF_WEIGHTS + 2 * (variations) * (bin))
#define FIRST_BIN(analysis, histogram) (1 + (analysis)->histograms[histogram].first_edge + (histogram))
#define ALL_BINS(analysis) (1 + (analysis)->edge_count + (analysis)->histogram_count)
#define CELL_SUMS(table, analysis) WEIGHT_SUMS((table)->variations, ALL_BINS(analysis))

/* A point whose weight is not below this, in pb, is refused. */
#define LARGEST_WEIGHT 1e25

#endif
