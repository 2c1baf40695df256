/* The tables that an engine has on its device, each with the kernels specialised for it. */
#ifndef DIPOLAR_HOST_BACKENDS_CUDA_TABLES_H
#define DIPOLAR_HOST_BACKENDS_CUDA_TABLES_H

#include "host/backends/cuda/kernels.h"

typedef struct resident_table resident_table;

/* Uploads the task's table, unless the device has it. The result lasts until the next call. */
dipolar_status dp_cuda_find_table(cuda_state *state, const task *job, resident_table **table,
                                  dipolar_error *error);

const leg_table *dp_cuda_table_address(const resident_table *table);

typedef struct batch_entries {
    const void *run, *generate;
} batch_entries;

/* The kernels for one launch of a task with this table, of which `events_left` are still to come. */
dipolar_status dp_cuda_choose_entries(dipolar_engine *engine, resident_table *table, const task *job,
                                      int64_t events_left, batch_entries *entries, dipolar_error *error);

/* No work may be using them. */
void dp_cuda_release_tables(cuda_state *state);

#endif
