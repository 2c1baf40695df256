/* Runs an engine and the reference on the same events, a few megabytes of outputs at a time. */
#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "host/base/error.h"
#include "host/subtraction/check/measures.h"
#include "host/subtraction/check/sample.h"

enum { CHUNK_BYTES = 4 << 20, MAX_LIMITS = DIPOLAR_MAX_LEGS * DIPOLAR_MAX_LEGS };

typedef struct trial {
    const dipolar_plan *plan;
    dipolar_sample sample;
    int64_t components; /* of one event */
    int64_t chunk;      /* events at a time */
    dipolar_limit limits[MAX_LIMITS];
    int limit_count;
    dipolar_engine *engines[2]; /* the one on trial, and the reference */
    dipolar_batch batches[2];
    double *generated;
} trial;

/* Leaves `*failed` as it is on success, so that one test serves a run of calls. */
static void *allocate(int64_t count, size_t size, bool *failed) {
    void *const memory = calloc((size_t)count + 1, size);
    *failed |= !memory;
    return memory;
}

static dipolar_batch allocate_outputs(const trial *t, bool *failed) {
    const int64_t rows = t->chunk * dipolar_plan_dipole_count(t->plan);
    const bool borns = dipolar_plan_has_borns(t->plan), real = dipolar_plan_has_real(t->plan);
    return (dipolar_batch){.size = sizeof(dipolar_batch),
                           .status = allocate(t->chunk, sizeof(uint8_t), failed),
                           .event = allocate(t->chunk * t->components, sizeof(double), failed),
                           .mapped = allocate(rows * (t->components - 4), sizeof(double), failed),
                           .variables = allocate(2 * rows, sizeof(double), failed),
                           .scalar = allocate(rows, sizeof(double), failed),
                           .tensor = allocate(rows, sizeof(double), failed),
                           .vector = allocate(4 * rows, sizeof(double), failed),
                           .average = allocate(rows, sizeof(double), failed),
                           .value = borns ? allocate(rows, sizeof(double), failed) : NULL,
                           .real = real ? allocate(t->chunk, sizeof(double), failed) : NULL,
                           .sum = borns ? allocate(t->chunk, sizeof(double), failed) : NULL,
                           .weight = borns && real ? allocate(t->chunk, sizeof(double), failed) : NULL};
}

static void free_outputs(const dipolar_batch *b) {
    void *const arrays[] = {b->status, b->event,   b->mapped, b->variables, b->scalar, b->tensor,
                            b->vector, b->average, b->value,  b->real,      b->sum,    b->weight};
    for (size_t n = 0; n < sizeof arrays / sizeof *arrays; n++)
        free(arrays[n]);
}

/* The limit and the lambda of an event of a sweep. */
static dipolar_discrepancy place_of(const trial *t, int64_t event) {
    dipolar_discrepancy place = {.event = event, .limit = {DIPOLAR_REGION_GENERIC, -1, -1}};
    if (t->sample.momenta || t->sample.region == DIPOLAR_REGION_GENERIC)
        return place;
    place.limit = t->limits[((uint64_t)event + t->sample.seed) % (uint64_t)t->limit_count];
    double last = 1e-12;
    if (t->sample.region == DIPOLAR_REGION_QUASI_COLLINEAR) {
        /* m / lambda is about sqrt(s), which has to stay below 1e12 GeV. */
        const double *const masses = dipolar_plan_process(t->plan)->masses;
        last = fmin(0.1, fmax(1e-8, 1e-11 * fmax(masses[place.limit.emitted], masses[place.limit.partner])));
    }
    const double progress = t->sample.count > 1 ? (double)event / (double)(t->sample.count - 1) : 1;
    place.lambda = 0.1 * pow(last / 0.1, progress);
    return place;
}

static dipolar_status generate(const trial *t, int64_t first, int64_t count, dipolar_error *error) {
    for (int64_t n = 0; n < count; n++) {
        const dipolar_discrepancy place = place_of(t, first + n);
        const dipolar_approach approach = {.size = sizeof approach,
                                           .limit = place.limit,
                                           .lambda = place.lambda,
                                           .sqrt_s = t->sample.sqrt_s,
                                           .rapidity = t->sample.rapidity,
                                           .seed = t->sample.seed,
                                           .first_event = (uint64_t)place.event};
        TRY(dipolar_approach_limit(t->plan, &approach, 1, t->generated + n * t->components, error));
    }
    return DIPOLAR_OK;
}

static void measure_chunk(const trial *t, const dipolar_batch *batch, int64_t first,
                          dipolar_comparison *result) {
    for (int64_t n = 0; n < batch->count; n++) {
        const dipolar_discrepancy place = place_of(t, first + n);
        dp_measure_event(t->plan, batch, &t->batches[1], n, &place, result->worst);
    }
}

