/* The variables are chosen so that a cut on a mass, a pT or a rapidity bounds one of them, and that one is
 * sampled most densely where the cut lets it be. Each counter-event meets the cuts at other values, so the
 * rest of its range keeps a tail of points. */
#include "host/integrator/run/phase_space.h"

#include <math.h>

#include "host/integrator/run/sectors.h"
#include "host/integrator/run/windows.h"
#include "host/model/charges.h"
#include "host/subtraction/dipoles/plan.h"

/* In GeV^2: the scales below which a massless cluster, and a photon's momentum transfer, are sampled flat. */
#define MASSLESS_WIDTH 100.0
#define PHOTON_WIDTH 1.0

/* The tree is built from its leaves. The table's products are the nodes that have no parent yet. */
typedef struct tree {
    const collision *beams;
    born_cuts cuts;
    phase_space_table *space;
    leg_set legs[MAX_NODES]; /* the Born's legs in each node */
    int scattered;           /* the lepton of deep inelastic scattering; 0 if there is none */
} tree;

static double squared_energy(const tree *self) { return 4 * self->beams->energy[0] * self->beams->energy[1]; }

/* Where to sample the square of a variable. The `natural` peak stays if it lies within a wider window. */
static peak peak_within(window cut, peak natural) {
    const double min = cut.min * cut.min, max = cut.max * cut.max;
    if (!(min < max) || (min <= natural.centre && natural.centre < max && max - min > natural.width))
        return natural;
    const double span = fmax(min > 0 ? fmin(max - min, min / 2) : fmin(max, natural.width), 1e-9 * min);
    return (peak){min + span / 2, span / 2};
}

/* With hadrons a cluster is mostly near its threshold. Between leptons, it is sampled flat. */
static peak threshold_peak(const tree *self, double threshold) {
    const double threshold2 = threshold * threshold;
    return (peak){threshold2, !dp_count_hadrons(self->beams) ? squared_energy(self)
                              : threshold2 > 0               ? threshold2 / 2
                                                             : MASSLESS_WIDTH};
}

static double forward_scale(const tree *self, int child) {
    const double mt =
        hypot(self->space->nodes[child].threshold, dp_pt_window(&self->cuts, self->legs[child]).min);
    return !dp_count_hadrons(self->beams) ? 0 : mt > 0 ? mt * mt : MASSLESS_WIDTH;
}

static void keep_bounds(window cut, double bounds[2]) {
    bounds[0] = cut.min;
    bounds[1] = isfinite(cut.max) ? cut.max : 0;
}

static int add_cluster(tree *self, int first, int second) {
    const int number = FIRST_CLUSTER + self->space->clusters++;
    decay_node *nodes = self->space->nodes;
    self->legs[number] = self->legs[first] | self->legs[second];
    nodes[number] = (decay_node){.threshold = nodes[first].threshold + nodes[second].threshold,
                                 .child = {first, second},
                                 .has_azimuth = true,
                                 .forward_mt2 = forward_scale(self, first)};
    const window mass = dp_mass_window(&self->cuts, self->legs[number]);
    nodes[number].mass2 = peak_within(mass, threshold_peak(self, nodes[number].threshold));
    keep_bounds(mass, nodes[number].mass_cuts);
    return number;
}

/* Whether the legs are those of some whole products. */
static bool can_join(const tree *self, leg_set legs) {
    for (int n = 0; n < self->space->product_count; n++) {
        const leg_set own = self->legs[self->space->products[n]];
        if ((own & legs) != 0 && (own & legs) != own)
            return false;
    }
    return legs != 0;
}

/* Replaces the products of these legs by one, which splits them off in their order. It stands last. */
static int join(tree *self, leg_set legs) {
    int32_t *products = self->space->products;
    int joined = -1, kept = 0;
    for (int n = self->space->product_count - 1; n >= 0; n--)
        if (self->legs[products[n]] & legs)
            joined = joined < 0 ? products[n] : add_cluster(self, products[n], joined);
    for (int n = 0; n < self->space->product_count; n++)
        if (!(self->legs[products[n]] & legs))
            products[kept++] = products[n];
    products[kept] = joined;
    self->space->product_count = kept + 1;
    return joined;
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
            space->products[n] = add_cluster(self, emission->j, emission->i);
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
    decay_node *boson = &self->space->nodes[join(self, legs)];
    boson->mass2 =
        peak_within(dp_mass_window(&self->cuts, legs), (peak){mass * mass, fmax(mass * width, PHOTON_WIDTH)});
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
                (void)join(self, legs);
        }
}

static window pt_window_of(const tree *self, int product) {
    return dp_pt_window(&self->cuts, self->legs[self->space->products[product]]);
}

static peak pt_peak(const decay_node *node, window cut) {
    return peak_within(cut,
                       (peak){0, node->threshold > 0 ? node->threshold * node->threshold : MASSLESS_WIDTH});
}

