/* Reads a stored report. Fields that it does not know are passed over. */
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <string.h>

#include "host/base/file.h"
#include "host/jobs/report/report.h"

/* Twice what the most bins, with every part and variation, come to. */
enum { MOST_BYTES = 1 << 24, MOST_VALUES = 1 << 20 };

static dipolar_status require_list(const node *map, const char *key, int least, int most, node **list,
                                   dipolar_error *error) {
    TRY(dp_require(map, key, list, error));
    if ((*list)->kind != NODE_LIST || (*list)->count < (uint64_t)least || (*list)->count > (uint64_t)most)
        return FAIL_NODE(*list, error, "this must be a list of %d to %d entries", least, most);
    return DIPOLAR_OK;
}

static dipolar_status require_number(const node *map, const char *key, double *value, dipolar_error *error) {
    node *member = NULL;
    TRY(dp_require(map, key, &member, error));
    return dp_read_number(member, value, error);
}

/* Leaves `value` alone without the key. */
static dipolar_status read_optional(const node *map, const char *key, double *value, dipolar_error *error) {
    return dp_find(map, key) ? dp_read_number(dp_find(map, key), value, error) : DIPOLAR_OK;
}

static dipolar_status require_text(const node *map, const char *key, const char **text,
                                   dipolar_error *error) {
    node *member = NULL;
    TRY(dp_require(map, key, &member, error));
    return dp_read_text(member, text, error);
}

static dipolar_status require_count(const node *map, const char *key, int least, int64_t *value,
                                    dipolar_error *error) {
    node *member = NULL;
    uint64_t count = 0;
    TRY(dp_require(map, key, &member, error));
    TRY(dp_read_count(member, (uint64_t)least, MOST_POINTS, &count, error));
    *value = (int64_t)count;
    return DIPOLAR_OK;
}

static dipolar_status read_estimate(node *pair, dipolar_estimate *estimate, dipolar_error *error) {
    double numbers[2] = {0};
    TRY(dp_read_numbers(pair, 2, numbers, error));
    *estimate = (dipolar_estimate){numbers[0], numbers[1]};
    return estimate->error >= 0 ? DIPOLAR_OK : FAIL_NODE(pair, error, "an error cannot be negative");
}

static dipolar_status read_variations(dipolar_run_results *results, const node *root, dipolar_error *error) {
    node *list = NULL;
    node *parts = NULL;
    TRY(dp_require(root, "parts", &parts, error));
    for (int part = 0; part < DIPOLAR_PARTS; part++)
        results->parts |= dp_find(parts, dp_part_name(part)) ? 1U << part : 0;
    TRY(require_list(root, "variations", 1, DIPOLAR_VARIATIONS, &list, error));
    FOR_EACH (variation, list) {
        const int v = results->variations++;
        TRY(require_number(variation, "mu_r", &results->mu_r_factor[v], error));
        TRY(require_number(variation, "mu_f", &results->mu_f_factor[v], error));
        TRY(dp_require(variation, "parts", &parts, error));
        for (int part = 0; part <= DIPOLAR_PART_SUM; part++) {
            node *pair = NULL;
            if (!dp_has_part(results, part))
                continue;
            TRY(dp_require(part == DIPOLAR_PART_SUM ? variation : parts, dp_part_name(part), &pair, error));
            TRY(read_estimate(pair, &results->totals[part][v], error));
        }
    }
    return DIPOLAR_OK;
}

static dipolar_status read_bins(const node *variations, int count, dipolar_estimate *next,
                                dipolar_error *error) {
    FOR_EACH (bins, variations) {
        if (bins->kind != NODE_LIST || bins->count != (uint64_t)count)
            return FAIL_NODE(bins, error, "a variation must be a list of %d bins", count);
        FOR_EACH (pair, bins)
            TRY(read_estimate(pair, next++, error));
    }
    return DIPOLAR_OK;
}

static dipolar_status read_histogram(dipolar_report *report, const node *entry, dipolar_error *error) {
    const int variations = report->results.variations;
    node *list = NULL;
    if (!dp_is_histogram_name(entry->key) || report->results.histogram_count == DIPOLAR_MAX_HISTOGRAMS)
        return FAIL_NODE(entry, error, "this is not a histogram's name, or there are too many");
    TRY(require_list(entry, "edges", 2, DIPOLAR_MAX_BINS + 1, &list, error));
    const int bins = (int)list->count - 1;
    report_histogram *made = dp_report_add_histogram(report, entry->key, bins);
    if (!made)
        return FAIL_MEMORY(error);
    TRY(dp_read_numbers(list, bins + 1, made->edges, error));
    for (int i = 0; i < bins; i++)
        if (made->edges[i] >= made->edges[i + 1])
            return FAIL_NODE(list, error, "they must ascend");
    TRY(require_text(entry, "observable", &made->observable, error));
    TRY(require_text(entry, "unit", &made->unit, error));
    for (int part = 0; part <= DIPOLAR_PART_SUM; part++) {
        if (!dp_has_part(&report->results, part))
            continue;
        TRY(require_list(entry, dp_part_name(part), variations, variations, &list, error));
        TRY(read_bins(list, bins + 2, made->parts[part], error));
    }
    return DIPOLAR_OK;
}

