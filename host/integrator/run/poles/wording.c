#include "host/integrator/run/poles/wording.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void dp_say(phrase *to, const char *format, ...) {
    const size_t used = strlen(to->text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(to->text + used, sizeof to->text - used, format, arguments);
    va_end(arguments);
}

phrase dp_name_legs(const dipolar_process *process, unsigned legs) {
    phrase names = {""};
    for (; legs; legs &= legs - 1)
        dp_say(&names, "%s%s", names.text[0] ? " " : "",
               dipolar_particle_label(process->flavours[first_of(legs)]).text);
    return names;
}

phrase dp_name_resonance(int particle) {
    static const char *const NAMES[] = {
        [TOP_CODE] = "top", [Z_CODE] = "Z", [W_CODE] = "W", [HIGGS_CODE] = "Higgs boson"};
    const int code = abs(particle);
    phrase name = {""};
    dp_say(&name, "%s", code <= HIGGS_CODE && NAMES[code] ? NAMES[code] : dipolar_particle_label(code).text);
    return name;
}

bool dp_is_photoproduction(const analysis_table *analysis, const pole *at) {
    if (analysis->lepton_leg < 0 || at->kind == POLE_COLLINEAR || at->kind == POLE_RESONANCE)
        return false;
    for (unsigned legs = at->legs; legs; legs &= legs - 1)
        if (at->process->flavours[first_of(legs)] == analysis->scattered_flavour)
            return true;
    return false;
}

static phrase name_subject(const collision *beams, const pole *at) {
    if (dp_partons_of(beams, at->process, at->legs) != at->legs)
        return dp_name_legs(at->process, at->legs);
    phrase subject = {""};
    if (count_of(at->legs) == 1)
        dp_say(&subject, "a parton");
    else
        dp_say(&subject, "%d partons", count_of(at->legs));
    return subject;
}

phrase dp_describe_pole(const dipolar_run *run, const pole *at) {
    const phrase subject = name_subject(&run->beams, at), legs = dp_name_legs(at->process, at->legs);
    phrase said = {""};
    if (at->is_subtracted) {
        dp_say(&said, "they tell an event with a soft gluon from its counter-event");
        return said;
    }
    if (at->particle == PHOTON_CODE && dp_is_photoproduction(&run->analysis, at)) {
        dp_say(&said, "the photon can be on shell, with q2 -> 0");
        return said;
    }
    if (at->particle == PHOTON_CODE && at->kind != POLE_BEAM) {
        dp_say(&said, "the photon can be on shell, with m(%s) -> 0", legs.text);
        return said;
    }
    switch (at->kind) {
    case POLE_SOFT:
        dp_say(&said, "%s can be soft", subject.text);
        break;
    case POLE_COLLINEAR:
        dp_say(&said, "%s can be collinear", subject.text);
        break;
    case POLE_BEAM:
        dp_say(&said, "%s%s can be collinear to a beam",
               at->particle == PHOTON_CODE ? "the photon can be on shell, since " : "", subject.text);
        break;
    case POLE_NO_ENERGY:
        dp_say(&said, "the invariant mass of all that goes out can vanish");
        break;
    case POLE_RESONANCE:
        dp_say(&said, "a %s without width can be on shell, with m(%s) = %g",
               dp_name_resonance(at->particle).text, legs.text, at->mass);
        break;
    case POLE_NONE:
        break;
    }
    return said;
}
