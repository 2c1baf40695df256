/* The quasi-collinear splitting functions of section 4, in 4 - 2 epsilon dimensions. With no mass they are
 * the Altarelli-Parisi functions. */
#ifndef DIPOLAR_SPLITTING_H
#define DIPOLAR_SPLITTING_H

#include "status.h"

/** P_ab is for a parent a whose daughter b takes the fraction z. */
typedef enum dipolar_splitting_function {
    DIPOLAR_P_QUARK_QUARK = 0,   /**< 4.6, averaged in 4.13 */
    DIPOLAR_P_QUARK_GLUON = 1,   /**< 4.7, 4.14 */
    DIPOLAR_P_GLUON_QUARK = 2,   /**< 4.8, 4.15 */
    DIPOLAR_P_GLUON_GLUON = 3,   /**< 4.9, 4.16 */
    DIPOLAR_P_SQUARK_SQUARK = 4, /**< C_F [2z / (1 - z) - m^2 / p_i.p_j], the limit of C.1 and C.3 */
    DIPOLAR_P_SQUARK_GLUON = 5,  /**< DIPOLAR_P_SQUARK_SQUARK at 1 - z */
    DIPOLAR_P_GLUINO_GLUINO = 6, /**< 4.6 with C_A for C_F */
    DIPOLAR_P_GLUINO_GLUON = 7   /**< 4.7 with C_A for C_F */
} dipolar_splitting_function;

/** A batch holds points at which to evaluate one function, in host memory. Outputs left NULL are not stored.
 *
 * For a gluon, <mu|P|nu> = -g^{mu nu} diagonal + k_perp^mu k_perp^nu tensor. For any other parent,
 * <s|P|s'> = delta_ss' diagonal, and tensor is 0. */
typedef struct dipolar_splitting_batch {
    size_t size;
    int64_t count;
    dipolar_splitting_function function;
    double mass;    /**< The mass of the quark, squark or gluino. It is 0 for DIPOLAR_P_GLUON_GLUON. */
    double epsilon; /**< It must be below 1. */

    const double *z; /**< [count] The momentum fraction, in (0, 1). */
    /** [count] -k_perp^2 of 4.2, in GeV^2. It must be positive, but may be 0 with a mass. */
    const double *kt2;

    double *diagonal; /**< [count] */
    double *tensor;   /**< [count] */
    double *average;  /**< [count] The average over the parent's spins. */
} dipolar_splitting_batch;

/** Evaluates the function that `batch` names at its points, and fills the outputs that are not NULL. All
 * arrays are the caller's. If any point is out of range, the error names the first such point, and no output
 * is written. */
DIPOLAR_API dipolar_status dipolar_splitting_evaluate(const dipolar_splitting_batch *batch,
                                                      dipolar_error *error);

#endif
