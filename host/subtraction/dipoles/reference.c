/* The dipoles come from the literal transcription. What defines an event, and the amplitudes, are not written
 * twice: they are the kernels', in binary128. */
#define DIPOLAR_BINARY128

#include "host/subtraction/dipoles/reference.h"

#include "host/subtraction/dipoles/channels.h"
#include "host/subtraction/reference/dipoles.h"
#include "kernels/base/event/prepare.h"
#include "kernels/subtraction/dipoles/amplitudes.h"

static vec4 to_vec4(reference_vector p) { return make_vec4(p.c[0], p.c[1], p.c[2], p.c[3]); }

static void store_result(const field *out, int64_t number, int64_t index, int born_legs,
                         const reference_dipole *result) {
    for (int leg = 0; leg < born_legs; leg++)
        store_vec4(&out[FIELD_MAPPED], number * born_legs + leg, index, to_vec4(result->mapped[leg]));
    store(&out[FIELD_VARIABLES], 2 * number, index, result->variables[0]);
    store(&out[FIELD_VARIABLES], 2 * number + 1, index, result->variables[1]);
    store(&out[FIELD_SCALAR], number, index, result->scalar);
    store(&out[FIELD_TENSOR], number, index, result->tensor);
    store_vec4(&out[FIELD_VECTOR], number, index, to_vec4(result->vector));
    store(&out[FIELD_AVERAGE], number, index, result->average);
}

static correlators correlators_of(const plan_table *table, amplitude_source source, const dipole_row *row,
                                  const vec4 *born, quad alpha_s, vec4 v, real *work) {
    mask fragile = no_lanes();
    if (source == CLOSED_FORMS)
        return closed_form_of_dipole(table, row, born, alpha_s, v, &fragile);
    correlation wanted;
    ask_for_dipole(&wanted, table, row, v);
    (void)recursion_correlations(PLAN_RECURSION(table, row->born), born, alpha_s, &wanted, 1, work);
    return wanted.result;
}

static quad contract(const dipolar_plan *plan, amplitude_source source, int number,
                     const reference_dipole *result, quad alpha_s, real *work) {
    if (!result->inside_cut)
        return 0;
    const dipolar_dipole *dipole = &plan->dipoles[number];
    vec4 born[MAX_LEGS] = {0};
    for (int leg = 0; leg < dipole->born->legs; leg++)
        born[leg] = to_vec4(result->mapped[leg]);
    const bool is_gluon = dipole->born->flavours[dipole->born_emitter] == GLUON_CODE;
    const correlators b = correlators_of(plan->table, source, &DIPOLE_ROWS(plan->table)[number], born,
                                         alpha_s, to_vec4(result->vector), work);
    const quad casimir = dipole->born->colours[dipole->born_emitter] == 8 ? C_A : C_F;
    return (result->scalar * b.colour + (is_gluon ? result->tensor * b.spin : 0)) / casimir;
}

/* Where a plan's outputs go among those of its fellow channels. */
typedef struct output_place {
    const event_arrays *arrays;
    int64_t index;
    int channel;
    int first_dipole;
} output_place;

/* Returns a sum of the results, which is finite if all of them are. */
static quad evaluate_plan(const dipolar_plan *plan, amplitude_source source, event *ev, output_place at) {
    const dipolar_process *process = &plan->real.view;
    const field *out = at.arrays->fields;
    const bool with_amplitudes = source != NO_AMPLITUDES;
    real *const work = workspace_of(at.arrays);
    reference_vector momenta[MAX_LEGS];
    for (int leg = 0; leg < process->legs; leg++)
        momenta[leg] = (reference_vector){{ev->p[leg].e, ev->p[leg].x, ev->p[leg].y, ev->p[leg].z}};

    quad sum = 0, probe = 0;
    for (int number = 0; number < plan->dipole_count && !is_refused(ev); number++) {
        const dipolar_dipole *dipole = &plan->dipoles[number];
        reference_dipole result;
        dp_reference_dipole(process, dipole, &plan->options, ev->alpha_s, momenta, &result);
        store_result(out, at.first_dipole + number, at.index, process->legs - 1, &result);
        probe += result.scalar + result.tensor;
        if (with_amplitudes) {
            const quad value = contract(plan, source, number, &result, ev->alpha_s, work);
            store(&out[FIELD_VALUE], at.first_dipole + number, at.index, value);
            sum += value;
        }
    }
    const quad squared =
        with_amplitudes && plan->amplitudes.has_real ? real_squared(plan->table, 0, source, ev, work) : 0;
    store(&out[FIELD_REAL], at.channel, at.index, squared);
    store(&out[FIELD_SUM], at.channel, at.index, sum);
    store(&out[FIELD_WEIGHT], at.channel, at.index, squared - sum);
    return probe + squared - sum;
}

static void evaluate_plans(const task *job, const dipolar_plan *const *plans, int count,
                           const event_arrays *arrays, int64_t index) {
    event ev;
    prepare_event(job->table, arrays, index, CANCELLING_WEIGHTS, &ev);
    quad probe = 0;
    output_place at = {arrays, index, 0, 0};
    for (; at.channel < count; at.first_dipole += plans[at.channel++]->dipole_count)
        probe += evaluate_plan(plans[at.channel], amplitude_source_of(job->kernel), &ev, at);
    finish_event(arrays, index, probe, &ev);
}

void dp_reference_evaluate(const task *job, const event_arrays *arrays, int64_t index) {
    const dipolar_plan *plan = job->subject;
    evaluate_plans(job, &plan, 1, arrays, index);
}

void dp_reference_evaluate_channels(const task *job, const event_arrays *arrays, int64_t index) {
    const dipolar_channels *channels = job->subject;
    evaluate_plans(job, (const dipolar_plan *const *)channels->plans, channels->count, arrays, index);
}
