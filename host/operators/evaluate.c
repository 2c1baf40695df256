/* From a caller's batch of Born points to a back end's task. */
#include <math.h>
#include <stdio.h>

#include "host/backends/arrays.h"
#include "host/backends/engine.h"
#include "host/evaluate/explain.h"
#include "host/operators/operators.h"
#include "host/reference/evaluate.h"
#include "host/support/error.h"

#define NEEDS(input) (1u << FIELD_##input)

typedef struct named_array {
    const char *name;
    field_id id;
    const double *data;
    int64_t rows;
    unsigned needs; /* one bit per input field */
} named_array;

enum { INPUT_ARRAYS = 6, ARRAYS = INPUT_ARRAYS + 15 };

typedef struct array_list {
    named_array of[ARRAYS];
} array_list;

static array_list list_arrays(const dipolar_operators_info *info, const dipolar_operator_batch *batch) {
    const int64_t channels = info->channels, incoming = info->borns[0]->incoming;
    const int64_t per_beam = channels * incoming * DIPOLAR_PARENTS;
    const int64_t per_pair = channels * info->incoming_pairs * DIPOLAR_PARENTS;
    const int64_t thresholds = channels * info->thresholds * DIPOLAR_PIECES;
    const unsigned borns = NEEDS(CORRELATORS), sample = NEEDS(FRACTIONS) | NEEDS(RANDOM);
    return (array_list){{
        {"mu_r", FIELD_MU_R, batch->mu_r, 1, 0},
        {"mu_f", FIELD_MU_F, batch->mu_f, 1, 0},
        {"x", FIELD_X, batch->x, 1, 0},
        {"random", FIELD_RANDOM, batch->random, 1, 0},
        {"fractions", FIELD_FRACTIONS, batch->fractions, incoming, 0},
        {"correlators", FIELD_CORRELATORS, batch->correlators, channels * info->pairs, 0},

        {"event", FIELD_EVENT, batch->event, 4 * info->borns[0]->legs, 0},
        {"born", FIELD_BORN, batch->born, channels, borns},
        {"pair_born", FIELD_PAIR_BORN, batch->pair_born, channels * info->pairs, borns},
        {"i", FIELD_I, batch->i, channels * 3, NEEDS(MU_R) | borns},
        {"pair_i", FIELD_PAIR_I, batch->pair_i, channels * info->pairs * 3, NEEDS(MU_R)},
        {"p", FIELD_P, batch->p, per_beam * DIPOLAR_PIECES, NEEDS(X) | NEEDS(MU_F) | borns},
        {"pair_p", FIELD_PAIR_P, batch->pair_p, per_pair * DIPOLAR_PIECES, NEEDS(X) | NEEDS(MU_F)},
        {"k", FIELD_K, batch->k, per_beam * DIPOLAR_PIECES, NEEDS(X) | borns},
        {"pair_k", FIELD_PAIR_K, batch->pair_k, per_pair * DIPOLAR_PIECES, NEEDS(X)},
        {"threshold_k", FIELD_THRESHOLD_K, batch->threshold_k, thresholds, NEEDS(X) | borns},
        {"pair_threshold_k", FIELD_PAIR_THRESHOLD_K, batch->pair_threshold_k, thresholds, NEEDS(X)},
        {"x_plus", FIELD_X_PLUS, batch->x_plus, info->thresholds, 0},
        {"weights", FIELD_WEIGHTS, batch->weights, per_beam * 2, sample | NEEDS(MU_F) | borns},
        {"slopes", FIELD_SLOPES, batch->slopes, per_beam * 2, sample | borns},
        {"shifted_fractions", FIELD_SHIFTED_FRACTIONS, batch->shifted_fractions, incoming, sample},
    }};
}

static dipolar_status check_needs(const dipolar_operators_info *info, const array_list *arrays,
                                  const named_array *output, dipolar_error *error) {
    for (const named_array *input = arrays->of; input < arrays->of + INPUT_ARRAYS; input++) {
        if (input->data || !(output->needs >> input->id & 1))
            continue;
        if (input->id != FIELD_CORRELATORS)
            return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the output `%s` needs the input `%s`", output->name,
                        input->name);
        if (!info->has_borns)
            return FAIL(
                error, DIPOLAR_ERROR_UNAVAILABLE,
                "the operators of '%s' have no Born amplitudes, so no `%s`; supply `correlators` or a "
                "provider",
                info->borns[0]->name, output->name);
    }
    return DIPOLAR_OK;
}

