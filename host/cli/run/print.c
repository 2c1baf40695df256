#include "print.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "../report.h"

typedef struct rounded {
    char value[32], error[32];
} rounded;

/* To the second digit of the error, and at most ten digits. */
static rounded round_estimate(dipolar_estimate estimate) {
    rounded text = {"0", "0"};
    const double size = fmax(fabs(estimate.value), estimate.error);
    if (size == 0)
        return text;
    const bool is_finite = isfinite(estimate.value + estimate.error);
    const int first = is_finite ? (int)floor(log10(size)) : 0;
    const int last = is_finite ? (int)floor(log10(fmax(estimate.error, 1e-8 * size))) - 1 : 0;
    const bool is_plain = first >= -4 && first < 9 && last > -16;
    if (is_plain) {
        (void)snprintf(text.value, sizeof text.value, "%.*f", last < 0 ? -last : 0, estimate.value);
        (void)snprintf(text.error, sizeof text.error, "%.*f", last < 0 ? -last : 0, estimate.error);
    } else {
        (void)snprintf(text.value, sizeof text.value, "%.*e", first - last < 10 ? first - last : 10,
                       estimate.value);
        (void)snprintf(text.error, sizeof text.error, "%.1e", estimate.error);
    }
    return text;
}

static void print_row(const char *name, const dipolar_run_results *results, dipolar_part part) {
    const dipolar_estimate *totals = results->totals[part];
    const rounded text = round_estimate(totals[0]);
    printf("%-10s %16s +- %-12s %14" PRId64, name, text.value, text.error, results->points[part]);
    double up = 0;
    double down = 0;
    for (int v = 1; v < results->variations; v++) {
        up = fmax(up, totals[v].value - totals[0].value);
        down = fmax(down, totals[0].value - totals[v].value);
    }
    if (results->variations > 1 && totals[0].value != 0)
        printf("   +%.1f%% -%.1f%%", 100 * up / fabs(totals[0].value), 100 * down / fabs(totals[0].value));
    printf("\n");
}

/* The text is the card's, and must not reach the terminal as control codes. */
static void print_text(const char *text) {
    for (; *text; text++)
        putchar(*text >= ' ' && *text <= '~' ? *text : '?');
}

static void print_scale(const char *name, const char *formula, double sqrt_s) {
    printf("%s = ", name);
    char *end = NULL;
    const double fixed = formula ? strtod(formula, &end) : sqrt_s;
    if (!formula || *end == '\0')
        printf("%s%.6g GeV", formula ? "" : "sqrt(s) = ", fixed);
    else
        print_text(formula);
}

static void print_coupling(const dipolar_run_results *results) {
    printf("%-10s ", "alpha_s");
    if (results->alpha_s > 0)
        printf("%.6g at mu_r%s", results->alpha_s, results->alpha_s_mz > 0 ? ", " : "");
    if (results->alpha_s_mz > 0)
        printf("from the PDF set, with %.4f at the Z mass", results->alpha_s_mz);
    else if (results->alpha_s == 0)
        printf("from the PDF set");
    printf("\n");
}

static void print_inputs(const dipolar_report_info *info) {
    const dipolar_run_results *results = info->results;
    printf("%-10s ", "process");
    print_text(info->process);
    printf("\n%-10s %.10g GeV on %.10g GeV\n", "beams", results->beam_energies[0], results->beam_energies[1]);
    printf("%-10s %.6g GeV\n%-10s ", "sqrt(s)", results->sqrt_s, "pdf");
    print_text(info->pdf ? info->pdf : "none");
    if (info->pdf)
        printf(", member %d", info->pdf_member);
    printf("\n%-10s ", "scales");
    print_scale("mu_r", info->scales[DIPOLAR_MU_R], results->sqrt_s);
    print_scale(", mu_f", info->scales[DIPOLAR_MU_F], results->sqrt_s);
    printf("\n");
    print_coupling(results);
}

