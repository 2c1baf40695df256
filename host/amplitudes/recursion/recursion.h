/* Planning tree amplitudes for the kernel in kernels/amplitudes/recursion. docs/physics/amplitudes.md
 * describes the method. */
#ifndef DIPOLAR_HOST_AMPLITUDES_RECURSION_RECURSION_H
#define DIPOLAR_HOST_AMPLITUDES_RECURSION_RECURSION_H

#include <stdbool.h>

#include "dipolar/plan.h"
#include "host/model/exclusions.h"
#include "kernels/amplitudes/recursion/tables.h"

/* DIPOLAR_ERROR_UNAVAILABLE, with the reason, for a process that is outside the model, too large or without a
 * diagram. */
dipolar_status dp_recursion_check(const dipolar_process *process, const dipolar_options *options,
                                  dipolar_error *error);

/* Counts the diagrams that `excluded` leaves, whatever the options exclude. None is no failure here. */
dipolar_status dp_count_diagrams(const dipolar_process *process, const dipolar_options *options,
                                 exclusions excluded, int64_t *diagrams, dipolar_error *error);

typedef struct amplitude_request {
    const dipolar_process *process;
    double identical;      /* |M|^2 is divided by this integer */
    bool with_correlators; /* the table gets the matrix of every T_i.T_k */
} amplitude_request;

/* A kernel's table, which grows. */
typedef struct growing_table {
    void *memory; /* from malloc */
    size_t bytes;
    int64_t workspace; /* the reals that the largest of its recursions needs */
} growing_table;

/* Appends a directory for RECURSION_AT() and the tables of `count` processes. On failure the table has its
 * old size. Either way the memory may have moved, and is still the caller's. */
dipolar_status dp_append_recursions(growing_table *table, const amplitude_request *requests, int count,
                                    const dipolar_options *options, dipolar_error *error);

typedef struct planned_recursion {
    const recursion_table *table;
    size_t bytes;
} planned_recursion;

/* The same for recursions that another table has already. */
dipolar_status dp_copy_recursions(growing_table *table, const planned_recursion *recursions, int count,
                                  dipolar_error *error);

#endif
