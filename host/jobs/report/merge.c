/* Combines independent jobs. They are weighted by their points, not by their errors: with the long tails of
 * subtracted weights, a job's error is correlated with its value, and that would bias the mean. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "host/jobs/report/report.h"

static const report_histogram *find_histogram(const dipolar_report *report, const char *name) {
    for (int h = 0; h < report->results.histogram_count; h++)
        if (strcmp(report->histograms[h].name, name) == 0)
            return &report->histograms[h];
    return NULL;
}

static bool same_shape(const dipolar_report *report, const dipolar_report *other) {
    const dipolar_run_results *ours = &report->results;
    const dipolar_run_results *theirs = &other->results;
    for (int h = 0; h < ours->histogram_count; h++) {
        const report_histogram *match = find_histogram(other, report->histograms[h].name);
        if (!match || match->view.bins != report->histograms[h].view.bins)
            return false;
    }
    return ours->parts == theirs->parts && ours->variations == theirs->variations &&
           !ours->has_loops == !theirs->has_loops && !ours->withheld == !theirs->withheld;
}

static bool counts_fit(const dipolar_run_results *ours, const dipolar_run_results *theirs) {
    bool fit = ours->warm_up_points + theirs->warm_up_points <= MOST_POINTS;
    for (int part = 0; part <= DIPOLAR_PART_SUM; part++)
        fit = fit && ours->points[part] + theirs->points[part] <= MOST_POINTS;
    for (int status = 0; status < DIPOLAR_EVENT_STATUS_LIMIT; status++)
        fit = fit && ours->statuses[status] + theirs->statuses[status] <= MOST_POINTS;
    return fit;
}

static dipolar_status check_mergeable(const dipolar_report *report, const dipolar_report *other,
                                      dipolar_error *error) {
    const char *key = dp_differing_key(report->settings, other->settings, ROLE_PHYSICS);
    if (key)
        return FAIL(error, DIPOLAR_ERROR_INPUT,
                    "%s cannot be merged with %s: their settings differ in '%.40s'", other->name,
                    report->name, key);
    if (report->results.beam_masses[0] != other->results.beam_masses[0] ||
        report->results.beam_masses[1] != other->results.beam_masses[1])
        return FAIL(
            error, DIPOLAR_ERROR_INPUT,
            "%s cannot be merged with %s: one is from an earlier release, which left out the mass of a slow "
            "proton",
            other->name, report->name);
    if (!same_shape(report, other))
        return FAIL(error, DIPOLAR_ERROR_INPUT,
                    "%s cannot be merged with %s: they differ in their parts, one-loop amplitudes or bins",
                    other->name, report->name);
    FOR_EACH (theirs, other->jobs) {
        const uint64_t seed = dp_find(theirs, "seed")->count;
        FOR_EACH (ours, report->jobs) {
            if (dp_find(ours, "seed")->count == seed)
                return FAIL(error, DIPOLAR_ERROR_INPUT,
                            "%s and %s both have the seed %" PRIu64 ", so they are not independent",
                            ours->source ? ours->source : report->name, other->name, seed);
        }
    }
    if (!counts_fit(&report->results, &other->results))
        return FAIL(error, DIPOLAR_ERROR_INPUT, "%s: the jobs have more than 2^61 points", other->name);
    return DIPOLAR_OK;
}

/* `share` is the weight of `theirs`. */
static void average(dipolar_estimate *ours, const dipolar_estimate *theirs, int count, double share) {
    for (int i = 0; i < count; i++)
        ours[i] = (dipolar_estimate){(1 - share) * ours[i].value + share * theirs[i].value,
                                     hypot((1 - share) * ours[i].error, share * theirs[i].error)};
}

/* What held for the first job alone is no setting of the whole. */
static void keep_shared_settings(node *settings) {
    FOR_EACH (setting, settings) {
        const key_role role = dp_key_role(setting->key);
        if (role == ROLE_SAMPLE || role == ROLE_MACHINE)
            dp_remove(setting);
    }
}

dipolar_status dipolar_report_merge(dipolar_report *report, const dipolar_report *other,
                                    dipolar_error *error) {
    REQUIRE(report, error);
    REQUIRE(other, error);
    TRY(check_mergeable(report, other, error));
    node *jobs = dp_add_copy(&report->document, NULL, NULL, other->jobs);
    if (report->document.failed)
        return FAIL_MEMORY(error);
    dp_splice(report->jobs, jobs);
    report->info.jobs = (int)report->jobs->count;
    keep_shared_settings(report->settings);

    dipolar_run_results *ours = &report->results;
    const dipolar_run_results *theirs = &other->results;
    ours->planned_points = ours->points[DIPOLAR_PART_SUM] + theirs->points[DIPOLAR_PART_SUM];
    const double share = ours->planned_points > 0
                             ? (double)theirs->points[DIPOLAR_PART_SUM] / (double)ours->planned_points
                             : 0;
    for (int part = 0; part <= DIPOLAR_PART_SUM; part++) {
        ours->points[part] += theirs->points[part];
        average(ours->totals[part], theirs->totals[part], ours->variations, share);
        for (int h = 0; h < ours->histogram_count; h++) {
            report_histogram *histogram = &report->histograms[h];
            average(histogram->parts[part], find_histogram(other, histogram->name)->parts[part],
                    ours->variations * (histogram->view.bins + 2), share);
        }
    }
    for (int n = 0; n < theirs->note_count; n++)
        dp_report_add_note(report, theirs->notes[n]);
    ours->warm_up_points += theirs->warm_up_points;
    for (int status = 0; status < DIPOLAR_EVENT_STATUS_LIMIT; status++)
        ours->statuses[status] += theirs->statuses[status];
    return DIPOLAR_OK;
}
