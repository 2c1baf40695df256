/* The batch interface: layouts, channels, scales, providers and errors. */
#include <string.h>

#include "tests/operators/support.h"

enum { EVENTS = 11 };
static const setup CUTS = {.heavy = {5}, .cut = {0.3, 0.4, 0.5, 0.6}};

static sample evaluated(dipolar_engine *engine, const char *borns, const char *outputs) {
    sample points = make_sample(operators_of(borns, &CUTS), EVENTS);
    generate(&points, 900);
    want(&points, outputs);
    evaluate(engine, &points);
    return points;
}

static void transpose(double *values, int64_t rows, int64_t columns) {
    double *copy = allocate(rows * columns, sizeof *copy);
    memcpy(copy, values, (size_t)(rows * columns) * sizeof *copy);
    for (int64_t n = 0; n < rows * columns; n++)
        values[n % columns * rows + n / columns] = copy[n];
    free(copy);
}

/* All outputs that both have, within a tolerance relative to the largest entry of each event's. */
static void assert_alike(sample *a, sample *b, int64_t count, double tolerance) {
    for (int which = 0; which < OUTPUTS; which++) {
        const named_output of_a = output_number(a, which), of_b = output_number(b, which);
        for (int64_t first = 0; *of_a.data && *of_b.data && first < count * of_a.rows; first += of_a.rows) {
            double size = 0;
            for (int64_t row = first; row < first + of_a.rows; row++)
                size = fmax(size, fabs((*of_a.data)[row]));
            for (int64_t row = first; row < first + of_a.rows; row++)
                assert_near((*of_b.data)[row], (*of_a.data)[row], tolerance, size);
        }
    }
}

static void layout_count_and_choice_of_outputs_change_no_bit(void **state) {
    sample whole = evaluated(*state, "e- u > e- u g", NULL);
    sample other = make_sample(operators_of("e- u > e- u g", &CUTS), EVENTS);
    generate(&other, 900);
    for (int which = 0; which < OUTPUTS; which++) {
        const named_output output = output_number(&other, which);
        want(&other, output.name);
        other.batch.count = which % 3;
        evaluate(*state, &other);
        assert_alike(&whole, &other, other.batch.count, 0);
        other.batch.count = EVENTS;
        free(*output.data);
        *output.data = NULL;
    }
    want(&other, NULL);
    other.batch.layout = DIPOLAR_EVENTS_LAST;
    transpose(other.momenta, EVENTS, 20);
    transpose(other.fractions, EVENTS, 2);
    evaluate(*state, &other);
    for (int which = 0; which < OUTPUTS; which++)
        if (*output_number(&other, which).data)
            transpose(*output_number(&other, which).data, output_number(&other, which).rows, EVENTS);
    assert_alike(&whole, &other, EVENTS, 0);
    free_sample(&whole);
    free_sample(&other);
}

static void channels_equal_their_own_operators(void **state) {
    const char *const borns[] = {"u g > u g", "g u > u g", "u u~ > g g", "g g > u u~"};
    const char *outputs = "born i pair_i p k pair_k";
    sample all = evaluated(*state, "u g > u g, g u > u g, u u~ > g g, g g > u u~",
                           "born i pair_i p k pair_k threshold_k");
    assert_int_equal(all.info->thresholds, 4);
    for (int channel = 0; channel < 4; channel++) {
        sample alone = evaluated(*state, borns[channel], outputs);
        for (int which = 0; which < OUTPUTS; which++) {
            const named_output one = output_number(&alone, which);
            for (int64_t n = 0; *one.data && n < EVENTS * one.rows; n++)
                assert_close((*output_number(&all, which)
                                   .data)[(n / one.rows * 4 + channel) * one.rows + n % one.rows],
                             (*one.data)[n], 0);
        }
        /* Only a gluon has terms at x_+. */
        for (int n = 0; n < all.info->thresholds; n++)
            assert_int_equal(
                all.batch.threshold_k[(4 * channel + n) * DIPOLAR_PIECES + DIPOLAR_ENDPOINT] != 0,
                all.info->borns[channel]->flavours[all.info->spectator[all.info->threshold_pair[n]]] == 21);
        free_sample(&alone);
    }
    free_sample(&all);
}

