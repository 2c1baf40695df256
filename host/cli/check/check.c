/* dipolar check: holds a back end against the reference. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "../command.h"
#include "../dipoles.h"
#include "../report.h"
#include "exercises.h"

enum { MAX_WORDS = 8 };

/* Each case is the arguments of a check of one process. Together they have every splitting in every kind of
 * dipole, every closed form, and every kind of field in the recursion. */
static char *const suite[][MAX_WORDS] = {
    {"g g > t t~ g"},
    {"g g > b b~ g", "--mass", "b=1e-5", "--rapidity", "0.7"},
    {"u u~ > t t~ g", "--alpha-cut", "ff=0.2,fi=0.3,if=0.4,ii=0.1"},
    {"u g > b b~ u"},
    {"g u~ > t t~ u~", "--rapidity", "-1"},
    {"g g > g g g"},
    {"g g > g g"},
    {"g g > t t~"},
    {"u u~ > t t~"},
    {"e+ e- > t t~"},
    {"e+ e- > t t~ g"},
    {"e+ e- > b b~ g", "--mass", "b=1e-5"},
    {"e+ e- > t t~ g g", "--kappa", "0"},
    {"e+ e- > t t~ b b~", "--split-heavy", "b,t", "--kappa", "1.7"},
    {"e- u > e- u g"},
    {"u u~ > z g"},
    {"h > b b~ u u~ g"},
    {"u g > b b~ u g", "--split-heavy", "b", "--amplitudes", "none"},
    {"g g > d d~ g g", "--alpha-cut", "0.3", "--amplitudes", "none"},
    {"u u~ > go t1 t1~ g"},
    {"u u > u u g", "--amplitudes", "recursion"},
    {"u u~ > t t~ h g", "--amplitudes", "recursion"},
    {"u u~ > go go g", "--amplitudes", "recursion"},
    {"g g > t1 t1~ g", "--amplitudes", "recursion"},
    {"u g > d t b~", "--amplitudes", "recursion", "--mass", "b=0"},
    {"u g > t t~ b b~ u g g z h a e+ e- w+ w-"},
    {"g g > t t~, u u~ > t t~", "--operators"},
    {"u u~ > b b~", "--operators", "--mass", "b=1e-5", "--alpha-cut", "0.3"},
    {"u~ u > b b~", "--operators", "--mass", "c=1.5", "--sqrt-s", "100"},
    {"e+ e- > t t~", "--operators"},
    {"u u~ > e+ e-", "--operators"},
    {"u b > d t, d~ b > u~ t, u d~ > b~ t", "--operators", "--mass", "b=0"},
    {"e- u > e- u g", "--operators", "--split-heavy", "b,t", "--alpha-cut", "ff=0.2,fi=0.3,if=0.4"},
    {"g g > t1 t1~ g", "--operators"},
    {"e- g > e- t1 b~ go g", "--operators", "--split-heavy", "b", "--kappa", "0"},
};

/* By default a sweep has as many events as give this many dipoles, which bounds its time. */
enum {
    SUITE_DIPOLES = 1500,
    PROCESS_DIPOLES = 20000,
    DIPOLES_PER_EVENT = 6,
    DIPOLES_PER_BORN_POINT = 200,
    FEWEST_EVENTS = 12
};

typedef struct checker {
    dipolar_engine *engine;
    int dipoles_per_sweep;
    json out;
    int sweeps, exercises, failures;
    int64_t events, rescued;
    double worst[2]; /* at generic points, and elsewhere */
} checker;

/* One region of one process. */
typedef struct sweep {
    const char *name;
    const dipolar_plan *plan; /* NULL for operators */
    char *const *arguments;   /* of a case of the suite, after its process */
    dipolar_region region;
    dipolar_comparison result;
} sweep;

static void json_discrepancy(json *out, const char *key, const dipolar_plan *plan,
                             const dipolar_discrepancy *worst) {
    dp_json_begin_object(out, key);
    dp_json_number(out, "error", worst->error);
    dp_json_string(out, "output", worst->output);
    dp_json_number(out, "engine", worst->engine);
    dp_json_number(out, "reference", worst->reference);
    dp_json_integer(out, "event", worst->event);
    dp_json_number(out, "lambda", worst->lambda);
    dp_json_integer(out, "emitted", worst->limit.emitted);
    dp_json_integer(out, "partner", worst->limit.partner);
    if (worst->dipole >= 0) {
        dp_json_begin_object(out, "dipole");
        json_dipole(out, dipolar_plan_dipole(plan, worst->dipole));
        dp_json_end_object(out);
    }
    dp_json_end_object(out);
}

