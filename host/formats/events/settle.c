/* Which mass each flavour of an event gets, and which legs must be moved for that. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/formats/events/legs.h"
#include "host/formats/events/prepare.h"
#include "host/formats/events/reshuffle.h"
#include "host/model/codes.h"
#include "host/model/particles.h"
#include "kernels/base/event/limits.h"

enum { NO_LEG = -1 };

/* A resonance is moved by at most this part of its mass, a dozen widths for a top. */
static const double near_shell = 0.1;

/* Generators that put in shower masses by an approximation leave this much of an imbalance. */
static const double sloppy_balance = 1e-4;

typedef struct settlement {
    preparer *own;
    file_event *event;
    double masses[DIPOLAR_MAX_LEGS];
    bool is_given[DIPOLAR_MAX_LEGS];   /* By the user. */
    bool is_smeared[DIPOLAR_MAX_LEGS]; /* The legs of its flavour have different masses in the file. */
    int shower_leg;                    /* The first to lose a shower mass. */
    int moved_leg;                     /* The first to be moved for any other reason. */
    bool needs_nudge;                  /* A move too small to speak of. */
} settlement;

#define LABEL(event, leg) dipolar_particle_label((event)->flavours[leg]).text

/* The most that showers and decay programs give a particle that the matrix element had massless, in GeV. */
static double greatest_shower_mass(int code) {
    const int size = abs(code);
    if (size == BOTTOM_CODE)
        return 6;
    return size < BOTTOM_CODE || size == GLUON_CODE || (size >= ELECTRON_CODE && size <= TAU_NEUTRINO_CODE)
               ? 2
               : 0;
}

static bool same_flavour(const file_event *event, int leg, int other) {
    return abs(event->flavours[leg]) == abs(event->flavours[other]);
}

static int first_of_flavour(const file_event *event, int leg) {
    int first = 0;
    while (!same_flavour(event, first, leg))
        first++;
    return first;
}

static double given_mass(const dipolar_options *options, int code) {
    for (int slot = 0; slot < options->mass_count; slot++)
        if (options->masses[slot].code == abs(code))
            return options->masses[slot].value;
    return NAN;
}

/* The mass that the columns of all legs of a flavour stand for; NaN if there is none. */
static double common_mass(const preparer *own, const file_event *event, int first) {
    for (int leg = first; leg < event->legs; leg++) {
        if (!same_flavour(event, first, leg))
            continue;
        const double mass = dp_column_mass(&own->history, event, leg);
        int other = first;
        while (other < event->legs && (!same_flavour(event, first, other) ||
                                       dp_stands_for_column(mass, own->tolerance, event, other)))
            other++;
        if (other == event->legs)
            return mass;
    }
    return NAN;
}

/* For legs that disagree: 0 if one of a light flavour is massless, and otherwise their mean, which is the
 * least change and always fits into the energy. */
static double compromise(const preparer *own, const file_event *event, int first) {
    double sum = 0;
    int count = 0;
    for (int leg = first; leg < event->legs; leg++) {
        const double mass = same_flavour(event, first, leg) ? dp_column_mass(&own->history, event, leg) : NAN;
        if (mass == 0 && greatest_shower_mass(event->flavours[first]) > 0)
            return 0;
        sum += mass > 0 ? mass : 0;
        count += mass > 0;
    }
    return count ? sum / count : 0;
}

/* d, u and s are massless in any matrix element, and so is a c or b that comes out of a hadron. */
static bool is_massless_parton(const preparer *own, const file_event *event, int first) {
    const int size = abs(event->flavours[first]);
    if (size == GLUON_CODE || size == PHOTON_CODE)
        return true;
    const bool is_light =
        size <= STRANGE_CODE || (size <= BOTTOM_CODE && event->incoming == 2 && first < event->incoming);
    return is_light && own->reshuffle != DIPOLAR_RESHUFFLE_NONE &&
           !(event->masses[first] > greatest_shower_mass(size));
}

