/* All dipoles of a plan for one event per lane: mapping, coefficients, Born and weight in one pass. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_EVALUATE_H
#define DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_EVALUATE_H

#include "kernels/subtraction/dipoles/values.h"

/* These pass from one step to the next. */
typedef struct strip_memory {
    event ev[STRIP_VECTORS];
    born_momenta born[STRIP_VECTORS];
    coefficients kept[SPLITTINGS][STRIP_VECTORS];
    real sums[DIPOLAR_MAX_REAL_CHANNELS][STRIP_VECTORS];
} strip_memory;

/* What a call has to do for each mapping. */
typedef struct dipole_work {
    bool finds_values; /* Some output needs the dipoles' Borns. */
    bool finds_momenta;
    bool stores_directly; /* The coefficients go straight to the outputs, since nothing else reads them. */
    bool stores_kept;     /* They are kept first, and copied to the outputs from there. */
    bool maps;            /* This is false if only the real is wanted. */
} dipole_work;

KERNEL dipole_work work_for(const plan_table *plan, const field *out, amplitude_source source) {
    dipole_work work;
    work.finds_values = source != NO_AMPLITUDES &&
                        (in_use(&out[FIELD_VALUE]) || in_use(&out[FIELD_SUM]) || in_use(&out[FIELD_WEIGHT]));
    work.finds_momenta = work.finds_values || in_use(&out[FIELD_MAPPED]);
    work.stores_directly = !work.finds_values && plan->channel_count == 1 && in_use(&out[FIELD_SCALAR]) &&
                           in_use(&out[FIELD_TENSOR]) && in_use(&out[FIELD_VECTOR]) &&
                           !in_use(&out[FIELD_AVERAGE]);
    work.stores_kept = !work.stores_directly && (in_use(&out[FIELD_SCALAR]) || in_use(&out[FIELD_TENSOR]) ||
                                                 in_use(&out[FIELD_VECTOR]) || in_use(&out[FIELD_AVERAGE]));
    work.maps = source == NO_AMPLITUDES || work.finds_momenta || work.stores_directly || work.stores_kept ||
                in_use(&out[FIELD_VARIABLES]);
    return work;
}

/* Returns the correlators of a dipole's Born, which `found` keeps from one dipole to the next. A closed form
 * gives one set, which also serves the dipoles that share it. A recursion gives the next dipole a set of its
 * own. */
KERNEL const born_value *find_born(const plan_table *plan, const dipole_row *dipole,
                                   const event_arrays *arrays, strip at, amplitude_source source,
                                   strip_memory *memory, born_value (*found)[STRIP_VECTORS]) {
    switch (source) {
    case CLOSED_FORMS:
        if (dipole->needs_born)
            closed_form_borns(&BORN_FORMS(plan)[dipole->born], dipole, at, memory->ev, memory->born,
                              memory->kept[dipole->splitting], found[0]);
        return found[0];
    case RECURSION:
        if (!dipole->needs_born)
            return found[1];
        FOR_EACH_VECTOR (v, at)
            recursion_borns((const plan_table *)with_recursions(&plan->legs, arrays), dipole, v, memory->ev,
                            memory->born, memory->kept, workspace_of(arrays), found);
        return found[0];
    case NO_AMPLITUDES:
        break;
    }
    UNREACHABLE();
}

