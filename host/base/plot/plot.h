/* Axes, curves and labels in SVG. It needs only support/text.c, so the command line can compile it too.
 *
 * Text is escaped. In it, _{...} is a subscript, ^{...} a superscript, and ~{...} has a bar. Whatever lies
 * outside a panel's axes is drawn on its frame, and a NaN is left out. */
#ifndef DIPOLAR_HOST_BASE_PLOT_PLOT_H
#define DIPOLAR_HOST_BASE_PLOT_PLOT_H

#include "host/base/text.h"

/* Okabe and Ito's, which the colour-blind can tell apart. */
#define PLOT_BLUE "#0072b2"
#define PLOT_RED "#d55e00"

typedef struct plot_axis {
    double low, high;
    bool is_log;
    const char *label; /* NULL for an axis that shares its numbers and label with another panel. */
} plot_axis;

/* In pixels from the top left. */
typedef struct plot_panel {
    text_buffer *svg;
    double left, top, width, height;
    plot_axis x, y;
} plot_panel;

typedef struct plot_style {
    const char *colour;
    bool is_dashed;
} plot_style;

typedef enum plot_anchor { PLOT_START, PLOT_MIDDLE, PLOT_END } plot_anchor;

void dp_plot_begin(text_buffer *svg, int width, int height, const char *title);
void dp_plot_end(text_buffer *svg);
void dp_plot_text(text_buffer *svg, double x, double y, plot_anchor anchor, int size, const char *words);

/* Sets the range to hold `low` to `high`, with margins that are fractions of that span. */
void dp_plot_fit(plot_axis *axis, double low, double high, double below, double above);

/* With ticks, numbers and labels. Draw it last. */
void dp_plot_frame(const plot_panel *panel);

void dp_plot_line(const plot_panel *panel, int count, const double *x, const double *y, plot_style style);
void dp_plot_markers(const plot_panel *panel, int count, const double *x, const double *y, plot_style style);

/* These take bins + 1 edges. */
void dp_plot_steps(const plot_panel *panel, int bins, const double *edges, const double *y, plot_style style);
void dp_plot_band(const plot_panel *panel, int bins, const double *edges, const double *low,
                  const double *high, plot_style style);
void dp_plot_error_bars(const plot_panel *panel, int bins, const double *edges, const double *y,
                        const double *errors, plot_style style);

/* An entry of a legend, with its left end at (x, y) in pixels. */
void dp_plot_key(text_buffer *svg, double x, double y, plot_style style, bool has_band, const char *words);

#endif
