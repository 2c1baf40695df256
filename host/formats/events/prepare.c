#include "host/formats/events/prepare.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "host/formats/events/legs.h"
#include "host/model/particles.h"

void dp_note_once(preparer *own, note_kind kind, const char *format, ...) {
    if (own->has_noted[kind])
        return;
    own->has_noted[kind] = true;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(own->notes[own->note_count++], sizeof *own->notes, format, arguments);
    va_end(arguments);
}

bool dp_obstruct(preparer *own, file_event *event, dipolar_obstacle obstacle, const char *remedy,
                 const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(own->reason, sizeof own->reason, format, arguments);
    va_end(arguments);
    event->facts.obstacle = obstacle;
    event->facts.reason = own->reason;
    event->facts.remedy = remedy;
    return false;
}

static bool is_unknown(const preparer *own, int code) {
    return abs(code) > TOP_CODE && code != GLUON_CODE && !dipolar_particle_name(code) &&
           isnan(dipolar_options_mass(&own->options, code));
}

/* Its lack of a colour tag shows a particle to be colourless only in an event that tags its partons, or has
 * none. A hadron among tagged partons is made in the hard process, as a J/psi may be. */
static bool check_unknown(preparer *own, file_event *event, int leg) {
    bool has_tags = false, has_partons = false;
    for (int other = 0; other < event->legs; other++) {
        has_tags |= (event->traits[other] & HAS_COLOUR_TAG) != 0;
        has_partons |= dp_particle_colour(event->flavours[other]) != 1;
    }
    const int code = event->flavours[leg];
    const bool is_tagged = event->traits[leg] & HAS_COLOUR_TAG;
    if (dp_is_composite(code) && (is_tagged || !has_tags || event->legs > DIPOLAR_MAX_LEGS))
        return dp_obstruct(
            own, event, DIPOLAR_OBSTACLE_HADRON_LEVEL, event->facts.has_hard_process ? "level=hard" : NULL,
            "the event is at hadron level (leg %d has the code %d), but dipoles need partons%s", leg, code,
            event->facts.has_hard_process ? "" : "; have the generator write its hard process");
    if (is_tagged)
        return dp_obstruct(own, event, DIPOLAR_OBSTACLE_PROCESS, NULL,
                           "leg %d is the unknown particle %d, which is coloured and has no dipoles here",
                           leg, code);
    return has_tags || !has_partons ||
           dp_obstruct(own, event, DIPOLAR_OBSTACLE_PROCESS, NULL,
                       "leg %d is the unknown particle %d, and the event has no colour tags; if it is "
                       "colourless, declare it by setting its mass",
                       leg, code);
}

static bool check_particles(preparer *own, file_event *event) {
    if (event->incoming == 0)
        return dp_obstruct(own, event, DIPOLAR_OBSTACLE_PROCESS, NULL,
                           "the event has no incoming particle, but dipoles need the whole process");
    for (int leg = 0; leg < event->legs; leg++)
        if (is_unknown(own, event->flavours[leg]) && !check_unknown(own, event, leg))
            return false;
    if (event->legs <= DIPOLAR_MAX_LEGS)
        return true;
    const char *remedy = own->level == DIPOLAR_LEVEL_PRODUCTION ? NULL
                         : event->facts.has_decays              ? "level=production"
                         : event->facts.has_hard_process        ? "level=hard"
                                                                : NULL;
    return dp_obstruct(own, event, DIPOLAR_OBSTACLE_PROCESS, remedy, "%d legs are past the limit of %d",
                       event->legs, DIPOLAR_MAX_LEGS);
}

static void note_level(preparer *own, const file_event *event) {
    if (event->facts.extent == HADRONISED)
        dp_note_once(own, NOTE_HARD_PROCESS,
                     "the record is at hadron level, where there are no dipoles; its hard process is taken "
                     "instead (level=hard, or level=production for undecayed resonances)");
    if (event->facts.extent == SHOWERED || event->facts.extent == WITH_REMNANTS)
        dp_note_once(
            own, NOTE_HARD_PROCESS, "the record goes on beyond its hard process, which is what is taken%s",
            event->facts.extent == SHOWERED ? "; level=final takes the beams and the final state" : "");
    if (own->level != DIPOLAR_LEVEL_PRODUCTION && event->facts.has_decayed_top)
        dp_note_once(own, NOTE_DECAYED_TOPS,
                     "tops are decayed, and their products are the legs; level=production takes the tops");
    if (own->level == DIPOLAR_LEVEL_PRODUCTION && !event->facts.has_decays)
        dp_note_once(own, NOTE_NO_RESONANCE,
                     "the event lists no decayed resonance, so level=production leaves it as it is");
}

void dp_prepare_event(preparer *own, file_event *event) {
    own->note_count = 0;
    if (event->facts.obstacle != DIPOLAR_OBSTACLE_NONE || !check_particles(own, event))
        return;
    note_level(own, event);
    dp_settle_masses(own, event);
}
