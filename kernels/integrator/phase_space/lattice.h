/* Points in the unit cube that fill it more evenly than chance would. A replica is a rank-1 lattice, shifted
 * at random modulo 1. Each of its points is uniform, so it has no bias, and replicas are independent, so
 * their scatter gives the error. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_LATTICE_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_LATTICE_H

#include "kernels/base/math/lanes.h"
#include "kernels/base/math/philox.h"
#include "kernels/integrator/phase_space/tables.h"

/* The lattice is j z / LATTICE_POINTS, and derivations/lattice.py finds z. */
KERNEL int32_t lattice_component(int dimension) {
    static const int32_t z[LATTICE_DIMENSIONS] = {
        1,   151, 397, 139, 463, 121, 357, 225, 491, 457, 483, 175, 297, 387, 39,  275,
        327, 83,  67,  321, 343, 89,  143, 37,  495, 289, 379, 459, 467, 375, 261, 219,
        409, 57,  413, 9,   435, 477, 183, 331, 213, 447, 131, 415, 69,  239, 253, 405,
        487, 333, 265, 421, 403, 315, 281, 401, 195, 427, 145, 247, 165, 173, 203, 443};
    return z[dimension];
}

/* The points are taken in the order of their reversed bits. The first 2^n then have for j all multiples of
 * LATTICE_POINTS / 2^n, and are a lattice too. */
KERNEL int32_t reverse_bits(int32_t place) {
    int32_t reversed = 0;
    for (int bit = 0; bit < LATTICE_BITS; bit++)
        reversed |= (place >> bit & 1) << (LATTICE_BITS - 1 - bit);
    return reversed;
}

/* The shifted coordinate y = (x - shift) mod 1 is folded at 1/2, which makes any integrand periodic. The fold
 * does not tell y from 1 - y, so it needs no remainder:
 *
 *     |2 y - 1| = 2 | |x - shift| - 1/2 |.
 *
 * A shift is an odd multiple of 2^-53, so the result is exact and neither 0 nor 1. */
KERNEL real lattice_coordinate(const int32_t j[LANES], int dimension, uniform shift) {
    double steps[LANES];
    for (int lane = 0; lane < LANES; lane++)
        steps[lane] = (j[lane] * lattice_component(dimension)) & (LATTICE_POINTS - 1); /* the remainder */
    const real x = load_lanes(steps) * RATIO(1, LATTICE_POINTS);
    return 2 * real_abs(real_abs(x - shift) - RATIO(1, 2));
}

/* Draws `count` coordinates, rounded up to even, for the points from `place` on in a replica. The stream is
 * that of the replica's first point, so all its points get the same shifts. */
KERNEL void draw_from_lattice(random_stream *stream, int32_t place, int count, real *numbers) {
    int32_t j[LANES];
    for (int lane = 0; lane < LANES; lane++)
        j[lane] = reverse_bits(place + lane);
    for (int n = 0; n < count; n += 2) {
        real shifts[2];
        draw_two(stream, &shifts[0], &shifts[1]);
        numbers[n] = lattice_coordinate(j, n, lane_of(&shifts[0], 0));
        numbers[n + 1] = lattice_coordinate(j, n + 1, lane_of(&shifts[1], 0));
    }
}

#endif
