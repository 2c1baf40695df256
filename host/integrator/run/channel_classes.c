/* Two channels are taken to have the same amplitudes if these agree at generic points. Unlike a rule on
 * flavours, that holds for any provider. */
#include "host/integrator/run/channel_classes.h"

#include <math.h>
#include <stdlib.h>

#include "host/base/error.h"
#include "host/subtraction/dipoles/plan.h"
#include "kernels/base/event/limits.h"

/* A probe is a value at one of PROBE_POINTS generic points. At each, a class has its |M|^2. Then come the
 * dipoles of a real, or the Laurent coefficients of a Born's I and of its loop. */
enum { PROBE_POINTS = 2, LAURENT_TERMS = 3, OPERATOR_PROBES = 2 * LAURENT_TERMS };
#define PROBE_TOLERANCE 1e-9

typedef struct classifier {
    const collision *beams;
    const dipolar_run_settings *settings;
    dipolar_engine *engine;
    channel_set candidates, borns, reals;
} classifier;

static void free_class(channel_class *class) {
    if (!class)
        return;
    dipolar_plan_destroy(class->plan);
    dipolar_operators_destroy(class->operators);
    free(class->channels.channels);
    free(class->subtracts);
    free(class->probes);
    free(class);
}

static void free_list(channel_class **list) {
    while (*list) {
        channel_class *first = *list;
        *list = first->next;
        free_class(first);
    }
}

void dp_free_classes(process_classes *classes) {
    free_list(&classes->borns);
    free_list(&classes->reals);
}

bool dp_class_has_loop(const channel_class *born) {
    return born->operators && dipolar_operators_describe(born->operators)->has_one_loop;
}

static double outgoing_mass(const dipolar_process *process) {
    double sum = 0;
    for (int leg = process->incoming; leg < process->legs; leg++)
        sum += process->masses[leg];
    return sum;
}

static dipolar_generator probe_points(const channel_class *class) {
    const double sqrt_s = 150 + 2 * outgoing_mass(dipolar_plan_process(class->plan));
    return (dipolar_generator){.size = sizeof(dipolar_generator), .sqrt_s = sqrt_s};
}

/* Probes |M|^2 and any dipoles. Halving alpha_s divides |M|^2 by 2^power, which gives that power; it is -1
 * for an amplitude that vanishes. */
static dipolar_status probe_plan(const classifier *self, channel_class *class, bool is_real,
                                 dipolar_error *error) {
    class->probe_count = PROBE_POINTS * (1 + (is_real ? class->plan->dipole_count : OPERATOR_PROBES));
    class->probes = calloc((size_t) class->probe_count, sizeof *class->probes);
    if (!class->probes)
        return FAIL_MEMORY(error);
    const dipolar_generator generator = probe_points(class);
    dipolar_batch batch = {.size = sizeof batch,
                           .count = PROBE_POINTS,
                           .generator = &generator,
                           .real = class->probes,
                           .value = is_real ? class->probes + PROBE_POINTS : NULL};
    TRY(dipolar_evaluate(self->engine, class->plan, &batch, error));

    const double halved = dipolar_options_get(self->beams->options, DIPOLAR_ALPHA_S) / 2;
    double at_half_coupling = 0;
    batch = (dipolar_batch){.size = sizeof batch,
                            .count = 1,
                            .generator = &generator,
                            .alpha_s = &halved,
                            .real = &at_half_coupling};
    TRY(dipolar_evaluate(self->engine, class->plan, &batch, error));
    if (!isfinite(class->probes[0]) || !isfinite(at_half_coupling))
        return FAIL(error, DIPOLAR_ERROR_PROVIDER, "the amplitude of '%s' is not finite at a generic point",
                    class->plan->real.name);
    class->alpha_s_power = class->probes[0] > 0 && at_half_coupling > 0
                               ? (int)lround(log2(class->probes[0] / at_half_coupling))
                               : -1;
    return DIPOLAR_OK;
}

/* I is a sum over the colour correlators, so it serves to compare those. */
static dipolar_status probe_operators(const classifier *self, channel_class *class, dipolar_error *error) {
    const flavour_list *flavours = &class->plan->real.flavours;
    const dipolar_operator_settings settings = {.size = sizeof settings, .scheme = self->settings->scheme};
    TRY(dipolar_operators_create(1, flavours->legs, 2, flavours->codes, self->beams->options, &settings,
                                 &class->operators, error));
    if (!dipolar_operators_describe(class->operators)->has_borns)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "there are no colour correlators for the Born '%s'",
                    class->plan->real.name);
    const dipolar_generator generator = probe_points(class);
    const double mu_r[PROBE_POINTS] = {generator.sqrt_s, generator.sqrt_s};
    const dipolar_operator_batch batch = {
        .size = sizeof batch,
        .count = PROBE_POINTS,
        .generator = &generator,
        .mu_r = mu_r,
        .i = class->probes + PROBE_POINTS,
        .one_loop = dp_class_has_loop(class) ? class->probes + (1 + LAURENT_TERMS) * PROBE_POINTS : NULL};
    return dipolar_operators_evaluate(self->engine, class->operators, &batch, error);
}

