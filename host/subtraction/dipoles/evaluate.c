/* From a caller's batch to a back end's task. */
#include "host/backends/engine.h"
#include "host/base/error.h"
#include "host/subtraction/dipoles/callback.h"
#include "host/subtraction/dipoles/channels.h"
#include "host/subtraction/dipoles/reference.h"

static dipolar_status check_outputs(const dipolar_plan *plan, const dipolar_batch *batch,
                                    dipolar_error *error) {
    if ((batch->value || batch->sum) && !plan->amplitudes.has_borns)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE,
                    "the plan of '%s' has no Born amplitudes, so no `value` or `sum`; supply a provider",
                    plan->real.name);
    if ((batch->real || batch->weight) && !plan->amplitudes.has_real)
        return FAIL(
            error, DIPOLAR_ERROR_UNAVAILABLE,
            "the plan of '%s' has no real matrix element, so no `real` or `weight`; supply a provider",
            plan->real.name);
    return DIPOLAR_OK;
}

static void set_outputs(task *job, const dipolar_plan *plan, const dipolar_batch *batch) {
    const plan_table *table = (const plan_table *)job->table;
    const int64_t dipoles = table->dipole_count, channels = table->channel_count, legs = table->legs.count;
    job->arrays.status = batch->status;
    dp_task_set_field(job, FIELD_EVENT, batch->event, legs * 4, batch->layout);
    dp_task_set_field(job, FIELD_MAPPED, batch->mapped, dipoles * (legs - 1) * 4, batch->layout);
    dp_task_set_field(job, FIELD_VARIABLES, batch->variables, dipoles * 2, batch->layout);
    dp_task_set_field(job, FIELD_SCALAR, batch->scalar, dipoles, batch->layout);
    dp_task_set_field(job, FIELD_TENSOR, batch->tensor, dipoles, batch->layout);
    dp_task_set_field(job, FIELD_VECTOR, batch->vector, dipoles * 4, batch->layout);
    dp_task_set_field(job, FIELD_AVERAGE, batch->average, dipoles, batch->layout);
    dp_task_set_field(job, FIELD_VALUE, batch->value, dipoles, batch->layout);
    dp_task_set_field(job, FIELD_REAL, batch->real, channels, batch->layout);
    dp_task_set_field(job, FIELD_SUM, batch->sum, channels, batch->layout);
    dp_task_set_field(job, FIELD_WEIGHT, batch->weight, channels, batch->layout);
    if (batch->totals) {
        job->arrays.fields[FIELD_SUM].rows = plan->amplitudes.has_borns;
        job->arrays.fields[FIELD_REAL].rows = job->arrays.fields[FIELD_WEIGHT].rows =
            plan->amplitudes.has_real;
    }
}

/* Beyond this many dipoles, unrolling takes a minute and leaves more than the registers hold. */
enum { MOST_UNROLLED_DIPOLES = 128 };

static fixed_part fixed_part_of(const plan_table *table, bool recurses) {
    const bool unrolls = table->dipole_count <= MOST_UNROLLED_DIPOLES;
    return (fixed_part){
        (size_t)((const char *)(REAL_FORMS(table) + table->channel_count) - (const char *)table), unrolls,
        unrolls && !recurses};
}

/* `job` has its table and its reference; `plan` says which amplitudes the table has. */
static dipolar_status evaluate(dipolar_engine *engine, const dipolar_plan *plan, task *job, int64_t workspace,
                               const dipolar_batch *batch, dipolar_error *error) {
    TRY(check_outputs(plan, batch, error));
    const bool weighs = plan->amplitudes.has_borns &&
                        (batch->value || batch->real || batch->sum || batch->weight || batch->totals);
    const bool calls_back = weighs && dp_has_provider(&plan->options);
    const bool recurses = weighs && plan->amplitudes.built_in == DIPOLAR_AMPLITUDES_RECURSION;
    const kernel_id built_in = recurses ? KERNEL_RECURSION_WEIGHTS : KERNEL_WEIGHTS;
    job->kernel = weighs && !calls_back ? built_in : KERNEL_DIPOLES;
    job->fixed = fixed_part_of((const plan_table *)job->table, recurses);
    job->arrays.workspace.reals = recurses ? workspace : 0;
    const event_source source = {batch->count,   batch->layout,    batch->input_memory, batch->output_memory,
                                 batch->momenta, batch->generator, batch->alpha_s};
    TRY(dp_task_set_source(job, &source, error));
    set_outputs(job, plan, batch);
    return calls_back ? dp_weigh_by_callback(engine, plan, job, error) : dp_engine_run(engine, job, error);
}

dipolar_status dipolar_evaluate(dipolar_engine *engine, const dipolar_plan *plan, const dipolar_batch *batch,
                                dipolar_error *error) {
    REQUIRE(engine, error);
    REQUIRE(plan, error);
    REQUIRE(batch, error);
    dipolar_batch given;
    TRY(dp_adopt_struct(&given, sizeof given, batch, "dipolar_batch", error));
    dipolar_totals totals = {0};
    task job = {.table = &plan->table->legs,
                .table_bytes = plan->table_bytes,
                .reference = dp_reference_evaluate,
                .subject = plan,
                .totals = given.totals ? &totals : NULL};
    TRY(evaluate(engine, plan, &job, plan->workspace, &given, error));
    if (given.totals)
        *given.totals = totals;
    return DIPOLAR_OK;
}

dipolar_status dipolar_channels_evaluate(dipolar_engine *engine, const dipolar_channels *channels,
                                         const dipolar_batch *batch, dipolar_error *error) {
    REQUIRE(engine, error);
    REQUIRE(channels, error);
    REQUIRE(batch, error);
    dipolar_batch given;
    TRY(dp_adopt_struct(&given, sizeof given, batch, "dipolar_batch", error));
    if (given.totals)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "channels have no `totals`, since each has its own densities");
    task job = {.table = &channels->table->legs,
                .table_bytes = channels->table_bytes,
                .reference = dp_reference_evaluate_channels,
                .subject = channels};
    return evaluate(engine, channels->prevailing, &job, channels->workspace, &given, error);
}
