#include "exercises.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/error.h"

#define PROCESS "g g > t t~ g"
enum { ROWS = 5 * 4 };

/* The outputs of one call. */
typedef struct weights {
    double *real, *sum, *weight;
    uint8_t *status;
    dipolar_totals totals;
} weights;

/* What an exercise on a batch holds. The events are generated, unless there are momenta. */
typedef struct workpiece {
    const exercise_setup *setup;
    dipolar_plan *plan;
    int64_t count;
    double *momenta;
    weights found, expected;
} workpiece;

static bool is_cuda(const exercise_setup *setup) {
    return dipolar_engine_describe(setup->engine)->backend == DIPOLAR_BACKEND_CUDA;
}

/* Enough for several launches on a GPU, with some left over. The reference is too slow for many. */
static int64_t events_for(const exercise_setup *setup, int per_multiprocessor, int on_cpu) {
    enum { LEFT_OVER = 257 };
    const dipolar_engine_info *info = dipolar_engine_describe(setup->engine);
    if (info->backend == DIPOLAR_BACKEND_REFERENCE)
        return LEFT_OVER;
    return LEFT_OVER + (is_cuda(setup) ? (int64_t)per_multiprocessor * info->multiprocessors : on_cpu);
}

static void take_error(exercise_result *result, double difference, double scale) {
    const double error = difference == 0 ? 0 : fabs(difference) / scale;
    result->error = fmax(result->error, isnan(error) ? INFINITY : error);
}

static void require(exercise_result *result, bool holds) { result->error = holds ? result->error : INFINITY; }

static bool allocate_weights(weights *made, int64_t count) {
    made->real = calloc((size_t)count, 3 * sizeof(double) + 1);
    if (!made->real)
        return false;
    made->sum = made->real + count;
    made->weight = made->sum + count;
    made->status = (uint8_t *)(made->weight + count);
    return true;
}

/* The physics is the default one, whatever the options say. */
static dipolar_status plan_process(dipolar_amplitudes amplitudes, dipolar_plan **plan, dipolar_error *error) {
    dipolar_options *options = NULL;
    TRY(dipolar_options_create(&options, error));
    dipolar_status status = dipolar_options_set_amplitudes(options, amplitudes, error);
    if (status == DIPOLAR_OK)
        status = dipolar_plan_parse(PROCESS, options, plan, error);
    dipolar_options_destroy(options);
    return status;
}

typedef dipolar_status batch_exercise(workpiece *work, exercise_result *result, dipolar_error *error);

static dipolar_status on_batch(batch_exercise *run, const exercise_setup *setup, int64_t count,
                               exercise_result *result, dipolar_error *error) {
    workpiece work = {.setup = setup, .count = count};
    result->events = count;
    dipolar_status status = plan_process(DIPOLAR_AMPLITUDES_AUTO, &work.plan, error);
    if (status == DIPOLAR_OK)
        status = allocate_weights(&work.found, count) && allocate_weights(&work.expected, count)
                     ? run(&work, result, error)
                     : FAIL_MEMORY(error);
    free(work.momenta);
    free(work.found.real);
    free(work.expected.real);
    dipolar_plan_destroy(work.plan);
    return status;
}

static dipolar_generator generator_of(const workpiece *work) {
    return (dipolar_generator){
        .size = sizeof(dipolar_generator), .sqrt_s = 1000, .seed = work->setup->chosen->seed};
}

static dipolar_status weigh(const workpiece *work, dipolar_engine *engine, weights *into,
                            dipolar_error *error) {
    const dipolar_generator generator = generator_of(work);
    const dipolar_batch batch = {.size = sizeof batch,
                                 .count = work->count,
                                 .momenta = work->momenta,
                                 .generator = work->momenta ? NULL : &generator,
                                 .status = into->status,
                                 .real = into->real,
                                 .sum = into->sum,
                                 .weight = into->weight,
                                 .totals = &into->totals};
    return dipolar_evaluate(engine, work->plan, &batch, error);
}

