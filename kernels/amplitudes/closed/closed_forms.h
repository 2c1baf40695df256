/* The closed-form tree amplitudes, summed over final and averaged over initial colours and spins. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_CLOSED_CLOSED_FORMS_H
#define DIPOLAR_KERNELS_AMPLITUDES_CLOSED_CLOSED_FORMS_H

#include "kernels/amplitudes/closed/closed_form_table.h"
#include "kernels/amplitudes/closed/four_partons.h"
#include "kernels/amplitudes/closed/four_quarks_gluon.h"
#include "kernels/amplitudes/closed/neutral_current.h"
#include "kernels/amplitudes/closed/three_gluons.h"
#include "kernels/amplitudes/correlators.h"

/* |M|^2, for a form of this family made by dp_closed_form_squared(). */
OUTLINED_IN_RESCUE real family_squared(closed_form_family family, const closed_form *form, const event *ev) {
    const real alpha_s = ev->alpha_s;
    const uniform factor = precise_value(form->factor);
    switch (family) {
    case FOUR_GLUONS:
        return factor * square(alpha_s) * four_gluons_squared(form, ev);
    case QUARKS_TWO_GLUONS:
        return factor * square(alpha_s) * two_gluons_squared(form, ev);
    case FOUR_QUARKS:
        return factor * square(alpha_s) * four_quarks_squared(form, ev);
    case QUARKS_THREE_GLUONS:
        return factor * square(alpha_s) * alpha_s * three_gluons_squared(form, ev);
    case FOUR_QUARKS_GLUON:
        return factor * square(alpha_s) * alpha_s * four_quarks_gluon_squared(form, ev);
    case QUARKS_LEPTONS:
        return factor * quarks_leptons_squared(form, ev);
    case QUARKS_LEPTONS_GLUON:
        return factor * alpha_s * quarks_leptons_gluon_squared(form, ev);
    case NO_CLOSED_FORM:
        break;
    }
    return splat(0);
}

KERNEL real closed_form_squared(const closed_form *form, const event *ev) {
    return family_squared(form->family, form, ev);
}

/* Returns the lanes in which |M|^2 loses digits although no two partons are close. That happens where the
 * exchanged boson is nearly a real photon. */
KERNEL mask closed_form_is_fragile(const closed_form *form, const event *ev) {
    switch (form->family) {
    case QUARKS_LEPTONS_GLUON:
        return less(physical_product(form, ev, FERMION, ANTIFERMION), FRAGILE_DIFFERENCE * product(ev, 0, 1));
    case FOUR_GLUONS:
    case QUARKS_TWO_GLUONS:
    case QUARKS_THREE_GLUONS:
    case FOUR_QUARKS:
    case FOUR_QUARKS_GLUON:
    case QUARKS_LEPTONS:
    case NO_CLOSED_FORM:
        break;
    }
    return no_lanes();
}

/* The correlators of two legs, for a form of this family made by dp_closed_form_born(), at its physical
 * momenta `p`. `with_spin` says that the emitter is a gluon; then v.e = 0 and v.p[emitter] = 0. The lanes in
 * which the result loses more than five digits are added to `fragile`. */
OUTLINED_IN_RESCUE correlators family_correlators(closed_form_family family, const closed_form *form,
                                                  const vec4 *p, real alpha_s, int emitter, int spectator,
                                                  bool with_spin, vec4 v, mask *fragile) {
    const int e = form->slot[emitter];
    const int s = form->slot[spectator];
    const uniform factor = precise_value(form->factor);
    switch (family) {
    case FOUR_GLUONS:
        return scale_correlators(factor * square(alpha_s),
                                 four_gluons_correlators(p, emitter, spectator, v, fragile));
    case QUARKS_TWO_GLUONS:
        return scale_correlators(factor * square(alpha_s),
                                 two_gluons_correlators(form, p, e, s, with_spin, v, fragile));
    case FOUR_QUARKS:
        return scale_correlators(factor * square(alpha_s), four_quarks_correlators(form, p, e, s, fragile));
    case QUARKS_LEPTONS:
        return scale_correlators(splat(factor), quarks_leptons_correlators(form, p, fragile));
    case QUARKS_LEPTONS_GLUON:
        return scale_correlators(factor * alpha_s,
                                 quarks_leptons_gluon_correlators(form, p, e, s, with_spin, v, fragile));
    case QUARKS_THREE_GLUONS: /* These serve only as reals: dp_closed_form_born() refuses them. */
    case FOUR_QUARKS_GLUON:
    case NO_CLOSED_FORM:
        break;
    }
    return make_correlators(splat(0), splat(0));
}

KERNEL correlators closed_form_correlators(const closed_form *form, const vec4 *p, real alpha_s, int emitter,
                                           int spectator, bool with_spin, vec4 v, mask *fragile) {
    return family_correlators(form->family, form, p, alpha_s, emitter, spectator, with_spin, v, fragile);
}

#endif
