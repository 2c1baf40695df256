/* From a caller's batch of Born points to a back end's task. */
#include <math.h>
#include <stdio.h>

#include "host/backends/arrays.h"
#include "host/backends/engine.h"
#include "host/base/error.h"
#include "host/subtraction/dipoles/explain.h"
#include "host/subtraction/operators/arrays.h"
#include "host/subtraction/operators/operators.h"

static dipolar_status check_needs(const dipolar_operators_info *info, const array_list *arrays,
                                  const named_array *output, dipolar_error *error) {
    if (output->id == FIELD_ONE_LOOP && !info->has_one_loop)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE,
                    "the operators of '%s'%s lack a built-in one-loop amplitude, so there is no `one_loop`",
                    info->borns[0]->name, info->channels > 1 ? " and its fellow channels" : "");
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

/* A pair's logarithms count as two channels. Beyond this many, unrolling takes a minute. */
enum { MOST_UNROLLED_TERMS = 64 };

static fixed_part fixed_part_of(const operator_table *table) {
    const bool unrolls = table->pairs / 2 * (table->channels + 2) <= MOST_UNROLLED_TERMS;
    return (fixed_part){(size_t)((const char *)(CHANNEL_ROWS(table) + table->channels) - (const char *)table),
                        unrolls, unrolls};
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
                .fixed = fixed_part_of(operators->table),
                .reference = dp_reference_operators,
                .subject = operators,
                .arrays.status = given.status};
    const event_source source = {given.count,   given.layout,    given.input_memory, given.output_memory,
                                 given.momenta, given.generator, given.alpha_s};
    TRY(dp_task_set_source(&job, &source, error));

    const array_list arrays = dp_operator_arrays(&operators->info, &given);
    unsigned needs = 0;
    for (const named_array *array = arrays.of; array < arrays.of + ARRAYS; array++) {
        if (!array->data || given.count == 0)
            continue;
        TRY(check_needs(&operators->info, &arrays, array, error));
        dp_task_set_field(&job, array->id, array->data, array->rows, given.layout);
        needs |= array->needs;
    }
    const bool needs_borns = (needs & NEEDS(CORRELATORS)) && !given.correlators;
    if (needs_borns && dp_has_provider(&operators->options))
        return dp_operators_by_callback(engine, &job, error);
    if (needs_borns && operators->amplitudes.built_in == DIPOLAR_AMPLITUDES_RECURSION) {
        job.kernel = KERNEL_RECURSION_OPERATORS;
        job.fixed.pays = false;
        job.arrays.workspace.reals = operators->workspace;
    }
    return dp_engine_run(engine, &job, error);
}

static double entry(const dipolar_operator_batch *batch, const double *data, int64_t rows, int64_t row,
                    int64_t index) {
    return data[batch->layout == DIPOLAR_EVENTS_LAST ? row * batch->count + index : index * rows + row];
}

static void name_bad_parameter(const dipolar_operators *operators, const dipolar_operator_batch *batch,
                               int64_t index, char *text, size_t capacity) {
    const array_list arrays = dp_operator_arrays(&operators->info, batch);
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
