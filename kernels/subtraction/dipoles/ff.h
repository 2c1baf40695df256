/* Final-state emitter ij, final-state spectator k: section 5.1. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_FF_H
#define DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_FF_H

#include "kernels/subtraction/dipoles/term.h"

typedef struct ff_kinematics {
    real y, z_i, z_j;    /* 5.12 */
    real inverse_v;      /* 1 / v_ij,k, 5.14 */
    real one_minus_v2;   /* 1 - v_ij,k^2 */
    real velocity_ratio; /* v~_ij,k / v_ij,k, 5.8 over 5.14 */
    real e, c;           /* the recoil p~_k - p_k is e p_k + c P, with P = p_i + p_j */
} ff_kinematics;

/* The mapping 5.9 for a massive spectator. As printed, it subtracts nearly equal terms when the virtuality or
 * the spectator's momentum is small. With G = P^2 - m_ij^2, W = 2 P.p_k and S = W + G, its two triangle
 * functions are
 *
 *     lambda  = lambda(Q^2, P^2, m_k^2)    = W^2 - 4 m_k^2 P^2    = (W v)^2,
 *     lambda~ = lambda(Q^2, m_ij^2, m_k^2) = S^2 - 4 m_k^2 m_ij^2 = (S v~)^2.
 *
 * They differ by G (W + S + 4 m_k^2), so with F = G / (sqrt(lambda) (sqrt(lambda) + sqrt(lambda~)))
 *
 *     R = sqrt(lambda~ / lambda) - 1 = F (W + S + 4 m_k^2).
 *
 * Putting Q = P + p_k into 5.9 gives p~_k - p_k = e p_k + c P, with
 *
 *     Q^2 e = G/2 + R (P^2 + W/2),
 *     Q^2 c = G/2 - R (m_k^2 + W/2) = -m_k^2 F (2 P^2 + 2 h + 3 W + S + 4 m_k^2).
 *
 * The last step uses sqrt(lambda lambda~) = W S - 4 m_k^2 h, where
 *
 *     h = (P^2 S^2 + m_ij^2 lambda) / (W S + sqrt(lambda lambda~)).
 *
 * Now e and c are sums of terms of one sign. Only the triangle functions still cancel, at threshold. */
KERNEL void ff_recoil_massive(const mapping_row *row, real G, real W, real inverse_W, ff_kinematics *k,
                              mask *fragile) {
    const uniform mij2 = (uniform)row->mass_ij * row->mass_ij, mk2 = (uniform)row->mass_k * row->mass_k;
    const real P2 = G + mij2, S = W + G;
    real inverse_Q2, inverse_S;
    two_reciprocals(P2 + W + mk2, S, &inverse_Q2, &inverse_S);

    const real lambda = W * W - 4 * mk2 * P2, mapped_lambda = S * S - 4 * mij2 * mk2;
    real inverse_root;
    const real root = root_and_inverse(lambda, &inverse_root), mapped_root = real_sqrt(mapped_lambda);
    *fragile = *fragile | is_small_difference(lambda, W * W);

    real inverse_sum, inverse_products;
    two_reciprocals(root + mapped_root, W * S + root * mapped_root, &inverse_sum, &inverse_products);
    const real F = G * inverse_root * inverse_sum;
    const real R = F * (W + S + 4 * mk2);
    const real h = (P2 * S * S + mij2 * lambda) * inverse_products;
    k->e = (G * RATIO(1, 2) + R * (P2 + W * RATIO(1, 2))) * inverse_Q2;
    k->c = -mk2 * inverse_Q2 * F * (2 * (P2 + h) + 3 * W + S + 4 * mk2);

    k->inverse_v = W * inverse_root;
    k->one_minus_v2 = 4 * mk2 * P2 * square(inverse_W);
    k->velocity_ratio = mapped_root * inverse_S * k->inverse_v;
}

KERNEL vec4 ff_recoil(const mapping_row *row, const event *ev, const ff_kinematics *k) {
    return combine(k->e, ev->p[row->k], k->c, add(ev->p[row->i], ev->p[row->j]));
}

KERNEL ff_kinematics ff_map(const mapping_row *row, event *ev) {
    ff_kinematics k;
    const three_pairs p = pairs_of(row, ev);
    const real P_pk = p.ik + p.jk, G = virtuality(row, ev);
    real inverse_P_pk, inverse_sum;
    two_reciprocals(P_pk, p.ij + P_pk, &inverse_P_pk, &inverse_sum);
    k.y = p.ij * inverse_sum;
    k.z_i = p.ik * inverse_P_pk;
    k.z_j = p.jk * inverse_P_pk;

    const real inverse_W = inverse_P_pk * RATIO(1, 2);
    if (row->mass_k > 0) {
        ff_recoil_massive(row, G, 2 * P_pk, inverse_W, &k, &ev->fragile);
    } else { /* The recoil is y / (1 - y) p_k if there are no masses at all. */
        k.e = G * inverse_W;
        k.inverse_v = k.velocity_ratio = splat(1);
        k.c = k.one_minus_v2 = splat(0);
    }
    /* The mapped energies are differences, which lose digits if a mapped leg is soft. */
    const real recoil = ff_recoil(row, ev, &k).e, E_P = ev->p[row->i].e + ev->p[row->j].e,
               E_k = ev->p[row->k].e;
    ev->fragile =
        ev->fragile | is_small_difference(E_P - recoil, E_P) | is_small_difference(E_k + recoil, E_k);
    return k;
}

