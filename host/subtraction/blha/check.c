/* What a library must get right, at a few generic points, before it is trusted. */
#include "host/subtraction/blha/check.h"

#include <math.h>

#include "host/subtraction/operators/operators.h"
#include "kernels/base/math/real.h"

/* A library may fail at some points, but this many must be left. */
enum { FEWEST_POINTS = CHECK_POINTS / 2 };

#define WAYS_TO_ALLOW "blha.rescale=true in a run, and otherwise --blha-may-differ"

typedef struct sample {
    owned_process process;
    dipolar_points points;
    double momenta[CHECK_POINTS * MAX_LEGS * 4];
    double alpha_s[CHECK_POINTS], mu_r[CHECK_POINTS];
    double born[CHECK_POINTS], i[CHECK_POINTS][3]; /* if the operators have Borns */
} sample;

static dipolar_status draw(const dipolar_operators *operators, const flavour_list *channel,
                           double scale_factor, sample *drawn, dipolar_error *error) {
    dp_process_init(&drawn->process, channel, &operators->options);
    dipolar_generator generator = {.size = sizeof generator, .sqrt_s = 170, .seed = 1};
    for (int leg = 0; leg < channel->legs; leg++)
        generator.sqrt_s += 2 * drawn->process.masses[leg];
    for (int point = 0; point < CHECK_POINTS; point++) {
        drawn->alpha_s[point] = dipolar_options_get(&operators->options, DIPOLAR_ALPHA_S) / (1 + point % 2);
        drawn->mu_r[point] = scale_factor * generator.sqrt_s * (0.3 + 0.25 * point);
    }
    drawn->points = (dipolar_points){channel->legs, channel->incoming, drawn->process.flavours.codes,
                                     CHECK_POINTS,  drawn->momenta,    drawn->alpha_s,
                                     NULL};
    const dipolar_operator_batch batch = {.size = sizeof batch,
                                          .count = CHECK_POINTS,
                                          .generator = &generator,
                                          .alpha_s = drawn->alpha_s,
                                          .mu_r = drawn->mu_r,
                                          .event = drawn->momenta,
                                          .born = operators->info.has_borns ? drawn->born : NULL,
                                          .i = operators->info.has_borns ? (double *)drawn->i : NULL};
    const dipolar_engine_settings one_thread = {
        .size = sizeof one_thread, .backend = DIPOLAR_BACKEND_SIMD, .threads = 1};
    dipolar_engine *engine = NULL;
    TRY(dipolar_engine_create(&one_thread, &engine, error));
    const dipolar_status status = dipolar_operators_evaluate(engine, operators, &batch, error);
    dipolar_engine_destroy(engine);
    return status;
}

static dipolar_status check_enough(const sample *drawn, const char *what, int good, dipolar_error *error) {
    if (good >= FEWEST_POINTS)
        return DIPOLAR_OK;
    return FAIL(error, DIPOLAR_ERROR_PROVIDER,
                "the provider's %s of '%s' fails or vanishes at %d of %d generic points; are the library and "
                "the contract of one order?",
                what, drawn->process.name, CHECK_POINTS - good, CHECK_POINTS);
}

static dipolar_status check_born(const dipolar_blha *blha, const sample *drawn, int point, double born,
                                 dipolar_error *error) {
    const double ratio = born / drawn->born[point];
    if (blha->rescales || fabs(ratio - 1) <= blha->tolerance)
        return DIPOLAR_OK;
    return FAIL(
        error, DIPOLAR_ERROR_PROVIDER,
        "the provider's Born of '%s' is %.9g times Dipolar's; match the masses, widths and couplings, or "
        "allow it with " WAYS_TO_ALLOW,
        drawn->process.name, ratio);
}

static dipolar_status check_point(const dipolar_blha *blha, const sample *drawn, int point,
                                  checked_loop *loop, dipolar_error *error) {
    const double born = drawn->born[point], ratio = born / loop->born[point];
    TRY(check_born(blha, drawn, point, loop->born[point], error));
    double *laurent = loop->laurent[point];
    for (int order = 0; order < 3 && blha->rescales; order++)
        laurent[order] *= ratio;
    const double unit = loop->unit[point] = born * drawn->alpha_s[point] / (2 * PI);
    for (int pole = 0; pole < 2; pole++) {
        const double theirs = laurent[pole] / unit, ours = drawn->i[point][pole] / unit;
        if (!(fabs(theirs + ours) <= blha->tolerance * fmax(fabs(ours), 1)))
            return FAIL(error, DIPOLAR_ERROR_PROVIDER,
                        "the %s pole of '%s' does not cancel: in units of alpha_s / 2 pi times the Born, the "
                        "provider has %.9g and I has %.9g; check its masses, light flavours and "
                        "renormalisation",
                        pole == 0 ? "double" : "single", drawn->process.name, theirs, ours);
    }
    return DIPOLAR_OK;
}

