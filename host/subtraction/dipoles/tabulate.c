/* A plan's table, with the amplitudes that can be found for it. */
#include "host/amplitudes/closed/closed_forms.h"
#include "host/amplitudes/recursion/recursion.h"
#include "host/base/error.h"
#include "host/subtraction/dipoles/mappings.h"

static dipolar_status find_closed_forms(dipolar_plan *plan, closed_form *borns, dipolar_error *error) {
    const dipolar_process *real = &plan->real.view;
    const double identical = dp_identical_particles(real);
    const bool insists = plan->options.amplitudes == DIPOLAR_AMPLITUDES_CLOSED;
    for (int index = 0; index < plan->born_count; index++) {
        const dipolar_process *born = &plan->borns[index].view;
        if (dp_closed_form_born(born, &plan->options, identical, &borns[index]))
            continue;
        if (insists)
            return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "there is no closed form for '%s', a Born of '%s'",
                        born->name, real->name);
        return DIPOLAR_OK;
    }
    plan->has_real = dp_closed_form_squared(real, &plan->options, identical, &borns[plan->born_count]);
    plan->has_borns = plan->has_real || plan->born_count > 0;
    if (insists && !plan->has_borns)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "there is no closed form for '%s'", real->name);
    return DIPOLAR_OK;
}

static dipolar_status plan_recursions(dipolar_plan *plan, dipolar_error *error) {
    const double identical = dp_identical_particles(&plan->real.view);
    recursion_request requests[RECURSION_LEGS * (RECURSION_LEGS - 1) / 2 + 1];
    for (int index = 0; index < plan->born_count; index++)
        requests[index] = (recursion_request){&plan->borns[index].view, identical, true};
    requests[plan->born_count] = (recursion_request){&plan->real.view, identical, false};

    growing_table grown = {plan->table, plan->table_bytes, 0};
    const dipolar_status status =
        dp_append_recursions(&grown, requests, plan->born_count + 1, &plan->options, error);
    plan->table = grown.memory;
    plan->table_bytes = grown.bytes;
    plan->workspace = grown.workspace;
    plan->has_borns = plan->has_real = true;
    plan->amplitudes = DIPOLAR_AMPLITUDES_RECURSION;
    return status;
}

static dipolar_status find_amplitudes(dipolar_plan *plan, dipolar_error *error) {
    const dipolar_amplitudes asked = plan->options.amplitudes;
    if (asked == DIPOLAR_AMPLITUDES_AUTO || asked == DIPOLAR_AMPLITUDES_CLOSED)
        TRY(find_closed_forms(plan, (closed_form *)BORN_FORMS(plan->table), error));
    plan->amplitudes = plan->has_borns ? DIPOLAR_AMPLITUDES_CLOSED : DIPOLAR_AMPLITUDES_NONE;
    if (plan->recursion_applies && !plan->has_real)
        TRY(plan_recursions(plan, error));
    plan->table->has_reals = plan->has_real;
    dp_share_borns(plan->table, plan->amplitudes);
    return DIPOLAR_OK;
}

dipolar_status dp_tabulate_plan(dipolar_plan *plan, dipolar_error *error) {
    const dipolar_plan *const alone = plan;
    plan->table = dp_tabulate_mappings(&alone, 1, &plan->table_bytes);
    if (!plan->table)
        return FAIL_MEMORY(error);
    if (!dp_plan_uses_callback(plan))
        return find_amplitudes(plan, error);
    dipole_row *rows = (dipole_row *)DIPOLE_ROWS(plan->table);
    for (int n = 0; n < plan->dipole_count; n++)
        rows[n].born_factor = make_precise((quad)plan->dipoles[n].symmetry / plan->dipoles[n].casimir);
    plan->amplitudes = DIPOLAR_AMPLITUDES_NONE;
    plan->has_borns = true;
    plan->has_real = plan->options.provider.real != NULL;
    return DIPOLAR_OK;
}
