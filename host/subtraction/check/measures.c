#include "host/subtraction/check/measures.h"

#include <stdbool.h>

#include "host/subtraction/reference/vector.h"

typedef struct measurement {
    const dipolar_plan *plan;
    const dipolar_process *process;
    const dipolar_batch *engine, *reference;
    int64_t index;
    dipolar_discrepancy place;
    dipolar_discrepancy *worst;
} measurement;

const char *dipolar_group_name(dipolar_group group) {
    static const char *const names[] = {"status",       "mapped", "variables",
                                        "coefficients", "values", "operators"};
    return (unsigned)group < sizeof names / sizeof *names ? names[group] : NULL;
}

void dp_record_error(dipolar_discrepancy *worst, const dipolar_discrepancy *place, const char *output,
                     double engine, double reference, double scale) {
    double error = engine == reference ? 0 : fabs(engine - reference) / scale;
    if (isnan(error) || !isfinite(reference))
        error = INFINITY;
    if (worst->output && error <= worst->error)
        return;
    *worst = *place;
    worst->output = output;
    worst->error = error;
    worst->engine = engine;
    worst->reference = reference;
}

static void record(const measurement *m, dipolar_group group, const char *output, double engine,
                   double reference, double scale) {
    dp_record_error(&m->worst[group], &m->place, output, engine, reference, scale);
}

#define MEASURE(m, group, member, at, scale) \
    record(m, DIPOLAR_GROUP_##group, #member, (m)->engine->member[at], (m)->reference->member[at], scale)

/* p_i.p_j from three-momenta and masses: the rounded energies would lose it at small angles. */
static double product_of(const measurement *m, int i, int j) {
    const int legs[2] = {i, j};
    reference_vector p[2];
    for (int n = 0; n < 2; n++) {
        const double *const given = m->reference->event + 4 * (m->index * m->process->legs + legs[n]);
        p[n] = on_shell((reference_vector){{0, given[1], given[2], given[3]}}, m->process->masses[legs[n]]);
    }
    return (double)minkowski(p[0], p[1]);
}

/* The size of the terms that cancel in a scalar: 8 pi alpha_s, the propagator and 1/x, times 1 + m^2 /
 * p_i.p_j. */
static double cancelling_terms(const measurement *m, const dipolar_dipole *dipole, int64_t row) {
    const double alpha_s = dipolar_options_get(dipolar_plan_options(m->plan), DIPOLAR_ALPHA_S);
    const double pipj = product_of(m, dipole->emitted, dipole->emitter);
    const double mi = m->process->masses[dipole->emitted], mj = m->process->masses[dipole->emitter];
    const double x = dipole->kind == DIPOLAR_FF ? 1 : 1 - m->reference->variables[2 * row];
    return 8 * (double)QUAD_PI * alpha_s / (2 * (pipj + mi * mj) * x) * (1 + mj * mj / (pipj + mi * mj));
}

static void measure_dipole(const measurement *m, const dipolar_dipole *dipole, int64_t row) {
    const dipolar_batch *const exact = m->reference;
    const int64_t components = 4 * (m->process->legs - 1);
    for (int64_t at = row * components; at < (row + 1) * components; at++)
        MEASURE(m, MAPPED, mapped, at, fabs(exact->mapped[at - at % 4]));
    for (int64_t at = 2 * row; at < 2 * row + 2; at++)
        MEASURE(m, VARIABLES, variables, at, fabs(exact->variables[at]));

    const double *const v = exact->vector + 4 * row;
    const double length2 = v[1] * v[1] + v[2] * v[2] + v[3] * v[3];
    for (int64_t at = 4 * row; at < 4 * row + 4; at++)
        MEASURE(m, COEFFICIENTS, vector, at, sqrt(length2));
    const bool cut_away = exact->scalar[row] == 0 && exact->tensor[row] == 0;
    const double terms = cut_away ? 0 : fabs(exact->scalar[row]) + cancelling_terms(m, dipole, row);
    MEASURE(m, COEFFICIENTS, scalar, row, terms);
    MEASURE(m, COEFFICIENTS, tensor, row, fabs(exact->tensor[row]));
    MEASURE(m, COEFFICIENTS, average, row, terms + fabs(exact->tensor[row]) * length2 / 2);
}

static void measure_values(measurement *m, int dipoles) {
    const dipolar_batch *const exact = m->reference;
    double largest = m->engine->real ? fabs(exact->real[m->index]) : 0;
    for (int dipole = 0; m->engine->value && dipole < dipoles; dipole++)
        largest = fmax(largest, fabs(exact->value[m->index * dipoles + dipole]));
    for (m->place.dipole = 0; m->engine->value && m->place.dipole < dipoles; m->place.dipole++)
        MEASURE(m, VALUES, value, m->index * dipoles + m->place.dipole, largest);
    m->place.dipole = -1;
    if (m->engine->real)
        MEASURE(m, VALUES, real, m->index, largest);
    if (m->engine->sum)
        MEASURE(m, VALUES, sum, m->index, largest);
    if (m->engine->weight)
        MEASURE(m, VALUES, weight, m->index, largest);
}

static int verdict(int status) { return status == DIPOLAR_EVENT_RESCUED ? DIPOLAR_EVENT_OK : status; }

void dp_measure_event(const dipolar_plan *plan, const dipolar_batch *engine, const dipolar_batch *reference,
                      int64_t index, const dipolar_discrepancy *place, dipolar_discrepancy *worst) {
    measurement m = {plan, dipolar_plan_process(plan), engine, reference, index, *place, worst};
    const int ours = verdict(engine->status[index]), theirs = verdict(reference->status[index]);
    m.place.dipole = -1;
    record(&m, DIPOLAR_GROUP_STATUS, "status", ours, theirs, 0);
    if (ours != DIPOLAR_EVENT_OK || theirs != DIPOLAR_EVENT_OK)
        return;

    const int64_t components = 4 * m.process->legs;
    for (int64_t at = index * components; at < (index + 1) * components; at++)
        MEASURE(&m, MAPPED, event, at, fabs(reference->event[at - at % 4]));
    const int dipoles = dipolar_plan_dipole_count(plan);
    for (m.place.dipole = 0; m.place.dipole < dipoles; m.place.dipole++)
        measure_dipole(&m, dipolar_plan_dipole(plan, m.place.dipole), index * dipoles + m.place.dipole);
    if (engine->value || engine->real)
        measure_values(&m, dipoles);
}