static void print_table(const dipolar_report_info *info) {
    static const char *const NAMES[] = {"born", "virtual", "collinear", "real"};
    const dipolar_run_results *results = info->results;
    print_inputs(info);
    if (info->jobs > 1)
        printf("%-10s %d\n", "jobs", info->jobs);
    printf("\n%-10s %16s    %-12s %14s%s\n", "", "sigma [pb]", "error", "points",
           results->variations > 1 ? "   scales" : "");
    for (int part = 0; part < DIPOLAR_PARTS; part++)
        if (results->parts >> part & 1)
            print_row(part == DIPOLAR_PART_VIRTUAL && !results->has_loops ? "I, no loop" : NAMES[part],
                      results, (dipolar_part)part);
    printf("\n");
    const bool has_born = results->parts >> DIPOLAR_PART_BORN & 1;
    if (has_born)
        print_row("LO", results, DIPOLAR_PART_BORN);
    if (results->parts != 1U << DIPOLAR_PART_BORN)
        print_row(results->withheld ? "sum" : "NLO", results, DIPOLAR_PART_SUM);
    const double lo = results->totals[DIPOLAR_PART_BORN][0].value;
    if (has_born && !results->withheld && lo != 0)
        printf("%-10s %16.4f\n", "NLO / LO", results->totals[DIPOLAR_PART_SUM][0].value / lo);
}

static void report_caveats(const dipolar_run_results *results) {
    if (results->withheld)
        report("no NLO total: %s", results->withheld);
    for (int status = DIPOLAR_EVENT_RESCUED + 1; dipolar_event_status_name(status); status++)
        if (results->statuses[status] > 0 && status == DIPOLAR_EVENT_LOOP_FAILED)
            report("%" PRId64 " of the virtual part's %" PRId64
                   " points were refused as loop_failed, and count "
                   "as zero",
                   results->statuses[status], results->points[DIPOLAR_PART_VIRTUAL]);
        else if (results->statuses[status] > 0)
            report("%" PRId64 " of %" PRId64 " points were refused as %s, and count as zero",
                   results->statuses[status], results->points[DIPOLAR_PART_SUM],
                   dipolar_event_status_name(status));
}

/* A provider's failed loops are the provider's to judge, and are only reported. */
static bool lost_too_many_points(const dipolar_run_results *results) {
    int64_t refused = 0;
    for (int status = DIPOLAR_EVENT_RESCUED + 1; status < DIPOLAR_EVENT_STATUS_LIMIT; status++)
        refused += status == DIPOLAR_EVENT_LOOP_FAILED ? 0 : results->statuses[status];
    return refused > results->points[DIPOLAR_PART_SUM] / 100;
}

void report_run_notes(const dipolar_run_results *results, int first) {
    for (int n = first; n < results->note_count; n++)
        report("note: %s", results->notes[n]);
}

int print_report(dipolar_report *made, bool as_json, int notes_shown) {
    const dipolar_report_info *info = dipolar_report_describe(made);
    if (!as_json)
        print_table(info);
    report_run_notes(info->results, notes_shown);
    report_caveats(info->results);
    const int status = lost_too_many_points(info->results) ? EXIT_FAILED : EXIT_OK;
    if (status != EXIT_OK)
        report("the run has failed: more than 1%% of its points were refused");
    if (!as_json)
        return status;
    const char *text = NULL;
    dipolar_error error;
    if (dipolar_report_json(made, &text, &error) != DIPOLAR_OK)
        return report_error(&error);
    puts(text);
    return status;
}

void draw_progress(const dipolar_run_results *results) {
    enum { BAR = 24 };
    const double fraction = fmin(fmax(results->progress, 0), 1);
    const int filled = (int)(BAR * fraction);
    const rounded text = round_estimate(results->totals[DIPOLAR_PART_SUM][0]);
    char state[96] = "adapting the grids";
    if (!results->warming_up)
        (void)snprintf(state, sizeof state, "%s +- %s pb, %.3g points", text.value, text.error,
                       (double)results->points[DIPOLAR_PART_SUM]);
    char line[160];
    (void)snprintf(line, sizeof line, "[%.*s%*s] %3d%%  %s", filled, "########################", BAR - filled,
                   "", (int)(100 * fraction), state);
    /* A line that wraps could not be drawn over. */
    struct winsize window = {0};
    const bool has_width = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    (void)fprintf(stderr, "\r%.*s\033[K", has_width ? window.ws_col - 1 : 79, line);
}

void erase_progress(void) { (void)fputs("\r\033[K", stderr); }
