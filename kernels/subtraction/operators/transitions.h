/* The parts of P and K that depend on the flavours a and a' and on x, but not on the Born point. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_TRANSITIONS_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_TRANSITIONS_H

#include "kernels/subtraction/operators/distribution.h"

/* Everything is divided by T_a'^2. */
typedef struct transition {
    real regular;           /* P_reg^aa', 5.89 */
    distribution splitting; /* P^aa', 5.94 */
    distribution k;         /* Kbar - K_F.S., 6.56 */
} transition;

/* The indices say whether a' is a gluon, and which dipolar_parent a is. */
typedef struct transitions {
    transition to[2][DIPOLAR_PARENTS];
} transitions;

/* But for their terms in delta^{aa'}, 5.94 is P_reg and 6.56 is P_reg ln((1 - x) / x) + P' of 5.93. */
KERNEL transition regular_transition(const x_point *point, real regular, real prime) {
    const transition made = {regular, regular_function(regular),
                             regular_function(regular * (point->log_t - point->log_x) + prime)};
    return made;
}

/* Adds the terms in delta^{aa'} of 5.94 and 6.56. `soft` is plus_soft(), and 5 pi^2 / 6 is 5 zeta2. */
KERNEL transition with_soft_terms(const operator_model *model, const x_point *point, parton_spin spin,
                                  distribution soft, transition diagonal) {
    const uniform gamma = anomalous_dimension(model, spin);
    diagonal.splitting = add_distribution(diagonal.splitting, 2, plus_pole(point));
    diagonal.splitting.endpoint += gamma;
    diagonal.k = add_distribution(diagonal.k, 1, soft);
    diagonal.k.endpoint -= gamma + cusp_constant(model, spin) - 5 * ZETA2;
    return diagonal;
}

/* The DIS scheme's K_F.S.^qq / C_F is split into distributions that are known already and a smooth rest:
 *
 *     [(1 + x^2) / (1 - x) (ln((1 - x) / x) - 3/4) + (9 + 5x) / 4]_+
 *         = soft - (3/2) (1 / (1 - x))_+ + [3 + 2x - (1 + x) ln((1 - x) / x)]_+.
 *
 * `below` is the integral of that rest over (0, eta). */
KERNEL distribution dis_quark_term(const x_point *point, distribution soft) {
    const real eta = point->eta;
    const real below = point->span * (2 - RATIO(1, 2) * point->span) * point->log_span +
                       eta * ((1 + RATIO(1, 2) * eta) * point->log_eta + RATIO(7, 2) + eta);
    const real smooth = 3 + 2 * point->x - (1 + point->x) * (point->log_t - point->log_x);
    return add_distribution(add_distribution(soft, -RATIO(3, 2), plus_pole(point)), 1,
                            make_distribution(splat(0), smooth, -below));
}

/* K^qq and K^gq leave F_2 no correction; K^qg = -K^qq and K^gg = -2 N_f K^gq conserve momentum. */
KERNEL void change_to_dis(const operator_model *model, const x_point *point, distribution soft,
                          transitions *all) {
    const real xt = point->x * point->t;
    const distribution quark = dis_quark_term(point, soft);
    const real gluon = T_R * ((1 - 2 * xt) * (point->log_t - point->log_x) + 8 * xt - 1);
    transition *const to_quark = all->to[0];
    transition *const to_gluon = all->to[1];
    to_quark[DIPOLAR_PARENT_SAME].k = add_distribution(to_quark[DIPOLAR_PARENT_SAME].k, -1, quark);
    to_quark[DIPOLAR_PARENT_OTHER].k.regular -= 1 / C_F * gluon;
    to_gluon[DIPOLAR_PARENT_OTHER].k = add_distribution(to_gluon[DIPOLAR_PARENT_OTHER].k, C_F / C_A, quark);
    to_gluon[DIPOLAR_PARENT_SAME].k.regular += 2 / C_A * model->light_flavours * gluon;
}

OUTLINED_IN_RESCUE void make_transitions(const operator_model *model, const x_point *point,
                                         transitions *all) {
    const real x = point->x;
    const real t = point->t;
    const distribution soft = plus_soft(point);
    all->to[0][DIPOLAR_PARENT_SAME] =
        with_soft_terms(model, point, SPIN_FERMION, soft, regular_transition(point, -1 - x, t));
    all->to[0][DIPOLAR_PARENT_OTHER] =
        regular_transition(point, T_R / C_F * (square(x) + square(t)), 2 * T_R / C_F * x * t);
    all->to[1][DIPOLAR_PARENT_SAME] =
        with_soft_terms(model, point, SPIN_GLUON, soft,
                        regular_transition(point, 2 * (t * point->inverse_x - 1 + x * t), splat(0)));
    all->to[1][DIPOLAR_PARENT_OTHER] =
        regular_transition(point, C_F / C_A * (1 + square(t)) * point->inverse_x, C_F / C_A * x);
    switch (model->scheme) {
    case DIPOLAR_MSBAR: /* K_F.S. = 0 */
        break;
    case DIPOLAR_DIS:
        change_to_dis(model, point, soft, all);
        break;
    }
}

KERNEL void fold_transitions(const x_point *point, transitions *all) {
    for (int to_gluon = 0; to_gluon < 2; to_gluon++)
        for (int parent = 0; parent < DIPOLAR_PARENTS; parent++) {
            transition *flavour = &all->to[to_gluon][parent];
            flavour->splitting = fold_pieces(point, flavour->splitting);
            flavour->k = fold_pieces(point, flavour->k);
        }
}

#endif
