/* These functions give single integrated dipoles as the paper prints them. They work in binary128 and are
 * slow. */
#ifndef DIPOLAR_INTEGRALS_H
#define DIPOLAR_INTEGRALS_H

#include "plan.h"
#include "status.h"

/** The caller fills in the members up to `x`, and the library the rest. Triples are the coefficients of
 * 1/eps^2, 1/eps and 1. The integral is  regular + [plus]_{x_plus} + endpoint delta(x_plus - x),  at fixed s;
 * for FF it is `endpoint` alone. */
typedef struct dipolar_integral {
    size_t size;
    dipolar_kind kind;
    dipolar_splitting splitting;
    double mass; /**< The mass of the quark, squark or gluino in a final-state splitting, and otherwise 0. */
    double spectator_mass; /**< It is 0 if the spectator is incoming. */
    /** Twice the product of the mapped emitter and spectator. An incoming momentum is taken without its
     * factor x. */
    double s;
    double x; /**< It is in (0, 1), and is not read for FF. */

    double regular[3];
    double plus[3];
    double endpoint[3];
    double x_plus; /**< It is 1, except for g -> Q Qbar in an FI dipole. */
} dipolar_integral;

/** Integrates the dipole that the first members of `integral` describe, and writes the result into its other
 * members. The result is I_ij,k of 5.22, I_ij^a of 5.53, I_j^ab of 5.87, or their counterpart for II. Kappa
 * and the alpha cuts come from `options`, which may be NULL for the defaults.
 *
 * The factor (alpha_s / 2 pi) (4 pi mu^2 / S)^eps / Gamma(1 - eps) is taken out, where S is Q^2 for FF and s
 * otherwise. Below the threshold of g -> Q Qbar the integral is 0. */
DIPOLAR_API dipolar_status dipolar_integrate_dipole(const dipolar_options *options,
                                                    dipolar_integral *integral, dipolar_error *error);

/** Writes into `laurent` the coefficients of 1/eps^2, 1/eps and 1 of the full eikonal integral A.1. The
 * masses `mu_j` and `mu_k` are in units of Q. Each must be 0 or at least 1e-10, and their sum must be below
 * 1. */
DIPOLAR_API dipolar_status dipolar_eikonal_integral(double mu_j, double mu_k, double laurent[3],
                                                    dipolar_error *error);

#endif
