/* What `dipolar bench` times. */
#ifndef DIPOLAR_BENCH_WORKLOADS_H
#define DIPOLAR_BENCH_WORKLOADS_H

#include <stdbool.h>

#include "dipolar.h"

enum {
    STORE_MAPPED = 1,
    STORE_COEFFICIENTS = 2, /* scalar, tensor and vector */
    STORE_WEIGHT = 4,
    GENERATE_AND_SUM = 8, /* instead of reading events and storing anything */
    STORE_OPERATORS = 16, /* for Borns, in place of the rest: I, and the weights of P and K */
    ONLY_LOOPS = 32,      /* with that: the one-loop amplitudes instead */
    STORE_REAL = 64
};

typedef struct workload {
    const char *name;
    const char *description;
    const char *process;
    dipolar_amplitudes amplitudes;
    unsigned work;
    int64_t events; /* per call on a CPU; few enough, and they stay in its cache */
    bool per_dipole;
} workload;

/* Ends with an entry that has no name. */
extern const workload workloads[];

/* A workload, ready to be called again and again. */
typedef struct trial {
    dipolar_engine *engine;
    dipolar_plan *plan;
    dipolar_batch batch;
    dipolar_operators *operators; /* with operator_batch, in place of the plan */
    dipolar_operator_batch operator_batch;
    dipolar_generator generator;
    dipolar_totals totals;
    double *memory;
    int64_t units; /* events or dipoles per call */
} trial;

/* The trial must not be moved, and must be closed even if this fails. */
dipolar_status open_trial(trial *t, const workload *load, dipolar_engine *engine,
                          const dipolar_options *physics, uint64_t seed, dipolar_error *error);
dipolar_status run_trial(void *opened, dipolar_error *error);
void close_trial(trial *t);

/* One of a trial's arrays, and its doubles per event. */
typedef struct trial_array {
    double **data;
    int64_t rows;
} trial_array;

/* Sets batch.count, and allocates the arrays unless the workload only sums. */
dipolar_status allocate_trial(trial *t, const workload *load, const trial_array *arrays, int count,
                              dipolar_error *error);

dipolar_status open_operator_trial(trial *t, const workload *load, const dipolar_options *options,
                                   dipolar_error *error);

#endif
