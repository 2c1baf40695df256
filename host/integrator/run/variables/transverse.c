/* The products of two hadrons: which have a pT of their own, and where that and their rapidity peak. */
#include <math.h>

#include "host/integrator/run/variables/tree.h"

static window pt_window_of(const tree *self, int product) {
    return dp_pt_window(&self->cuts, self->legs[self->space->products[product]]);
}

static peak pt_peak(const decay_node *node, window cut) {
    return dp_peak_within(
        cut, (peak){0, node->threshold > 0 ? node->threshold * node->threshold : MASSLESS_WIDTH});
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
        (void)dp_join(self, uncut);
    int loosest = space->product_count - 1;
    for (int n = loosest - 1; n >= 0; n--)
        if (dp_is_tighter(pt_window_of(self, loosest), pt_window_of(self, n)))
            loosest = n;
    (void)dp_join(self, self->legs[space->products[loosest]]);
    for (int n = 0; n < space->product_count - 1; n++) {
        const window own = pt_window_of(self, n);
        decay_node *node = &space->nodes[space->products[n]];
        const window cut = space->product_count == 2 ? dp_intersect(own, pt_window_of(self, 1)) : own;
        node->pt2 = pt_peak(node, cut);
        dp_keep_bounds(cut, node->pt_cuts);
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

/* Where the beams differ in energy, the two sides of a slice are not opposite in their frame, and the grid
 * must find them. */
static void aim_rapidity(tree *self, const mapping_row *emission) {
    rapidity_slice slice = dp_rapidity_slice(&self->cuts);
    const double *energy = self->beams->energy;
    if (slice.has_two_sides && energy[0] != energy[1])
        return;
    slice.centre -= log(energy[0] / energy[1]) / 2;
    if (emission && emission->kind != MAPPING_INITIAL && (slice.legs >> emission->j & 1))
        slice.legs |= 1u << emission->i;
    self->space->slice = slice;
}

void dp_shape_products(tree *self, const mapping_row *emission) {
    choose_recoil(self);
    if (emission && emission->kind == MAPPING_INITIAL)
        emit_from_beams(self, emission->i);
    aim_rapidity(self, emission);
}
