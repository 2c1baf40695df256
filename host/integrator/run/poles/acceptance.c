#include "host/integrator/run/poles/acceptance.h"

#include "host/integrator/run/poles/search.h"

/* No cut can tell this distance from 0. */
static const search_depth AT_THE_POLE = {1e-30, 1e-4};
/* If a lepton scatters off a parton by a small angle, Bjorken's x is a ratio of two differences that go as
 * its square. At this distance they keep four digits. */
static const search_depth AT_THE_POLE_WITH_X = {1e-6, 0.02};

/* An event with a soft gluon must be beyond the rounding by which the cuts are widened. */
static const search_depth COUNTER_EVENT = {0, 1e-4}, SOFT_EVENT = {1e-9, 1e-4};

static bool has_fragile_x(const analysis_table *analysis, const pole *at) {
    if (at->kind != POLE_BEAM || at->process->legs != 4 ||
        dp_threshold_of(at->process, outgoing_legs(at->process)) > 0)
        return false;
    for (int n = 0; n < analysis->cut_count; n++)
        if (analysis->observables[analysis->cuts[n].observable].kind == OBSERVABLE_DIS_X)
            return true;
    return false;
}

/* That happens if a bound lies on a value that the Born fixes, as with a thrust of 1, or if an observable has
 * no limit, as with the direction of a pair at rest. Any emission would show it, so a soft one serves for the
 * collinear ones too. The event must keep its verdict as it gets softer. */
static bool part_event_from_counter_event(const collision *beams, const analysis_table *analysis,
                                          const pole *at) {
    pole_position where;
    if (dp_search(beams, analysis, at, COUNTER_EVENT, &where) &&
        !dp_passes(beams, analysis, at, &where, SOFT_EVENT.distance) &&
        !dp_passes(beams, analysis, at, &where, SOFT_EVENT.distance / 10))
        return true;
    return dp_search(beams, analysis, at, SOFT_EVENT, &where) &&
           !dp_passes(beams, analysis, at, &where, COUNTER_EVENT.distance) &&
           dp_passes(beams, analysis, at, &where, SOFT_EVENT.distance / 1000);
}

bool dp_cuts_accept(const collision *beams, const analysis_table *analysis, const pole *at) {
    if (at->is_subtracted)
        return part_event_from_counter_event(beams, analysis, at);
    const search_depth depth = has_fragile_x(analysis, at) ? AT_THE_POLE_WITH_X : AT_THE_POLE;
    pole_position where;
    if (dp_search(beams, analysis, at, depth, &where))
        return true;
    pole image = *at;
    image.beam = 1 - at->beam;
    return beams->mirrors && at->beam != NO_BEAM && dp_search(beams, analysis, &image, depth, &where);
}

static int count_alike(const collision *beams, const dipolar_process *process, unsigned legs, int code) {
    if (dp_is_light(beams, code))
        return count_of(dp_partons_of(beams, process, legs));
    int count = 0;
    for (int leg = 0; leg < process->legs; leg++)
        count += has_leg(legs, leg) && process->flavours[leg] == code;
    return count;
}

bool dp_look_alike(const collision *beams, const pole *a, const pole *b) {
    const bool same_beam = a->beam == b->beam || (beams->mirrors && a->beam == 1 - b->beam);
    if (a->kind != b->kind || a->is_subtracted != b->is_subtracted || !same_beam || a->mass != b->mass ||
        a->process->legs != b->process->legs)
        return false;
    const unsigned outgoing = outgoing_legs(a->process);
    for (int leg = 2; leg < a->process->legs; leg++) {
        const int code = a->process->flavours[leg];
        if (count_alike(beams, a->process, a->legs, code) != count_alike(beams, b->process, b->legs, code) ||
            count_alike(beams, a->process, outgoing, code) != count_alike(beams, b->process, outgoing, code))
            return false;
    }
    return true;
}
