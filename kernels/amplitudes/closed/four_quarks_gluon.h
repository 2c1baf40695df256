/* Q(p) Qbar(q) q(r) qbar(s) g(k), summed over colours and spins, with g_s = 1 and all momenta outgoing.
 * Proved in derivations/four_quarks_gluon.frm.
 *
 * There are three gauge-invariant amplitudes: a photon from the heavy line, a photon from the light line, and
 * the non-abelian rest. Each product of two is a common hard factor times an eikonal one, less a mass
 * term. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_CLOSED_FOUR_QUARKS_GLUON_H
#define DIPOLAR_KERNELS_AMPLITUDES_CLOSED_FOUR_QUARKS_GLUON_H

#include "kernels/amplitudes/closed/crossing.h"

KERNEL real four_quarks_gluon_squared(const closed_form *form, const event *ev) {
    const uniform m2 = mass_squared(form);
    const real pr = outgoing_product(form, ev, QUARK, FERMION);
    const real ps = outgoing_product(form, ev, QUARK, ANTIFERMION);
    const real qr = outgoing_product(form, ev, ANTIQUARK, FERMION);
    const real qs = outgoing_product(form, ev, ANTIQUARK, ANTIFERMION);
    const real kr = outgoing_product(form, ev, GLUON, FERMION);
    const real ks = outgoing_product(form, ev, GLUON, ANTIFERMION);
    const real d = outgoing_product(form, ev, QUARK, ANTIQUARK) + m2;
    const real e = outgoing_product(form, ev, FERMION, ANTIFERMION);
    const real over_kp = inverse_outgoing_product(form, ev, GLUON, QUARK);
    const real over_kq = inverse_outgoing_product(form, ev, GLUON, ANTIQUARK);
    const real over_kr = inverse_outgoing_product(form, ev, GLUON, FERMION);
    const real over_ks = inverse_outgoing_product(form, ev, GLUON, ANTIFERMION);
    const real over_d = reciprocal(d);
    const real over_e = inverse_outgoing_product(form, ev, FERMION, ANTIFERMION);

    const real hard = (pr * pr + ps * ps + qr * qr + qs * qs + m2 * (d + e)) * over_d * over_e;
    const real eikonal = (N_C * N_C - 2) * (ps * over_kp * over_ks + qr * over_kq * over_kr) +
                         2 * (pr * over_kp * over_kr + qs * over_kq * over_ks) -
                         (d * over_kp * over_kq + e * over_kr * over_ks);

    /* Each of the next two grows only as 1 / sqrt(e) when r and s become collinear, so squaring them leaves
     * no terms in 1 / e^2 to cancel. */
    const real abelian_pair = ((pr - ps) * over_kq - (qr - qs) * over_kp) * over_e;
    const real gluonic_pair = ((pr - ps) * over_kq + (qr - qs) * over_kp - 2 * (kr - ks) * over_d) * over_e;

    const real propagators = 1 + 2 * m2 * over_e;
    const real from_heavy = 2 * (over_kp + over_kq) * over_e;
    const real from_light = 2 * e * (over_kr + over_ks) * square(over_d);
    const real heavy = square(abelian_pair) + square(over_kp + over_kq) * propagators + from_heavy;
    const real light = from_light + 4 * square(over_d);
    const real interference = -4 * abelian_pair * over_d;
    const real gluonic = square(gluonic_pair) + square(over_kp - over_kq) * propagators + from_heavy +
                         from_light + 8 * over_d * (over_d + over_e);
    const real mass_terms =
        (N_C * N_C - 2) * (heavy + light) + (N_C * N_C - 4) * interference + N_C * N_C * gluonic;

    return N_G / N_C * four_fermion_sign(form) * (hard * eikonal - m2 / 4 * mass_terms);
}

#endif
