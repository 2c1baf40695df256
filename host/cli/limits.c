/* dipolar limits: shows that the dipoles cancel the real matrix element in every singular limit. */
#include <math.h>

#include "command.h"
#include "outside.h"
#include "report.h"

enum { MOST_COLUMNS = 6, NAME_WIDTH = 18 };

static bool is_limit(const dipolar_limit_curve *curve) { return curve->verdict != DIPOLAR_VERDICT_REGULAR; }

static int count_verdicts(const dipolar_limit_report *result, dipolar_verdict verdict) {
    int count = 0;
    for (int n = 0; n < result->count; n++)
        count += result->curves[n]->verdict == verdict;
    return count;
}

static void json_curve(json *out, const dipolar_limit_curve *curve) {
    dp_json_begin_object(out, NULL);
    dp_json_string(out, "name", curve->name);
    dp_json_string(out, "region", dipolar_region_name(curve->limit.region));
    dp_json_integer(out, "emitted", curve->limit.emitted);
    dp_json_integer(out, "partner", curve->limit.partner);
    if (is_limit(curve)) {
        dp_json_string(out, "verdict", dipolar_verdict_name(curve->verdict));
        dp_json_number(out, "offset", curve->offset);
        dp_json_number(out, "uncertainty", curve->uncertainty);
        dp_json_integer(out, "dipoles", curve->dipoles);
        dp_json_integer(out, "removed", curve->removed);
        dp_json_unsigned(out, "event", curve->event);
        dp_json_numbers(out, "lambda", curve->lambda, curve->points);
        dp_json_numbers(out, "remainder", curve->remainder, curve->points);
    }
    dp_json_end_object(out);
}

static void json_result(const settings *chosen, const dipolar_engine *engine, const dipolar_plan *plan,
                        const dipolar_limit_report *result) {
    json out = json_lines(stdout);
    dp_json_begin_object(&out, NULL);
    dp_json_string(&out, "process", result->process);
    json_engine(&out, chosen, engine);
    dp_json_integer(&out, "dipoles", dipolar_plan_dipole_count(plan));
    dp_json_number(&out, "allowed", result->allowed);
    dp_json_bool(&out, "passed", result->passed);
    for (int regular = 0; regular < 2; regular++) {
        dp_json_begin_array(&out, regular ? "regular" : "limits");
        for (int n = 0; n < result->count; n++)
            if (is_limit(result->curves[n]) != regular)
                json_curve(&out, result->curves[n]);
        dp_json_end_array(&out);
    }
    dp_json_end_object(&out);
}

static void begin_row(const char *label) { printf("%-15s", label); }

static void print_points(const dipolar_limit_curve *const *curves, int count) {
    for (int point = 0; point < curves[0]->points; point++) {
        printf("  %-13.3g", curves[0]->lambda[point]);
        for (int n = 0; n < count; n++)
            printf(" %*.4e", NAME_WIDTH, curves[n]->remainder[point]);
        printf("\n");
    }
}

/* Curves of one region, side by side. With built-in amplitudes they have their lambdas in common. */
static void print_table(const dipolar_limit_curve *const *curves, int count) {
    printf("\n");
    begin_row(dipolar_region_name(curves[0]->limit.region));
    for (int n = 0; n < count; n++)
        printf(" %*s", NAME_WIDTH, curves[n]->name);
    printf("\n");
    print_points(curves, count);
    begin_row("  0");
    for (int n = 0; n < count; n++)
        printf(" %*.0e +- %.0e", NAME_WIDTH - 9, curves[n]->offset, curves[n]->uncertainty);
    printf("\n");
    begin_row("  dipoles, cut");
    for (int n = 0; n < count; n++)
        printf(" %*d, %2d", NAME_WIDTH - 4, curves[n]->dipoles, curves[n]->removed);
    printf("\n");
    begin_row("  verdict");
    for (int n = 0; n < count; n++) {
        const dipolar_verdict verdict = curves[n]->verdict;
        printf(" %*s", NAME_WIDTH,
               verdict == DIPOLAR_VERDICT_FAILED ? "FAILED" : dipolar_verdict_name(verdict));
    }
    printf("\n");
}

static void print_tables(const dipolar_limit_report *result) {
    const dipolar_limit_curve *columns[MOST_COLUMNS];
    int count = 0;
    for (int n = 0; n < result->count; n++) {
        const dipolar_limit_curve *const curve = result->curves[n];
        if (count == MOST_COLUMNS || (count > 0 && curve->limit.region != columns[0]->limit.region)) {
            print_table(columns, count);
            count = 0;
        }
        if (is_limit(curve))
            columns[count++] = curve;
    }
    if (count > 0)
        print_table(columns, count);
}

