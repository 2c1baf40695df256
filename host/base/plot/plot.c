#include "host/base/plot/plot.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MINUS "\u2212"
#define BAND_OPACITY "0.22"

enum { NUMBER_SIZE = 14, LABEL_SIZE = 16, MAJOR_TICK = 8, MINOR_TICK = 4 };

static void print_character(text_buffer *svg, uint32_t character) {
    const bool is_xml = character >= ' ' && (character | 1) != 0xffff;
    if (is_xml && character <= '~' && !strchr("<>&\"'", (int)character))
        dp_print(svg, "%c", (int)character);
    else
        dp_print(svg, "&#x%x;", is_xml ? (unsigned)character : ' ');
}

/* '_', '^' or '~' if such a group begins here; otherwise 0. */
static int mark_at(const char *words) {
    return strchr("_^~", *words) && words[1] == '{' && strchr(words, '}') ? *words : 0;
}

/* Scripts are placed with dy, since not every viewer knows baseline-shift. */
static void print_markup(text_buffer *svg, int size, const char *words) {
    double shift = 0; /* Of the pen, from the baseline. */
    while (*words) {
        const int mark = mark_at(words);
        const double wanted = size * (mark == '_' ? 0.22 : mark == '^' ? -0.4 : 0);
        dp_print(svg, "<tspan dy=\"%.1f\" font-size=\"%.1f\"%s>", wanted - shift,
                 wanted != 0 ? 0.72 * size : size, mark == '~' ? " text-decoration=\"overline\"" : "");
        shift = wanted;
        words += mark ? 2 : 0;
        while (*words && (mark ? *words != '}' : !mark_at(words)))
            print_character(svg, dp_next_character(&words));
        words += mark != 0;
        dp_print(svg, "</tspan>");
    }
}

static void print_text(text_buffer *svg, double x, double y, int angle, plot_anchor anchor, int size,
                       const char *words) {
    static const char *const ANCHORS[] = {"start", "middle", "end"};
    dp_print(svg,
             "<text transform=\"translate(%.1f %.1f) rotate(%d)\" text-anchor=\"%s\" xml:space=\"preserve\">",
             x, y, angle, ANCHORS[anchor]);
    print_markup(svg, size, words);
    dp_print(svg, "</text>\n");
}

void dp_plot_text(text_buffer *svg, double x, double y, plot_anchor anchor, int size, const char *words) {
    print_text(svg, x, y, 0, anchor, size, words);
}

void dp_plot_begin(text_buffer *svg, int width, int height, const char *title) {
    dp_print(svg,
             "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\" "
             "font-family=\"Helvetica, Arial, sans-serif\">\n<title>",
             width, height, width, height);
    while (*title)
        print_character(svg, dp_next_character(&title));
    dp_print(svg, "</title>\n<rect width=\"%d\" height=\"%d\" fill=\"white\"/>\n", width, height);
}

void dp_plot_end(text_buffer *svg) { dp_print(svg, "</svg>\n"); }

void dp_plot_fit(plot_axis *axis, double low, double high, double below, double above) {
    if (axis->is_log) {
        low = log10(low);
        high = log10(high);
    }
    if (!isfinite(high - low) || low > high) {
        low = 0;
        high = 1;
    }
    const double span = high - low > 1e-9 * fabs(high) ? high - low : high != 0 ? 0.5 * fabs(high) : 1;
    low -= below * span;
    high += above * span;
    axis->low = axis->is_log ? pow(10, low) : low;
    axis->high = axis->is_log ? pow(10, high) : high;
}

/* From 0 to 1. */
static double along(const plot_axis *axis, double value) {
    const double fraction = axis->is_log ? log(value / axis->low) / log(axis->high / axis->low)
                                         : (value - axis->low) / (axis->high - axis->low);
    return fmin(fmax(fraction, 0), 1);
}

static double pixel_x(const plot_panel *panel, double x) {
    return panel->left + panel->width * along(&panel->x, x);
}

static double pixel_y(const plot_panel *panel, double y) {
    return panel->top + panel->height * (1 - along(&panel->y, y));
}

static void print_stroke(text_buffer *svg, plot_style style, double width) {
    dp_print(svg, "\" fill=\"none\" stroke=\"%s\" stroke-width=\"%g\"%s/>\n", style.colour, width,
             style.is_dashed ? " stroke-dasharray=\"6 3\"" : "");
}

static void print_fill(text_buffer *svg, plot_style style) {
    dp_print(svg, "\" fill=\"%s\" fill-opacity=\"" BAND_OPACITY "\"/>\n", style.colour);
}

