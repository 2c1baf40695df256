/* Advice is tried before it is given: remedies are added to a copy of the card until it passes the check. */
#include "host/integrator/run/poles/advice.h"

#include <ctype.h>
#include <stdlib.h>

#include "host/base/error.h"
#include "host/integrator/run/poles/acceptance.h"
#include "host/integrator/run/poles/resonances.h"
#include "kernels/integrator/analysis/jets.h"

enum { MOST_REMEDIES = 4 };

/* In GeV. Cuts are tried at these scales in turn, from the first that is small beside the beams. */
static const double SCALES[] = {10, 1, 0.1, 0.01};
#define SMALL_BESIDE_BEAMS 0.05

typedef struct advised_cut {
    phrase observable;
    const char *relation;
    double bound;
} advised_cut;

/* What is added to the card. */
typedef struct amendment {
    int cut_count;
    advised_cut cuts[MOST_REMEDIES];
    dipolar_jet_settings jets; /* without an algorithm if the card's stay */
    phrase widths;
    exclusions excluded;
} amendment;

typedef struct adviser {
    pole_survey *survey;
    const dipolar_run *run;
    const pole *at; /* the one to be cured now */
    amendment kept;
    bool has_cured;
    analysis_table *table; /* of the amendment that was tried last */
    dipolar_status status; /* of the first failure, after which nothing is tried */
    dipolar_error *error;
} adviser;

static bool is_done(const adviser *self) { return self->has_cured || self->status != DIPOLAR_OK; }

static dipolar_status amend(const dipolar_run *run, const amendment *added, dipolar_analysis *analysis) {
    const dipolar_analysis_info *own = dipolar_analysis_describe(run->settings.analysis);
    if (added->jets.algorithm || own)
        TRY(dipolar_analysis_set_jets(analysis, added->jets.algorithm ? &added->jets : own->jets, NULL));
    for (int n = 0; own && n < own->cut_count; n++)
        TRY(dipolar_analysis_add_cut(analysis, own->cuts[n]->observable, own->cuts[n]->min, own->cuts[n]->max,
                                     NULL));
    for (const advised_cut *cut = added->cuts; cut < added->cuts + added->cut_count; cut++) {
        const bool is_upper = cut->relation[0] == '<';
        TRY(dipolar_analysis_add_cut(analysis, cut->observable.text, is_upper ? -INFINITY : cut->bound,
                                     is_upper ? cut->bound : INFINITY, NULL));
    }
    return DIPOLAR_OK;
}

/* Returns whether a card could have these cuts. */
static bool tabulate(adviser *self, const amendment *added) {
    dipolar_analysis *analysis = NULL;
    self->status = dipolar_analysis_create(&analysis, self->error);
    const bool is_valid = analysis && amend(self->run, added, analysis) == DIPOLAR_OK &&
                          dp_tabulate_analysis(self->run, analysis, self->table, NULL) == DIPOLAR_OK;
    dipolar_analysis_destroy(analysis);
    return is_valid;
}

/* Keeps the cut if it closes the pole, but not the whole phase space. */
static void try_cut(adviser *self, amendment trial, advised_cut cut) {
    trial.cuts[trial.cut_count++] = cut;
    if (is_done(self) || !tabulate(self, &trial))
        return;
    const collision *beams = &self->run->beams;
    const pole anywhere = {.process = self->at->process, .kind = POLE_NONE, .beam = NO_BEAM};
    self->has_cured =
        dp_cuts_accept(beams, self->table, &anywhere) && !dp_cuts_accept(beams, self->table, self->at);
    if (self->has_cured)
        self->kept = trial;
}

static void try_cut_on(adviser *self, const char *name, unsigned legs, const char *relation, double bound) {
    advised_cut cut = {.relation = relation, .bound = bound};
    dp_say(&cut.observable, "%s(%s)", name, dp_name_legs(self->at->process, legs).text);
    if (legs)
        try_cut(self, self->kept, cut);
}