/* Point by point, since a loop may be slow and the caller may want to stop. */
static dipolar_status fetch_loops(const dipolar_blha *blha, const sample *drawn, checked_loop *loop,
                                  dipolar_error *error) {
    for (int point = 0; point < CHECK_POINTS; point++) {
        TRY(dp_check_stop(&blha->options, error));
        dipolar_points one = drawn->points;
        one.count = 1;
        one.momenta += 4 * one.legs * point;
        one.alpha_s += point;
        TRY(dipolar_blha_one_loop(blha, &one, &drawn->mu_r[point], loop->laurent[point], &loop->born[point],
                                  error));
    }
    return DIPOLAR_OK;
}

dipolar_status dp_blha_check_loop(const dipolar_blha *blha, const dipolar_operators *operators,
                                  const flavour_list *channel, double scale_factor, checked_loop *loop,
                                  dipolar_error *error) {
    if (!operators->info.has_borns)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE,
                    "the poles of '%s' cannot be checked without its colour correlators; order those too",
                    operators->info.borns[0]->name);
    sample drawn;
    TRY(draw(operators, channel, scale_factor, &drawn, error));
    TRY(fetch_loops(blha, &drawn, loop, error));
    int good = 0;
    for (int point = 0; point < CHECK_POINTS; point++) {
        loop->unit[point] = NAN;
        if (!(loop->born[point] > 0))
            continue;
        TRY(check_point(blha, &drawn, point, loop, error));
        good++;
    }
    return check_enough(&drawn, "Loop", good, error);
}

static dipolar_status check_tree(dipolar_blha *blha, const sample *drawn, double *tree,
                                 dipolar_error *error) {
    int good = 0;
    if (dp_blha_trees(blha, &drawn->points, tree) == 0)
        for (int point = 0; point < CHECK_POINTS; point++)
            good += tree[point] > 0;
    return check_enough(drawn, "Tree", good, error);
}

/* A library may agree to a parameter and not follow it. That shows where Dipolar has the tree itself. For
 * other trees, there are only the library's answers to go by. */
static dipolar_status check_model(const dipolar_blha *blha, const ordered_amplitude *amplitude,
                                  const sample *drawn, bool has_own, const double *tree,
                                  dipolar_error *error) {
    for (int point = 0; point < CHECK_POINTS && has_own; point++)
        if (tree[point] > 0)
            TRY(check_born(blha, drawn, point, tree[point], error));
    const char *unheeded = has_own || blha->rescales ? NULL : dp_blha_find_unheeded(blha, amplitude);
    if (!unheeded)
        return DIPOLAR_OK;
    return FAIL(
        error, DIPOLAR_ERROR_PROVIDER,
        "the provider does not take %s, on which '%s' may depend; to use its own value, allow that with "
        "--blha-may-differ",
        unheeded, drawn->process.name);
}

/* Adds up the correlators of one leg with all others: those of colour or, given vectors, of spin. */
static void add_spectators(dipolar_blha *blha, const sample *drawn, int emitter, const double *vector,
                           double *sum) {
    double colour[CHECK_POINTS], spin[CHECK_POINTS];
    dipolar_born_request request = {.points = &drawn->points,
                                    .emitter = emitter,
                                    .vector = vector,
                                    .colour = colour,
                                    .spin = vector ? spin : NULL};
    for (; request.spectator < drawn->points.legs; request.spectator++) {
        if (request.spectator == emitter || drawn->process.colours[request.spectator] == 1)
            continue;
        const bool has_failed = blha->provider.born(blha, &request) != 0;
        for (int point = 0; point < CHECK_POINTS; point++)
            sum[point] += has_failed ? NAN : vector ? spin[point] : colour[point];
    }
}

/* A gluon's two linear polarisations add up to its colour correlators. */
static void add_polarisations(dipolar_blha *blha, const sample *drawn, int gluon, double *sum) {
    double first[CHECK_POINTS][4] = {0}, second[CHECK_POINTS][4] = {0};
    for (int point = 0; point < CHECK_POINTS; point++) {
        const double *k = drawn->momenta + 4 * (point * drawn->points.legs + gluon);
        const double polar = atan2(hypot(k[1], k[2]), k[3]), azimuth = atan2(k[2], k[1]);
        first[point][1] = cos(polar) * cos(azimuth);
        first[point][2] = cos(polar) * sin(azimuth);
        first[point][3] = -sin(polar);
        second[point][1] = -sin(azimuth);
        second[point][2] = cos(azimuth);
    }
    add_spectators(blha, drawn, gluon, (double *)first, sum);
    add_spectators(blha, drawn, gluon, (double *)second, sum);
}

