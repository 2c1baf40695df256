#include "host/integrator/analysis/conditions.h"

#include "host/integrator/analysis/analysis.h"
#include "host/integrator/analysis/notation.h"
#include "kernels/integrator/analysis/analysis.h"

/* Below this part of its bound a quantity counts as 0, which keeps rounding errors from giving a slope. */
#define NEGLIGIBLE 1e-5

static double log_ratio(double value, double bound) { return log(fmax(value, 0) / bound + NEGLIGIBLE); }

static bool spans_decades(const observable *what) {
    const observable_row *row = dp_observable_row(what);
    return row->dimension > 0 || row->need == NEEDS_DURHAM_JETS || row->need == NEEDS_SCATTERED_LEPTON;
}

/* A change by 1 is a large one for every observable. */
static double rescaled(const analysis_table *analysis, const cut_entry *cut, double value) {
    const double bound = cut->min > 0 ? cut->min : cut->max;
    const bool is_logarithmic = spans_decades(&analysis->observables[cut->observable]) && bound > 0;
    return is_logarithmic && isfinite(value) && isfinite(bound) ? log_ratio(value, bound) : value;
}

static bool counts_jets(const analysis_table *analysis, const cut_entry *cut) {
    return analysis->observables[cut->observable].kind == OBSERVABLE_JET_COUNT;
}

static void add_condition(condition_list *conditions, double min, double max) {
    conditions->min[conditions->count] = min;
    conditions->max[conditions->count++] = max;
}

/* A number of jets has no slope. It is replaced by conditions on each jet that is required or vetoed. */
condition_list dp_conditions_of(const analysis_table *analysis) {
    condition_list made = {
        .analysis = analysis, .fewest_jets = dp_analysis_required_jets(analysis), .most_jets = MAX_JETS};
    for (const cut_entry *cut = analysis->cuts; cut < analysis->cuts + analysis->cut_count; cut++)
        if (counts_jets(analysis, cut))
            made.most_jets = (int)fmax(fmin(cut->max, made.most_jets), 0);
        else
            add_condition(&made,
                          cut->min > 0 || !spans_decades(&analysis->observables[cut->observable])
                              ? rescaled(analysis, cut, cut->min)
                              : -INFINITY,
                          rescaled(analysis, cut, cut->max));
    if (!analysis->uses_jets)
        return made;
    for (int jet = 0; jet < MAX_JETS; jet++)
        add_condition(&made, jet < made.fewest_jets ? 0 : -INFINITY, jet < made.most_jets ? INFINITY : 0);
    for (int jets = 3; jets <= 4 && analysis->jets.algorithm == DIPOLAR_JETS_DURHAM; jets++)
        add_condition(&made, jets <= made.fewest_jets ? 0 : -INFINITY, INFINITY);
    return made;
}

/* It is positive for a cluster that counts as a jet, and says by how much. */
static double margin_of(const jet_table *table, vec4 cluster) {
    const double by_pt = table->pt_min > 0 ? log_ratio(sqrt(pt_squared(cluster)), table->pt_min) : 1;
    return isfinite(table->rapidity_max) ? fmin(by_pt, table->rapidity_max - fabs(rapidity(cluster))) : by_pt;
}

/* Finds the jets, followed by the clusters that are none, from the one that is closest to being one. */
static void find_clusters(const jet_table *table, const particle_list *event, jet_list *found,
                          double *margins) {
    jet_table lenient = *table;
    lenient.pt_min = 0;
    lenient.rapidity_max = INFINITY;
    find_jets(&lenient, *event, found);
    for (int n = 0; n < (int)found->count; n++) {
        const vec4 cluster = found->p[n];
        const double margin = margin_of(table, cluster);
        int place = n;
        for (; place > 0 && margins[place - 1] < fmin(margin, 0); place--) {
            found->p[place] = found->p[place - 1];
            margins[place] = margins[place - 1];
        }
        found->p[place] = cluster;
        margins[place] = margin;
    }
}

bool dp_measure_conditions(const condition_list *conditions, const particle_list *event, double *values) {
    const analysis_table *analysis = conditions->analysis;
    jet_list found = {0};
    double margins[MAX_JETS];
    for (int jet = 0; jet < MAX_JETS; jet++)
        margins[jet] = jet < conditions->fewest_jets ? NAN : -1;
    if (analysis->uses_jets)
        find_clusters(&analysis->jets, event, &found, margins);

    int count = 0;
    for (const cut_entry *cut = analysis->cuts; cut < analysis->cuts + analysis->cut_count; cut++)
        if (!counts_jets(analysis, cut))
            values[count++] = rescaled(
                analysis, cut, observe(analysis, &analysis->observables[cut->observable], event, &found));
    for (int jet = 0; jet < MAX_JETS && analysis->uses_jets; jet++)
        values[count++] = margins[jet];
    for (int jets = 3; count < conditions->count; jets++)
        values[count++] =
            analysis->jets.y_cut > 0 ? log_ratio(jets == 3 ? found.y23 : found.y34, analysis->jets.y_cut) : 0;

    /* Most events are far outside, and need not be analysed again. */
    for (int n = 0; n < count; n++)
        if (!(values[n] > conditions->min[n] - 0.01 && values[n] < conditions->max[n] + 0.01))
            return false;
    observed seen;
    return analyse(analysis, event, &seen);
}