static void choose_mass(settlement *all, int leg) {
    const file_event *event = all->event;
    const int first = first_of_flavour(event, leg);
    if (first < leg) {
        all->masses[leg] = all->masses[first];
        all->is_given[leg] = all->is_given[first];
        all->is_smeared[leg] = all->is_smeared[first];
        return;
    }
    const double given = given_mass(&all->own->options, event->flavours[leg]);
    const double common = is_massless_parton(all->own, event, leg) ? 0 : common_mass(all->own, event, leg);
    all->is_given[leg] = !isnan(given);
    all->is_smeared[leg] = isnan(common);
    all->masses[leg] = !isnan(given) ? given : !isnan(common) ? common : compromise(all->own, event, leg);
}

/* With a negative mass for a spacelike leg. */
static double energy_for(const double p[4], double mass) {
    return sqrt(p[1] * p[1] + p[2] * p[2] + p[3] * p[3] + mass * fabs(mass));
}

static double energy_miss(const double p[4], double mass) { return fabs(energy_for(p, mass) - p[0]); }

static double incoming_energy(const file_event *event) {
    return event->momenta[0][0] + (event->incoming > 1 ? event->momenta[1][0] : 0);
}

static bool has_mass(const settlement *all, int leg, double mass) {
    const double *p = all->event->momenta[leg];
    return energy_miss(p, mass) <= all->own->tolerance * p[0] + ENERGY_ROUNDING * incoming_energy(all->event);
}

/* The clause that says why the leg cannot keep the mass of its column. */
static void explain_mass(const settlement *all, int leg, char *text, size_t size) {
    const file_event *event = all->event;
    int other = 0;
    while (other < event->legs &&
           (!same_flavour(event, other, leg) || event->masses[other] == event->masses[leg]))
        other++;
    if (all->is_given[leg])
        (void)snprintf(text, size, ", off shell for the mass %.10g that is set", all->masses[leg]);
    else if (is_massless_parton(all->own, event, first_of_flavour(event, leg)))
        (void)snprintf(text, size, ", but it must be massless");
    else if (other < event->legs && other != leg)
        (void)snprintf(text, size, " but leg %d (%s) the mass %.10g; a flavour has one mass%s", other,
                       LABEL(event, other), event->masses[other],
                       all->own->reshuffle == DIPOLAR_RESHUFFLE_AUTO && has_mass(all, leg, event->masses[leg])
                           ? ", and these are too far off shell to be given their mean"
                           : "");
}

static bool refuse_mass(const settlement *all, int leg) {
    file_event *event = all->event;
    char clause[DIPOLAR_MESSAGE_SIZE / 2] = "";
    explain_mass(all, leg, clause, sizeof clause);
    return dp_obstruct(all->own, event, DIPOLAR_OBSTACLE_OFF_SHELL, "reshuffle=all",
                       "the file gives leg %d (%s) the mass %.10g%s%s", leg, LABEL(event, leg),
                       event->masses[leg], clause,
                       has_mass(all, leg, event->masses[leg]) ? "" : "; its momentum has another");
}

static bool mark(int *marked, int leg) {
    *marked = leg;
    return true;
}

/* Marks a leg that must be moved, and refuses one that may not. Where only the momentum is wrong, that is for
 * the evaluation to say. */
static bool judge_leg(settlement *all, int leg) {
    const preparer *own = all->own;
    const file_event *event = all->event;
    const double mass = all->masses[leg], column = event->masses[leg], *p = event->momenta[leg];
    const bool moves_any = own->reshuffle == DIPOLAR_RESHUFFLE_ALL;
    if (column == mass && !moves_any)
        return true;
    const bool is_shower_mass = own->reshuffle != DIPOLAR_RESHUFFLE_NONE && mass == 0 &&
                                fabs(column) <= greatest_shower_mass(event->flavours[leg]);
    const bool stands = dp_stands_for_column(mass, own->tolerance, event, leg);
    if (is_shower_mass && (!stands || dp_column_mass(&own->history, event, leg) > 0) &&
        has_mass(all, leg, column) && energy_miss(p, column) < energy_miss(p, 0))
        return mark(&all->shower_leg, leg);
    if (moves_any)
        return has_mass(all, leg, mass) || mark(&all->moved_leg, leg);
    /* A soft leg feels even the rounding of its flavour's mass. */
    if (stands && own->reshuffle == DIPOLAR_RESHUFFLE_AUTO && !has_mass(all, leg, mass))
        all->needs_nudge |= has_mass(all, leg, column);
    if (stands || ((is_shower_mass || all->is_given[leg]) && has_mass(all, leg, mass)))
        return true;
    const bool is_resonance = all->is_smeared[leg] || (event->traits[leg] & UNDECAYED);
    if (own->reshuffle == DIPOLAR_RESHUFFLE_AUTO && is_resonance &&
        fabs(column - mass) <= near_shell * mass && has_mass(all, leg, column))
        return mark(&all->moved_leg, leg);
    return refuse_mass(all, leg);
}

