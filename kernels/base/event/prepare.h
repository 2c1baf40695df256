/* How every kernel begins and ends: checking and repairing its events, and giving them a status. */
#ifndef DIPOLAR_KERNELS_BASE_EVENT_PREPARE_H
#define DIPOLAR_KERNELS_BASE_EVENT_PREPARE_H

#include "kernels/base/event/balance.h"
#include "kernels/base/event/limits.h"
#include "kernels/base/event/products.h"
#include "kernels/base/event/strip.h"

/* Double precision holds closer to a singular limit for coefficients than for weights, in which real and
 * dipoles cancel. */
typedef enum result_kind { COEFFICIENTS_ONLY, CANCELLING_WEIGHTS } result_kind;

KERNEL mask is_refused(const event *ev) { return less(splat(DIPOLAR_EVENT_RESCUED), ev->status); }

/* The first reason to refuse an event stands. */
KERNEL void refuse(event *ev, mask lanes, dipolar_event_status reason) {
    ev->status = choose(lanes & mask_not(is_refused(ev)), splat(reason), ev->status);
}

KERNEL mask is_positive(real x) { return less(splat(0), x) & is_finite(x); }

KERNEL void refuse_unphysical(const leg_table *legs, const field *momenta, int64_t index, real energy,
                              event *ev) {
    mask finite = mask_not(no_lanes());
    mask in_range = less_equal(splat(LOWEST_ENERGY), energy) & less_equal(energy, splat(HIGHEST_ENERGY));
    for (int leg = 0; leg < legs->count; leg++) {
        const vec4 p = load_vec4(momenta, leg, index);
        finite = finite & is_finite(p.e) & is_finite(p.x) & is_finite(p.y) & is_finite(p.z);
        in_range = in_range & less(splat(0), p.e);
    }
    refuse(ev, mask_not(finite), DIPOLAR_EVENT_NOT_FINITE);
    refuse(ev, mask_not(in_range), DIPOLAR_EVENT_BAD_ENERGY);
}

/* The three-momenta and the masses define the event; the given energies only have to agree with them. Returns
 * the lanes in which they do, and are in range. */
KERNEL mask load_on_shell(const leg_table *legs, int count, const field *momenta, int64_t index, real energy,
                          event *ev) {
    const real rounding = ENERGY_ROUNDING * energy;
    mask valid = less_equal(splat(LOWEST_ENERGY), energy) & less_equal(energy, splat(HIGHEST_ENERGY));
    real least_given = energy;
    UNROLLED
    for (int leg = 0; leg < count; leg++) {
        vec4 p = load_vec4(momenta, leg, index);
        const real given = p.e;
        p.e = shell_energy(p, legs->mass[leg]);
        ev->p[leg] = p;
        least_given = real_min(least_given, given);
        valid = valid & less(real_abs(given - p.e), legs->tolerance * given + rounding);
    }
    return valid & less(splat(0), least_given);
}

KERNEL real squared_energy(const event *ev, int incoming) {
    const vec4 total = sum_of_legs(ev, 0, incoming);
    return dot(total, total);
}

/* This is the slow path, for a vector of events of which not all are valid and balanced. */
OUTLINED_UNLESS_UNROLLED void refuse_or_repair(const leg_table *legs, const field *momenta, int64_t index,
                                               real energy, mask valid, event *ev) {
    if (any(mask_not(valid))) {
        refuse_unphysical(legs, momenta, index, energy, ev);
        refuse(ev, mask_not(valid), DIPOLAR_EVENT_OFF_SHELL);
    }
    const vec4 excess = imbalance(ev, legs->incoming, legs->count);
    refuse(ev, mask_not(within(excess, (legs->tolerance + ENERGY_ROUNDING) * energy)),
           DIPOLAR_EVENT_UNBALANCED);
    refuse(ev, mask_not(is_positive(ev->alpha_s)), DIPOLAR_EVENT_BAD_PARAMETER);
    /* This comes before balancing, which would nudge an event off the singularity. Doubles only flag it. */
    if (IN_HIGH_PRECISION) {
        const closeness singular = {SINGULAR_PRODUCT, SINGULAR_PRODUCT * squared_energy(ev, legs->incoming)};
        refuse(ev, take_products(legs, legs->count, ev, singular), DIPOLAR_EVENT_SINGULAR);
    }
    refuse(ev, balance(legs, ev, excess, energy, mask_not(is_refused(ev))), DIPOLAR_EVENT_UNBALANCED);
}

