/* The table of the physics parameters. */
#ifndef DIPOLAR_HOST_MODEL_PARAMETERS_H
#define DIPOLAR_HOST_MODEL_PARAMETERS_H

#include <stdbool.h>

#include "dipolar/parameters.h"

typedef struct parameter_row {
    dipolar_parameter_info info;
    const char *title; /* What messages call it, if that is not its name. */
    double standard;   /* The default. For a mass it is in the table of particles instead. */
    /* The range of a number, from `lowest` or from just above it. */
    double lowest, highest;
    bool excludes_lowest;
} parameter_row;

/* NULL past the last. */
const parameter_row *dp_parameter_row(int parameter);

/* Refuses a value that the parameter cannot have. */
dipolar_status dp_check_parameter(const parameter_row *row, double value, dipolar_error *error);

#endif