static void contraction_is_the_sum_over_pairs(void **state) {
    sample points = evaluated(*state, "g g > t t~", "pair_born i pair_i p pair_p k pair_k");
    const dipolar_operator_batch *out = &points.batch;
    assert_int_equal(points.info->pairs, 12);
    assert_int_equal(points.info->incoming_pairs, 6);
    double i[3] = {0}, p[2 * PER_BEAM] = {0}, k[2 * PER_BEAM] = {0};
    for (int pair = 0; pair < points.info->pairs; pair++) {
        for (int order = 0; order < 3; order++)
            i[order] += out->pair_born[pair] * out->pair_i[3 * pair + order];
        for (int row = 0; row < PER_BEAM && pair < points.info->incoming_pairs; row++) {
            p[points.info->emitter[pair] * PER_BEAM + row] +=
                out->pair_born[pair] * out->pair_p[pair * PER_BEAM + row];
            k[points.info->emitter[pair] * PER_BEAM + row] +=
                out->pair_born[pair] * out->pair_k[pair * PER_BEAM + row];
        }
    }
    for (int row = 0; row < 2 * PER_BEAM; row++) {
        assert_near(out->i[row % 3], i[row % 3], 1e-13, i[0]);
        assert_near(out->p[row], p[row], 1e-13, i[0]);
        assert_near(out->k[row], k[row], 1e-13, i[0]);
    }
    free_sample(&points);
}

static void is_lorentz_invariant(void **state) {
    sample rest = evaluated(*state, "g g > t t~", "i p k"), moving = evaluated(*state, "g g > t t~", "i p k");
    transform_generically(moving.momenta, 4 * EVENTS);
    evaluate(*state, &moving);
    assert_alike(&rest, &moving, EVENTS, 1e-12);
    free_sample(&rest);
    free_sample(&moving);
}

static void slopes_give_other_scales(void **state) {
    sample central = evaluated(*state, "u u~ > t t~", "weights slopes");
    sample doubled = make_sample(operators_of("u u~ > t t~", &CUTS), EVENTS);
    generate(&doubled, 900);
    for (int event = 0; event < EVENTS; event++)
        doubled.mu_f[event] *= 2;
    want(&doubled, "weights");
    evaluate(*state, &doubled);
    for (int n = 0; n < EVENTS * 8; n++)
        central.batch.weights[n] += log(4) * central.batch.slopes[n];
    assert_alike(&central, &doubled, EVENTS, 1e-13);
    free_sample(&central);
    free_sample(&doubled);
}

static void recursion_agrees_with_the_closed_forms(void **state) {
    const char *borns = "g g > t t~, u~ u > t t~", *outputs = "born pair_born i k";
    dipolar_options *options = options_of(&CUTS);
    dipolar_operators *operators = NULL;
    assert_succeeds(dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_RECURSION, &error));
    assert_fails(dipolar_operators_parse("h g > g a", options, NULL, &operators, &error),
                 DIPOLAR_ERROR_UNAVAILABLE, "h g > g a");
    assert_succeeds(dipolar_operators_parse(borns, options, NULL, &operators, &error));
    sample closed = evaluated(*state, borns, outputs), recursed = make_sample(operators, EVENTS);
    generate(&recursed, 900);
    want(&recursed, outputs);
    evaluate(*state, &recursed);
    assert_alike(&closed, &recursed, EVENTS, 1e-12);
    dipolar_options_destroy(options);
    free_sample(&closed);
    free_sample(&recursed);
}

