/* One kernel over one batch: all that a back end is told. */
#ifndef DIPOLAR_HOST_BACKENDS_TASK_H
#define DIPOLAR_HOST_BACKENDS_TASK_H

#include <stdbool.h>

#include "dipolar/evaluate.h"
#include "kernels/base/event/kernel_id.h"
#include "kernels/base/event/tables.h"
#include "kernels/integrator/phase_space/generator_table.h"

typedef struct task task;
typedef struct device_part device_part;
typedef dipolar_status steps_function(device_part *part, dipolar_error *error);

/* The start of a table, which cuda may compile into a kernel. */
typedef struct fixed_part {
    size_t bytes; /* 0 for none */
    bool unrolls; /* it is short enough for its loops to be unrolled */
    bool pays;    /* and those are most of the kernel's work */
} fixed_part;

struct task {
    kernel_id kernel;
    const leg_table *table; /* the head of the kernel's table */
    size_t table_bytes;
    fixed_part fixed;

    /* If set, cuda calls this for each chunk, in place of running the kernel. */
    steps_function *in_steps;
    bool lacks_alpha_s; /* FIELD_ALPHA_S is scratch, for those steps to fill */

    /* What the reference back end runs in the kernel's place, and what that reads. */
    void (*reference)(const task *job, const event_arrays *arrays, int64_t index);
    const void *subject;

    /* A field with rows but no data is scratch, which the back end provides; so are a NULL status and
     * the memory of the workspace. */
    int64_t count;
    event_arrays arrays;
    bool inputs_on_device;
    bool outputs_on_device;

    bool generates; /* into the scratch field FIELD_MOMENTA */
    generator_table generator;

    dipolar_totals *totals; /* NULL, or zeroed; gets the sums of FIELD_REAL, FIELD_SUM and FIELD_WEIGHT */
};

/* A chunk of a task on the device. Work on it is enqueued in `stream`. */
struct device_part {
    task job; /* all its fields that have rows are in device memory, as [rows][count] */
    int device;
    void *stream;
    /* Runs `job`, or a copy with another kernel or fewer fields. */
    dipolar_status (*run)(device_part *part, const task *step, dipolar_error *error);
};

/* Where a batch's events come from. */
typedef struct event_source {
    int64_t count;
    dipolar_layout layout;
    dipolar_memory input_memory;
    dipolar_memory output_memory;
    const double *momenta;
    const dipolar_generator *generator;
    const double *alpha_s;
} event_source;

/* Checks and enters the count, the layout and the memories alone, for a kernel that reads no momenta. */
dipolar_status dp_task_set_shape(task *job, const event_source *source, dipolar_error *error);

/* Checks the source and enters it into a task whose table is set. */
dipolar_status dp_task_set_source(task *job, const event_source *source, dipolar_error *error);

/* Enters one of the caller's arrays, unless it is NULL. */
void dp_task_set_field(task *job, field_id id, const double *data, int64_t rows, dipolar_layout layout);

/* The `count` events from `first` on, without totals. */
task dp_task_part(const task *job, int64_t first, int64_t count);

#endif
