/* Runs an engine and the reference on the same Born points, and measures every output of the operators. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/error.h"
#include "host/subtraction/check/measures.h"
#include "host/subtraction/check/points.h"
#include "host/subtraction/check/sample.h"
#include "host/subtraction/operators/arrays.h"
#include "host/subtraction/operators/operators.h"

/* A vector and a ragged one. */
enum { CHUNK = 12 };

typedef struct trial {
    const dipolar_operators *operators;
    const dipolar_process *born;
    dipolar_sample sample;
    dipolar_engine *engines[2]; /* the one on trial, and the reference */
    dipolar_operator_batch batches[2];
    double *arrays[2][ARRAYS]; /* in the order of dp_operator_arrays() */
    uint8_t status[2][CHUNK];
    double momenta[CHUNK * MAX_LEGS * 4];
    dipolar_discrepancy places[CHUNK];
} trial;

/* Where there are no amplitudes, made-up correlators still exercise the contraction. */
static dipolar_status allocate_arrays(trial *t, int side, dipolar_error *error) {
    dipolar_operator_batch *batch = &t->batches[side];
    *batch =
        (dipolar_operator_batch){.size = sizeof *batch, .momenta = t->momenta, .status = t->status[side]};
    const array_list list = dp_operator_arrays(&t->operators->info, batch);
    for (int n = 0; n < ARRAYS; n++) {
        if (list.of[n].id == FIELD_CORRELATORS && t->operators->info.has_borns)
            continue;
        if (list.of[n].id == FIELD_ONE_LOOP && !t->operators->info.has_one_loop)
            continue;
        t->arrays[side][n] = calloc((size_t)(CHUNK * list.of[n].rows) + 1, sizeof(double));
        if (!t->arrays[side][n])
            return FAIL_MEMORY(error);
        memcpy((char *)batch + list.of[n].member, &t->arrays[side][n], sizeof(double *));
    }
    return DIPOLAR_OK;
}

/* Multiples of irrational numbers fill (0, 1) evenly. Every other event goes towards the ends. */
static double parameter(const trial *t, const named_array *input, int64_t row, int64_t event, double energy) {
    const double step = sqrt(0.3 + (double)input->id + (double)row * FIELD_COUNT);
    const double u = 0.001 + 0.998 * fmod((double)((uint64_t)event + t->sample.seed % 1000 + 1) * step, 1);
    switch (input->id) {
    case FIELD_MU_R:
    case FIELD_MU_F:
        return energy * pow(10, 1 - 2 * u);
    case FIELD_CORRELATORS:
        return -1 - u;
    case FIELD_X:
        return event % 2 ? 1 - pow(1e-10, u) : u;
    default:
        return event % 2 ? pow(1e-5, u) : u;
    }
}

static dipolar_status generate(trial *t, int64_t event, double *momenta, dipolar_discrepancy *place,
                               dipolar_error *error) {
    dipolar_generator generator = {sizeof generator, t->sample.sqrt_s, t->sample.seed, (uint64_t)event};
    if (t->sample.region == DIPOLAR_REGION_THRESHOLD) {
        place->limit.region = DIPOLAR_REGION_THRESHOLD;
        place->lambda =
            0.1 * pow(1e-11, t->sample.count > 1 ? (double)event / (double)(t->sample.count - 1) : 1);
        generator.sqrt_s =
            (1 + place->lambda) * (double)dp_mass_sum(t->born, t->born->incoming, t->born->legs);
    }
    const dipolar_operator_batch batch = {
        .size = sizeof batch, .count = 1, .generator = &generator, .event = momenta};
    TRY(dipolar_operators_evaluate(t->engines[1], t->operators, &batch, error));
    const double along = cosh(t->sample.rapidity), across = sinh(t->sample.rapidity);
    for (double *p = momenta; p < momenta + 4 * t->born->legs; p += 4) {
        const double energy = along * p[0] + across * p[3];
        p[3] = across * p[0] + along * p[3];
        p[0] = energy;
    }
    return DIPOLAR_OK;
}

static dipolar_status fill_inputs(trial *t, int slot, int64_t event, dipolar_error *error) {
    const int components = 4 * t->born->legs;
    double *momenta = t->momenta + slot * components;
    t->places[slot] =
        (dipolar_discrepancy){.event = event, .dipole = -1, .limit = {DIPOLAR_REGION_GENERIC, -1, -1}};
    if (t->sample.momenta)
        memcpy(momenta, t->sample.momenta + event * components, (size_t)components * sizeof *momenta);
    else
        TRY(generate(t, event, momenta, &t->places[slot], error));
    const array_list list = dp_operator_arrays(&t->operators->info, &t->batches[0]);
    for (int n = 0; n < INPUT_ARRAYS; n++)
        for (int64_t row = 0; list.of[n].data && row < list.of[n].rows; row++)
            t->arrays[0][n][slot * list.of[n].rows + row] = t->arrays[1][n][slot * list.of[n].rows + row] =
                parameter(t, &list.of[n], row, event, momenta[0]);
    return DIPOLAR_OK;
}

/* How many rows in turn are measured against the largest of them: a triple, a momentum, or a leg's pieces. */
static int rows_together(field_id id) {
    switch (id) {
    case FIELD_I:
    case FIELD_PAIR_I:
    case FIELD_ONE_LOOP:
        return 3;
    case FIELD_P:
    case FIELD_PAIR_P:
    case FIELD_K:
    case FIELD_PAIR_K:
        return DIPOLAR_PARENTS * DIPOLAR_PIECES;
    case FIELD_BORN:
    case FIELD_PAIR_BORN:
    case FIELD_X_PLUS:
    case FIELD_SHIFTED_FRACTIONS:
        return 1;
    default:
        return 4;
    }
}

