#include "host/subtraction/reference/dipoles.h"

#include <string.h>

#include "host/subtraction/reference/kinds.h"

static const struct {
    reference_terms (*terms)(const reference_legs *legs);
    dipolar_parameter cut;
    int cut_variable;
} kinds[] = {
    [DIPOLAR_FF] = {dp_reference_ff, DIPOLAR_ALPHA_CUT_FF, 0},
    [DIPOLAR_FI] = {dp_reference_fi, DIPOLAR_ALPHA_CUT_FI, 0},
    [DIPOLAR_IF] = {dp_reference_if, DIPOLAR_ALPHA_CUT_IF, 1},
    [DIPOLAR_II] = {dp_reference_ii, DIPOLAR_ALPHA_CUT_II, 1},
};

static void map_legs(const dipolar_process *process, const dipolar_dipole *dipole,
                     const reference_terms *terms, const reference_vector *momenta,
                     reference_vector *mapped) {
    reference_vector moved[DIPOLAR_MAX_LEGS];
    memcpy(moved, momenta, (size_t)process->legs * sizeof *moved);
    if (dipole->kind == DIPOLAR_II)
        dp_reference_ii_recoil(process, dipole->emitted, terms, momenta, moved);
    moved[dipole->emitter] = terms->emitter;
    moved[dipole->spectator] = terms->spectator;
    for (int leg = 0; leg < process->legs; leg++)
        if (leg != dipole->emitted)
            *mapped++ = moved[leg];
}

void dp_reference_dipole(const dipolar_process *process, const dipolar_dipole *dipole,
                         const dipolar_options *options, quad alpha_s, const reference_vector *momenta,
                         reference_dipole *result) {
    const double *const masses = process->masses;
    const reference_legs legs = {
        .splitting = dipole->splitting,
        .emitter = momenta[dipole->emitter],
        .emitted = momenta[dipole->emitted],
        .spectator = momenta[dipole->spectator],
        .emitter_mass = masses[dipole->emitter],
        .emitted_mass = masses[dipole->emitted],
        .spectator_mass = masses[dipole->spectator],
        .parent_mass = dipole->splitting == DIPOLAR_GLUON_TO_QUARKS ? 0 : masses[dipole->emitter],
        .kappa = dipolar_options_get(options, DIPOLAR_KAPPA),
    };
    const reference_terms terms = kinds[dipole->kind].terms(&legs);
    const reference_kernel *const v = &terms.v;
    map_legs(process, dipole, &terms, momenta, result->mapped);
    result->variables[0] = terms.variables[0];
    result->variables[1] = terms.variables[1];
    result->vector = minus(v->w, times(v->w.c[0] / terms.emitter.c[0], terms.emitter));
    result->vector.c[0] = 0;

    const quad cut = dipolar_options_get(options, kinds[dipole->kind].cut);
    result->inside_cut = !(terms.variables[kinds[dipole->kind].cut_variable] > cut);
    const quad prefactor = terms.factor * 8 * QUAD_PI * alpha_s * v->colour;
    result->scalar = result->inside_cut ? prefactor * v->diagonal : 0;
    result->tensor = result->inside_cut ? prefactor * v->correlated : 0;
    result->average = result->inside_cut ? prefactor * v->average : 0;
}
