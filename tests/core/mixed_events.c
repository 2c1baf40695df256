#include "tests/core/mixed_events.h"

#include <math.h>
#include <string.h>

/* A gluon of 1e-5 GeV, with the tops recoiling against it. */
static void make_soft(double p[5][4], double angle) {
    const double energy = 1e-5, top = 500 - energy / 2, across = sqrt(top * top - 173 * 173);
    const double soft[5][4] = {{500, 0, 0, 500},
                               {500, 0, 0, -500},
                               {top, across * sin(angle), -energy / 2, across * cos(angle)},
                               {top, -across * sin(angle), -energy / 2, -across * cos(angle)},
                               {energy, 0, energy, 0}};
    memcpy(p, soft, sizeof soft);
}

double *mixed_events(int64_t count) {
    const dipolar_engine_settings settings = {.size = sizeof settings, .backend = DIPOLAR_BACKEND_SIMD};
    const dipolar_generator generator = {.size = sizeof generator, .sqrt_s = 1000, .seed = 5};
    double(*p)[5][4] = allocate(count, sizeof *p);
    const dipolar_batch batch = {.size = sizeof batch, .count = count, .generator = &generator, .event = **p};
    dipolar_engine *engine = NULL;
    dipolar_plan *plan = plan_of(MIXED_PROCESS, NULL);
    assert_succeeds(dipolar_engine_create(&settings, &engine, &error));
    assert_succeeds(dipolar_evaluate(engine, plan, &batch, &error));
    dipolar_engine_destroy(engine);
    dipolar_plan_destroy(plan);

    for (int64_t n = 0; n < count; n++) {
        if (n % 7 == 2)
            make_soft(p[n], 0.3 + 1e-3 * (double)n);
        if (n % 5 == 1)
            p[n][3][1] += 1e-6;
        if (n % 11 == 4)
            p[n][2][0] = NAN;
    }
    return **p;
}

double *transposed(const double *events, int64_t count, int64_t rows) {
    double *result = allocate(count * rows, sizeof *result);
    for (int64_t n = 0; n < count; n++)
        for (int64_t row = 0; row < rows; row++)
            result[row * count + n] = events[n * rows + row];
    return result;
}
