/* The amplitudes for a strip of events, and from a dipole's coefficients and its Born to its value. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_VALUES_H
#define DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_VALUES_H

#include "kernels/subtraction/dipoles/amplitudes.h"
#include "kernels/subtraction/dipoles/mappings.h"

typedef struct born_value {
    correlators value;
    mask fragile;
} born_value;

KERNEL void closed_form_borns_as(closed_form_family family, const closed_form *form, const dipole_row *dipole,
                                 bool with_spin, strip at, const event *ev, const born_momenta *born,
                                 const coefficients *c, born_value *b) {
    FOR_EACH_VECTOR (v, at) {
        mask fragile = no_lanes();
        b[v].value = family_correlators(family, form, born[v].p, ev[v].alpha_s, dipole->born_emitter,
                                        dipole->born_spectator, with_spin,
                                        with_spin ? c[v].vector : zero_vec4(), &fragile);
        b[v].fragile = fragile;
    }
}

/* The two cheapest Borns get loops of their own, since a switch would be a good part of their cost. */
OUTLINED_ON_CPU void closed_form_borns(const closed_form *RESTRICT form, const dipole_row *RESTRICT dipole,
                                       strip at, const event *RESTRICT ev, const born_momenta *RESTRICT born,
                                       const coefficients *RESTRICT c, born_value *RESTRICT b) {
    if (LANES > 1 && form->family == QUARKS_TWO_GLUONS && dipole->has_tensor)
        closed_form_borns_as(QUARKS_TWO_GLUONS, form, dipole, true, at, ev, born, c, b);
    else if (LANES > 1 && form->family == QUARKS_TWO_GLUONS)
        closed_form_borns_as(QUARKS_TWO_GLUONS, form, dipole, false, at, ev, born, c, b);
    else if (LANES > 1 && form->family == FOUR_QUARKS)
        closed_form_borns_as(FOUR_QUARKS, form, dipole, false, at, ev, born, c, b);
    else
        closed_form_borns_as(form->family, form, dipole, dipole->has_tensor != 0, at, ev, born, c, b);
}

KERNEL void closed_form_reals_as(closed_form_family family, const closed_form *form, strip at,
                                 const event *ev, real *squared) {
    FOR_EACH_VECTOR (v, at)
        squared[v] = family_squared(family, form, &ev[v]);
}

/* The reals of heavy-quark production, which are never fragile, get loops of their own too. */
OUTLINED_ON_CPU void closed_form_reals(const closed_form *RESTRICT form, strip at, event *RESTRICT ev,
                                       real *RESTRICT squared) {
    if (LANES > 1 && form->family == QUARKS_THREE_GLUONS)
        closed_form_reals_as(QUARKS_THREE_GLUONS, form, at, ev, squared);
    else if (LANES > 1 && form->family == FOUR_QUARKS_GLUON)
        closed_form_reals_as(FOUR_QUARKS_GLUON, form, at, ev, squared);
    else
        FOR_EACH_VECTOR (v, at)
            squared[v] = closed_form_real(form, &ev[v]);
}

/* One recursion gives the correlators of `first`, in b[0]. If the next dipole shares that Born, it also gives
 * those of the next, in b[1]. */
KERNEL void recursion_borns(const plan_table *plan, const dipole_row *first, int64_t v, const event *ev,
                            const born_momenta *born, coefficients (*c)[STRIP_VECTORS], real *work,
                            born_value (*b)[STRIP_VECTORS]) {
    const dipole_row *dipoles[2] = {first,
                                    first->next == NO_DIPOLE ? first : &DIPOLE_ROWS(plan)[first->next]};
    const int count = dipoles[1]->needs_born ? 1 : 2;
    correlation wanted[2];
    mask needed = no_lanes(), fragile = no_lanes();
    for (int n = 0; n < count; n++) {
        const coefficients *of_dipole = &c[dipoles[n]->splitting][v];
        ask_for_dipole(&wanted[n], plan, dipoles[n],
                       dipoles[n]->has_tensor ? of_dipole->vector : zero_vec4());
        needed = needed | of_dipole->inside_cut;
    }
    if (any(needed))
        fragile = recursion_correlations(PLAN_RECURSION(plan, first->born), born[v].p, ev[v].alpha_s, wanted,
                                         count, work);
    for (int n = 0; n < count; n++) {
        b[n][v].value = wanted[n].result;
        b[n][v].fragile = fragile;
    }
}

KERNEL void add_values_as(bool has_tensor, const dipole_row *dipole, const field *values, strip at,
                          const coefficients *c, const born_value *b, event *ev, real *sum) {
    FOR_EACH_VECTOR (v, at) {
        const real unpolarised = c[v].scalar * b[v].value.colour;
        const real contracted = has_tensor ? unpolarised + c[v].tensor * b[v].value.spin : unpolarised;
        const real value = choose(c[v].inside_cut, contracted * precise_value(dipole->born_factor), splat(0));
        ev[v].fragile = ev[v].fragile | (b[v].fragile & c[v].inside_cut);
        store(values, 0, v * LANES, value);
        sum[v] += value;
    }
}

/* Stores the dipole's values, and adds them to those of its channel: 5.1. */
OUTLINED_ON_CPU void add_values(const dipole_row *RESTRICT dipole, field values, strip at,
                                const coefficients *RESTRICT c, const born_value *RESTRICT b,
                                event *RESTRICT ev, real *RESTRICT sum) {
    if (dipole->has_tensor)
        add_values_as(true, dipole, &values, at, c, b, ev, sum);
    else
        add_values_as(false, dipole, &values, at, c, b, ev, sum);
}

#endif
