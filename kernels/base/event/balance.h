/* Restoring momentum conservation by the smallest change. */
#ifndef DIPOLAR_KERNELS_BASE_EVENT_BALANCE_H
#define DIPOLAR_KERNELS_BASE_EVENT_BALANCE_H

#include "kernels/base/event/event.h"

KERNEL real shell_energy(vec4 p, uniform mass) { return real_sqrt(dot3(p, p) + mass * mass); }

KERNEL vec4 sum_of_legs(const event *ev, int first, int end) {
    vec4 sum = ev->p[first];
    UNROLLED
    for (int leg = first + 1; leg < end; leg++)
        sum = add(sum, ev->p[leg]);
    return sum;
}

/* Returns the outgoing momentum less the incoming. */
KERNEL vec4 imbalance(const event *ev, int incoming, int count) {
    return subtract(sum_of_legs(ev, incoming, count), sum_of_legs(ev, 0, incoming));
}

KERNEL mask within(vec4 p, real bound) {
    return less_equal(
        real_max(real_max(real_abs(p.e), real_abs(p.x)), real_max(real_abs(p.y), real_abs(p.z))), bound);
}

/* Solves four linear equations; each row is four coefficients and a right-hand side. The matrix is positive
 * definite, so it needs no pivoting. */
KERNEL vec4 solve_four(real system[4][5]) {
    for (int pivot = 0; pivot < 4; pivot++) {
        const real inverse = reciprocal(system[pivot][pivot]);
        for (int column = pivot + 1; column < 5; column++) {
            system[pivot][column] *= inverse;
            for (int row = 0; row < 4; row++)
                if (row != pivot)
                    system[row][column] -= system[row][pivot] * system[pivot][column];
        }
    }
    return make_vec4(system[0][4], system[1][4], system[2][4], system[3][4]);
}

/* Returns the Lagrange multipliers with which balance_step() cancels `excess` to first order: the dilation in
 * e, and the boost in x, y, z. */
KERNEL vec4 balancing_multipliers(const leg_table *legs, const event *ev, vec4 excess) {
    const real zero = splat(0);
    real system[4][5] = {{zero, zero, zero, zero, -excess.e},
                         {zero, zero, zero, zero, -excess.x},
                         {zero, zero, zero, zero, -excess.y},
                         {zero, zero, zero, zero, -excess.z}};
    for (int leg = 0; leg < legs->count; leg++) {
        const vec4 p = ev->p[leg];
        const real inverse_energy = reciprocal(p.e);
        /* How p responds to a dilation of its three-momentum. */
        const real u[4] = {dot3(p, p) * inverse_energy, p.x, p.y, p.z};
        if (leg < legs->incoming) {
            for (int row = 0; row < 4; row++)
                for (int column = 0; column < 4; column++)
                    system[row][column] += u[row] * u[column] * inverse_energy;
        } else {
            system[0][0] += u[0];
            for (int axis = 1; axis < 4; axis++) {
                system[0][axis] += u[axis];
                system[axis][0] += u[axis];
                system[axis][axis] += p.e;
            }
        }
    }
    return solve_four(system);
}

/* One Newton step towards the balanced event that minimises sum |dp|^2 / E, with the incoming legs keeping
 * their directions. That is a small boost and dilation of the whole final state, so soft legs stay soft and
 * collinear pairs keep their angle. */
KERNEL void balance_step(const leg_table *legs, event *ev, vec4 excess, mask lanes) {
    const vec4 boost = balancing_multipliers(legs, ev, excess);
    const real dilation = boost.e;
    for (int leg = 0; leg < legs->count; leg++) {
        const vec4 p = ev->p[leg];
        vec4 moved;
        if (leg < legs->incoming) {
            const vec4 velocity = scale(reciprocal(p.e), p);
            moved = subtract(p, scale(dilation * dot3(velocity, velocity) + dot3(boost, velocity), p));
        } else {
            moved = add(p, combine(dilation, p, p.e, boost));
        }
        moved.e = shell_energy(moved, legs->mass[leg]);
        ev->p[leg] = choose_vec4(lanes, moved, p);
    }
}

/* An excess of a few roundings of the total energy cannot be improved. */
KERNEL mask is_balanced(vec4 excess, real energy) { return within(excess, 4 * REAL_EPSILON * energy); }

/* Balances the given lanes to rounding, and returns those where it could not. */
KERNEL mask balance(const leg_table *legs, event *ev, vec4 excess, real energy, mask lanes) {
    int steps_left = 8; /* A specialised kernel would unroll a `for`. */
    while (steps_left-- > 0) {
        lanes = lanes & mask_not(is_balanced(excess, energy));
        if (!any(lanes))
            return lanes;
        balance_step(legs, ev, excess, lanes);
        excess = imbalance(ev, legs->incoming, legs->count);
    }
    return lanes & mask_not(within(excess, 64 * REAL_EPSILON * energy));
}

#endif
