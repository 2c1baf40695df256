/* From a caller's batch to a back end's task. */
#include "host/reference/evaluate.h"
#include "host/backends/engine.h"
#include "host/process/plan.h"
#include "host/providers/callback.h"
#include "host/support/error.h"

static dipolar_status check_outputs(const dipolar_plan *plan, const dipolar_batch *batch,
                                    dipolar_error *error) {
    if ((batch->value || batch->sum) && !plan->has_borns)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE,
                    "the plan of '%s' has no Born amplitudes, so no `value` or `sum`; supply a provider",
                    plan->real.name);
    if ((batch->real || batch->weight) && !plan->has_real)
        return FAIL(
            error, DIPOLAR_ERROR_UNAVAILABLE,
            "the plan of '%s' has no real matrix element, so no `real` or `weight`; supply a provider",
            plan->real.name);
    return DIPOLAR_OK;
}

static void set_outputs(task *job, const dipolar_plan *plan, const dipolar_batch *batch) {
    const int64_t dipoles = plan->dipole_count, legs = plan->real.view.legs;
    job->arrays.status = batch->status;
    dp_task_set_field(job, FIELD_EVENT, batch->event, legs * 4, batch->layout);
    dp_task_set_field(job, FIELD_MAPPED, batch->mapped, dipoles * (legs - 1) * 4, batch->layout);
    dp_task_set_field(job, FIELD_VARIABLES, batch->variables, dipoles * 2, batch->layout);
    dp_task_set_field(job, FIELD_SCALAR, batch->scalar, dipoles, batch->layout);
    dp_task_set_field(job, FIELD_TENSOR, batch->tensor, dipoles, batch->layout);
    dp_task_set_field(job, FIELD_VECTOR, batch->vector, dipoles * 4, batch->layout);
    dp_task_set_field(job, FIELD_AVERAGE, batch->average, dipoles, batch->layout);
    dp_task_set_field(job, FIELD_VALUE, batch->value, dipoles, batch->layout);
    dp_task_set_field(job, FIELD_REAL, batch->real, 1, batch->layout);
    dp_task_set_field(job, FIELD_SUM, batch->sum, 1, batch->layout);
    dp_task_set_field(job, FIELD_WEIGHT, batch->weight, 1, batch->layout);
    if (batch->totals) {
        job->arrays.fields[FIELD_SUM].rows = plan->has_borns;
        job->arrays.fields[FIELD_REAL].rows = job->arrays.fields[FIELD_WEIGHT].rows = plan->has_real;
    }
}

dipolar_status dipolar_evaluate(dipolar_engine *engine, const dipolar_plan *plan, const dipolar_batch *batch,
                                dipolar_error *error) {
    REQUIRE(engine, error);
    REQUIRE(plan, error);
    REQUIRE(batch, error);
    dipolar_batch given;
    TRY(dp_adopt_struct(&given, sizeof given, batch, "dipolar_batch", error));
    TRY(check_outputs(plan, &given, error));

    const bool weighs =
        plan->has_borns && (given.value || given.real || given.sum || given.weight || given.totals);
    const bool calls_back = weighs && dp_plan_uses_callback(plan);
    dipolar_totals totals = {0};
    const bool recurses = weighs && plan->amplitudes == DIPOLAR_AMPLITUDES_RECURSION;
    const kernel_id built_in = recurses ? KERNEL_RECURSION_WEIGHTS : KERNEL_WEIGHTS;
    task job = {.kernel = weighs && !calls_back ? built_in : KERNEL_DIPOLES,
                .table = &plan->table->legs,
                .table_bytes = plan->table_bytes,
                .reference = dp_reference_evaluate,
                .subject = plan,
                .arrays.workspace.reals = recurses ? plan->workspace : 0,
                .totals = given.totals ? &totals : NULL};
    const event_source source = {given.count,   given.layout,    given.input_memory, given.output_memory,
                                 given.momenta, given.generator, given.alpha_s};
    TRY(dp_task_set_source(&job, &source, error));
    set_outputs(&job, plan, &given);

    TRY(calls_back ? dp_weigh_by_callback(engine, plan, &job, error) : dp_engine_run(engine, &job, error));
    if (given.totals)
        *given.totals = totals;
    return DIPOLAR_OK;
}
