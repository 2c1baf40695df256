/* The integrated dipoles of section 5 and appendices A and C as the paper prints them, in binary128. What an
 * alpha cut removes, which the paper does not have, comes from quadrature of the spin-averaged dipoles. */
#ifndef DIPOLAR_HOST_SUBTRACTION_REFERENCE_INTEGRALS_H
#define DIPOLAR_HOST_SUBTRACTION_REFERENCE_INTEGRALS_H

#include <stdbool.h>

#include "dipolar/plan.h"
#include "host/subtraction/reference/analysis.h"
#include "host/subtraction/reference/kinds.h"

/* A dipole with a final-state spectator and emitter. Masses are in units of Q. */
typedef struct reference_ff {
    dipolar_splitting splitting;
    quad mu_q, mu_k;
    quad kappa;
} reference_ff;

/* 5.8 and 5.30 */
typedef struct reference_velocities {
    quad v, rho, rho_j, rho_k;
} reference_velocities;

reference_velocities dp_reference_velocities(quad mu_j, quad mu_k);
reference_series dp_reference_eikonal(quad mu_j, quad mu_k);
reference_series dp_reference_ff_integral(const reference_ff *dipole);

/* The part of that integral with y > alpha. */
quad dp_reference_ff_removed(const reference_ff *dipole, quad alpha);

/* regular + [plus]_{x_plus} + endpoint delta(x_plus - x) */
typedef struct reference_distribution {
    reference_series regular, plus, endpoint;
    quad x_plus;
} reference_distribution;

/* `mu2` is a squared mass over s_ja: the splitting's for FI, the spectator's for IF. */
reference_distribution dp_reference_fi_integral(dipolar_splitting splitting, quad x, quad mu2);
reference_distribution dp_reference_if_integral(dipolar_splitting splitting, quad x, quad mu2);
reference_distribution dp_reference_ii_integral(dipolar_splitting splitting, quad x);

/* The parts of these that an alpha cut removes. All are regular in x. */
quad dp_reference_fi_removed(dipolar_splitting splitting, quad x, quad mu2, quad alpha);
quad dp_reference_if_removed(dipolar_splitting splitting, quad x, quad mu2, quad alpha);
quad dp_reference_ii_removed(dipolar_splitting splitting, quad x, quad alpha);

/* The functions of an initial-state splitting a -> b, the parton that enters the Born. */
typedef struct reference_transition {
    bool diagonal, to_gluon;
    quad casimir; /* of a */
    quad regular; /* 5.89 */
    quad prime;   /* 5.93 */
} reference_transition;

reference_transition dp_reference_transition(dipolar_splitting splitting, quad x);

/* [J_gQ]_+ of 5.58, or C.4 for a squark: its true plus distribution, and what is regular. */
void dp_reference_j_gq(bool squark, quad x, quad mu2, quad *plus, quad *regular);
quad dp_reference_j_qq(quad x, quad mu2);     /* 5.62 */
quad dp_reference_j_qq_nonsingular(quad mu2); /* 5.64 */

/* The colour factor of a final-state splitting. */
static inline quad splitting_colour(dipolar_splitting splitting) {
    switch (splitting) {
    case DIPOLAR_GLUON_TO_QUARKS:
        return TR;
    case DIPOLAR_GLUON_TO_GLUONS:
        return 2 * CA;
    case DIPOLAR_GLUINO_TO_GLUON_GLUINO:
        return CA;
    default:
        return CF;
    }
}

#endif
