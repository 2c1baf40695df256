#include "host/formats/events/hepmc2.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "host/formats/events/fields.h"
#include "host/formats/events/hepmc_fields.h"

typedef struct vertex_barcode {
    int barcode;
    int vertex;
} vertex_barcode;

/* The particles come last in the event's scratch, since their number is not declared. */
static dipolar_status make_room(hepmc2_event *own, dipolar_error *error) {
    event_graph *graph = own->graph;
    file_event *event = own->event;
    const size_t vertices = (size_t)graph->vertex_count + 1, alignment = _Alignof(graph_particle);
    const size_t vertex_bytes = vertices * (sizeof(graph_vertex) + sizeof(vertex_barcode));
    const size_t offset = (vertex_bytes + alignment - 1) / alignment * alignment;
    const size_t bytes = offset + ((size_t)graph->particle_count + 1) * sizeof(graph_particle);
    if (bytes > event->scratch_bytes) {
        const size_t wanted = bytes + bytes / 4;
        void *grown = realloc(event->scratch, wanted);
        if (!grown)
            return FAIL_MEMORY(error);
        event->scratch = grown;
        event->scratch_bytes = wanted;
    }
    graph->vertices = event->scratch;
    own->barcodes = (void *)(graph->vertices + vertices);
    graph->particles = (void *)((char *)event->scratch + offset);
    return DIPOLAR_OK;
}

/* A count, and then an index and a code for each. */
static bool take_flows(const char **cursor, bool *has_flow) {
    int count = 0;
    if (dp_take_integers(cursor, &count, 1) != 1 || count < 0)
        return false;
    for (double flow[2] = {0}; count > 0; count--) {
        if (dp_take_reals(cursor, flow, 2) != 2)
            return false;
        *has_flow |= flow[1] != 0;
    }
    return true;
}

/* Passes over the random seeds, and takes the number of weights. The HepMC3 library 3.1 writes seeds such as
 * "0i", and for an event without weights leaves out their number and joins the N line on. */
static bool find_weights(const char **cursor, int *count) {
    static const char no_weights[] = "0N 0";
    *cursor = dp_skip_blanks(*cursor);
    if (dp_starts_with(*cursor, no_weights)) {
        *cursor += strlen(no_weights);
        return true;
    }
    int seeds = 0;
    if (dp_take_integers(cursor, &seeds, 1) != 1 || seeds < 0)
        return false;
    for (; seeds > 0 && **cursor; seeds--) {
        *cursor = dp_skip_blanks(*cursor);
        *cursor += strcspn(*cursor, " \t");
    }
    return dp_take_integers(cursor, count, 1) == 1;
}

dipolar_status dp_hepmc2_begin(hepmc2_event *own, const char *cursor, double *number, dipolar_error *error) {
    enum { NUMBER, INTERACTIONS, SCALE, ALPHA_S, ALPHA, PROCESS, REALS };
    enum { SIGNAL, VERTICES, FIRST_BEAM, SECOND_BEAM, INTEGERS };
    double reals[REALS];
    int integers[INTEGERS], declared = 0, weights = 0;
    if (dp_take_reals(&cursor, reals, REALS) != REALS ||
        dp_take_integers(&cursor, integers, INTEGERS) != INTEGERS || !find_weights(&cursor, &declared))
        return dp_fail_field(
            own->source, cursor,
            "E number mpi scale alpha_s alpha process signal vertices beam beam N seeds N weights", error);
    TRY(dp_read_weights(own->source, cursor, &own->event->facts.weight, &weights, error));
    if (weights != declared)
        return FAIL_AT(own->source, error, "the event declares %d weights but has %d", declared, weights);
    TRY(dp_check_count(own->source, integers[VERTICES], "vertices", error));
    *number = reals[NUMBER];
    own->signal_barcode = integers[SIGNAL];
    own->graph->vertex_count = integers[VERTICES];
    own->graph->particle_count = 0;
    TRY(make_room(own, error));
    own->graph->vertices[0] = (graph_vertex){0};
    own->graph->particles[0] = (graph_particle){0};
    return DIPOLAR_OK;
}

