/* The rates of `dipolar bench` against the batch size: a panel for each workload. */
#include <math.h>

#include "bench.h"
#include "host/base/file.h"
#include "host/base/plot/plot.h"
#include "report.h"

enum { COLUMNS = 3, CELL_WIDTH = 370, CELL_HEIGHT = 290, HEADER_HEIGHT = 150, MARGIN = 24, TEXT_SIZE = 14 };

static const plot_style STYLES[MEASURES] = {{PLOT_BLUE, false}, {PLOT_RED, true}, {PLOT_RED, false}};

static void draw_header(text_buffer *svg, const benchmark *bench) {
    static const char *const KEYS[MEASURES] = {"end to end, arrays on the host", "arrays on the device",
                                               "kernels only"};
    const dipolar_engine_info *info = bench->info;
    char line[LINE_SIZE];
    (void)snprintf(line, sizeof line, "Dipolar %s: %s (%s), %d host thread%s", dipolar_version(), info->name,
                   info->hardware, info->threads, info->threads == 1 ? "" : "s");
    dp_plot_text(svg, MARGIN, 32, PLOT_START, 20, line);
    describe_host(bench, line);
    dp_plot_text(svg, MARGIN, 56, PLOT_START, TEXT_SIZE, line);
    describe_device(bench, line);
    dp_plot_text(svg, MARGIN, 76, PLOT_START, TEXT_SIZE, line);
    if (info->simulated)
        dp_plot_text(svg, MARGIN, 104, PLOT_START, 20, "WARNING: " SIMULATOR_WARNING);
    for (int which = 0; which < (info->backend == DIPOLAR_BACKEND_CUDA ? MEASURES : 1); which++)
        dp_plot_key(svg, MARGIN + which * CELL_WIDTH, 130, STYLES[which], false, KEYS[which]);
}

static void draw_sweep(text_buffer *svg, const sweep *result, int left, int top, bool is_simulated) {
    plot_panel panel = {
        svg,
        left + 90,
        top + 32,
        CELL_WIDTH - 110,
        CELL_HEIGHT - 90,
        .x = {.is_log = true, .label = "events per call"},
        .y = {.is_log = true, .label = result->load.per_dipole ? "10^{6} dipoles / s" : "10^{6} events / s"}};
    double sizes[MOST_SIZES] = {0}, rates[MEASURES][MOST_SIZES], lowest = INFINITY, highest = 0;
    for (int n = 0; n < result->count; n++) {
        sizes[n] = (double)result->points[n].events;
        for (int which = 0; which < result->measures; which++) {
            rates[which][n] = 1e3 / result->points[n].times[which].median;
            lowest = fmin(lowest, rates[which][n]);
            highest = fmax(highest, rates[which][n]);
        }
    }
    dp_plot_fit(&panel.x, sizes[0] / 2, sizes[result->count - 1] * 2, 0, 0);
    dp_plot_fit(&panel.y, lowest / 2, highest * 2, 0, 0);
    for (int which = 0; which < result->measures && which < MEASURES; which++) {
        dp_plot_line(&panel, result->count, sizes, rates[which], STYLES[which]);
        dp_plot_markers(&panel, result->count, sizes, rates[which], STYLES[which]);
    }
    dp_plot_frame(&panel);

    char title[LINE_SIZE];
    (void)snprintf(title, sizeof title, "%s: check %s (%.0e)", result->load.name,
                   result->passed ? "passed" : "FAILED", result->error);
    dp_plot_text(svg, panel.left, panel.top - 9, PLOT_START, TEXT_SIZE, title);
    /* So that a panel cut out of the page still says it. */
    if (is_simulated)
        dp_plot_text(svg, panel.left + panel.width / 2, panel.top + 28, PLOT_MIDDLE, TEXT_SIZE,
                     "simulated: means nothing");
}

int plot_benchmark(const benchmark *bench, const char *path) {
    text_buffer svg = {0};
    const int rows = (bench->count + COLUMNS - 1) / COLUMNS;
    dp_plot_begin(&svg, COLUMNS * CELL_WIDTH, HEADER_HEIGHT + rows * CELL_HEIGHT, "dipolar bench");
    draw_header(&svg, bench);
    for (int n = 0; n < bench->count; n++)
        draw_sweep(&svg, &bench->results[n], n % COLUMNS * CELL_WIDTH,
                   HEADER_HEIGHT + n / COLUMNS * CELL_HEIGHT, bench->info->simulated);
    dp_plot_end(&svg);
    dipolar_error error;
    const dipolar_status status = dp_write_file(path, &svg, &error);
    dp_text_free(&svg);
    return status == DIPOLAR_OK ? EXIT_OK : report_error(&error);
}