/* Colour conservation: the correlators of a leg with all others add up to -T^2 times the Born. */
static dipolar_status check_leg(dipolar_blha *blha, ordered_amplitude *amplitude, const sample *drawn,
                                int leg, const double *tree, dipolar_error *error) {
    double sum[CHECK_POINTS] = {0};
    if (amplitude->type == TYPE_SPIN)
        add_polarisations(blha, drawn, leg, sum);
    else
        add_spectators(blha, drawn, leg, NULL, sum);
    const double casimir = drawn->process.colours[leg] == 8 ? 3 : 4.0 / 3;
    const char *type = dp_blha_type_name(blha, amplitude->type);
    const double sign_used = amplitude->sign;
    int good = 0;
    for (int point = 0; point < CHECK_POINTS; point++) {
        if (!(tree[point] > 0) || isnan(sum[point]))
            continue;
        /* No accord fixes the sign of the contraction with a vector, so this identity does. */
        if (amplitude->type == TYPE_SPIN && blha->call.spin_by_vector && good == 0 && sum[point] > 0)
            amplitude->sign = -sign_used;
        const double found = amplitude->sign * sign_used * sum[point] / tree[point];
        if (!(fabs(found + casimir) <= blha->tolerance * casimir))
            return FAIL(error, DIPOLAR_ERROR_PROVIDER,
                        "the provider's %s of '%s' does not conserve colour: the correlators of leg %d add "
                        "up to %.9g Borns, not %.9g",
                        type, drawn->process.name, leg, found, -casimir);
        good++;
    }
    return check_enough(drawn, type, good, error);
}

static dipolar_status check_amplitude(dipolar_blha *blha, ordered_amplitude *amplitude,
                                      const dipolar_operators *operators, dipolar_error *error) {
    const flavour_list *flavours = &amplitude->flavours;
    if (amplitude->type == TYPE_LOOP) {
        checked_loop loop;
        return dp_blha_check_loop(blha, operators, flavours, 1, &loop, error);
    }
    sample drawn;
    double tree[CHECK_POINTS] = {0};
    TRY(draw(operators, flavours, 1, &drawn, error));
    TRY(check_tree(blha, &drawn, tree, error));
    if (amplitude->type == TYPE_TREE)
        return check_model(blha, amplitude, &drawn, operators->info.has_borns, tree, error);
    for (int leg = 0; leg < flavours->legs; leg++)
        if ((amplitude->type == TYPE_COLOUR && drawn.process.colours[leg] != 1) ||
            (amplitude->type == TYPE_SPIN && flavours->codes[leg] == GLUON_CODE))
            TRY(check_leg(blha, amplitude, &drawn, leg, tree, error));
    return DIPOLAR_OK;
}

/* Whether it is a tree that must equal Dipolar's. */
static bool is_comparable(const dipolar_blha *blha, const ordered_amplitude *amplitude) {
    owned_process process;
    dp_process_init(&process, &amplitude->flavours, &blha->options);
    return amplitude->type == TYPE_TREE && blha->is_standard_model && !blha->rescales &&
           dp_built_in_power(&process.view, &blha->options) == amplitude->alpha_s_power;
}

/* A loop is held against the library's own correlators, if those are ordered. */
static dipolar_status check_with_operators(dipolar_blha *blha, ordered_amplitude *amplitude,
                                           dipolar_error *error) {
    const flavour_list *flavours = &amplitude->flavours;
    TRY(dp_check_stop(&blha->options, error));
    dipolar_options options = blha->options;
    if (is_comparable(blha, amplitude))
        TRY(dipolar_options_set_amplitudes(&options, DIPOLAR_AMPLITUDES_AUTO, error));
    else if (amplitude->type != TYPE_LOOP)
        TRY(dipolar_options_set_amplitudes(&options, DIPOLAR_AMPLITUDES_NONE, error));
    else if (dp_blha_find(blha, TYPE_COLOUR, flavours->legs, flavours->incoming, flavours->codes))
        TRY(dipolar_options_set_provider(&options, &blha->provider, error));
    dipolar_operators *operators = NULL;
    TRY(dipolar_operators_create(1, flavours->legs, flavours->incoming, flavours->codes, &options, NULL,
                                 &operators, error));
    const dipolar_status status = check_amplitude(blha, amplitude, operators, error);
    dipolar_operators_destroy(operators);
    return status;
}

static dipolar_status check_all(dipolar_blha *blha, dipolar_error *error) {
    /* Each rests on those before it. */
    static const amplitude_type SEQUENCE[] = {TYPE_TREE, TYPE_COLOUR, TYPE_SPIN, TYPE_LOOP};
    for (size_t step = 0; step < sizeof SEQUENCE / sizeof *SEQUENCE; step++)
        for (int n = 0; n < blha->amplitude_count; n++)
            if (blha->amplitudes[n].type == SEQUENCE[step])
                TRY(check_with_operators(blha, &blha->amplitudes[n], error));
    return DIPOLAR_OK;
}

dipolar_status dipolar_blha_start(dipolar_blha *blha, dipolar_error *error) {
    TRY(dp_blha_load(blha, error));
    const dipolar_status status = check_all(blha, error);
    blha->has_started = status == DIPOLAR_OK;
    return status;
}
