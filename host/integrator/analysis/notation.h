/* The text forms of observables and scales. */
#ifndef DIPOLAR_HOST_INTEGRATOR_ANALYSIS_NOTATION_H
#define DIPOLAR_HOST_INTEGRATOR_ANALYSIS_NOTATION_H

#include <stdbool.h>

#include "kernels/integrator/analysis/tables.h"

/* Such as "pt(t)", "m(t t~)", "y(j1)" or "thrust". Unused operands are zero, so results can be compared
 * whole. */
dipolar_status dp_parse_observable(const char *text, observable *parsed, dipolar_error *error);

/* 0, 1 or 2: the power of GeV. */
int dp_observable_dimension(const observable *what);

typedef struct scale_formula {
    double factor;
    bool is_dynamic;
    observable of;
} scale_formula;

/* Such as "173", "ht/2" or "0.5 * mt(t)". */
dipolar_status dp_parse_scale(const char *text, scale_formula *parsed, dipolar_error *error);

#endif
