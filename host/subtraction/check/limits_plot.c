/* Draws a report of the limits: a panel for each region, with its legend below. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "host/base/file.h"
#include "host/base/plot/plot.h"
#include "host/subtraction/check/limits_path.h"

enum {
    MARGIN = 90,
    TOP = 76,
    PANEL_WIDTH = 340,
    PANEL_HEIGHT = 320,
    GAP = 24,
    KEYS_TOP = 468,
    KEY_HEIGHT = 20
};

static const double lowest_remainder = 1e-16, highest_remainder = 1e4;

static bool is_drawn(const dipolar_limit_curve *curve, dipolar_region region) {
    return curve->limit.region == region && curve->points > 0 && curve->verdict != DIPOLAR_VERDICT_REGULAR;
}

static int count_drawn(const dipolar_limit_report *report, dipolar_region region) {
    int count = 0;
    for (int n = 0; n < report->count; n++)
        count += is_drawn(report->curves[n], region);
    return count;
}

/* Whole decades, which all panels share. */
static plot_axis remainder_axis(const dipolar_limit_report *report) {
    double low = 0.1, high = 1;
    for (int n = 0; n < report->count; n++) {
        const dipolar_limit_curve *const curve = report->curves[n];
        for (int point = 0; point < curve->points && is_drawn(curve, curve->limit.region); point++) {
            low = fmin(low, fabs(curve->remainder[point]));
            high = fmax(high, 2 * fabs(curve->remainder[point]));
        }
    }
    return (plot_axis){pow(10, floor(log10(fmax(low, lowest_remainder)))),
                       pow(10, ceil(log10(fmin(high, highest_remainder)))), true, "|sum / real \u2212 1|"};
}

/* Red is kept for the curves that do not pass. */
static plot_style style_of(const dipolar_limit_curve *curve, int row) {
    static const char *const colours[] = {PLOT_BLUE, "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#444444"};
    const int count = sizeof colours / sizeof *colours;
    if (curve->verdict != DIPOLAR_VERDICT_PASSED)
        return (plot_style){PLOT_RED, row % 2 == 1};
    return (plot_style){colours[row % count], row / count % 2 == 1};
}

static void draw_curve(const plot_panel *panel, const dipolar_limit_curve *curve, int row) {
    const plot_style style = style_of(curve, row);
    double size[MOST_PATH_POINTS];
    for (int point = 0; point < curve->points; point++)
        size[point] = fabs(curve->remainder[point]);
    dp_plot_line(panel, curve->points, curve->lambda, size, style);
    dp_plot_markers(panel, curve->points, curve->lambda, size, style);
    char key[96];
    (void)snprintf(key, sizeof key, "%s: %s", curve->name, dipolar_verdict_name(curve->verdict));
    dp_plot_key(panel->svg, panel->left + 10, KEYS_TOP + row * KEY_HEIGHT, style, false, key);
}

static void draw_panel(plot_panel *panel, const dipolar_limit_report *report, dipolar_region region) {
    double deepest = 0.1;
    for (int n = 0; n < report->count; n++)
        if (is_drawn(report->curves[n], region))
            deepest = fmin(deepest, report->curves[n]->lambda[report->curves[n]->points - 1]);
    panel->x = (plot_axis){deepest / 3, 0.3, true, "\u03bb"};
    for (int n = 0, row = 0; n < report->count; n++)
        if (is_drawn(report->curves[n], region))
            draw_curve(panel, report->curves[n], row++);
    dp_plot_frame(panel);
    dp_plot_text(panel->svg, panel->left + panel->width / 2, TOP - 10, PLOT_MIDDLE, 16,
                 dipolar_region_name(region));
}

static void draw_report(text_buffer *svg, const dipolar_limit_report *report) {
    int panels = 0, rows = 0;
    for (dipolar_region region = DIPOLAR_REGION_SOFT; region <= DIPOLAR_REGION_QUASI_COLLINEAR; region++) {
        const int count = count_drawn(report, region);
        panels += count > 0;
        rows = count > rows ? count : rows;
    }
    dp_plot_begin(svg, MARGIN + (panels > 0 ? panels : 1) * (PANEL_WIDTH + GAP),
                  KEYS_TOP + rows * KEY_HEIGHT + 4, report->process);
    dp_plot_text(svg, MARGIN, 32, PLOT_START, 20, report->process);
    plot_panel panel = {.svg = svg,
                        .left = MARGIN,
                        .top = TOP,
                        .width = PANEL_WIDTH,
                        .height = PANEL_HEIGHT,
                        .y = remainder_axis(report)};
    for (dipolar_region region = DIPOLAR_REGION_SOFT; region <= DIPOLAR_REGION_QUASI_COLLINEAR; region++) {
        if (count_drawn(report, region) == 0)
            continue;
        draw_panel(&panel, report, region);
        panel.left += PANEL_WIDTH + GAP;
        panel.y.label = NULL;
    }
    dp_plot_end(svg);
}

dipolar_status dipolar_limit_report_plot(const dipolar_limit_report *report, const char *path,
                                         dipolar_error *error) {
    REQUIRE(report, error);
    REQUIRE(path, error);
    if (!*path || strlen(path) > LONGEST_FOLDER)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a plot's path must have 1 to %d bytes", LONGEST_FOLDER);
    text_buffer svg = {0};
    draw_report(&svg, report);
    const dipolar_status status = dp_write_file(path, &svg, error);
    dp_text_free(&svg);
    return status;
}
