/* The variables are chosen so that a cut on a mass, a pT or a rapidity bounds one of them, and that one is
 * sampled most densely where the cut lets it be. Each counter-event meets the cuts at other values, so the
 * rest of its range keeps a tail of points. */
#include "host/integrator/run/variables/phase_space.h"

#include <math.h>

#include "host/integrator/run/sectors.h"
#include "host/integrator/run/variables/tree.h"
#include "host/model/charges.h"
#include "host/subtraction/dipoles/plan.h"

/* Whether the legs are those of some whole products. */
static bool can_join(const tree *self, leg_set legs) {
    for (int n = 0; n < self->space->product_count; n++) {
        const leg_set own = self->legs[self->space->products[n]];
        if ((own & legs) != 0 && (own & legs) != own)
            return false;
    }
    return legs != 0;
}

/* The scattered lepton comes first and then the massless partons, so that the heavy particles stay together
 * longest. */
static void list_legs(tree *self) {
    const dipolar_process *process = self->cuts.process;
    for (int leg = process->legs - 1; leg >= 2; leg--) {
        self->space->nodes[leg].threshold = process->masses[leg];
        self->legs[leg] = self->cuts.outgoing & 1u << leg;
        if (dp_count_hadrons(self->beams) == 1 && dp_is_lepton(process->flavours[leg]))
            self->scattered = leg;
    }
    for (int rank = 0; rank < 3; rank++)
        for (int leg = process->legs - 1; leg >= 2; leg--) {
            const int own_rank = leg == self->scattered                             ? 0
                                 : dp_is_light(self->beams, process->flavours[leg]) ? 1
                                                                                    : 2;
            if (self->legs[leg] && rank == own_rank)
                self->space->products[self->space->product_count++] = leg;
        }
}

/* With a lepton beam, an inverse dipole mapping adds the emission to the Born. Between hadrons, an outgoing
 * emitter becomes a cluster. */
static void split_emitter(tree *self, const mapping_row *emission) {
    phase_space_table *space = self->space;
    if (dp_count_hadrons(self->beams) < 2) {
        space->emits = true;
        space->emission = *emission;
        space->nodes[emission->j].threshold = emission->mass_ij;
        return;
    }
    for (int n = 0; n < space->product_count; n++)
        if (space->products[n] == emission->j) {
            space->products[n] = dp_add_cluster(self, emission->j, emission->i);
            space->nodes[space->products[n]].is_emission = true;
        }
}

static void join_lepton_pair(tree *self) {
    const dipolar_process *process = self->cuts.process;
    int pair[2], paired = 0;
    for (int leg = 2; leg < process->legs && paired < 2; leg++)
        if (dp_is_lepton(process->flavours[leg]) && leg != self->scattered)
            pair[paired++] = leg;
    if (paired < 2)
        return;
    const leg_set legs = 1u << pair[0] | 1u << pair[1];
    const bool is_z = process->flavours[pair[0]] == -process->flavours[pair[1]];
    const double mass = dipolar_options_get(self->beams->options, is_z ? DIPOLAR_MZ : DIPOLAR_MW);
    const double width = dipolar_options_get(self->beams->options, is_z ? DIPOLAR_WZ : DIPOLAR_WW);
    decay_node *boson = &self->space->nodes[dp_join(self, legs)];
    boson->mass2 =
        dp_peak_within(dp_mass_window(&self->cuts, legs),
                       (peak){mass * mass, width > 0 ? mass * fmax(width, 1e-12 * mass) : PHOTON_WIDTH});
    boson->forward_mt2 = 0;
    boson->mass_cuts[0] = boson->mass_cuts[1] = 0; /* no dipole changes its mass */
}

/* Between hadrons, a product in a cluster loses its pT as a variable. So the tighter cut decides. */
static bool is_worth_joining(const tree *self, leg_set legs) {
    const window mass = dp_mass_window(&self->cuts, legs), half = {mass.min / 2, mass.max / 2};
    if (dp_count_hadrons(self->beams) < 2)
        return !(legs & 1u << self->scattered) && (mass.min > 0 || isfinite(mass.max));
    const window pt = dp_pt_window(&self->cuts, legs), tightest = dp_is_tighter(half, pt) ? half : pt;
    for (int n = 0; n < self->space->product_count; n++) {
        const leg_set own = self->legs[self->space->products[n]];
        if ((own & legs) && !dp_is_tighter(tightest, dp_pt_window(&self->cuts, own)))
            return false;
    }
    return true;
}

