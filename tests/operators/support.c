#include "tests/operators/support.h"

#include <stdio.h>
#include <string.h>

static double or_zero(double value) { return value == MASSLESS ? 0 : value; }

dipolar_options *options_of(const setup *choices) {
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    const int codes[] = {4, 5, 6, 1000002, 1000021};
    const double masses[] = {choices->c, choices->b, choices->t, choices->squark, choices->gluino};
    for (size_t n = 0; n < COUNT_OF(codes); n++)
        if (masses[n] != 0)
            assert_succeeds(dipolar_options_set_mass(options, codes[n], or_zero(masses[n]), &error));
    for (size_t n = 0; n < COUNT_OF(choices->heavy) && choices->heavy[n]; n++)
        assert_succeeds(dipolar_options_split_heavy(options, choices->heavy[n], &error));
    if (choices->nf != 0)
        assert_succeeds(dipolar_options_set(options, DIPOLAR_NF, choices->nf, &error));
    if (choices->kappa != 0)
        assert_succeeds(dipolar_options_set(options, DIPOLAR_KAPPA, or_zero(choices->kappa), &error));
    for (int kind = DIPOLAR_FF; kind <= DIPOLAR_II; kind++)
        if (choices->cut[kind] != 0)
            assert_succeeds(
                dipolar_options_set(options, DIPOLAR_ALPHA_CUT_FF + kind, choices->cut[kind], &error));
    return options;
}

dipolar_operators *operators_of(const char *borns, const setup *choices) {
    dipolar_options *options = options_of(choices);
    dipolar_operator_settings settings = choices->settings;
    settings.size = sizeof settings;
    dipolar_operators *operators = NULL;
    assert_succeeds(dipolar_operators_parse(borns, options, &settings, &operators, &error));
    dipolar_options_destroy(options);
    return operators;
}

named_output output_number(sample *points, int which) {
    dipolar_operator_batch *batch = &points->batch;
    const dipolar_operators_info *info = points->info;
    const int64_t channels = info->channels, beams = info->borns[0]->incoming;
    const named_output outputs[OUTPUTS] = {
        {"event", &batch->event, info->borns[0]->legs * 4, false},
        {"born", &batch->born, channels, true},
        {"pair_born", &batch->pair_born, channels * info->pairs, true},
        {"i", &batch->i, channels * 3, true},
        {"pair_i", &batch->pair_i, channels * info->pairs * 3, false},
        {"p", &batch->p, channels * beams * PER_BEAM, true},
        {"pair_p", &batch->pair_p, channels * info->incoming_pairs * PER_BEAM, false},
        {"k", &batch->k, channels * beams * PER_BEAM, true},
        {"pair_k", &batch->pair_k, channels * info->incoming_pairs * PER_BEAM, false},
        {"threshold_k", &batch->threshold_k, channels * info->thresholds * 4, true},
        {"pair_threshold_k", &batch->pair_threshold_k, channels * info->thresholds * 4, false},
        {"x_plus", &batch->x_plus, info->thresholds, false},
        {"weights", &batch->weights, channels * beams * 4, true},
        {"slopes", &batch->slopes, channels * beams * 4, true},
        {"shifted_fractions", &batch->shifted_fractions, beams, false},
        {"one_loop", &batch->one_loop, channels * 3, true},
    };
    return outputs[which];
}

/* Multiples of an irrational number fill a range evenly. */
static double *spread(int64_t count, double step, double low, double high) {
    double *values = allocate(count, sizeof *values);
    for (int64_t n = 0; n < count; n++)
        values[n] = low + (high - low) * fmod((double)(n + 1) * step, 1);
    return values;
}

sample make_sample(dipolar_operators *operators, int64_t count) {
    const dipolar_operators_info *info = dipolar_operators_describe(operators);
    sample points = {.operators = operators,
                     .info = info,
                     .momenta = allocate(count * info->borns[0]->legs * 4, sizeof(double)),
                     .mu_r = spread(count, sqrt(2), 20, 400),
                     .mu_f = spread(count, sqrt(3), 20, 400),
                     .x = spread(count, sqrt(5), 0, 1),
                     .fractions = spread(count * info->borns[0]->incoming, sqrt(7), 0, 1),
                     .random = spread(count, sqrt(11), 0, 1)};
    points.batch = (dipolar_operator_batch){.size = sizeof points.batch,
                                            .count = count,
                                            .momenta = points.momenta,
                                            .mu_r = points.mu_r,
                                            .mu_f = points.mu_f,
                                            .x = points.x,
                                            .fractions = points.fractions,
                                            .random = points.random,
                                            .status = allocate(count, 1)};
    return points;
}

void free_sample(sample *points) {
    for (int which = 0; which < OUTPUTS; which++)
        free(*output_number(points, which).data);
    void *const arrays[] = {
        points->momenta,   points->mu_r,   points->mu_f,         points->x,
        points->fractions, points->random, points->batch.status, (void *)points->batch.correlators};
    for (size_t n = 0; n < COUNT_OF(arrays); n++)
        free(arrays[n]);
    dipolar_operators_destroy(points->operators);
}