/* A jet for every particle of a Born that is clustered keeps them all hard and apart. */
static void try_jets(adviser *self, double scale) {
    const jet_table *own = &self->run->analysis.jets;
    amendment trial = self->kept;
    if (dp_count_hadrons(&self->run->beams) == 0 && own->algorithm != DIPOLAR_JETS_ANTI_KT && own->y_cut == 0)
        trial.jets = (dipolar_jet_settings){sizeof trial.jets, DIPOLAR_JETS_DURHAM, .y_cut = scale / 100};
    else if (own->algorithm == DIPOLAR_JETS_NONE)
        trial.jets = (dipolar_jet_settings){sizeof trial.jets, DIPOLAR_JETS_ANTI_KT, .radius = 0.4,
                                            .pt_min = 2 * scale};
    if (is_done(self) || !tabulate(self, &trial))
        return;
    const dipolar_process *process = self->at->process;
    int jets = self->survey->is_of_reals ? -1 : 0;
    for (int leg = FIRST_OUTGOING; leg < process->legs; leg++)
        jets += is_clustered(&self->table->jets, process->flavours[leg]);
    if (jets > 0)
        try_cut(self, trial, (advised_cut){{"njets"}, ">=", jets});
}

/* A cut can name no massless parton. */
static unsigned named_legs(const adviser *self) {
    return self->at->legs & ~dp_partons_of(&self->run->beams, self->at->process, self->at->legs);
}

static void cure_massless_pole(adviser *self) {
    const collision *beams = &self->run->beams;
    const unsigned named = named_legs(self);
    for (size_t n = 0; n < sizeof SCALES / sizeof *SCALES; n++) {
        if (SCALES[n] > SMALL_BESIDE_BEAMS * 2 * sqrt(beams->energy[0] * beams->energy[1]))
            continue;
        if (dp_is_photoproduction(&self->run->analysis, self->at))
            try_cut(self, self->kept, (advised_cut){{"q2"}, ">", SCALES[n]});
        try_cut_on(self, count_of(named) > 1 ? "m" : "pt", named, ">", SCALES[n]);
        if (named != self->at->legs)
            try_jets(self, SCALES[n]);
    }
}

/* The width of a particle is the parameter that is named after it: ww for w+. */
static bool add_width(amendment *to, int particle) {
    phrase name = {"w"};
    for (const char *letter = dipolar_particle_name(particle); letter && isalpha((unsigned char)*letter);
         letter++)
        dp_say(&name, "%c", *letter);
    const int parameter = dipolar_parameter_find("set", name.text);
    const double usual = parameter < 0 ? 0 : dp_parameter_row(parameter)->standard;
    if (usual > 0)
        dp_say(&to->widths, "%s%s: %.7g", to->widths.text[0] ? ", " : "", name.text, usual);
    return usual > 0;
}

/* A lower bound on the mass of some of the products holds for the real too, where radiation only adds to
 * them. So it is preferred to an upper bound. */
static void cure_resonance(adviser *self) {
    const pole *at = self->at;
    const bool has_width = !dp_has_provider(&self->run->options) && add_width(&self->kept, at->particle);
    self->has_cured = has_width;
    if (!has_width)
        self->status =
            dp_try_leaving_out(self->run, at->particle, &self->kept.excluded, &self->has_cured, self->error);
    for (int n = 0; n < self->survey->count && self->has_cured; n++) {
        const int particle = self->survey->poles[n].at.particle;
        self->survey->poles[n].is_settled |=
            particle == at->particle || (has_width && particle == -at->particle);
    }
    if (count_of(named_legs(self)) < 2)
        return;
    try_cut_on(self, "m", named_legs(self), ">", ceil(1.1 * at->mass));
    try_cut_on(self, "m", named_legs(self), "<", floor(0.9 * at->mass));
}

/* Sets `has_cured` if no divergence is left. */
static dipolar_status cure_all(adviser *self, const surveyed_pole *divergence) {
    for (int remedies = 0; divergence; remedies++) {
        self->at = &divergence->at;
        self->has_cured = false;
        if (remedies < MOST_REMEDIES && !self->at->is_subtracted)
            (self->at->kind == POLE_RESONANCE ? cure_resonance : cure_massless_pole)(self);
        self->has_cured = self->has_cured && tabulate(self, &self->kept);
        if (!self->has_cured)
            return self->status;
        dp_survey_with(self->survey, self->table);
        TRY(dp_find_divergence(self->survey, &divergence, self->error));
    }
    return DIPOLAR_OK;
}