/* The smaller sets come first, since they may lie within the larger. */
static void join_cut_legs(tree *self) {
    const analysis_table *analysis = self->cuts.analysis;
    for (int operands = 2; operands <= MAX_OPERANDS; operands++)
        for (int n = 0; n < analysis->cut_count; n++) {
            const observable *what = &analysis->observables[analysis->cuts[n].observable];
            const leg_set legs = what->operand_count == operands ? dp_legs_named(&self->cuts, what) : 0;
            if (can_join(self, legs) && is_worth_joining(self, legs))
                (void)dp_join(self, legs);
        }
}

/* Angles are measured from the hadrons' partons. Without one, they are from the product that split off
 * before. */
static void choose_axes(const collision *beams, phase_space_table *space) {
    for (int number = FIRST_CLUSTER + space->clusters - 1; number >= FIRST_CLUSTER; number--) {
        decay_node *node = &space->nodes[number];
        if (dp_count_hadrons(beams) > 0) {
            const bool has_both = dp_count_hadrons(beams) == 2 && !node->is_emission;
            node->axis = has_both ? AXIS_OF_BEAMS : beams->hadron[0] ? 0 : 1;
        } else {
            space->nodes[node->child[0]].axis = node->axis;
            space->nodes[node->child[1]].axis = node->child[0];
        }
    }
}

/* `emission` is NULL for a Born. */
static void build_tree(tree *self, const mapping_row *emission) {
    phase_space_table *space = self->space;
    list_legs(self);
    if (emission && emission->kind != MAPPING_INITIAL)
        split_emitter(self, emission);
    join_lepton_pair(self);
    join_cut_legs(self);
    if (dp_count_hadrons(self->beams) == 2)
        dp_shape_products(self, emission);
    else
        (void)dp_join(self, self->cuts.outgoing);
    if (space->product_count == 1)
        space->nodes[space->products[0]].has_azimuth = false;
    choose_axes(self->beams, space);
    if (self->scattered)
        dp_shape_scattering(self);
}

int dp_tabulate_phase_space(const collision *beams, const analysis_table *analysis,
                            const channel_class *class, int sector, phase_space_table *space) {
    const dipolar_process *process = &class->plan->real.view;
    space->legs = class->plan->table->legs;
    space->mirrors = beams->mirrors;
    space->mirrors_only_beams = beams->mirrors && dp_tells_directions_apart(analysis);
    for (int beam = 0; beam < 2; beam++) {
        space->beam_energy[beam] = beams->energy[beam];
        space->hadron[beam] = beams->hadron[beam];
    }
    sector_list sectors;
    dp_list_sectors(beams, class, &sectors);
    space->is_sector = sectors.count > 1;
    space->is_divided_by_pt = dp_count_hadrons(beams) == 2;
    for (int pair = 0; pair < MAX_PAIRS; pair++)
        if (sectors.of_pair[pair] != NO_SECTOR)
            space->roles[pair] = sectors.of_pair[pair] == sector ? PAIR_IN_SECTOR : PAIR_IN_OTHER_SECTOR;

    const mapping_row *emission = sectors.count > 0 ? &sectors.emissions[sector] : NULL;
    const leg_set outgoing = (1u << process->legs) - 4 - (emission ? 1u << emission->i : 0);
    tree self = {.beams = beams, .cuts = {analysis, process, outgoing}, .space = space};
    build_tree(&self, emission);
    /* n particles have 3 n - 4 variables. The overall azimuth needs no grid, and each hadron adds its
     * fraction. */
    return 3 * (process->legs - 2) - 4 - 1 + dp_count_hadrons(beams);
}

static bool is_same_peak(peak a, peak b) { return a.centre == b.centre && a.width == b.width; }

/* Equal trees number their clusters alike, but not their legs. */
static bool is_same_node(const phase_space_table *a, int in_a, const phase_space_table *b, int in_b) {
    const decay_node *ours = &a->nodes[in_a], *theirs = &b->nodes[in_b];
    return (in_a == in_b || (in_a < FIRST_CLUSTER && in_b < FIRST_CLUSTER)) &&
           ours->threshold == theirs->threshold && ours->is_emission == theirs->is_emission &&
           is_same_peak(ours->pt2, theirs->pt2) && is_same_peak(ours->mass2, theirs->mass2);
}

bool dp_have_same_variables(const phase_space_table *a, const phase_space_table *b) {
    bool same = a->product_count == b->product_count && a->clusters == b->clusters && a->emits == b->emits &&
                a->emission.kind == b->emission.kind && a->emission.j == b->emission.j &&
                a->emission.k == b->emission.k;
    for (int n = 0; same && n < a->product_count; n++)
        same = is_same_node(a, a->products[n], b, b->products[n]);
    for (int n = FIRST_CLUSTER; same && n < FIRST_CLUSTER + a->clusters; n++)
        same = is_same_node(a, a->nodes[n].child[0], b, b->nodes[n].child[0]) &&
               is_same_node(a, a->nodes[n].child[1], b, b->nodes[n].child[1]);
    return same;
}
