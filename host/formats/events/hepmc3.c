/* HepMC3 ASCII: a line for each event (E), vertex (V) and particle (P), with units (U), weights (W) and
 * attributes (A). A vertex with one particle entering is mostly left out: its children name that particle.
 * HepMC2 has the same listings and units, and may share a file with HepMC3; hepmc2.c reads its other lines.
 */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/text/tokens.h"
#include "host/formats/events/fields.h"
#include "host/formats/events/hepmc2.h"
#include "host/formats/events/hepmc_fields.h"
#include "host/formats/events/trailer.h"

typedef struct hepmc3_scanner {
    line_source *source;
    const char *line; /* The current one, without leading blanks; NULL at the end of the file. */
    bool is_pending;  /* It has ended an event, and is still to be acted on. */
    bool is_listing;  /* Between the START and the END line. */
    bool has_started;
    bool has_strays;     /* Events have followed the END line of the last listing. */
    bool has_old_banner; /* That of HepMC2. */
    bool is_hepmc2;      /* The current event. */
    hepmc2_event hepmc2;
    dipolar_error fault; /* Met just after a whole event, which comes first. */

    int64_t key; /* Of the current run of events with one number. */
    double number;
    int run_events;
    int run_legs;

    int decimals; /* For dp_take_columns. */
    int particles_read;
    double units_per_gev;
    event_graph graph;
} hepmc3_scanner;

/* The letter that says what a line is; 0 if it has none. */
static char kind_of(const char *line) {
    const bool stands_alone = line[0] && (line[1] == ' ' || strchr("\t-0123456789", line[1]));
    return (char)(stands_alone ? line[0] : 0);
}

static dipolar_status next_line(hepmc3_scanner *scanner, dipolar_error *error) {
    if (scanner->is_pending) {
        scanner->is_pending = false;
        return DIPOLAR_OK;
    }
    TRY(dp_lines_next(scanner->source, &scanner->line, error));
    if (!scanner->line)
        return DIPOLAR_OK;
    scanner->line = dp_skip_blanks(scanner->line);
    /* What is left of a number would pass for one. */
    if (scanner->source->cut_short && (scanner->is_listing || scanner->has_strays) &&
        !strstr(scanner->line, "END_EVENT_LISTING"))
        return FAIL_AT(scanner->source, error, "truncated: the line is unfinished");
    return DIPOLAR_OK;
}

static dipolar_status read_banner(hepmc3_scanner *scanner, dipolar_error *error) {
    const token name = {scanner->line, strcspn(scanner->line, "-")};
    const bool is_old = dp_starts_with(name.text, "HepMC::IO_GenEvent-");
    if (dp_starts_with(name.text + name.length, "-END_EVENT_LISTING"))
        scanner->is_listing = scanner->has_strays = false;
    if (!dp_starts_with(name.text + name.length, "-START_EVENT_LISTING"))
        return DIPOLAR_OK;
    if (!is_old && !dp_starts_with(name.text, "HepMC::Asciiv3-"))
        return FAIL_AT(scanner->source, error, "%.*s is not supported; write IO_GenEvent or HepMC3 ASCII",
                       QUOTED(name));
    if (scanner->is_listing)
        return FAIL_AT(scanner->source, error, "truncated: a listing starts before the last has ended");
    scanner->is_listing = scanner->has_started = true;
    scanner->has_old_banner = is_old;
    scanner->number = NAN;
    return DIPOLAR_OK;
}

/* How many of the first four fields after the line's letter are numbers. */
static int count_numbers(const char *line) {
    double numbers[4];
    line++;
    return dp_take_reals(&line, numbers, 4);
}

/* The letter of the current line. After a listing, it takes three numbers to tell a record from a remark. */
static char kind_in_place(const hepmc3_scanner *scanner) {
    const char kind = kind_of(scanner->line);
    const bool is_after = scanner->has_started && !scanner->is_listing;
    return (char)(kind && is_after && count_numbers(scanner->line) < 3 ? 0 : kind);
}

static void note_stray_event(hepmc3_scanner *scanner) {
    if (scanner->is_listing || scanner->has_strays)
        return;
    scanner->has_strays = true;
    scanner->number = NAN;
    dp_lines_note(scanner->source, "events follow the END_EVENT_LISTING line, and are read too");
}