dipolar_status dipolar_operators_evaluate(dipolar_engine *engine, const dipolar_operators *operators,
                                          const dipolar_operator_batch *batch, dipolar_error *error) {
    REQUIRE(engine, error);
    REQUIRE(operators, error);
    REQUIRE(batch, error);
    dipolar_operator_batch given;
    TRY(dp_adopt_struct(&given, sizeof given, batch, "dipolar_operator_batch", error));
    task job = {.kernel = KERNEL_OPERATORS,
                .table = &operators->table->legs,
                .table_bytes = operators->table_bytes,
                .reference = dp_reference_operators,
                .subject = operators,
                .arrays.status = given.status};
    const event_source source = {given.count,   given.layout,    given.input_memory, given.output_memory,
                                 given.momenta, given.generator, given.alpha_s};
    TRY(dp_task_set_source(&job, &source, error));

    const array_list arrays = list_arrays(&operators->info, &given);
    unsigned needs = 0;
    for (const named_array *array = arrays.of; array < arrays.of + ARRAYS; array++) {
        if (!array->data || given.count == 0)
            continue;
        TRY(check_needs(&operators->info, &arrays, array, error));
        dp_task_set_field(&job, array->id, array->data, array->rows, given.layout);
        needs |= array->needs;
    }
    const bool calls_back =
        (needs & NEEDS(CORRELATORS)) && !given.correlators && operators->options.provider.born;
    return calls_back ? dp_operators_by_callback(engine, &job, error) : dp_engine_run(engine, &job, error);
}

static double entry(const dipolar_operator_batch *batch, const double *data, int64_t rows, int64_t row,
                    int64_t index) {
    return data[batch->layout == DIPOLAR_EVENTS_LAST ? row * batch->count + index : index * rows + row];
}

static void name_bad_parameter(const dipolar_operators *operators, const dipolar_operator_batch *batch,
                               int64_t index, char *text, size_t capacity) {
    const array_list arrays = list_arrays(&operators->info, batch);
    for (const named_array *input = arrays.of; input->id != FIELD_CORRELATORS; input++)
        for (int64_t row = 0; input->data && row < input->rows; row++) {
            const double value = entry(batch, input->data, input->rows, row, index);
            const bool is_scale = input->id == FIELD_MU_R || input->id == FIELD_MU_F;
            const bool is_read = input->id != FIELD_FRACTIONS || operators->info.borns[0]->colours[row] != 1;
            if (!is_read || (value > 0 && value < (is_scale ? INFINITY : 1)))
                continue;
            (void)snprintf(text, capacity, "`%s` has the value %g; it must %s", input->name, value,
                           is_scale ? "be positive and finite" : "lie in (0, 1)");
            return;
        }
}

void dipolar_operators_explain(const dipolar_operators *operators, const dipolar_operator_batch *batch,
                               int64_t index, char *text, size_t capacity) {
    dipolar_operator_batch given;
    if (!text)
        return;
    if (!operators || !batch || dp_adopt_struct(&given, sizeof given, batch, "", NULL) != DIPOLAR_OK ||
        !given.status || index < 0 || index >= given.count || given.input_memory != DIPOLAR_HOST ||
        given.output_memory != DIPOLAR_HOST) {
        (void)snprintf(text, capacity, "the batch has no such event with a status in host memory");
        return;
    }
    const dipolar_process *born = operators->info.borns[0];
    double momenta[MAX_LEGS * 4];
    for (int row = 0; given.momenta && row < 4 * born->legs; row++)
        momenta[row] = entry(&given, given.momenta, 4 * born->legs, row, index);
    dp_explain(born, &operators->options, given.momenta ? momenta : NULL, given.status[index], text,
               capacity);
    if (given.status[index] == DIPOLAR_EVENT_BAD_PARAMETER)
        name_bad_parameter(operators, &given, index, text, capacity);
}
