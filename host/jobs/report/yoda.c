/* A report in YODA's text format: V3 as Rivet 4 writes it, or V2 for YODA 1 and Rivet 3. */
#include <string.h>

#include "host/base/text/json.h"
#include "host/jobs/report/report.h"

/* One prediction at one choice of scales. */
typedef struct yoda_writer {
    text_buffer *text;
    const dipolar_report *report;
    const char *analysis;
    int part, variation;
} yoda_writer;

/* YODA's reader takes any line with "BEGIN " or "END " for the bound of a block, so spaces after them are
 * escaped too. */
static void print_annotation(text_buffer *text, const char *key, const char *words) {
    text_buffer quoted = {0};
    json out = dp_json_into(&quoted);
    dp_json_string(&out, NULL, words);
    text->failed |= quoted.failed;
    dp_print(text, "%s: ", key);
    for (size_t i = 0; i < quoted.length; i++) {
        const char *c = quoted.bytes + i;
        if (*c == ' ' && i > 3 && (strncmp(c - 3, "END", 3) == 0 || strncmp(c - 3, "GIN", 3) == 0))
            dp_print(text, "\\u0020");
        else
            dp_append(text, c, 1);
    }
    dp_print(text, "\n");
    dp_text_free(&quoted);
}

static void print_path(const yoda_writer *out, const char *prefix, const report_histogram *histogram) {
    const dipolar_run_results *results = &out->report->results;
    if (histogram)
        dp_print(out->text, "%s/%s/%s", prefix, out->analysis, histogram->name);
    else
        dp_print(out->text, "/_XSEC");
    if (out->variation > 0)
        dp_print(out->text, "[MUR=%g__MUF=%g]", results->mu_r_factor[out->variation],
                 results->mu_f_factor[out->variation]);
    dp_print(out->text, "\n");
}

/* Without a histogram, the block is the cross section's. */
static void begin_block(const yoda_writer *out, const char *tag, const char *type, const char *prefix,
                        const report_histogram *histogram) {
    dp_print(out->text, "BEGIN YODA_%s ", tag);
    print_path(out, prefix, histogram);
    dp_print(out->text, "Path: ");
    print_path(out, prefix, histogram);
    print_annotation(out->text, "Title",
                     dp_text_of(out->report->settings, "title", out->report->info.process));
    dp_print(out->text, "Type: %s\n", type);
    if (histogram)
        print_annotation(
            out->text, "XLabel",
            dp_text_of(dp_histogram_settings(out->report, histogram), "label", histogram->observable));
    dp_print(out->text, "---\n");
}

static void end_block(const yoda_writer *out, const char *tag) {
    dp_print(out->text, "END YODA_%s\n\n", tag);
}

static void print_edges(const yoda_writer *out, const report_histogram *histogram) {
    for (int i = 0; i <= histogram->view.bins; i++)
        dp_print(out->text, "%s%.16e", i ? ", " : "Edges(A1): [", histogram->edges[i]);
    dp_print(out->text, "]\n");
}

static void print_estimate(const yoda_writer *out, dipolar_estimate estimate, double width) {
    dp_print(out->text, "%.16e\t%.16e\t%.16e\n", estimate.value / width, -estimate.error / width,
             estimate.error / width);
}

/* The five sums over bins `first` to `last`, of which 0 is the underflow. A run keeps no moments, so a bin's
 * weight stands at its centre, and its entries are the effective number. */
static void print_sums(const yoda_writer *out, const report_histogram *histogram, int first, int last) {
    const int bins = histogram->view.bins;
    double sums[5] = {0};
    for (int bin = first; bin <= last; bin++) {
        const dipolar_estimate content = dp_bins(histogram, out->part, out->variation)[bin];
        const double x =
            (histogram->edges[bin > 0 ? bin - 1 : 0] + histogram->edges[bin <= bins ? bin : bins]) / 2;
        sums[0] += content.value;
        sums[1] += content.error * content.error;
        sums[2] += content.value * x;
        sums[3] += content.value * x * x;
    }
    sums[4] = sums[1] > 0 ? sums[0] * sums[0] / sums[1] : 0;
    dp_print(out->text, "%.16e\t%.16e\t%.16e\t%.16e\t%.16e\n", sums[0], sums[1], sums[2], sums[3], sums[4]);
}

