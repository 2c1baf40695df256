/* Runs whose loops come from the provider. */
#include <math.h>

#include "tests/blha/support.h"

/* Few enough for a simulated device. */
enum { EVENTS = 4096 };

static dipolar_blha *attach(card *self, dipolar_blha_settings settings, const char *fault) {
    dipolar_blha *blha = new_blha(settings, fault);
    assert_succeeds(dipolar_blha_add_run(blha, &self->settings, &error));
    assert_succeeds(answer_and_start(blha, &error));
    self->settings.blha = blha;
    return blha;
}

typedef struct outcome {
    dipolar_estimate totals[DIPOLAR_VARIATIONS];
    int64_t points, failed, accepted;
} outcome;

static outcome run_with(dipolar_engine *engine, card self, dipolar_blha_settings settings,
                        const char *fault) {
    dipolar_blha *blha = settings.library ? attach(&self, settings, fault) : NULL;
    dipolar_run *run = start_run(engine, &self);
    assert_succeeds(dipolar_run_step(run, INFINITY, &error));
    const dipolar_run_results *results = dipolar_run_result(run);
    assert_true(results->has_loops);
    outcome found = {.points = results->points[DIPOLAR_PART_SUM],
                     .failed = results->statuses[DIPOLAR_EVENT_LOOP_FAILED],
                     .accepted =
                         results->statuses[DIPOLAR_EVENT_OK] + results->statuses[DIPOLAR_EVENT_RESCUED]};
    for (int variation = 0; variation < results->variations; variation++)
        found.totals[variation] = results->totals[DIPOLAR_PART_SUM][variation];
    dipolar_run_destroy(run);
    dipolar_blha_destroy(blha);
    return found;
}

static card virtual_card(const char *process, double sqrt_s) {
    card made = new_card(process, sqrt_s, EVENTS);
    made.settings.parts = PART(VIRTUAL);
    return made;
}

static void annihilation_has_the_known_correction(void **state) {
    card self = new_card("e+ e- > u u~", 100, 4 * EVENTS);
    dipolar_blha *blha = attach(&self, settings_for(OFFLINE, self.options), NULL);
    dipolar_run *run = finish_run(*state, &self);
    const dipolar_run_results *results = dipolar_run_result(run);
    assert_null(results->withheld);
    const dipolar_estimate born = results->totals[DIPOLAR_PART_BORN][0],
                           loop = results->totals[DIPOLAR_PART_VIRTUAL][0],
                           real = results->totals[DIPOLAR_PART_REAL][0];
    const double expected = born.value * 0.118 / PI_VALUE;
    const double error = hypot(hypot(loop.error, real.error), expected * born.error / born.value);
    assert_true(error < 0.05 * expected);
    assert_near(loop.value + real.value, expected, 4, error);
    dipolar_run_destroy(run);
    dipolar_blha_destroy(blha);
    free_card(&self);
}

static void drell_yan_matches_the_built_in_loop_point_by_point(void **state) {
    card self = virtual_card("p p > e+ e-", 2000);
    self.settings.vary_scales = 1;
    set_mass(&self, 5, 0);
    set_scales(&self, "m(e+ e-)/3", "91");
    add_cut(&self, "m(e+ e-)", 66, 116);
    add_cut(&self, "pt(e-)", 25, INFINITY);
    const outcome ours = run_with(*state, self, (dipolar_blha_settings){0}, NULL);
    const outcome theirs = run_with(*state, self, settings_for(ONLINE, self.options), NULL);
    assert_int_equal(theirs.accepted, ours.accepted);
    for (int variation = 0; variation < DIPOLAR_VARIATIONS; variation++)
        assert_close(theirs.totals[variation].value, ours.totals[variation].value, 1e-9);
    free_card(&self);
}

static void a_born_without_a_built_in_loop_gets_one(void **state) {
    card self = virtual_card("e+ e- > u u~ g", 100);
    set_jets(&self, (dipolar_jet_settings){.algorithm = DIPOLAR_JETS_DURHAM, .y_cut = 0.02});
    add_cut(&self, "njets", 3, INFINITY);
    const outcome found = run_with(*state, self, settings_for(ONLINE, self.options), NULL);
    assert_int_equal(found.accepted, found.points);
    assert_true(fabs(found.totals[0].value) > 10 * found.totals[0].error);
    free_card(&self);
}

