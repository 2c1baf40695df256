/* dipolar bench: times the workloads of bench/. */
#include <string.h>

#include "bench/densities.h"
#include "bench/stopwatch.h"
#include "bench/workloads.h"
#include "command.h"
#include "report.h"
#include "values.h"

typedef struct benchmark {
    settings chosen;
    dipolar_engine *engine;
    double seconds;
    json out;
} benchmark;

static void begin_report(benchmark *bench) {
    const timing add = time_dependent_add(bench->seconds / 4);
    if (!bench->chosen.json) {
        print_engine(&bench->chosen, bench->engine);
        printf("a dependent add takes %.2f ns\n\n%-10s %10s %10s  %-7s %s\n", add.median, "workload",
               "median ns", "best ns", "per", "work");
        return;
    }
    json_begin_object(&bench->out, NULL);
    json_string(&bench->out, "version", dipolar_version());
    json_engine(&bench->out, &bench->chosen, bench->engine);
    json_number(&bench->out, "dependent_add_ns", add.median);
    json_begin_array(&bench->out, "workloads");
}

static void report_workload(benchmark *bench, const workload *load, int64_t events, timing time) {
    const char *unit = load->per_dipole ? "dipole" : "event";
    if (!bench->chosen.json) {
        printf("%-10s %10.2f %10.2f  %-7s %s: %s\n", load->name, time.median, time.best, unit, load->process,
               load->description);
        (void)fflush(stdout);
        return;
    }
    json_begin_object(&bench->out, NULL);
    json_string(&bench->out, "name", load->name);
    json_string(&bench->out, "description", load->description);
    json_string(&bench->out, "process", load->process);
    json_integer(&bench->out, "events_per_call", events);
    json_string(&bench->out, "per", unit);
    json_number(&bench->out, "median_ns", time.median);
    json_number(&bench->out, "best_ns", time.best);
    json_end_object(&bench->out);
}

static int time_workload(benchmark *bench, const workload *load) {
    trial t;
    timing time = {0, 0};
    dipolar_error error;
    const bool failed =
        open_trial(&t, load, bench->engine, bench->chosen.physics, bench->chosen.seed, &error) ||
        time_call(run_trial, &t, t.units, bench->seconds, &time, &error);
    if (!failed)
        report_workload(bench, load, t.batch.count, time);
    close_trial(&t);
    return failed ? report_error(&error) : EXIT_OK;
}

static int time_pdf(benchmark *bench, const char *set) {
    const workload load = {.name = "pdf", .description = "all flavours at one x and Q", .process = set};
    int64_t points = 0;
    timing time = {0, 0};
    dipolar_error error;
    if (time_densities(bench->engine, set, bench->seconds, &points, &time, &error) != DIPOLAR_OK)
        return report_error(&error);
    report_workload(bench, &load, points, time);
    return EXIT_OK;
}

static bool is_workload(const invocation *call, const char *name) {
    if (strcmp(name, "pdf") == 0)
        return option_text(call, "pdf") || REJECT("the workload pdf needs a set: add --pdf SET");
    suggestion best = {.typed = name};
    for (const workload *load = workloads; load->name; load++) {
        if (strcmp(load->name, name) == 0)
            return true;
        consider(&best, load->name);
    }
    return REJECT("unknown workload '%s'; the nearest is %s", name, best.nearest);
}

static bool is_wanted(const invocation *call, const workload *load) {
    for (int n = 0; n < call->positional_count; n++)
        if (strcmp(call->positionals[n], load->name) == 0)
            return true;
    return call->positional_count == 0;
}

static int run_bench(const invocation *call) {
    benchmark bench = {.chosen = call->settings, .seconds = 0.5};
    for (int n = 0; n < call->positional_count; n++)
        if (!is_workload(call, call->positionals[n]))
            return EXIT_BAD_INPUT;
    if (!option_number(call, "seconds", &bench.seconds))
        return EXIT_BAD_INPUT;
    if (!(bench.seconds > 0 && bench.seconds <= 600)) {
        report("--seconds is %g; it must be above 0 and at most 600", bench.seconds);
        return EXIT_BAD_INPUT;
    }
    if (bench.chosen.engine.threads == 0)
        bench.chosen.engine.threads = 1;
    int status = open_engine(&bench.chosen, &bench.engine);
    if (status != EXIT_OK)
        return status;
    if (dipolar_engine_describe(bench.engine)->simulated)
        report("this device is a simulator, so the times below mean nothing");

    begin_report(&bench);
    for (const workload *load = workloads; load->name && status == EXIT_OK; load++)
        if (is_wanted(call, load))
            status = time_workload(&bench, load);
    if (status == EXIT_OK && option_text(call, "pdf"))
        status = time_pdf(&bench, option_text(call, "pdf"));
    if (bench.chosen.json) {
        json_end_array(&bench.out);
        json_end_object(&bench.out);
    }
    dipolar_engine_destroy(bench.engine);
    return status;
}

const command bench_command = {
    .name = "bench",
    .summary = "measure the speed of a back end",
    .usage = "dipolar bench [WORKLOAD...] [OPTIONS]",
    .description =
        "Times each workload, or those named, through the library's public calls and on one thread\n"
        "unless --threads says otherwise. The time of a dependent add tells how fast the core is.",
    .example = "dipolar bench dipoles weight --backend simd",
    .options = {{"seconds", "S", "time for each workload (default 0.5)"},
                {"pdf", "SET", "also time this LHAPDF set, as the workload pdf"}},
    .most_positionals = MAX_POSITIONALS,
    .run = run_bench,
};
