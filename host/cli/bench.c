/* dipolar bench: times the workloads of bench/, and holds their results against the reference. */
#include "bench.h"

#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "report.h"
#include "values.h"

static bool is_workload(const invocation *call, const char *name) {
    if (strcmp(name, "pdf") == 0)
        return option_text(call, "pdf") || REJECT("the workload pdf needs a set: add --pdf SET");
    suggestion best = {.typed = name};
    for (const workload *load = workloads; load->name; load++) {
        if (strcmp(load->name, name) == 0)
            return true;
        consider(&best, load->name);
    }
    if (!best.nearest)
        return REJECT("unknown workload '%s' (see dipolar bench --help)", name);
    return REJECT("unknown workload '%s'; the nearest is %s", name, best.nearest);
}

static bool is_named(const invocation *call, const workload *load) {
    for (int n = 0; n < call->positional_count; n++)
        if (strcmp(call->positionals[n], load->name) == 0)
            return true;
    return false;
}

static bool read_sizes(const char *text, sweep_settings *sweeps) {
    for (const char *next = text; next; sweeps->size_count++) {
        char item[32];
        const size_t length = strcspn(next, ",");
        if (sweeps->size_count == MOST_SIZES || length >= sizeof item)
            return REJECT("--sizes: '%s' is not a list of up to %d numbers", text, MOST_SIZES);
        (void)snprintf(item, sizeof item, "%.*s", (int)length, next);
        int64_t *size = &sweeps->sizes[sweeps->size_count];
        if (!parse_count("sizes", item, 1, LARGEST_SIZE, size))
            return false;
        if (sweeps->size_count > 0 && size[0] <= size[-1])
            return REJECT("--sizes: the sizes in '%s' must rise", text);
        next = next[length] ? next + length + 1 : NULL;
    }
    return true;
}

static bool read_options(const invocation *call, sweep_settings *sweeps) {
    for (int n = 0; n < call->positional_count; n++)
        if (!is_workload(call, call->positionals[n]))
            return false;
    *sweeps = (sweep_settings){.setup = {.physics = call->settings.physics, .seed = call->settings.seed},
                               .limit.seconds = 0.5,
                               .allowed = 1e-9,
                               .wants_curve = option_text(call, "plot")};
    if (!option_number(call, "seconds", &sweeps->limit.seconds) ||
        !option_count(call, "calls", 1, MOST_SAMPLES, &sweeps->limit.calls) ||
        !option_number(call, "max-error", &sweeps->allowed) ||
        !read_sizes(option_text(call, "sizes"), sweeps))
        return false;
    if (!(sweeps->limit.seconds > 0 && sweeps->limit.seconds <= 600))
        return REJECT("--seconds is %g; it must be above 0 and at most 600", sweeps->limit.seconds);
    return sweeps->allowed > 0 || REJECT("--max-error is %g; it must be above 0", sweeps->allowed);
}

/* A workload that cannot do with the amplitudes asked for is left out, unless it was asked for too. */
static int do_without(const invocation *call, const workload *load, const char *reason) {
    const bool is_needed = is_named(call, load);
    report("%s %s with --amplitudes %s: %s", load->name, is_needed ? "cannot run" : "is left out",
           amplitudes_name(chosen_amplitudes(&call->settings)), reason);
    return is_needed ? EXIT_BAD_INPUT : EXIT_OK;
}

static int time_workload(benchmark *bench, const invocation *call, workload load) {
    const dipolar_amplitudes asked = chosen_amplitudes(&bench->chosen);
    const bool is_changed = asked != DIPOLAR_AMPLITUDES_AUTO && load.amplitudes != DIPOLAR_AMPLITUDES_NONE &&
                            asked != load.amplitudes;
    if (is_changed && asked == DIPOLAR_AMPLITUDES_NONE)
        return do_without(call, &load, "it times amplitudes");
    load.amplitudes = is_changed ? asked : load.amplitudes;
    sweep *result = &bench->results[bench->count];
    dipolar_error error;
    if (run_sweep(&load, &bench->sweeps, result, &error) != DIPOLAR_OK)
        return is_changed && error.status == DIPOLAR_ERROR_UNAVAILABLE
                   ? do_without(call, &load, error.message)
                   : report_error(&error);
    bench->count++;
    report_sweep(bench, result);
    return EXIT_OK;
}

