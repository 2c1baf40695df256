/* The results of `dipolar bench`, as text or JSON, with the machine and the versions that gave them. */
#include <inttypes.h>
#include <stdio.h>
#include <sys/utsname.h>

#include "bench.h"

#ifdef __clang__
#define COMPILER "Clang " __clang_version__
#else
#define COMPILER "GCC " __VERSION__
#endif

static void identify_host(benchmark *bench) {
    struct utsname names;
    if (uname(&names) >= 0)
        (void)snprintf(bench->system, sizeof bench->system, "%s %s %s", names.sysname, names.release,
                       names.machine);
    (void)snprintf(bench->processor, sizeof bench->processor, "an unnamed processor");
    FILE *file = fopen("/proc/cpuinfo", "r");
    if (!file)
        return;
    char line[LINE_SIZE];
    while (fgets(line, sizeof line, file) && sscanf(line, "model name : %127[^\n]", bench->processor) != 1)
        continue;
    (void)fclose(file);
}

typedef struct version {
    char text[24];
} version;

static version cuda_version(int number) {
    version v;
    (void)snprintf(v.text, sizeof v.text, "%d.%d", number / 1000, number % 1000 / 10);
    return v;
}

void describe_host(const benchmark *bench, char line[LINE_SIZE]) {
    (void)snprintf(line, LINE_SIZE, "%s, %s, %s", bench->processor, bench->system, COMPILER);
}

void describe_device(const benchmark *bench, char line[LINE_SIZE]) {
    const dipolar_engine_info *info = bench->info;
    line[0] = '\0';
    if (info->backend == DIPOLAR_BACKEND_CUDA)
        (void)snprintf(line, LINE_SIZE, "sm_%d, %d multiprocessors, %.1f GB, driver for CUDA %s, runtime %s",
                       info->compute_capability, info->multiprocessors, 1e-9 * (double)info->device_bytes,
                       cuda_version(info->driver_version).text, cuda_version(info->runtime_version).text);
}

static void json_machine(benchmark *bench) {
    const dipolar_engine_info *info = bench->info;
    json *out = &bench->out;
    dp_json_string(out, "warning", info->simulated ? SIMULATOR_WARNING : NULL);
    dp_json_string(out, "timer", info->backend == DIPOLAR_BACKEND_CUDA ? "cuda_events" : "wall_clock");
    dp_json_begin_object(out, "host");
    dp_json_string(out, "processor", bench->processor);
    dp_json_string(out, "system", bench->system);
    dp_json_string(out, "compiler", COMPILER);
    dp_json_end_object(out);
    if (info->backend != DIPOLAR_BACKEND_CUDA)
        return;
    dp_json_begin_object(out, "device");
    dp_json_string(out, "name", info->hardware);
    dp_json_integer(out, "compute_capability", info->compute_capability);
    dp_json_integer(out, "multiprocessors", info->multiprocessors);
    dp_json_integer(out, "bytes", info->device_bytes);
    dp_json_string(out, "driver", cuda_version(info->driver_version).text);
    dp_json_string(out, "runtime", cuda_version(info->runtime_version).text);
    dp_json_end_object(out);
}

void begin_bench_report(benchmark *bench) {
    identify_host(bench);
    const timing add = time_dependent_add(bench->sweeps.limit.seconds / 4);
    if (bench->chosen.json) {
        dp_json_begin_object(&bench->out, NULL);
        dp_json_string(&bench->out, "version", dipolar_version());
        json_engine(&bench->out, &bench->chosen, bench->sweeps.setup.engine);
        json_machine(bench);
        dp_json_number(&bench->out, "dependent_add_ns", add.median);
        dp_json_begin_array(&bench->out, "workloads");
        return;
    }
    char line[LINE_SIZE];
    print_engine(&bench->chosen, bench->sweeps.setup.engine);
    describe_device(bench, line);
    if (*line)
        printf("%-10s %s\n", "device", line);
    describe_host(bench, line);
    printf("%-10s %s\n", "host", line);
    if (bench->info->simulated)
        printf("%-10s %s\n", "warning", SIMULATOR_WARNING);
    printf("a dependent add takes %.2f ns\n\n%-10s %10s %10s  %-7s %-8s %s\n", add.median, "workload",
           "median ns", "best ns", "per", "error", "work");
}