KERNEL void prepare_legs(const leg_table *legs, int incoming, int count, const event_arrays *arrays,
                         int64_t index, result_kind results, event *ev) {
    const field *momenta = &arrays->fields[FIELD_MOMENTA];
    const real energy =
        incoming == 2 ? load(momenta, 0, index) + load(momenta, 4, index) : load(momenta, 0, index);
    ev->status = splat(DIPOLAR_EVENT_OK);
    ev->alpha_s = load_or(&arrays->fields[FIELD_ALPHA_S], index, legs->alpha_s);
    const mask valid = load_on_shell(legs, count, momenta, index, energy, ev);
    if (IN_HIGH_PRECISION ||
        any(mask_not(valid & is_balanced(imbalance(ev, incoming, count), energy) & is_positive(ev->alpha_s))))
        refuse_or_repair(legs, momenta, index, energy, valid, ev);

    const real s = squared_energy(ev, incoming);
    const bool cancels = results == CANCELLING_WEIGHTS;
    const closeness close = {cancels ? legs->fragile_product : FRAGILE_ANGLE,
                             (cancels ? legs->fragile_product : SINGULAR_PRODUCT) * s};
    ev->fragile = take_products(legs, count, ev, close) | less(s, FRAGILE_DIFFERENCE * square(energy));
}

/* With four or five legs this is much of a kernel's work, so vector lanes get its loops unrolled. */
OUTLINED_ON_CPU void prepare_strip(const leg_table *RESTRICT legs, const event_arrays *RESTRICT arrays,
                                   strip at, result_kind results, event *RESTRICT ev) {
    if (LANES > 1 && legs->incoming == 2 && legs->count == 4)
        FOR_EACH_VECTOR (v, at)
            prepare_legs(legs, 2, 4, arrays, index_of(at, v), results, &ev[v]);
    else if (LANES > 1 && legs->incoming == 2 && legs->count == 5)
        FOR_EACH_VECTOR (v, at)
            prepare_legs(legs, 2, 5, arrays, index_of(at, v), results, &ev[v]);
    else
        FOR_EACH_VECTOR (v, at)
            prepare_legs(legs, legs->incoming, legs->count, arrays, index_of(at, v), results, &ev[v]);

    for (int leg = 0; in_use(&arrays->fields[FIELD_EVENT]) && leg < legs->count; leg++)
        FOR_EACH_VECTOR (v, at)
            store_vec4(&arrays->fields[FIELD_EVENT], leg, index_of(at, v), ev[v].p[leg]);
}

KERNEL void prepare_event(const leg_table *legs, const event_arrays *arrays, int64_t index,
                          result_kind results, event *ev) {
    prepare_strip(legs, arrays, strip_from(index, index + LANES), results, ev);
}

OUTLINED_ON_CPU void blank_outputs(const event_arrays *arrays, int64_t index, mask lanes) {
    for (int id = FIRST_OUTPUT_FIELD; id < FIELD_COUNT; id++) {
        const field *output = &arrays->fields[id];
        for (int64_t row = 0; in_use(output) && row < output->rows; row++)
            store(output, row, index, choose(lanes, splat(NAN), load(output, row, index)));
    }
}

/* `probe` is a sum of results, which is finite if all of them are. */
KERNEL void finish_event(const event_arrays *arrays, int64_t index, real probe, event *ev) {
    const mask broken = mask_not(is_finite(probe));
    if (IN_HIGH_PRECISION)
        refuse(ev, broken, DIPOLAR_EVENT_SINGULAR);
    const mask refused = is_refused(ev);
    if (any(refused))
        blank_outputs(arrays, index, refused);
    const mask flagged = IN_HIGH_PRECISION ? no_lanes() : (ev->fragile | broken) & mask_not(refused);
    store_bytes(arrays->status + index, choose(flagged, splat(EVENT_FLAGGED), ev->status));
}

#endif
