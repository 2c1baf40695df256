/* The inside of dipolar_report. */
#ifndef DIPOLAR_HOST_JOBS_REPORT_REPORT_H
#define DIPOLAR_HOST_JOBS_REPORT_REPORT_H

#include "host/integrator/run/notes.h"
#include "host/jobs/card/card.h"

#define RESULT_FILE "result.json"
#define RESULT_FORMAT "dipolar-result"

/* Fields may be added without a new version. Every earlier version must stay readable. */
enum { RESULT_VERSION = 1 };

/* Keeps sums of counts from overflowing. */
#define MOST_POINTS (INT64_C(1) << 61)

typedef struct report_histogram {
    const char *name, *observable, *unit;
    double *edges;
    dipolar_estimate *parts[DIPOLAR_PARTS + 1];
    dipolar_run_histogram view; /* Of the same arrays. */
} report_histogram;

/* All that it points to belongs to its document. */
struct dipolar_report {
    document document;
    const char *name; /* For messages. */
    node *settings;
    node *jobs; /* A list: the seed, version, back end and points of each. */
    dipolar_run_results results;
    report_histogram histograms[DIPOLAR_MAX_HISTOGRAMS];
    const dipolar_run_histogram *views[DIPOLAR_MAX_HISTOGRAMS];
    note_list notes;
    dipolar_report_info info;
    text_buffer json;
};

/* An empty one. */
dipolar_status dp_report_create(dipolar_report **report, dipolar_error *error);

/* Hands over a report that has been filled in with this `status`, or destroys it. */
dipolar_status dp_report_deliver(dipolar_report *made, dipolar_status status, dipolar_report **report,
                                 dipolar_error *error);

/* Adds a copy, unless the report has that note already. */
void dp_report_add_note(dipolar_report *report, const char *text);

/* With zeroed edges and estimates, for the report's number of variations; NULL if memory has run out. */
report_histogram *dp_report_add_histogram(dipolar_report *report, const char *name, int bins);

/* `devices` has an entry for each rank. */
dipolar_status dp_report_of_run(const setup *card, const dipolar_run_results *results,
                                const dipolar_engine_info *engine, const int64_t *devices,
                                dipolar_report **report, dipolar_error *error);

/* "born" to "real", and "sum". */
const char *dp_part_name(int part);

/* Whether the part is run. The sum always is. */
bool dp_has_part(const dipolar_run_results *results, int part);

/* [bins + 2] */
const dipolar_estimate *dp_bins(const report_histogram *histogram, int part, int variation);

/* The text of a scalar in a map, either of which may be missing; else `fallback`. */
const char *dp_text_of(const node *map, const char *key, const char *fallback);

/* What the card says about a histogram; NULL if that is lost. */
const node *dp_histogram_settings(const dipolar_report *report, const report_histogram *histogram);

void dp_print_result(text_buffer *text, const dipolar_report *report, bool for_file);
void dp_print_yoda(text_buffer *text, const dipolar_report *report);
void dp_print_figure(text_buffer *text, const dipolar_report *report, const report_histogram *histogram);

/* Fails if the file exists. */
dipolar_status dp_check_absent(const char *path, dipolar_error *error);

/* Fails if the folder has one of the files that a report with these settings would write. */
dipolar_status dp_check_no_results(const char *folder, const node *settings, dipolar_error *error);

#endif
