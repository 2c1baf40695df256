/* All dipoles of a plan for one event per lane: mapping, coefficients, Born and weight in one pass. */
#ifndef DIPOLAR_KERNELS_DIPOLES_EVALUATE_H
#define DIPOLAR_KERNELS_DIPOLES_EVALUATE_H

#include "kernels/dipoles/amplitudes.h"
#include "kernels/dipoles/ff.h"
#include "kernels/dipoles/fi.h"
#include "kernels/dipoles/if.h"
#include "kernels/dipoles/ii.h"
#include "kernels/event/prepare.h"

/* Fills in the terms of a mapping's dipoles and, unless `born` is NULL, its momenta. */
KERNEL void map_event(const plan_table *plan, const mapping_row *row, event *ev, dipole_term *terms,
                      vec4 *born) {
    const dipole_row *dipoles = DIPOLE_ROWS(plan);
    if (row->kind == MAPPING_FINAL) {
        const ff_kinematics k = ff_map(row, ev);
        ff_term(row, &dipoles[row->dipoles[0]], plan->kappa, ev, &k, &terms[0]);
        if (born)
            replace_legs(&plan->legs, row, ev, k.emitter, k.spectator, born);
    } else if (row->kind == MAPPING_MIXED) {
        const mixed_kinematics k = mixed_map(row, ev);
        const int last = row->dipole_count - 1;
        if (dipoles[row->dipoles[0]].kind == DIPOLAR_IF)
            if_term(row, &dipoles[row->dipoles[0]], ev, &k, &terms[0]);
        if (dipoles[row->dipoles[last]].kind == DIPOLAR_FI)
            fi_term(row, &dipoles[row->dipoles[last]], ev, &k, &terms[last]);
        if (born)
            replace_legs(&plan->legs, row, ev, k.final, k.incoming, born);
    } else {
        const ii_kinematics k = ii_map(&plan->legs, row, ev);
        ii_term(row, &dipoles[row->dipoles[0]], ev, &k, &terms[0]);
        if (born)
            ii_born_momenta(&plan->legs, row, ev, &k, born);
    }
}

/* A dipole's factors in front of its Born. */
typedef struct coefficients {
    real scalar;
    real tensor;
    vec4 vector;
    mask inside_cut;
} coefficients;

KERNEL coefficients to_coefficients(const dipole_row *dipole, const dipole_term *term, real alpha_s) {
    coefficients c;
    c.inside_cut = less_equal(term->cut_variable, splat(dipole->alpha_cut));
    const real factor = -8 * PI * alpha_s * term->propagator;
    c.scalar = choose(c.inside_cut, factor * term->splitting.scalar, splat(0));
    c.tensor =
        dipole->has_tensor ? choose(c.inside_cut, factor * term->splitting.tensor, splat(0)) : splat(0);
    c.vector = dipole->has_tensor ? term->vector : zero_vec4();
    return c;
}

KERNEL void store_dipole(const field *out, int64_t number, int64_t index, const dipole_term *term,
                         const coefficients *c, const vec4 *born, int born_legs) {
    if (out[FIELD_MAPPED].data)
        for (int leg = 0; leg < born_legs; leg++)
            store_vec4(&out[FIELD_MAPPED], number * born_legs + leg, index, born[leg]);
    store(&out[FIELD_VARIABLES], 2 * number, index, term->variables[0]);
    store(&out[FIELD_VARIABLES], 2 * number + 1, index, term->variables[1]);
    store(&out[FIELD_SCALAR], number, index, c->scalar);
    store(&out[FIELD_TENSOR], number, index, c->tensor);
    store_vec4(&out[FIELD_VECTOR], number, index, c->vector);
    if (out[FIELD_AVERAGE].data) /* 4.11; it gives 5.18, 5.20, 5.52, 5.84 and 5.86 */
        store(&out[FIELD_AVERAGE], number, index,
              c->scalar + RATIO(1, 2) * c->tensor * dot3(c->vector, c->vector));
}

KERNEL real store_value(const field *out, int64_t number, int64_t index, real value) {
    store(&out[FIELD_VALUE], number, index, value);
    return value;
}

KERNEL real dipole_value(const dipole_row *dipole, const coefficients *c, correlators b, mask fragile,
                         event *ev) {
    ev->fragile = ev->fragile | (fragile & c->inside_cut);
    const real contracted =
        dipole->has_tensor ? c->scalar * b.colour + c->tensor * b.spin : c->scalar * b.colour;
    return choose(c->inside_cut, contracted * precise_value(dipole->inverse_casimir), splat(0));
}

/* The closed-form Born that a mapping's last dipole used. */
typedef struct last_born {
    correlators value;
    mask fragile;
    int number;
} last_born;

