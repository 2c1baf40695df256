/* The dipoles come from the literal transcription. What defines an event, and the amplitudes, are not written
 * twice: they are the kernels', in binary128. */
#define DIPOLAR_BINARY128

#include "host/reference/evaluate.h"

#include "host/process/plan.h"
#include "host/reference/dipoles.h"
#include "kernels/amplitudes/closed_forms.h"
#include "kernels/event/prepare.h"

static vec4 to_vec4(reference_vector p) { return make_vec4(p.c[0], p.c[1], p.c[2], p.c[3]); }

static void store_dipole(const field *out, int64_t number, int64_t index, int born_legs,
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

static quad contract(const dipolar_plan *plan, const dipolar_dipole *dipole, const reference_dipole *result,
                     quad alpha_s) {
    if (!result->inside_cut)
        return 0;
    vec4 born[MAX_LEGS];
    for (int leg = 0; leg < dipole->born->legs; leg++)
        born[leg] = to_vec4(result->mapped[leg]);
    const bool is_gluon = dipole->born->flavours[dipole->born_emitter] == GLUON_CODE;
    mask fragile = no_lanes();
    const correlators b = closed_form_correlators(&BORN_FORMS(plan->table)[dipole->born_index], born, alpha_s,
                                                  dipole->born_emitter, dipole->born_spectator, is_gluon,
                                                  to_vec4(result->vector), &fragile);
    const quad casimir = dipole->born->colours[dipole->born_emitter] == 8 ? C_A : C_F;
    return (result->scalar * b.colour + (is_gluon ? result->tensor * b.spin : 0)) / casimir;
}

void dp_reference_evaluate(const task *job, const event_arrays *arrays, int64_t index) {
    const dipolar_plan *plan = job->subject;
    const dipolar_process *process = &plan->real.view;
    const field *out = arrays->fields;
    const bool with_amplitudes = job->kernel == KERNEL_WEIGHTS;

    event ev;
    prepare_event(job->table, arrays, index, CANCELLING_WEIGHTS, &ev);
    reference_vector momenta[MAX_LEGS];
    for (int leg = 0; leg < process->legs; leg++)
        momenta[leg] = (reference_vector){{ev.p[leg].e, ev.p[leg].x, ev.p[leg].y, ev.p[leg].z}};

    quad sum = 0, probe = 0;
    for (int number = 0; number < plan->dipole_count && !is_refused(&ev); number++) {
        const dipolar_dipole *dipole = &plan->dipoles[number];
        reference_dipole result;
        dp_reference_dipole(process, dipole, &plan->options, ev.alpha_s, momenta, &result);
        store_dipole(out, number, index, process->legs - 1, &result);
        probe += result.scalar + result.tensor;
        if (with_amplitudes) {
            const quad value = contract(plan, dipole, &result, ev.alpha_s);
            store(&out[FIELD_VALUE], number, index, value);
            sum += value;
        }
    }
    const quad squared =
        with_amplitudes && plan->has_real ? closed_form_squared(&plan->table->real_form, &ev) : 0;
    store(&out[FIELD_REAL], 0, index, squared);
    store(&out[FIELD_SUM], 0, index, sum);
    store(&out[FIELD_WEIGHT], 0, index, squared - sum);
    finish_event(arrays, index, probe + squared - sum, &ev);
}