void want(sample *points, const char *names) {
    char list[256], word[32];
    (void)snprintf(list, sizeof list, " %s ", names ? names : "");
    for (int which = 0; which < OUTPUTS; which++) {
        const named_output output = output_number(points, which);
        const bool possible = !output.needs_borns || points->info->has_borns || points->batch.correlators;
        if (output.data == &points->batch.one_loop && !points->info->has_one_loop)
            continue;
        (void)snprintf(word, sizeof word, " %s ", output.name);
        if (!*output.data && (names ? strstr(list, word) != NULL : possible))
            *output.data = allocate(points->batch.count * output.rows, sizeof(double));
    }
}

void evaluate(dipolar_engine *engine, sample *points) {
    assert_succeeds(dipolar_operators_evaluate(engine, points->operators, &points->batch, &error));
    for (int64_t event = 0; event < points->batch.count; event++)
        if (points->batch.status[event] > DIPOLAR_EVENT_RESCUED) {
            char why[DIPOLAR_MESSAGE_SIZE];
            dipolar_operators_explain(points->operators, &points->batch, event, why, sizeof why);
            FAIL_TEST("%s, event %d: %s", points->info->borns[0]->name, (int)event, why);
        }
}

void assert_same_samples(sample *a, sample *b) {
    assert_memory_equal(a->batch.status, b->batch.status, (size_t)a->batch.count);
    for (int which = 0; which < OUTPUTS; which++) {
        const named_output first = output_number(a, which), second = output_number(b, which);
        assert_true(!*first.data == !*second.data);
        if (*first.data && *second.data)
            assert_memory_equal(*first.data, *second.data,
                                (size_t)(first.rows * a->batch.count) * sizeof(double));
    }
}

void generate(sample *points, double sqrt_s) {
    const dipolar_engine_settings settings = {.size = sizeof settings,
                                              .backend = DIPOLAR_BACKEND_SIMD,
                                              .instruction_set = DIPOLAR_INSTRUCTIONS_BASELINE,
                                              .threads = 1};
    const dipolar_generator generator = {.size = sizeof generator, .sqrt_s = sqrt_s, .seed = 3};
    const dipolar_operator_batch batch = {.size = sizeof batch,
                                          .count = points->batch.count,
                                          .generator = &generator,
                                          .event = points->momenta};
    dipolar_engine *engine = engine_of(&settings);
    assert_succeeds(dipolar_operators_evaluate(engine, points->operators, &batch, &error));
    dipolar_engine_destroy(engine);
}

void place_mixed_pair(sample *points, int64_t event, double s) {
    const double *masses = points->info->borns[0]->masses;
    const double final = hypot(masses[2], 1);
    const double incoming = s / (2 * (final + 1));
    const double forward = (masses[0] - final + 1) / 2 + incoming, backward = (masses[0] - final - 1) / 2;
    const double momenta[5][4] = {{masses[0], 0, 0, 0},
                                  {incoming, 0, 0, incoming},
                                  {final, 0, 0, -1},
                                  {forward, 0, 0, forward},
                                  {backward, 0, 0, -backward}};
    memcpy(points->momenta + event * 20, momenta, sizeof momenta);
}

void give_unit_born(sample *points) {
    assert_int_equal(points->info->channels * points->info->pairs, 2);
    double *correlators = allocate(2 * points->batch.count, sizeof *correlators);
    for (int64_t n = 0; n < 2 * points->batch.count; n++)
        correlators[n] = points->info->borns[0]->colours[points->info->emitter[0]] == 8 ? -CA : -CF;
    points->batch.correlators = correlators;
}

double invariant(const sample *points, int64_t event, int j, int k) {
    const double *momenta = points->momenta + event * points->info->borns[0]->legs * 4;
    return 2 * minkowski(momenta + 4 * j, momenta + 4 * k);
}

rule tanh_sinh(double low, double high) {
    const double step = 0.105;
    rule nodes;
    for (int n = 0; n < NODES; n++) {
        const double t = step * (n - 0.5 * (NODES - 1));
        const double odds = exp(PI * sinh(t));
        nodes.x[n] = fmin(low + (high - low) * odds / (1 + odds), nextafter(high, low));
        nodes.weight[n] = (high - low) * step * PI * cosh(t) * odds / ((1 + odds) * (1 + odds));
    }
    return nodes;
}

/* With u = -ln(1 - t), the integrand is u / (exp(u) - 1). */
double dilogarithm(double x) {
    const double end = x < 1 ? -log1p(-x) : 40;
    const int parts = 1 + (int)fabs(end);
    double sum = 0;
    for (int part = 0; part < parts && x != 0; part++) {
        const rule nodes = tanh_sinh((double)part / parts, (part + 1.0) / parts);
        for (int n = 0; n < NODES; n++)
            sum += nodes.weight[n] * end * end * nodes.x[n] / expm1(end * nodes.x[n]);
    }
    return sum;
}
