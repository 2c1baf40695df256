/* The header of a .npy file: a Python dictionary that gives an array's type, order and shape. */
#ifndef DIPOLAR_HOST_FORMATS_TABLE_NPY_HEADER_H
#define DIPOLAR_HOST_FORMATS_TABLE_NPY_HEADER_H

#include "host/base/text/lines.h"

#define NPY_MAGIC "\x93NUMPY"

typedef struct npy_array {
    size_t width;    /* Of a number: that of a float or a double. */
    bool is_swapped; /* Its bytes are not in this machine's order. */
    bool in_fortran_order;
    bool has_axis_of_legs; /* The shape ends in (legs, 4), and not in 4 legs. */
    int64_t events;
    int legs;
} npy_array;

/* Takes the header from the source's bytes. The array must have `legs` legs, unless that is 0. */
dipolar_status dp_read_npy_header(line_source *source, int legs, npy_array *array, dipolar_error *error);

#endif
