/* Two channels are taken to have the same amplitudes if these agree at generic points. Unlike a rule on
 * flavours, that holds for any provider. */
#include "host/integrator/run/channel_classes.h"

#include <math.h>
#include <stdlib.h>

#include "host/base/error.h"
#include "host/integrator/run/refusals.h"
#include "host/integrator/run/renamings.h"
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
    const class_watcher *watcher;
    process_classes *classes;
    channel_set candidates;
    renamings known;
    channel_class *scratch; /* the class being built, until a list takes it over */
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
    free(classes->born_channels.channels);
    classes->born_channels = (channel_set){0};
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

/* Adds the scratch channel to its class, which the list takes over if it is new. */
static dipolar_status add_to_class(classifier *self, channel_class **list, bool will_stay,
                                   dipolar_error *error) {
    const flavour_list flavours = self->scratch->plan->real.flavours;
    while (*list && !are_equivalent(self->beams, *list, self->scratch))
        list = &(*list)->next;
    const bool is_new = !*list;
    if (is_new) {
        *list = self->scratch;
        self->scratch = NULL;
    }
    TRY(dp_append_channel(&(*list)->channels, self->beams, &flavours, error));
    TRY(dp_record_renaming(&self->known, self->beams, &flavours, *list, error));
    return is_new && will_stay && self->watcher ? self->watcher->check(self->watcher->context, error)
                                                : DIPOLAR_OK;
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

/* Replaces the scratch class by a new one with the plan of this channel. */
static dipolar_status plan_channel(classifier *self, const flavour_list *flavours, dipolar_error *error) {
    free_class(self->scratch);
    self->scratch = calloc(1, sizeof *self->scratch);
    if (!self->scratch)
        return FAIL_MEMORY(error);
    TRY(dipolar_plan_create(flavours->legs, 2, flavours->codes, self->beams->options, &self->scratch->plan,
                            error));
    const dipolar_plan *plan = self->scratch->plan;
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

static int built_in_power(const collision *beams, const flavour_list *flavours) {
    owned_process process;
    dp_process_init(&process, flavours, beams->options);
    return dp_built_in_power(&process.view, beams->options);
}

/* The state of the search for the Borns: the candidates with the most powers of alpha_s among those that have
 * an amplitude. */
typedef struct born_search {
    int power;      /* the highest so far */
    int most_power; /* that any candidate can have; -1 if that is not known */
    dipolar_error first_failure;
} born_search;

/* For a candidate that has been planned. */
static dipolar_status admit_born(classifier *self, born_search *search, const flavour_list *flavours,
                                 dipolar_error *error) {
    process_classes *classes = self->classes;
    TRY(probe_plan(self, self->scratch, false, error));
    if (self->scratch->alpha_s_power < search->power)
        return DIPOLAR_OK;
    if (self->scratch->alpha_s_power > search->power) {
        search->power = self->scratch->alpha_s_power;
        classes->born_channels.count = self->known.count = 0;
        free_list(&classes->borns);
    }
    TRY(dp_append_channel(&classes->born_channels, self->beams, flavours, error));
    if (is_mirror_image(self->beams, flavours) || !is_above_threshold(self->beams, self->scratch))
        return dp_record_renaming(&self->known, self->beams, flavours, NULL, error);
    const unsigned with_operators = 1u << DIPOLAR_PART_VIRTUAL | 1u << DIPOLAR_PART_COLLINEAR;
    dipolar_error failure;
    if ((self->settings->parts & with_operators) &&
        probe_operators(self, self->scratch, &failure) != DIPOLAR_OK)
        return dp_refuse_born(self->beams, &failure, error);
    return add_to_class(self, &classes->borns, search->power == search->most_power, error);
}

static dipolar_status consider_born(classifier *self, born_search *search, const flavour_list *flavours,
                                    dipolar_error *error) {
    const int expected = built_in_power(self->beams, flavours);
    if (expected >= 0 && expected < search->power)
        return DIPOLAR_OK;
    const renaming *same = dp_find_renaming(&self->known, self->beams, flavours);
    const bool is_mirrored = is_mirror_image(self->beams, flavours);
    if (same && (same->class || is_mirrored)) {
        TRY(dp_append_channel(&self->classes->born_channels, self->beams, flavours, error));
        return is_mirrored ? DIPOLAR_OK
                           : dp_append_channel(&same->class->channels, self->beams, flavours, error);
    }
    dipolar_error failure;
    const dipolar_status planned = plan_channel(self, flavours, &failure);
    if (planned == DIPOLAR_OK)
        return admit_born(self, search, flavours, error);
    if (planned == DIPOLAR_ERROR_MEMORY || planned == DIPOLAR_ERROR_STOPPED)
        return FAIL(error, planned, "%s", failure.message);
    /* This is about the options, and not about whether the channel exists. */
    if (planned == DIPOLAR_ERROR_ARGUMENT)
        return FAIL(error, planned, "'%s': %s", self->beams->typed.text, failure.message);
    if (search->first_failure.status == DIPOLAR_OK)
        search->first_failure = failure;
    return DIPOLAR_OK;
}

static dipolar_status find_borns(classifier *self, dipolar_error *error) {
    TRY(dp_list_borns(self->beams, &self->candidates, error));
    born_search search = {.most_power = -1};
    for (int n = 0; n < self->candidates.count; n++) {
        const int power = built_in_power(self->beams, &self->candidates.channels[n].flavours);
        search.most_power = power > search.most_power ? power : search.most_power;
    }
    for (int n = 0; n < self->candidates.count; n++)
        TRY(consider_born(self, &search, &self->candidates.channels[n].flavours, error));
    if (!self->classes->borns)
        return dp_refuse_without_borns(self->beams, &self->candidates, &search.first_failure, error);
    return dp_check_orders(&self->beams->typed, self->beams->pattern.legs - 2 - search.power, error);
}

/* A counter-event whose Born is not asked for fails the selection. Only a mass makes that finite. */
static dipolar_status select_dipoles(const classifier *self, channel_class *class, dipolar_error *error) {
    const dipolar_plan *plan = class->plan;
    class->subtracts = calloc((size_t)plan->dipole_count + 1, sizeof *class->subtracts);
    if (!class->subtracts)
        return FAIL_MEMORY(error);
    for (int n = 0; n < plan->dipole_count; n++) {
        const dipolar_dipole *dipole = &plan->dipoles[n];
        class->subtracts[n] =
            dp_has_channel(&self->classes->born_channels, &plan->borns[dipole->born_index].flavours);
        self->classes->lacks_born = !class->subtracts[n] && plan->real.masses[dipole->emitted] == 0;
        if (self->classes->lacks_born)
            return dp_refuse_missing_born(self->beams, plan->real.name, dipole->born->name, error);
    }
    return DIPOLAR_OK;
}

static dipolar_status consider_real(classifier *self, const flavour_list *flavours, dipolar_error *error) {
    const renaming *same = dp_find_renaming(&self->known, self->beams, flavours);
    if (same)
        return dp_append_channel(&same->class->channels, self->beams, flavours, error);
    dipolar_error failure;
    if (plan_channel(self, flavours, &failure) != DIPOLAR_OK)
        return dp_refuse_real(self->beams, &failure, error);
    if (!is_above_threshold(self->beams, self->scratch))
        return DIPOLAR_OK;
    TRY(select_dipoles(self, self->scratch, error));
    TRY(probe_plan(self, self->scratch, true, error));
    return add_to_class(self, &self->classes->reals, true, error);
}

static dipolar_status find_reals(classifier *self, dipolar_error *error) {
    free_list(&self->classes->reals);
    TRY(dp_list_reals(self->beams, &self->classes->born_channels, &self->candidates, error));
    for (int n = 0; n < self->candidates.count; n++)
        if (!is_mirror_image(self->beams, &self->candidates.channels[n].flavours))
            TRY(consider_real(self, &self->candidates.channels[n].flavours, error));
    return DIPOLAR_OK;
}

/* The channels are classified on the CPU, whatever the run's back end. */
static dipolar_status classify(classifier self, dipolar_status (*find)(classifier *, dipolar_error *),
                               dipolar_error *error) {
    const dipolar_engine_settings one_thread = {
        .size = sizeof one_thread, .backend = DIPOLAR_BACKEND_SIMD, .threads = 1};
    TRY(dipolar_engine_create(&one_thread, &self.engine, error));
    const dipolar_status status = find(&self, error);
    free_class(self.scratch);
    free(self.candidates.channels);
    free(self.known.items);
    dipolar_engine_destroy(self.engine);
    return status;
}

dipolar_status dp_find_borns(const collision *beams, const dipolar_run_settings *settings,
                             const class_watcher *watcher, process_classes *classes, dipolar_error *error) {
    if (dp_has_provider(settings->options) && settings->options->provider_is_on_device)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "a run cannot use a provider on the device, on any back end; give it callbacks for host "
                    "memory with dipolar_options_set_provider");
    return classify(
        (classifier){.beams = beams, .settings = settings, .watcher = watcher, .classes = classes},
        find_borns, error);
}

dipolar_status dp_find_reals(const collision *beams, const dipolar_run_settings *settings,
                             const class_watcher *watcher, process_classes *classes, dipolar_error *error) {
    return classify(
        (classifier){.beams = beams, .settings = settings, .watcher = watcher, .classes = classes},
        find_reals, error);
}
