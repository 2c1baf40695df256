#include "stopwatch.h"

#include <stdlib.h>
#include <time.h>

enum { FEWEST_SAMPLES = 3, MOST_SAMPLES = 1001 };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static int ascending(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

dipolar_status time_call(timed_call *call, void *argument, int64_t units, double seconds, timing *result,
                         dipolar_error *error) {
    /* The first call fills the caches and allocates. */
    dipolar_status status = call(argument, error);
    double samples[MOST_SAMPLES];
    int count = 0;
    for (const double end = now() + seconds;
         count < FEWEST_SAMPLES || (count < MOST_SAMPLES && now() < end);) {
        const double start = now();
        double elapsed = 0;
        int64_t calls = 0;
        for (; status == DIPOLAR_OK && elapsed <= seconds / MOST_SAMPLES; calls++) {
            status = call(argument, error);
            elapsed = now() - start;
        }
        if (status != DIPOLAR_OK)
            return status;
        samples[count++] = 1e9 * elapsed / (double)(calls * units);
    }
    qsort(samples, (size_t)count, sizeof *samples, ascending);
    *result = (timing){samples[count / 2], samples[0]};
    return DIPOLAR_OK;
}

enum { ADDS = 100000 };

static dipolar_status add_in_a_chain(void *argument, dipolar_error *error) {
    (void)error;
    double sum = *(double *)argument;
    for (int n = 0; n < ADDS; n++)
        sum += 0.1;
    *(volatile double *)argument = sum;
    return DIPOLAR_OK;
}

timing time_dependent_add(double seconds) {
    double sum = 0;
    timing result = {0, 0};
    (void)time_call(add_in_a_chain, &sum, ADDS, seconds, &result, NULL);
    return result;
}
