/* The kernels have decided the status; this only finds the worst offender, to name it. */
#include "host/subtraction/dipoles/explain.h"

#include <math.h>
#include <stdio.h>

#include "dipolar/evaluate.h"
#include "host/model/particles.h"
#include "kernels/base/event/limits.h"
#include "kernels/base/math/vec4.h"

static const char *const COMPONENTS[] = {"E", "px", "py", "pz"};

typedef struct inquiry {
    const dipolar_process *process;
    const double (*p)[4];
    double tolerance;
    char *text;
    size_t capacity;
} inquiry;

#define SAY(q, ...) (void)snprintf((q)->text, (q)->capacity, __VA_ARGS__)
#define LABEL(q, leg) dipolar_particle_label((q)->process->flavours[leg]).text

static vec4 momentum(const inquiry *q, int leg) {
    return make_vec4(q->p[leg][0], q->p[leg][1], q->p[leg][2], q->p[leg][3]);
}

static double incoming_energy(const inquiry *q) {
    return q->p[0][0] + (q->process->incoming == 2 ? q->p[1][0] : 0);
}

static void explain_not_finite(const inquiry *q) {
    for (int leg = 0; leg < q->process->legs; leg++)
        for (int mu = 0; mu < 4; mu++)
            if (!isfinite(q->p[leg][mu])) {
                SAY(q, "%s of leg %d (%s) is %s", COMPONENTS[mu], leg, LABEL(q, leg),
                    isnan(q->p[leg][mu]) ? "NaN" : "infinite");
                return;
            }
}

static void explain_bad_energy(const inquiry *q) {
    for (int leg = 0; leg < q->process->legs; leg++)
        if (q->p[leg][0] <= 0) {
            SAY(q,
                "leg %d (%s) has the energy %g GeV; momenta are (E, px, py, pz) with E > 0, incoming ones "
                "too",
                leg, LABEL(q, leg), q->p[leg][0]);
            return;
        }
    SAY(q, "the incoming energy is %g GeV; it must be from %g to %g GeV", incoming_energy(q), LOWEST_ENERGY,
        HIGHEST_ENERGY);
}

static void explain_off_shell(const inquiry *q) {
    double worst = -1;
    for (int leg = 0; leg < q->process->legs; leg++) {
        const vec4 p = momentum(q, leg);
        const double mass = q->process->masses[leg], p2 = dot(p, p);
        const double miss = fabs(p.e - sqrt(dot3(p, p) + mass * mass));
        const double excess = miss / (q->tolerance * p.e + ENERGY_ROUNDING * incoming_energy(q));
        if (excess <= worst)
            continue;
        worst = excess;
        SAY(q,
            "leg %d (%s) is off shell: its mass is %.9g GeV, not %.9g (E is off by %.1e of itself, tolerance "
            "%g)",
            leg, LABEL(q, leg), copysign(sqrt(fabs(p2)), p2), mass, miss / p.e, q->tolerance);
    }
}

static void explain_unbalanced(const inquiry *q) {
    double worst = -1;
    for (int mu = 0; mu < 4; mu++) {
        double excess = 0;
        for (int leg = 0; leg < q->process->legs; leg++)
            excess += leg < q->process->incoming ? -q->p[leg][mu] : q->p[leg][mu];
        if (fabs(excess) <= worst)
            continue;
        worst = fabs(excess);
        SAY(q,
            "momentum is unbalanced: outgoing less incoming %s is %.3g GeV (%.1e of the energy, tolerance "
            "%g)",
            COMPONENTS[mu], excess, worst / incoming_energy(q), q->tolerance);
    }
}

static void explain_singular(const inquiry *q) {
    const double energy = incoming_energy(q);
    double closest = 1e-14;
    for (int i = 0; i < q->process->legs; i++)
        for (int j = 0; j < i; j++) {
            const double product = fabs(dot(momentum(q, i), momentum(q, j))) / (energy * energy);
            if (q->process->colours[i] == 1 || q->process->colours[j] == 1 || !(product < closest))
                continue;
            closest = product;
            SAY(q,
                "the event is singular: legs %d (%s) and %d (%s) are exactly collinear, or one is infinitely "
                "soft",
                j, LABEL(q, j), i, LABEL(q, i));
        }
}

static const struct {
    const char *name;
    const char *meaning;
    void (*detail)(const inquiry *q);
} STATUSES[DIPOLAR_EVENT_STATUS_LIMIT] = {
    [DIPOLAR_EVENT_OK] = {"ok", "the event was evaluated", NULL},
    [DIPOLAR_EVENT_RESCUED] = {"rescued", "the event is close to a limit, and was evaluated in binary128",
                               NULL},
    [DIPOLAR_EVENT_NOT_FINITE] = {"not_finite", "a momentum is NaN or infinite", explain_not_finite},
    [DIPOLAR_EVENT_BAD_ENERGY] = {"bad_energy", "an energy is out of range", explain_bad_energy},
    [DIPOLAR_EVENT_OFF_SHELL] = {"off_shell", "a leg is off shell", explain_off_shell},
    [DIPOLAR_EVENT_UNBALANCED] = {"unbalanced", "momentum is unbalanced", explain_unbalanced},
    [DIPOLAR_EVENT_SINGULAR] = {"singular", "the event is singular: a result is not finite",
                                explain_singular},
    [DIPOLAR_EVENT_BAD_PARAMETER] = {"bad_parameter",
                                     "a number given with the event, such as alpha_s, is out of range", NULL},
    [DIPOLAR_EVENT_FAILED] = {"failed", "the call that held this event failed", NULL},
    [DIPOLAR_EVENT_LOOP_FAILED] = {"loop_failed", "the provider gave no one-loop amplitude", NULL},
};

const char *dipolar_event_status_name(int status) {
    return status >= 0 && status < DIPOLAR_EVENT_STATUS_LIMIT ? STATUSES[status].name : NULL;
}

void dp_explain(const dipolar_process *process, const dipolar_options *options, const double *momenta,
                int status, char *text, size_t capacity) {
    const inquiry q = {process, (const double(*)[4])momenta, dipolar_options_get(options, DIPOLAR_TOLERANCE),
                       text, text ? capacity : 0};
    if (!dipolar_event_status_name(status)) {
        SAY(&q, "there is no event status number %d", status);
        return;
    }
    SAY(&q, "%s", STATUSES[status].meaning);
    if (process && momenta && STATUSES[status].detail)
        STATUSES[status].detail(&q);
}

void dipolar_explain(const dipolar_plan *plan, const double *momenta, int status, char *text,
                     size_t capacity) {
    dp_explain(dipolar_plan_process(plan), dipolar_plan_options(plan), momenta, status, text, capacity);
}