/* Draws a tick on two sides of the frame, and its number unless that is NULL. */
static void draw_tick(const plot_panel *panel, const plot_axis *axis, double value, int length,
                      const char *number) {
    text_buffer *svg = panel->svg;
    const bool is_x = axis == &panel->x;
    const double at = is_x ? pixel_x(panel, value) : pixel_y(panel, value);
    const double bottom = panel->top + panel->height;
    if (is_x)
        dp_print(svg, "<path d=\"M%.1f %.1fv%dM%.1f %.1fv%d", at, panel->top, length, at, bottom, -length);
    else
        dp_print(svg, "<path d=\"M%.1f %.1fh%dM%.1f %.1fh%d", panel->left, at, length,
                 panel->left + panel->width, at, -length);
    dp_print(svg, "\" stroke=\"black\"/>\n");
    if (number && axis->label && is_x)
        dp_plot_text(svg, at, bottom + 19, PLOT_MIDDLE, NUMBER_SIZE, number);
    else if (number && axis->label)
        dp_plot_text(svg, panel->left - 7, at + 5, PLOT_END, NUMBER_SIZE, number);
}

static void draw_numbered_tick(const plot_panel *panel, const plot_axis *axis, double value, int length,
                               text_buffer *number) {
    panel->svg->failed |= number->failed;
    draw_tick(panel, axis, value, length, number->failed ? NULL : number->bytes);
    dp_text_free(number);
}

static void print_power(text_buffer *text, const char *before, int exponent) {
    dp_print(text, "%s10^{%s%d}", before, exponent < 0 ? MINUS : "", abs(exponent));
}

/* Returns the power of ten that is taken out of the numbers. */
static int draw_linear_ticks(const plot_panel *panel, const plot_axis *axis, double pixels_per_tick) {
    const double largest = fmax(fabs(axis->low), fabs(axis->high));
    const double least_step = (axis->high - axis->low) / pixels_per_tick;
    if (!(least_step > 1e-12 * largest && least_step > 1e-300 && largest < 1e300))
        return 0;
    int decade = (int)floor(log10(least_step));
    const double leading = least_step / pow(10, decade);
    const int multiple = leading <= 2 ? 2 : leading <= 5 ? 5 : 1;
    decade += multiple == 1;
    const int minors = multiple == 2 ? 4 : 5;
    const double minor_step = multiple * pow(10, decade) / minors;
    const int exponent = largest >= 1e5 || largest < 1e-2 ? (int)floor(log10(largest)) : 0;
    const int64_t last = (int64_t)floor(axis->high / minor_step + 1e-6);
    for (int64_t i = (int64_t)ceil(axis->low / minor_step - 1e-6); i <= last; i++) {
        const double value = (double)i * minor_step;
        text_buffer number = {0};
        if (i % minors == 0)
            dp_print(&number, "%s%.*f", i < 0 ? MINUS : "",
                     i != 0 && exponent > decade ? exponent - decade : 0, fabs(value) / pow(10, exponent));
        draw_numbered_tick(panel, axis, value, i % minors == 0 ? MAJOR_TICK : MINOR_TICK, &number);
    }
    return exponent;
}

static void draw_log_ticks(const plot_panel *panel, const plot_axis *axis, double most_numbers) {
    const double decades = log10(axis->high / axis->low);
    if (!(axis->low > 0 && decades > 0 && decades < 600))
        return;
    const int stride = (int)ceil(decades / (1.5 * most_numbers));
    for (int decade = (int)floor(log10(axis->low)); decade <= (int)ceil(log10(axis->high)); decade++) {
        for (int digit = 1; digit <= (stride == 1 ? 9 : 1); digit++) {
            const double value = digit * pow(10, decade);
            if (value < axis->low * (1 - 1e-9) || value > axis->high * (1 + 1e-9))
                continue;
            text_buffer number = {0};
            const bool has_power = digit == 1 && decade % stride == 0;
            if (decades < 2 ? digit <= 2 || digit == 5 : has_power && (decade == 0 || decade == 1))
                dp_print(&number, "%g", value);
            else if (has_power)
                print_power(&number, "", decade);
            draw_numbered_tick(panel, axis, value, digit == 1 ? MAJOR_TICK : MINOR_TICK, &number);
        }
    }
}

