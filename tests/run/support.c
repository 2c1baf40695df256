#include "tests/run/support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/pdf/sets.h"

static dipolar_pdf *toy;
static void free_toy(void) { dipolar_pdf_destroy(toy); }

enum { X_KNOTS = 100 };
static double x_knot(int n) { return pow(1e-6, pow(1 - (double)n / (X_KNOTS - 1), 2)); }

dipolar_pdf *load_toy_with(const char *keys) {
    text_buffer member = {0};
    dp_print(&member, "Format: lhagrid1\n---\n");
    for (int n = 0; n < X_KNOTS; n++)
        dp_print(&member, "%.17g ", x_knot(n));
    dp_print(&member, "\n0.01 1 100 1e5\n-5 -4 -3 -2 -1 21 1 2 3 4 5\n");
    for (int row = 0; row < 4 * X_KNOTS; row++) {
        const double x = x_knot(row / 4);
        for (int code = -5; code <= 5; code++) {
            const double sea = pow(x, -0.2) * pow(1 - x, 6) * (code ? 0.2 / abs(code) + 0.005 * code : 2);
            dp_print(&member, "%.17g ", sea + (code == 1 || code == 2 ? code * sqrt(x) * pow(1 - x, 3) : 0));
        }
        dp_print(&member, "\n");
    }
    dp_print(&member, "---\n");
    char info[256];
    (void)snprintf(info, sizeof info, "AlphaS_Type: analytic\nAlphaS_OrderQCD: 1\nAlphaS_Lambda5: 0.09\n%s",
                   keys);
    dipolar_pdf *made = load_toy(info, member.bytes);
    dp_text_free(&member);
    return made;
}

const dipolar_pdf *toy_pdf(void) {
    if (toy)
        return toy;
    enter_scratch_folder();
    toy = load_toy_with("");
    assert_int_equal(atexit(free_toy), 0);
    return toy;
}

card new_card(const char *process, double sqrt_s, int64_t events) {
    card made = {
        .settings = {
            .size = sizeof made.settings, .process = process, .sqrt_s = sqrt_s, .events = events, .seed = 1}};
    assert_succeeds(dipolar_options_create(&made.options, &error));
    assert_succeeds(dipolar_analysis_create(&made.analysis, &error));
    made.settings.options = made.options;
    made.settings.analysis = made.analysis;
    if (strchr(process, 'p'))
        made.settings.pdf = toy_pdf();
    return made;
}

void free_card(card *self) {
    dipolar_options_destroy(self->options);
    dipolar_analysis_destroy(self->analysis);
}

void set_parameter(card *self, dipolar_parameter parameter, double value) {
    assert_succeeds(dipolar_options_set(self->options, parameter, value, &error));
}

void set_mass(card *self, int code, double mass) {
    assert_succeeds(dipolar_options_set_mass(self->options, code, mass, &error));
}

void set_scales(card *self, const char *mu_r, const char *mu_f) {
    assert_succeeds(dipolar_analysis_set_scale(self->analysis, DIPOLAR_MU_R, mu_r, &error));
    assert_succeeds(dipolar_analysis_set_scale(self->analysis, DIPOLAR_MU_F, mu_f, &error));
}

void set_jets(card *self, dipolar_jet_settings jets) {
    jets.size = sizeof jets;
    assert_succeeds(dipolar_analysis_set_jets(self->analysis, &jets, &error));
}

void add_cut(card *self, const char *observable, double min, double max) {
    assert_succeeds(dipolar_analysis_add_cut(self->analysis, observable, min, max, &error));
}

void add_histogram(card *self, const char *observable, int bins, double min, double max) {
    double *edges = allocate(bins + 1, sizeof *edges);
    for (int n = 0; n <= bins; n++)
        edges[n] = min + (max - min) * n / bins;
    assert_succeeds(dipolar_analysis_add_histogram(self->analysis, observable, bins, edges, &error));
    free(edges);
}

card busy_card(int64_t events) {
    card made = new_card("p p > t t~", 2000, events);
    made.settings.vary_scales = 1;
    set_mass(&made, 5, 0);
    set_scales(&made, "mt(t)", "m(t t~)/2");
    add_cut(&made, "pt(t~)", 30, INFINITY);
    add_histogram(&made, "pt(t)", 5, 20, 270);
    add_histogram(&made, "y(t)", 4, -1, 1);
    return made;
}

dipolar_run *start_run(dipolar_engine *engine, const card *self) {
    dipolar_run *run = NULL;
    assert_succeeds(dipolar_run_create(engine, &self->settings, &run, &error));
    return run;
}

dipolar_run *finish_run(dipolar_engine *engine, const card *self) {
    dipolar_run *run = start_run(engine, self);
    assert_succeeds(dipolar_run_step(run, INFINITY, &error));
    const dipolar_run_results *result = dipolar_run_result(run);
    assert_true(result->finished);
    assert_int_equal(result->statuses[DIPOLAR_EVENT_OK] + result->statuses[DIPOLAR_EVENT_RESCUED],
                     result->points[DIPOLAR_PART_SUM]);
    return run;
}

dipolar_estimate run_total(dipolar_engine *engine, const card *self) {
    dipolar_run *run = finish_run(engine, self);
    const dipolar_estimate total = dipolar_run_result(run)->totals[DIPOLAR_PART_SUM][0];
    dipolar_run_destroy(run);
    return total;
}

const char *note_with(const dipolar_run *run, const char *words) {
    const dipolar_run_results *result = dipolar_run_result(run);
    for (int n = 0; n < result->note_count; n++)
        if (strstr(result->notes[n], words))
            return result->notes[n];
    return NULL;
}

static double effort(void) {
    const char *factor = getenv("DIPOLAR_TEST_EFFORT");
#ifdef __SANITIZE_ADDRESS__
    return factor ? strtod(factor, NULL) : 1.0 / 30;
#else
    return factor ? strtod(factor, NULL) : 1;
#endif
}

int64_t points(double count) { return (int64_t)(count * effort()); }

void check_agreement(dipolar_estimate actual, dipolar_estimate expected, double resolution, const char *what,
                     const char *file, int line) {
    const double error = hypot(actual.error, expected.error), pull = (actual.value - expected.value) / error;
    print_message("%-28.28s %.7g +- %.2g, against %.7g +- %.2g: %+.1f sigma\n", what, actual.value,
                  actual.error, expected.value, expected.error, pull);
    if (!(fabs(pull) <= 4))
        fail_at(file, line, "%s is off by %.1f standard deviations", what, pull);
    /* With less effort the grids are poorer too. */
    if (!(error <= resolution / fmin(effort(), 1)))
        fail_at(file, line, "the error of %s is %g, above %g", what, error, resolution);
}