static void json_sweep(json *out, const sweep *s) {
    dp_json_begin_object(out, NULL);
    dp_json_string(out, "process", s->name);
    dp_json_begin_array(out, "options");
    for (char *const *word = s->arguments; *word; word++)
        dp_json_string(out, NULL, *word);
    dp_json_end_array(out);
    dp_json_string(out, "region", dipolar_region_name(s->region));
    dp_json_bool(out, "passed", s->result.passed);
    dp_json_number(out, "allowed", s->result.allowed);
    dp_json_integer(out, "events", s->result.events);
    dp_json_integer(out, "rescued", s->result.rescued);
    dp_json_integer(out, "refused", s->result.refused);
    dp_json_begin_object(out, "worst");
    for (dipolar_group group = DIPOLAR_GROUP_STATUS; dipolar_group_name(group); group++)
        if (s->result.worst[group].output)
            json_discrepancy(out, dipolar_group_name(group), s->plan, &s->result.worst[group]);
    dp_json_end_object(out);
    dp_json_end_object(out);
}

static void print_heading(void) {
    printf("\n  %-15s %6s %7s", "region", "events", "rescued");
    for (dipolar_group group = DIPOLAR_GROUP_MAPPED; dipolar_group_name(group); group++)
        printf(" %12s", dipolar_group_name(group));
    printf(" %8s\n", "allowed");
}

static void print_discrepancy(const dipolar_plan *plan, const dipolar_discrepancy *worst) {
    printf("      event %" PRId64, worst->event);
    if (worst->lambda > 0)
        printf(", lambda %.2g", worst->lambda);
    if (worst->dipole >= 0) {
        const dipolar_dipole *const dipole = dipolar_plan_dipole(plan, worst->dipole);
        printf(", dipole %d (%s, %s)", worst->dipole, dipolar_kind_name(dipole->kind),
               dipolar_splitting_name(dipole->splitting));
    }
    if (strcmp(worst->output, "status") == 0)
        printf(": the status is %s, the reference's %s\n", dipolar_event_status_name((int)worst->engine),
               dipolar_event_status_name((int)worst->reference));
    else
        printf(": %s is %.17g, the reference's %.17g\n", worst->output, worst->engine, worst->reference);
}

static void print_sweep(const sweep *s) {
    const dipolar_comparison *const result = &s->result;
    if (s->region == DIPOLAR_REGION_GENERIC) {
        printf("%s", s->name);
        for (char *const *word = s->arguments; *word; word++)
            printf(" %s", *word);
        printf("\n");
    }
    printf("  %-15s %6" PRId64 " %7" PRId64, dipolar_region_name(s->region), result->events, result->rescued);
    for (dipolar_group group = DIPOLAR_GROUP_MAPPED; dipolar_group_name(group); group++) {
        if (result->worst[group].output)
            printf(" %12.1e", result->worst[group].error);
        else
            printf(" %12s", "-");
    }
    printf(" %8.2g  %s\n", result->allowed, result->passed ? "ok" : "FAILED");
    for (int group = 0; group < DIPOLAR_GROUP_LIMIT; group++)
        if (result->worst[group].output && result->worst[group].error > result->allowed)
            print_discrepancy(s->plan, &result->worst[group]);
    if (result->refused > 0)
        printf("      %" PRId64 " events were refused\n", result->refused);
}

/* The first sweep opens the output, so that bad input leaves none. */
static void record_sweep(checker *c, const settings *chosen, const sweep *s) {
    if (c->sweeps++ == 0) {
        if (chosen->json) {
            dp_json_begin_object(&c->out, NULL);
            json_engine(&c->out, chosen, c->engine);
            dp_json_begin_array(&c->out, "sweeps");
        } else {
            print_engine(chosen, c->engine);
            print_heading();
        }
    }
    c->failures += !s->result.passed;
    c->events += s->result.events;
    c->rescued += s->result.rescued;
    double *const worst = &c->worst[s->region != DIPOLAR_REGION_GENERIC];
    for (int group = 0; group < DIPOLAR_GROUP_LIMIT; group++)
        *worst = fmax(*worst, s->result.worst[group].error);
    if (chosen->json)
        json_sweep(&c->out, s);
    else
        print_sweep(s);
}