static bool have_same_legs(const collision *beams, const dipolar_process *a, const dipolar_process *b) {
    for (int leg = 0; leg < a->legs; leg++) {
        const int first = a->flavours[leg], second = b->flavours[leg];
        const bool are_light_quarks = dp_is_light(beams, first) && dp_is_light(beams, second) &&
                                      first != GLUON_CODE && second != GLUON_CODE;
        if (first != second && !are_light_quarks)
            return false;
    }
    return true;
}

static bool have_same_dipoles(const channel_class *a, const channel_class *b) {
    for (int n = 0; a->subtracts && b->subtracts && n < a->plan->dipole_count; n++) {
        const dipolar_dipole *first = &a->plan->dipoles[n], *second = &b->plan->dipoles[n];
        if (first->emitter != second->emitter || first->emitted != second->emitted ||
            first->spectator != second->spectator || a->subtracts[n] != b->subtracts[n])
            return false;
    }
    return true;
}

static bool are_equivalent(const collision *beams, const channel_class *a, const channel_class *b) {
    if (a->probe_count != b->probe_count ||
        !have_same_legs(beams, &a->plan->real.view, &b->plan->real.view) || !have_same_dipoles(a, b))
        return false;
    for (int n = 0; n < a->probe_count; n++) {
        /* A pole of I may vanish but for rounding. */
        const double size = fabs(a->probes[n]) + 1e-3 * fabs(a->probes[0]);
        if (!(fabs(a->probes[n] - b->probes[n]) <= PROBE_TOLERANCE * size))
            return false;
    }
    return true;
}

/* Adds the channel to its class. If that is new, the list takes `*class` over. */
static dipolar_status add_to_class(const collision *beams, channel_class **list, channel_class **class,
                                   dipolar_error *error) {
    const flavour_list flavours = (*class)->plan->real.flavours;
    while (*list && !are_equivalent(beams, *list, *class))
        list = &(*list)->next;
    if (!*list) {
        *list = *class;
        *class = NULL;
    }
    return dp_add_channel(&(*list)->channels, beams, &flavours, error);
}

/* Of a channel and its mirror image, the one is kept whose beams are in the order quark, antiquark, gluon. */
static bool is_mirror_image(const collision *beams, const flavour_list *flavours) {
    int ranks[2];
    for (int beam = 0; beam < 2; beam++) {
        const int code = flavours->codes[beam];
        ranks[beam] = code > 0 ? code : QUARK_FLAVOURS - code;
    }
    return beams->mirrors && ranks[0] > ranks[1];
}

/* Replaces `*class` by a new one with the plan of this channel. */
static dipolar_status plan_channel(const classifier *self, const flavour_list *flavours,
                                   channel_class **class, dipolar_error *error) {
    free_class(*class);
    *class = calloc(1, sizeof **class);
    if (!*class)
        return FAIL_MEMORY(error);
    TRY(dipolar_plan_create(flavours->legs, 2, flavours->codes, self->beams->options, &(*class)->plan,
                            error));
    const dipolar_plan *plan = (*class)->plan;
    plan->table->legs.fragile_product = FRAGILE_RUN_PRODUCT;
    if (plan->amplitudes.has_real && plan->amplitudes.has_borns)
        return DIPOLAR_OK;
    const char *shortfall = dipolar_plan_shortfall(plan);
    if (shortfall)
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "%s", shortfall);
    return FAIL(error, DIPOLAR_ERROR_PROCESS, "there is no amplitude for '%s'", plan->real.name);
}

static bool is_above_threshold(const collision *beams, const channel_class *class) {
    return pow(outgoing_mass(&class->plan->real.view), 2) < 4 * beams->energy[0] * beams->energy[1];
}

