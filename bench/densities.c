#include "densities.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Successive calls take different points, so that they visit the whole of the grid that a run would. */
enum { CALLS = 32, CPU_POINTS = 520, GPU_POINTS = 1 << 18, SLOW_POINTS = 8 };

typedef struct density_trial {
    dipolar_engine *engine;
    dipolar_pdf *pdf;
    int64_t points;
    int call;
    double *x, *q2, *xf;
} density_trial;

static dipolar_status evaluate_next(void *argument, dipolar_error *error) {
    density_trial *t = argument;
    const int64_t first = t->call * t->points;
    const dipolar_pdf_batch batch = {.size = sizeof batch,
                                     .count = t->points,
                                     .layout = DIPOLAR_EVENTS_LAST,
                                     .x = t->x + first,
                                     .q2 = t->q2 + first,
                                     .xf = t->xf};
    t->call = (t->call + 1) % CALLS;
    return dipolar_pdf_evaluate(t->engine, t->pdf, &batch, error);
}

/* Evenly in the logarithms, with x from 1e-4 to 1 and Q from 10 to 1000 GeV, in no order. */
static void scatter_points(const density_trial *t) {
    for (int64_t n = 0; n < CALLS * t->points; n++) {
        t->x[n] = pow(1e-4, fmod((double)n * sqrt(2), 1));
        t->q2[n] = 100 * pow(1e4, fmod((double)n * sqrt(3), 1));
    }
}

dipolar_status time_densities(dipolar_engine *engine, const char *set, double seconds, int64_t *points,
                              timing *result, dipolar_error *error) {
    const dipolar_engine_info *info = dipolar_engine_describe(engine);
    *points = info->backend == DIPOLAR_BACKEND_CUDA ? GPU_POINTS : (int64_t)CPU_POINTS * info->threads;
    if (info->backend == DIPOLAR_BACKEND_REFERENCE || info->simulated)
        *points = SLOW_POINTS;
    density_trial t = {.engine = engine, .points = *points};
    t.xf = aligned_alloc(64, (size_t)(t.points * (DIPOLAR_PDF_FLAVOURS + 2 * CALLS)) * sizeof(double));
    if (!t.xf) {
        (void)snprintf(error->message, sizeof error->message, "out of host memory");
        return error->status = DIPOLAR_ERROR_MEMORY;
    }
    t.x = t.xf + DIPOLAR_PDF_FLAVOURS * t.points;
    t.q2 = t.x + CALLS * t.points;
    scatter_points(&t);
    dipolar_status status = dipolar_pdf_load(set, 0, &t.pdf, error);
    if (status == DIPOLAR_OK)
        status = time_call(evaluate_next, &t, t.points, seconds, result, error);
    dipolar_pdf_destroy(t.pdf);
    free(t.xf);
    return status;
}
