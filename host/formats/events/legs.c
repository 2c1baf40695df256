#include "host/formats/events/legs.h"

#include <stdlib.h>
#include <string.h>

#include "host/model/particles.h"

bool dp_is_composite(int code) {
    enum { FIRST_INTERNAL = 81, FIRST_NUCLEUS = 1000000000, ORDINARY = 100000, FIRST_EXCITED = 1000000 };
    const int size = abs(code);
    if (size < FIRST_EXCITED || size >= FIRST_NUCLEUS)
        return size >= FIRST_INTERNAL;
    /* Of the longer codes, only the 90nnnnn of states such as the f0(980) are hadrons for certain. */
    return size / ORDINARY == 90 && size % 1000 > 100;
}

bool dp_is_resonance(int code) {
    enum { FIRST_LEPTON = 11, LAST_LEPTON = 16 };
    const int size = abs(code);
    return size >= TOP_CODE && !(size >= FIRST_LEPTON && size <= LAST_LEPTON) && size != GLUON_CODE &&
           size != PHOTON_CODE && !dp_is_composite(code);
}

static void add_leg(file_event *event, file_particle *particle) {
    const int leg = event->legs++;
    particle->leg_bit = leg >= 0 && leg < DIPOLAR_MAX_LEGS ? 1U << leg : 0;
    memcpy(event->momenta[leg], particle->momentum, sizeof particle->momentum);
    event->flavours[leg] = particle->code;
    event->masses[leg] = particle->mass;
    event->traits[leg] = (uint8_t)((particle->has_colour_tag ? HAS_COLOUR_TAG : 0) |
                                   (particle->status == DECAYED ? UNDECAYED : 0));
}

/* NULL if the file names none that it has. */
static const file_particle *mother_of(const file_particle *particles, int count, int index) {
    const int mother = particles[index].mother;
    return mother >= 0 && mother < count && mother != index ? &particles[mother] : NULL;
}

/* The resonance that a particle came from; NO_MOTHER if it left the collision itself. A light particle of
 * that status is a step on the way, such as an electron after it has radiated. */
static int resonance_of(const file_particle *particles, int count, int index) {
    const file_particle *mother = mother_of(particles, count, index);
    const bool is_decay =
        mother && mother->status == DECAYED &&
        (dp_is_resonance(mother->code) || abs(mother->code) == TAU_CODE || dp_is_composite(mother->code));
    return is_decay ? particles[index].mother : NO_MOTHER;
}

/* What a beam leaves beside its incoming particle, such as a photon, is no part of the hard process. */
static bool is_remnant(const file_particle *particles, int count, int index) {
    const file_particle *mother = mother_of(particles, count, index);
    return mother && mother->status == LISTED_BEAM && particles[index].status == OUTGOING;
}

/* Marks the resonances that belong to the production rather than to a decay: a colourless one that is all
 * there is, as in e+ e- > z > b b~, or that makes coloured resonances, as in z' > t t~. */
static void find_mediators(const file_particle *particles, int count, bool *is_mediator) {
    int direct = 0, last_direct = 0;
    for (int i = 0; i < count; i++) {
        if (particles[i].status != OUTGOING && particles[i].status != DECAYED)
            continue;
        const int parent = resonance_of(particles, count, i);
        if (parent == NO_MOTHER) {
            direct++;
            last_direct = i;
        } else if (particles[i].status == DECAYED && dp_particle_colour(particles[i].code) != 1) {
            is_mediator[parent] = dp_particle_colour(particles[parent].code) == 1;
        }
    }
    if (direct == 1)
        is_mediator[last_direct] = dp_particle_colour(particles[last_direct].code) == 1;
}

/* Each outgoing particle gives way to its outermost resonance. One without products is thus left out. */
static void add_produced(file_particle *particles, int count, file_event *event) {
    bool is_mediator[DIPOLAR_MAX_PARTICLES] = {false};
    bool is_leg[DIPOLAR_MAX_PARTICLES] = {false};
    find_mediators(particles, count, is_mediator);
    for (int i = 0; i < count; i++) {
        if (particles[i].status != OUTGOING)
            continue;
        int outermost = i, steps = 0;
        for (int at = resonance_of(particles, count, i); at != NO_MOTHER && steps < count; steps++) {
            outermost = is_mediator[at] ? outermost : at;
            at = resonance_of(particles, count, at);
        }
        /* Mothers that lead in a circle say nothing. */
        is_leg[steps < count ? outermost : i] = true;
    }
    for (int i = 0; i < count; i++)
        if (is_leg[i])
            add_leg(event, &particles[i]);
}