static void draw_axis(const plot_panel *panel, const plot_axis *axis) {
    const bool is_x = axis == &panel->x;
    const double most_numbers = is_x ? panel->width / 60 : fmax(panel->height / 42, 5);
    int exponent = 0;
    if (axis->is_log)
        draw_log_ticks(panel, axis, most_numbers);
    else
        exponent = draw_linear_ticks(panel, axis, most_numbers);
    if (!axis->label)
        return;
    text_buffer label = {0};
    dp_print(&label, "%s", axis->label);
    if (exponent != 0)
        print_power(&label, "  \u00d7 ", -exponent);
    panel->svg->failed |= label.failed;
    if (!label.failed && is_x)
        dp_plot_text(panel->svg, panel->left + panel->width / 2, panel->top + panel->height + 44, PLOT_MIDDLE,
                     LABEL_SIZE, label.bytes);
    else if (!label.failed)
        print_text(panel->svg, panel->left - 62, panel->top + panel->height / 2, -90, PLOT_MIDDLE, LABEL_SIZE,
                   label.bytes);
    dp_text_free(&label);
}

void dp_plot_frame(const plot_panel *panel) {
    draw_axis(panel, &panel->x);
    draw_axis(panel, &panel->y);
    dp_print(panel->svg, "<path d=\"M%.1f %.1fh%.1fv%.1fh%.1fz", panel->left, panel->top, panel->width,
             panel->height, -panel->width);
    print_stroke(panel->svg, (plot_style){"black", false}, 1.2);
}

void dp_plot_line(const plot_panel *panel, int count, const double *x, const double *y, plot_style style) {
    dp_print(panel->svg, "<path d=\"");
    for (int i = 0; i < count; i++)
        if (!isnan(y[i]))
            dp_print(panel->svg, "%c%.2f %.2f", i == 0 || isnan(y[i - 1]) ? 'M' : 'L', pixel_x(panel, x[i]),
                     pixel_y(panel, y[i]));
    print_stroke(panel->svg, style, 1.6);
}

void dp_plot_markers(const plot_panel *panel, int count, const double *x, const double *y, plot_style style) {
    for (int i = 0; i < count; i++)
        if (!isnan(y[i]))
            dp_print(panel->svg, "<circle cx=\"%.2f\" cy=\"%.2f\" r=\"2.5\" fill=\"%s\"/>\n",
                     pixel_x(panel, x[i]), pixel_y(panel, y[i]), style.colour);
}

void dp_plot_steps(const plot_panel *panel, int bins, const double *edges, const double *y,
                   plot_style style) {
    dp_print(panel->svg, "<path d=\"");
    for (int i = 0; i < bins; i++)
        if (!isnan(y[i]))
            dp_print(panel->svg, "%c%.2f %.2fH%.2f", i == 0 || isnan(y[i - 1]) ? 'M' : 'L',
                     pixel_x(panel, edges[i]), pixel_y(panel, y[i]), pixel_x(panel, edges[i + 1]));
    print_stroke(panel->svg, style, 1.6);
}

void dp_plot_band(const plot_panel *panel, int bins, const double *edges, const double *low,
                  const double *high, plot_style style) {
    dp_print(panel->svg, "<path d=\"");
    for (int i = 0; i < bins; i++)
        if (!isnan(low[i] + high[i]))
            dp_print(panel->svg, "M%.2f %.2fH%.2fV%.2fH%.2fz", pixel_x(panel, edges[i]),
                     pixel_y(panel, low[i]), pixel_x(panel, edges[i + 1]), pixel_y(panel, high[i]),
                     pixel_x(panel, edges[i]));
    print_fill(panel->svg, style);
}

void dp_plot_error_bars(const plot_panel *panel, int bins, const double *edges, const double *y,
                        const double *errors, plot_style style) {
    dp_print(panel->svg, "<path d=\"");
    for (int i = 0; i < bins; i++)
        if (!isnan(y[i] + errors[i]))
            dp_print(panel->svg, "M%.2f %.2fV%.2f",
                     (pixel_x(panel, edges[i]) + pixel_x(panel, edges[i + 1])) / 2,
                     pixel_y(panel, y[i] - errors[i]), pixel_y(panel, y[i] + errors[i]));
    print_stroke(panel->svg, (plot_style){style.colour, false}, 1);
}

void dp_plot_key(text_buffer *svg, double x, double y, plot_style style, bool has_band, const char *words) {
    if (has_band) {
        dp_print(svg, "<path d=\"M%.1f %.1fh33v12h-33z", x, y - 6);
        print_fill(svg, style);
    }
    dp_print(svg, "<path d=\"M%.1f %.1fh33", x, y);
    print_stroke(svg, style, 1.6);
    dp_plot_text(svg, x + 41, y + 5, PLOT_START, NUMBER_SIZE, words);
}