static bool have_same_bits(const workpiece *work) {
    return memcmp(work->found.real, work->expected.real, (size_t)work->count * (3 * sizeof(double) + 1)) == 0;
}

/* Every `period`th event has a gluon with 1e-8 of its greatest energy. The others are generic. */
static dipolar_status make_soft_events(workpiece *work, int period, dipolar_error *error) {
    work->momenta = malloc((size_t)work->count * ROWS * sizeof(double));
    if (!work->momenta)
        return FAIL_MEMORY(error);
    dipolar_approach approach = {.size = sizeof approach, .lambda = 1e-8, .seed = work->setup->chosen->seed};
    for (int64_t n = 0; n < work->count; n++) {
        approach.limit =
            (dipolar_limit){n % period == 0 ? DIPOLAR_REGION_SOFT : DIPOLAR_REGION_GENERIC, 4, -1};
        approach.first_event = (uint64_t)n;
        TRY(dipolar_approach_limit(work->plan, &approach, 1, work->momenta + n * ROWS, error));
    }
    return DIPOLAR_OK;
}

static void compare_weights(const workpiece *work, exercise_result *result) {
    const weights *found = &work->found, *expected = &work->expected;
    for (int64_t n = 0; n < work->count; n++) {
        const double scale = fabs(expected->real[n]) + fabs(expected->sum[n]);
        take_error(result, found->real[n] - expected->real[n], scale);
        take_error(result, found->sum[n] - expected->sum[n], scale);
        take_error(result, found->weight[n] - expected->weight[n], scale);
        require(result, found->status[n] <= DIPOLAR_EVENT_RESCUED);
    }
}

static dipolar_status hold_against_witness(workpiece *work, exercise_result *result, dipolar_error *error) {
    TRY(weigh(work, work->setup->engine, &work->found, error));
    TRY(weigh(work, work->setup->witness, &work->expected, error));
    compare_weights(work, result);
    return DIPOLAR_OK;
}

static dipolar_status large_batch(const exercise_setup *setup, exercise_result *result,
                                  dipolar_error *error) {
    return on_batch(hold_against_witness, setup, events_for(setup, 17 * 512, 200000), result, error);
}

static void compare_total(exercise_result *result, double total, const double *terms, int64_t count) {
    long double sum = 0, size = 0;
    for (int64_t n = 0; n < count; n++) {
        sum += terms[n];
        size += fabs(terms[n]);
    }
    take_error(result, (double)(total - sum), (double)size);
}

/* The totals of a call that stores nothing, against the sums of what another one stores. */
static dipolar_status add_up(workpiece *work, exercise_result *result, dipolar_error *error) {
    const weights *stored = &work->found;
    const dipolar_generator generator = generator_of(work);
    dipolar_totals totals;
    const dipolar_batch batch = {
        .size = sizeof batch, .count = work->count, .generator = &generator, .totals = &totals};
    TRY(dipolar_evaluate(work->setup->engine, work->plan, &batch, error));
    TRY(weigh(work, work->setup->engine, &work->found, error));
    compare_total(result, totals.real, stored->real, work->count);
    compare_total(result, totals.sum, stored->sum, work->count);
    compare_total(result, totals.weight, stored->weight, work->count);
    int64_t counts[DIPOLAR_EVENT_STATUS_LIMIT] = {0};
    for (int64_t n = 0; n < work->count; n++)
        counts[stored->status[n] % DIPOLAR_EVENT_STATUS_LIMIT]++;
    require(result, memcmp(counts, totals.events, sizeof counts) == 0);
    return DIPOLAR_OK;
}

static dipolar_status totals(const exercise_setup *setup, exercise_result *result, dipolar_error *error) {
    return on_batch(add_up, setup, events_for(setup, 512, 20000), result, error);
}

/* Against the closed forms. */
static dipolar_status recurse(workpiece *work, exercise_result *result, dipolar_error *error) {
    TRY(weigh(work, work->setup->witness, &work->expected, error));
    dipolar_plan_destroy(work->plan);
    work->plan = NULL;
    TRY(plan_process(DIPOLAR_AMPLITUDES_RECURSION, &work->plan, error));
    TRY(weigh(work, work->setup->engine, &work->found, error));
    compare_weights(work, result);
    return DIPOLAR_OK;
}