/* A boost magnifies the rounding of an energy, so each is first made to fit the mass that its leg has. */
static bool sharpen(const settlement *all, double (*momenta)[4]) {
    file_event *event = all->event;
    for (int leg = 0; leg < event->legs; leg++) {
        const double *p = memcpy(momenta[leg], event->momenta[leg], sizeof *momenta);
        const double column = event->masses[leg];
        const double mass =
            energy_miss(p, column) < energy_miss(p, all->masses[leg]) ? column : all->masses[leg];
        if (has_mass(all, leg, mass))
            momenta[leg][0] = energy_for(p, mass);
        else if (all->own->reshuffle != DIPOLAR_RESHUFFLE_ALL)
            return dp_obstruct(all->own, event, DIPOLAR_OBSTACLE_OFF_SHELL, "reshuffle=all",
                               "leg %d (%s) is off shell: its momentum has the mass %.9g, not %.9g", leg,
                               LABEL(event, leg), dp_invariant_mass(p), column);
    }
    return true;
}

static bool check_balance(const settlement *all, const double (*momenta)[4]) {
    file_event *event = all->event;
    double in[4], out[4], worst = 0;
    dp_sum_momenta(momenta, event->incoming, in);
    dp_sum_momenta(momenta + event->incoming, event->legs - event->incoming, out);
    for (int mu = 0; mu < 4; mu++)
        worst = fabs(out[mu] - in[mu]) > worst ? fabs(out[mu] - in[mu]) : worst;
    const double part = worst / in[0], loosest_useful = 1e-2;
    if (part <= sloppy_balance || part <= all->own->tolerance)
        return true;
    (void)snprintf(all->own->remedy, sizeof all->own->remedy, "tolerance=%.0e",
                   fmin(2 * part, loosest_useful));
    return dp_obstruct(all->own, event, DIPOLAR_OBSTACLE_UNBALANCED,
                       part < loosest_useful ? all->own->remedy : NULL,
                       "momentum is unbalanced by %.3g GeV (%.1e of the energy)", worst, part);
}

static void note_reshuffle(const settlement *all) {
    const file_event *event = all->event;
    int leg = all->shower_leg;
    if (leg != NO_LEG && !all->own->has_noted[NOTE_SHOWER_MASSES])
        dp_note_once(
            all->own, NOTE_SHOWER_MASSES,
            "shower masses (here %.6g GeV on leg %d, %s) are removed, in this event and in later ones, "
            "by a reshuffle that conserves momentum",
            event->masses[leg], leg, LABEL(event, leg));
    leg = all->moved_leg;
    if (leg != NO_LEG && !all->own->has_noted[NOTE_MOVED_MASSES])
        dp_note_once(
            all->own, NOTE_MOVED_MASSES,
            "legs that are off shell are moved to %s (here leg %d, %s, from %.7g to %.7g GeV), in this "
            "event and in later ones, by a reshuffle that conserves momentum",
            all->is_given[leg]     ? "the mass that is set"
            : all->is_smeared[leg] ? "the mean mass of their flavour in the event, unless one is set"
                                   : "their mass",
            leg, LABEL(event, leg), dp_invariant_mass(event->momenta[leg]), all->masses[leg]);
}

