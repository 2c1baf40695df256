/* The running of alpha_s, as LHAPDF 6.5 defines it. */
#ifndef DIPOLAR_HOST_INTEGRATOR_PDF_RUNNING_H
#define DIPOLAR_HOST_INTEGRATOR_PDF_RUNNING_H

#include "host/model/particles.h"
#include "kernels/integrator/pdf/pdf_table.h"

typedef struct running_scheme {
    int loops;
    int fewest_flavours, most_flavours; /* equal in a fixed-flavour scheme */
    double mass2[QUARK_FLAVOURS + 1];   /* by PDG code */
    double threshold2[QUARK_FLAVOURS + 1];
} running_scheme;

void dp_beta_coefficients(int flavours, double beta[MAX_LOOPS]);

/* The knots for a set that names none. Returns their number. */
int dp_default_coupling_knots(const running_scheme *scheme, double mz, double q2[MAX_KNOTS]);

/* Solves the renormalisation-group equation from `start` at `start_q2` to each ascending knot. The flavours
 * are matched at a knot that stands twice. Returns the first knot above the Landau pole; those before get no
 * value. */
int dp_run_coupling(const running_scheme *scheme, double start_q2, double start, const double *q2, int count,
                    double *alpha_s);

#endif