/* Moves to the next E line, or to the end of the file. Remarks outside a listing are ignored. */
static dipolar_status find_event(hepmc3_scanner *scanner, dipolar_error *error) {
    for (;;) {
        TRY(next_line(scanner, error));
        if (!scanner->line)
            break;
        const char kind = kind_in_place(scanner);
        if (kind == 'E' && scanner->has_started) {
            note_stray_event(scanner);
            return DIPOLAR_OK;
        }
        if (kind == 'P')
            return FAIL_AT(scanner->source, error, "a particle without %s line before it",
                           scanner->has_started ? "an E" : "a HepMC::Asciiv3-START_EVENT_LISTING");
        if (dp_starts_with(scanner->line, "HepMC::"))
            TRY(read_banner(scanner, error));
        else if (!scanner->is_listing)
            TRY(dp_check_trailer(scanner->source, scanner->line, "<event", error));
    }
    if (scanner->is_listing || !scanner->has_started)
        return FAIL_AT(scanner->source, error, "truncated: HepMC::%s-%s_EVENT_LISTING is missing",
                       scanner->has_old_banner ? "IO_GenEvent" : "Asciiv3",
                       scanner->is_listing ? "END" : "START");
    return DIPOLAR_OK;
}

static dipolar_status clear_graph(event_graph *graph, int vertices, int particles, file_event *event,
                                  dipolar_error *error) {
    graph->particle_count = particles;
    /* Writers differ on whether the vertices that they leave out count, so numbers may have gaps. */
    graph->vertex_count = vertices + 2 * particles;
    graph->signal_vertex = 0;
    const size_t particle_bytes = (size_t)(graph->particle_count + 1) * sizeof *graph->particles;
    const size_t bytes = particle_bytes + (size_t)(graph->vertex_count + 1) * sizeof *graph->vertices;
    if (bytes > event->scratch_bytes) {
        free(event->scratch);
        event->scratch = malloc(bytes);
        event->scratch_bytes = event->scratch ? bytes : 0;
    }
    if (!event->scratch)
        return FAIL_MEMORY(error);
    graph->particles = memset(event->scratch, 0, bytes);
    graph->vertices = (graph_vertex *)(graph->particles + graph->particle_count + 1);
    return DIPOLAR_OK;
}

static dipolar_status begin_hepmc3(hepmc3_scanner *scanner, file_event *event, double *number,
                                   dipolar_error *error) {
    enum { VERTICES, PARTICLES, COUNTS };
    const char *cursor = scanner->line + 1;
    double counts[COUNTS];
    if (dp_take_reals(&cursor, number, 1) != 1 || dp_take_reals(&cursor, counts, COUNTS) != COUNTS)
        return dp_fail_field(scanner->source, cursor, "E number vertices particles", error);
    TRY(dp_check_count(scanner->source, counts[VERTICES], "vertices", error));
    TRY(dp_check_count(scanner->source, counts[PARTICLES], "particles", error));
    return clear_graph(&scanner->graph, (int)counts[VERTICES], (int)counts[PARTICLES], event, error);
}

static dipolar_status begin_event(hepmc3_scanner *scanner, file_event *event, dipolar_error *error) {
    double number = 0;
    /* HepMC 3.0 wrote its own events under the banner of HepMC2. */
    scanner->is_hepmc2 = scanner->has_old_banner && count_numbers(scanner->line) != 3;
    scanner->hepmc2 = (hepmc2_event){.source = scanner->source, .event = event, .graph = &scanner->graph};
    TRY(scanner->is_hepmc2 ? dp_hepmc2_begin(&scanner->hepmc2, scanner->line + 1, &number, error)
                           : begin_hepmc3(scanner, event, &number, error));
    if (number != scanner->number) {
        scanner->key++;
        scanner->run_events = scanner->run_legs = 0;
    }
    scanner->number = number;
    scanner->particles_read = 0;
    scanner->units_per_gev = 1;
    event->line = scanner->source->line;
    event->facts.membership = (membership){.key = scanner->key, .reals = -1, .counters = -1};
    return DIPOLAR_OK;
}

static bool is_particle(const event_graph *graph, int id) { return id > 0 && id <= graph->particle_count; }

static bool is_vertex(const event_graph *graph, int id) {
    return id < 0 && -id <= graph->vertex_count - graph->particle_count;
}

