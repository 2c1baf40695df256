#include "host/integrator/run/variables/windows.h"

#include <math.h>

#include "host/integrator/analysis/analysis.h"
#include "host/integrator/analysis/notation.h"
#include "kernels/integrator/analysis/jets.h"

static const window OPEN = {0, INFINITY};

window dp_intersect(window a, window b) { return (window){fmax(a.min, b.min), fmin(a.max, b.max)}; }

bool dp_is_tighter(window a, window b) {
    const double a_ratio = a.min / a.max, b_ratio = b.min / b.max;
    if (a_ratio > b_ratio || a_ratio < b_ratio)
        return a_ratio > b_ratio;
    return a.min != b.min ? a.min > b.min : a.max < b.max;
}

static int count_legs(leg_set legs) { return __builtin_popcount(legs); }

/* With the flavour 0, the legs that jets are made of. */
static leg_set legs_of_flavour(const born_cuts *cuts, int flavour) {
    leg_set legs = 0;
    for (int leg = 2; leg < cuts->process->legs; leg++) {
        const int own = cuts->process->flavours[leg];
        if (flavour ? own == flavour : cuts->analysis->uses_jets && is_clustered(&cuts->analysis->jets, own))
            legs |= 1u << leg;
    }
    return legs & cuts->outgoing;
}

/* Jets and equal particles are told apart by their pT, so only all of them together are certain legs. */
leg_set dp_legs_named(const born_cuts *cuts, const observable *what) {
    leg_set legs = 0;
    for (int n = 0; n < what->operand_count; n++) {
        const leg_set candidates = legs_of_flavour(cuts, what->operands[n].flavour);
        if (what->operands[n].jet >= count_legs(candidates))
            return 0;
        legs |= candidates;
    }
    return count_legs(legs) == what->operand_count ? legs : 0;
}

static window narrowed(const born_cuts *cuts, observable_kind kind, leg_set legs, window found) {
    for (const cut_entry *cut = cuts->analysis->cuts; cut < cuts->analysis->cuts + cuts->analysis->cut_count;
         cut++) {
        const observable *what = &cuts->analysis->observables[cut->observable];
        if (what->kind == (int32_t)kind && dp_legs_named(cuts, what) == legs)
            found = dp_intersect(found, (window){cut->min, cut->max});
    }
    return found;
}

static window window_of(const born_cuts *cuts, observable_kind kind, leg_set legs) {
    return narrowed(cuts, kind, legs, OPEN);
}

window dp_mass_window(const born_cuts *cuts, leg_set legs) { return window_of(cuts, OBSERVABLE_MASS, legs); }

window dp_event_window(const born_cuts *cuts, observable_kind kind) { return window_of(cuts, kind, 0); }

/* What holds for each of the first `count` jets: the lower bounds of the softest, and the upper ones of the
 * hardest. Two jets alone are equally hard, and have all bounds. */
static window jet_window(const born_cuts *cuts, int count, bool are_balanced) {
    const analysis_table *analysis = cuts->analysis;
    window found = {dp_analysis_required_jets(analysis) >= count ? analysis->jets.pt_min : 0, INFINITY};
    for (const cut_entry *cut = analysis->cuts; cut < analysis->cuts + analysis->cut_count; cut++) {
        const observable *what = &analysis->observables[cut->observable];
        if (what->kind != OBSERVABLE_PT || what->operand_count != 1 || what->operands[0].flavour != 0)
            continue;
        const int rank = what->operands[0].jet;
        if (are_balanced || rank >= count - 1)
            found.min = fmax(found.min, cut->min);
        if (rank == 0 || (are_balanced && rank < count))
            found.max = fmin(found.max, cut->max);
    }
    return found;
}

window dp_extra_jet_window(const born_cuts *cuts) {
    const int count = count_legs(legs_of_flavour(cuts, 0)) + 1;
    return dp_analysis_required_jets(cuts->analysis) >= count ? jet_window(cuts, count, false) : OPEN;
}

static double pt_from_mt(double mt, double mass) { return mt > mass ? sqrt(mt * mt - mass * mass) : 0; }

window dp_pt_window(const born_cuts *cuts, leg_set legs) {
    const window pt = window_of(cuts, OBSERVABLE_PT, legs);
    if (count_legs(legs) > 1)
        return pt;
    const double mass = cuts->process->masses[__builtin_ctz(legs)];
    const window mt = window_of(cuts, OBSERVABLE_MT, legs);
    const window found = dp_intersect(pt, (window){pt_from_mt(mt.min, mass), pt_from_mt(mt.max, mass)});
    const leg_set jets = legs_of_flavour(cuts, 0);
    const bool are_balanced = jets == cuts->outgoing && count_legs(jets) == 2;
    return legs & jets ? dp_intersect(found, jet_window(cuts, count_legs(jets), are_balanced)) : found;
}

/* For a massless particle, the pseudorapidity is the rapidity. */
static rapidity_slice slice_of(const born_cuts *cuts, const observable *what) {
    const leg_set legs = dp_legs_named(cuts, what);
    const bool is_massless = count_legs(legs) == 1 && cuts->process->masses[__builtin_ctz(legs)] == 0;
    const bool is_absolute =
        what->kind == OBSERVABLE_ABS_RAPIDITY || (is_massless && what->kind == OBSERVABLE_ABS_ETA);
    if (!is_absolute && what->kind != OBSERVABLE_RAPIDITY && !(is_massless && what->kind == OBSERVABLE_ETA))
        return (rapidity_slice){0};
    window y = narrowed(cuts, (observable_kind)what->kind, legs, (window){-INFINITY, INFINITY});
    if (is_absolute && y.min <= 0)
        y.min = -y.max;
    return (rapidity_slice){legs, is_absolute && y.min > 0, (y.min + y.max) / 2, (y.max - y.min) / 2};
}

rapidity_slice dp_rapidity_slice(const born_cuts *cuts) {
    const double widest = 0.55; /* beyond a unit of rapidity, the grid does as well */
    rapidity_slice narrowest = {.width = widest};
    for (int n = 0; n < cuts->analysis->cut_count; n++) {
        const rapidity_slice own =
            slice_of(cuts, &cuts->analysis->observables[cuts->analysis->cuts[n].observable]);
        if (own.legs && own.width > 0 && own.width < narrowest.width)
            narrowest = own;
    }
    return narrowest;
}

bool dp_tells_directions_apart(const analysis_table *analysis) {
    for (const cut_entry *cut = analysis->cuts; cut < analysis->cuts + analysis->cut_count; cut++)
        if (dp_observable_row(&analysis->observables[cut->observable])->is_signed && cut->min != -cut->max)
            return true;
    return false;
}