static void record_exercise(checker *c, bool as_json, const exercise *done, exercise_result result) {
    const bool passed = result.error <= done->allowed;
    c->failures += !passed;
    if (c->exercises++ == 0) {
        if (as_json) {
            dp_json_end_array(&c->out);
            dp_json_begin_array(&c->out, "exercises");
        } else {
            printf("\n  %-15s %8s %8s %8s\n", "exercise", "events", "error", "allowed");
        }
    }
    if (!as_json) {
        printf("  %-15s %8" PRId64 " %8.1e %8.2g  %s\n", done->name, result.events, result.error,
               done->allowed, passed ? "ok" : "FAILED");
        return;
    }
    dp_json_begin_object(&c->out, NULL);
    dp_json_string(&c->out, "name", done->name);
    dp_json_bool(&c->out, "passed", passed);
    dp_json_integer(&c->out, "events", result.events);
    dp_json_number(&c->out, "error", result.error);
    dp_json_number(&c->out, "allowed", done->allowed);
    dp_json_end_object(&c->out);
}

static int run_exercises(checker *c, const settings *chosen) {
    const dipolar_engine_settings narrowest = {.size = sizeof narrowest,
                                               .backend = DIPOLAR_BACKEND_SIMD,
                                               .instruction_set = DIPOLAR_INSTRUCTIONS_BASELINE,
                                               .threads = chosen->engine.threads};
    exercise_setup setup = {chosen, c->engine, NULL};
    dipolar_error error;
    int status = dipolar_engine_create(&narrowest, &setup.witness, &error) == DIPOLAR_OK
                     ? EXIT_OK
                     : report_error(&error);
    for (const exercise *next = exercises; next->name && status == EXIT_OK; next++) {
        exercise_result result = {0};
        if (next->run(&setup, &result, &error) != DIPOLAR_OK) {
            report("the exercise '%s' failed: %s", next->name, error.message);
            status = EXIT_FAILED;
        } else if (result.events > 0) {
            record_exercise(c, chosen->json, next, result);
        }
    }
    dipolar_engine_destroy(setup.witness);
    return status;
}

/* A check that an error cut short has not passed. */
static void conclude(checker *c, bool as_json, bool complete) {
    if (as_json) {
        dp_json_end_array(&c->out);
        dp_json_integer(&c->out, "events", c->events);
        dp_json_integer(&c->out, "rescued", c->rescued);
        dp_json_number(&c->out, "worst_generic", c->worst[0]);
        dp_json_number(&c->out, "worst_singular", c->worst[1]);
        dp_json_bool(&c->out, "passed", complete && c->failures == 0);
        dp_json_end_object(&c->out);
    } else if (complete) {
        printf("\n%s: %" PRId64 " events, %" PRId64
               " of them rescued. The worst error is %.1e at generic points and "
               "%.1e elsewhere.\n",
               c->failures ? "FAILED" : "Passed", c->events, c->rescued, c->worst[0], c->worst[1]);
    }
}

static bool positive_option(const invocation *call, const char *name, double *value) {
    if (!option_number(call, name, value))
        return false;
    return !option_text(call, name) || *value > 0 || REJECT("--%s: %g is not positive", name, *value);
}

