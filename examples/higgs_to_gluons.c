/* A generator's own amplitudes: h -> g g g in the heavy-top limit, in units of the Born h -> g g.
 * It integrates real minus dipoles over phase space, which is known to give (alpha_s / 2 pi) 19/6. */
#include <dipolar.h>
#include <math.h>
#include <stdio.h>

static const double PI = 3.141592653589793, C_A = 3, HIGGS_MASS = 125;

static double dot(const double *p, const double *q) {
    return p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3];
}

/* The two gluons have opposite colour charges, and a scalar's decay favours neither linear polarisation. */
static int born(void *user, const dipolar_born_request *request) {
    (void)user;
    for (int64_t n = 0; n < request->points->count; n++) {
        const double *v = request->vector + 4 * n;
        request->colour[n] = -C_A;
        request->spin[n] = -C_A * -dot(v, v) / 2;
    }
    return 0;
}

static int real(void *user, const dipolar_points *points, double *squared) {
    (void)user;
    for (int64_t n = 0; n < points->count; n++) {
        const double *g1 = points->momenta + 16 * n + 4, *g2 = g1 + 4, *g3 = g2 + 4;
        const double s = 2 * dot(g1, g2), t = 2 * dot(g1, g3), u = 2 * dot(g2, g3), m2 = s + t + u;
        const double helicities = (pow(m2, 4) + pow(s, 4) + pow(t, 4) + pow(u, 4)) / (m2 * m2 * s * t * u);
        squared[n] = 8 * PI * points->alpha_s[n] * C_A * helicities * 2 / 6; /* 2!/3! for identical gluons */
    }
    return 0;
}

int main(void) {
    const dipolar_provider provider = {.size = sizeof provider, .born = born, .real = real};
    const dipolar_generator generator = {.size = sizeof generator, .seed = 1};
    dipolar_totals totals;
    const dipolar_batch batch = {
        .size = sizeof batch, .count = 200000, .generator = &generator, .totals = &totals};

    dipolar_options *options = NULL;
    dipolar_plan *plan = NULL;
    dipolar_engine *engine = NULL;
    dipolar_error error;
    const int failed = dipolar_options_create(&options, &error) ||
                       dipolar_options_set_provider(options, &provider, &error) ||
                       dipolar_plan_parse("h > g g g", options, &plan, &error) ||
                       dipolar_engine_create(NULL, &engine, &error) ||
                       dipolar_evaluate(engine, plan, &batch, &error);
    if (failed) {
        (void)fprintf(stderr, "%s\n", error.message);
    } else {
        const double volume_ratio = HIGGS_MASS * HIGGS_MASS / (32 * PI * PI); /* of three and two particles */
        const double integral = volume_ratio * totals.weight / (double)batch.count;
        const double alpha_s = dipolar_options_get(options, DIPOLAR_ALPHA_S);
        printf("real - dipoles = (alpha_s / 2 pi) %.3f, expected %.3f\n", integral * 2 * PI / alpha_s,
               19.0 / 6);
    }
    dipolar_engine_destroy(engine);
    dipolar_plan_destroy(plan);
    dipolar_options_destroy(options);
    return failed;
}
