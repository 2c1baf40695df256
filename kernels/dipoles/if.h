/* Initial-state emitter a, final-state spectator j: section 5.3. */
#ifndef DIPOLAR_KERNELS_DIPOLES_IF_H
#define DIPOLAR_KERNELS_DIPOLES_IF_H

#include "kernels/dipoles/initial_splitting.h"
#include "kernels/dipoles/mixed.h"

/* 5.71 */
KERNEL void if_term(const mapping_row *row, const dipole_row *dipole, const event *ev,
                    const mixed_kinematics *k, dipole_term *term) {
    const real inverse_pa_pi = reciprocal(k->pa_pi);
    term->variables[0] = k->one_minus_x;
    term->variables[1] = term->cut_variable = k->z_i;
    term->propagator = RATIO(1, 2) * inverse_pa_pi * k->inverse_x;

    real inverse_norm = splat(0);
    if (dipole->has_tensor) {
        const real pa_P = k->pa_pi + k->pa_pj; /* w = p_i / z_i - p_j / z_j */
        const vec4 w =
            combine(pa_P * inverse_pa_pi, ev->p[row->i], -pa_P * reciprocal(k->pa_pj), ev->p[row->j]);
        term->vector = transverse_part(w, ev->p[row->k]);
        inverse_norm = k->z_i * k->z_j * reciprocal(k->pi_pj);
    }
    term->splitting =
        initial_splitting(dipole->splitting, k->x, k->one_minus_x, k->inverse_x, k->soft_i, inverse_norm);
}

#endif
