/* How every kernel begins and ends: checking and repairing its events, and giving them a status. */
#ifndef DIPOLAR_KERNELS_EVENT_PREPARE_H
#define DIPOLAR_KERNELS_EVENT_PREPARE_H

#include "kernels/event/arrays.h"
#include "kernels/event/balance.h"
#include "kernels/event/limits.h"
#include "kernels/event/products.h"

/* What a kernel computes sets how close to a limit double precision will do. */
typedef enum delicacy { COEFFICIENTS_ONLY, CANCELLING_WEIGHTS } delicacy;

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
 * the incoming energy. */
KERNEL real load_on_shell(const leg_table *legs, const field *momenta, int64_t index, event *ev) {
    real energy = load(momenta, 0, index);
    if (legs->incoming == 2)
        energy += load(momenta, 4, index);

    const real rounding = ENERGY_ROUNDING * energy;
    mask sound = less_equal(splat(LOWEST_ENERGY), energy) & less_equal(energy, splat(HIGHEST_ENERGY));
    for (int leg = 0; leg < legs->count; leg++) {
        vec4 p = load_vec4(momenta, leg, index);
        const real given = p.e;
        p.e = shell_energy(p, legs->mass[leg]);
        ev->p[leg] = p;
        sound =
            sound & less(splat(0), given) & less(real_abs(given - p.e), legs->tolerance * given + rounding);
    }
    if (any(mask_not(sound))) {
        refuse_unphysical(legs, momenta, index, energy, ev);
        refuse(ev, mask_not(sound), DIPOLAR_EVENT_OFF_SHELL);
    }
    return energy;
}

KERNEL void prepare_event(const leg_table *legs, const event_arrays *arrays, int64_t index, delicacy need,
                          event *ev) {
    ev->status = splat(DIPOLAR_EVENT_OK);
    const real energy = load_on_shell(legs, &arrays->fields[FIELD_MOMENTA], index, ev);
    const vec4 excess = imbalance(legs, ev);
    refuse(ev, mask_not(within(excess, (legs->tolerance + ENERGY_ROUNDING) * energy)),
           DIPOLAR_EVENT_UNBALANCED);
    ev->alpha_s = load_or(&arrays->fields[FIELD_ALPHA_S], index, legs->alpha_s);
    refuse(ev, mask_not(is_positive(ev->alpha_s)), DIPOLAR_EVENT_BAD_PARAMETER);

    const vec4 total = sum_of_legs(ev, 0, legs->incoming);
    const real s = dot(total, total);
    const closeness singular = {SINGULAR_PRODUCT, SINGULAR_PRODUCT * s};
    /* Before balancing, which would nudge such an event off the singularity. Doubles only flag it. */
    if (IN_BINARY128)
        refuse(ev, take_products(legs, ev, singular), DIPOLAR_EVENT_SINGULAR);

    refuse(ev, balance(legs, ev, excess, energy, mask_not(is_refused(ev))), DIPOLAR_EVENT_UNBALANCED);

    const closeness for_coefficients = {FRAGILE_ANGLE, singular.floor};
    const closeness for_weights = {legs->fragile_product, legs->fragile_product * s};
    ev->fragile = take_products(legs, ev, need == CANCELLING_WEIGHTS ? for_weights : for_coefficients) |
                  less(s, FRAGILE_DIFFERENCE * square(energy));

    if (arrays->fields[FIELD_EVENT].data)
        for (int leg = 0; leg < legs->count; leg++)
            store_vec4(&arrays->fields[FIELD_EVENT], leg, index, ev->p[leg]);
}

KERNEL void blank_outputs(const event_arrays *arrays, int64_t index, mask lanes) {
    for (int id = FIRST_OUTPUT_FIELD; id < FIELD_COUNT; id++) {
        const field *output = &arrays->fields[id];
        for (int64_t row = 0; output->data && row < output->rows; row++)
            store(output, row, index, choose(lanes, splat(NAN), load(output, row, index)));
    }
}

/* `probe` is a sum of results, which is finite if all of them are. */
KERNEL void finish_event(const event_arrays *arrays, int64_t index, real probe, event *ev) {
    const mask broken = mask_not(is_finite(probe));
    if (IN_BINARY128)
        refuse(ev, broken, DIPOLAR_EVENT_SINGULAR);
    const mask refused = is_refused(ev);
    if (any(refused))
        blank_outputs(arrays, index, refused);
    const mask flagged = IN_BINARY128 ? no_lanes() : (ev->fragile | broken) & mask_not(refused);
    store_bytes(arrays->status + index, choose(flagged, splat(EVENT_FLAGGED), ev->status));
}

#endif
