#include "tests/limits/provider.h"

#include "host/amplitudes/closed/closed_forms.h"
#include "host/model/process.h"
#include "kernels/amplitudes/closed/closed_forms.h"

/* False for a process that vanishes. */
static bool find_form(const dipolar_points *points, closed_form *form) {
    flavour_list flavours;
    owned_process process;
    assert_succeeds(
        dp_flavours_from_codes(points->legs, points->incoming, points->flavours, &flavours, &error));
    dp_process_init(&process, &flavours, NULL);
    return dp_closed_form_squared(&process.view, NULL, dp_identical_particles(&process.view), form);
}

static vec4 vector_at(const double *components, int64_t slot) {
    const double *const p = components + 4 * slot;
    return make_vec4(p[0], p[1], p[2], p[3]);
}

/* COLOUR_MOVED adds to T_0.T_2 and T_1.T_3 what it takes from T_0.T_3 and T_1.T_2. */
static double colour_shift(const fault *wrong, const closed_form *form, const vec4 *p, double alpha_s,
                           const dipolar_born_request *request) {
    static const int signs[4][4] = {{0, 0, 1, -1}, {0, 0, -1, 1}, {1, -1, 0, 0}, {-1, 1, 0, 0}};
    const int e = request->emitter, s = request->spectator;
    if (wrong->kind != COLOUR_MOVED && !(wrong->kind == ONE_COLOUR && e + s == 2))
        return 0;
    mask fragile = no_lanes();
    const correlators first = closed_form_correlators(form, p, alpha_s, 0, 2, false, zero_vec4(), &fragile);
    return signs[e][s] * wrong->size * first.colour;
}

static int born(void *user, const dipolar_born_request *request) {
    const fault *const wrong = user;
    const dipolar_points *const points = request->points;
    closed_form form;
    const bool exists = find_form(points, &form);
    for (int64_t n = 0; n < points->count; n++) {
        vec4 p[4];
        for (int leg = 0; leg < 4; leg++)
            p[leg] = vector_at(points->momenta, 4 * n + leg);
        const vec4 v = request->vector ? vector_at(request->vector, n) : zero_vec4();
        mask fragile = no_lanes();
        correlators b = {0, 0};
        if (exists)
            b = closed_form_correlators(&form, p, points->alpha_s[n], request->emitter, request->spectator,
                                        request->vector != NULL, v, &fragile);
        if (wrong->kind == SPIN_AVERAGED || wrong->kind == SPIN_DROPPED)
            b.spin = wrong->kind == SPIN_AVERAGED ? b.colour * dot3(v, v) / 2 : 0;
        const double shift = colour_shift(wrong, &form, p, points->alpha_s[n], request);
        request->colour[n] = b.colour + shift;
        if (request->spin)
            request->spin[n] = b.spin + shift * dot3(v, v) / 2;
    }
    return 0;
}

static double spoil(const fault *wrong, double squared, double closeness) {
    if (wrong->kind == NOISY)
        return squared * (1 + wrong->size * sin(1e3 * log(fabs(squared))) / square(closeness));
    if (wrong->kind == GIVES_UP && closeness < wrong->size)
        return NAN;
    return wrong->kind == NORMALISATION ? squared * (1 + wrong->size) : squared;
}

static int real_squared(void *user, const dipolar_points *points, double *squared) {
    closed_form form;
    assert_true(find_form(points, &form));
    for (int64_t n = 0; n < points->count; n++) {
        event ev = {.alpha_s = points->alpha_s[n]};
        double least = INFINITY;
        for (int i = 0; i < points->legs; i++) {
            ev.p[i] = vector_at(points->momenta, n * points->legs + i);
            for (int j = 0; j < i; j++) {
                const int pair = pair_index(i, j);
                ev.products[pair] = dot(ev.p[i], ev.p[j]);
                ev.inverse_products[pair] = 1 / ev.products[pair];
                least = fmin(least, ev.products[pair]);
            }
        }
        squared[n] = spoil(user, closed_form_squared(&form, &ev), least / product(&ev, 0, 1));
    }
    return 0;
}

static int vanishes(void *user, int legs, int incoming, const int *flavours) {
    (void)legs;
    (void)incoming;
    return ((const fault *)user)->kind == BORN_DENIED && flavours[0] != GLUON_CODE;
}

dipolar_limit_report *test_provider(dipolar_engine *engine, const char *process, fault wrong, uint64_t seed) {
    const dipolar_provider provider = {sizeof provider, &wrong, born, real_squared, vanishes};
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set_provider(options, &provider, &error));
    dipolar_plan *const plan = plan_of(process, options);
    const dipolar_limit_settings settings = {.size = sizeof settings, .seed = seed};
    dipolar_limit_report *report = NULL;
    assert_succeeds(dipolar_test_limits(engine, plan, &settings, &report, &error));
    dipolar_plan_destroy(plan);
    dipolar_options_destroy(options);
    return report;
}

int count_verdicts(const dipolar_limit_report *report, dipolar_verdict verdict) {
    int count = 0;
    for (int n = 0; n < report->count; n++)
        count += report->curves[n]->verdict == verdict;
    return count;
}