static int check_process(checker *c, const invocation *call, char *const *arguments) {
    dipolar_sample sample = {.size = sizeof sample, .seed = call->settings.seed};
    if (!option_count(call, "events", 1, 1000000000, &sample.count) ||
        !positive_option(call, "sqrt-s", &sample.sqrt_s) ||
        !option_number(call, "rapidity", &sample.rapidity) ||
        !positive_option(call, "max-error", &sample.allowed))
        return EXIT_BAD_INPUT;
    dipolar_plan *plan = NULL;
    dipolar_operators *operators = NULL;
    const char *name = call->positionals[0];
    int status = option_text(call, "operators") ? open_operators(&call->settings, name, NULL, &operators)
                                                : open_plan(&call->settings, name, &plan);
    if (status == EXIT_OK && sample.count == 0) {
        const int cost = plan ? dipolar_plan_dipole_count(plan) + DIPOLES_PER_EVENT : DIPOLES_PER_BORN_POINT;
        const int fitting = c->dipoles_per_sweep / cost;
        sample.count = fitting > FEWEST_EVENTS ? fitting : FEWEST_EVENTS;
    }
    for (; status == EXIT_OK && dipolar_region_name(sample.region); sample.region++) {
        sweep s = {plan ? dipolar_plan_process(plan)->name : name, plan, arguments, sample.region, {0}};
        dipolar_error error;
        if ((plan
                 ? dipolar_compare(c->engine, plan, &sample, &s.result, &error)
                 : dipolar_compare_operators(c->engine, operators, &sample, &s.result, &error)) != DIPOLAR_OK)
            status = report_error(&error);
        else if (s.result.events > 0)
            record_sweep(c, &call->settings, &s);
    }
    dipolar_operators_destroy(operators);
    dipolar_plan_destroy(plan);
    return status;
}

/* A case's arguments are read as if they followed the user's. */
static int check_case(checker *c, const invocation *call, char *const *words) {
    const char *positionals[MAX_WORDS] = {NULL};
    given_option given[MAX_WORDS] = {{NULL, NULL}};
    invocation extended = *call;
    extended.positionals = positionals;
    extended.given = given;
    extended.given_count = 0;
    dipolar_error error;
    if (dipolar_options_copy(call->settings.physics, &extended.settings.physics, &error) != DIPOLAR_OK)
        return report_error(&error);
    int count = 0;
    while (words[count])
        count++;
    const int status =
        parse_arguments(&extended, count, words) ? check_process(c, &extended, words + 1) : EXIT_BAD_INPUT;
    settings_destroy(&extended.settings);
    return status;
}

static int run_check(const invocation *call) {
    const bool whole_suite = call->positional_count == 0;
    checker c = {.out = json_lines(stdout),
                 .dipoles_per_sweep = whole_suite ? SUITE_DIPOLES : PROCESS_DIPOLES};
    if (whole_suite && option_text(call, "operators")) {
        report("--operators needs a Born process; the suite has the operators already");
        return EXIT_BAD_INPUT;
    }
    int status = open_engine(&call->settings, &c.engine);
    if (status == EXIT_OK && !whole_suite)
        status = check_process(&c, call, (char *const[]){NULL});
    for (size_t n = 0; status == EXIT_OK && whole_suite && n < sizeof suite / sizeof *suite; n++)
        status = check_case(&c, call, suite[n]);
    if (status == EXIT_OK && whole_suite)
        status = run_exercises(&c, &call->settings);
    if (c.sweeps > 0) {
        conclude(&c, call->settings.json, status == EXIT_OK);
    } else if (status == EXIT_OK) {
        report("there is nothing to check in a process with one final leg");
        status = EXIT_BAD_INPUT;
    }
    close_engine(c.engine);
    if (status != EXIT_OK || c.failures == 0)
        return status;
    report("the back end fails %d of %d comparisons", c.failures, c.sweeps + c.exercises);
    return EXIT_FAILED;
}

const command check_command = {
    .name = "check",
    .summary = "hold a back end against the binary128 reference",
    .usage = "dipolar check [PROCESS] [OPTIONS]",
    .description =
        "Compares every output of a back end with the paper's formulas in binary128, at generic points and\n"
        "on the way into each soft, collinear, quasi-collinear and threshold limit. Without PROCESS it runs\n"
        "a suite that has every kind of dipole, operator and amplitude, and then totals, a large batch,\n"
        "device arrays, the recursion, a rescue and a short run. It ends with 1 if anything disagrees.",
    .example = "dipolar check \"g g > t t~ g\" --events 20\n"
               "dipolar check \"g g > t t~\" --operators --events 10",
    .options = {{"events", "N", "events per region (as many as take a few seconds in all)"},
                {"sqrt-s", "GEV", "the energy, where the region leaves it free (1000, or twice the masses)"},
                {"rapidity", "Y", "of the centre of mass (0)"},
                {"max-error", "X", "the greatest error that passes (1e-12 at generic points, else 1e-9)"},
                {"operators", NULL, "take PROCESS as a Born, and check I, P and K, to 1e-10"}},
    .most_positionals = 1,
    .run = run_check,
};
