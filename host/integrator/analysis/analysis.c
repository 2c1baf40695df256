/* Collecting the jets, cuts, histograms and scales of an analysis. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/error.h"
#include "host/integrator/analysis/notation.h"
#include "host/integrator/analysis/state.h"

/* The part of a bound by which rounding may take an event past it. */
#define BOUND_ROUNDING 1e-12
#define LARGEST_EDGE 1e100

dipolar_status dipolar_analysis_create(dipolar_analysis **analysis, dipolar_error *error) {
    REQUIRE(analysis, error);
    dipolar_analysis *made = *analysis = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    made->jets.size = sizeof made->jets;
    made->info = (dipolar_analysis_info){
        .jets = &made->jets, .cuts = made->cut_list, .histograms = made->histogram_list};
    return DIPOLAR_OK;
}

void dipolar_analysis_destroy(dipolar_analysis *analysis) { free(analysis); }

const dipolar_analysis_info *dipolar_analysis_describe(const dipolar_analysis *analysis) {
    return analysis ? &analysis->info : NULL;
}

static dipolar_status check_jets(const dipolar_jet_settings *jets, dipolar_error *error) {
    const bool is_anti_kt = jets->algorithm == DIPOLAR_JETS_ANTI_KT;
    if ((unsigned)jets->algorithm > DIPOLAR_JETS_DURHAM)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "there is no jet algorithm number %d",
                    (int)jets->algorithm);
    if (!(jets->pt_min >= 0 && isfinite(jets->pt_min) && jets->rapidity_max >= 0))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "the jets' least pT is %g and their largest rapidity %g; neither may be negative",
                    jets->pt_min, jets->rapidity_max);
    if (is_anti_kt && !(jets->radius >= 1e-3 && jets->radius <= 10))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "the radius of anti-kT jets is %g; it must be from 0.001 to 10", jets->radius);
    if (is_anti_kt && jets->pt_min == 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "anti-kT jets need a least pT, or a soft gluon would count as one");
    if (!(jets->y_cut >= 0 && jets->y_cut <= 1))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "y_cut is %g; it must be from 0 to 1", jets->y_cut);
    if (is_anti_kt ? jets->y_cut != 0 : jets->radius != 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "anti-kT jets take a radius and Durham jets a y_cut, not the other way round");
    return DIPOLAR_OK;
}

dipolar_status dipolar_analysis_set_jets(dipolar_analysis *analysis, const dipolar_jet_settings *jets,
                                         dipolar_error *error) {
    REQUIRE(analysis, error);
    REQUIRE(jets, error);
    dipolar_jet_settings given;
    TRY(dp_adopt_struct(&given, sizeof given, jets, "dipolar_jet_settings", error));
    TRY(check_jets(&given, error));
    analysis->jets = given;
    analysis->jets.size = sizeof given;
    return DIPOLAR_OK;
}

static const char *keep(observable_text room, const char *text) {
    (void)snprintf(room, sizeof(observable_text), "%s", text);
    return room;
}

/* Each observable is computed once, however often it is used. */
static dipolar_status enter(dipolar_analysis *analysis, const observable *what, const char *text,
                            int32_t *index, dipolar_error *error) {
    analysis_table *table = &analysis->table;
    int n = 0;
    while (n < table->observable_count && memcmp(&table->observables[n], what, sizeof *what) != 0)
        n++;
    if (n == MAX_OBSERVABLES)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "'%s': there are more observables than the limit of %d",
                    text, MAX_OBSERVABLES);
    if (n == table->observable_count) {
        table->observables[table->observable_count++] = *what;
        keep(analysis->texts[n], text);
    }
    *index = n;
    return DIPOLAR_OK;
}

static double widened(double bound, int direction) {
    return isinf(bound) ? bound : bound + direction * BOUND_ROUNDING * fabs(bound);
}