/* Of the candidates that have an amplitude, the Borns are those with the most powers of alpha_s. */
static dipolar_status find_borns(classifier *self, channel_class **list, channel_class **class,
                                 dipolar_error *error) {
    const unsigned with_operators = 1u << DIPOLAR_PART_VIRTUAL | 1u << DIPOLAR_PART_COLLINEAR;
    dipolar_error first_failure = {DIPOLAR_OK, ""};
    int power = 0;
    for (int n = 0; n < self->candidates.count; n++) {
        const flavour_list *flavours = &self->candidates.channels[n].flavours;
        dipolar_error failure;
        const dipolar_status planned = plan_channel(self, flavours, class, &failure);
        if (planned == DIPOLAR_ERROR_MEMORY)
            return FAIL_MEMORY(error);
        if (planned != DIPOLAR_OK) {
            first_failure = first_failure.status == DIPOLAR_OK ? failure : first_failure;
            continue;
        }
        TRY(probe_plan(self, *class, false, error));
        if ((*class)->alpha_s_power < power)
            continue;
        if ((*class)->alpha_s_power > power) {
            power = (*class)->alpha_s_power;
            self->borns.count = 0;
            free_list(list);
        }
        TRY(dp_add_channel(&self->borns, self->beams, flavours, error));
        if (is_mirror_image(self->beams, flavours) || !is_above_threshold(self->beams, *class))
            continue;
        if (self->settings->parts & with_operators)
            TRY(probe_operators(self, *class, error));
        TRY(add_to_class(self->beams, list, class, error));
    }
    if (!*list && first_failure.status != DIPOLAR_OK)
        return FAIL(error, first_failure.status, "%s", first_failure.message);
    return *list ? DIPOLAR_OK
                 : FAIL(error, DIPOLAR_ERROR_PROCESS, "the Born amplitude vanishes in every channel");
}

/* A counter-event whose Born is not asked for fails the selection. Only a mass makes that finite. */
static dipolar_status select_dipoles(const classifier *self, channel_class *class, dipolar_error *error) {
    const dipolar_plan *plan = class->plan;
    class->subtracts = calloc((size_t)plan->dipole_count + 1, sizeof *class->subtracts);
    if (!class->subtracts)
        return FAIL_MEMORY(error);
    for (int n = 0; n < plan->dipole_count; n++) {
        const dipolar_dipole *dipole = &plan->dipoles[n];
        class->subtracts[n] = dp_has_channel(&self->borns, &plan->borns[dipole->born_index].flavours);
        if (!class->subtracts[n] && plan->real.masses[dipole->emitted] == 0)
            return FAIL(
                error, DIPOLAR_ERROR_PROCESS,
                "the real channel '%s' is also singular towards the Born '%s', which the process leaves "
                "out; write p and j for the massless partons, and give a heavy quark its mass",
                plan->real.name, dipole->born->name);
    }
    return DIPOLAR_OK;
}

static dipolar_status find_reals(classifier *self, channel_class **list, channel_class **class,
                                 dipolar_error *error) {
    TRY(dp_list_reals(self->beams, &self->borns, &self->reals, error));
    for (int n = 0; n < self->reals.count; n++) {
        const flavour_list *flavours = &self->reals.channels[n].flavours;
        if (is_mirror_image(self->beams, flavours))
            continue;
        TRY(plan_channel(self, flavours, class, error));
        if (!is_above_threshold(self->beams, *class))
            continue;
        TRY(select_dipoles(self, *class, error));
        TRY(probe_plan(self, *class, true, error));
        TRY(add_to_class(self->beams, list, class, error));
    }
    return DIPOLAR_OK;
}

static dipolar_status classify(classifier *self, process_classes *classes, channel_class **scratch,
                               dipolar_error *error) {
    const dipolar_engine_settings one_thread = {
        .size = sizeof one_thread, .backend = DIPOLAR_BACKEND_SIMD, .threads = 1};
    TRY(dipolar_engine_create(&one_thread, &self->engine, error));
    TRY(dp_list_borns(self->beams, &self->candidates, error));
    TRY(find_borns(self, &classes->borns, scratch, error));
    return self->settings->parts >> DIPOLAR_PART_REAL & 1 ? find_reals(self, &classes->reals, scratch, error)
                                                          : DIPOLAR_OK;
}

dipolar_status dp_find_classes(const collision *beams, const dipolar_run_settings *settings,
                               process_classes *classes, dipolar_error *error) {
    /* The channels are classified on the CPU, whatever the run's back end. */
    if (dp_has_provider(settings->options) && settings->options->provider_is_on_device)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "a run cannot use a provider on the device, on any back end; give it callbacks for host "
                    "memory with dipolar_options_set_provider");
    classifier self = {.beams = beams, .settings = settings};
    channel_class *scratch = NULL; /* the class being built, until a list takes it over */
    const dipolar_status status = classify(&self, classes, &scratch, error);
    free_class(scratch);
    free(self.candidates.channels);
    free(self.borns.channels);
    free(self.reals.channels);
    dipolar_engine_destroy(self.engine);
    return status;
}