static dipolar_status recursion(const exercise_setup *setup, exercise_result *result, dipolar_error *error) {
    return on_batch(recurse, setup, events_for(setup, 256, 5000), result, error);
}

/* The weight is 1e-8 of the real here, so doubles would get no digit of it. */
static dipolar_status rescue_all(workpiece *work, exercise_result *result, dipolar_error *error) {
    TRY(make_soft_events(work, 1, error));
    TRY(weigh(work, work->setup->engine, &work->found, error));
    TRY(weigh(work, work->setup->witness, &work->expected, error));
    const bool is_reference =
        dipolar_engine_describe(work->setup->engine)->backend == DIPOLAR_BACKEND_REFERENCE;
    for (int64_t n = 0; n < work->count; n++) {
        take_error(result, work->found.weight[n] - work->expected.weight[n], fabs(work->expected.weight[n]));
        require(result, work->found.status[n] == (is_reference ? DIPOLAR_EVENT_OK : DIPOLAR_EVENT_RESCUED));
    }
    return DIPOLAR_OK;
}

static dipolar_status rescue(const exercise_setup *setup, exercise_result *result, dipolar_error *error) {
    return on_batch(rescue_all, setup, 1000, result, error);
}

/* `memory` has room for the momenta, and then for outputs like those of `weights`. */
static dipolar_status weigh_in_stream(workpiece *work, double *memory, void *stream, dipolar_error *error) {
    dipolar_engine *engine = work->setup->engine;
    const int device = dipolar_engine_describe(engine)->device;
    const int64_t count = work->count;
    double *real = memory + count * ROWS;
    const dipolar_batch batch = {.size = sizeof batch,
                                 .count = count,
                                 .input_memory = DIPOLAR_DEVICE,
                                 .output_memory = DIPOLAR_DEVICE,
                                 .momenta = memory,
                                 .real = real,
                                 .sum = real + count,
                                 .weight = real + 2 * count,
                                 .status = (uint8_t *)(real + 3 * count)};
    TRY(dipolar_device_copy(device, memory, work->momenta, (size_t)count * ROWS * sizeof(double), error));
    TRY(dipolar_engine_use_stream(engine, stream, error));
    const dipolar_status status = dipolar_evaluate(engine, work->plan, &batch, error);
    (void)dipolar_engine_use_stream(engine, NULL, NULL);
    TRY(status);
    TRY(dipolar_device_wait(device, stream, error));
    return dipolar_device_copy(device, work->found.real, real, (size_t)count * (3 * sizeof(double) + 1),
                               error);
}

/* Against the same engine with host arrays. */
static dipolar_status stay_on_device(workpiece *work, exercise_result *result, dipolar_error *error) {
    void *const per_thread_stream = (void *)2; /* NOLINT(performance-no-int-to-ptr): cudaStreamPerThread */
    const int device = dipolar_engine_describe(work->setup->engine)->device;
    void *memory = NULL;
    TRY(make_soft_events(work, 50, error));
    TRY(weigh(work, work->setup->engine, &work->expected, error));
    TRY(dipolar_device_allocate(device, (size_t)work->count * (ROWS + 4) * sizeof(double), &memory, error));
    const dipolar_status status = weigh_in_stream(work, memory, per_thread_stream, error);
    dipolar_device_free(device, memory);
    require(result, have_same_bits(work));
    return status;
}

static dipolar_status device_arrays(const exercise_setup *setup, exercise_result *result,
                                    dipolar_error *error) {
    return is_cuda(setup) ? on_batch(stay_on_device, setup, 5001, result, error) : DIPOLAR_OK;
}

