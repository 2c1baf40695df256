/* I: 6.16 to 6.29, 6.52, 6.66 and C.8 to C.13. */
#include <stdlib.h>

#include "host/subtraction/reference/operators.h"

reference_parton dp_reference_parton(const operator_model *model, const dipolar_process *born, int leg) {
    const int code = abs(born->flavours[leg]);
    const int nf = model->light_flavours;
    const quad casimir = born->colours[leg] == 8 ? CA : CF;
    reference_parton parton = {SPIN_FERMION, leg < born->incoming, born->masses[leg],
                               casimir,      3 * casimir / 2,      (QUAD(3.5) - PI2 / 6) * casimir};
    if (code == 21) {
        parton.spin = SPIN_GLUON;
        parton.gamma = 11 * CA / 6 - 2 * TR * nf / 3;
        parton.k = ((quad)67 / 18 - PI2 / 6) * CA - 10 * TR * nf / 9;
    } else if (code > 6 && casimir == CF) {
        parton.spin = SPIN_SCALAR;
        parton.gamma = 2 * CF;
        parton.k = (4 - PI2 / 6) * CF;
    }
    return parton;
}

typedef struct invariants {
    quad s, m_j, m_k, q2, q;
    reference_velocities w;
} invariants;

/* 6.20 */
static reference_series singular(const invariants *n) {
    if (n->m_j > 0 && n->m_k > 0) {
        const quad log_rho = quad_log(n->w.rho);
        return series(0, log_rho / n->w.v,
                      (-squared(quad_log(squared(n->w.rho_j))) / 4 -
                       squared(quad_log(squared(n->w.rho_k))) / 4 - PI2 / 6 +
                       log_rho * quad_log(n->q2 / n->s)) /
                          n->w.v);
    }
    const quad m2 = squared(n->m_j + n->m_k);
    if (m2 == 0)
        return series(1, 0, 0);
    const quad log_mass = quad_log(m2 / n->s);
    const quad log_s = quad_log(n->s / n->q2);
    return series(QUAD(0.5), log_mass / 2,
                  -squared(log_mass) / 4 - PI2 / 12 - log_mass * log_s / 2 -
                      quad_log(m2 / n->q2) * log_s / 2);
}

/* 6.21, 6.22, C.9 and C.10 */
static quad massive_nonsingular(const reference_parton *j, const invariants *n) {
    const bool squark = j->spin == SPIN_SCALAR;
    const quad s = n->s;
    const quad m_j = n->m_j;
    const quad m_k = n->m_k;
    const quad first = j->gamma / j->casimir * quad_log(s / n->q2);
    if (m_k == 0)
        return first + PI2 / 6 - dp_reference_dilog(s / n->q2) - 2 * quad_log(s / n->q2) -
               (squark ? 0 : squared(m_j) / s * quad_log(squared(m_j) / n->q2));
    const quad rho2 = squared(n->w.rho);
    const quad common = first +
                        (quad_log(rho2) * quad_log(1 + rho2) + 2 * dp_reference_dilog(rho2) -
                         dp_reference_dilog(1 - squared(n->w.rho_j)) -
                         dp_reference_dilog(1 - squared(n->w.rho_k)) - PI2 / 6) /
                            n->w.v -
                        2 * quad_log((squared(n->q - m_k) - squared(m_j)) / n->q2) + PI2 / 2;
    if (squark)
        return common + 4 * m_k * (m_k - n->q) / s;
    return common + quad_log((n->q - m_k) / n->q) - 2 * squared(m_j) / s * quad_log(m_j / (n->q - m_k)) -
           m_k / (n->q - m_k) + 2 * m_k * (2 * m_k - n->q) / s;
}

/* 6.23, and the first line of 6.24 */
static quad massless_nonsingular(const reference_parton *j, const invariants *n) {
    return j->gamma / j->casimir *
               (quad_log(n->s / n->q2) - 2 * quad_log((n->q - n->m_k) / n->q) -
                2 * n->m_k / (n->q + n->m_k)) +
           PI2 / 6 - dp_reference_dilog(n->s / n->q2);
}