static void print_result(const settings *chosen, const dipolar_engine *engine, const dipolar_plan *plan,
                         const dipolar_limit_report *result, int limits) {
    printf("%-10s %s, %d dipoles\n", "process", result->process, dipolar_plan_dipole_count(plan));
    print_engine(chosen, engine);
    printf("%-10s sum/real - 1 against lambda, and extrapolated to 0\n", "tables");
    print_tables(result);
    printf("\n");
    for (int n = 0; n < result->count; n++)
        if (!is_limit(result->curves[n]))
            printf("%s is no limit: its Born vanishes, and the real is not singular.\n",
                   result->curves[n]->name);
    printf("%s: sum/real tends to 1 in %d of %d limits.\n", result->passed ? "Passed" : "FAILED",
           count_verdicts(result, DIPOLAR_VERDICT_PASSED), limits);
}

static int present(const invocation *call, const dipolar_engine *engine, const dipolar_plan *plan,
                   const dipolar_limit_report *result) {
    const int limits = result->count - count_verdicts(result, DIPOLAR_VERDICT_REGULAR);
    if (limits == 0) {
        report("%s has no dipoles, so no limit to test; name the real process, with the emitted parton, and "
               "give --split-heavy for g > Q Q~",
               result->process);
        return EXIT_BAD_INPUT;
    }
    if (call->settings.json)
        json_result(&call->settings, engine, plan, result);
    else
        print_result(&call->settings, engine, plan, result, limits);
    if (!result->passed)
        report("%d of %d limits fail, and %d are unresolved", count_verdicts(result, DIPOLAR_VERDICT_FAILED),
               limits, count_verdicts(result, DIPOLAR_VERDICT_UNRESOLVED));
    const char *const plot = option_text(call, "plot");
    dipolar_error error;
    if (plot && dipolar_limit_report_plot(result, plot, &error) != DIPOLAR_OK)
        return report_error(&error);
    return result->passed ? EXIT_OK : EXIT_FAILED;
}

/* The library reads 0 as its default, which nobody who types it means. */
static bool nonzero_option(const invocation *call, const char *name, double *value) {
    return option_number(call, name, value) &&
           (!option_text(call, name) || *value != 0 || REJECT("--%s: it cannot be 0", name));
}

static int carry_out(const invocation *call) {
    dipolar_limit_settings walk = {.size = sizeof walk, .seed = call->settings.seed};
    if (!nonzero_option(call, "sqrt-s", &walk.sqrt_s) || !nonzero_option(call, "step", &walk.step) ||
        !nonzero_option(call, "max-offset", &walk.allowed))
        return EXIT_BAD_INPUT;
    if (call->positional_count == 0) {
        report("limits needs a process, such as \"g g > t t~ g\"");
        return EXIT_BAD_INPUT;
    }
    dipolar_plan *plan = NULL;
    dipolar_engine *engine = NULL;
    dipolar_limit_report *result = NULL;
    dipolar_error error;
    int status = open_plan(&call->settings, call->positionals[0], &plan);
    if (status == EXIT_OK)
        status = open_engine(&call->settings, &engine);
    if (status == EXIT_OK && dipolar_test_limits(engine, plan, &walk, &result, &error) != DIPOLAR_OK) {
        status = report_error(&error);
        if (!dipolar_plan_has_real(plan))
            status = EXIT_BAD_INPUT;
    }
    if (status == EXIT_OK)
        status = present(call, engine, plan, result);
    dipolar_limit_report_destroy(result);
    close_engine(engine);
    dipolar_plan_destroy(plan);
    return status;
}

static int run_limits(const invocation *call) { return run_with_outside(call, false, carry_out); }

const command limits_command = {
    .name = "limits",
    .summary = "show that the dipoles cancel the real in every singular limit",
    .usage = "dipolar limits PROCESS [OPTIONS]",
    .description =
        "Walks into every soft, collinear and quasi-collinear limit of a real process at fixed azimuth, and\n"
        "prints sum/real - 1 against the distance lambda. Dipoles whose own Born becomes singular are cut,\n"
        "as a jet function would. It ends with 1 unless every curve tends to 0.",
    .example = "dipolar limits \"g g > t t~ g\" --plot limits.svg",
    .options = {{"plot", "FILE", "draw the curves as SVG"},
                {"sqrt-s", "GEV", "the energy (1000, or twice the masses)"},
                {"step", "X", "decades of lambda between points, 0.25 to 2 (1, or 2 above 40 dipoles)"},
                {"max-offset", "X", "the greatest sum/real - 1 at lambda = 0 that passes (1e-9)"},
                OUTSIDE_OPTIONS},
    .most_positionals = 1,
    .run = run_limits,
};