/* For an event that lists its beams: makes them the incoming legs, or else takes their remnants out. */
static void resolve_beams(file_particle *particles, int count, dipolar_level level, file_event *event) {
    int remnants = 0, outgoing = 0;
    for (int i = 0; i < count; i++) {
        remnants += is_remnant(particles, count, i);
        outgoing += particles[i].status == OUTGOING;
    }
    if (remnants == 0 || remnants == outgoing)
        return;
    if (level == DIPOLAR_LEVEL_FINAL) {
        event->facts.has_hard_process = true;
        for (file_particle *own = particles; own < particles + count; own++)
            own->status = own->status == LISTED_BEAM ? INCOMING
                          : own->status == INCOMING  ? IGNORED
                                                     : own->status;
        return;
    }
    for (int i = 0; i < count; i++) {
        if (!is_remnant(particles, count, i))
            continue;
        event->facts.extent = dp_is_composite(particles[particles[i].mother].code) ? WITH_REMNANTS : SHOWERED;
        particles[i].status = IGNORED;
    }
}

/* A photon counts only if it is timelike, and not a step from a beam to the collision. */
static bool could_resonate(const file_particle *particle) {
    return particle->status == DECAYED &&
           (dp_is_resonance(particle->code) || abs(particle->code) == TAU_CODE ||
            dp_is_composite(particle->code) || (particle->code == PHOTON_CODE && particle->mass > 0));
}

static bool descends_from(const file_particle *particles, int count, int index, int ancestor) {
    const file_particle *at = mother_of(particles, count, index);
    for (int steps = 0; at && at != &particles[ancestor] && steps < count; steps++)
        at = mother_of(particles, count, (int)(at - particles));
    return at == &particles[ancestor];
}

/* Lists a particle unless it is a leg, part of a leg's decay, a beam, or an earlier copy of another. */
static void add_resonance(const file_particle *particles, int count, int index, file_event *event) {
    dipolar_resonance found = {particles[index].code, 0};
    for (int i = 0; i < count; i++) {
        const file_particle *other = &particles[i];
        const bool is_outgoing_leg = other->leg_bit && other->status != INCOMING;
        if (is_outgoing_leg && (i == index || descends_from(particles, count, index, i)))
            return;
        if (i == index || !descends_from(particles, count, i, index))
            continue;
        if (other->status == INCOMING || other->code == found.flavour)
            return;
        found.legs |= other->leg_bit;
    }
    event_facts *facts = &event->facts;
    const bool is_decay = found.legs ? (found.legs & (found.legs - 1)) != 0 : dp_is_resonance(found.flavour);
    if (is_decay && facts->resonance_count < DIPOLAR_MAX_LEGS)
        facts->resonances[facts->resonance_count++] = found;
}

void dp_choose_legs(file_particle *particles, int count, dipolar_level level, file_event *event) {
    if (count > 0 && particles[0].status == LISTED_BEAM)
        resolve_beams(particles, count, level, event);
    for (int i = 0; i < count; i++) {
        if (particles[i].status == INCOMING)
            add_leg(event, &particles[i]);
        event->facts.has_decays |= particles[i].status == DECAYED;
        event->facts.has_decayed_top |= particles[i].status == DECAYED && abs(particles[i].code) == TOP_CODE;
    }
    event->incoming = event->legs;
    if (level == DIPOLAR_LEVEL_PRODUCTION)
        add_produced(particles, count, event);
    else
        for (int i = 0; i < count; i++)
            if (particles[i].status == OUTGOING)
                add_leg(event, &particles[i]);
    for (int i = 0; event->facts.has_decays && event->legs <= DIPOLAR_MAX_LEGS && i < count; i++)
        if (could_resonate(&particles[i]))
            add_resonance(particles, count, i, event);
}
