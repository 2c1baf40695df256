/* The bounds of deep inelastic scattering. */
#include <math.h>

#include "host/integrator/run/variables/tree.h"
#include "host/model/charges.h"

/* Returns whether the windows leave any of the plane. Q^2 is at least the lepton's squared pT. */
static bool bound_scattering(const tree *self, const born_cuts *cuts, scattering_table *plane) {
    const decay_node *nodes = self->space->nodes;
    const double S = squared_energy(self),
                 W2 = pow(nodes[nodes[self->space->products[0]].child[1]].threshold, 2);
    const window q = dp_event_window(cuts, OBSERVABLE_DIS_Q), q2 = dp_event_window(cuts, OBSERVABLE_DIS_Q2);
    const window x = dp_intersect(dp_event_window(cuts, OBSERVABLE_DIS_X), (window){0, 1});
    const window y = dp_intersect(dp_event_window(cuts, OBSERVABLE_DIS_Y), (window){0, 1});
    const double q_min = fmax(q.min, dp_pt_window(cuts, 1u << self->scattered).min);
    *plane = (scattering_table){
        .q2_min = fmax(fmax(q2.min, q_min * q_min), x.min * fmax(y.min * S, W2 / (1 - x.min))),
        .q2_max = fmin(fmin(q2.max, q.max * q.max), fmin(x.max * y.max * S, y.max * S - W2)),
        .x_min = x.min,
        .x_max = x.max,
        .y_min = y.min,
        .y_max = y.max};
    return plane->q2_min < plane->q2_max && x.min < x.max && y.min < y.max && q.max > 0;
}

/* The variables of scattering need a massless lepton, and the cuts on them must mean that lepton. */
void dp_shape_scattering(tree *self) {
    static const analysis_table NO_CUTS;
    const dipolar_process *process = self->cuts.process;
    const int lepton = process->flavours[self->scattered], beam = self->beams->hadron[0] ? 1 : 0;
    const bool has_photon = lepton == process->flavours[beam] && !dp_is_neutrino(lepton);
    const double mw2 = pow(dipolar_options_get(self->beams->options, DIPOLAR_MW), 2);
    decay_node *root = &self->space->nodes[self->space->products[0]];
    root->axis = beam;
    root->forward_mt2 = has_photon ? PHOTON_WIDTH : fmax(mw2, PHOTON_WIDTH);
    if (process->masses[self->scattered] > 0)
        return;
    const observable named = {.operand_count = 1, .operands = {{self->cuts.analysis->scattered_flavour, 0}}};
    const born_cuts uncut = {&NO_CUTS, process, self->cuts.outgoing};
    scattering_table *plane = &self->space->scattering;
    if (dp_legs_named(&self->cuts, &named) != 1u << self->scattered ||
        !bound_scattering(self, &self->cuts, plane))
        (void)bound_scattering(self, &uncut, plane);
    plane->q2_width = fmax(root->forward_mt2, plane->q2_min / 2);
}
