/* The arrays of a dipolar_operator_batch, besides its momenta and alpha_s, as a list. */
#ifndef DIPOLAR_HOST_SUBTRACTION_OPERATORS_ARRAYS_H
#define DIPOLAR_HOST_SUBTRACTION_OPERATORS_ARRAYS_H

#include "dipolar/operators.h"
#include "kernels/base/event/tables.h"

#define NEEDS(input) (1u << FIELD_##input)

typedef struct named_array {
    const char *name;
    field_id id;
    const double *data;
    size_t member; /* its offset in the batch */
    int64_t rows;
    unsigned needs; /* one bit per input field */
} named_array;

enum { INPUT_ARRAYS = 6, ARRAYS = INPUT_ARRAYS + 16 };

typedef struct array_list {
    named_array of[ARRAYS];
} array_list;

/* The inputs come first. */
array_list dp_operator_arrays(const dipolar_operators_info *info, const dipolar_operator_batch *batch);

#endif