static dipolar_status compare_chunk(trial *t, int64_t first, int64_t count, dipolar_comparison *result,
                                    dipolar_error *error) {
    if (!t->sample.momenta)
        TRY(generate(t, first, count, error));
    for (int side = 0; side < 2; side++) {
        t->batches[side].count = count;
        t->batches[side].momenta =
            t->sample.momenta ? t->sample.momenta + first * t->components : t->generated;
        TRY(dipolar_evaluate(t->engines[side], t->plan, &t->batches[side], error));
    }
    dipolar_batch batch = t->batches[0];
    measure_chunk(t, &batch, first, result);
    for (int64_t n = 0; n < count; n++) {
        result->rescued += batch.status[n] == DIPOLAR_EVENT_RESCUED;
        result->refused += batch.status[n] > DIPOLAR_EVENT_RESCUED;
    }
    if (batch.value || batch.real) {
        /* Without amplitudes an engine runs another kernel, and stays in double precision nearer to a limit.
         */
        batch.value = batch.real = batch.sum = batch.weight = NULL;
        TRY(dipolar_evaluate(t->engines[0], t->plan, &batch, error));
        measure_chunk(t, &batch, first, result);
    }
    return DIPOLAR_OK;
}

dipolar_status dp_open_reference(const dipolar_engine *engine, dipolar_engine **reference,
                                 dipolar_error *error) {
    const dipolar_engine_settings settings = {.size = sizeof settings,
                                              .backend = DIPOLAR_BACKEND_REFERENCE,
                                              .threads = dipolar_engine_describe(engine)->threads};
    return dipolar_engine_create(&settings, reference, error);
}

/* The caller frees what this leaves in `t`. */
static dipolar_status run_trial(trial *t, dipolar_comparison *result, dipolar_error *error) {
    const int64_t doubles = (dipolar_plan_dipole_count(t->plan) + 1) * (t->components + 6);
    const int64_t fitting = 1 + CHUNK_BYTES / (doubles * (int64_t)sizeof(double));
    t->chunk = result->events < fitting ? result->events : fitting;
    bool failed = false;
    t->generated = allocate(t->chunk * t->components, sizeof(double), &failed);
    for (int side = 0; side < 2; side++)
        t->batches[side] = allocate_outputs(t, &failed);
    if (failed)
        return FAIL_MEMORY(error);
    TRY(dp_open_reference(t->engines[0], &t->engines[1], error));
    for (int64_t first = 0; first < result->events; first += t->chunk) {
        const int64_t left = result->events - first;
        TRY(compare_chunk(t, first, left < t->chunk ? left : t->chunk, result, error));
    }
    return DIPOLAR_OK;
}

dipolar_status dp_adopt_sample(dipolar_sample *ours, const dipolar_sample *sample, dipolar_error *error) {
    TRY(dp_adopt_struct(ours, sizeof *ours, sample, "dipolar_sample", error));
    if (ours->count < 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the count of events is %" PRId64, ours->count);
    if (!ours->momenta && !dipolar_region_name(ours->region))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%d is no region", (int)ours->region);
    if (!isfinite(ours->allowed) || ours->allowed < 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "the allowed error is %g; it must be finite and not negative", ours->allowed);
    return DIPOLAR_OK;
}

void dp_judge(const dipolar_sample *sample, dipolar_comparison *result) {
    result->passed = sample->momenta || result->refused == 0;
    for (int group = 0; group < DIPOLAR_GROUP_LIMIT; group++)
        result->passed &= result->worst[group].error <= result->allowed;
}

dipolar_status dipolar_compare(dipolar_engine *engine, const dipolar_plan *plan, const dipolar_sample *sample,
                               dipolar_comparison *comparison, dipolar_error *error) {
    REQUIRE(engine, error);
    REQUIRE(plan, error);
    REQUIRE(sample, error);
    REQUIRE(comparison, error);
    trial t = {.plan = plan, .components = 4 * dipolar_plan_process(plan)->legs, .engines = {engine}};
    TRY(dp_adopt_sample(&t.sample, sample, error));
    if (t.sample.allowed == 0)
        t.sample.allowed = !t.sample.momenta && t.sample.region == DIPOLAR_REGION_GENERIC ? 1e-12 : 1e-9;
    t.limit_count = dipolar_plan_limits(plan, t.sample.region, t.limits, MAX_LIMITS);
    dipolar_comparison result = {.allowed = t.sample.allowed,
                                 .events = t.sample.momenta || t.limit_count > 0 ? t.sample.count : 0};

    const dipolar_status status = run_trial(&t, &result, error);
    dipolar_engine_destroy(t.engines[1]);
    free_outputs(&t.batches[0]);
    free_outputs(&t.batches[1]);
    free(t.generated);
    TRY(status);

    dp_judge(&t.sample, &result);
    *comparison = result;
    return DIPOLAR_OK;
}
