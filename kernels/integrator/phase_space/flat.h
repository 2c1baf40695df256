/* Events as a chain of two-body decays. Without masses they fill phase space uniformly. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_FLAT_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_FLAT_H

#include "kernels/base/event/balance.h"
#include "kernels/base/event/strip.h"
#include "kernels/base/math/philox.h"
#include "kernels/integrator/phase_space/generator_table.h"

/* The momentum sqrt(lambda) / (2 M) of the products of M -> m1 + m2. In terms of the kinetic energy T = M -
 * m1 - m2, nothing cancels at the threshold:
 *
 *     lambda(M^2, m1^2, m2^2) = T (T + 2 m1) (T + 2 m2) (T + 2 m1 + 2 m2). */
KERNEL real decay_momentum(real kinetic, real m1, real m2, real inverse_M) {
    return RATIO(1, 2) * inverse_M *
           real_sqrt(kinetic * (kinetic + 2 * m1) * (kinetic + 2 * m2) * (kinetic + 2 * (m1 + m2)));
}

/* `forward` and `backward` are (1 + cos theta) / 2 and (1 - cos theta) / 2. With both given, sin theta = 2
 * sqrt(forward backward) keeps its digits at both poles. The azimuth is in units of 2 pi. */
KERNEL vec4 on_sphere(real energy, real momentum, real forward, real backward, real azimuth) {
    real sine, cosine;
    real_sincospi(2 * azimuth, &sine, &cosine);
    const real transverse = 2 * momentum * real_sqrt(forward * backward);
    return make_vec4(energy, transverse * cosine, transverse * sine, momentum * (forward - backward));
}

/* Boosts p out of the rest frame of Q, whose mass is M. In three-vectors,
 *
 *     E' = (E_Q E + Q.p) / M,    p' = p + Q (E + E') / (E_Q + M). */
KERNEL vec4 boost_from_rest(vec4 p, vec4 Q, real M, real inverse_M) {
    const real energy = (Q.e * p.e + dot3(Q, p)) * inverse_M;
    vec4 boosted = add(p, scale((p.e + energy) * reciprocal(Q.e + M), Q));
    boosted.e = energy;
    return boosted;
}

/* The part of the kinetic energy that stays with n = `remaining` particles when one more splits off. In
 * massless phase space its square y has the density y^(n - 2) (1 - y). So has
 *
 *     y = u1^(1 / (n - 1)) u2^(1 / n)
 *
 * for uniform u1 and u2, and no equation needs to be solved for it. */
KERNEL real kept_fraction(real u1, real u2, int remaining) {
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
    /* The energies are (s + m0^2 - m1^2) / (2 sqrt(s)), and the same with the masses exchanged. */
    const real half_difference = (m0 - m1) * (m0 + m1) * (RATIO(1, 2) / sqrt_s);
    store_vec4(momenta, 0, index, make_vec4(sqrt_s / 2 + half_difference, zero, zero, p));
    store_vec4(momenta, 1, index, make_vec4(sqrt_s / 2 - half_difference, zero, zero, -p));
}

/* Draws two numbers for every event of a strip. `stream` is that of the strip's first event. */
OUTLINED_ON_CPU void draw_for_strip(random_stream *stream, strip at, real *RESTRICT first,
                                    real *RESTRICT second) {
    const random_stream start = *stream;
    FOR_EACH_VECTOR (v, at) {
        random_stream own = start;
        own.event += (uint64_t)(v * LANES);
        draw_two(&own, &first[v], &second[v]);
    }
    stream->draw++;
}

/* What is left of the event before a leg splits off. */
typedef struct remaining_system {
    vec4 Q;
    real kinetic; /* its mass, less those of its legs */
} remaining_system;

/* Splits a leg of this `mass` off the `remaining` legs, whose masses add up to `rest_mass`. There are three
 * short loops, because a CPU overlaps their iterations better than those of a long one. */
KERNEL void split_off(uniform mass, uniform rest_mass, int remaining, random_stream *stream,
                      const field *rows, strip at, remaining_system *left) {
    real u1[STRIP_VECTORS], u2[STRIP_VECTORS], M[STRIP_VECTORS], inverse_M[STRIP_VECTORS],
        momentum[STRIP_VECTORS];
    vec4 at_rest[STRIP_VECTORS];
    if (remaining > 1)
        draw_for_strip(stream, at, u1, u2);
    FOR_EACH_VECTOR (v, at) {
        const real kept = remaining > 1 ? left[v].kinetic * kept_fraction(u1[v], u2[v], remaining) : splat(0);
        M[v] = left[v].kinetic + (rest_mass + mass);
        inverse_M[v] = reciprocal(M[v]);
        momentum[v] = decay_momentum(left[v].kinetic - kept, splat(mass), kept + rest_mass, inverse_M[v]);
        left[v].kinetic = kept;
    }
    draw_for_strip(stream, at, u1, u2);
    FOR_EACH_VECTOR (v, at) {
        const real energy = mass > 0 ? real_sqrt(square(momentum[v]) + mass * mass) : momentum[v];
        at_rest[v] = on_sphere(energy, momentum[v], u1[v], 1 - u1[v], u2[v]);
    }
    FOR_EACH_VECTOR (v, at) {
        const vec4 p = boost_from_rest(at_rest[v], left[v].Q, M[v], inverse_M[v]);
        store_components(rows, 0, v * LANES, p);
        left[v].Q = subtract(left[v].Q, p);
    }
}

KERNEL void generate_strip(const leg_table *legs, const generator_table *generator, const field *momenta,
                           strip at) {
    /* rest_mass[leg] is the mass of the outgoing legs before it. */
    uniform rest_mass[LEG_ROOM + 1];
    rest_mass[legs->incoming] = 0;
    for (int leg = legs->incoming; leg < legs->count; leg++)
        rest_mass[leg + 1] = rest_mass[leg] + legs->mass[leg];

    random_stream stream = {generator->seed, generator->first_event + (uint64_t)at.first, 0, 0};
    remaining_system left[STRIP_VECTORS];
    FOR_EACH_VECTOR (v, at) {
        const remaining_system whole = {make_vec4(splat(generator->sqrt_s), splat(0), splat(0), splat(0)),
                                        splat(generator->sqrt_s - rest_mass[legs->count])};
        left[v] = whole;
        store_beams(legs, generator->sqrt_s, momenta, index_of(at, v));
    }
    for (int leg = legs->count - 1; leg > legs->incoming; leg--) {
        const field rows = strip_rows(momenta, 4 * (int64_t)leg, at);
        split_off(legs->mass[leg], rest_mass[leg], leg - legs->incoming, &stream, &rows, at, left);
    }
    FOR_EACH_VECTOR (v, at) {
        left[v].Q.e = shell_energy(left[v].Q, legs->mass[legs->incoming]);
        store_components(momenta, legs->incoming, index_of(at, v), left[v].Q);
    }
}

/* Generates the events from `first` up to `end`. */
KERNEL void generate_flat(const leg_table *legs, const generator_table *generator, const field *momenta,
                          int64_t first, int64_t end) {
    for (int64_t index = first; index < end; index += STRIP_EVENTS)
        generate_strip(legs, generator, momenta, strip_from(index, end));
}

#endif
