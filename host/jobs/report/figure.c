/* A histogram as a figure: LO and NLO with their scale bands, above their ratio to LO. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/plot/plot.h"
#include "host/integrator/analysis/notation.h"
#include "host/jobs/report/report.h"

enum { WIDTH = 640, LEFT = 88, RIGHT = 22, TOP = 38, BOTTOM = 58, MAIN = 330, GAP = 10, RATIO = 130 };

/* One prediction, bin by bin. */
typedef struct curve {
    const char *name;
    plot_style style;
    double *value, *error, *low, *high;
} curve;

typedef struct figure {
    const dipolar_report *report;
    const report_histogram *histogram;
    int bins;
    int count;
    curve curves[2];
} figure;

static void add_curve(figure *drawn, double *room, int part, const char *name, plot_style style) {
    const report_histogram *histogram = drawn->histogram;
    const int bins = drawn->bins;
    room += 4 * bins * drawn->count;
    const curve made = {name, style, room, room + bins, room + 2 * bins, room + 3 * bins};
    for (int i = 0; i < bins; i++) {
        const double width = histogram->edges[i + 1] - histogram->edges[i];
        const dipolar_estimate central = dp_bins(histogram, part, 0)[i + 1];
        made.low[i] = made.high[i] = made.value[i] = central.value / width;
        made.error[i] = central.error / width;
        for (int v = 1; v < drawn->report->results.variations; v++) {
            const double varied = dp_bins(histogram, part, v)[i + 1].value / width;
            made.low[i] = fmin(made.low[i], varied);
            made.high[i] = fmax(made.high[i], varied);
        }
    }
    drawn->curves[drawn->count++] = made;
}

static void divide_by_first(figure *drawn) {
    for (int i = 0; i < drawn->bins; i++) {
        const double factor = drawn->curves[0].value[i] > 0 ? 1 / drawn->curves[0].value[i] : NAN;
        for (curve *each = drawn->curves; each < drawn->curves + drawn->count; each++) {
            each->value[i] *= factor;
            each->error[i] *= factor;
            each->low[i] *= factor;
            each->high[i] *= factor;
        }
    }
}

typedef struct extent {
    double low, high;
    double least_positive;
    bool has_negative; /* A central value, by more than three errors. */
} extent;

/* Of the bins whose error is at most `largest_error`. */
static extent measure(const figure *drawn, double largest_error) {
    extent found = {INFINITY, -INFINITY, INFINITY, false};
    for (const curve *each = drawn->curves; each < drawn->curves + drawn->count; each++) {
        for (int i = 0; i < drawn->bins; i++) {
            if (!(each->error[i] <= largest_error))
                continue;
            found.low = fmin(found.low, fmin(each->low[i], each->value[i] - each->error[i]));
            found.high = fmax(found.high, fmax(each->high[i], each->value[i] + each->error[i]));
            found.has_negative |= each->value[i] < -3 * each->error[i];
            if (each->value[i] > 0)
                found.least_positive =
                    fmin(found.least_positive, each->low[i] > 0 ? each->low[i] : each->value[i]);
        }
    }
    return found;
}

/* Room is left at the top for the legend. */
static void fit_spectrum(const figure *drawn, plot_axis *axis) {
    const extent span = measure(drawn, INFINITY);
    axis->is_log = !span.has_negative && span.high > 50 * span.least_positive;
    if (axis->is_log)
        dp_plot_fit(axis, fmax(span.least_positive, 1e-9 * span.high), span.high, 0.07, 0.22);
    else
        dp_plot_fit(axis, fmin(span.low, 0), fmax(span.high, 0), span.low < 0 ? 0.06 : 0, 0.22);
}

/* A few wild bins must not flatten the rest. */
static void fit_ratio(const figure *drawn, plot_axis *axis) {
    const extent span = measure(drawn, 0.25);
    dp_plot_fit(axis, fmax(fmin(span.low, 0.99), -1), fmin(fmax(span.high, 1.01), 4), 0.15, 0.15);
}

static void draw_curves(const figure *drawn, const plot_panel *panel) {
    const double *edges = drawn->histogram->edges;
    const curve *end = drawn->curves + drawn->count;
    for (const curve *each = drawn->curves; each < end && drawn->report->results.variations > 1; each++)
        dp_plot_band(panel, drawn->bins, edges, each->low, each->high, each->style);
    for (const curve *each = drawn->curves; each < end; each++) {
        dp_plot_steps(panel, drawn->bins, edges, each->value, each->style);
        dp_plot_error_bars(panel, drawn->bins, edges, each->value, each->error, each->style);
    }
    dp_plot_frame(panel);
}

static void draw_legend(const figure *drawn, text_buffer *svg) {
    const bool has_bands = drawn->report->results.variations > 1;
    for (int i = 0; i < drawn->count; i++)
        dp_plot_key(svg, LEFT + 20 + 92 * i, TOP + 27, drawn->curves[i].style, has_bands,
                    drawn->curves[i].name);
    if (has_bands)
        dp_plot_text(svg, WIDTH - RIGHT - 18, TOP + 32, PLOT_END, 12, "bands: 7-point scale variation");
}

