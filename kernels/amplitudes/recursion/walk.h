/* Running a schedule. kernels/amplitudes/recursion/tables.h says what its steps do. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_RECURSION_WALK_H
#define DIPOLAR_KERNELS_AMPLITUDES_RECURSION_WALK_H

#include "kernels/amplitudes/recursion/legs.h"
#include "kernels/base/event/limits.h"

KERNEL vec4 add_term(vec4 sum, uniform k, vec4 term) { return add_scaled(sum, splat(k), term); }

/* sum + k (2 (b.p) a - 2 (a.q) b + (a.b) (q - p)), for the conserved currents a(p) and b(q). */
KERNEL vec4 add_three_gluons(vec4 sum, uniform k, vec4 a, vec4 b, vec4 p, vec4 q) {
    sum = add_scaled(sum, 2 * k * dot(b, p), a);
    sum = add_scaled(sum, -2 * k * dot(a, q), b);
    return add_scaled(sum, k * dot(a, b), subtract(q, p));
}

/* sum + k (2 (a.c) b - (b.c) a - (a.b) c) */
KERNEL vec4 add_four_gluons(vec4 sum, uniform k, vec4 a, vec4 b, vec4 c) {
    sum = add_scaled(sum, 2 * k * dot(a, c), b);
    sum = add_scaled(sum, -k * dot(b, c), a);
    return add_scaled(sum, -k * dot(a, b), c);
}

/* A propagator's denominator builds up in e. In y goes the value below which it has lost too many digits,
 * to the cancellation of its terms or to a small angle. */
KERNEL vec4 add_invariant(vec4 sum, uniform k, real *work, int a, int b) {
    const real energy_a = load_slot(work, a + LEG_ENERGY - LEG_VELOCITY).e;
    const real energy_b = load_slot(work, b + LEG_ENERGY - LEG_VELOCITY).e;
    const real pq =
        product_from_opening(energy_a, energy_b, opening_between(load_slot(work, a), load_slot(work, b)));
    sum.e += k * pq;
    sum.y += real_abs(splat(k)) * (FRAGILE_DIFFERENCE * pq + FRAGILE_ANGLE * energy_a * energy_b);
    return sum;
}

/* Returns 1 / |a + i k|^2, for a denominator a that add_invariant() has built. */
KERNEL real inverse_norm(vec4 denominator, uniform k, mask *fragile) {
    const real norm = square(denominator.e) + k * k;
    *fragile = *fragile | less(norm, square(denominator.y));
    return reciprocal(norm);
}

#define IN(n) load_slot(work, step->in[n])
#define HAS(n) (step->in[n] != ZERO_SLOT)

/* The steps that act on both accumulators. */
KERNEL void apply_to_both(vec4 *left, vec4 *right, uniform k, const schedule_step *step, real *work) {
    if (step->kind == ADD_SLASHED) {
        const vec4 a = scale(splat(k), IN(0));
        if (HAS(1))
            *left = add_sigma(*left, a, IN(1));
        if (HAS(2))
            *right = add_sigma_bar(*right, a, IN(2));
    } else if (step->kind == ADD_SCALED_FERMION) {
        const real a = k * IN(0).e;
        if (HAS(1))
            *left = add_scaled(*left, a, IN(1));
        if (HAS(2))
            *right = add_scaled(*right, a, IN(2));
    } else { /* TIMES_I */
        *left = times_i(*left);
        *right = times_i(*right);
    }
}

KERNEL vec4 add_spinor_products(vec4 sum, uniform k, const schedule_step *step, real *work) {
    if (HAS(0))
        sum = add_term(sum, k, spinor_products(IN(0), IN(1), IN(2)));
    return HAS(3) ? add_term(sum, -k, spinor_products(IN(3), IN(4), IN(5))) : sum;
}

KERNEL vec4 add_dots(vec4 sum, uniform k, const schedule_step *step, real *work) {
    const vec4 a = IN(0);
    return add_term(sum, k, make_vec4(dot(a, IN(1)), dot(a, IN(2)), dot(a, IN(3)), dot(a, IN(4))));
}

/* This switch lists every kind of step, so that the compiler names a new one. */
KERNEL vec4 add_rare_term(vec4 sum, uniform k, const schedule_step *step, real *work, mask *fragile) {
    switch ((step_kind)step->kind) {
    case ADD_SCALED:
        return add_scaled(sum, k * IN(0).e, IN(1));
    case ADD_DOT_TIMES:
        return add_scaled(sum, k * dot(IN(0), IN(1)), IN(2));
    case ADD_CURRENT_RE:
        return add_term(sum, k, spinor_current_re(IN(0), IN(1)));
    case ADD_CURRENT_IM:
        return add_term(sum, k, spinor_current_im(IN(0), IN(1)));
    case ADD_INVARIANT:
        return add_invariant(sum, k, work, step->in[0], step->in[1]);
    case ADD_POLE_RE:
        sum.e += IN(0).e * inverse_norm(IN(0), k, fragile);
        return sum;
    case ADD_POLE_IM:
        sum.e -= k * inverse_norm(IN(0), k, fragile);
        return sum;
    case ADD_CONSTANT:
        sum.e += k;
        return sum;
    case ADD_COPY: /* walk_pair() has taken these, by ranges of step_kind. */
    case ADD_THREE_GLUONS:
    case ADD_FOUR_GLUONS:
    case ADD_DOTS:
    case ADD_SPINOR_PRODUCTS:
    case ADD_SLASHED:
    case ADD_SCALED_FERMION:
    case TIMES_I:
    case END_PAIR:
        break;
    }
    UNREACHABLE();
}

/* Moves an accumulator to `slot` if the step names one, and returns what is left in it. */
KERNEL vec4 flush_accumulator(vec4 sum, real *work, int slot) {
    if (slot == ZERO_SLOT)
        return sum;
    store_slot(work, slot, sum);
    return zero_vec4();
}

/* Runs the steps from `step` on, and returns the END_PAIR at which it stopped. The commonest kinds are tested
 * first, which a CPU predicts better than a table of jumps. */
KERNEL const schedule_step *walk_pair(const recursion_table *table, const schedule_step *step, real *work,
                                      mask *fragile) {
    const precise *constants = RECURSION_CONSTANTS(table);
    vec4 sum = zero_vec4(), right = zero_vec4();
    for (;; step++) {
        const int kind = step->kind;
        const uniform k = precise_value(constants[step->constant]);
        if (kind == ADD_COPY) {
            sum = add_term(sum, k, IN(0));
        } else if (kind >= ADD_SLASHED) {
            if (kind == END_PAIR)
                return step;
            apply_to_both(&sum, &right, k, step, work);
            right = flush_accumulator(right, work, step->out[1]);
        } else if (kind >= ADD_DOTS) {
            sum = kind == ADD_DOTS ? add_dots(sum, k, step, work) : add_spinor_products(sum, k, step, work);
        } else if (kind == ADD_THREE_GLUONS) {
            sum = add_three_gluons(sum, k, IN(0), IN(1), IN(2), IN(3));
        } else if (kind == ADD_FOUR_GLUONS) {
            sum = add_four_gluons(sum, k, IN(0), IN(1), IN(2));
        } else {
            sum = add_rare_term(sum, k, step, work, fragile);
        }
        sum = flush_accumulator(sum, work, step->out[0]);
    }
}

#undef IN
#undef HAS

#endif
