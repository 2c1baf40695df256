#include "host/subtraction/dipoles/mappings.h"

#include <stdlib.h>
#include <string.h>

static mapping_row mapping_of(const dipolar_process *real, const dipolar_dipole *dipole) {
    const bool swapped = dipole->kind == DIPOLAR_IF;
    mapping_row row = {.kind = MAPPING_MIXED,
                       .first_dipole = NO_DIPOLE,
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

static dipole_row dipole_row_of(const dipolar_dipole *dipole) {
    const int emitter = dipole->born_emitter;
    return (dipole_row){
        .next = NO_DIPOLE,
        .splitting = dipole->splitting,
        .born_emitter = emitter,
        .born_spectator = dipole->born_spectator,
        .has_tensor = HAS_TENSOR(dipole->splitting),
        .born_factor = make_precise(dipole->born->colours[emitter] == 8 ? (quad)1 / 3 : (quad)3 / 4),
    };
}

/* Adds `wanted` to the rows unless they have it. Three legs fix its kind and its masses. */
static mapping_row *find_mapping(mapping_row *rows, int32_t *count, mapping_row wanted) {
    for (mapping_row *row = rows; row < rows + *count; row++)
        if (row->i == wanted.i && row->j == wanted.j && row->k == wanted.k)
            return row;
    rows[*count] = wanted;
    return &rows[(*count)++];
}

/* After the last dipole of the list with the same Born, or else at its end. */
static void link_dipole(mapping_row *row, dipole_row *dipoles, int number) {
    int32_t *link = &row->first_dipole, *after_same = NULL;
    for (; *link != NO_DIPOLE; link = &dipoles[*link].next)
        if (dipoles[*link].born == dipoles[number].born)
            after_same = &dipoles[*link].next;
    if (after_same)
        link = after_same;
    dipoles[number].next = *link;
    *link = number;
    row->splittings |= 1 << dipoles[number].splitting;
}

static bool share_a_born(const dipolar_plan *a, int born_of_a, const dipolar_plan *b, int born_of_b) {
    const dipolar_process *first = &a->borns[born_of_a].view, *second = &b->borns[born_of_b].view;
    return memcmp(first->flavours, second->flavours, (size_t)first->legs * sizeof(int)) == 0 &&
           dp_identical_particles(&a->real.view) == dp_identical_particles(&b->real.view);
}

/* `numbers` runs over the Borns of one plan after another. Returns how many are different. */
static int number_borns(const dipolar_plan *const *plans, int count, int32_t *numbers) {
    int different = 0;
    int32_t *next = numbers;
    for (int channel = 0; channel < count; channel++)
        for (int born = 0; born < plans[channel]->born_count; born++, next++) {
            *next = different;
            const int32_t *known = numbers;
            for (int earlier = 0; earlier < channel; earlier++)
                for (int other = 0; other < plans[earlier]->born_count; other++, known++)
                    if (share_a_born(plans[channel], born, plans[earlier], other))
                        *next = *known;
            different += *next == different;
        }
    return different;
}

static void fill_rows(const dipolar_plan *const *plans, const int32_t *born_numbers, plan_table *table) {
    mapping_row *const mappings = (mapping_row *)MAPPING_ROWS(table);
    for (int channel = 0; channel < table->channel_count; channel++)
        for (int n = 0; n < plans[channel]->dipole_count; n++)
            find_mapping(mappings, &table->mapping_count,
                         mapping_of(&plans[channel]->real.view, &plans[channel]->dipoles[n]));

    dipole_row *const dipoles = (dipole_row *)DIPOLE_ROWS(table);
    for (int channel = 0; channel < table->channel_count; born_numbers += plans[channel++]->born_count)
        for (int n = 0; n < plans[channel]->dipole_count; n++) {
            const dipolar_dipole *dipole = &plans[channel]->dipoles[n];
            dipole_row *row = &dipoles[table->dipole_count];
            *row = dipole_row_of(dipole);
            row->channel = channel;
            row->born = born_numbers[dipole->born_index];
            link_dipole(
                find_mapping(mappings, &table->mapping_count, mapping_of(&plans[channel]->real.view, dipole)),
                dipoles, table->dipole_count++);
        }
}

plan_table *dp_tabulate_mappings(const dipolar_plan *const *plans, int count, size_t *bytes) {
    size_t dipoles = 0, borns = 0;
    for (int channel = 0; channel < count; channel++) {
        dipoles += (size_t)plans[channel]->dipole_count;
        borns += (size_t)plans[channel]->born_count;
    }
    plan_table *table = calloc(1, sizeof *table + dipoles * (sizeof(mapping_row) + sizeof(dipole_row)) +
                                      (borns + (size_t)count) * sizeof(closed_form));
    int32_t *born_numbers = calloc(borns + 1, sizeof *born_numbers);
    if (!table || !born_numbers) {
        free(table);
        free(born_numbers);
        return NULL;
    }
    table->legs = dp_leg_table(&plans[0]->real.view, &plans[0]->options);
    table->kappa = dipolar_options_get(&plans[0]->options, DIPOLAR_KAPPA);
    for (int kind = DIPOLAR_FF; kind <= DIPOLAR_II; kind++)
        table->alpha_cut[kind] = dipolar_options_get(&plans[0]->options, DIPOLAR_ALPHA_CUT_FF + kind);
    table->channel_count = count;
    table->born_count = number_borns(plans, count, born_numbers);
    fill_rows(plans, born_numbers, table);
    free(born_numbers);
    *bytes = (size_t)((const char *)(REAL_FORMS(table) + count) - (const char *)table);
    return table;
}

/* All dipoles of a mapping correlate the same two legs. A closed form gives the spin correlator of the dipole
 * that it was evaluated for; the recursion gives those of both dipoles of a channel. */
static bool serves(const dipole_row *evaluated, const dipole_row *later, dipolar_amplitudes source) {
    if (evaluated->born != later->born)
        return false;
    if (source == DIPOLAR_AMPLITUDES_RECURSION)
        return evaluated->channel == later->channel;
    return !later->has_tensor || later->born_emitter == evaluated->born_emitter;
}

void dp_share_borns(plan_table *table, dipolar_amplitudes source) {
    dipole_row *const dipoles = (dipole_row *)DIPOLE_ROWS(table);
    for (int mapping = 0; mapping < table->mapping_count; mapping++) {
        const dipole_row *evaluated = NULL;
        for (int number = MAPPING_ROWS(table)[mapping].first_dipole; number != NO_DIPOLE;
             number = dipoles[number].next) {
            dipoles[number].needs_born = !evaluated || !serves(evaluated, &dipoles[number], source);
            if (dipoles[number].needs_born)
                evaluated = &dipoles[number];
        }
    }
}