static dipolar_status weigh_both_ways(workpiece *work, exercise_result *result, dipolar_error *error) {
    dipolar_engine_settings plain = work->setup->chosen->engine;
    plain.specialise = DIPOLAR_SPECIALISE_NEVER;
    dipolar_engine *general = NULL, *specialising = open_specialising_twin(work->setup->chosen);
    if (!specialising) {
        result->events = 0;
        return DIPOLAR_OK;
    }
    dipolar_status status = dipolar_engine_create(&plain, &general, error);
    if (status == DIPOLAR_OK)
        status = weigh(work, general, &work->expected, error);
    if (status == DIPOLAR_OK)
        status = weigh(work, specialising, &work->found, error);
    require(result, have_same_bits(work));
    dipolar_engine_destroy(general);
    close_engine(specialising);
    return status;
}

static dipolar_status specialised(const exercise_setup *setup, exercise_result *result,
                                  dipolar_error *error) {
    const bool applies = is_cuda(setup) && setup->chosen->engine.specialise != DIPOLAR_SPECIALISE_NEVER;
    return applies ? on_batch(weigh_both_ways, setup, 5001, result, error) : DIPOLAR_OK;
}

enum { BINS = 4 };

static dipolar_status finish_run(dipolar_engine *engine, const dipolar_run_settings *card, dipolar_run **run,
                                 dipolar_error *error) {
    TRY(dipolar_run_create(engine, card, run, error));
    return dipolar_run_step(*run, INFINITY, error);
}

static void compare_runs(const dipolar_run_results *found, const dipolar_run_results *expected,
                         exercise_result *result) {
    const double scale = expected->totals[DIPOLAR_PART_SUM][0].value;
    result->events = found->warm_up_points + found->points[DIPOLAR_PART_SUM];
    require(result,
            found->finished && found->statuses[DIPOLAR_EVENT_OK] + found->statuses[DIPOLAR_EVENT_RESCUED] ==
                                   found->points[DIPOLAR_PART_SUM]);
    for (int part = 0; part <= DIPOLAR_PART_SUM; part++) {
        for (int n = 0; n < DIPOLAR_VARIATIONS; n++) {
            take_error(result, found->totals[part][n].value - expected->totals[part][n].value, scale);
            take_error(result, found->totals[part][n].error - expected->totals[part][n].error, scale);
        }
        for (int n = 0; n < DIPOLAR_VARIATIONS * (BINS + 2); n++)
            take_error(result,
                       found->histograms[0]->parts[part][n].value -
                           expected->histograms[0]->parts[part][n].value,
                       scale);
    }
}

/* Both engines take the same points, so they differ by rounding alone. */
static dipolar_status short_run(const exercise_setup *setup, exercise_result *result, dipolar_error *error) {
    const double edges[BINS + 1] = {0, 60, 100, 140, 180};
    dipolar_analysis *analysis = NULL;
    TRY(dipolar_analysis_create(&analysis, error));
    const dipolar_run_settings card = {.size = sizeof card,
                                       .process = "e+ e- > t t~",
                                       .sqrt_s = 500,
                                       .analysis = analysis,
                                       .vary_scales = 1,
                                       .events = events_for(setup, 128, 10000) + 3000,
                                       .seed = setup->chosen->seed};
    dipolar_run *found = NULL, *expected = NULL;
    dipolar_status status = dipolar_analysis_add_histogram(analysis, "pt(t)", BINS, edges, error);
    if (status == DIPOLAR_OK)
        status = finish_run(setup->engine, &card, &found, error);
    if (status == DIPOLAR_OK)
        status = finish_run(setup->witness, &card, &expected, error);
    if (status == DIPOLAR_OK)
        compare_runs(dipolar_run_result(found), dipolar_run_result(expected), result);
    dipolar_run_destroy(found);
    dipolar_run_destroy(expected);
    dipolar_analysis_destroy(analysis);
    return status;
}

const exercise exercises[] = {
    {"totals", 1e-12, totals},
    {"large batch", 1e-9, large_batch},
    {"device arrays", 0, device_arrays},
    {"recursion", 1e-9, recursion},
    {"rescue", 1e-9, rescue},
    {"specialised", 0, specialised},
    {"run", 1e-9, short_run},
    {NULL, 0, NULL},
};
