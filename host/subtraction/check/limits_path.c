/* Evaluates real and dipoles along a path into a limit. */
#include "host/subtraction/check/limits_path.h"

#include <math.h>
#include <stdlib.h>

#include "dipolar/evaluate.h"
#include "host/base/error.h"
#include "host/subtraction/check/points.h"
#include "host/subtraction/dipoles/plan.h"
#include "host/subtraction/reference/dipoles.h"
#include "kernels/base/event/limits.h"

enum { MOST_DIPOLES = MAX_LEGS * (MAX_LEGS - 1) / 2 * (MAX_LEGS - 2) };

/* A Born is resolved if its least p.q exceeds this part of that in the Born which the path tends to. One that
 * is near a pole by chance makes the sum settle later, which a provider has not the digits for. */
static double least_resolution(const limit_path *path) { return path->in_doubles ? 0.5 : 0.01; }

typedef struct walker {
    dipolar_engine *engine;
    const dipolar_plan *plan;
    limit_path *path;
    bool scales_mass;
    bool kept[MOST_DIPOLES];
} walker;

static bool is_singular_in(const dipolar_dipole *dipole, dipolar_limit limit) {
    const bool emits_it = dipole->emitted == limit.emitted, absorbs_it = dipole->emitter == limit.emitted;
    if (limit.region == DIPOLAR_REGION_SOFT)
        return emits_it || absorbs_it;
    return (emits_it && dipole->emitter == limit.partner) || (absorbs_it && dipole->emitted == limit.partner);
}

static int heavier_leg(const dipolar_process *process, dipolar_limit pair) {
    return process->masses[pair.emitted] > process->masses[pair.partner] ? pair.emitted : pair.partner;
}

/* The pair's flavour gets the mass m = lambda W, where W is sqrt(s) less all final masses. */
static dipolar_status scale_mass(const dipolar_process *process, const dipolar_approach *approach,
                                 double lambda, dipolar_options *options, dipolar_error *error) {
    const int code = process->flavours[heavier_leg(process, approach->limit)];
    double available = approach->sqrt_s, shares = 1;
    for (int leg = process->incoming; leg < process->legs; leg++) {
        if (abs(process->flavours[leg]) == abs(code))
            shares += lambda;
        else
            available -= process->masses[leg];
    }
    return dipolar_options_set_mass(options, code, lambda * available / shares, error);
}

/* The plan at a point of the path, with all dipoles but no table yet. The caller destroys it in any case. */
static dipolar_status list_dipoles_at(const walker *w, int point, dipolar_plan **listed,
                                      dipolar_error *error) {
    dipolar_plan *const plan = *listed = calloc(1, sizeof *plan);
    if (!plan)
        return FAIL_MEMORY(error);
    plan->options = w->plan->options;
    plan->amplitudes = w->plan->amplitudes;
    if (w->scales_mass)
        TRY(scale_mass(&w->plan->real.view, &w->path->approach, w->path->lambda[point], &plan->options,
                       error));
    dp_process_init(&plan->real, &w->plan->real.flavours, &plan->options);
    return dp_list_dipoles(plan, error);
}

static void make_point(const dipolar_plan *plan, const limit_path *path, int point,
                       reference_vector *momenta) {
    dipolar_approach approach = path->approach;
    approach.lambda = path->lambda[point];
    dp_limit_point(plan, &approach, momenta);
}

static double born_resolution(const dipolar_plan *plan, const dipolar_dipole *dipole,
                              const reference_vector *momenta) {
    reference_dipole result;
    dp_reference_dipole(&plan->real.view, dipole, NULL, 0, momenta, &result);
    double least = INFINITY;
    for (int i = 0; i < dipole->born->legs; i++)
        for (int j = 0; j < i; j++) {
            const double product = (double)minkowski(result.mapped[i], result.mapped[j]);
            least = isnan(product) ? 0 : fmin(least, product);
        }
    return least;
}

/* The jet function. A dipole whose Born still holds the soft or collinear partons is as singular as the real,
 * and belongs to another order. It is cut once, at the path's end, so that the sum is smooth in lambda. */
static void cut_on_borns(walker *w, const dipolar_plan *deepest) {
    limit_path *const path = w->path;
    reference_vector momenta[MAX_LEGS];
    make_point(deepest, path, path->points - 1, momenta);
    double cut = INFINITY;
    for (int n = 0; n < deepest->dipole_count; n++)
        if (is_singular_in(&deepest->dipoles[n], path->approach.limit) && path->dipoles++ == 0)
            cut = least_resolution(path) * born_resolution(deepest, &deepest->dipoles[n], momenta);
    for (int n = 0; n < deepest->dipole_count; n++) {
        w->kept[n] = born_resolution(deepest, &deepest->dipoles[n], momenta) > cut;
        path->removed += !w->kept[n];
    }
}

