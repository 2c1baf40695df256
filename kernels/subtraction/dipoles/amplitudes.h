/* A plan's built-in amplitudes, from either source. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_AMPLITUDES_H
#define DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_AMPLITUDES_H

#include "kernels/amplitudes/closed/closed_forms.h"
#include "kernels/amplitudes/recursion/recursion.h"
#include "kernels/base/event/kernel_id.h"
#include "kernels/subtraction/dipoles/tables.h"

KERNEL real closed_form_real(const closed_form *form, event *ev) {
    ev->fragile = ev->fragile | closed_form_is_fragile(form, ev);
    return closed_form_squared(form, ev);
}

KERNEL real real_squared(const plan_table *plan, int channel, amplitude_source source, event *ev,
                         real *work) {
    switch (source) {
    case CLOSED_FORMS:
        return closed_form_real(&REAL_FORMS(plan)[channel], ev);
    case RECURSION:
        return recursion_squared(PLAN_RECURSION(plan, plan->born_count + channel), ev, work);
    case NO_AMPLITUDES:
        break;
    }
    return splat(0);
}

KERNEL correlators closed_form_of_dipole(const plan_table *plan, const dipole_row *dipole, const vec4 *born,
                                         real alpha_s, vec4 v, mask *fragile) {
    return closed_form_correlators(&BORN_FORMS(plan)[dipole->born], born, alpha_s, dipole->born_emitter,
                                   dipole->born_spectator, dipole->has_tensor != 0, v, fragile);
}

KERNEL void ask_for_dipole(correlation *wanted, const plan_table *plan, const dipole_row *dipole, vec4 v) {
    ask_for(wanted, PLAN_RECURSION(plan, dipole->born)->matrix[dipole->born_emitter][dipole->born_spectator],
            dipole->has_tensor ? dipole->born_emitter : NO_GLUON, v);
}

#endif