/* Answers with the built-in correlators of the event that has the same momenta. */
static int look_up(void *user, const dipolar_born_request *request) {
    const sample *known = user;
    const dipolar_operators_info *info = known->info;
    if (request->points->flavours[0] != info->borns[request->born]->flavours[0] ||
        (request->points->flavours[request->emitter] == 21) != (request->spin != NULL))
        return 7;
    for (int64_t point = 0; point < request->points->count; point++)
        for (int n = 0; n < EVENTS * info->pairs; n++) {
            const int event = n / info->pairs, pair = n % info->pairs;
            if (fabs(known->momenta[16 * event + 9] - request->points->momenta[16 * point + 9]) < 1e-9 &&
                info->emitter[pair] == request->emitter && info->spectator[pair] == request->spectator)
                request->colour[point] =
                    known->batch.pair_born[(2 * event + request->born) * info->pairs + pair];
        }
    return 0;
}

static void takes_correlators_from_a_provider_or_an_array(void **state) {
    const char *borns = "g g > t t~, u u~ > t t~";
    sample built_in = evaluated(*state, borns, "born pair_born i p k weights");
    const dipolar_provider provider = {.size = sizeof provider, .user = &built_in, .born = look_up};
    dipolar_options *options = options_of(&CUTS);
    dipolar_operators *operators = NULL;
    assert_succeeds(dipolar_options_set_provider(options, &provider, &error));
    assert_succeeds(dipolar_operators_create(2, 4, 2, (int[]){21, 21, 6, -6, 2, -2, 6, -6}, options, NULL,
                                             &operators, &error));
    sample asked = make_sample(operators, EVENTS);
    generate(&asked, 900);
    want(&asked, "born i p k weights");
    asked.x[EVENTS - 1] = 2;
    assert_succeeds(dipolar_operators_evaluate(*state, operators, &asked.batch, &error));
    assert_alike(&built_in, &asked, EVENTS - 1, 1e-13);
    assert_int_equal(asked.batch.status[EVENTS - 1], DIPOLAR_EVENT_BAD_PARAMETER);

    sample swapped = evaluated(*state, "u u~ > t t~, g g > t t~", "pair_born");
    const sample right = built_in;
    built_in = swapped;
    assert_fails(dipolar_operators_evaluate(*state, operators, &asked.batch, &error), DIPOLAR_ERROR_PROVIDER,
                 "returned 7");
    assert_true(isnan(asked.batch.i[0]) && asked.batch.status[0] == DIPOLAR_EVENT_FAILED);
    built_in = right;

    asked.x[EVENTS - 1] = built_in.x[EVENTS - 1];
    asked.batch.correlators = built_in.batch.pair_born;
    evaluate(*state, &asked);
    assert_alike(&built_in, &asked, EVENTS, 1e-13);
    asked.batch.correlators = NULL;
    dipolar_options_destroy(options);
    free_sample(&swapped);
    free_sample(&asked);
    free_sample(&built_in);
}

static void refuses_events_one_by_one(void **state) {
    sample sound = evaluated(*state, "e- g > e- t t~", "i k weights"),
           points = evaluated(*state, "e- g > e- t t~", "i k weights");
    const struct {
        double *input;
        double value;
        const char *words;
    } faults[] = {{&points.x[3], 0, "`x` has the value 0; it must lie in (0, 1)"},
                  {&points.x[4], 1, "`x` has the value 1"},
                  {&points.x[5], NAN, "must lie in (0, 1)"},
                  {&points.mu_r[6], 0, "`mu_r` has the value 0; it must be positive"},
                  {&points.mu_f[7], -3, "`mu_f` has the value -3"},
                  {&points.random[8], 0, "`random` has the value 0"},
                  {&points.fractions[2 * 9 + 1], 1.5, "`fractions` has the value 1.5"},
                  {&points.momenta[20 * 10 + 12], 200, "leg 3 (t) is off shell"}};
    for (size_t n = 0; n < COUNT_OF(faults); n++)
        *faults[n].input = faults[n].value;
    points.fractions[0] = 1; /* the lepton's, which is not read */
    assert_succeeds(dipolar_operators_evaluate(*state, points.operators, &points.batch, &error));
    assert_alike(&sound, &points, 3, 0);
    for (int event = 3; event < EVENTS; event++) {
        char why[DIPOLAR_MESSAGE_SIZE];
        dipolar_operators_explain(points.operators, &points.batch, event, why, sizeof why);
        assert_non_null(strstr(why, faults[event - 3].words));
        assert_int_equal(points.batch.status[event],
                         event < 10 ? DIPOLAR_EVENT_BAD_PARAMETER : DIPOLAR_EVENT_OFF_SHELL);
        assert_true(isnan(points.batch.i[3 * event]) && isnan(points.batch.weights[8 * event]));
    }
    free_sample(&sound);
    free_sample(&points);
}

