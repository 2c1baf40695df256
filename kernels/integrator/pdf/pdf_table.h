/* One member of an LHAPDF set, as the kernels read it. It holds no pointers, so it can be copied anywhere. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PDF_PDF_TABLE_H
#define DIPOLAR_KERNELS_INTEGRATOR_PDF_PDF_TABLE_H

#include <stdint.h>

#include "dipolar/pdf.h"
#include "kernels/base/event/tables.h"

/* The slots are g, d, d~, u, u~, ..., t, t~ and the photon, so the gluon and nf flavours are the first 1 + 2
 * nf. */
enum {
    PDF_SLOTS = 14,
    PDF_PHOTON_SLOT = 13,
    PLANE_SLOTS = 8,    /* the slots that fill a cache line are stored together, as a plane */
    PDF_SLOT_ROOM = 16, /* PDF_SLOTS in whole vectors */
    MAX_KNOTS = DIPOLAR_MAX_PDF_KNOTS,
    AXIS_BUCKETS = 2048,
    STENCIL = 4, /* a cubic reads the knots before, at, after and second after its interval's start */
    MAX_COUPLING_REGIONS = 7,
    MAX_LOOPS = 4
};

/* The slot of a PDG code, or -1. It is a macro so that the host and the device can both use it. */
#define PDF_SLOT(code)                                  \
    ((code) == 21 || (code) == 0 ? 0                    \
     : (code) == 22              ? (int)PDF_PHOTON_SLOT \
     : (code) > 6 || (code) < -6 ? -1                   \
     : (code) > 0                ? 2 * (code)-1         \
                                 : -2 * (code))

/* What is known of a knot and of the interval above it. Widths are logarithmic. */
typedef enum knot_field {
    KNOT_AT,
    KNOT_INVERSE,
    KNOT_LOG,
    KNOT_LOG_REST, /* what rounding took from KNOT_LOG */
    KNOT_INVERSE_WIDTH,
    KNOT_BELOW,     /* half the width over that of the interval below; 0 at the start of a subgrid */
    KNOT_ABOVE,     /* likewise for the interval above */
    KNOT_FIELDS = 8 /* whole vectors */
} knot_field;

/* The knots of all subgrids in a row, so that a boundary stands twice. One more, at infinity, ends them. */
typedef struct grid_axis {
    double knots[MAX_KNOTS + 1][KNOT_FIELDS];
    uint16_t bucket_start[AXIS_BUCKETS]; /* the last knot at or below the bucket */
    int32_t count;
    int32_t shift; /* a number's bits, less those of the first knot and shifted by this, are its bucket */
    char rest_of_cache_line[56];
} grid_axis;

/* The scales at which the analytic coupling has one number of flavours. */
typedef struct coupling_region {
    double above_q2;
    double lambda2;
    double beta[MAX_LOOPS]; /* d alpha_s / d ln Q^2 = -sum beta[n] alpha_s^(n + 2) */
} coupling_region;

typedef enum coupling_kind { COUPLING_ABSENT, COUPLING_TABULATED, COUPLING_ANALYTIC } coupling_kind;

typedef struct coupling_table {
    grid_axis q2;
    double values[MAX_KNOTS + STENCIL - 1]; /* the first knot's is values[1] */
    double low_power;                       /* of Q^2, below the first knot */

    int32_t kind; /* a coupling_kind */
    int32_t loops;
    int32_t region_count;
    coupling_region regions[MAX_COUPLING_REGIONS]; /* ascending */
} coupling_table;

typedef struct pdf_table {
    grid_axis x, q2;
    coupling_table coupling;
    int64_t bytes;           /* with the values */
    int64_t slots;           /* the later ones are zero */
    double floor[PDF_SLOTS]; /* x f is at least this */
} pdf_table;

/* From this byte on, x f follows the table as doubles, [planes][x.count + 3][q2.count + 3][PLANE_SLOTS], with
 * the first knots at [1][1] and zeros around them. It is read fastest if the table starts on a cache line. */
enum { PDF_VALUES_OFFSET = (sizeof(pdf_table) + 63) / 64 * 64 };

/* For KERNEL_DENSITIES, which has no legs. */
typedef struct densities_table {
    leg_table legs;
    char rest_of_cache_line[64 - sizeof(leg_table) % 64];
    pdf_table pdf;
} densities_table;

#endif