static dipolar_status read_counts(dipolar_run_results *results, const node *root, dipolar_error *error) {
    node *map = NULL;
    TRY(dp_require(root, "points", &map, error));
    TRY(require_count(map, "warm_up", 0, &results->warm_up_points, error));
    for (int part = 0; part <= DIPOLAR_PART_SUM; part++)
        if (dp_has_part(results, part))
            TRY(require_count(map, dp_part_name(part), 0, &results->points[part], error));
    results->planned_points = results->points[DIPOLAR_PART_SUM];
    TRY(dp_require(root, "status", &map, error));
    for (int status = 0; dipolar_event_status_name(status); status++)
        if (dp_find(map, dipolar_event_status_name(status)))
            TRY(require_count(map, dipolar_event_status_name(status), 0, &results->statuses[status], error));
    return DIPOLAR_OK;
}

static dipolar_status read_beams(dipolar_run_results *results, const node *root, dipolar_error *error) {
    node *beams = NULL;
    TRY(require_list(root, "beams", 2, 2, &beams, error));
    int i = 0;
    FOR_EACH (beam, beams) {
        double code = 0;
        TRY(require_number(beam, "particle", &code, error));
        TRY(require_number(beam, "energy", &results->beam_energies[i], error));
        TRY(read_optional(beam, "mass", &results->beam_masses[i], error));
        if (fabs(code) > INT_MAX)
            return FAIL_NODE(beam, error, "the particle is not a PDG code");
        results->beams[i++] = (int)code;
    }
    results->sqrt_s = 2 * sqrt(fabs(results->beam_energies[0])) * sqrt(fabs(results->beam_energies[1]));
    return read_optional(root, "sqrt_s", &results->sqrt_s, error);
}

/* Results of earlier releases have none. */
static dipolar_status read_notes(dipolar_report *report, const node *root, dipolar_error *error) {
    if (!dp_find(root, "notes"))
        return DIPOLAR_OK;
    node *notes = NULL;
    TRY(require_list(root, "notes", 0, MOST_VALUES, &notes, error));
    FOR_EACH (note, notes) {
        const char *text = NULL;
        TRY(dp_read_text(note, &text, error));
        dp_report_add_note(report, text);
    }
    return DIPOLAR_OK;
}

static dipolar_status read_provenance(dipolar_report *report, const node *root, dipolar_error *error) {
    TRY(dp_require(root, "settings", &report->settings, error));
    const char *process = NULL;
    TRY(require_text(report->settings, "process", &process, error));
    TRY(require_list(root, "jobs", 1, MOST_VALUES, &report->jobs, error));
    FOR_EACH (job, report->jobs) {
        node *seed = NULL;
        uint64_t value = 0;
        TRY(dp_require(job, "seed", &seed, error));
        TRY(dp_read_count(seed, 0, UINT64_MAX, &value, error));
    }
    return DIPOLAR_OK;
}

static dipolar_status read_root(dipolar_report *report, const node *root, dipolar_error *error) {
    if (strcmp(dp_text_of(root, "format", ""), RESULT_FORMAT) != 0)
        return FAIL(error, DIPOLAR_ERROR_INPUT, "%s: this is not a result of Dipolar", report->name);
    int64_t version = 0;
    TRY(require_count(root, "format_version", 1, &version, error));
    if (version > RESULT_VERSION)
        return FAIL(error, DIPOLAR_ERROR_INPUT, "%s: its format, version %" PRId64 ", needs a later Dipolar",
                    report->name, version);
    node *member = NULL;
    TRY(dp_require(root, "has_loops", &member, error));
    TRY(dp_read_flag(member, &report->results.has_loops, error));
    report->results.withheld = dp_text_of(root, "withheld", NULL);
    TRY(read_variations(&report->results, root, error));
    TRY(read_counts(&report->results, root, error));
    TRY(read_beams(&report->results, root, error));
    TRY(read_optional(root, "alpha_s", &report->results.alpha_s, error));
    TRY(read_optional(root, "alpha_s_mz", &report->results.alpha_s_mz, error));
    TRY(read_notes(report, root, error));
    TRY(dp_require(root, "histograms", &member, error));
    TRY(dp_read_map(member, NULL, error));
    FOR_EACH (entry, member)
        TRY(read_histogram(report, entry, error));
    return read_provenance(report, root, error);
}

static dipolar_status read_report(dipolar_report *report, const char *path, text_buffer *content,
                                  dipolar_error *error) {
    node *root = NULL;
    TRY(dp_read_file(path, MOST_BYTES, content, error));
    TRY(dp_parse_yaml(&report->document, path, true, content->bytes, content->length, MOST_VALUES, &root,
                      error));
    report->name = dp_path_tail(root->source);
    return read_root(report, root, error);
}

dipolar_status dipolar_report_read(const char *path, dipolar_report **report, dipolar_error *error) {
    REQUIRE(report, error);
    *report = NULL;
    REQUIRE(path, error);
    const file_path in_folder = dp_path(path, RESULT_FILE, "");
    dipolar_report *made = NULL;
    TRY(dp_report_create(&made, error));
    text_buffer content = {0};
    const dipolar_status status =
        read_report(made, dp_is_folder(path) ? in_folder.text : path, &content, error);
    dp_text_free(&content);
    return dp_report_deliver(made, status, report, error);
}
