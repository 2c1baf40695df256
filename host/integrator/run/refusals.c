#include "host/integrator/run/refusals.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/amplitudes/recursion/recursion.h"
#include "host/base/error.h"
#include "host/model/charges.h"

#define REFUSE(beams, error, format, ...) \
    FAIL(error, DIPOLAR_ERROR_PROCESS, "'%s' " format, (beams)->typed.text, __VA_ARGS__)

static bool is_open(int code) { return abs(code) == PROTON_CODE || code == JET_CODE; }

typedef struct process_name {
    char text[MAX_LEGS * DIPOLAR_LABEL_SIZE + 4];
} process_name;

/* Gives the text that stands for a leg in a suggested process, or NULL to keep the leg. */
typedef const char *leg_replacement(const collision *beams, int leg);

static process_name suggest(const collision *beams, leg_replacement *replacement) {
    process_name name = {""};
    for (int leg = 0; leg < beams->pattern.legs; leg++) {
        const int code = beams->pattern.codes[leg];
        const dipolar_label label = dipolar_particle_label(code);
        const char *kept = !is_open(code) ? label.text : code == JET_CODE ? "j" : code > 0 ? "p" : "p~";
        const size_t used = strlen(name.text);
        (void)snprintf(name.text + used, sizeof name.text - used, "%s%s",
                       leg == 0                         ? ""
                       : leg == beams->pattern.incoming ? " > "
                                                        : " ",
                       replacement(beams, leg) ? replacement(beams, leg) : kept);
    }
    return name;
}

static const char *by_leptons(const collision *beams, int leg) {
    const int code = beams->pattern.codes[leg];
    return code == Z_CODE ? "e+ e-" : code == W_CODE ? "e+ ve" : code == -W_CODE ? "e- ve~" : NULL;
}

static const char *by_any_parton(const collision *beams, int leg) {
    return !dp_is_light(beams, beams->pattern.codes[leg]) ? NULL : leg < 2 ? "p" : "j";
}

/* The built-in trees have a W or Z only as a pair of leptons, and only one. */
static bool could_decay(const collision *beams) {
    int bosons = 0, colourless = 0;
    for (int leg = 0; leg < beams->pattern.legs; leg++) {
        const int code = beams->pattern.codes[leg];
        bosons += leg >= 2 && by_leptons(beams, leg);
        colourless += !is_open(code) && dp_particle_colour(code) == 1;
    }
    return bosons == 1 && colourless == 1;
}

/* The b or c that the pattern names although it is massless; 0 if there is none. */
static int massless_heavy_quark(const collision *beams) {
    for (int leg = 2; leg < beams->pattern.legs; leg++) {
        const int quark = abs(beams->pattern.codes[leg]);
        if (quark >= CHARM_CODE && quark <= TOP_CODE && dp_is_light(beams, quark))
            return quark;
    }
    return 0;
}

static bool has_trees(const collision *beams, const channel_set *channels) {
    for (int n = 0; n < channels->count; n++) {
        owned_process process;
        dp_process_init(&process, &channels->channels[n].flavours, beams->options);
        if (dp_recursion_check(&process.view, beams->options, NULL) == DIPOLAR_OK)
            return true;
    }
    return false;
}

/* Whether the process would have a tree with other options. */
static bool has_trees_with(const collision *beams, const dipolar_options *options, int light_quarks) {
    collision changed = *beams;
    changed.options = options;
    changed.light_quarks = light_quarks;
    channel_set candidates = {0};
    const bool found =
        dp_list_borns(&changed, &candidates, NULL) == DIPOLAR_OK && has_trees(&changed, &candidates);
    free(candidates.channels);
    return found;
}

static bool needs_five_flavours(const collision *beams) {
    dipolar_options options = *beams->options;
    for (int quark = beams->light_quarks + 1; quark <= BOTTOM_CODE; quark++)
        (void)dipolar_options_set_mass(&options, quark, 0, NULL);
    return beams->light_quarks < BOTTOM_CODE && has_trees_with(beams, &options, BOTTOM_CODE);
}

static bool needs_excluded_diagrams(const collision *beams) {
    dipolar_options options = *beams->options;
    options.excluded = (exclusions){0};
    (void)dipolar_options_exclude_s_channel_w(&options, 0, NULL);
    return dp_excludes_any(dp_exclusions(beams->options)) &&
           has_trees_with(beams, &options, beams->light_quarks);
}

dipolar_status dp_refuse_leg_count(const collision *beams, dipolar_error *error) {
    const flavour_list *pattern = &beams->pattern;
    if (pattern->incoming != 2)
        return REFUSE(beams, error, "is a decay, but a run needs two beams; %s",
                      "dipolar eval and dipolar operators take decays");
    if (pattern->legs == 3 && could_decay(beams))
        return REFUSE(beams, error,
                      "has one outgoing particle, but a run needs two; write its decay, as in '%s'",
                      suggest(beams, by_leptons).text);
    const bool is_higgs = pattern->legs == 3 && pattern->codes[2] == HIGGS_CODE;
    return REFUSE(beams, error, "cannot be run: a run needs two beams and from 2 to %d outgoing particles%s",
                  MAX_LEGS - 3,
                  is_higgs ? "; the built-in trees have h only beside massive quarks, as in 'p p > t t~ h'"
                           : "");
}