static bool move_legs(settlement *all) {
    file_event *event = all->event;
    double momenta[DIPOLAR_MAX_LEGS][4];
    if (!sharpen(all, momenta) || !check_balance(all, (const double(*)[4])momenta))
        return false;
    if (!dp_reshuffle(momenta, all->masses, event->legs, event->incoming))
        return dp_obstruct(
            all->own, event, DIPOLAR_OBSTACLE_OFF_SHELL, NULL,
            "the legs cannot be put on shell: the event is below the threshold of their masses");
    note_reshuffle(all);
    memcpy(event->momenta, momenta, (size_t)event->legs * sizeof *momenta);
    event->facts.reshuffled = true;
    return true;
}

static void remember(const settlement *all, int leg) {
    preparer *own = all->own;
    const int size = abs(all->event->flavours[leg]);
    const double mass = all->masses[leg];
    const bool is_heavy_quark = size > STRANGE_CODE && size <= BOTTOM_CODE;
    if (all->is_given[leg] || (mass == 0 ? !is_heavy_quark : all->is_smeared[leg]))
        return;
    const double earlier = dp_earlier_mass(&own->history, size);
    if (mass == 0 && all->event->facts.reshuffled)
        own->made_massless |= 1U << size;
    if (is_heavy_quark && (own->made_massless >> size & 1) && mass + earlier > 0 &&
        !own->has_noted[NOTE_TWO_SCHEMES])
        dp_note_once(
            own, NOTE_TWO_SCHEMES,
            "%s is massless in events that have it incoming or massless, and has %.6g GeV in others; set "
            "its mass to 0 to have it massless in all",
            dipolar_particle_label(size).text, mass > 0 ? mass : earlier);
    if (mass == 0 || mass == earlier)
        return;
    if (earlier > 0 && !own->has_noted[NOTE_CHANGING_MASS])
        dp_note_once(
            own, NOTE_CHANGING_MASS,
            "the mass of %s changes from %.10g to %.10g; each event is taken with its own, unless one "
            "is set",
            dipolar_particle_label(size).text, earlier, mass);
    dp_remember_mass(&own->history, size, mass);
}

/* The evaluation names the faults of an event for which this is false. */
static bool has_sound_form(const file_event *event) {
    bool is_sound = event->incoming <= 2 && event->legs > event->incoming && event->legs > 2;
    for (int leg = 0; leg < event->legs; leg++) {
        const double *p = event->momenta[leg];
        is_sound &= p[0] > 0 && p[0] + fabs(p[1]) + fabs(p[2]) + fabs(p[3]) <= 4 * HIGHEST_ENERGY;
    }
    return is_sound;
}

/* Most events of most files need nothing: each parton has the mass 0 or the one that it had before. */
static bool is_settled(const preparer *own, const file_event *event) {
    if (own->options.mass_count > 0 || own->reshuffle == DIPOLAR_RESHUFFLE_ALL)
        return false;
    uint32_t massless = 0, massive = 0;
    for (int leg = 0; leg < event->legs; leg++) {
        const int size = abs(event->flavours[leg]);
        const double column = event->masses[leg];
        if (size > HIGGS_CODE ||
            (column != 0 && (size <= BOTTOM_CODE || column != dp_earlier_mass(&own->history, size))))
            return false;
        *(column == 0 ? &massless : &massive) |= 1U << size;
    }
    return (massless & massive) == 0;
}

void dp_settle_masses(preparer *own, file_event *event) {
    if (is_settled(own, event)) {
        for (int leg = 0; leg < event->legs; leg++)
            event->masses[leg] = fabs(event->masses[leg]); /* Files have -0 too. */
        return;
    }
    settlement all = {.own = own, .event = event, .shower_leg = NO_LEG, .moved_leg = NO_LEG};
    for (int leg = 0; leg < event->legs; leg++)
        choose_mass(&all, leg);
    if (has_sound_form(event)) {
        /* Backwards, to name the leg that departs from the first of its flavour. */
        for (int leg = event->legs - 1; leg >= 0; leg--)
            if (!judge_leg(&all, leg))
                return;
        if ((all.shower_leg != NO_LEG || all.moved_leg != NO_LEG || all.needs_nudge) && !move_legs(&all))
            return;
        for (int leg = 0; leg < event->legs; leg++)
            remember(&all, leg);
    }
    memcpy(event->masses, all.masses, (size_t)event->legs * sizeof *all.masses);
}
