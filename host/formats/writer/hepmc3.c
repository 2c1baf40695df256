/* HepMC3 ASCII. A group is a run of events that share their number. Readers take single blanks only. */
#include <math.h>
#include <string.h>

#include "host/formats/writer/format.h"

enum { FINAL = 1, BEAM = 4, INCOMING_PARTON = 21 };

#define CROSS_SECTION "A 0 GenCrossSection"

static void print_header(text_buffer *text, const run_header *run, const tally *all) {
    (void)all;
    dp_print(text, "HepMC::Version 3.02.06\nHepMC::Asciiv3-START_EVENT_LISTING\nW Weight");
    for (int v = 1; v < run->variations; v++) {
        dp_print(text, "\\|");
        dp_print_variation(text, run, v);
    }
    dp_print(text, "\nT Dipolar\\|%s\\|Weighted event groups at fixed order\n", dipolar_version());
}

/* The counts of events are left unknown, since readers hold them in 32 bits. */
static void print_cross_section(text_buffer *text, const run_header *run, const tally *so_far) {
    dp_print(text, CROSS_SECTION);
    for (int v = 0; v < run->variations; v++)
        dp_print(text, " %.10e %.4e%s", so_far->sums[v], sqrt(so_far->variances[v]), v == 0 ? " -1 -1" : "");
    dp_print(text, "\n");
}

static void print_particle(text_buffer *text, int id, int vertex, int code, const double *momentum,
                           double mass, int status) {
    dp_print(text, "P %d %d %d", id, vertex, code);
    dp_print_momentum(text, momentum, mass);
    dp_print(text, " %d\n", status);
}

/* Particles 1 and 2 are the beams. A lepton is its own beam, and a parton leaves its hadron at a vertex. */
static int number_legs(const run_header *run, const dipolar_subevent *event, int ids[DIPOLAR_MAX_LEGS]) {
    int last = 2;
    for (int leg = 0; leg < event->legs; leg++)
        ids[leg] = leg < 2 && event->flavours[leg] == run->beams[leg] ? leg + 1 : ++last;
    return last;
}

static void print_particles(text_buffer *text, const run_header *run, const double beam_masses[2],
                            const dipolar_subevent *event, const int *ids) {
    for (int leg = 0; leg < 2; leg++) {
        const double energy = run->beam_energies[leg], mass = beam_masses[leg];
        const double momentum = mass > 0 ? sqrt((energy - mass) * (energy + mass)) : energy;
        const double hadron[4] = {energy, 0, 0, leg ? -momentum : momentum};
        const bool is_beam = ids[leg] == leg + 1;
        print_particle(text, leg + 1, 0, run->beams[leg], is_beam ? event->momenta + 4 * leg : hadron,
                       is_beam ? event->masses[leg] : mass, BEAM);
    }
    int vertex = 0;
    for (int leg = 0; leg < event->legs; leg++) {
        if (ids[leg] <= 2)
            continue;
        if (leg < 2)
            dp_print(text, "V %d 0 [%d]\n", --vertex, leg + 1);
        if (leg == 2)
            dp_print(text, "V %d 0 [%d,%d]\n", --vertex, ids[0], ids[1]);
        print_particle(text, ids[leg], vertex, event->flavours[leg], event->momenta + 4 * leg,
                       event->masses[leg], leg < 2 ? INCOMING_PARTON : FINAL);
    }
}

static void print_attributes(text_buffer *text, dipolar_part part, const dipolar_subevent *event,
                             const int *ids) {
    dp_print(text,
             "A 0 alphaQCD %.10g\nA 0 event_scale %.10g\nA 0 mu_f %.10g\nA 0 part %d\nA 0 counter_event %d\n",
             event->alpha_s, event->mu_r, event->mu_f, (int)part, event->is_counter_event != 0);
    int tags[DIPOLAR_MAX_LEGS][2];
    dp_colour_tags(event, tags);
    for (int side = 0; side < 2; side++)
        for (int leg = 0; leg < event->legs; leg++)
            if (tags[leg][side])
                dp_print(text, "A %d flow%d %d\n", ids[leg], side + 1, tags[leg][side]);
}

/* Readers hold the number in an int, so it starts again from 1. */
static int event_number(int64_t group) { return (int)((group - 1) % INT32_MAX) + 1; }

static void print_group(text_buffer *text, const run_header *run, const double beam_masses[2],
                        const tally *so_far, const dipolar_event_group *group) {
    const int number = event_number(so_far->groups);
    for (int n = 0; n < group->count; n++) {
        const dipolar_subevent *event = group->events[n];
        int ids[DIPOLAR_MAX_LEGS] = {0};
        const int particles = number_legs(run, event, ids);
        dp_print(text, "E %d %d %d\nU GEV MM\nW", number, 1 + particles - event->legs, particles);
        for (int v = 0; v < run->variations; v++)
            dp_print(text, " %.17g", event->weights[v]);
        dp_print(text, "\n");
        print_cross_section(text, run, so_far);
        print_attributes(text, group->part, event, ids);
        print_particles(text, run, beam_masses, event, ids);
    }
}

/* Splits off "E 7 ". */
static text_span take_number(text_span *line) {
    const text_span letter = dp_take_through(line, ' ');
    return (text_span){letter.bytes, letter.length + dp_take_through(line, ' ').length};
}

static text_span take_group(text_span *rest) {
    text_span first = dp_take_through(rest, '\n');
    const text_span number = take_number(&first);
    while (rest->length > 0 &&
           (!dp_begins_with(*rest, "E ") ||
            (rest->length >= number.length && memcmp(rest->bytes, number.bytes, number.length) == 0)))
        dp_take_through(rest, '\n');
    return (text_span){number.bytes, (size_t)(rest->bytes - number.bytes)};
}

static void add_weights(text_span group, double weights[DIPOLAR_VARIATIONS]) {
    while (group.length > 0) {
        text_span line = dp_take_through(&group, '\n');
        if (!dp_begins_with(line, "W "))
            continue;
        dp_take_through(&line, ' ');
        for (int v = 0; v < DIPOLAR_VARIATIONS; v++)
            weights[v] += dp_number_in(dp_take_through(&line, ' '));
    }
}

/* Rivet keeps the last cross section that it has read, so every event has the final one. */
static void revise(text_buffer *text, text_span group, const revision *changes) {
    while (group.length > 0) {
        text_span line = dp_take_through(&group, '\n');
        if (dp_begins_with(line, "E ")) {
            take_number(&line);
            dp_print(text, "E %d ", event_number(changes->number));
        } else if (dp_begins_with(line, CROSS_SECTION)) {
            line = (text_span){changes->cross_section.bytes, changes->cross_section.length};
        }
        dp_append(text, line.bytes, line.length);
    }
}

const output_format dp_hepmc3_output = {.header = print_header,
                                        .group = print_group,
                                        .cross_section = print_cross_section,
                                        .take_group = take_group,
                                        .add_weights = add_weights,
                                        .revise = revise,
                                        .ending = "HepMC::Asciiv3-END_EVENT_LISTING\n"};