static dipolar_status read_particle(hepmc3_scanner *scanner, const file_event *event, dipolar_error *error) {
    enum { ID, PARENT, CODE, INTEGERS };
    enum { PX, PY, PZ, ENERGY, MASS, REALS };
    event_graph *graph = &scanner->graph;
    const char *cursor = scanner->line + 1;
    int integers[INTEGERS], status = 0;
    double reals[REALS];
    if (dp_take_integers(&cursor, integers, INTEGERS) != INTEGERS ||
        dp_take_columns(&cursor, reals, REALS, &scanner->decimals) != REALS ||
        dp_take_integers(&cursor, &status, 1) != 1 || *dp_skip_blanks(cursor))
        return dp_fail_field(scanner->source, cursor, "P id parent code px py pz E mass status", error);
    const int id = ++scanner->particles_read, parent = integers[PARENT];
    if (id > graph->particle_count)
        return FAIL_AT(scanner->source, error,
                       "the event of line %" PRId64 " declares %d particles but has more", event->line,
                       graph->particle_count);
    if (integers[ID] != id)
        return FAIL_AT(scanner->source, error, "expected particle %d, found %d", id, integers[ID]);
    if (parent != 0 && !is_particle(graph, parent) && !is_vertex(graph, parent))
        return FAIL_AT(scanner->source, error, "the parent %d is not in the event", parent);
    graph_particle *particle = &graph->particles[id];
    particle->parent = parent;
    particle->listed = (file_particle){.code = integers[CODE],
                                       .status = status,
                                       .has_colour_tag = particle->listed.has_colour_tag,
                                       .momentum = {reals[ENERGY], reals[PX], reals[PY], reals[PZ]},
                                       .mass = reals[MASS]};
    return DIPOLAR_OK;
}

static dipolar_status read_vertex(hepmc3_scanner *scanner, dipolar_error *error) {
    static const char form[] = "V id status [particle,particle]";
    event_graph *graph = &scanner->graph;
    const char *cursor = scanner->line + 1;
    int id = 0;
    if (dp_take_integers(&cursor, &id, 1) != 1)
        return dp_fail_field(scanner->source, cursor, form, error);
    if (!is_vertex(graph, id))
        return FAIL_AT(scanner->source, error, "the vertex %d is not in the event", id);
    const char *list = strchr(cursor, '[');
    if (!list)
        return dp_fail_field(scanner->source, "", form, error);
    for (cursor = list + 1; *(cursor += strspn(cursor, ", \t")) != ']';) {
        const token field = {cursor, strcspn(cursor, ",] \t")};
        int particle = 0;
        if (!dp_parse_integer(field, &particle))
            return dp_fail_field(scanner->source, cursor, form, error);
        if (!is_particle(graph, particle))
            return FAIL_AT(scanner->source, error, "the particle %d is not in the event", particle);
        if (!graph->particles[particle].end)
            dp_enter_vertex(graph, particle, -id);
        cursor += field.length;
    }
    return DIPOLAR_OK;
}

static dipolar_status read_units(hepmc3_scanner *scanner, dipolar_error *error) {
    const char *cursor = scanner->line + 1;
    token unit = {cursor, 0};
    (void)dp_split(&cursor, '\0', &unit, 1);
    if (!dp_token_is(unit, "GEV") && !dp_token_is(unit, "MEV"))
        return FAIL_AT(scanner->source, error, "the unit of momentum is '%.*s', not GEV or MEV",
                       QUOTED(unit));
    scanner->units_per_gev = dp_token_is(unit, "MEV") ? 1000 : 1;
    return DIPOLAR_OK;
}

/* Attributes are free text, and those that are not understood do no harm. */
static void read_attribute(hepmc3_scanner *scanner, file_event *event) {
    event_graph *graph = &scanner->graph;
    const char *cursor = scanner->line + 1;
    int owner = 0, value = 0;
    if (dp_take_integers(&cursor, &owner, 1) != 1)
        return;
    cursor = dp_skip_blanks(cursor);
    const token name = {cursor, strcspn(cursor, " \t")};
    cursor += name.length;
    if (dp_take_integers(&cursor, &value, 1) != 1)
        return;
    if (is_particle(graph, owner) && (dp_token_is(name, "flow1") || dp_token_is(name, "flow2"))) {
        graph->particles[owner].listed.has_colour_tag |= value != 0;
    } else if (owner == 0 && dp_token_is(name, "signal_process_vertex") && is_vertex(graph, value)) {
        graph->signal_vertex = -value;
    } else if (owner == 0 && dp_token_is(name, "counter_event")) {
        event->facts.membership.is_marked = true;
        event->facts.membership.is_counter_event = value != 0;
    }
}

