/* Final-state emitter ij, final-state spectator k: section 5.1. */
#ifndef DIPOLAR_KERNELS_DIPOLES_FF_H
#define DIPOLAR_KERNELS_DIPOLES_FF_H

#include "kernels/dipoles/term.h"

typedef struct ff_kinematics {
    real pi_pj, pi_pk, pj_pk;
    real virtuality;     /* (p_i + p_j)^2 - m_ij^2 */
    real y, z_i, z_j;    /* 5.12 */
    real inverse_v;      /* 1 / v_ij,k, 5.14 */
    real one_minus_v2;   /* 1 - v_ij,k^2 */
    real velocity_ratio; /* 5.8 over 5.14 */
    vec4 recoil;         /* what the emitter hands to the spectator */
    vec4 emitter, spectator;
} ff_kinematics;

/* The recoil of 5.9 is  e p_k + c P,  with P = p_i + p_j. The printed form subtracts nearly equal terms when
 * the virtuality G or the spectator is small; here e and c are sums of terms of one sign. */
KERNEL void ff_recoil_massive(const mapping_row *row, vec4 P, vec4 p_k, real inverse_W, ff_kinematics *k,
                              mask *fragile) {
    const uniform mij2 = (uniform)row->mass_ij * row->mass_ij, mk2 = (uniform)row->mass_k * row->mass_k;
    const real G = k->virtuality, P2 = G + mij2;
    const real W = 2 * (k->pi_pk + k->pj_pk), S = W + G;
    const real inverse_Q2 = reciprocal(P2 + W + mk2);

    /* lambda(Q^2, P^2, m_k^2) and lambda(Q^2, m_ij^2, m_k^2); their roots are W v and S v~. */
    const real lambda = W * W - 4 * mk2 * P2, mapped_lambda = S * S - 4 * mij2 * mk2;
    const real root = real_sqrt(lambda), mapped_root = real_sqrt(mapped_lambda);
    const real inverse_root = reciprocal(root);
    *fragile = *fragile | is_small_difference(lambda, W * W);

    const real G_over_roots = G * inverse_root * reciprocal(root + mapped_root);
    const real stretch = G_over_roots * (W + S + 4 * mk2); /* mapped_root / root - 1 */
    const real e = (G * RATIO(1, 2) + stretch * (P2 + W * RATIO(1, 2))) * inverse_Q2;
    const real slowness = (P2 * S * S + mij2 * lambda) * reciprocal(W * S + root * mapped_root);
    const real c = -mk2 * G_over_roots * (2 * (P2 + slowness) + 3 * W + S + 4 * mk2) * inverse_Q2;

    k->recoil = combine(e, p_k, c, P);
    k->inverse_v = W * inverse_root;
    k->one_minus_v2 = 4 * mk2 * P2 * square(inverse_W);
    k->velocity_ratio = mapped_root * reciprocal(S) * k->inverse_v;
}

KERNEL ff_kinematics ff_map(const mapping_row *row, event *ev) {
    ff_kinematics k;
    k.pi_pj = ev->products[row->ij];
    k.pi_pk = ev->products[row->ik];
    k.pj_pk = ev->products[row->jk];
    k.virtuality = virtuality(row, k.pi_pj);

    const real inverse_P_pk = reciprocal(k.pi_pk + k.pj_pk), inverse_W = inverse_P_pk * RATIO(1, 2);
    k.z_i = k.pi_pk * inverse_P_pk;
    k.z_j = k.pj_pk * inverse_P_pk;
    k.y = k.pi_pj * reciprocal(k.pi_pj + k.pi_pk + k.pj_pk);

    const vec4 P = add(ev->p[row->i], ev->p[row->j]), p_k = ev->p[row->k];
    if (row->mass_k > 0) {
        ff_recoil_massive(row, P, p_k, inverse_W, &k, &ev->fragile);
    } else {
        k.recoil = scale(k.virtuality * inverse_W, p_k);
        k.inverse_v = k.velocity_ratio = splat(1);
        k.one_minus_v2 = splat(0);
    }
    k.emitter = subtract(P, k.recoil);
    k.spectator = add(p_k, k.recoil);
    ev->fragile =
        ev->fragile | is_small_difference(k.emitter.e, P.e) | is_small_difference(k.spectator.e, p_k.e);
    return k;
}

/* 1 / (1 - z_j (1 - y)) - 1, the pole for soft i; and likewise for soft j. */
KERNEL real ff_soft_i(const ff_kinematics *k) { return k->pj_pk * reciprocal(k->pi_pj + k->pi_pk); }
KERNEL real ff_soft_j(const ff_kinematics *k) { return k->pi_pk * reciprocal(k->pi_pj + k->pj_pk); }

/* (1 - v_ij,k) / v_ij,k */
KERNEL real ff_slowness(const ff_kinematics *k) {
    return k->one_minus_v2 * square(k->inverse_v) * reciprocal(1 + k->inverse_v);
}

KERNEL splitting_function ff_splitting(const mapping_row *row, int splitting, uniform kappa,
                                       const ff_kinematics *k, real propagator) {
    const uniform m2 = (uniform)row->mass_j * row->mass_j;
    switch (splitting) {
    case DIPOLAR_GLUON_TO_QUARKS: { /* 5.17, with z_+ z_- - m^2 / P^2 = (1 - v^2) (1 - 4 m^2 / P^2) / 4 */
        const real kappa_term = kappa * RATIO(1, 2) * k->one_minus_v2 * (1 - 4 * m2 * propagator);
        return correlated(T_R * k->inverse_v * (1 - kappa_term), -4 * T_R * k->inverse_v * propagator);
    }
    case DIPOLAR_GLUON_TO_GLUONS: { /* 5.19, with z_+ z_- = (1 - v^2) / 4 */
        const real kappa_term = kappa * RATIO(1, 4) * k->one_minus_v2 * k->inverse_v;
        return correlated(2 * C_A * (ff_soft_i(k) + ff_soft_j(k) - 2 * ff_slowness(k) + kappa_term),
                          4 * C_A * k->inverse_v * propagator);
    }
    case DIPOLAR_SQUARK_TO_GLUON_SQUARK: /* C.1 */
        return diagonal(C_F * (2 * (1 + ff_soft_i(k)) - k->velocity_ratio * (2 + 2 * m2 * propagator)));
    default: { /* 5.16 */
        const uniform colour = splitting == DIPOLAR_GLUINO_TO_GLUON_GLUINO ? C_A : C_F;
        return diagonal(colour *
                        (2 * (1 + ff_soft_i(k)) - k->velocity_ratio * (1 + k->z_j + 2 * m2 * propagator)));
    }
    }
}

/* 5.2 */
KERNEL void ff_term(const mapping_row *row, const dipole_row *dipole, uniform kappa, event *ev,
                    const ff_kinematics *k, dipole_term *term) {
    term->variables[0] = term->cut_variable = k->y;
    term->variables[1] = k->z_i;
    term->propagator = reciprocal(k->virtuality);
    term->splitting = ff_splitting(row, dipole->splitting, kappa, k, term->propagator);
    if (dipole->has_tensor) {
        const real shift = RATIO(1, 2) * ff_slowness(k) * reciprocal(k->inverse_v); /* 5.21 */
        term->vector = final_gluon_vector(row, ev, k->z_i - shift, k->z_j - shift, k->recoil, k->emitter);
    }
}

#endif