static void say_keys(const dipolar_run *run, const amendment *added, phrase *said) {
    const char *joint = "add";
    if (added->widths.text[0]) {
        dp_say(said, "%s set: {%s}", joint, added->widths.text);
        joint = " and";
    }
    if (added->excluded.s_channel) {
        const exclusions all = {.s_channel = added->excluded.s_channel | run->options.excluded.s_channel};
        dp_say(said, "%s %s", joint, dp_spell_exclusions(all).text);
        joint = " and";
    }
    if (added->jets.algorithm == DIPOLAR_JETS_DURHAM)
        dp_say(said, "%s jets: {algorithm: durham, y_cut: %g}", joint, added->jets.y_cut);
    if (added->jets.algorithm == DIPOLAR_JETS_ANTI_KT)
        dp_say(said, "%s jets: {algorithm: anti-kt, radius: %g, pt_min: %g}", joint, added->jets.radius,
               added->jets.pt_min);
    if (added->cut_count == 0)
        return;
    dp_say(said, "%s cuts: [", added->jets.algorithm ? " and" : joint);
    for (int n = 0; n < added->cut_count; n++)
        dp_say(said, "%s %s %g%s", added->cuts[n].observable.text, added->cuts[n].relation,
               added->cuts[n].bound, n + 1 < added->cut_count ? ", " : "]");
}

/* No cut could be added: the card's own contradict it, or none can name the legs. */
static const char *advice_in_words(const dipolar_run *run, const pole *at) {
    if (at->kind == POLE_RESONANCE)
        return dp_has_provider(&run->options) ? "give it a width in the provider, or cut that mass away"
                                              : "change the cuts so that they keep clear of that mass";
    if (dp_partons_of(&run->beams, at->process, at->legs) == at->legs)
        return "change the cuts so that they resolve every parton of the Born, as by a jet for each";
    return "change the cuts so that they keep these particles hard and apart";
}

/* No other cut mends one that parts events from their counter-events, so this names it. */
static void blame_cut(const adviser *self, const pole *at, phrase *advice) {
    const dipolar_analysis_info *own = dipolar_analysis_describe(self->run->settings.analysis);
    const char *culprit = NULL;
    for (int n = 0; n < own->cut_count && !culprit; n++) {
        *self->table = self->run->analysis;
        self->table->cuts[n] = self->table->cuts[--self->table->cut_count];
        culprit = dp_cuts_accept(&self->run->beams, self->table, at) ? NULL : own->cuts[n]->observable;
    }
    dp_say(advice,
           "the cut%s%s is not infrared safe: drop it, or move its bound off the value that the Born has",
           culprit ? " on " : "", culprit ? culprit : "");
}

static dipolar_status advise(adviser *self, const surveyed_pole *divergence, phrase *advice) {
    const pole *at = &divergence->at;
    if (at->is_subtracted) {
        blame_cut(self, at, advice);
        return DIPOLAR_OK;
    }
    TRY(cure_all(self, divergence));
    if (at->kind != POLE_RESONANCE && at->particle != PHOTON_CODE)
        dp_say(advice, "to exclude what is soft or collinear, ");
    if (self->has_cured)
        say_keys(self->run, &self->kept, advice);
    else
        dp_say(advice, "%s", advice_in_words(self->run, at));
    return DIPOLAR_OK;
}

dipolar_status dp_advise(pole_survey *survey, const surveyed_pole *divergence, phrase *advice,
                         dipolar_error *error) {
    adviser self = {
        .survey = survey, .run = survey->run, .table = malloc(sizeof *self.table), .error = error};
    *advice = (phrase){""};
    const dipolar_status status = self.table ? advise(&self, divergence, advice) : FAIL_MEMORY(error);
    dp_survey_with(survey, &survey->run->analysis);
    free(self.table);
    return status;
}