static const char *unit_of(const workload *load) { return load->per_dipole ? "dipole" : "event"; }

static const char *source_of(const workload *load) {
    return load->amplitudes == DIPOLAR_AMPLITUDES_RECURSION ? ", by recursion" : "";
}

static void print_sweep(const sweep *result) {
    static const char *const NAMES[MEASURES] = {"end to end", "resident", "in kernels"};
    const workload *load = &result->load;
    const timing *time = &result->points[result->fastest].times[END_TO_END];
    printf("%-10s %10.2f %10.2f  %-7s %-8.1e %s: %s%s\n", load->name, time->median, time->best, unit_of(load),
           result->error, load->process, load->description, source_of(load));
    for (int n = 0; n < result->count && result->count * result->measures > 1; n++) {
        printf("%10" PRId64 " events:", result->points[n].events);
        for (int which = 0; which < result->measures && which < MEASURES; which++)
            printf("  %9.3e/s %s", 1e9 / result->points[n].times[which].median, NAMES[which]);
        printf("\n");
    }
    (void)fflush(stdout);
}

static void json_timing(json *out, timing time) {
    dp_json_number(out, "median_ns", time.median);
    dp_json_number(out, "best_ns", time.best);
    dp_json_number(out, "per_second", 1e9 / time.median);
}

static void json_point(json *out, const sweep_point *point, int measures) {
    static const char *const KEYS[MEASURES] = {"end_to_end", "resident", "kernel"};
    dp_json_begin_object(out, NULL);
    dp_json_integer(out, "events", point->events);
    dp_json_number(out, "error", point->error);
    for (int which = 0; which < measures && which < MEASURES; which++) {
        dp_json_begin_object(out, KEYS[which]);
        json_timing(out, point->times[which]);
        dp_json_end_object(out);
    }
    dp_json_end_object(out);
}

static void json_sweep(json *out, const sweep *result, double allowed) {
    const workload *load = &result->load;
    const sweep_point *fastest = &result->points[result->fastest];
    char description[LINE_SIZE];
    (void)snprintf(description, sizeof description, "%s%s", load->description, source_of(load));
    dp_json_begin_object(out, NULL);
    dp_json_string(out, "name", load->name);
    dp_json_string(out, "description", description);
    dp_json_string(out, "process", load->process);
    dp_json_string(out, "amplitudes", amplitudes_name(load->amplitudes));
    dp_json_integer(out, "events_per_call", fastest->events);
    dp_json_string(out, "per", unit_of(load));
    dp_json_integer(out, "units_per_event", result->units_per_event);
    json_timing(out, fastest->times[END_TO_END]);
    dp_json_begin_object(out, "check");
    dp_json_bool(out, "passed", result->passed);
    dp_json_number(out, "error", result->error);
    dp_json_number(out, "allowed", allowed);
    dp_json_end_object(out);
    dp_json_begin_array(out, "sweep");
    for (int n = 0; n < result->count; n++)
        json_point(out, &result->points[n], result->measures);
    dp_json_end_array(out);
    dp_json_end_object(out);
}

void report_sweep(benchmark *bench, const sweep *result) {
    if (bench->chosen.json)
        json_sweep(&bench->out, result, bench->sweeps.allowed);
    else
        print_sweep(result);
}

void end_bench_report(benchmark *bench, bool passed) {
    if (!bench->chosen.json)
        return;
    dp_json_end_array(&bench->out);
    dp_json_bool(&bench->out, "passed", passed);
    dp_json_end_object(&bench->out);
}