dipolar_status dp_refuse_beam(const collision *beams, int code, dipolar_error *error) {
    char fix[64] = "";
    if (dp_is_lepton(code) || abs(code) < TOP_CODE)
        (void)snprintf(fix, sizeof fix, "; give masses: {%s: 0}", dipolar_particle_label(abs(code)).text);
    return FAIL(error, DIPOLAR_ERROR_PROCESS,
                "'%s': %s cannot be a beam; a beam is p, p~, a massless lepton, or a massless parton of a "
                "proton%s",
                beams->typed.text, dipolar_particle_label(code).text, fix);
}

/* Gives the reason of the last channel, since the first has only gluons where there is a choice. */
static dipolar_status refuse_by_model(const collision *beams, const channel_set *candidates,
                                      const dipolar_error *cause, dipolar_error *error) {
    owned_process process;
    dp_process_init(&process, &candidates->channels[candidates->count - 1].flavours, beams->options);
    process.view.name = beams->typed.text;
    dipolar_error reason;
    TRY(dp_process_check(&process.view, error));
    if (dp_recursion_check(&process.view, beams->options, &reason) != DIPOLAR_OK)
        return FAIL(error, DIPOLAR_ERROR_PROCESS,
                    "%s, as a card has only the built-in trees of docs/physics/amplitudes.md",
                    reason.message);
    return FAIL(error, cause->status, "'%s': %s; try amplitudes: auto", beams->typed.text, cause->message);
}

dipolar_status dp_refuse_without_borns(const collision *beams, const channel_set *candidates,
                                       const dipolar_error *cause, dipolar_error *error) {
    const bool is_built_in = !dp_has_provider(beams->options);
    if (!is_built_in && cause->status != DIPOLAR_OK)
        return FAIL(error, cause->status, "'%s': %s", beams->typed.text, cause->message);
    const double amplitudes = dipolar_options_get(beams->options, DIPOLAR_AMPLITUDES);
    if (is_built_in &&
        (amplitudes == DIPOLAR_AMPLITUDES_AUTO || amplitudes == DIPOLAR_AMPLITUDES_RECURSION)) {
        if (needs_five_flavours(beams))
            return REFUSE(beams, error,
                          "needs a massless b, as a parton of the proton and the jets; give masses: {%s}",
                          beams->light_quarks == CHARM_CODE ? "b: 0" : "c: 0, b: 0");
        if (needs_excluded_diagrams(beams))
            return REFUSE(beams, error, "has no diagram that %s leaves in; leave out fewer",
                          dp_spell_exclusions(dp_exclusions(beams->options)).text);
    }
    if (candidates->count == 0)
        return REFUSE(beams, error, "has no channel that conserves colour and charge; %s",
                      "check the charges and the antiparticles, or add a jet");
    if (cause->status == DIPOLAR_OK)
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "'%s': the Born amplitude vanishes in every channel",
                    beams->typed.text);
    if (could_decay(beams))
        return REFUSE(beams, error,
                      "is outside the model of the recursion, which has no external W or Z; write its decay, "
                      "as in '%s'",
                      suggest(beams, by_leptons).text);
    return refuse_by_model(beams, candidates, cause, error);
}

dipolar_status dp_refuse_real(const collision *beams, const dipolar_error *cause, dipolar_error *error) {
    if (cause->status == DIPOLAR_ERROR_MEMORY || cause->status == DIPOLAR_ERROR_STOPPED)
        return FAIL(error, cause->status, "%s", cause->message);
    return FAIL(error, cause->status, "'%s' can be run with parts: born, but has no real part: %s",
                beams->typed.text, cause->message);
}

dipolar_status dp_refuse_missing_born(const collision *beams, const char *real, const char *born,
                                      dipolar_error *error) {
    char other[64] = "";
    if (massless_heavy_quark(beams))
        (void)snprintf(other, sizeof other, ", or give %s its mass",
                       dipolar_particle_name(massless_heavy_quark(beams)));
    else if (!is_open(beams->pattern.codes[0]) && beams->hadron[0])
        (void)snprintf(other, sizeof other, ", and choose the partons with initial_states");
    return REFUSE(beams, error,
                  "is not finite at NLO: its real channel '%s' is also singular towards the Born '%s', which "
                  "the process leaves out; write '%s'%s",
                  real, born, suggest(beams, by_any_parton).text, other);
}

dipolar_status dp_refuse_born(const collision *beams, const dipolar_error *cause, dipolar_error *error) {
    if (cause->status == DIPOLAR_ERROR_UNAVAILABLE &&
        dipolar_options_get(beams->options, DIPOLAR_AMPLITUDES) == DIPOLAR_AMPLITUDES_CLOSED)
        return FAIL(error, cause->status, "'%s': %s; try amplitudes: auto", beams->typed.text,
                    cause->message);
    if (cause->status != DIPOLAR_ERROR_PROCESS)
        return FAIL(error, cause->status, "%s", cause->message);
    char other[64] = "";
    if (massless_heavy_quark(beams))
        (void)snprintf(other, sizeof other, "; or give %s its mass",
                       dipolar_particle_name(massless_heavy_quark(beams)));
    if (strstr(cause->message, beams->typed.text))
        return FAIL(error, cause->status, "%s%s", cause->message, other);
    return FAIL(error, cause->status, "'%s': %s%s", beams->typed.text, cause->message, other);
}
