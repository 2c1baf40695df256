#include "workloads.h"

#include <stdio.h>
#include <stdlib.h>

#define TOP_PAIR_AND_GLUON "g g > t t~ g"
#define TOP_PAIR_AND_GLUONS "g g > t t~ g g"

const workload workloads[] = {
    {"dipoles", "mapping and kernel, coefficients stored", TOP_PAIR_AND_GLUON, DIPOLAR_AMPLITUDES_NONE,
     STORE_COEFFICIENTS, 120, true},
    {"mapped", "the same, and every Born momentum stored", TOP_PAIR_AND_GLUON, DIPOLAR_AMPLITUDES_NONE,
     STORE_COEFFICIENTS | STORE_MAPPED, 56, true},
    {"many_legs", "mapping and kernel, coefficients stored", "g g > t t~ u u~ g g g g g g",
     DIPOLAR_AMPLITUDES_NONE, STORE_COEFFICIENTS, 24, true},
    {"weight", "real minus dipoles", TOP_PAIR_AND_GLUON, DIPOLAR_AMPLITUDES_CLOSED, STORE_WEIGHT, 1000,
     false},
    {"stream", "generate, real minus dipoles, sum", TOP_PAIR_AND_GLUON, DIPOLAR_AMPLITUDES_CLOSED,
     GENERATE_AND_SUM, 50000, false},
    {"tree", "the real alone, by recursion", TOP_PAIR_AND_GLUON, DIPOLAR_AMPLITUDES_RECURSION, STORE_REAL,
     256, false},
    {"tree_six", "the real alone, by recursion", TOP_PAIR_AND_GLUONS, DIPOLAR_AMPLITUDES_RECURSION,
     STORE_REAL, 64, false},
    {"weight_six", "real minus dipoles, by recursion", TOP_PAIR_AND_GLUONS, DIPOLAR_AMPLITUDES_RECURSION,
     STORE_WEIGHT, 64, false},
    {"operators", "Borns, I, and the weights of P and K", "g g > t t~, u u~ > t t~, u~ u > t t~",
     DIPOLAR_AMPLITUDES_CLOSED, STORE_OPERATORS, 1000, false},
    {"loops", "one-loop amplitudes", "g g > t t~, u u~ > t t~, u~ u > t t~", DIPOLAR_AMPLITUDES_CLOSED,
     STORE_OPERATORS | ONLY_LOOPS, 1000, false},
    {0},
};

static int64_t events_per_call(const workload *load, const dipolar_engine *engine, int64_t rows) {
    enum { GPU_BYTES = 64 << 20, SLOW_EVENTS = 8 };
    const dipolar_engine_info *info = dipolar_engine_describe(engine);
    if (info->backend == DIPOLAR_BACKEND_REFERENCE || info->simulated)
        return SLOW_EVENTS;
    if (info->backend == DIPOLAR_BACKEND_CUDA)
        return GPU_BYTES / (rows * (int64_t)sizeof(double));
    return load->events * info->threads;
}

static dipolar_status plan_workload(trial *t, const workload *load, const dipolar_options *physics,
                                    dipolar_error *error) {
    dipolar_options *options = NULL;
    dipolar_status status = dipolar_options_copy(physics, &options, error);
    if (status == DIPOLAR_OK)
        status = dipolar_options_set_amplitudes(options, load->amplitudes, error);
    if (status == DIPOLAR_OK)
        status = load->work & STORE_OPERATORS ? open_operator_trial(t, load, options, error)
                                              : dipolar_plan_parse(load->process, options, &t->plan, error);
    dipolar_options_destroy(options);
    return status;
}

dipolar_status allocate_trial(trial *t, const workload *load, const trial_array *arrays, int count,
                              dipolar_error *error) {
    enum { CACHE_LINE = 64 };
    int64_t rows = 0;
    for (int n = 0; n < count; n++)
        rows += arrays[n].rows;
    t->units = t->batch.count = events_per_call(load, t->engine, rows);
    if (load->work & GENERATE_AND_SUM)
        return DIPOLAR_OK;

    const size_t bytes = (size_t)(rows * t->batch.count) * sizeof(double);
    double *next = t->memory = aligned_alloc(CACHE_LINE, (bytes / CACHE_LINE + 1) * CACHE_LINE);
    if (!next) {
        (void)snprintf(error->message, sizeof error->message, "out of host memory");
        return error->status = DIPOLAR_ERROR_MEMORY;
    }
    for (int n = 0; n < count; next += arrays[n++].rows * t->batch.count)
        *arrays[n].data = arrays[n].rows ? next : NULL;
    return DIPOLAR_OK;
}

static dipolar_status allocate_arrays(trial *t, const workload *load, double **momenta,
                                      dipolar_error *error) {
    const int64_t legs = dipolar_plan_process(t->plan)->legs, dipoles = dipolar_plan_dipole_count(t->plan);
    const int64_t coefficients = load->work & STORE_COEFFICIENTS ? dipoles : 0;
    const trial_array arrays[] = {
        {momenta, 4 * legs},
        {&t->batch.mapped, load->work & STORE_MAPPED ? dipoles * (legs - 1) * 4 : 0},
        {&t->batch.scalar, coefficients},
        {&t->batch.tensor, coefficients},
        {&t->batch.vector, 4 * coefficients},
        {&t->batch.real, load->work & STORE_REAL ? 1 : 0},
        {&t->batch.weight, load->work & STORE_WEIGHT ? 1 : 0},
    };
    const dipolar_status status = allocate_trial(t, load, arrays, sizeof arrays / sizeof *arrays, error);
    t->units *= load->per_dipole ? dipoles : 1;
    return status;
}

dipolar_status open_trial(trial *t, const workload *load, dipolar_engine *engine,
                          const dipolar_options *physics, uint64_t seed, dipolar_error *error) {
    *t = (trial){.engine = engine,
                 .batch = {.size = sizeof t->batch, .layout = DIPOLAR_EVENTS_LAST},
                 .generator = {.size = sizeof t->generator, .sqrt_s = 1000, .seed = seed}};
    if (load->work & STORE_OPERATORS)
        return plan_workload(t, load, physics, error);
    double *momenta = NULL;
    if (plan_workload(t, load, physics, error) || allocate_arrays(t, load, &momenta, error))
        return error->status;
    if (load->work & GENERATE_AND_SUM) {
        t->batch.generator = &t->generator;
        t->batch.totals = &t->totals;
        return DIPOLAR_OK;
    }
    t->batch.momenta = momenta;
    const dipolar_batch fill = {.size = sizeof fill,
                                .count = t->batch.count,
                                .layout = DIPOLAR_EVENTS_LAST,
                                .generator = &t->generator,
                                .event = momenta};
    return dipolar_evaluate(engine, t->plan, &fill, error);
}

dipolar_status run_trial(void *opened, dipolar_error *error) {
    trial *t = opened;
    if (t->operators)
        return dipolar_operators_evaluate(t->engine, t->operators, &t->operator_batch, error);
    /* New events each time, so that rescues come at their true rate. */
    t->generator.first_event += (uint64_t)t->batch.count;
    return dipolar_evaluate(t->engine, t->plan, &t->batch, error);
}

void close_trial(trial *t) {
    dipolar_plan_destroy(t->plan);
    dipolar_operators_destroy(t->operators);
    free(t->memory);
}