static void refuses_a_pair_at_rest(void **state) {
    sample point = make_sample(operators_of("g g > t t~", &CUTS), 1);
    const double momenta[4][4] = {{173, 0, 0, 173}, {173, 0, 0, -173}, {173, 0, 0, 0}, {173, 0, 0, 0}};
    memcpy(point.momenta, momenta, sizeof momenta);
    want(&point, "i");
    assert_succeeds(dipolar_operators_evaluate(*state, point.operators, &point.batch, &error));
    assert_int_equal(point.batch.status[0], DIPOLAR_EVENT_SINGULAR);
    free_sample(&point);
}

static void refuses_bad_borns_and_batches(void **state) {
    static const char *const BORNS[][2] = {{"b b~ > t t~", "incoming parton b is massive"},
                                           {"go g > t t~", "incoming parton go is massive"},
                                           {"u g > t t~", "does not conserve colour"},
                                           {"e+ e- > mu+ mu-", "no coloured leg"},
                                           {"g g > t top", "top"},
                                           {"g g > t t~,", "needs one '>'"},
                                           {"g g > t t~, g g > b b~", "the mass of leg 2"},
                                           {"g g > t t~, a g > t t~", "colour on leg 0"},
                                           {"g g > t t~, g g > t t~ g", "numbers of"}};
    dipolar_operators *operators = NULL;
    for (size_t n = 0; n < COUNT_OF(BORNS); n++)
        assert_fails(dipolar_operators_parse(BORNS[n][0], NULL, NULL, &operators, &error),
                     DIPOLAR_ERROR_PROCESS, BORNS[n][1]);
    const dipolar_operator_settings settings = {.size = sizeof settings, .scheme = 2};
    assert_fails(dipolar_operators_parse("g g > h", NULL, &settings, &operators, &error),
                 DIPOLAR_ERROR_ARGUMENT, "no scheme number 2");
    assert_fails(dipolar_operators_create(257, 3, 2, (int[]){21, 21, 25}, NULL, NULL, &operators, &error),
                 DIPOLAR_ERROR_ARGUMENT, "limit of 256");
    assert_null(operators);

    sample points = evaluated(*state, "h g > g a", "pair_k");
    points.batch.x = NULL;
    assert_fails(dipolar_operators_evaluate(*state, points.operators, &points.batch, &error),
                 DIPOLAR_ERROR_ARGUMENT, "`pair_k` needs the input `x`");
    want(&points, "i");
    assert_fails(dipolar_operators_evaluate(*state, points.operators, &points.batch, &error),
                 DIPOLAR_ERROR_UNAVAILABLE, "no Born amplitudes");
    free_sample(&points);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(layout_count_and_choice_of_outputs_change_no_bit),
                                       cmocka_unit_test(channels_equal_their_own_operators),
                                       cmocka_unit_test(contraction_is_the_sum_over_pairs),
                                       cmocka_unit_test(is_lorentz_invariant),
                                       cmocka_unit_test(slopes_give_other_scales),
                                       cmocka_unit_test(recursion_agrees_with_the_closed_forms),
                                       cmocka_unit_test(takes_correlators_from_a_provider_or_an_array),
                                       cmocka_unit_test(refuses_events_one_by_one),
                                       cmocka_unit_test(refuses_a_pair_at_rest),
                                       cmocka_unit_test(refuses_bad_borns_and_batches)};
    return RUN_WITH_ENGINE(tests);
}
