/* Parton densities and alpha_s from LHAPDF6 grids. LHAPDF itself is not needed. */
#ifndef DIPOLAR_PDF_H
#define DIPOLAR_PDF_H

#include "evaluate.h"

/** A set past one of these limits is an error. */
enum {
    DIPOLAR_MAX_PDF_KNOTS = 1024,          /**< In x; in Q over all subgrids; and in the table of alpha_s. */
    DIPOLAR_MAX_PDF_POINTS = 1 << 18,      /**< Knots in x times knots in Q. */
    DIPOLAR_MAX_PDF_COLUMNS = 32,          /**< Flavours in the file. */
    DIPOLAR_MAX_PDF_HEADER_BYTES = 1 << 20 /**< Of the .info file, and of a member's own header. */
};

/** One member of a set. It never changes, so threads can share it. */
typedef struct dipolar_pdf dipolar_pdf;

/** `set` is the set's folder, or the name of a folder in one of the directories on LHAPDF_DATA_PATH. Members
 * count from 0. The whole member is read and checked here. */
DIPOLAR_API dipolar_status dipolar_pdf_load(const char *set, int member, dipolar_pdf **pdf,
                                            dipolar_error *error);
DIPOLAR_API void dipolar_pdf_destroy(dipolar_pdf *pdf);

/** What was loaded. The dipolar_pdf owns this struct; later releases may add members at the end. */
typedef struct dipolar_pdf_info {
    const char *name;
    const char *path; /**< Of the member's file. */
    int member;
    int members;        /**< 0 if the set does not say. */
    int id;             /**< The member's LHAPDF ID; 0 if the set has none. */
    int particle;       /**< The hadron's PDG code. */
    int quark_flavours; /**< The heaviest quark in the grid. */
    int has_alpha_s;
    double x_min, x_max; /**< The range of the knots. */
    double q_min, q_max; /**< In GeV. */
    uint64_t checksum;   /**< Of all that decides the values, to tell whether two loads are the same. */
} dipolar_pdf_info;

DIPOLAR_API const dipolar_pdf_info *dipolar_pdf_describe(const dipolar_pdf *pdf);

/** The order of the flavours: a quark is at DIPOLAR_PDF_GLUON plus its PDG code, as in LHAPDF. */
enum { DIPOLAR_PDF_GLUON = 6, DIPOLAR_PDF_PHOTON = 13, DIPOLAR_PDF_FLAVOURS = 14 };

/** The points to evaluate and the outputs wanted. Outputs left NULL are not stored. */
typedef struct dipolar_pdf_batch {
    size_t size;
    int64_t count;
    dipolar_layout layout;        /**< Of `xf`. */
    dipolar_memory input_memory;  /**< Of `x` and `q2`. */
    dipolar_memory output_memory; /**< Of `status`, `xf` and `alpha_s`. */

    const double *x;  /**< In (0, 1]. May be NULL if `xf` is. */
    const double *q2; /**< Positive, in GeV^2. */

    uint8_t
        *status; /**< DIPOLAR_EVENT_OK, or DIPOLAR_EVENT_BAD_PARAMETER and NaNs for a point out of range. */
    double *xf;  /**< [DIPOLAR_PDF_FLAVOURS] x f(x, Q^2); 0 for a flavour that the set lacks. */
    double *alpha_s; /**< At Q^2. */
} dipolar_pdf_batch;

/** Interpolates, and outside the grid extrapolates, as LHAPDF 6.5 does. */
DIPOLAR_API dipolar_status dipolar_pdf_evaluate(dipolar_engine *engine, const dipolar_pdf *pdf,
                                                const dipolar_pdf_batch *batch, dipolar_error *error);

#endif
