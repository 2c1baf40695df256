/* The build compiles this once per number type, and names the result with PROBE. */
#include "tests/analysis/probe.h"

#include "kernels/integrator/analysis/analysis.h"

static real gather(const probed_event *events, int leg, int component) {
    double lanes[LANES];
    for (int lane = 0; lane < LANES; lane++)
        lanes[lane] = events[lane].p[leg][component];
    return load_lanes(lanes);
}

static double in_lane(real x, int lane) { return (double)lane_of(&x, lane); }

static void keep_jets(const jet_list *jets, int lane, probed_event *event) {
    event->jet_count = (int)in_lane(jets->count, lane);
    event->y23 = in_lane(jets->y23, lane);
    event->y34 = in_lane(jets->y34, lane);
    for (int n = 0; n < jets->places; n++) {
        const real components[4] = {jets->p[n].e, jets->p[n].x, jets->p[n].y, jets->p[n].z};
        for (int mu = 0; mu < 4; mu++)
            event->jets[n][mu] = in_lane(components[mu], lane);
    }
}

void PROBE(const analysis_table *table, const int *flavours, int legs, probed_event events[PROBED_EVENTS]) {
    for (probed_event *first = events; first < events + PROBED_EVENTS; first += LANES) {
        vec4 p[MAX_LEGS];
        for (int leg = 0; leg < legs; leg++)
            p[leg] = make_vec4(gather(first, leg, 0), gather(first, leg, 1), gather(first, leg, 2),
                               gather(first, leg, 3));
        const particle_list particles = {p, flavours, legs};
        observed seen = {0};
        jet_list jets = {0};
        const mask passes = analyse(table, &particles, &seen);
        if (table->jets.algorithm != DIPOLAR_JETS_NONE)
            find_jets(&table->jets, particles, &jets);
        for (int lane = 0; lane < LANES; lane++) {
            first[lane].passes = in_lane(choose(passes, splat(1), splat(0)), lane) != 0;
            first[lane].mu2[DIPOLAR_MU_R] = in_lane(scale_squared(table, DIPOLAR_MU_R, &seen), lane);
            first[lane].mu2[DIPOLAR_MU_F] = in_lane(scale_squared(table, DIPOLAR_MU_F, &seen), lane);
            for (int h = 0; h < table->histogram_count; h++) {
                first[lane].values[h] = in_lane(seen.values[table->histograms[h].observable], lane);
                first[lane].positions[h] = in_lane(bin_position(table, h, &seen), lane);
            }
            keep_jets(&jets, lane, &first[lane]);
        }
    }
}
