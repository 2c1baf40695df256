/* Batches with every output that a plan can give. */
#ifndef DIPOLAR_TESTS_OUTPUTS_H
#define DIPOLAR_TESTS_OUTPUTS_H

#include "tests/support/harness.h"

enum { OUTPUT_ARRAYS = 11 };

/* One of a batch's arrays of doubles, and how many it holds per event; 0 if the plan cannot give it. */
typedef struct output_array {
    double **data;
    int64_t rows;
} output_array;

output_array output_of(dipolar_batch *batch, const dipolar_plan *plan, int which);

/* A batch in the layout DIPOLAR_EVENTS_FIRST, with all outputs and totals allocated, and no input yet. */
dipolar_batch allocate_outputs(const dipolar_plan *plan, int64_t count);
void free_outputs(dipolar_batch *batch);

/* Such a batch, evaluated on [count][legs][4] momenta or on generated events. */
dipolar_batch evaluate_events(dipolar_engine *engine, const dipolar_plan *plan, const double *momenta,
                              int64_t count);
dipolar_batch evaluate_generated(dipolar_engine *engine, const dipolar_plan *plan, double sqrt_s,
                                 uint64_t seed, int64_t count);

/* Every output of every event agrees to the bit, whatever the layouts. */
void assert_same_outputs(const dipolar_plan *plan, dipolar_batch *a, dipolar_batch *b);

/* Every output is NaN and every status DIPOLAR_EVENT_FAILED. */
void assert_all_failed(const dipolar_plan *plan, dipolar_batch *batch);

#endif
