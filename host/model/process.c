#include "host/model/process.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "host/base/error.h"
#include "kernels/base/event/limits.h"

static dipolar_status check_leg_counts(int legs, int incoming, dipolar_error *error) {
    if (legs > MAX_LEGS)
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "the process has more than the limit of %d legs", MAX_LEGS);
    if (incoming != 1 && incoming != 2)
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "a process has one or two incoming particles, not %d",
                    incoming);
    if (legs < 3)
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "a process has at least three legs, not %d", legs);
    return DIPOLAR_OK;
}

dipolar_status dp_flavours_from_codes(int legs, int incoming, const int *codes, flavour_list *flavours,
                                      dipolar_error *error) {
    TRY(check_leg_counts(legs, incoming, error));
    flavour_list list = {.legs = legs, .incoming = incoming};
    for (int leg = 0; leg < legs; leg++) {
        if (!dp_is_particle_code(codes[leg]))
            return FAIL(error, DIPOLAR_ERROR_PROCESS, "leg %d: %d is not a PDG code", leg, codes[leg]);
        /* Twice, so that -21 becomes 21. */
        list.codes[leg] = dp_antiparticle(dp_antiparticle(codes[leg]));
    }
    *flavours = list;
    return DIPOLAR_OK;
}

void dp_process_init(owned_process *process, const flavour_list *flavours, const dipolar_options *options) {
    process->flavours = *flavours;
    process->view = (dipolar_process){.name = process->name,
                                      .legs = flavours->legs,
                                      .incoming = flavours->incoming,
                                      .flavours = process->flavours.codes,
                                      .masses = process->masses,
                                      .colours = process->colours};
    size_t length = 0;
    for (int leg = 0; leg < flavours->legs; leg++) {
        const int code = flavours->codes[leg];
        process->masses[leg] = dipolar_options_mass(options, code);
        process->colours[leg] = dp_particle_colour(code);
        const char *separator = leg == flavours->incoming ? " > " : " ";
        length += (size_t)snprintf(process->name + length, sizeof process->name - length, "%s%s",
                                   leg ? separator : "", dipolar_particle_label(code).text);
    }
}

static dipolar_status check_leg(const dipolar_process *process, int leg, dipolar_error *error) {
    const int code = process->flavours[leg];
    const dipolar_label label = dipolar_particle_label(code);
    if (isnan(process->masses[leg]) && dipolar_particle_name(code))
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "leg %d of '%s': %s has no default mass; set one", leg,
                    process->name, label.text);
    if (isnan(process->masses[leg]))
        return FAIL(error, DIPOLAR_ERROR_PROCESS,
                    "leg %d of '%s': unknown particle %d; if it is colourless, declare it by setting its "
                    "mass. A shell also turns $$ between double quotes into a number",
                    leg, process->name, code);
    if (leg >= process->incoming || process->colours[leg] == 1 || process->masses[leg] == 0)
        return DIPOLAR_OK;
    char fix[64] = "";
    if (dp_particle_type(code) == TYPE_QUARK)
        (void)snprintf(fix, sizeof fix, "; set its mass to 0, as with --mass %s=0",
                       dipolar_particle_label(abs(code)).text);
    return FAIL(error, DIPOLAR_ERROR_PROCESS,
                "leg %d of '%s': the incoming parton %s is massive (%g GeV), but the method needs incoming "
                "partons massless%s",
                leg, process->name, label.text, process->masses[leg], fix);
}

static dipolar_status check_colour(const dipolar_process *process, dipolar_error *error) {
    int coloured = 0, triplets_in = 0, triplets_out = 0;
    for (int leg = 0; leg < process->legs; leg++) {
        const int colour = process->colours[leg];
        coloured += colour != 1;
        *(leg < process->incoming ? &triplets_in : &triplets_out) += (colour == 3) - (colour == -3);
    }
    if (triplets_in != triplets_out)
        return FAIL(error, DIPOLAR_ERROR_PROCESS,
                    "'%s' does not conserve colour: triplets less antitriplets come to %d incoming and %d "
                    "outgoing; check the antiparticles, which end in ~",
                    process->name, triplets_in, triplets_out);
    if (coloured == 1)
        return FAIL(error, DIPOLAR_ERROR_PROCESS,
                    "'%s' does not conserve colour: it has a single coloured leg", process->name);
    return DIPOLAR_OK;
}

dipolar_status dp_process_check(const dipolar_process *process, dipolar_error *error) {
    for (int leg = 0; leg < process->legs; leg++)
        TRY(check_leg(process, leg, error));
    return check_colour(process, error);
}

bool dp_violates_charge(int legs, int incoming, const int *codes) {
    int excess = 0;
    for (int leg = 0; leg < legs; leg++) {
        const int charge = dp_charge_in_thirds(codes[leg]);
        if (charge == UNKNOWN_CHARGE)
            return false;
        excess += leg < incoming ? -charge : charge;
    }
    return excess != 0;
}

double dp_identical_particles(const dipolar_process *process) {
    double permutations = 1;
    for (int leg = process->incoming; leg < process->legs; leg++) {
        int alike = 0;
        for (int other = process->incoming; other <= leg; other++)
            alike += process->flavours[other] == process->flavours[leg];
        permutations *= alike;
    }
    return permutations;
}

leg_table dp_leg_table(const dipolar_process *process, const dipolar_options *options) {
    leg_table table = {.count = process->legs,
                       .incoming = process->incoming,
                       .tolerance = dipolar_options_get(options, DIPOLAR_TOLERANCE),
                       .fragile_product = FRAGILE_PRODUCT,
                       .alpha_s = dipolar_options_get(options, DIPOLAR_ALPHA_S)};
    for (int leg = 0; leg < process->legs; leg++) {
        table.mass[leg] = process->masses[leg];
        table.coloured |= (uint32_t)(process->colours[leg] != 1) << leg;
    }
    return table;
}
