/* From the unit cube to events of any multiplicity. The kind of the beams decides how the products are made,
 * and the clusters among them then decay. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_PHASE_SPACE_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_PHASE_SPACE_H

#include "kernels/base/event/balance.h"
#include "kernels/integrator/phase_space/emission.h"
#include "kernels/integrator/phase_space/fractions.h"
#include "kernels/integrator/phase_space/scattering.h"
#include "kernels/integrator/phase_space/sector_weight.h"
#include "kernels/integrator/phase_space/transverse.h"

/* The last cluster is at rest. It has all the energy of lepton beams, or a part of a hadron's. */
KERNEL void sample_annihilation(const phase_space_table *space, uniform S, unit_point *point,
                                sampled_event *ev) {
    const int cluster = space->clusters - 1;
    const decay_node *root = &space->nodes[FIRST_CLUSTER + cluster];
    real kinetic = real_sqrt(splat(S)) - root->threshold;
    if (space->hadron[0] || space->hadron[1]) {
        kinetic = sample_mass(root, kinetic, kinetic, point);
        point->weight *= 1 / S; /* d eta = d M^2 / S */
    }
    set_incoming(square(kinetic + root->threshold), ev);
    ev->p[LEG_ROOM + cluster] = add(ev->p[0], ev->p[1]);
    ev->kinetic[cluster] = kinetic;
}

/* An incoming spectator may raise s up to S. */
KERNEL void sample_emission(const mapping_row *row, uniform S, unit_point *point, sampled_event *ev) {
    if (row->kind == MAPPING_FINAL)
        emit_final(row, point, ev->p);
    else
        ev->s *= emit_mixed(row, real_max(S * reciprocal(ev->s) - 1, splat(REAL_EPSILON)), point, ev->p);
}

/* Turns the outgoing legs and the fractions round, so that mirroring the whole event turns them back. */
KERNEL void undo_mirror(const phase_space_table *space, mask mirrored, sampled_event *ev) {
    for (int leg = 2; leg < space->legs.count; leg++) {
        const vec4 p = ev->p[leg];
        ev->p[leg] = choose_vec4(mirrored, make_vec4(p.e, p.x, -p.y, -p.z), p);
    }
    const real first = ev->fraction[0];
    ev->fraction[0] = choose(mirrored, ev->fraction[1], first);
    ev->fraction[1] = choose(mirrored, first, ev->fraction[1]);
}

/* The caller goes on to mirror the event where it is `mirrored`. */
KERNEL void sample_event(const phase_space_table *space, unit_point *point, mask mirrored,
                         sampled_event *ev) {
    const uniform S = 4 * space->beam_energy[0] * space->beam_energy[1];
    const bool scatters = space->scattering.q2_max > 0;
    if (space->hadron[0] && space->hadron[1])
        sample_products(space, S, point, ev);
    else if (scatters)
        sample_scattering(space, S, point, ev);
    else
        sample_annihilation(space, S, point, ev);
    for (int cluster = space->clusters - 1 - scatters; cluster >= 0; cluster--)
        decay_cluster(space, cluster, point, ev);
    if (space->emits)
        sample_emission(&space->emission, S, point, ev);
    for (int leg = 2; leg < space->legs.count; leg++)
        ev->p[leg].e = shell_energy(ev->p[leg], space->legs.mass[leg]);
    sample_fractions(space, ev->s * (1 / S), point, ev);
    if (space->mirrors_only_beams)
        undo_mirror(space, mirrored, ev);
    ev->weight = space->is_sector ? point->weight * sector_weight(space, ev->p) : point->weight;
}

#endif