/* "e+ e- > t t~" with superscripts, bars and an arrow. */
static void print_particles(text_buffer *text, const char *names) {
    while (*names) {
        const int length = (int)strcspn(names, " (),>~+-");
        const char after = names[length];
        if (length > 0 && after == '~')
            dp_print(text, "~{%.*s}", length, names);
        else if (length > 0 && (after == '+' || after == '-'))
            dp_print(text, "%.*s^{%s}", length, names, after == '+' ? "+" : "\u2212");
        else if (after == '>')
            dp_print(text, "%.*s\u2192", length, names);
        else
            dp_print(text, "%.*s", length + 1, names);
        names += length + (after != '\0');
    }
}

/* Appends the observable's symbol, and returns what follows its name. */
static const char *print_symbol(text_buffer *text, const char *name) {
    const size_t length = strcspn(name, "( ");
    const char *symbol = dp_observable_symbol(name, length);
    dp_append(text, symbol ? symbol : name, symbol ? strlen(symbol) : length);
    return name + length;
}

typedef struct labels {
    text_buffer title, x, y;
} labels;

static bool make_labels(const dipolar_report *report, const report_histogram *histogram, labels *made) {
    const char *title = dp_text_of(report->settings, "title", NULL);
    const double sqrt_s = report->results.sqrt_s;
    if (title) {
        dp_print(&made->title, "%s", title);
    } else {
        print_particles(&made->title, report->info.process);
        dp_print(&made->title, ",  \u221as = %.4g %s", sqrt_s < 1e3 ? sqrt_s : sqrt_s / 1e3,
                 sqrt_s < 1e3 ? "GeV" : "TeV");
    }
    const char *unit = strcmp(histogram->unit, "GeV^2") == 0 ? "GeV^{2}" : histogram->unit;
    const char *label = dp_text_of(dp_histogram_settings(report, histogram), "label", NULL);
    if (label)
        dp_print(&made->x, "%s", label);
    else
        print_particles(&made->x, print_symbol(&made->x, histogram->observable));
    if (*unit)
        dp_print(&made->x, " [%s]", unit);
    dp_print(&made->y, "d\u03c3/d");
    (void)print_symbol(&made->y, histogram->observable);
    dp_print(&made->y, " [pb%s%s]", *unit ? "/" : "", unit);
    return !made->title.failed && !made->x.failed && !made->y.failed;
}

static bool has_log_bins(const dipolar_report *report, const report_histogram *histogram) {
    const node *flag = dp_find(dp_histogram_settings(report, histogram), "log");
    int is_log = 0;
    node copy = flag ? *flag : (node){0};
    return dp_read_flag(&copy, &is_log, NULL) == DIPOLAR_OK && is_log && histogram->edges[0] > 0;
}

static void draw(text_buffer *svg, figure *drawn, const labels *words) {
    const report_histogram *histogram = drawn->histogram;
    const bool has_ratio = drawn->count == 2;
    const plot_axis x = {histogram->edges[0], histogram->edges[drawn->bins],
                         has_log_bins(drawn->report, histogram), words->x.bytes};
    dp_plot_begin(svg, WIDTH, TOP + MAIN + (has_ratio ? GAP + RATIO : 0) + BOTTOM, histogram->name);
    dp_plot_text(svg, LEFT, TOP - 11, PLOT_START, 16, words->title.bytes);
    dp_plot_text(svg, WIDTH - RIGHT, TOP - 11, PLOT_END, 12, "Dipolar");

    plot_panel panel = {svg, LEFT, TOP, WIDTH - LEFT - RIGHT, MAIN, x, {.label = words->y.bytes}};
    panel.x.label = has_ratio ? NULL : x.label;
    fit_spectrum(drawn, &panel.y);
    draw_curves(drawn, &panel);
    draw_legend(drawn, svg);
    if (has_ratio) {
        panel = (plot_panel){svg, LEFT, TOP + MAIN + GAP, panel.width, RATIO, x, {.label = "ratio to LO"}};
        divide_by_first(drawn);
        fit_ratio(drawn, &panel.y);
        draw_curves(drawn, &panel);
    }
    dp_plot_end(svg);
}

void dp_print_figure(text_buffer *text, const dipolar_report *report, const report_histogram *histogram) {
    const dipolar_run_results *results = &report->results;
    figure drawn = {.report = report, .histogram = histogram, .bins = histogram->view.bins};
    double *room = malloc(8 * (size_t)drawn.bins * sizeof *room);
    labels words = {0};
    if (room && make_labels(report, histogram, &words)) {
        if (dp_has_part(results, DIPOLAR_PART_BORN))
            add_curve(&drawn, room, DIPOLAR_PART_BORN, "LO", (plot_style){PLOT_BLUE, true});
        if (results->parts != 1U << DIPOLAR_PART_BORN)
            add_curve(&drawn, room, DIPOLAR_PART_SUM, results->withheld ? "incomplete NLO" : "NLO",
                      (plot_style){PLOT_RED, false});
        draw(text, &drawn, &words);
    } else {
        text->failed = true;
    }
    dp_text_free(&words.title);
    dp_text_free(&words.x);
    dp_text_free(&words.y);
    free(room);
}
