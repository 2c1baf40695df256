/* The running of alpha_s: from a value that the caller fixes, and for a PDF set as LHAPDF 6.5 defines it. */
#ifndef DIPOLAR_HOST_INTEGRATOR_PDF_RUNNING_COUPLING_H
#define DIPOLAR_HOST_INTEGRATOR_PDF_RUNNING_COUPLING_H

#include "host/model/particles.h"
#include "kernels/integrator/pdf/pdf_table.h"

/* Returns alpha_s(factor mu) from alpha_s(mu), at two loops and with a fixed number of flavours. */
double dp_vary_coupling(double alpha_s, double factor, int flavours);

/* For a Born B with this `power` of alpha_s, the loop cancels the running of the coupling by the term
 *
 *     -dB / d ln mu_r^2 = power alpha_s / (2 pi) gamma_g B
 *
 * in its own slope, with gamma_g of 5.91. Returns the factor of B. */
double dp_renormalisation_slope(int power, double alpha_s, int flavours);

/* How the coupling of a PDF set runs. */
typedef struct running_scheme {
    int loops;
    int fewest_flavours, most_flavours; /* equal in a fixed-flavour scheme */
    double mass2[QUARK_FLAVOURS + 1];   /* by PDG code */
    double threshold2[QUARK_FLAVOURS + 1];
} running_scheme;

/* The coefficients of  d alpha_s / d ln Q^2 = -sum beta[n] alpha_s^(n + 2). */
void dp_beta_coefficients(int flavours, double beta[MAX_LOOPS]);

/* The knots for a set that names none. Returns their number. */
int dp_default_coupling_knots(const running_scheme *scheme, double mz, double q2[MAX_KNOTS]);

/* Solves the renormalisation-group equation from `start` at `start_q2` to each ascending knot. The flavours
 * are matched at a knot that stands twice. Returns the first knot above the Landau pole; those before get no
 * value. */
int dp_solve_coupling(const running_scheme *scheme, double start_q2, double start, const double *q2,
                      int count, double *alpha_s);

#endif