static dipolar_status read_line(hepmc3_scanner *scanner, file_event *event, dipolar_error *error) {
    const char *cursor = scanner->line + 1;
    int weights = 0;
    switch (kind_of(scanner->line)) {
    case 'P':
        return scanner->is_hepmc2 ? dp_hepmc2_particle(&scanner->hepmc2, cursor, error)
                                  : read_particle(scanner, event, error);
    case 'V':
        return scanner->is_hepmc2 ? dp_hepmc2_vertex(&scanner->hepmc2, cursor, error)
                                  : read_vertex(scanner, error);
    case 'U':
        return read_units(scanner, error);
    case 'W':
        return dp_read_weights(scanner->source, cursor, &event->facts.weight, &weights, error);
    case 'A':
        read_attribute(scanner, event);
        return DIPOLAR_OK;
    default:
        return DIPOLAR_OK;
    }
}

/* Reads up to the line that ends the event. A file that breaks off after the last particle costs no event. */
static dipolar_status read_event(hepmc3_scanner *scanner, file_event *event, dipolar_error *error) {
    const int declared = scanner->graph.particle_count;
    for (;;) {
        const bool is_whole =
            scanner->is_hepmc2 ? dp_hepmc2_is_whole(&scanner->hepmc2) : scanner->particles_read == declared;
        const dipolar_status status = next_line(scanner, is_whole ? &scanner->fault : error);
        if (status != DIPOLAR_OK)
            return is_whole ? DIPOLAR_OK : status;
        const char *line = scanner->line;
        if (line && kind_of(line) != 'E' && !(*line == 'H' && dp_starts_with(line, "HepMC::"))) {
            TRY(read_line(scanner, event, error));
            continue;
        }
        scanner->is_pending = true;
        if (scanner->is_hepmc2)
            return DIPOLAR_OK;
        return is_whole ? DIPOLAR_OK
                        : FAIL_AT(scanner->source, error,
                                  "%sthe event of line %" PRId64 " declares %d particles but has %d",
                                  line ? "" : "truncated: ", event->line, declared, scanner->particles_read);
    }
}

static void convert_to_gev(event_graph *graph, double units_per_gev) {
    for (int id = 1; id <= graph->particle_count; id++) {
        file_particle *particle = &graph->particles[id].listed;
        particle->mass /= units_per_gev;
        for (int mu = 0; mu < 4; mu++)
            particle->momentum[mu] /= units_per_gev;
    }
}

/* Some programs give every event one number. A run too long for a group is taken for that. */
static bool joins_group(hepmc3_scanner *scanner, int legs) {
    if (scanner->run_events == DIPOLAR_MAX_GROUP_EVENTS ||
        scanner->run_legs + legs > DIPOLAR_MAX_GROUP_LEGS) {
        scanner->run_events = DIPOLAR_MAX_GROUP_EVENTS;
        return false;
    }
    scanner->run_events++;
    scanner->run_legs += legs;
    return true;
}

static dipolar_status next_hepmc3_event(line_source *source, const dipolar_reader_settings *settings,
                                        void *state, file_event *event, dipolar_error *error) {
    hepmc3_scanner *scanner = state;
    scanner->source = source;
    if (scanner->fault.status != DIPOLAR_OK)
        return FAIL(error, scanner->fault.status, "%s", scanner->fault.message);
    TRY(find_event(scanner, error));
    if (!scanner->line)
        return DIPOLAR_OK;
    TRY(begin_event(scanner, event, error));
    TRY(read_event(scanner, event, error));
    if (scanner->is_hepmc2)
        TRY(dp_hepmc2_finish(&scanner->hepmc2, error));
    if (scanner->units_per_gev != 1)
        convert_to_gev(&scanner->graph, scanner->units_per_gev);
    dp_graph_to_legs(&scanner->graph, settings->level, event);
    event->facts.membership.is_member = joins_group(scanner, event->legs);
    return DIPOLAR_OK;
}

const event_format dp_hepmc2_format = {"hepmc2", true, sizeof(hepmc3_scanner), next_hepmc3_event};
const event_format dp_hepmc3_format = {"hepmc3", true, sizeof(hepmc3_scanner), next_hepmc3_event};