/* Both dipoles of a mapping correlate the same two legs, so one without a tensor can use the other's Born. */
KERNEL real closed_form_value(const plan_table *plan, const dipole_row *dipole, const coefficients *c,
                              const vec4 *born, event *ev, last_born *last) {
    if (dipole->born != last->number || dipole->has_tensor) {
        last->number = dipole->born;
        last->fragile = no_lanes();
        last->value = closed_form_of_dipole(plan, dipole, born, ev->alpha_s, c->vector, &last->fragile);
    }
    return dipole_value(dipole, c, last->value, last->fragile, ev);
}

/* The values of all dipoles of a mapping. Two with the same Born take it from one recursion. */
KERNEL void recursion_values(const plan_table *plan, const mapping_row *row, const coefficients *c,
                             const vec4 *born, event *ev, real *work, real *values) {
    const dipole_row *dipoles = DIPOLE_ROWS(plan);
    const int last = row->dipole_count - 1;
    const int together = dipoles[row->dipoles[0]].born == dipoles[row->dipoles[last]].born ? last + 1 : 1;
    for (int first = 0; first <= last; first += together) {
        correlation wanted[2];
        mask needed = no_lanes(), fragile = no_lanes();
        for (int n = first; n < first + together; n++) {
            ask_for_dipole(&wanted[n], plan, &dipoles[row->dipoles[n]], c[n].vector);
            needed = needed | c[n].inside_cut;
        }
        if (any(needed))
            fragile = recursion_correlations(PLAN_RECURSION(plan, dipoles[row->dipoles[first]].born), born,
                                             ev->alpha_s, &wanted[first], together, work);
        for (int n = first; n < first + together; n++)
            values[n] = dipole_value(&dipoles[row->dipoles[n]], &c[n], wanted[n].result, fragile, ev);
    }
}

/* Stores the sum of 5.1 and, if the plan has a real, 6.6's integrand. Returns the last of them. */
KERNEL real subtract_from_real(const plan_table *plan, amplitude_source source, const event_arrays *arrays,
                               int64_t index, event *ev, real sum) {
    const field *out = arrays->fields;
    store(&out[FIELD_SUM], 0, index, sum);
    if (!has_real(plan, source))
        return sum;
    const real squared = real_squared(plan, source, ev, workspace_of(arrays, index));
    store(&out[FIELD_REAL], 0, index, squared);
    store(&out[FIELD_WEIGHT], 0, index, squared - sum);
    return squared - sum;
}

KERNEL void evaluate_dipoles(const plan_table *plan, const event_arrays *arrays, int64_t index,
                             amplitude_source source) {
    const bool with_amplitudes = source != NO_AMPLITUDES;
    const field *out = arrays->fields;
    const bool with_momenta = with_amplitudes || out[FIELD_MAPPED].data;
    const bool with_borns = out[FIELD_VALUE].data || out[FIELD_SUM].data || out[FIELD_WEIGHT].data;
    bool stores_dipoles = false;
    for (int id = FIELD_MAPPED; id <= FIELD_AVERAGE; id++)
        stores_dipoles = stores_dipoles || out[id].data;
    event ev;
    prepare_event(&plan->legs, arrays, index, with_amplitudes ? CANCELLING_WEIGHTS : COEFFICIENTS_ONLY, &ev);

    real sum = splat(0), probe = splat(0);
    for (int mapping = 0; mapping < plan->mapping_count; mapping++) {
        const mapping_row *row = &MAPPING_ROWS(plan)[mapping];
        dipole_term terms[2];
        coefficients kept[2];
        vec4 born[MAX_LEGS - 1];
        map_event(plan, row, &ev, terms, with_momenta ? born : NULL);

        last_born last = {{splat(0), splat(0)}, no_lanes(), -1};
        for (int n = 0; n < row->dipole_count; n++) {
            const int64_t number = row->dipoles[n];
            const dipole_row *dipole = &DIPOLE_ROWS(plan)[number];
            const coefficients c = to_coefficients(dipole, &terms[n], ev.alpha_s);
            probe += c.scalar + c.tensor;
            if (stores_dipoles)
                store_dipole(out, number, index, &terms[n], &c, born, plan->legs.count - 1);
            if (source == CLOSED_FORMS)
                sum += store_value(out, number, index, closed_form_value(plan, dipole, &c, born, &ev, &last));
            if (source == RECURSION)
                kept[n] = c;
        }
        if (source == RECURSION && with_borns) {
            real values[2];
            recursion_values(plan, row, kept, born, &ev, workspace_of(arrays, index), values);
            for (int n = 0; n < row->dipole_count; n++)
                sum += store_value(out, row->dipoles[n], index, values[n]);
        }
    }
    if (with_amplitudes)
        probe += subtract_from_real(plan, source, arrays, index, &ev, sum);
    finish_event(arrays, index, probe, &ev);
}

#endif
