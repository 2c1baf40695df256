/* These functions give parton densities and alpha_s from LHAPDF6 grids. LHAPDF itself is not needed. */
#ifndef DIPOLAR_PDF_H
#define DIPOLAR_PDF_H

#include "evaluate.h"

/** A set past one of these limits is an error. */
enum {
    /** This limits the knots in x, those in Q over all subgrids, and those of the table of alpha_s. */
    DIPOLAR_MAX_PDF_KNOTS = 1024,
    DIPOLAR_MAX_PDF_POINTS = 1 << 18,      /**< This limits the knots in x times the knots in Q. */
    DIPOLAR_MAX_PDF_COLUMNS = 32,          /**< This limits the flavours in the file. */
    DIPOLAR_MAX_PDF_HEADER_BYTES = 1 << 20 /**< This limits the .info file, and a member's own header. */
};

/** This is one member of a set. It never changes, so threads can share it. */
typedef struct dipolar_pdf dipolar_pdf;

/** Reads and checks a whole member of a set, and stores it in `*pdf`. `set` is the set's folder, or the name
 * of a folder in one of the directories on LHAPDF_DATA_PATH. Members count from 0. The caller frees the
 * result with dipolar_pdf_destroy. */
DIPOLAR_API dipolar_status dipolar_pdf_load(const char *set, int member, dipolar_pdf **pdf,
                                            dipolar_error *error);

/** Frees a member, and does nothing for NULL. Runs that were made with it keep their own copies. */
DIPOLAR_API void dipolar_pdf_destroy(dipolar_pdf *pdf);

/** This says what was loaded. The dipolar_pdf owns this struct; later releases may add members at the end. */
typedef struct dipolar_pdf_info {
    const char *name;
    const char *path; /**< The path of the member's file. */
    int member;
    int members;        /**< The number of members, or 0 if the set does not say. */
    int id;             /**< The member's LHAPDF ID; 0 if the set has none. */
    int particle;       /**< The hadron's PDG code. */
    int quark_flavours; /**< The heaviest quark in the grid. */
    int has_alpha_s;
    double x_min, x_max; /**< The range of the knots in x. */
    double q_min, q_max; /**< The range of the knots in Q, in GeV. */
    /** It covers all that decides the values, and so tells whether two loads are the same. */
    uint64_t checksum;
    int order; /**< The set's OrderQCD: 0 for LO, 1 for NLO and so on to 3, or -1 if it does not say. */
    int active_flavours; /**< The set's NumFlavors, or 0 if it does not say. */
} dipolar_pdf_info;

/** Returns what was loaded, or NULL if `pdf` is NULL. The member owns the struct, which lasts until the
 * member is destroyed. */
DIPOLAR_API const dipolar_pdf_info *dipolar_pdf_describe(const dipolar_pdf *pdf);

/** The flavours are ordered as in LHAPDF: a quark is at DIPOLAR_PDF_GLUON plus its PDG code. */
enum { DIPOLAR_PDF_GLUON = 6, DIPOLAR_PDF_PHOTON = 13, DIPOLAR_PDF_FLAVOURS = 14 };

/** A batch holds the points to evaluate and the outputs wanted. Outputs left NULL are not stored. */
typedef struct dipolar_pdf_batch {
    size_t size;
    int64_t count;
    dipolar_layout layout;        /**< The layout of `xf`. */
    dipolar_memory input_memory;  /**< This says where `x` and `q2` are. */
    dipolar_memory output_memory; /**< This says where `status`, `xf` and `alpha_s` are. */

    const double *x;  /**< The momentum fraction, in (0, 1]. It may be NULL if `xf` is. */
    const double *q2; /**< The scale Q^2 in GeV^2, which must be positive. */

    /** A point out of range gets DIPOLAR_EVENT_BAD_PARAMETER and NaNs, and any other DIPOLAR_EVENT_OK. */
    uint8_t *status;
    double *xf;      /**< [DIPOLAR_PDF_FLAVOURS] x f(x, Q^2); 0 for a flavour that the set lacks. */
    double *alpha_s; /**< The set's coupling at Q^2. */
} dipolar_pdf_batch;

/** Evaluates `pdf` with `engine` at the points of `batch`, and fills the outputs that the batch names. All
 * arrays are the caller's. It interpolates, and outside the grid extrapolates, as LHAPDF 6.5 does. Asking for
 * `alpha_s` from a set that has none gives DIPOLAR_ERROR_UNAVAILABLE. */
DIPOLAR_API dipolar_status dipolar_pdf_evaluate(dipolar_engine *engine, const dipolar_pdf *pdf,
                                                const dipolar_pdf_batch *batch, dipolar_error *error);

#endif
