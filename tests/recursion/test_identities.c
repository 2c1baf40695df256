/* Exact identities of the amplitudes, in binary128, where a constant that is only a double would break them.
 */
#define DIPOLAR_BINARY128

#include <stdlib.h>

#include "host/amplitudes/recursion/recursion.h"
#include "host/subtraction/dipoles/plan.h"
#include "kernels/amplitudes/recursion/recursion.h"
#include "kernels/base/event/prepare.h"
#include "tests/recursion/plans.h"
#include "tests/support/outputs.h"

static const test_process PROCESSES[] = {
    {.name = "g g > g g g"},        {.name = "g g > t t~ g g"},
    {.name = "u g > u u u~ g"},     {.name = "u u~ > t t~ b b~ g"},
    {.name = "g g > t t~ h g"},     {.name = "g g > t1 t1~ g g"},
    {.name = "u g > u t1 t1~ g"},   {.name = "g g > t1 t1~ go go"},
    {.name = "u g > u go go g"},    {.name = "ta- g > ta- b b~ g"},
    {.name = "u g > d t b~ g"},     {.name = "u g > d t b~ c c~", .t_channel_only = true},
    {.name = "g g > t b~ ta- vt~"},
};

/* A process with all its colour matrices, at a point that is balanced to the last digit. */
typedef struct subject {
    const dipolar_process *process;
    const recursion_table *table;
    event ev;
    real *work;
    real squared;
} subject;

static void for_each_process(dipolar_engine *engine, void (*check)(const subject *at)) {
    for (size_t n = 0; n < COUNT_OF(PROCESSES); n++) {
        dipolar_options *options = options_for(PROCESSES[n]);
        assert_succeeds(dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_NONE, &error));
        dipolar_plan *plan = plan_with(PROCESSES[n].name, options);
        const amplitude_request request = {dipolar_plan_process(plan), 1, true};
        growing_table grown = {0};
        assert_succeeds(dp_append_recursions(&grown, &request, 1, dipolar_plan_options(plan), &error));

        subject at = {.process = request.process,
                      .table = RECURSION_AT((const int64_t *)grown.memory, 0),
                      .work = allocate(grown.workspace, sizeof(real))};
        dipolar_batch batch = evaluate_generated(engine, plan, 3000, n, 1);
        const event_arrays arrays = {.fields[FIELD_MOMENTA] = {batch.event, 4 * at.process->legs, 1, 1}};
        prepare_event(&plan->table->legs, &arrays, 0, CANCELLING_WEIGHTS, &at.ev);
        at.squared = recursion_squared(at.table, &at.ev, at.work);
        assert_true(at.squared > 0);
        check(&at);

        free_outputs(&batch);
        free(at.work);
        free(grown.memory);
        dipolar_plan_destroy(plan);
    }
}

static void assert_vanishes(const subject *at, int leg, real residue, double bound) {
    if (!(real_abs(residue) < bound))
        FAIL_TEST("%s, leg %d: %g is left", at->process->name, leg, (double)residue);
}

static real plain_sum(const subject *at) {
    correlation plain;
    ask_for(&plain, PLAIN_MATRIX, NO_GLUON, zero_vec4());
    (void)sum_helicities(at->table, &plain, 1, at->work);
    return plain.result.colour;
}

static void check_ward_identities(const subject *at) {
    store_legs(at->table, at->ev.p, at->work);
    const real physical = plain_sum(at);
    for (int leg = 0; leg < at->process->legs; leg++) {
        if (at->process->flavours[leg] != GLUON_CODE)
            continue;
        store_legs(at->table, at->ev.p, at->work);
        for (int state = 0; state < 2; state++)
            store_slot(at->work, at->table->leg[leg].first_slot + LEG_STATES + state,
                       scale(1 / at->ev.p[leg].e, at->ev.p[leg]));
        assert_vanishes(at, leg, real_sqrt(real_abs(plain_sum(at) / physical)), 1e-28);
    }
}

/* sum_k T_i.T_k = -T_i^2 */
static void check_colour_conservation(const subject *at) {
    const int *colours = at->process->colours;
    for (int i = 0; i < at->process->legs; i++) {
        if (colours[i] == 1)
            continue;
        correlation wanted[RECURSION_LEGS];
        int count = 0;
        for (int k = 0; k < at->process->legs; k++)
            if (k != i && colours[k] != 1)
                ask_for(&wanted[count++], at->table->matrix[i][k], NO_GLUON, zero_vec4());
        (void)recursion_correlations(at->table, at->ev.p, at->ev.alpha_s, wanted, count, at->work);
        real sum = colours[i] == 8 ? C_A : C_F;
        for (int n = 0; n < count; n++)
            sum += wanted[n].result.colour / at->squared;
        assert_vanishes(at, i, sum, 1e-29);
    }
}

static vec4 cross(vec4 a, vec4 b) {
    return make_vec4(0, a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

/* The spin correlators of two orthogonal directions add up to the colour correlator; a zero vector gives 0.
 */
static void check_spin_completeness(const subject *at) {
    const int gluon = at->process->legs - 1, spectator = 1;
    if (at->process->flavours[gluon] != GLUON_CODE)
        return;
    const vec4 first = cross(at->ev.p[gluon], make_vec4(0, 1, 2, 3));
    const vec4 vectors[] = {first, cross(at->ev.p[gluon], first), zero_vec4()};
    correlation wanted[3];
    for (int n = 0; n < 3; n++) {
        ask_for(&wanted[n], at->table->matrix[gluon][spectator], gluon, vectors[n]);
        (void)recursion_correlations(at->table, at->ev.p, at->ev.alpha_s, &wanted[n], 1, at->work);
    }
    const real sum = wanted[0].result.spin / dot3(vectors[0], vectors[0]) +
                     wanted[1].result.spin / dot3(vectors[1], vectors[1]);
    assert_vanishes(at, gluon, (sum - wanted[2].result.colour) / at->squared, 1e-29);
    assert_true(wanted[2].result.spin == 0);
}

static void ward_identities_hold(void **state) { for_each_process(*state, check_ward_identities); }
static void colour_is_conserved(void **state) { for_each_process(*state, check_colour_conservation); }
static void spin_correlators_are_complete(void **state) { for_each_process(*state, check_spin_completeness); }

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ward_identities_hold),
        cmocka_unit_test(colour_is_conserved),
        cmocka_unit_test(spin_correlators_are_complete),
    };
    return RUN_WITH_ENGINE(tests);
}
