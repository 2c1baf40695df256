/* A provider on the device, against the same amplitudes from one on the host. They are made up, and depend on
 * all that a callback is told. */
#include <cuda_runtime_api.h>
#include <string.h>

#include "dipolar/run.h"
#include "tests/core/mixed_events.h"
#include "tests/operators/support.h"

enum { EVENTS = 300, SEVERAL_CHUNKS = 400000 };

typedef enum conduct { ANSWERS, FORGETS_THE_SPIN, FORGETS_THE_REAL, FAILS } conduct;

typedef struct amplitudes {
    bool on_device;
    conduct conduct;
} amplitudes;

/* A host copy, as [count][rows]. */
static double *fetch(const amplitudes *self, const dipolar_points *points, const double *array, int rows) {
    const size_t bytes = (size_t)(points->count * rows) * sizeof(double);
    double *copy = allocate(1, bytes);
    assert_true((points->stream != NULL) == self->on_device);
    if (!self->on_device)
        return memcpy(copy, array, bytes);
    assert_int_equal(cudaMemcpyAsync(copy, array, bytes, cudaMemcpyDeviceToHost, points->stream),
                     cudaSuccess);
    assert_int_equal(cudaStreamSynchronize(points->stream), cudaSuccess);
    double *by_point = transposed(copy, rows, points->count);
    free(copy);
    return by_point;
}

static void answer(const amplitudes *self, const dipolar_points *points, double *to, double number,
                   const double *vector) {
    const int rows = 4 * points->legs;
    double *momenta = fetch(self, points, points->momenta, rows),
           *values = fetch(self, points, points->alpha_s, 1);
    double *v = vector ? fetch(self, points, vector, 4) : NULL;
    for (int64_t n = 0; n < points->count; n++) {
        double sum = number + (v ? v[4 * n + 1] + 2 * v[4 * n + 3] : 0);
        for (int row = 0; row < rows; row++)
            sum += 1e-4 * (row + 1) * momenta[n * rows + row];
        values[n] *= sum;
    }
    const size_t bytes = (size_t)points->count * sizeof(double);
    if (self->on_device)
        assert_int_equal(cudaMemcpyAsync(to, values, bytes, cudaMemcpyHostToDevice, points->stream),
                         cudaSuccess);
    else
        memcpy(to, values, bytes);
    free(v);
    free(values);
    free(momenta);
}

static int born(void *user, const dipolar_born_request *request) {
    const amplitudes *self = user;
    const double number = request->born + 0.1 * request->emitter + 0.01 * request->spectator;
    answer(self, request->points, request->colour, number, NULL);
    if (request->spin && self->conduct != FORGETS_THE_SPIN)
        answer(self, request->points, request->spin, number, request->vector);
    return self->conduct == FAILS ? 7 : 0;
}

static int real(void *user, const dipolar_points *points, double *squared) {
    if (((const amplitudes *)user)->conduct != FORGETS_THE_REAL)
        answer(user, points, squared, 0, NULL);
    return 0;
}

static dipolar_options *options_with(amplitudes *source) {
    const dipolar_provider provider = {.size = sizeof provider, .user = source, .born = born, .real = real};
    dipolar_options *options = options_of(&(setup){.cut = {0.3, 0.3, 0.3, 0.3}});
    assert_succeeds((source->on_device ? dipolar_options_set_device_provider
                                       : dipolar_options_set_provider)(options, &provider, &error));
    return options;
}

static dipolar_plan *plan_with(const char *process, amplitudes *source) {
    dipolar_options *options = options_with(source);
    dipolar_plan *plan = plan_of(process, options);
    dipolar_options_destroy(options);
    return plan;
}

static void weights_are_those_from_the_host(void **state) {
    dipolar_engine_settings settings = test_settings();
    settings.staging_bytes = SEVERAL_CHUNKS;
    dipolar_engine *engine = engine_of(&settings);
    double *momenta = mixed_events(EVENTS), alpha_s[EVENTS];
    for (int n = 0; n < EVENTS; n++)
        alpha_s[n] = 0.1 + 1e-4 * n;
    for (conduct how = ANSWERS; how < FAILS; how++) {
        amplitudes sources[2] = {{false, how}, {true, how}};
        dipolar_plan *plans[2];
        dipolar_batch batches[2];
        for (int n = 0; n < 2; n++) {
            plans[n] = plan_with(MIXED_PROCESS, &sources[n]);
            batches[n] = allocate_outputs(plans[n], EVENTS);
            batches[n].momenta = momenta;
            batches[n].alpha_s = how == ANSWERS ? alpha_s : NULL;
            assert_succeeds(dipolar_evaluate(n ? engine : *state, plans[n], &batches[n], &error));
        }
        assert_same_outputs(plans[0], &batches[1], &batches[0]);
        assert_memory_equal(batches[1].totals->events, batches[0].totals->events,
                            sizeof batches->totals->events);
        assert_true((batches[1].totals->events[DIPOLAR_EVENT_SINGULAR] > 0) == (how != ANSWERS));
        assert_close(batches[1].totals->weight, batches[0].totals->weight, 1e-12);
        for (int n = 0; n < 2; n++) {
            free_outputs(&batches[n]);
            dipolar_plan_destroy(plans[n]);
        }
    }
    free(momenta);
    dipolar_engine_destroy(engine);
}