/* The rest of 6.24, or 6.26. The logarithms of Q_aux cancel against 6.27. */
static quad gluon_nonsingular(const operator_model *model, const invariants *n) {
    const quad m_k = n->m_k;
    quad sum = 0;
    quad bracket = m_k > 0 ? (2 * TR / CA * model->light_flavours - 1) * quad_log(2 * m_k / (n->q + m_k)) : 0;
    for (int flavour = 0; flavour < model->heavy_flavours; flavour++) {
        const quad m_f = model->heavy_mass[flavour];
        if (n->s <= 4 * m_f * (m_f + m_k))
            continue;
        const quad rho_1 = quad_sqrt(1 - 4 * squared(m_f / (n->q - m_k)));
        const quad rho_2 = quad_sqrt(1 - 4 * squared(m_f) / (n->q2 - squared(m_k)));
        sum +=
            4 * TR / (3 * CA) *
            (quad_log((n->q - m_k) / n->q) + m_k * cubed(rho_1) / (n->q + m_k) + quad_log((1 + rho_1) / 2) -
             rho_1 / 3 * (3 + squared(rho_1)) - quad_log(squared(m_f) / n->q2) / 2);
        if (m_k > 0)
            bracket += 2 * TR / CA *
                       (cubed(rho_2) * quad_log((rho_2 - rho_1) / (rho_2 + rho_1)) -
                        quad_log((1 - rho_1) / (1 + rho_1)) - 8 * rho_1 * squared(m_f) / n->s);
    }
    return sum + (model->kappa - (quad)2 / 3) * squared(m_k) / n->s * bracket;
}

/* What the FF cut removes from the sum of the emitter's dipoles. */
static quad removed(const reference_pair *pair, const invariants *n) {
    const operator_model *const model = pair->model;
    const quad alpha = model->alpha_cut[DIPOLAR_FF];
    reference_ff dipole = {gluon_emission(&pair->emitter), n->m_j / n->q, n->m_k / n->q, model->kappa};
    if (pair->emitter.spin != SPIN_GLUON)
        return dp_reference_ff_removed(&dipole, alpha);
    quad sum = dp_reference_ff_removed(&dipole, alpha) / 2;
    dipole.splitting = DIPOLAR_GLUON_TO_QUARKS;
    sum += model->light_flavours * dp_reference_ff_removed(&dipole, alpha);
    for (int flavour = 0; flavour < model->heavy_flavours; flavour++) {
        dipole.mu_q = model->heavy_mass[flavour] / n->q;
        sum += dp_reference_ff_removed(&dipole, alpha);
    }
    return sum;
}

/* (4 pi)^eps / Gamma(1 - eps) over the model's prefactor, from the expansion of ln Gamma. */
static reference_series change_prefactor(dipolar_prefactor prefactor, reference_series a) {
    const quad shift = quad_log(4 * QUAD_PI) - QUAD(0.577215664901532860606512090082402431);
    switch (prefactor) {
    case DIPOLAR_PREFACTOR_GAMMA:
        return series_product(a, 0, -PI2 / 6);
    case DIPOLAR_PREFACTOR_MSBAR:
        return series_product(a, 0, -PI2 / 12);
    case DIPOLAR_PREFACTOR_NONE:
        return series_product(a, shift, squared(shift) / 2 - PI2 / 12);
    default:
        return a;
    }
}

reference_series dp_reference_i(const reference_pair *pair, quad mu_r) {
    const reference_parton *const j = &pair->emitter;
    invariants n = {.s = pair->s, .m_j = j->mass, .m_k = pair->spectator.mass};
    n.q2 = n.s + squared(n.m_j) + squared(n.m_k);
    n.q = quad_sqrt(n.q2);
    n.w = dp_reference_velocities(n.m_j / n.q, n.m_k / n.q);

    reference_series v = singular(&n);
    v.c[2] += (n.m_j > 0 ? massive_nonsingular(j, &n) : massless_nonsingular(j, &n)) - PI2 / 3;
    if (j->spin == SPIN_GLUON && !j->incoming)
        v.c[2] += gluon_nonsingular(pair->model, &n);

    /* 6.27 to 6.29, C.11, C.13 */
    const quad log_mass = n.m_j > 0 ? quad_log(squared(n.m_j / mu_r)) : 0;
    reference_series bracket = n.m_j > 0
                                   ? series(0, j->casimir, j->casimir * (-log_mass - 2) + j->gamma * log_mass)
                                   : series(0, j->gamma, 0);
    bracket = series_add(bracket, j->casimir, series_power(v, quad_sqrt(n.s) / mu_r));
    bracket.c[2] += j->gamma * quad_log(squared(mu_r) / n.s) + j->gamma + j->k;

    if (!j->incoming && !pair->spectator.incoming)
        bracket.c[2] -= removed(pair, &n);
    if (pair->model->regularisation == DIPOLAR_DIMENSIONAL_REDUCTION && n.m_j == 0)
        bracket.c[2] -= j->spin == SPIN_GLUON ? CA / 6 : CF / 2;
    return change_prefactor(pair->model->prefactor, series_times(-1 / j->casimir, bracket));
}
