/* The diagrams of l lbar Q Qbar g, evaluated with explicit Dirac matrices. */
#ifndef DIPOLAR_TESTS_AMPLITUDES_DIAGRAMS_H
#define DIPOLAR_TESTS_AMPLITUDES_DIAGRAMS_H

#include <dipolar.h>

/* |M|^2 at the physical `momenta`, [5][4], with the gluon's polarisation fixed to the real vector `v`. */
double polarised_diagrams(const dipolar_plan *plan, const double *momenta, const double v[4]);

#endif