/* The provider gives NaN once it has seen two calls at a time. */
static void threads_and_batches_change_no_bit(void **state) {
    card self = virtual_card("e+ e- > u u~", 100);
    const outcome first = run_with(*state, self, settings_for(ONLINE, self.options), NULL);
    dipolar_engine_settings settings = test_settings();
    dipolar_engine *engine = NULL;
    settings.threads = 4;
    self.settings.batch = 200;
    assert_succeeds(dipolar_engine_create(&settings, &engine, &error));
    const outcome second = run_with(engine, self, settings_for(ONLINE, self.options), "slow");
    assert_int_equal(second.accepted, second.points);
    assert_memory_equal(first.totals, second.totals, sizeof first.totals);
    dipolar_engine_destroy(engine);
    free_card(&self);
}

/* The provider fails at a tenth of the azimuths, on which nothing else depends. */
static void failed_loops_are_counted(void **state) {
    static const char *const FAULTS[] = {"nan", "negative", "accuracy"};
    card self = virtual_card("e+ e- > u u~", 100);
    const outcome sound = run_with(*state, self, settings_for(ONLINE, self.options), NULL);
    assert_int_equal(sound.failed, 0);
    for (size_t n = 0; n < COUNT_OF(FAULTS); n++) {
        const outcome found = run_with(*state, self, settings_for(n % 2, self.options), FAULTS[n]);
        assert_int_equal(found.failed + found.accepted, found.points);
        assert_near((double)found.failed, 0.1 * EVENTS, 4, sqrt(0.09 * EVENTS));
        assert_near(found.totals[0].value, 0.9 * sound.totals[0].value, 4, found.totals[0].error);
    }
    free_card(&self);
}

static void rescaling_undoes_another_normalisation(void **state) {
    card self = virtual_card("e+ e- > u u~", 100);
    dipolar_blha_settings settings = settings_for(ONLINE, self.options);
    const outcome plain = run_with(*state, self, settings, NULL);
    settings.rescale = 1;
    assert_close(run_with(*state, self, settings, "born").totals[0].value, plain.totals[0].value, 1e-9);
    free_card(&self);
}

static void refuse_run(dipolar_engine *engine, const card *self, dipolar_status status, const char *words) {
    dipolar_run *run = NULL;
    assert_fails(dipolar_run_create(engine, &self->settings, &run, &error), status, words);
}

static void loops_that_a_run_cannot_use_are_refused(void **state) {
    static const char *const CASES[][2] = {{"scale", "does not depend on mu_r"},
                                           {"strange", "and 'e+ e- > s s~' have the same trees"}};
    card self = virtual_card("e+ e- > j j", 100);
    for (size_t n = 0; n < COUNT_OF(CASES); n++) {
        dipolar_blha *blha = attach(&self, settings_for(ONLINE, self.options), CASES[n][0]);
        refuse_run(*state, &self, DIPOLAR_ERROR_PROVIDER, CASES[n][1]);
        dipolar_blha_destroy(blha);
    }
    dipolar_blha *blha = attach(&self, settings_for(ONLINE, self.options), NULL);
    self.settings.process = "e+ e- > b b~";
    refuse_run(*state, &self, DIPOLAR_ERROR_UNAVAILABLE, "'e+ e- > b b~' was not ordered");
    self.settings.process = "e+ e- > u u~";
    set_parameter(&self, DIPOLAR_WZ, 3);
    refuse_run(*state, &self, DIPOLAR_ERROR_PROVIDER, "times Dipolar's");
    dipolar_blha_destroy(blha);
    free_card(&self);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(annihilation_has_the_known_correction),
        cmocka_unit_test(drell_yan_matches_the_built_in_loop_point_by_point),
        cmocka_unit_test(a_born_without_a_built_in_loop_gets_one),
        cmocka_unit_test(threads_and_batches_change_no_bit),
        cmocka_unit_test(failed_loops_are_counted),
        cmocka_unit_test(rescaling_undoes_another_normalisation),
        cmocka_unit_test(loops_that_a_run_cannot_use_are_refused),
    };
    return RUN_WITH_ENGINE(tests);
}
