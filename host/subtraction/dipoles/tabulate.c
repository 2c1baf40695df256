/* A plan's table, with the amplitudes that can be found for it. */
#include "host/base/error.h"
#include "host/subtraction/dipoles/mappings.h"

static dipolar_status find_amplitudes(dipolar_plan *plan, dipolar_error *error) {
    const double identical = dp_identical_particles(&plan->real.view);
    amplitude_request wanted[MAX_LEGS * (MAX_LEGS - 1) / 2 + 1];
    for (int index = 0; index < plan->born_count; index++)
        wanted[index] = (amplitude_request){&plan->borns[index].view, identical, true};
    wanted[plan->born_count] = (amplitude_request){&plan->real.view, identical, false};

    growing_table grown = {plan->table, plan->table_bytes, 0};
    const dipolar_status status =
        dp_choose_amplitudes(wanted, plan->born_count + 1, &plan->options,
                             (closed_form *)BORN_FORMS(plan->table), &grown, &plan->amplitudes, error);
    plan->table = grown.memory;
    plan->table_bytes = grown.bytes;
    plan->workspace = grown.workspace;
    return status;
}

dipolar_status dp_tabulate_plan(dipolar_plan *plan, dipolar_error *error) {
    const dipolar_plan *const alone = plan;
    plan->table = dp_tabulate_mappings(&alone, 1, &plan->table_bytes);
    if (!plan->table)
        return FAIL_MEMORY(error);
    TRY(find_amplitudes(plan, error));
    if (!dp_has_provider(&plan->options)) {
        plan->table->has_reals = plan->amplitudes.has_real;
        dp_share_borns(plan->table, plan->amplitudes.built_in);
        return DIPOLAR_OK;
    }
    dipole_row *rows = (dipole_row *)DIPOLE_ROWS(plan->table);
    for (int n = 0; n < plan->dipole_count; n++)
        rows[n].born_factor = make_precise((quad)plan->dipoles[n].symmetry / plan->dipoles[n].casimir);
    return DIPOLAR_OK;
}
