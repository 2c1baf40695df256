/* A report as JSON. docs/reference/results.md describes the format, and read_json.c reads it. */
#include "host/jobs/report/report.h"

static void add_estimate(document *owner, node *parent, const char *key, dipolar_estimate estimate) {
    node *pair = dp_add(owner, parent, key, NODE_LIST);
    (void)dp_add_number(owner, pair, NULL, estimate.value);
    (void)dp_add_number(owner, pair, NULL, estimate.error);
}

static void add_totals(document *owner, node *map, const dipolar_run_results *results, int variation) {
    if (dp_has_part(results, DIPOLAR_PART_BORN))
        add_estimate(owner, map, "lo", results->totals[DIPOLAR_PART_BORN][variation]);
    if (!results->withheld)
        add_estimate(owner, map, "nlo", results->totals[DIPOLAR_PART_SUM][variation]);
    node *parts = dp_add(owner, map, "parts", NODE_MAP);
    for (int part = 0; part < DIPOLAR_PARTS; part++)
        if (dp_has_part(results, part))
            add_estimate(owner, parts, dp_part_name(part), results->totals[part][variation]);
    add_estimate(owner, map, "sum", results->totals[DIPOLAR_PART_SUM][variation]);
}

static void add_variations(document *owner, node *root, const dipolar_run_results *results) {
    node *list = dp_add(owner, root, "variations", NODE_LIST);
    for (int v = 0; v < results->variations; v++) {
        node *variation = dp_add(owner, list, NULL, NODE_MAP);
        (void)dp_add_number(owner, variation, "mu_r", results->mu_r_factor[v]);
        (void)dp_add_number(owner, variation, "mu_f", results->mu_f_factor[v]);
        add_totals(owner, variation, results, v);
    }
}

static void add_histogram(document *owner, node *map, const report_histogram *histogram,
                          const dipolar_run_results *results) {
    node *entry = dp_add(owner, map, histogram->name, NODE_MAP);
    (void)dp_add_text(owner, entry, "observable", histogram->observable);
    (void)dp_add_text(owner, entry, "unit", histogram->unit);
    node *edges = dp_add(owner, entry, "edges", NODE_LIST);
    for (int i = 0; i <= histogram->view.bins; i++)
        (void)dp_add_number(owner, edges, NULL, histogram->edges[i]);
    for (int part = 0; part <= DIPOLAR_PART_SUM; part++) {
        if (!dp_has_part(results, part))
            continue;
        node *variations = dp_add(owner, entry, dp_part_name(part), NODE_LIST);
        for (int v = 0; v < results->variations; v++) {
            node *bins = dp_add(owner, variations, NULL, NODE_LIST);
            for (int bin = 0; bin < histogram->view.bins + 2; bin++)
                add_estimate(owner, bins, NULL, dp_bins(histogram, part, v)[bin]);
        }
    }
}

static void add_counts(document *owner, node *root, const dipolar_run_results *results) {
    node *points = dp_add(owner, root, "points", NODE_MAP);
    (void)dp_add_count(owner, points, "warm_up", (uint64_t)results->warm_up_points);
    for (int part = 0; part <= DIPOLAR_PART_SUM; part++)
        if (dp_has_part(results, part))
            (void)dp_add_count(owner, points, dp_part_name(part), (uint64_t)results->points[part]);
    node *statuses = dp_add(owner, root, "status", NODE_MAP);
    for (int status = 0; dipolar_event_status_name(status); status++)
        if (status == DIPOLAR_EVENT_OK || results->statuses[status] > 0)
            (void)dp_add_count(owner, statuses, dipolar_event_status_name(status),
                               (uint64_t)results->statuses[status]);
}

static void add_beams(document *owner, node *root, const dipolar_run_results *results) {
    node *beams = dp_add(owner, root, "beams", NODE_LIST);
    for (int i = 0; i < 2; i++) {
        text_buffer code = {0};
        dp_print(&code, "%d", results->beams[i]);
        owner->failed |= code.failed;
        node *beam = dp_add(owner, beams, NULL, NODE_MAP);
        (void)dp_add_copy(owner, beam, "particle", &(node){.kind = NODE_PLAIN, .text = code.bytes});
        (void)dp_add_number(owner, beam, "energy", results->beam_energies[i]);
        if (results->beam_masses[i] > 0)
            (void)dp_add_number(owner, beam, "mass", results->beam_masses[i]);
        dp_text_free(&code);
    }
    (void)dp_add_number(owner, root, "sqrt_s", results->sqrt_s);
}

static void add_provenance(document *owner, node *root, const dipolar_report *report) {
    (void)dp_add_text(owner, root, "version", dipolar_version());
    /* A single job's seed and back end are also where the other commands put them. */
    if (report->jobs->count == 1)
        FOR_EACH (fact, report->jobs->first)
            if (!dp_find(root, fact->key))
                (void)dp_add_copy(owner, root, fact->key, fact);
    (void)dp_add_copy(owner, root, "jobs", report->jobs);
    (void)dp_add_copy(owner, root, "settings", report->settings);
}

void dp_print_result(text_buffer *text, const dipolar_report *report, bool for_file) {
    const dipolar_run_results *results = &report->results;
    document owner = {0};
    node *root = dp_add(&owner, NULL, NULL, NODE_MAP);
    (void)dp_add_text(&owner, root, "format", RESULT_FORMAT);
    (void)dp_add_count(&owner, root, "format_version", RESULT_VERSION);
    (void)dp_add_text(&owner, root, "process", report->info.process);
    add_totals(&owner, root, results, 0);
    if (results->withheld)
        (void)dp_add_text(&owner, root, "withheld", results->withheld);
    (void)dp_add_flag(&owner, root, "has_loops", results->has_loops);
    node *notes = dp_add(&owner, root, "notes", NODE_LIST);
    for (int n = 0; n < results->note_count; n++)
        (void)dp_add_text(&owner, notes, NULL, results->notes[n]);
    add_beams(&owner, root, results);
    if (results->alpha_s > 0)
        (void)dp_add_number(&owner, root, "alpha_s", results->alpha_s);
    if (results->alpha_s_mz > 0)
        (void)dp_add_number(&owner, root, "alpha_s_mz", results->alpha_s_mz);
    add_counts(&owner, root, results);
    add_variations(&owner, root, results);
    node *histograms = dp_add(&owner, root, "histograms", NODE_MAP);
    for (int h = 0; h < results->histogram_count; h++)
        add_histogram(&owner, histograms, &report->histograms[h], results);
    add_provenance(&owner, root, report);

    text->failed |= owner.failed;
    if (!owner.failed)
        dp_print_json(text, root, for_file ? 2 : 0);
    if (for_file)
        dp_print(text, "\n");
    dp_document_free(&owner);
}
