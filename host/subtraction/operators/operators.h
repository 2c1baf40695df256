/* The inside of dipolar_operators. */
#ifndef DIPOLAR_HOST_SUBTRACTION_OPERATORS_OPERATORS_H
#define DIPOLAR_HOST_SUBTRACTION_OPERATORS_OPERATORS_H

#include "host/amplitudes/choice.h"
#include "host/backends/engine.h"
#include "host/model/process.h"
#include "kernels/subtraction/operators/tables.h"

enum { MOST_THRESHOLDS = 2 * MAX_LEGS * MAX_HEAVY_FLAVOURS };

struct dipolar_operators {
    dipolar_options options;
    dipolar_operators_info info;
    const dipolar_process *views[DIPOLAR_MAX_CHANNELS];
    int emitter[2 * MAX_PAIRS];
    int spectator[2 * MAX_PAIRS];
    int threshold_pair[MOST_THRESHOLDS];
    int threshold_flavour[MOST_THRESHOLDS];
    operator_table *table;
    size_t table_bytes;
    int64_t workspace; /* reals per event; 0 unless the Borns come by recursion */
    amplitude_choice amplitudes;
    owned_process borns[];
};

/* Fills in the pairs, the amplitudes and the table, given the options and the Borns. */
dipolar_status dp_tabulate_operators(dipolar_operators *operators, const dipolar_operator_settings *settings,
                                     dipolar_error *error);

/* The reference back end's counterpart of the kernel. The task's subject is a dipolar_operators. */
void dp_reference_operators(const task *job, const event_arrays *arrays, int64_t index);

/* Runs a task with the correlators of the caller's provider. */
dipolar_status dp_operators_by_callback(dipolar_engine *engine, const task *job, dipolar_error *error);

#endif