/* Taking the cut dipoles out of the plan leaves `weight` its digits, and never asks for a singular Born. */
static dipolar_status tabulate_kept(const walker *w, dipolar_plan *plan, dipolar_error *error) {
    const int listed = plan->dipole_count;
    plan->dipole_count = 0;
    for (int n = 0; n < listed; n++)
        if (w->kept[n])
            plan->dipoles[plan->dipole_count++] = plan->dipoles[n];
    return dp_tabulate_plan(plan, error);
}

static void record_point(const dipolar_plan *plan, const dipolar_batch *batch, int64_t event, int point,
                         limit_path *path) {
    const dipolar_limit limit = path->approach.limit;
    const double real = batch->real[event];
    path->remainder[point] = -batch->weight[event] / real;

    /* 4.1 and 4.5. The powers of sqrt(s) make the real a pure number, in case the energy changes. */
    const double energy = batch->momenta[event * plan->real.view.legs * 4];
    path->residue[point] = real * pow(energy, 2 * (plan->real.view.legs - 4)) *
                           pow(path->lambda[point], limit.region == DIPOLAR_REGION_COLLINEAR ? 1 : 2);

    path->share[point] = isfinite(real) ? 0 : NAN;
    for (int n = 0; n < plan->dipole_count; n++) {
        const int64_t at = event * plan->dipole_count + n;
        if (is_singular_in(&plan->dipoles[n], limit))
            path->share[point] += batch->scalar[at] == 0 ? NAN : fabs(batch->value[at] / real);
    }
}

static dipolar_status evaluate_points(const walker *w, const dipolar_plan *plan, int first, int count,
                                      dipolar_error *error) {
    const int legs = plan->real.view.legs;
    double momenta[MOST_PATH_POINTS * MAX_LEGS * 4], real[MOST_PATH_POINTS], weight[MOST_PATH_POINTS];
    for (int event = 0; event < count; event++) {
        reference_vector exact[MAX_LEGS];
        make_point(plan, w->path, first + event, exact);
        for (int at = 0; at < legs * 4; at++)
            momenta[event * legs * 4 + at] = (double)exact[at / 4].c[at % 4];
    }
    const size_t terms = (size_t)count * (size_t)plan->dipole_count;
    double *const by_dipole = calloc(2 * terms + 1, sizeof *by_dipole);
    if (!by_dipole)
        return FAIL_MEMORY(error);
    const dipolar_batch batch = {.size = sizeof batch,
                                 .count = count,
                                 .momenta = momenta,
                                 .scalar = by_dipole,
                                 .value = by_dipole + terms,
                                 .real = real,
                                 .weight = weight};
    const dipolar_status status = dipolar_evaluate(w->engine, plan, &batch, error);
    for (int event = 0; event < count && status == DIPOLAR_OK; event++)
        record_point(plan, &batch, event, first + event, w->path);
    free(by_dipole);
    return status;
}

/* Points that share a plan. The first stretch to be walked must end the path. */
static dipolar_status walk_stretch(walker *w, int first, int count, dipolar_error *error) {
    dipolar_plan *plan = NULL;
    dipolar_status status = list_dipoles_at(w, first, &plan, error);
    if (status == DIPOLAR_OK && first + count == w->path->points)
        cut_on_borns(w, plan);
    if (status == DIPOLAR_OK)
        status = tabulate_kept(w, plan, error);
    if (status == DIPOLAR_OK)
        status = evaluate_points(w, plan, first, count, error);
    dipolar_plan_destroy(plan);
    return status;
}

static void choose_lambdas(const walker *w, double step) {
    limit_path *const path = w->path;
    const dipolar_process *const process = &w->plan->real.view;
    double decades = 12;
    if (path->approach.limit.region == DIPOLAR_REGION_QUASI_COLLINEAR) {
        const double mass = process->masses[heavier_leg(process, path->approach.limit)];
        /* The pair's virtuality goes as lambda^2, so a provider runs out of digits twice as fast. */
        decades = path->in_doubles ? fmin(6, log10(0.1 * HIGHEST_ENERGY / mass)) : 8;
        step /= path->in_doubles ? 2 : 1;
    }
    const double first = fmax(1, step);
    path->points = 1 + (int)(fmax(0, decades - first) / step);
    for (int point = 0; point < path->points; point++)
        path->lambda[point] = pow(10, -first - point * step);
}

dipolar_status dp_walk_path(dipolar_engine *engine, const dipolar_plan *plan, double step, limit_path *path,
                            dipolar_error *error) {
    const bool is_quasi = path->approach.limit.region == DIPOLAR_REGION_QUASI_COLLINEAR;
    walker w = {.engine = engine, .plan = plan, .path = path, .scales_mass = is_quasi && !path->in_doubles};
    choose_lambdas(&w, step);
    if (!w.scales_mass)
        return walk_stretch(&w, 0, path->points, error);
    for (int point = path->points - 1; point >= 0; point--)
        TRY(walk_stretch(&w, point, 1, error));
    return DIPOLAR_OK;
}