/* A plus distribution is 1 / (1 - x) times a function that may vanish at 1, so it has a unit of its own. */
static double unit_of(const named_array *output, int64_t row, double x) {
    const bool is_plus = row % DIPOLAR_PIECES == DIPOLAR_PLUS || row % DIPOLAR_PIECES == DIPOLAR_SUBTRACTION;
    return (output->needs & NEEDS(X)) && is_plus ? 1 / (1 - x) : 1;
}

static void measure_output(const trial *t, int slot, const named_array *output, const double *engine,
                           dipolar_discrepancy *worst) {
    const dipolar_operator_batch *reference = &t->batches[1];
    const int channels = t->operators->info.channels, together = rows_together(output->id);
    const double coupling = t->operators->table->legs.alpha_s / (2 * (double)QUAD_PI), x = reference->x[slot];
    for (int64_t first = slot * output->rows; first < (slot + 1) * output->rows; first += together) {
        double size = output->id == FIELD_ONE_LOOP ? 0 : coupling;
        if (output->needs & NEEDS(CORRELATORS))
            size *= fabs(reference->born[first * channels / output->rows]);
        for (int64_t row = first; row < first + together; row++)
            size = fmax(size, fabs(output->data[row]) / unit_of(output, row, x));
        for (int64_t row = first; row < first + together; row++)
            dp_record_error(worst, &t->places[slot], output->name, engine[row], output->data[row],
                            size * unit_of(output, row, x));
    }
}

static void measure_event(const trial *t, int slot, dipolar_comparison *result) {
    const int ours = t->status[0][slot], theirs = t->status[1][slot];
    result->rescued += ours == DIPOLAR_EVENT_RESCUED;
    result->refused += ours > DIPOLAR_EVENT_RESCUED;
    const int plain = ours == DIPOLAR_EVENT_RESCUED ? DIPOLAR_EVENT_OK : ours;
    dp_record_error(&result->worst[DIPOLAR_GROUP_STATUS], &t->places[slot], "status", plain, theirs, 0);
    if (plain != DIPOLAR_EVENT_OK || theirs != DIPOLAR_EVENT_OK)
        return;
    const array_list list = dp_operator_arrays(&t->operators->info, &t->batches[1]);
    for (int n = INPUT_ARRAYS; n < ARRAYS; n++)
        if (list.of[n].data)
            measure_output(t, slot, &list.of[n], t->arrays[0][n], &result->worst[DIPOLAR_GROUP_OPERATORS]);
}

/* The caller frees what this leaves in `t`. */
static dipolar_status run_trial(trial *t, dipolar_comparison *result, dipolar_error *error) {
    TRY(allocate_arrays(t, 0, error));
    TRY(allocate_arrays(t, 1, error));
    TRY(dp_open_reference(t->engines[0], &t->engines[1], error));
    for (int64_t first = 0; first < result->events; first += CHUNK) {
        const int count = (int)(result->events - first < CHUNK ? result->events - first : CHUNK);
        for (int slot = 0; slot < count; slot++)
            TRY(fill_inputs(t, slot, first + slot, error));
        for (int side = 0; side < 2; side++) {
            t->batches[side].count = count;
            TRY(dipolar_operators_evaluate(t->engines[side], t->operators, &t->batches[side], error));
        }
        for (int slot = 0; slot < count; slot++)
            measure_event(t, slot, result);
    }
    return DIPOLAR_OK;
}

static bool has_region(const dipolar_process *born, dipolar_region region) {
    if (born->legs < born->incoming + 2)
        return false;
    const bool has_threshold =
        born->incoming == 2 && dp_mass_sum(born, 2, born->legs) > dp_mass_sum(born, 0, 2);
    return region == DIPOLAR_REGION_GENERIC || (region == DIPOLAR_REGION_THRESHOLD && has_threshold);
}

dipolar_status dipolar_compare_operators(dipolar_engine *engine, const dipolar_operators *operators,
                                         const dipolar_sample *sample, dipolar_comparison *comparison,
                                         dipolar_error *error) {
    REQUIRE(engine, error);
    REQUIRE(operators, error);
    REQUIRE(sample, error);
    REQUIRE(comparison, error);
    trial t = {.operators = operators, .born = operators->info.borns[0], .engines = {engine}};
    TRY(dp_adopt_sample(&t.sample, sample, error));
    if (!t.sample.momenta)
        TRY(dp_settle_energy(t.born, &t.sample.sqrt_s, error));
    if (!(fabs(t.sample.rapidity) <= 10))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the rapidity is %g; it must be from -10 to 10",
                    t.sample.rapidity);
    dipolar_comparison result = {
        .allowed = t.sample.allowed > 0 ? t.sample.allowed : 1e-10,
        .events = t.sample.momenta || has_region(t.born, t.sample.region) ? t.sample.count : 0};

    const dipolar_status status = run_trial(&t, &result, error);
    dipolar_engine_destroy(t.engines[1]);
    for (int n = 0; n < ARRAYS; n++) {
        free(t.arrays[0][n]);
        free(t.arrays[1][n]);
    }
    TRY(status);
    dp_judge(&t.sample, &result);
    *comparison = result;
    return DIPOLAR_OK;
}
