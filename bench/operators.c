/* The trial of a workload with STORE_OPERATORS: what a hadronic run needs at each Born point. */
#include <math.h>

#include "workloads.h"

/* Multiples of an irrational number fill (0, 1) evenly. */
static void spread(double *values, int64_t count, double step, double unit) {
    for (int64_t n = 0; n < count; n++)
        values[n] = unit * (1e-3 + 0.998 * fmod((double)n * step, 1));
}

dipolar_status open_operator_trial(trial *t, const workload *load, const dipolar_options *options,
                                   dipolar_error *error) {
    if (dipolar_operators_parse(load->process, options, NULL, &t->operators, error) != DIPOLAR_OK)
        return error->status;
    const dipolar_operators_info *info = dipolar_operators_describe(t->operators);
    const int64_t channels = info->channels, beams = info->borns[0]->incoming;
    const bool loops = load->work & ONLY_LOOPS;
    dipolar_operator_batch *batch = &t->operator_batch;
    double *momenta = NULL, *scales = NULL, *fractions = NULL, *random = NULL;
    const trial_array arrays[] = {
        {&momenta, 4 * info->borns[0]->legs},
        {&scales, 2},
        {&fractions, beams},
        {&random, 1},
        {&batch->born, loops ? 0 : channels},
        {&batch->i, loops ? 0 : 3 * channels},
        {&batch->weights, loops ? 0 : channels * beams * DIPOLAR_PARENTS * 2},
        {&batch->shifted_fractions, loops ? 0 : beams},
        {&batch->one_loop, loops ? 3 * channels : 0},
    };
    if (allocate_trial(t, load, arrays, sizeof arrays / sizeof *arrays, error) != DIPOLAR_OK)
        return error->status;
    const int64_t count = t->batch.count;
    spread(scales, 2 * count, sqrt(2), 1000);
    spread(fractions, beams * count, sqrt(3), 1);
    spread(random, count, sqrt(5), 1);
    const dipolar_operator_batch fill = {.size = sizeof fill,
                                         .count = count,
                                         .layout = DIPOLAR_EVENTS_LAST,
                                         .generator = &t->generator,
                                         .event = momenta};
    batch->size = sizeof *batch;
    batch->count = count;
    batch->layout = DIPOLAR_EVENTS_LAST;
    batch->momenta = momenta;
    batch->mu_r = scales;
    batch->mu_f = scales + count;
    batch->fractions = loops ? NULL : fractions;
    batch->random = loops ? NULL : random;
    return dipolar_operators_evaluate(t->engine, t->operators, &fill, error);
}
