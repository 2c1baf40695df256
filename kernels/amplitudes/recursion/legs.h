/* The wave functions of the external legs. The phase of each is arbitrary, since all diagrams share it. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_RECURSION_LEGS_H
#define DIPOLAR_KERNELS_AMPLITUDES_RECURSION_LEGS_H

#include "kernels/amplitudes/recursion/frame.h"
#include "kernels/amplitudes/recursion/spinors.h"
#include "kernels/amplitudes/recursion/tables.h"
#include "kernels/base/event/event.h"
#include "kernels/base/event/workspace.h"
#include "kernels/base/math/scalar_product.h"

/* Stores two orthonormal vectors across the unit vector n. Being real and free of a time component, they keep
 * pure gluon currents real and vanish against a collinear momentum. They come from the rotation that takes
 * the nearer of +z and -z to n, so that the denominator 1 + |n_z| is never small. */
KERNEL void store_polarisations(real *work, int slot, vec4 n) {
    const real sign = choose(less(n.z, splat(0)), splat(-1), splat(1));
    const real a = -reciprocal(sign + n.z), b = n.x * n.y * a;
    store_slot(work, slot, make_vec4(splat(0), 1 + sign * n.x * n.x * a, sign * b, -sign * n.x));
    store_slot(work, slot + 1, make_vec4(splat(0), b, sign + n.y * n.y * a, -n.y));
}

/* Turns a gluon's polarisations so that the first lies along v, and returns the square of v's length. */
KERNEL real align_polarisations(real *work, int slot, vec4 v) {
    const vec4 first = load_slot(work, slot), second = load_slot(work, slot + 1);
    const real along = dot3(v, first), across = dot3(v, second);
    const real length2 = square(along) + square(across);
    const mask has_direction = less(splat(0), length2);
    const real inverse = reciprocal(real_sqrt(choose(has_direction, length2, splat(1))));
    const real cosine = choose(has_direction, along * inverse, splat(1)), sine = across * inverse;
    store_slot(work, slot, combine(cosine, first, sine, second));
    store_slot(work, slot + 1, combine(cosine, second, -sine, first));
    return length2;
}

/* The right-handed spinor is (E + p_z, p_x + i p_y) / sqrt(E + p_z) or, up to a phase, (p_x - i p_y,
 * E - p_z) / sqrt(E - p_z). We take the form with E + |p_z|, which does not cancel. The left-handed one is
 * its conjugate times -epsilon. */
KERNEL void store_massless_spinors(real *work, int slot, vec4 p) {
    const real large = p.e + real_abs(p.z), zero = splat(0);
    const vec4 unscaled =
        choose_vec4(less(p.z, zero), make_vec4(p.x, -p.y, large, zero), make_vec4(large, zero, p.x, p.y));
    const vec4 right = scale(reciprocal(real_sqrt(large)), unscaled);
    store_slot(work, slot, make_vec4(-right.y, right.z, right.e, -right.x));
    store_slot(work, slot + 1, right);
}

/* Boosts the spinors at rest to p, with sqrt(p.sigma) = (p.sigma + m) / sqrt(2 (E + m)). For an outgoing leg
 * `sign` is -1, and they solve Dirac's equation for -p. */
KERNEL void store_massive_spinors(real *work, int slot, vec4 p, uniform mass, uniform sign) {
    p.e += mass;
    const vec4 boost = scale(reciprocal(real_sqrt(2 * p.e)), p);
    for (int state = 0; state < 2; state++) {
        const vec4 at_rest = make_vec4(splat(1 - state), splat(0), splat(state), splat(0));
        store_slot(work, slot + 2 * state, add_sigma(zero_vec4(), boost, at_rest));
        store_slot(work, slot + 2 * state + 1,
                   scale(splat(sign), add_sigma_bar(zero_vec4(), boost, at_rest)));
    }
}

/* Fills the slots of all legs, from their physical momenta, and returns the frame of the wave functions. The
 * propagators stay in the frame given, and so round like the dipoles' own. */
KERNEL wave_frame store_legs(const recursion_table *table, const vec4 *physical, real *work) {
    const wave_frame frame = frame_of(table, physical);
    store_slot(work, ZERO_SLOT, zero_vec4());
    for (int number = 0; number < table->legs; number++) {
        const recursion_leg *leg = &table->leg[number];
        const vec4 given = physical[number];
        store_slot(work, leg->first_slot + LEG_VELOCITY,
                   velocity_of(given, leg->mass, inverse_energy_of(given)));
        store_slot(work, leg->first_slot + LEG_ENERGY, make_vec4(given.e, splat(0), splat(0), splat(0)));

        const int states = leg->first_slot + LEG_STATES;
        const uniform sign = number < table->incoming ? 1 : -1;
        const vec4 p = momentum_in(&frame, given, leg->mass);
        store_slot(work, leg->first_slot + LEG_MOMENTUM, scale(splat(sign), p));
        switch (leg->spin) {
        case LEG_GLUON:
            store_polarisations(work, states, scale(reciprocal(p.e), p));
            break;
        case LEG_MASSLESS_FERMION:
            store_massless_spinors(work, states, p);
            break;
        case LEG_MASSIVE_FERMION:
            store_massive_spinors(work, states, p, leg->mass, sign);
            break;
        case LEG_SCALAR:
            store_slot(work, states, make_vec4(splat(1), splat(0), splat(0), splat(0)));
            break;
        }
    }
    return frame;
}

#endif
