/* Lists the limits of a plan, and gathers a curve and a verdict for each. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "host/base/error.h"
#include "host/subtraction/check/limits_path.h"
#include "host/subtraction/check/points.h"
#include "host/subtraction/dipoles/plan.h"

enum { MOST_LIMITS = MAX_LEGS * MAX_LEGS, MOST_PATHS = 4, MANY_DIPOLES = 40 };

typedef struct owned_curve {
    dipolar_limit_curve view;
    char name[2 * DIPOLAR_LABEL_SIZE + 32];
    limit_path path;
} owned_curve;

typedef struct owned_report {
    dipolar_limit_report view;
    owned_process process;
    const dipolar_limit_curve *views[MOST_LIMITS];
    owned_curve curves[];
} owned_report;

const char *dipolar_verdict_name(dipolar_verdict verdict) {
    static const char *const names[] = {"passed", "failed", "unresolved", "regular", "skipped"};
    return (unsigned)verdict < sizeof names / sizeof *names ? names[verdict] : NULL;
}

static dipolar_status require_amplitudes(const dipolar_plan *plan, dipolar_error *error) {
    if (plan->amplitudes.has_real && plan->amplitudes.has_borns)
        return DIPOLAR_OK;
    const char *reason = dipolar_plan_shortfall(plan);
    if (dp_has_provider(&plan->options))
        reason = "the provider has no `real` callback";
    else if (!reason)
        reason = plan->amplitudes.has_borns ? "the closed forms have its Borns only"
                                            : "the amplitudes are set to none";
    return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "the limits of '%s' need its matrix element: %s",
                plan->real.name, reason);
}

static dipolar_status adopt_settings(const dipolar_plan *plan, const dipolar_limit_settings *settings,
                                     dipolar_limit_settings *ours, dipolar_error *error) {
    if (settings)
        TRY(dp_adopt_struct(ours, sizeof *ours, settings, "dipolar_limit_settings", error));
    const bool in_doubles = dp_has_provider(&plan->options);
    if (ours->step == 0)
        ours->step = in_doubles ? 0.5 : plan->dipole_count > MANY_DIPOLES ? 2 : 1;
    if (ours->allowed == 0)
        ours->allowed = in_doubles ? 1e-6 : 1e-9;
    if (!(ours->step >= 0.25 && ours->step <= 2))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the step is %g decades; it must be from 0.25 to 2",
                    ours->step);
    if (!(ours->allowed > 0 && ours->allowed < 1))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the allowed offset is %g; it must be between 0 and 1",
                    ours->allowed);
    return dp_settle_energy(&plan->real.view, &ours->sqrt_s, error);
}

/* All that flavour allows, so that a dipole which the plan lacks by mistake is missed. A pair with a mass is
 * singular only as that mass vanishes. */
static dipolar_status list_limits(const dipolar_plan *plan, dipolar_limit *limits, int *count,
                                  dipolar_error *error) {
    const dipolar_process *const process = &plan->real.view;
    dipolar_options options = plan->options;
    dipolar_plan *whole = NULL;
    TRY(dipolar_options_set_amplitudes(&options, DIPOLAR_AMPLITUDES_NONE, error));
    TRY(dipolar_plan_create(process->legs, process->incoming, process->flavours, &options, &whole, error));
    dipolar_limit pairs[MOST_LIMITS];
    const int pair_count = dipolar_plan_limits(whole, DIPOLAR_REGION_COLLINEAR, pairs, MOST_LIMITS);
    *count = dipolar_plan_limits(whole, DIPOLAR_REGION_SOFT, limits, MOST_LIMITS);
    dipolar_plan_destroy(whole);

    for (int massive = 0; massive < 2; massive++)
        for (const dipolar_limit *pair = pairs; pair < pairs + pair_count; pair++)
            if ((process->masses[pair->emitted] + process->masses[pair->partner] > 0) == massive)
                limits[(*count)++] = (dipolar_limit){massive ? DIPOLAR_REGION_QUASI_COLLINEAR : pair->region,
                                                     pair->emitted, pair->partner};
    return DIPOLAR_OK;
}

static void begin_curve(const dipolar_process *process, dipolar_limit limit, owned_curve *curve) {
    const dipolar_label emitted = dipolar_particle_label(process->flavours[limit.emitted]);
    if (limit.region == DIPOLAR_REGION_SOFT)
        (void)snprintf(curve->name, sizeof curve->name, "%s(%d)", emitted.text, limit.emitted);
    else
        (void)snprintf(curve->name, sizeof curve->name, "%s(%d) || %s(%d)", emitted.text, limit.emitted,
                       dipolar_particle_label(process->flavours[limit.partner]).text, limit.partner);
    curve->view = (dipolar_limit_curve){.limit = limit,
                                        .name = curve->name,
                                        .verdict = DIPOLAR_VERDICT_SKIPPED,
                                        .offset = NAN,
                                        .uncertainty = NAN,
                                        .lambda = curve->path.lambda,
                                        .remainder = curve->path.remainder};
}

