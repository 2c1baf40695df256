/* The logarithms and dilogarithms of g g -> Q Qbar and q qbar -> Q Qbar, which depend on no flavour or scale.
 *
 * The reduction to scalar integrals leaves poles at threshold, at t = 0 and at u = 0 that cancel in the sum.
 * The functions named `rest` are what is left of a Taylor series there, and with them no coefficient has such
 * a pole. derivations/loops/integrals.inc has the integrals. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_LOOPS_PAIR_FUNCTIONS_H
#define DIPOLAR_KERNELS_AMPLITUDES_LOOPS_PAIR_FUNCTIONS_H

#include "kernels/amplitudes/loops/quark_loops.h"
#include "kernels/amplitudes/loops/table.h"
#include "kernels/base/event/event.h"

/* Each incoming leg has its own t, and so its own set of these. */
typedef struct pair_side {
    real a, over_a; /* (m^2 - t) / s, with t taken to leg 2 */
    real log;       /* ln(1 - t / m^2) */
    real dilog;     /* Li2(t / m^2) */
    real log_rest;  /* (log - u) / u^2, with u = -t / (m^2 - t) */
} pair_side;

typedef struct pair_functions {
    real r;         /* m^2 / s */
    real w, over_w; /* the product of both sides' a */
    real log_s;     /* ln(s / m^2) */
    velocity_functions velocity;
    real triangle;  /* s C0 with three massive propagators */
    real hard_rest; /* s C0 with one, `hard`, is 2 log_s + (2 log_s - 4) beta^2 / 3 + hard_rest beta^4 */
    real box;       /* a finite part of D0 with three massive propagators */
    real light_flavours;
    quark_loops massive; /* summed over the massive flavours */
    pair_side sides[2];
} pair_functions;

KERNEL pair_side make_pair_side(real a, real r) {
    pair_side side;
    side.a = a;
    side.over_a = reciprocal(a);
    /* t < 0, but in the forward region rounding can hide that. */
    const real u = real_max((a - r) * side.over_a, splat(REAL_EPSILON));
    side.log = -log_of_sum(r * side.over_a, -u);
    /* t / m^2 = u / (u - 1), so Li2(t / m^2) = -Li2(u) - ln^2(1 - u) / 2, with u between 0 and 1. */
    side.dilog = -dilog_from_logs(u, real_log(u), -side.log) - RATIO(1, 2) * square(side.log);
    side.log_rest = (side.log - u) * square(reciprocal(u));
    return side;
}

/* In the notation of velocity.h, and with Li2(x) reflected to Li2(1 - x), which is known already:
 *
 *     hard = [y^2 / 2 + 2 Li2(-x) + zeta2] / beta,
 *     box  = [3 zeta2 + 2 Li2(x) - 2 Li2(-x) - 2 y ln beta] / beta
 *          = [5 zeta2 - 2 y log_mean - 2 Li2(1 - x) - 2 Li2(-x)] / beta.
 *
 * Li2(-x) is dilog_series() at log_mean, since 1 - exp(-log_mean) = -x. */
KERNEL void add_scalar_integrals(pair_functions *f) {
    const velocity_functions *v = &f->velocity;
    const real dilog_of_minus_x = dilog_series(v->log_mean);
    const real hard = (RATIO(1, 2) * square(v->y) + 2 * dilog_of_minus_x + ZETA2) * v->over_beta;
    const real over_beta2 = square(v->over_beta);
    f->hard_rest = ((hard - 2 * f->log_s) * over_beta2 - RATIO(2, 3) * (f->log_s - 2)) * over_beta2;
    f->triangle = triangle_above_threshold(v->y);
    f->box = (5 * ZETA2 - 2 * (v->y * v->log_mean + v->dilog + dilog_of_minus_x)) * v->over_beta;
}

KERNEL void make_pair_functions(const loop_form *form, event *ev, pair_functions *f) {
    const uniform mass = form->tree.mass;
    const real over_s = reciprocal(2 * product(ev, 0, 1));
    f->r = mass * mass * over_s;
    f->log_s = -real_log(f->r);
    f->velocity = make_velocity_functions(f->r, f->log_s, &ev->fragile);
    add_scalar_integrals(f);
    f->sides[0] = make_pair_side(2 * product(ev, 0, 2) * over_s, f->r);
    f->sides[1] = make_pair_side(2 * product(ev, 1, 2) * over_s, f->r);
    f->w = f->sides[0].a * f->sides[1].a;
    f->over_w = f->sides[0].over_a * f->sides[1].over_a;

    f->light_flavours = splat(form->light_flavours);
    f->massive = loops_from_integrals(f->r, 2 - f->velocity.beta2 * f->velocity.y_over_beta, f->triangle);
    for (int n = 0; n < form->loop_masses; n++) {
        const uniform other = form->loop_mass[n];
        const quark_loops loops = massive_quark_loops(other * other * over_s, &ev->fragile);
        f->massive.bubble += loops.bubble;
        f->massive.triangle += loops.triangle;
    }
}

#endif
