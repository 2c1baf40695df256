/* Running a schedule. kernels/recursion/tables.h says what its steps do. */
#ifndef DIPOLAR_KERNELS_RECURSION_WALK_H
#define DIPOLAR_KERNELS_RECURSION_WALK_H

#include "kernels/event/limits.h"
#include "kernels/recursion/legs.h"

KERNEL vec4 add_term(vec4 sum, uniform k, vec4 term) { return add(sum, scale(splat(k), term)); }

KERNEL polar_leg load_polar(real *work, int slot) {
    const polar_leg leg = {load_slot(work, slot), load_slot(work, slot + LEG_ENERGY - LEG_DIRECTION).x};
    return leg;
}

/* A propagator's denominator builds up in e. In y goes the value below which it has lost too many digits,
 * to the cancellation of its terms or to a small angle. */
KERNEL vec4 add_invariant(vec4 sum, uniform k, real *work, int a, int b) {
    const real energy_a = load_slot(work, a + LEG_ENERGY - LEG_DIRECTION).e;
    const real energy_b = load_slot(work, b + LEG_ENERGY - LEG_DIRECTION).e;
    const real pq = polar_product(load_polar(work, a), load_polar(work, b), energy_b);
    sum.e += k * pq;
    sum.y += real_abs(splat(k)) * (FRAGILE_DIFFERENCE * pq + FRAGILE_ANGLE * energy_a * energy_b);
    return sum;
}

/* 1 / |a + i k|^2 */
KERNEL real inverse_norm(vec4 denominator, uniform k, mask *fragile) {
    const real norm = square(denominator.e) + k * k;
    *fragile = *fragile | less(norm, square(denominator.y));
    return reciprocal(norm);
}

/* The amplitudes of one helicity, as pairs of a real and an imaginary part. */
KERNEL real *amplitudes_in(const recursion_table *table, real *work) {
    return work_at(work, 4 * (size_t)table->slots);
}

/* Runs the steps from `next` on, and returns the END_HELICITY at which it stopped. */
KERNEL const schedule_step *walk_helicity(const recursion_table *table, const schedule_step *next, real *work,
                                          mask *fragile) {
    const precise *constants = RECURSION_CONSTANTS(table);
    real *amplitudes = amplitudes_in(table, work);
    vec4 sum = zero_vec4();
    for (;; next++) {
        const schedule_step step = *next;
        const uniform k = precise_value(constants[step.code >> STEP_KIND_BITS]);
#define A load_slot(work, step.a)
#define B load_slot(work, step.b)
#define C load_slot(work, step.c)
        switch (step.code & ((1 << STEP_KIND_BITS) - 1)) {
        case ADD_CONSTANT:
            sum.e += k;
            break;
        case ADD_COPY:
            sum = add_term(sum, k, A);
            break;
        case ADD_SCALED:
            sum = add(sum, scale(k * A.e, B));
            break;
        case ADD_DOT:
            sum.e += k * dot(A, B);
            break;
        case ADD_COMPLEX_DOT:
            sum.e += k * dot(A, B);
            sum.x += k * dot(A, C);
            break;
        case ADD_DOT_TIMES:
            sum = add(sum, scale(k * dot(A, B), C));
            break;
        case ADD_SIGMA:
            sum = add_term(sum, k, sigma(A, B));
            break;
        case ADD_SIGMA_BAR:
            sum = add_term(sum, k, sigma_bar(A, B));
            break;
        case ADD_SPINOR_PRODUCT:
            sum.e += k * spinor_product_re(A, B);
            sum.x += k * spinor_product_im(A, B);
            break;
        case ADD_CURRENT_RE:
            sum = add_term(sum, k, spinor_current_re(A, B));
            break;
        case ADD_CURRENT_IM:
            sum = add_term(sum, k, spinor_current_im(A, B));
            break;
        case ADD_INVARIANT:
            sum = add_invariant(sum, k, work, step.a, step.b);
            break;
        case ADD_POLE_RE:
            sum.e += A.e * inverse_norm(A, k, fragile);
            break;
        case ADD_POLE_IM:
            sum.e -= k * inverse_norm(A, k, fragile);
            break;
        case TIMES_I:
            sum = times_i(sum);
            break;
        case STORE_SLOT:
            store_slot(work, step.a, sum);
            sum = zero_vec4();
            break;
        case STORE_AMPLITUDE:
            *work_at(amplitudes, 2 * (size_t)step.a) = sum.e;
            *work_at(amplitudes, 2 * (size_t)step.a + 1) = sum.x;
            sum = zero_vec4();
            break;
        default:
            return next;
        }
#undef A
#undef B
#undef C
    }
}

#endif