static bool is_more_telling(const dipolar_limit_curve *curve, const dipolar_limit_curve *other) {
    if (other->verdict == DIPOLAR_VERDICT_SKIPPED || curve->verdict == DIPOLAR_VERDICT_FAILED)
        return true;
    return curve->verdict != DIPOLAR_VERDICT_UNRESOLVED &&
           (other->verdict == DIPOLAR_VERDICT_UNRESOLVED || curve->uncertainty < other->uncertainty);
}

/* A path that passes near a zero or a pole of the Born settles late, so one without a verdict gets a
 * successor. A provider gets them all: it is seen less sharply, and on one path its fault may have little
 * effect. */
static dipolar_status follow_curve(dipolar_engine *engine, const dipolar_plan *plan,
                                   const dipolar_limit_settings *settings, int index, owned_curve *curve,
                                   dipolar_error *error) {
    const dipolar_limit limit = curve->view.limit;
    const bool in_doubles = dp_has_provider(&plan->options);
    if (in_doubles && limit.region == DIPOLAR_REGION_QUASI_COLLINEAR && plan->real.view.incoming == 1)
        return DIPOLAR_OK;
    for (int attempt = 0; attempt < MOST_PATHS; attempt++) {
        limit_path path = {.approach = {.limit = limit,
                                        .sqrt_s = settings->sqrt_s,
                                        .seed = settings->seed,
                                        .first_event = (uint64_t)(index * MOST_PATHS + attempt)},
                           .in_doubles = in_doubles};
        TRY(dp_walk_path(engine, plan, settings->step, &path, error));
        dipolar_limit_curve judged = curve->view;
        dp_judge_path(&path, settings->allowed, &judged);
        if (is_more_telling(&judged, &curve->view)) {
            curve->view = judged;
            curve->path = path;
        }
        if (judged.verdict == DIPOLAR_VERDICT_FAILED ||
            (!in_doubles && judged.verdict != DIPOLAR_VERDICT_UNRESOLVED))
            break;
    }
    return DIPOLAR_OK;
}

static dipolar_status fill_report(dipolar_engine *engine, const dipolar_plan *plan,
                                  const dipolar_limit_settings *settings, const dipolar_limit *limits,
                                  int count, owned_report *report, dipolar_error *error) {
    dp_process_init(&report->process, &plan->real.flavours, &plan->options);
    report->view = (dipolar_limit_report){.process = report->process.name,
                                          .passed = 1,
                                          .allowed = settings->allowed,
                                          .count = count,
                                          .curves = report->views};
    for (int n = 0; n < count; n++) {
        owned_curve *const curve = &report->curves[n];
        report->views[n] = &curve->view;
        begin_curve(&plan->real.view, limits[n], curve);
        TRY(follow_curve(engine, plan, settings, n, curve, error));
        const dipolar_verdict verdict = curve->view.verdict;
        report->view.passed &= verdict != DIPOLAR_VERDICT_FAILED && verdict != DIPOLAR_VERDICT_UNRESOLVED;
    }
    return DIPOLAR_OK;
}

dipolar_status dipolar_test_limits(dipolar_engine *engine, const dipolar_plan *plan,
                                   const dipolar_limit_settings *settings, dipolar_limit_report **report,
                                   dipolar_error *error) {
    REQUIRE(report, error);
    *report = NULL;
    REQUIRE(engine, error);
    REQUIRE(plan, error);
    TRY(require_amplitudes(plan, error));
    dipolar_limit_settings ours = {0};
    TRY(adopt_settings(plan, settings, &ours, error));
    dipolar_limit limits[MOST_LIMITS];
    int count = 0;
    TRY(list_limits(plan, limits, &count, error));

    owned_report *const made = calloc(1, sizeof *made + (size_t)count * sizeof *made->curves);
    if (!made)
        return FAIL_MEMORY(error);
    const dipolar_status status = fill_report(engine, plan, &ours, limits, count, made, error);
    if (status == DIPOLAR_OK)
        *report = &made->view;
    else
        free(made);
    return status;
}

/* The view is the first member of what was allocated. */
void dipolar_limit_report_destroy(dipolar_limit_report *report) { free(report); }
