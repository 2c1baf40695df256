/* Single integrated dipoles, one at a time, as printed. They are evaluated in binary128 and are slow. */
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
    double mass;           /**< Of the quark, squark or gluino in a final-state splitting; otherwise 0. */
    double spectator_mass; /**< 0 if the spectator is incoming. */
    double s; /**< Twice the product of the mapped emitter and spectator, an incoming one without its x. */
    double x; /**< In (0, 1). Not read for FF. */

    double regular[3];
    double plus[3];
    double endpoint[3];
    double x_plus; /**< 1, but for an FI g -> Q Qbar. */
} dipolar_integral;

/** I_ij,k of 5.22, I_ij^a of 5.53, I_j^ab of 5.87, or the like for II, with the kappa and the alpha cuts
 * of `options`, which may be NULL. (alpha_s / 2 pi) (4 pi mu^2 / S)^eps / Gamma(1 - eps) is taken out,
 * where S is Q^2 for FF and s otherwise. Below the threshold of g -> Q Qbar the integral is 0. */
DIPOLAR_API dipolar_status dipolar_integrate_dipole(const dipolar_options *options,
                                                    dipolar_integral *integral, dipolar_error *error);

/** The full eikonal integral A.1, for masses in units of Q with mu_j + mu_k < 1. */
DIPOLAR_API dipolar_status dipolar_eikonal_integral(double mu_j, double mu_k, double laurent[3],
                                                    dipolar_error *error);

#endif
