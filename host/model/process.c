#include "host/model/process.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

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

static dipolar_status read_particle(const char *process, const char *word, size_t length, int leg, int *code,
                                    dipolar_error *error) {
    char name[48];
    dipolar_error cause;
    (void)snprintf(name, sizeof name, "%.*s", (int)(length < sizeof name ? length : sizeof name), word);
    if (dipolar_particle_code(name, code, &cause) != DIPOLAR_OK)
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "leg %d of '%.120s': %s", leg, process, cause.message);
    return DIPOLAR_OK;
}

/* 0 for any other word. */
static int inclusive_code(const char *word, size_t length) {
    const int letter = tolower((unsigned char)word[0]);
    if (length == 1)
        return letter == 'p' ? PROTON_CODE : letter == 'j' ? JET_CODE : 0;
    return length == 2 && letter == 'p' && word[1] == '~' ? -PROTON_CODE : 0;
}

static dipolar_status parse(const char *text, bool is_inclusive, flavour_list *flavours,
                            dipolar_error *error) {
    const char *arrow = strchr(text, '>');
    if (!arrow || strchr(arrow + 1, '>'))
        return FAIL(error, DIPOLAR_ERROR_PROCESS,
                    "the process '%.120s' needs one '>' between incoming and outgoing, as in 'g g > t t~ g'",
                    text);
    const char *const separators = " \t\r\n>";
    int codes[MAX_LEGS] = {0};
    int legs = 0, incoming = 0;
    for (const char *word = text + strspn(text, separators); *word; word += strspn(word, separators)) {
        if (legs == MAX_LEGS)
            return check_leg_counts(legs + 1, incoming, error);
        const size_t length = strcspn(word, separators);
        codes[legs] = is_inclusive ? inclusive_code(word, length) : 0;
        if (codes[legs] == 0)
            TRY(read_particle(text, word, length, legs, &codes[legs], error));
        legs++;
        incoming += word < arrow;
        word += length;
    }
    return dp_flavours_from_codes(legs, incoming, codes, flavours, error);
}

dipolar_status dp_flavours_parse(const char *text, flavour_list *flavours, dipolar_error *error) {
    return parse(text, false, flavours, error);
}

dipolar_status dp_flavours_parse_inclusive(const char *text, flavour_list *flavours, dipolar_error *error) {
    return parse(text, true, flavours, error);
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
        return FAIL(
            error, DIPOLAR_ERROR_PROCESS,
            "leg %d of '%s': unknown particle %d; if it is colourless, declare it by setting its mass", leg,
            process->name, code);
    if (leg < process->incoming && process->colours[leg] != 1 && process->masses[leg] > 0)
        return FAIL(
            error, DIPOLAR_ERROR_PROCESS,
            "leg %d of '%s': the incoming parton %s is massive (%g GeV), but the method needs incoming "
            "partons massless%s",
            leg, process->name, label.text, process->masses[leg],
            dp_particle_type(code) == TYPE_QUARK ? "; set its mass to 0" : "");
    return DIPOLAR_OK;
}

static dipolar_status check_colour(const dipolar_process *process, dipolar_error *error) {
    int coloured = 0, triplets_in = 0, triplets_out = 0;
    for (int leg = 0; leg < process->legs; leg++) {
        const int colour = process->colours[leg];
        coloured += colour != 1;
        *(leg < process->incoming ? &triplets_in : &triplets_out) += (colour == 3) - (colour == -3);
    }
    if (triplets_in != triplets_out)
        return FAIL(
            error, DIPOLAR_ERROR_PROCESS,
            "'%s' does not conserve colour: triplets less antitriplets come to %d incoming and %d outgoing",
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