static int time_workloads(benchmark *bench, const invocation *call) {
    const workload densities = {.name = "pdf",
                                .description = "all flavours at one x and Q",
                                .process = option_text(call, "pdf"),
                                .amplitudes = DIPOLAR_AMPLITUDES_NONE,
                                .work = STORE_DENSITIES,
                                .events = 520};
    int status = EXIT_OK;
    for (const workload *load = workloads; load->name && status == EXIT_OK; load++)
        if (call->positional_count == 0 || is_named(call, load))
            status = time_workload(bench, call, *load);
    return status == EXIT_OK && densities.process ? time_workload(bench, call, densities) : status;
}

static int measure_and_report(benchmark *bench, const invocation *call) {
    if (bench->info->simulated)
        report(SIMULATOR_WARNING);
    begin_bench_report(bench);
    int status = time_workloads(bench, call);
    bool passed = status == EXIT_OK;
    for (int n = 0; n < bench->count; n++)
        passed = passed && bench->results[n].passed;
    end_bench_report(bench, passed);

    for (const sweep *result = bench->results; result < bench->results + bench->count; result++)
        if (!result->passed)
            report("%s differs from the reference by %.1e, and %.1e is allowed; run `dipolar check`",
                   result->load.name, result->error, bench->sweeps.allowed);
    if (status == EXIT_OK && option_text(call, "plot"))
        status = plot_benchmark(bench, option_text(call, "plot"));
    return status == EXIT_OK && !passed ? EXIT_FAILED : status;
}

/* Left to itself, an engine would change its kernels in the middle of a measurement. A long job ends up with
 * the specialised ones, so those are timed, on a GPU that can have them. */
static int open_steady_engine(settings *chosen, dipolar_engine **engine) {
    const bool is_automatic = chosen->engine.specialise == DIPOLAR_SPECIALISE_AUTO;
    if (is_automatic)
        chosen->engine.specialise = DIPOLAR_SPECIALISE_NEVER;
    const int status = open_engine(chosen, engine);
    const dipolar_engine_info *info = dipolar_engine_describe(*engine);
    if (status != EXIT_OK || !is_automatic || info->backend != DIPOLAR_BACKEND_CUDA || info->simulated)
        return status;
    dipolar_engine *specialising = open_specialising_twin(chosen);
    if (specialising) {
        dipolar_engine_destroy(*engine);
        *engine = specialising;
        chosen->engine.specialise = DIPOLAR_SPECIALISE_ALWAYS;
    }
    return EXIT_OK;
}

static int run_bench(const invocation *call) {
    benchmark bench = {.chosen = call->settings, .out = json_lines(stdout)};
    if (!read_options(call, &bench.sweeps))
        return EXIT_BAD_INPUT;
    if (bench.chosen.engine.threads == 0)
        bench.chosen.engine.threads = 1;
    settings for_reference = bench.chosen;
    for_reference.engine.backend = DIPOLAR_BACKEND_REFERENCE;
    size_t most = 1; /* for pdf */
    for (const workload *load = workloads; load->name; load++)
        most++;

    bench.results = calloc(most, sizeof *bench.results);
    int status = bench.results ? open_steady_engine(&bench.chosen, &bench.sweeps.setup.engine)
                               : report_out_of_memory();
    if (status == EXIT_OK)
        status = open_engine(&for_reference, &bench.sweeps.reference);
    bench.info = dipolar_engine_describe(bench.sweeps.setup.engine);
    if (status == EXIT_OK)
        status = measure_and_report(&bench, call);
    dipolar_engine_destroy(bench.sweeps.reference);
    close_engine(bench.sweeps.setup.engine);
    free(bench.results);
    return status;
}

const command bench_command = {
    .name = "bench",
    .summary = "measure the speed of a back end",
    .usage = "dipolar bench [WORKLOAD...] [OPTIONS]",
    .description =
        "Times each workload, or those named, through the library's public calls and on one thread\n"
        "unless --threads says otherwise, and holds the results against the reference. The time of a\n"
        "dependent add tells how fast the core is. A GPU is timed by CUDA events over a sweep of batch\n"
        "sizes: from end to end, with the arrays on the device, and in its kernels alone.",
    .example = "dipolar bench dipoles weight --seconds 0.01 --plot bench.svg",
    .options = {{"seconds", "S", "time for each measurement (default 0.5)"},
                {"calls", "N", "instead, exactly N calls after the one that warms up"},
                {"sizes", "N,N", "the events per call, rising (default: what suits the back end)"},
                {"plot", "FILE", "draw the rates against the batch size as SVG"},
                {"max-error", "X", "the greatest error against the reference that passes (default 1e-9)"},
                {"pdf", "SET", "also time this LHAPDF set, as the workload pdf"}},
    .most_positionals = MAX_POSITIONALS,
    .run = run_bench,
};