static void print_histogram_v3(const yoda_writer *out, const report_histogram *histogram) {
    const int bins = histogram->view.bins;
    begin_block(out, "ESTIMATE1D_V3", "Estimate1D", "", histogram);
    print_edges(out, histogram);
    dp_print(out->text, "ErrorLabels: [\"stats\"]\n# value\terrDn(1)\terrUp(1)\nnan\t---\t---\n");
    for (int bin = 1; bin <= bins; bin++)
        print_estimate(out, dp_bins(histogram, out->part, out->variation)[bin],
                       histogram->edges[bin] - histogram->edges[bin - 1]);
    dp_print(out->text, "nan\t---\t---\n");
    end_block(out, "ESTIMATE1D_V3");

    begin_block(out, "HISTO1D_V3", "Histo1D", "/RAW", histogram);
    print_edges(out, histogram);
    dp_print(out->text, "# sumW\tsumW2\tsumW(A1)\tsumW2(A1)\tnumEntries\n");
    for (int bin = 0; bin < bins + 2; bin++)
        print_sums(out, histogram, bin, bin);
    end_block(out, "HISTO1D_V3");
}

static void print_histogram_v2(const yoda_writer *out, const report_histogram *histogram) {
    const int bins = histogram->view.bins;
    begin_block(out, "HISTO1D_V2", "Histo1D", "", histogram);
    dp_print(out->text, "# ID\tID\tsumw\tsumw2\tsumwx\tsumwx2\tnumEntries\nTotal\tTotal\t");
    print_sums(out, histogram, 0, bins + 1);
    dp_print(out->text, "Underflow\tUnderflow\t");
    print_sums(out, histogram, 0, 0);
    dp_print(out->text, "Overflow\tOverflow\t");
    print_sums(out, histogram, bins + 1, bins + 1);
    dp_print(out->text, "# xlow\txhigh\tsumw\tsumw2\tsumwx\tsumwx2\tnumEntries\n");
    for (int bin = 1; bin <= bins; bin++) {
        dp_print(out->text, "%.16e\t%.16e\t", histogram->edges[bin - 1], histogram->edges[bin]);
        print_sums(out, histogram, bin, bin);
    }
    end_block(out, "HISTO1D_V2");
}

static void print_cross_section(const yoda_writer *out, bool is_v2) {
    const dipolar_estimate total = out->report->results.totals[out->part][out->variation];
    const char *tag = is_v2 ? "SCATTER1D_V2" : "ESTIMATE0D_V3";
    begin_block(out, tag, is_v2 ? "Scatter1D" : "Estimate0D", "", NULL);
    if (is_v2) {
        dp_print(out->text, "# xval\txerr-\txerr+\n%.16e\t%.16e\t%.16e\n", total.value, total.error,
                 total.error);
    } else {
        dp_print(out->text, "ErrorLabels: [\"stats\"]\n# value\terrDn(1)\terrUp(1)\n");
        print_estimate(out, total, 1);
    }
    end_block(out, tag);
}

static void print_prediction(yoda_writer out, bool with_cross_section) {
    const dipolar_report *report = out.report;
    const bool is_v2 = strcmp(dp_text_of(report->settings, "yoda", ""), "v2") == 0;
    for (; out.variation < report->results.variations; out.variation++) {
        if (with_cross_section)
            print_cross_section(&out, is_v2);
        for (int h = 0; h < report->results.histogram_count; h++)
            (is_v2 ? print_histogram_v2 : print_histogram_v3)(&out, &report->histograms[h]);
    }
}

void dp_print_yoda(text_buffer *text, const dipolar_report *report) {
    const dipolar_run_results *results = &report->results;
    const bool is_born_only = results->parts == 1U << DIPOLAR_PART_BORN;
    dp_print(text, "# Dipolar %s. Cross sections are in pb.\n\n", dipolar_version());
    if (!is_born_only)
        print_prediction((yoda_writer){text, report, results->withheld ? "DIPOLAR_PARTIAL" : "DIPOLAR",
                                       DIPOLAR_PART_SUM, 0},
                         !results->withheld);
    if (dp_has_part(results, DIPOLAR_PART_BORN))
        print_prediction((yoda_writer){text, report, "DIPOLAR_LO", DIPOLAR_PART_BORN, 0}, is_born_only);
}