/* The massive products without a cut on their pT stay together, and the product with the loosest takes the
 * recoil. */
static void choose_recoil(tree *self) {
    phase_space_table *space = self->space;
    leg_set uncut = 0;
    for (int n = 0; n < space->product_count; n++) {
        const leg_set legs = self->legs[space->products[n]];
        const window pt = pt_window_of(self, n);
        const bool is_jet = dp_is_light(self->beams, self->cuts.process->flavours[__builtin_ctz(legs)]);
        uncut |= !is_jet && pt.min == 0 && isinf(pt.max) ? legs : 0;
    }
    if (uncut)
        (void)join(self, uncut);
    int loosest = space->product_count - 1;
    for (int n = loosest - 1; n >= 0; n--)
        if (dp_is_tighter(pt_window_of(self, loosest), pt_window_of(self, n)))
            loosest = n;
    (void)join(self, self->legs[space->products[loosest]]);
    for (int n = 0; n < space->product_count - 1; n++) {
        const window own = pt_window_of(self, n);
        decay_node *node = &space->nodes[space->products[n]];
        const window cut = space->product_count == 2 ? dp_intersect(own, pt_window_of(self, 1)) : own;
        node->pt2 = pt_peak(node, cut);
        keep_bounds(cut, node->pt_cuts);
    }
}

/* Cuts that no Born passes make the emission as hard as any other product. */
static void emit_from_beams(tree *self, int emitted) {
    phase_space_table *space = self->space;
    window pt = dp_extra_jet_window(&self->cuts);
    if (space->product_count == 1)
        pt = dp_intersect(pt, pt_window_of(self, 0));
    space->nodes[emitted].is_emission = pt.min == 0;
    space->nodes[emitted].pt2 = pt_peak(&space->nodes[emitted], pt);
    space->products[space->product_count] = space->products[space->product_count - 1];
    space->products[space->product_count++ - 1] = emitted;
}

/* A mirrored event meets the slice on the other side. Where the beams differ in energy, the two sides are not
 * opposite in their frame, and the grid must find them. */
static void aim_rapidity(tree *self, const mapping_row *emission) {
    rapidity_slice slice = dp_rapidity_slice(&self->cuts);
    const double *energy = self->beams->energy;
    if (slice.has_two_sides && energy[0] != energy[1])
        return;
    slice.has_two_sides |= self->beams->mirrors && fabs(slice.centre) > slice.width;
    slice.centre = slice.has_two_sides ? fabs(slice.centre) : slice.centre - log(energy[0] / energy[1]) / 2;
    if (emission && emission->kind != MAPPING_INITIAL && (slice.legs >> emission->j & 1))
        slice.legs |= 1u << emission->i;
    self->space->slice = slice;
}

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
static void shape_scattering(tree *self) {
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
        choose_recoil(self);
    else
        (void)join(self, self->cuts.outgoing);
    if (emission && emission->kind == MAPPING_INITIAL)
        emit_from_beams(self, emission->i);
    if (space->product_count == 1)
        space->nodes[space->products[0]].has_azimuth = false;
    choose_axes(self->beams, space);
    if (dp_count_hadrons(self->beams) == 2)
        aim_rapidity(self, emission);
    if (self->scattered)
        shape_scattering(self);
}

int dp_tabulate_phase_space(const collision *beams, const analysis_table *analysis,
                            const channel_class *class, int sector, phase_space_table *space) {
    const dipolar_process *process = &class->plan->real.view;
    space->legs = class->plan->table->legs;
    space->mirrors = beams->mirrors;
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

static bool have_same_tree(const phase_space_table *a, int in_a, const phase_space_table *b, int in_b) {
    const decay_node *ours = &a->nodes[in_a], *theirs = &b->nodes[in_b];
    if ((in_a < FIRST_CLUSTER) != (in_b < FIRST_CLUSTER) || ours->threshold != theirs->threshold ||
        ours->is_emission != theirs->is_emission || !is_same_peak(ours->pt2, theirs->pt2) ||
        !is_same_peak(ours->mass2, theirs->mass2))
        return false;
    return in_a < FIRST_CLUSTER || (have_same_tree(a, ours->child[0], b, theirs->child[0]) &&
                                    have_same_tree(a, ours->child[1], b, theirs->child[1]));
}

bool dp_have_same_variables(const phase_space_table *a, const phase_space_table *b) {
    bool same = a->product_count == b->product_count && a->emits == b->emits &&
                a->emission.kind == b->emission.kind && a->emission.j == b->emission.j &&
                a->emission.k == b->emission.k;
    for (int n = 0; same && n < a->product_count; n++)
        same = have_same_tree(a, a->products[n], b, b->products[n]);
    return same;
}
