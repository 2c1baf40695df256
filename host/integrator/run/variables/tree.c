#include "host/integrator/run/variables/tree.h"

#include <math.h>

peak dp_peak_within(window cut, peak natural) {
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

void dp_keep_bounds(window cut, double bounds[2]) {
    bounds[0] = cut.min;
    bounds[1] = isfinite(cut.max) ? cut.max : 0;
}

int dp_add_cluster(tree *self, int first, int second) {
    const int number = FIRST_CLUSTER + self->space->clusters++;
    decay_node *nodes = self->space->nodes;
    self->legs[number] = self->legs[first] | self->legs[second];
    nodes[number] = (decay_node){.threshold = nodes[first].threshold + nodes[second].threshold,
                                 .child = {first, second},
                                 .has_azimuth = true,
                                 .forward_mt2 = forward_scale(self, first)};
    const window mass = dp_mass_window(&self->cuts, self->legs[number]);
    nodes[number].mass2 = dp_peak_within(mass, threshold_peak(self, nodes[number].threshold));
    dp_keep_bounds(mass, nodes[number].mass_cuts);
    return number;
}

int dp_join(tree *self, leg_set legs) {
    int32_t *products = self->space->products;
    int joined = -1, kept = 0;
    for (int n = self->space->product_count - 1; n >= 0; n--)
        if (self->legs[products[n]] & legs)
            joined = joined < 0 ? products[n] : dp_add_cluster(self, products[n], joined);
    for (int n = 0; n < self->space->product_count; n++)
        if (!(self->legs[products[n]] & legs))
            products[kept++] = products[n];
    products[kept] = joined;
    self->space->product_count = kept + 1;
    return joined;
}
