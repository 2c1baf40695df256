/* The text forms of observables and scales. */
#ifndef DIPOLAR_HOST_INTEGRATOR_ANALYSIS_NOTATION_H
#define DIPOLAR_HOST_INTEGRATOR_ANALYSIS_NOTATION_H

#include <stdbool.h>

#include "kernels/integrator/analysis/tables.h"

/* Such as "pt(t)", "m(t t~)", "y(j1)" or "thrust". Unused operands are zero, so results can be compared
 * whole. */
dipolar_status dp_parse_observable(const char *text, observable *parsed, dipolar_error *error);

/* The columns of OBSERVABLE_TABLE. */
typedef struct observable_row {
    const char *name, *symbol;
    int dimension;
    bool is_signed;
    observable_subject subject;
    observable_need need;
} observable_row;

const observable_row *dp_observable_row(const observable *what);

/* NULL if the first `length` bytes of `name` are not the name of an observable. */
const char *dp_observable_symbol(const char *name, size_t length);

typedef struct scale_formula {
    double factor;
    bool is_dynamic;
    observable of;
} scale_formula;

/* Such as "173", "ht/2" or "0.5 * mt(t)". */
dipolar_status dp_parse_scale(const char *text, scale_formula *parsed, dipolar_error *error);

#endif
