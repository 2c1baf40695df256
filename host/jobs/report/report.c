/* Making a report from a run, and writing its files. */
#include "host/jobs/report/report.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/file.h"

#define YODA_FILE "histograms.yoda"

dipolar_status dp_report_create(dipolar_report **report, dipolar_error *error) {
    dipolar_report *made = *report = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    made->name = "the run";
    made->results = (dipolar_run_results){.finished = 1, .progress = 1, .histograms = made->views};
    made->info.results = &made->results;
    return DIPOLAR_OK;
}

/* The settings of a stored report may be of any shape, and what cannot be read is left out. */
static void describe_inputs(dipolar_report *report) {
    node *member = dp_find(report->settings, "pdf_member"), *alpha_s = dp_find(report->settings, "alpha_s");
    const char *mu_r = dp_text_of(report->settings, "mu_r", NULL),
               *mu_f = dp_text_of(report->settings, "mu_f", mu_r);
    report->info.scales[DIPOLAR_MU_R] = mu_r ? mu_r : mu_f;
    report->info.scales[DIPOLAR_MU_F] = mu_f;
    report->info.pdf = dp_text_of(report->settings, "pdf", NULL);
    if (member)
        (void)dp_read_int(member, 0, INT_MAX, &report->info.pdf_member, NULL);
    if (alpha_s && alpha_s->kind != NODE_NULL && report->results.alpha_s == 0)
        (void)dp_read_number(alpha_s, &report->results.alpha_s, NULL);
}

dipolar_status dp_report_deliver(dipolar_report *made, dipolar_status status, dipolar_report **report,
                                 dipolar_error *error) {
    if (status == DIPOLAR_OK && made->document.failed)
        status = FAIL_MEMORY(error);
    if (status != DIPOLAR_OK) {
        dipolar_report_destroy(made);
        return status;
    }
    made->info.process = dp_text_of(made->settings, "process", "");
    describe_inputs(made);
    made->info.jobs = (int)made->jobs->count;
    *report = made;
    return DIPOLAR_OK;
}

void dipolar_report_destroy(dipolar_report *report) {
    if (report) {
        dp_document_free(&report->document);
        dp_text_free(&report->json);
    }
    free(report);
}

const dipolar_report_info *dipolar_report_describe(const dipolar_report *report) {
    return report ? &report->info : NULL;
}

void dp_report_add_note(dipolar_report *report, const char *text) {
    dp_add_note(&report->notes, text);
    report->results.notes = report->notes.texts;
    report->results.note_count = report->notes.count;
}

static size_t estimate_bytes(const dipolar_report *report, int bins) {
    return (size_t)report->results.variations * (size_t)(bins + 2) * sizeof(dipolar_estimate);
}

report_histogram *dp_report_add_histogram(dipolar_report *report, const char *name, int bins) {
    document *owner = &report->document;
    const int index = report->results.histogram_count++;
    report_histogram *made = &report->histograms[index];
    report->views[index] = &made->view;
    made->name = name;
    made->view.bins = bins;
    made->edges = dp_allocate(owner, (size_t)(bins + 1) * sizeof *made->edges);
    for (int part = 0; part <= DIPOLAR_PART_SUM; part++)
        made->view.parts[part] = made->parts[part] = dp_allocate(owner, estimate_bytes(report, bins));
    return owner->failed ? NULL : made;
}

const char *dp_part_name(int part) { return part == DIPOLAR_PART_SUM ? "sum" : dp_part_names[part]; }

bool dp_has_part(const dipolar_run_results *results, int part) {
    return part == DIPOLAR_PART_SUM || (results->parts >> part & 1);
}

const dipolar_estimate *dp_bins(const report_histogram *histogram, int part, int variation) {
    return histogram->parts[part] + variation * (histogram->view.bins + 2);
}

const char *dp_text_of(const node *map, const char *key, const char *fallback) {
    const node *member = dp_find(map, key);
    return member && member->text ? member->text : fallback;
}

const node *dp_histogram_settings(const dipolar_report *report, const report_histogram *histogram) {
    return dp_find(dp_find(report->settings, "histograms"), histogram->name);
}

static const char *keep(dipolar_report *report, const char *text) {
    return text ? dp_keep(&report->document, text, strlen(text)) : NULL;
}

static void copy_histograms(dipolar_report *report, const setup *card, const dipolar_run_results *results) {
    const dipolar_analysis_info *analysis = dipolar_analysis_describe(card->analysis);
    int index = 0;
    FOR_EACH (named, dp_find(card->settings, "histograms")) {
        const dipolar_histogram_info *axis = analysis->histograms[index];
        const dipolar_run_histogram *filled = results->histograms[index++];
        report_histogram *copy = dp_report_add_histogram(report, keep(report, named->key), axis->bins);
        if (!copy)
            return;
        copy->observable = keep(report, axis->observable);
        copy->unit = keep(report, axis->unit);
        memcpy(copy->edges, axis->edges, (size_t)(axis->bins + 1) * sizeof *axis->edges);
        for (int part = 0; part <= DIPOLAR_PART_SUM; part++)
            if (dp_has_part(results, part))
                memcpy(copy->parts[part], filled->parts[part], estimate_bytes(report, axis->bins));
    }
}

