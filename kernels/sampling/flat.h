/* Events as a chain of two-body decays. Without masses they fill phase space uniformly. */
#ifndef DIPOLAR_KERNELS_SAMPLING_FLAT_H
#define DIPOLAR_KERNELS_SAMPLING_FLAT_H

#include "kernels/event/arrays.h"
#include "kernels/math/philox.h"
#include "kernels/sampling/tables.h"

/* The momentum of the products of M -> m1 + m2, given `release` = M - m1 - m2. */
KERNEL real decay_momentum(real release, real m1, real m2, real inverse_M) {
    return RATIO(1, 2) * inverse_M *
           real_sqrt(release * (release + 2 * m1) * (release + 2 * m2) * (release + 2 * (m1 + m2)));
}

/* `forward` and `backward` are (1 + cos theta) / 2 and (1 - cos theta) / 2; `turn` is the azimuth over 2 pi.
 */
KERNEL vec4 on_sphere(real energy, real length, real forward, real backward, real turn) {
    real sine, cosine;
    real_sincospi(2 * turn, &sine, &cosine);
    const real transverse = 2 * length * real_sqrt(forward * backward);
    return make_vec4(energy, transverse * cosine, transverse * sine, length * (forward - backward));
}

KERNEL vec4 isotropic(random_stream *stream, real length, uniform mass) {
    real u, turn;
    draw_two(stream, &u, &turn);
    return on_sphere(mass > 0 ? real_sqrt(square(length) + mass * mass) : length, length, u, 1 - u, turn);
}

/* From the rest frame of Q, whose mass is M. */
KERNEL vec4 boost_from_rest(vec4 p, vec4 Q, real M, real inverse_M) {
    const real energy = (Q.e * p.e + dot3(Q, p)) * inverse_M;
    vec4 boosted = add(p, scale((p.e + energy) * reciprocal(Q.e + M), Q));
    boosted.e = energy;
    return boosted;
}

/* The part of the kinetic energy that stays with `remaining` particles when one more splits off. In massless
 * phase space its square has the density u^(remaining - 2) (1 - u), which is that of a product of two powers.
 */
KERNEL real kept_fraction(random_stream *stream, int remaining) {
    if (remaining == 1)
        return splat(0);
    real u1, u2;
    draw_two(stream, &u1, &u2);
    if (remaining == 2)
        return real_sqrt(u1 * real_sqrt(u2));
    return real_exp(real_log(u1) * RATIO(1, 2 * remaining - 2) + real_log(u2) * RATIO(1, 2 * remaining));
}

KERNEL void store_beams(const leg_table *legs, uniform sqrt_s, const field *momenta, int64_t index) {
    const real zero = splat(0);
    if (legs->incoming == 1) {
        store_vec4(momenta, 0, index, make_vec4(splat(sqrt_s), zero, zero, zero));
        return;
    }
    const real m0 = splat(legs->mass[0]), m1 = splat(legs->mass[1]);
    const real p = any(less(zero, m0 + m1)) ? decay_momentum(sqrt_s - m0 - m1, m0, m1, splat(1 / sqrt_s))
                                            : splat(sqrt_s / 2);
    const real half_difference = (m0 - m1) * (m0 + m1) * (RATIO(1, 2) / sqrt_s);
    store_vec4(momenta, 0, index, make_vec4(sqrt_s / 2 + half_difference, zero, zero, p));
    store_vec4(momenta, 1, index, make_vec4(sqrt_s / 2 - half_difference, zero, zero, -p));
}

KERNEL void generate_event(const leg_table *legs, const generator_table *generator, const field *momenta,
                           int64_t index) {
    random_stream stream = {generator->seed, generator->first_event + (uint64_t)index, 0, 0};
    store_beams(legs, generator->sqrt_s, momenta, index);

    /* lighter[leg] is the mass of the outgoing legs before it. */
    uniform lighter[MAX_LEGS + 1];
    lighter[legs->incoming] = 0;
    for (int leg = legs->incoming; leg < legs->count; leg++)
        lighter[leg + 1] = lighter[leg] + legs->mass[leg];

    real kinetic = splat(generator->sqrt_s - lighter[legs->count]);
    vec4 Q = make_vec4(splat(generator->sqrt_s), splat(0), splat(0), splat(0));
    for (int leg = legs->count - 1; leg > legs->incoming; leg--) {
        const real M = kinetic + lighter[leg + 1], inverse_M = reciprocal(M);
        const real kept = kinetic * kept_fraction(&stream, leg - legs->incoming);
        const real length =
            decay_momentum(kinetic - kept, splat(legs->mass[leg]), kept + lighter[leg], inverse_M);
        const vec4 p = boost_from_rest(isotropic(&stream, length, legs->mass[leg]), Q, M, inverse_M);
        store_vec4(momenta, leg, index, p);
        Q = subtract(Q, p);
        kinetic = kept;
    }
    const uniform last_mass = legs->mass[legs->incoming];
    Q.e = real_sqrt(dot3(Q, Q) + last_mass * last_mass);
    store_vec4(momenta, legs->incoming, index, Q);
}

#endif
