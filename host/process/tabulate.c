/* From a plan's list of dipoles to the table that the kernels walk. */
#include <stdlib.h>

#include "host/process/plan.h"
#include "host/providers/closed_forms.h"
#include "host/recursion/recursion.h"
#include "host/support/error.h"

static mapping_row mapping_of(const dipolar_process *real, const dipolar_dipole *dipole) {
    const bool swapped = dipole->kind == DIPOLAR_IF;
    mapping_row row = {.kind = MAPPING_MIXED,
                       .i = dipole->emitted,
                       .j = swapped ? dipole->spectator : dipole->emitter,
                       .k = swapped ? dipole->emitter : dipole->spectator,
                       .born_j = swapped ? dipole->born_spectator : dipole->born_emitter,
                       .born_k = swapped ? dipole->born_emitter : dipole->born_spectator};
    if (dipole->kind == DIPOLAR_FF)
        row.kind = MAPPING_FINAL;
    if (dipole->kind == DIPOLAR_II)
        row.kind = MAPPING_INITIAL;
    row.mass_i = real->masses[row.i];
    row.mass_j = real->masses[row.j];
    row.mass_k = real->masses[row.k];
    row.mass_ij = dipole->born->masses[row.born_j];
    const quad m_i = row.mass_i, m_j = row.mass_j, m_ij = row.mass_ij;
    row.mass_excess = make_precise(m_i * m_i + (m_j - m_ij) * (m_j + m_ij));
    row.ij = PAIR_INDEX(row.i, row.j);
    row.ik = PAIR_INDEX(row.i, row.k);
    row.jk = PAIR_INDEX(row.j, row.k);
    return row;
}

/* Three legs fix the kind of a mapping and its masses, so they are all there is to compare. */
static int list_mappings(const dipolar_plan *plan, mapping_row *rows) {
    int count = 0;
    for (int number = 0; number < plan->dipole_count; number++) {
        const mapping_row wanted = mapping_of(&plan->real.view, &plan->dipoles[number]);
        mapping_row *row = rows;
        while (row < rows + count && (row->i != wanted.i || row->j != wanted.j || row->k != wanted.k))
            row++;
        if (row == rows + count)
            rows[count++] = wanted;
        row->dipoles[row->dipole_count++] = number;
    }
    return count;
}

static dipole_row dipole_row_of(const dipolar_plan *plan, const dipolar_dipole *dipole) {
    const int emitter = dipole->born_emitter;
    return (dipole_row){
        .kind = dipole->kind,
        .splitting = dipole->splitting,
        .born = dipole->born_index,
        .born_emitter = emitter,
        .born_spectator = dipole->born_spectator,
        .has_tensor = dipole->born->flavours[emitter] == GLUON_CODE,
        .alpha_cut = dipolar_options_get(&plan->options, DIPOLAR_ALPHA_CUT_FF + dipole->kind),
        .inverse_casimir = make_precise(dipole->born->colours[emitter] == 8 ? (quad)1 / 3 : (quad)3 / 4),
    };
}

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
    plan->has_real = dp_closed_form_squared(real, &plan->options, identical, &plan->table->real_form);
    if (!plan->has_real)
        plan->table->real_form.family = 0;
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
    return plan->recursion_applies && !plan->has_real ? plan_recursions(plan, error) : DIPOLAR_OK;
}

dipolar_status dp_tabulate_plan(dipolar_plan *plan, dipolar_error *error) {
    const size_t most_bytes = sizeof(plan_table) +
                              (size_t)plan->dipole_count * (sizeof(mapping_row) + sizeof(dipole_row)) +
                              (size_t)plan->born_count * sizeof(closed_form);
    plan_table *table = plan->table = calloc(1, most_bytes);
    if (!table)
        return FAIL_MEMORY(error);
    table->legs = dp_leg_table(&plan->real.view, &plan->options);
    table->kappa = dipolar_options_get(&plan->options, DIPOLAR_KAPPA);
    table->mapping_count = list_mappings(plan, (mapping_row *)MAPPING_ROWS(table));
    table->dipole_count = plan->dipole_count;
    table->born_count = plan->born_count;
    plan->table_bytes = (size_t)((const char *)(BORN_FORMS(table) + table->born_count) - (const char *)table);
    dipole_row *rows = (dipole_row *)DIPOLE_ROWS(table);
    for (int number = 0; number < plan->dipole_count; number++)
        rows[number] = dipole_row_of(plan, &plan->dipoles[number]);

    if (!dp_plan_uses_callback(plan))
        return find_amplitudes(plan, error);
    plan->amplitudes = DIPOLAR_AMPLITUDES_NONE;
    plan->has_borns = true;
    plan->has_real = plan->options.provider.real != NULL;
    return DIPOLAR_OK;
}
