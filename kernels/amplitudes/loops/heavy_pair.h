/* g g -> Q Qbar and q qbar -> Q Qbar. The mass is on shell, and massive quarks are decoupled from alpha_s. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_LOOPS_HEAVY_PAIR_H
#define DIPOLAR_KERNELS_AMPLITUDES_LOOPS_HEAVY_PAIR_H

#include "kernels/amplitudes/closed/four_partons.h"
#include "kernels/amplitudes/loops/pair_coefficients.h"
#include "kernels/amplitudes/loops/terms.h"

KERNEL laurent pair_from_gluons(const pair_functions *f, real born) {
    const pair_side *side = &f->sides[0], *other = &f->sides[1];
    return make_laurent(GLUONS_DOUBLE_POLE * born, gluons_single_pole(f, side, other) * born,
                        gluons_finite(f, side, other));
}

KERNEL laurent pair_from_quarks(const closed_form *tree, const pair_functions *f, real born) {
    /* The coefficients want `side` to have the t between the incoming antiquark and Q, but sides[n] has that
     * between legs n and 2. Exchanging the incoming legs, or the outgoing ones, exchanges the sides. */
    const bool in_order = (tree->leg[FERMION] == 0) == (tree->leg[QUARK] == 2);
    const pair_side side = in_order ? f->sides[0] : f->sides[1], other = in_order ? f->sides[1] : f->sides[0];
    return make_laurent(QUARKS_DOUBLE_POLE * born, quarks_single_pole(f, &side, &other) * born,
                        quarks_finite(f, &side, &other));
}

KERNEL loop_terms heavy_pair_loop(const loop_form *form, bool from_gluons, const event *ev,
                                  const pair_functions *f) {
    const closed_form *tree = &form->tree;
    const real born = from_gluons ? two_gluons_squared(tree, ev) : four_quarks_squared(tree, ev);
    const laurent series = from_gluons ? pair_from_gluons(f, born) : pair_from_quarks(tree, f, born);
    const real couplings = precise_value(tree->factor) * square(ev->alpha_s);
    const uniform beta0 = RATIO(11, 3) * C_A - RATIO(4, 3) * T_R * form->light_flavours;
    const loop_terms terms = {couplings * born, scale_laurent(couplings, series),
                              splat(precise_value(form->log_mass2)), beta0};
    return terms;
}

#endif
