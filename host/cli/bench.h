/* What the files of `dipolar bench` share. */
#ifndef DIPOLAR_HOST_CLI_BENCH_H
#define DIPOLAR_HOST_CLI_BENCH_H

#include "bench/sweep.h"
#include "settings.h"

#define SIMULATOR_WARNING "this device is a simulator, so its times mean nothing"

enum { LINE_SIZE = 512 };

typedef struct benchmark {
    settings chosen;
    sweep_settings sweeps;
    const dipolar_engine_info *info;
    char processor[LINE_SIZE / 4], system[LINE_SIZE / 2];
    json out;
    int count;
    sweep *results;
} benchmark;

void begin_bench_report(benchmark *bench);
void report_sweep(benchmark *bench, const sweep *result);
void end_bench_report(benchmark *bench, bool passed);

/* A line each. The second is empty without a device. */
void describe_host(const benchmark *bench, char line[LINE_SIZE]);
void describe_device(const benchmark *bench, char line[LINE_SIZE]);

/* Returns an exit status. */
int plot_benchmark(const benchmark *bench, const char *path);

#endif