dipolar_status dp_report_of_run(const setup *card, const dipolar_run_results *results,
                                const dipolar_engine_info *engine, const int64_t *devices,
                                dipolar_report **report, dipolar_error *error) {
    dipolar_report *made = NULL;
    TRY(dp_report_create(&made, error));
    document *owner = &made->document;
    made->results = *results;
    made->results.withheld = keep(made, results->withheld);
    made->results.caution = keep(made, results->caution);
    made->results.batch_note = keep(made, results->batch_note);
    made->results.histogram_count = made->results.integral_count = 0;
    made->results.histograms = made->views;
    made->results.integrals = NULL;
    made->results.notes = made->notes.texts;
    for (int n = 0; n < results->note_count; n++)
        dp_report_add_note(made, results->notes[n]);
    made->settings = dp_add_copy(owner, NULL, NULL, card->settings);
    copy_histograms(made, card, results);

    made->jobs = dp_add(owner, NULL, NULL, NODE_LIST);
    node *job = dp_add(owner, made->jobs, NULL, NODE_MAP);
    (void)dp_add_count(owner, job, "seed", card->run.seed);
    (void)dp_add_text(owner, job, "backend", engine->name);
    (void)dp_add_text(owner, job, "hardware", engine->hardware);
    (void)dp_add_flag(owner, job, "simulated", engine->simulated);
    (void)dp_add_flag(owner, job, "specialised", engine->specialised > 0);
    (void)dp_add_count(owner, job, "threads", (uint64_t)engine->threads);
    (void)dp_add_count(owner, job, "ranks", (uint64_t)card->run.ranks);
    node *list = engine->backend == DIPOLAR_BACKEND_CUDA ? dp_add(owner, job, "devices", NODE_LIST) : NULL;
    for (int rank = 0; list && rank < card->run.ranks; rank++)
        (void)dp_add_count(owner, list, NULL, (uint64_t)devices[rank]);
    (void)dp_add_text(owner, job, "version", dipolar_version());
    (void)dp_add_count(owner, job, "points", (uint64_t)results->points[DIPOLAR_PART_SUM]);
    return dp_report_deliver(made, DIPOLAR_OK, report, error);
}

dipolar_status dipolar_report_json(dipolar_report *report, const char **json, dipolar_error *error) {
    REQUIRE(report, error);
    REQUIRE(json, error);
    dp_text_free(&report->json);
    dp_print_result(&report->json, report, false);
    *json = report->json.failed ? NULL : report->json.bytes;
    return *json ? DIPOLAR_OK : FAIL_MEMORY(error);
}

dipolar_status dp_check_absent(const char *path, dipolar_error *error) {
    if (!dp_exists(path))
        return DIPOLAR_OK;
    return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%s exists; choose another output folder, or --overwrite",
                dp_path_tail(path));
}

static dipolar_status check_no_files(const char *folder, dipolar_error *error) {
    TRY(dp_check_absent(dp_path(folder, RESULT_FILE, "").text, error));
    return dp_check_absent(dp_path(folder, YODA_FILE, "").text, error);
}

dipolar_status dp_check_no_results(const char *folder, const node *settings, dipolar_error *error) {
    TRY(check_no_files(folder, error));
    FOR_EACH (histogram, dp_find(settings, "histograms"))
        TRY(dp_check_absent(dp_path(folder, histogram->key, ".svg").text, error));
    return DIPOLAR_OK;
}

/* Also empties the text. */
static dipolar_status write_out(text_buffer *text, const char *folder, const char *name, const char *suffix,
                                dipolar_error *error) {
    const dipolar_status status = dp_write_file(dp_path(folder, name, suffix).text, text, error);
    dp_text_free(text);
    return status;
}

dipolar_status dipolar_report_write(const dipolar_report *report, const char *folder, int overwrite,
                                    dipolar_error *error) {
    REQUIRE(report, error);
    REQUIRE(folder, error);
    TRY(dp_make_folder(folder, error));
    const int histograms = report->results.histogram_count;
    if (!overwrite)
        TRY(check_no_files(folder, error));
    for (int h = 0; h < histograms && !overwrite; h++)
        TRY(dp_check_absent(dp_path(folder, report->histograms[h].name, ".svg").text, error));

    text_buffer text = {0};
    for (int h = 0; h < histograms; h++) {
        dp_print_figure(&text, report, &report->histograms[h]);
        TRY(write_out(&text, folder, report->histograms[h].name, ".svg", error));
    }
    dp_print_yoda(&text, report);
    TRY(write_out(&text, folder, YODA_FILE, "", error));
    /* Last, so that a new result.json vouches for the rest. */
    dp_print_result(&text, report, true);
    return write_out(&text, folder, RESULT_FILE, "", error);
}