/* With identical gluons, and in the layout that kernels could use in place. */
static void arrays_on_the_device_serve_too(void **state) {
    amplitudes sources[2] = {{false, ANSWERS}, {true, ANSWERS}};
    const dipolar_generator generator = {.size = sizeof generator, .sqrt_s = 1000};
    dipolar_plan *plans[2] = {plan_with("g g > g g g", &sources[0]), plan_with("g g > g g g", &sources[1])};
    double expected[EVENTS], found[EVENTS];
    dipolar_batch batch = {.size = sizeof batch,
                           .count = EVENTS,
                           .layout = DIPOLAR_EVENTS_LAST,
                           .generator = &generator,
                           .weight = expected};
    assert_succeeds(dipolar_evaluate(*state, plans[0], &batch, &error));
    batch.output_memory = DIPOLAR_DEVICE;
    assert_succeeds(dipolar_device_allocate(0, sizeof found, (void **)&batch.weight, &error));
    assert_succeeds(dipolar_evaluate(*state, plans[1], &batch, &error));
    assert_succeeds(dipolar_device_copy(0, found, batch.weight, sizeof found, &error));
    assert_true(isfinite(expected[0]) && expected[0] != 0);
    assert_memory_equal(found, expected, sizeof found);
    dipolar_device_free(0, batch.weight);
    dipolar_plan_destroy(plans[0]);
    dipolar_plan_destroy(plans[1]);
}

static void operators_are_those_from_the_host(void **state) {
    amplitudes sources[2] = {{false, ANSWERS}, {true, ANSWERS}};
    sample points[2];
    for (int n = 0; n < 2; n++) {
        dipolar_options *options = options_with(&sources[n]);
        dipolar_operators *operators = NULL;
        assert_succeeds(
            dipolar_operators_parse("g g > t t~, u u~ > t t~", options, NULL, &operators, &error));
        dipolar_options_destroy(options);
        points[n] = make_sample(operators, EVENTS);
        generate(&points[n], 500);
        want(&points[n], NULL);
        evaluate(*state, &points[n]);
    }
    assert_true(points[1].batch.born[0] != 0);
    assert_same_samples(&points[1], &points[0]);
    free_sample(&points[0]);
    free_sample(&points[1]);
}

static void a_failure_blanks_the_outputs_and_a_cpu_is_refused(void **state) {
    amplitudes source = {true, FAILS};
    dipolar_plan *plan = plan_with(MIXED_PROCESS, &source);
    double *momenta = mixed_events(EVENTS);
    dipolar_batch batch = allocate_outputs(plan, EVENTS);
    batch.momenta = momenta;
    assert_fails(dipolar_evaluate(*state, plan, &batch, &error), DIPOLAR_ERROR_PROVIDER, "returned 7");
    assert_all_failed(plan, &batch);
    source.conduct = ANSWERS;
    assert_succeeds(dipolar_evaluate(*state, plan, &batch, &error));
    dipolar_engine *reference = reference_engine();
    assert_fails(dipolar_evaluate(reference, plan, &batch, &error), DIPOLAR_ERROR_ARGUMENT,
                 "needs the cuda back end");
    dipolar_engine_destroy(reference);
    free_outputs(&batch);
    free(momenta);
    dipolar_plan_destroy(plan);
}

static void a_run_refuses_it_until_it_is_replaced(void **state) {
    amplitudes source = {true, ANSWERS};
    dipolar_options *options = options_with(&source);
    const dipolar_run_settings settings = {.size = sizeof settings,
                                           .process = "e+ e- > t t~",
                                           .options = options,
                                           .sqrt_s = 500,
                                           .events = 1000};
    dipolar_run *run = NULL;
    assert_fails(dipolar_run_create(*state, &settings, &run, &error), DIPOLAR_ERROR_ARGUMENT,
                 "a run cannot use a provider on the device");
    assert_succeeds(dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_AUTO, &error));
    assert_succeeds(dipolar_run_create(*state, &settings, &run, &error));
    dipolar_run_destroy(run);
    dipolar_options_destroy(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_are_those_from_the_host),
        cmocka_unit_test(arrays_on_the_device_serve_too),
        cmocka_unit_test(operators_are_those_from_the_host),
        cmocka_unit_test(a_failure_blanks_the_outputs_and_a_cpu_is_refused),
        cmocka_unit_test(a_run_refuses_it_until_it_is_replaced),
    };
    return RUN_WITH_ENGINE(tests);
}