dipolar_status dp_hepmc2_vertex(hepmc2_event *own, const char *cursor, dipolar_error *error) {
    enum { BARCODE, STATUS, NAMES };
    enum { ORPHANS, OUTGOING_COUNT, COUNTS };
    int names[NAMES], counts[COUNTS];
    double position[4];
    if (dp_take_integers(&cursor, names, NAMES) != NAMES || dp_take_reals(&cursor, position, 4) != 4 ||
        dp_take_integers(&cursor, counts, COUNTS) != COUNTS)
        return dp_fail_field(own->source, cursor, "V barcode status x y z t orphans outgoing N weights",
                             error);
    TRY(dp_check_count(own->source, counts[OUTGOING_COUNT], "particles", error));
    if (own->outgoing_left > 0)
        return FAIL_AT(own->source, error, "the vertex before lacks %d of its particles", own->outgoing_left);
    if (own->vertices_read == own->graph->vertex_count)
        return FAIL_AT(own->source, error, "the event of line %" PRId64 " declares %d vertices but has more",
                       own->event->line, own->graph->vertex_count);
    const int vertex = ++own->vertices_read;
    own->graph->vertices[vertex] = (graph_vertex){0};
    own->barcodes[vertex - 1] = (vertex_barcode){names[BARCODE], vertex};
    own->outgoing_left = counts[OUTGOING_COUNT];
    return DIPOLAR_OK;
}

/* Until the event is finished, a particle's `end` is a barcode. */
dipolar_status dp_hepmc2_particle(hepmc2_event *own, const char *cursor, dipolar_error *error) {
    enum { BARCODE, CODE, NAMES };
    enum { PX, PY, PZ, ENERGY, MASS, REALS };
    int names[NAMES], status = 0, end = 0;
    double reals[REALS], polarisation[2];
    bool has_flow = false;
    if (dp_take_integers(&cursor, names, NAMES) != NAMES ||
        dp_take_columns(&cursor, reals, REALS, &own->decimals) != REALS ||
        dp_take_integers(&cursor, &status, 1) != 1 || dp_take_reals(&cursor, polarisation, 2) != 2 ||
        dp_take_integers(&cursor, &end, 1) != 1 || !take_flows(&cursor, &has_flow) || *dp_skip_blanks(cursor))
        return dp_fail_field(own->source, cursor,
                             "P barcode code px py pz E mass status theta phi vertex N flows", error);
    const int vertex = own->vertices_read;
    const bool is_orphan = vertex > 0 && end != 0 && end == own->barcodes[vertex - 1].barcode;
    if (!is_orphan && own->outgoing_left == 0)
        return FAIL_AT(own->source, error, "no vertex declares the particle %d", names[BARCODE]);
    own->outgoing_left -= !is_orphan;
    const int id = ++own->graph->particle_count;
    TRY(dp_check_count(own->source, id, "particles", error));
    TRY(make_room(own, error));
    own->graph->particles[id] =
        (graph_particle){.listed = {.code = names[CODE],
                                    .status = status,
                                    .has_colour_tag = has_flow,
                                    .momentum = {reals[ENERGY], reals[PX], reals[PY], reals[PZ]},
                                    .mass = reals[MASS]},
                         .parent = is_orphan ? 0 : -vertex,
                         .end = end};
    return DIPOLAR_OK;
}

bool dp_hepmc2_is_whole(const hepmc2_event *own) {
    return own->vertices_read == own->graph->vertex_count && own->outgoing_left == 0;
}

static int compare_barcodes(const void *one, const void *other) {
    const int a = ((const vertex_barcode *)one)->barcode, b = ((const vertex_barcode *)other)->barcode;
    return (a > b) - (a < b);
}

/* 0 if the event has none of that barcode. */
static int vertex_of(const hepmc2_event *own, int barcode) {
    const vertex_barcode key = {barcode, 0};
    const vertex_barcode *found =
        barcode ? bsearch(&key, own->barcodes, (size_t)own->vertices_read, sizeof key, compare_barcodes)
                : NULL;
    return found ? found->vertex : 0;
}

dipolar_status dp_hepmc2_finish(hepmc2_event *own, dipolar_error *error) {
    event_graph *graph = own->graph;
    if (!dp_hepmc2_is_whole(own))
        return FAIL_AT(own->source, error, "truncated: the event of line %" PRId64 " ends in vertex %d of %d",
                       own->event->line, own->vertices_read, graph->vertex_count);
    qsort(own->barcodes, (size_t)own->vertices_read, sizeof *own->barcodes, compare_barcodes);
    graph->signal_vertex = vertex_of(own, own->signal_barcode);
    for (int id = 1; id <= graph->particle_count; id++) {
        const int barcode = graph->particles[id].end, vertex = vertex_of(own, barcode);
        if (vertex)
            dp_enter_vertex(graph, id, vertex);
        else if (barcode)
            return FAIL_AT(own->source, error, "the vertex %d is not in the event of line %" PRId64, barcode,
                           own->event->line);
    }
    /* A vertex that nothing enters is only a place to list particles. */
    for (graph_particle *particle = graph->particles + 1;
         particle <= graph->particles + graph->particle_count; particle++)
        if (graph->vertices[-particle->parent].incoming == 0)
            particle->parent = 0;
    return DIPOLAR_OK;
}