/* 5.9 */
KERNEL void ff_move_legs(const mapping_row *row, const event *ev, const ff_kinematics *k, vec4 *born) {
    const vec4 P = add(ev->p[row->i], ev->p[row->j]), p_k = ev->p[row->k], recoil = ff_recoil(row, ev, k);
    born[row->born_j] = subtract(P, recoil);
    born[row->born_k] = add(p_k, recoil);
}

/* The soft poles of 5.16 and 5.19, less 1. By 5.12 they are ratios, which do not cancel for a soft gluon:
 *
 *     1 / (1 - z_j (1 - y)) - 1 = p_j.p_k / (p_i.p_j + p_i.p_k),    and likewise with i <-> j. */
KERNEL real ff_soft_i(three_pairs p) { return p.jk * reciprocal(p.ij + p.ik); }
KERNEL real ff_soft_j(three_pairs p) { return p.ik * reciprocal(p.ij + p.jk); }

/* 1 - v = (1 - v^2) / (1 + v), which keeps its digits in the collinear limit, where v tends to 1. */
KERNEL real ff_one_minus_v(const mapping_row *row, const ff_kinematics *k) {
    return row->mass_k > 0 ? k->one_minus_v2 * k->inverse_v * reciprocal(1 + k->inverse_v) : splat(0);
}

/* `propagator` is 1 / ((p_i + p_j)^2 - m_ij^2). */
KERNEL splitting_function ff_splitting(const mapping_row *row, dipolar_splitting splitting, uniform kappa,
                                       three_pairs p, const ff_kinematics *k, real propagator) {
    const uniform m2 = (uniform)row->mass_j * row->mass_j;
    switch (splitting) {
    case DIPOLAR_GLUON_TO_QUARKS: { /* 5.17, with z_+ z_- - m^2 / P^2 = (1 - v^2) (1 - 4 m^2 / P^2) / 4 */
        const real kappa_term = kappa * RATIO(1, 2) * k->one_minus_v2 * (1 - 4 * m2 * propagator);
        return correlated(T_R * k->inverse_v * (1 - kappa_term), -4 * T_R * k->inverse_v * propagator);
    }
    case DIPOLAR_GLUON_TO_GLUONS: { /* 5.19, with z_+ z_- = (1 - v^2) / 4 and 2 / v = 2 + 2 (1 - v) / v */
        const real kappa_term = kappa * RATIO(1, 4) * k->one_minus_v2 * k->inverse_v;
        return correlated(
            2 * C_A * (ff_soft_i(p) + ff_soft_j(p) - 2 * ff_one_minus_v(row, k) * k->inverse_v + kappa_term),
            4 * C_A * k->inverse_v * propagator);
    }
    case DIPOLAR_SQUARK_TO_GLUON_SQUARK: /* C.1 */
        return diagonal(C_F * (2 * (1 + ff_soft_i(p)) - k->velocity_ratio * (2 + 2 * m2 * propagator)));
    case DIPOLAR_QUARK_TO_GLUON_QUARK:
    case DIPOLAR_GLUINO_TO_GLUON_GLUINO: { /* 5.16 */
        const uniform colour = splitting == DIPOLAR_GLUINO_TO_GLUON_GLUINO ? C_A : C_F;
        return diagonal(colour *
                        (2 * (1 + ff_soft_i(p)) - k->velocity_ratio * (1 + k->z_j + 2 * m2 * propagator)));
    }
    case DIPOLAR_QUARK_IN_GLUON_OUT:
    case DIPOLAR_GLUON_IN_QUARK_OUT:
    case DIPOLAR_QUARK_IN_QUARK_OUT:
    case DIPOLAR_GLUON_IN_GLUON_OUT:
        break;
    }
    UNREACHABLE();
}

/* 5.2 */
KERNEL dipole_term ff_term(const mapping_row *row, dipolar_splitting splitting, uniform kappa,
                           const event *ev, const ff_kinematics *k) {
    dipole_term term;
    term.cut_variable = k->y;
    term.propagator = inverse_virtuality(row, splitting, ev);
    term.splitting = ff_splitting(row, splitting, kappa, pairs_of(row, ev), k, term.propagator);
    return term;
}

/* The vector of 5.17 and 5.19 has the fractions z^(m) = z - (1 - v) / 2 of 5.21. */
KERNEL vec4 ff_vector(const mapping_row *row, event *ev, const ff_kinematics *k) {
    const real shift = RATIO(1, 2) * ff_one_minus_v(row, k);
    return final_gluon_vector(row, ev, k->z_i - shift, k->z_j - shift, ff_recoil(row, ev, k));
}

#endif
