/* The poles that a channel may have. With built-in amplitudes they follow from its diagrams. A provider's are
 * not known, so there any set of legs may be joined by a line of any known mass. */
#include <stdlib.h>

#include "host/amplitudes/recursion/model.h"
#include "host/amplitudes/recursion/propagators.h"
#include "host/base/error.h"
#include "host/integrator/run/poles/survey.h"
#include "host/subtraction/dipoles/plan.h"

typedef struct lister {
    pole_survey *survey;
    const channel_class *class;
    const dipolar_process *process;
    int first; /* of this class's poles */
    bool lacks_memory;
} lister;

static bool subtracts_pole(const dipolar_dipole *dipole, const pole *at) {
    const unsigned pair = 1U << dipole->emitter | 1U << dipole->emitted;
    switch (at->kind) {
    case POLE_SOFT:
        return count_of(at->legs) == 1 && (pair & at->legs);
    case POLE_COLLINEAR:
        return pair == at->legs;
    case POLE_BEAM:
        return pair == (at->legs | 1U << at->beam);
    case POLE_NO_ENERGY:
    case POLE_RESONANCE:
    case POLE_NONE:
        break;
    }
    return false;
}

static bool is_subtracted(const channel_class *class, const pole *at) {
    for (int n = 0; class->subtracts && n < class->plan->dipole_count; n++)
        if (class->subtracts[n] && subtracts_pole(&class->plan->dipoles[n], at))
            return true;
    return false;
}

static bool is_listed(const lister *self, const pole *at) {
    for (int n = self->first; n < self->survey->count; n++) {
        const pole *known = &self->survey->poles[n].at;
        if (known->kind == at->kind && known->legs == at->legs && known->beam == at->beam &&
            known->mass == at->mass)
            return true;
    }
    return false;
}

static void add_pole(lister *self, pole_kind kind, unsigned legs, int beam, const propagator *line) {
    pole_survey *survey = self->survey;
    pole at = {self->process, kind, legs, beam, line->particle, line->mass, false};
    at.is_subtracted = is_subtracted(self->class, &at);
    if (!dp_is_reachable(&survey->run->beams, &at, 0) || is_listed(self, &at) ||
        (at.is_subtracted && kind != POLE_SOFT))
        return;
    if (survey->count == survey->capacity) {
        const int capacity = 2 * survey->capacity + 16;
        surveyed_pole *grown = realloc(survey->poles, (size_t)capacity * sizeof *grown);
        self->lacks_memory |= !grown;
        if (!grown)
            return;
        survey->poles = grown;
        survey->capacity = capacity;
    }
    survey->poles[survey->count++] =
        (surveyed_pole){.at = at, .class = self->class, .has_width = line->mass * line->width > 0};
}

static void add_no_energy(lister *self, const propagator *line) {
    for (int beam = NO_BEAM; beam < 2; beam++)
        add_pole(self, POLE_NO_ENERGY, outgoing_legs(self->process), beam, line);
}

/* A soft fermion is integrable. */
static void add_soft(lister *self, const propagator *line) {
    if (line->particle == 0 || dp_field_spin(line->particle) != FERMION_FIELD)
        add_pole(self, POLE_SOFT, line->legs, NO_BEAM, line);
}

/* The beams are massless and cannot decay, so a line between them is never timelike, and is on shell only if
 * it is massless. A line of a massive leg that radiates is on shell where the radiation is soft. */
static void add_line(lister *self, const propagator *line) {
    const unsigned outgoing = outgoing_legs(self->process);
    const bool is_t_channel = has_leg(line->legs, 1);
    if (line->mass > 0) {
        if (!is_t_channel)
            add_pole(self, POLE_RESONANCE, line->legs, NO_BEAM, line);
        return;
    }
    if (self->process->legs == 4 || line->legs == outgoing)
        add_no_energy(self, line);
    if (is_t_channel) {
        add_pole(self, POLE_BEAM, outgoing & ~line->legs, 0, line);
        add_pole(self, POLE_BEAM, outgoing & line->legs, 1, line);
    } else {
        add_pole(self, POLE_COLLINEAR, line->legs, NO_BEAM, line);
        add_soft(self, line);
    }
}

static dipolar_status add_lines_of_diagrams(lister *self, dipolar_error *error) {
    propagator_list lines;
    TRY(dp_list_propagators(self->process, &self->survey->run->options, &lines, error));
    for (int n = 0; n < lines.count; n++)
        add_line(self, &lines.items[n]);
    free(lines.items);
    return DIPOLAR_OK;
}

static void add_possible_resonance(lister *self, unsigned legs, int particle) {
    const double mass = dipolar_options_mass(&self->survey->run->options, particle);
    if (mass > 0)
        add_line(self, &(propagator){.legs = legs, .particle = particle, .mass = mass});
}

static void add_possible_lines(lister *self) {
    static const int HEAVY[] = {W_CODE, Z_CODE, HIGGS_CODE, TOP_CODE};
    const dipolar_options *options = &self->survey->run->options;
    const unsigned outgoing = outgoing_legs(self->process);
    for (unsigned legs = outgoing; legs; legs = (legs - 1) & outgoing) {
        add_line(self, &(propagator){.legs = legs});
        if (legs != outgoing)
            add_line(self, &(propagator){.legs = legs | 1U << 1});
        for (size_t n = 0; n < sizeof HEAVY / sizeof *HEAVY; n++)
            add_possible_resonance(self, legs, HEAVY[n]);
        for (int n = 0; n < options->mass_count; n++)
            add_possible_resonance(self, legs, options->masses[n].code);
    }
}

dipolar_status dp_list_poles(pole_survey *survey, const channel_class *class, dipolar_error *error) {
    lister self = {survey, class, &class->plan->real.view, survey->count, false};
    if (dp_has_provider(&survey->run->options))
        add_possible_lines(&self);
    else
        TRY(add_lines_of_diagrams(&self, error));
    for (int leg = 2; leg < self.process->legs; leg++)
        add_soft(&self, &(propagator){.legs = 1U << leg, .particle = self.process->flavours[leg]});
    add_no_energy(&self, &(propagator){0});
    return self.lacks_memory ? FAIL_MEMORY(error) : DIPOLAR_OK;
}