dipolar_status dipolar_analysis_add_cut(dipolar_analysis *analysis, const char *text, double min, double max,
                                        dipolar_error *error) {
    REQUIRE(analysis, error);
    REQUIRE(text, error);
    analysis_table *table = &analysis->table;
    const int n = table->cut_count;
    observable what;
    TRY(dp_parse_observable(text, &what, error));
    if (!(min <= max && min < INFINITY && max > -INFINITY))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "'%s': no event lies from %g to %g", text, min, max);
    if (n == MAX_CUTS)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "'%s': there are more cuts than the limit of %d", text,
                    MAX_CUTS);
    TRY(enter(analysis, &what, text, &table->cuts[n].observable, error));
    table->cuts[n].min = widened(min, -1);
    table->cuts[n].max = widened(max, 1);
    analysis->cuts[n] = (dipolar_cut_info){keep(analysis->cut_texts[n], text), min, max};
    analysis->cut_list[n] = &analysis->cuts[n];
    analysis->info.cut_count = ++table->cut_count;
    return DIPOLAR_OK;
}

static dipolar_status check_bins(const analysis_table *table, const char *text, int bins, const double *edges,
                                 dipolar_error *error) {
    if (table->histogram_count == MAX_HISTOGRAMS)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "'%s': there are more histograms than the limit of %d",
                    text, MAX_HISTOGRAMS);
    if (bins < 1)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "'%s': a histogram needs at least one bin", text);
    if (bins > DIPOLAR_MAX_BINS - (table->edge_count - table->histogram_count))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "'%s': the histograms have more bins than the limit of %d",
                    text, DIPOLAR_MAX_BINS);
    for (int n = 0; n <= bins; n++)
        if (!(fabs(edges[n]) <= LARGEST_EDGE) || (n > 0 && edges[n] <= edges[n - 1]))
            return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                        "'%s': the edges must be finite and ascend, which they do not at %g", text, edges[n]);
    return DIPOLAR_OK;
}

dipolar_status dipolar_analysis_add_histogram(dipolar_analysis *analysis, const char *text, int bins,
                                              const double *edges, dipolar_error *error) {
    static const char *const UNITS[] = {"", "GeV", "GeV^2"};
    REQUIRE(analysis, error);
    REQUIRE(text, error);
    REQUIRE(edges, error);
    analysis_table *table = &analysis->table;
    const int n = table->histogram_count;
    observable what;
    TRY(dp_parse_observable(text, &what, error));
    TRY(check_bins(table, text, bins, edges, error));
    histogram_entry *entry = &table->histograms[n];
    TRY(enter(analysis, &what, text, &entry->observable, error));
    entry->bins = bins;
    entry->first_edge = table->edge_count;
    entry->min = widened(edges[0], -1);
    /* A count on the last edge is exact, and belongs to the next bin like any other. */
    entry->max =
        what.kind == OBSERVABLE_JET_COUNT ? nextafter(edges[bins], -INFINITY) : widened(edges[bins], 1);
    const double *kept = memcpy(table->edges + table->edge_count, edges, (size_t)(bins + 1) * sizeof *edges);
    table->edge_count += bins + 1;
    analysis->histograms[n] = (dipolar_histogram_info){
        keep(analysis->histogram_texts[n], text), UNITS[dp_observable_row(&what)->dimension], bins, kept};
    analysis->histogram_list[n] = &analysis->histograms[n];
    analysis->info.histogram_count = ++table->histogram_count;
    return DIPOLAR_OK;
}

dipolar_status dipolar_analysis_set_scale(dipolar_analysis *analysis, dipolar_scale which,
                                          const char *formula, dipolar_error *error) {
    REQUIRE(analysis, error);
    REQUIRE(formula, error);
    if ((unsigned)which >= SCALE_COUNT)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "there is no scale number %d", (int)which);
    scale_formula parsed;
    TRY(dp_parse_scale(formula, &parsed, error));
    scale_entry entry = {.observable = -1, .factor = parsed.factor};
    if (parsed.is_dynamic) {
        TRY(enter(analysis, &parsed.of, formula, &entry.observable, error));
        entry.is_squared = dp_observable_row(&parsed.of)->dimension == 2;
    }
    analysis->table.scales[which] = entry;
    analysis->info.scales[which] = keep(analysis->scale_texts[which], formula);
    return DIPOLAR_OK;
}