KERNEL void walk_mapping(const plan_table *plan, const mapping_row *row, const event_arrays *arrays, strip at,
                         amplitude_source source, dipole_work work, strip_memory *memory) {
    const field *out = arrays->fields;
    const int born_legs = plan->legs.count - 1;
    event *const ev = memory->ev;
    born_momenta *const born = memory->born;
    coefficients(*const kept)[STRIP_VECTORS] = memory->kept;
    born_value found[2][STRIP_VECTORS];
    map_strip(plan, row, out, at, ev, work.stores_directly ? NULL : kept, work.finds_momenta ? born : NULL);
    if (work.finds_momenta && row->kind != MAPPING_INITIAL)
        copy_other_legs(row, born_legs, at, ev, born);

    for (int number = row->first_dipole; number != NO_DIPOLE; number = DIPOLE_ROWS(plan)[number].next) {
        const dipole_row *dipole = &DIPOLE_ROWS(plan)[number];
        const coefficients *c = kept[dipole->splitting];
        if (work.stores_kept)
            store_coefficients(out, number, dipole->has_tensor != 0, at, c);
        if (in_use(&out[FIELD_MAPPED]))
            store_born_momenta(&out[FIELD_MAPPED], number, born_legs, at, born);
        if (in_use(&out[FIELD_VARIABLES]))
            FOR_EACH_VECTOR (v, at)
                store_variables(&plan->legs, row, &out[FIELD_VARIABLES], number, index_of(at, v), &ev[v]);
        if (!work.finds_values)
            continue;
        const born_value *b = find_born(plan, dipole, arrays, at, source, memory, found);
        add_values(dipole, strip_rows(&out[FIELD_VALUE], number, at), at, c, b, ev,
                   memory->sums[dipole->channel]);
    }
}

/* Stores a channel's sum of dipoles, its real, and their difference, which is the integrand of 6.6. It adds
 * that to `probe`, for finish_event(). */
KERNEL void subtract_from_real(const plan_table *plan, int channel, const event_arrays *arrays, strip at,
                               amplitude_source source, event *ev, const real *sum, real *probe) {
    real squared[STRIP_VECTORS];
    if (!plan->has_reals)
        FOR_EACH_VECTOR (v, at)
            squared[v] = splat(0);
    else if (source == CLOSED_FORMS)
        closed_form_reals(&REAL_FORMS(plan)[channel], at, ev, squared);
    else
        FOR_EACH_VECTOR (v, at)
            squared[v] = real_squared((const plan_table *)with_recursions(&plan->legs, arrays), channel,
                                      source, &ev[v], workspace_of(arrays));
    FOR_EACH_VECTOR (v, at) {
        const int64_t index = index_of(at, v);
        store(&arrays->fields[FIELD_SUM], channel, index, sum[v]);
        store(&arrays->fields[FIELD_REAL], channel, index, squared[v]);
        store(&arrays->fields[FIELD_WEIGHT], channel, index, squared[v] - sum[v]);
        probe[v] += squared[v] - sum[v];
    }
}

KERNEL void evaluate_dipoles(const plan_table *plan, const event_arrays *arrays, strip at,
                             amplitude_source source) {
    const field *out = arrays->fields;
    const int channels = source == NO_AMPLITUDES ? 0 : plan->channel_count;
#ifdef DIPOLAR_LANES
    strip_memory *const memory = arrays->frames;
#else
    LARGE_VARIABLE(strip_memory, memory, arrays, 0);
#endif
    event *const ev = memory->ev;
    prepare_strip(&plan->legs, arrays, at, source == NO_AMPLITUDES ? COEFFICIENTS_ONLY : CANCELLING_WEIGHTS,
                  ev);

    real probe[STRIP_VECTORS];
    FOR_EACH_VECTOR (v, at) {
        probe[v] = splat(0);
        for (int channel = 0; channel < channels; channel++)
            memory->sums[channel][v] = splat(0);
    }
    const dipole_work work = work_for(plan, out, source);
    for (int mapping = 0; work.maps && mapping < plan->mapping_count; mapping++)
        walk_mapping(plan, &MAPPING_ROWS(plan)[mapping], arrays, at, source, work, memory);
    for (int channel = 0; channel < channels; channel++)
        subtract_from_real(plan, channel, arrays, at, source, ev, memory->sums[channel], probe);
    FOR_EACH_VECTOR (v, at)
        finish_event(arrays, index_of(at, v), probe[v], &ev[v]);
}

#endif
