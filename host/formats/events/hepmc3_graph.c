/* Beyond 1 for a final particle, statuses mean what each generator likes. So the hard process is found from
 * the shape of the graph, and the marks of the common generators only decide between candidates. */
#include "host/formats/events/hepmc3_graph.h"

#include <math.h>
#include <stdlib.h>

#include "host/formats/events/reshuffle.h"

enum { FINAL = 1, DOCUMENTATION = 3, BEAM = 4, HARD_INCOMING = 21 };

/* Generators' rounding stays below this part of the energy; a missing particle does not. */
static const double balance_bound = 1e-5;

void dp_enter_vertex(event_graph *graph, int particle, int vertex) {
    graph_vertex *entered = &graph->vertices[vertex];
    graph->particles[particle].end = vertex;
    if (entered->incoming < 2)
        entered->entering[entered->incoming] = particle;
    entered->incoming++;
}

/* Backwards, so that children stay in the file's order. */
static void link_children(event_graph *graph) {
    const int first_implicit = graph->vertex_count - graph->particle_count;
    for (int child = graph->particle_count; child > 0; child--) {
        const int parent = graph->particles[child].parent;
        if (parent == 0)
            continue;
        if (parent > 0 && !graph->particles[parent].end)
            dp_enter_vertex(graph, parent, first_implicit + parent);
        graph_vertex *origin = &graph->vertices[parent > 0 ? graph->particles[parent].end : -parent];
        graph->particles[child].sibling = origin->first_child;
        origin->first_child = child;
    }
}

static const file_particle *listed(const event_graph *graph, int particle) {
    return &graph->particles[particle].listed;
}

#define FOR_EACH_CHILD(child, graph, vertex)                          \
    for (int(child) = (graph)->vertices[vertex].first_child; (child); \
         (child) = (graph)->particles[child].sibling)

/* The particles that leave a vertex. Where documentation lines enter and leave, the others are copies. */
typedef struct products {
    bool documentation_only;
    int count;
    bool has_composite;
    double total[4];
} products;

static bool is_product(const products *of_vertex, const file_particle *child) {
    return !of_vertex->documentation_only || child->status == DOCUMENTATION;
}

static products gather_products(const event_graph *graph, int vertex, bool documentation_only) {
    products found = {.documentation_only = documentation_only};
    FOR_EACH_CHILD (child, graph, vertex) {
        const file_particle *particle = listed(graph, child);
        if (!is_product(&found, particle))
            continue;
        found.count++;
        found.has_composite |= dp_is_composite(particle->code);
        for (int mu = 0; mu < 4; mu++)
            found.total[mu] += particle->momentum[mu];
    }
    return found;
}

static bool balances(const double in[4], const double out[4]) {
    for (int mu = 0; mu < 4; mu++)
        if (!(fabs(in[mu] - out[mu]) <= balance_bound * in[0]))
            return false;
    return true;
}

/* For a vertex that one or two particles enter. */
static void sum_entering(const event_graph *graph, int vertex, double total[4]) {
    const graph_vertex *own = &graph->vertices[vertex];
    for (int mu = 0; mu < 4; mu++)
        total[mu] = listed(graph, own->entering[0])->momentum[mu] +
                    (own->incoming > 1 ? listed(graph, own->entering[1])->momentum[mu] : 0);
}

static products products_of(const event_graph *graph, int vertex) {
    const products all = gather_products(graph, vertex, false);
    if (listed(graph, graph->vertices[vertex].entering[0])->status != DOCUMENTATION)
        return all;
    const products documented = gather_products(graph, vertex, true);
    double in[4];
    sum_entering(graph, vertex, in);
    const bool needs_the_others = documented.count < all.count && balances(in, all.total);
    return documented.count == 0 || needs_the_others ? all : documented;
}

/* A shower also joins two lines at a vertex, but those are far from their mass shell. */
static bool could_collide(const file_particle *particle) {
    const double most_spacelike = -1; /* In GeV. */
    return !(particle->momentum[0] <= 0) && !(particle->mass < most_spacelike);
}

/* The higher, the likelier a vertex is the hard one; 0 if it cannot be. The fraction, which rises with the
 * invariant mass, orders unmarked collisions. Of marked ones the first is taken. */
static double rank(const event_graph *graph, int vertex) {
    enum { DECAY = 1, COLLISION = 2, MARKED = 4, SIGNAL = 8, BALANCED = 16 };
    const graph_vertex *own = &graph->vertices[vertex];
    if (own->incoming < 1 || own->incoming > 2 || !own->first_child)
        return 0;
    const file_particle *a = listed(graph, own->entering[0]), *b = listed(graph, own->entering[1]);
    if (own->incoming == 1) {
        const bool is_root = graph->particles[own->entering[0]].parent == 0;
        return is_root && dp_is_resonance(a->code) ? DECAY : 0;
    }
    if (dp_is_composite(a->code) || dp_is_composite(b->code))
        return 0;
    const products out = products_of(graph, vertex);
    const bool is_marked =
        (a->status == HARD_INCOMING && b->status == HARD_INCOMING) || out.documentation_only;
    const bool is_plausible = !out.has_composite && could_collide(a) && could_collide(b) &&
                              (out.count > 1 || dp_is_resonance(listed(graph, own->first_child)->code));
    if (!is_marked && !is_plausible && (vertex != graph->signal_vertex || out.has_composite))
        return 0;
    double in[4];
    sum_entering(graph, vertex, in);
    const double mass = fmax(dp_invariant_mass(in), 0);
    return (is_marked ? MARKED : COLLISION + 1 - 1 / (1 + mass)) + (vertex == graph->signal_vertex) * SIGNAL +
           balances(in, out.total) * BALANCED;
}

static int find_hard_vertex(const event_graph *graph) {
    int best = 0;
    double best_rank = 0;
    for (int vertex = 1; vertex <= graph->vertex_count; vertex++) {
        const double own = rank(graph, vertex);
        if (own > best_rank) {
            best = vertex;
            best_rank = own;
        }
    }
    return best;
}

/* The list of the hard process as it grows. */
typedef struct selection {
    event_graph *graph;
    int count;
    bool overflows;
    int steps_left; /* For following copies, which a cycle would make endless. */
    int sources[DIPOLAR_MAX_PARTICLES];
} selection;

/* NULL if there is no room. */
static file_particle *select_particle(selection *list, int particle, int status, int mother) {
    list->overflows |= list->count == DIPOLAR_MAX_PARTICLES;
    if (list->overflows)
        return NULL;
    list->sources[list->count] = particle;
    file_particle *added = &list->graph->chosen[list->count++];
    *added = *listed(list->graph, particle);
    added->status = status;
    added->mother = mother;
    return added;
}

/* A shower lists a particle anew each time that it recoils or radiates. */
static int last_copy(selection *list, int particle) {
    const event_graph *graph = list->graph;
    for (int copy = particle; copy && list->steps_left > 0;) {
        particle = copy;
        copy = 0;
        const int end = graph->particles[particle].end;
        const bool is_documented = listed(graph, particle)->status == DOCUMENTATION;
        FOR_EACH_CHILD (child, graph, end) {
            list->steps_left--;
            if (listed(graph, child)->code == listed(graph, particle)->code)
                copy = copy ? copy : child;
            else if (is_documented && listed(graph, child)->status == DOCUMENTATION)
                return particle;
        }
    }
    return particle;
}

/* Lists the products of a resonance, taken back to the momentum that it had before the shower. It stays a leg
 * if they do not add up to it, or the shower has changed its mass. */
static void select_decay(selection *list, int index) {
    const event_graph *graph = list->graph;
    file_particle *resonance = &list->graph->chosen[index];
    const int last = last_copy(list, list->sources[index]);
    const int vertex = graph->particles[last].end;
    if (!vertex || graph->vertices[vertex].incoming != 1 || list->steps_left <= 0)
        return;
    const products out = products_of(graph, vertex);
    const double *before = resonance->momentum;
    const double mass = dp_invariant_mass(before), final_mass = dp_invariant_mass(out.total);
    const bool is_documented = listed(graph, list->sources[index])->status == DOCUMENTATION;
    if (out.count < 2 || is_documented != out.documentation_only || out.has_composite ||
        !(mass > 0 && final_mass > 0) ||
        !(fabs(mass * mass - final_mass * final_mass) <= 1e-6 * before[0] * before[0]))
        return;
    const bool has_moved =
        last != list->sources[index] || !balances(before, out.total) || resonance->mother != NO_MOTHER;
    resonance->status = DECAYED;
    FOR_EACH_CHILD (child, graph, vertex) {
        file_particle *added =
            is_product(&out, listed(graph, child)) ? select_particle(list, child, OUTGOING, index) : NULL;
        if (added && has_moved)
            dp_change_frame(out.total, before, added->momentum);
    }
}

static void select_hard_process(selection *list, int vertex) {
    const event_graph *graph = list->graph;
    const graph_vertex *hard = &graph->vertices[vertex];
    const bool is_swapped = hard->incoming == 2 && hard->entering[0] > hard->entering[1];
    for (int i = 0; i < hard->incoming; i++)
        (void)select_particle(list, hard->entering[i ^ is_swapped], INCOMING, NO_MOTHER);
    const products out = products_of(graph, vertex);
    FOR_EACH_CHILD (child, graph, vertex)
        if (is_product(&out, listed(graph, child)))
            (void)select_particle(list, child, OUTGOING, NO_MOTHER);
    for (int index = hard->incoming; index < list->count; index++)
        if (dp_is_resonance(graph->chosen[index].code))
            select_decay(list, index);
}

/* The nearest resonance that a particle comes from by decays and radiation alone; 0 if there is none. */
static int resonance_above(const event_graph *graph, int particle) {
    const int code = listed(graph, particle)->code;
    for (int steps = 0; steps < graph->particle_count && graph->particles[particle].parent; steps++) {
        const int parent = graph->particles[particle].parent;
        const graph_vertex *origin = &graph->vertices[parent > 0 ? graph->particles[parent].end : -parent];
        if (origin->incoming != 1)
            break;
        particle = origin->entering[0];
        if (listed(graph, particle)->code != code && dp_is_resonance(listed(graph, particle)->code))
            return graph->particles[particle].parent ? particle : 0;
    }
    return 0;
}

/* Adds the resonances that the selected particles come from, as their mothers. */
static void select_ancestors(selection *list) {
    for (int index = 0; index < list->count; index++) {
        const int resonance = resonance_above(list->graph, list->sources[index]);
        int mother = 0;
        while (mother < list->count && list->sources[mother] != resonance)
            mother++;
        if (resonance && (mother < list->count || select_particle(list, resonance, DECAYED, NO_MOTHER)))
            list->graph->chosen[index].mother = mother;
    }
}

/* The beams have status 4, or failing that are the particles without a parent. */
static void select_final_state(selection *list) {
    const event_graph *graph = list->graph;
    bool has_beams = false;
    for (int particle = 1; particle <= graph->particle_count; particle++)
        has_beams |= listed(graph, particle)->status == BEAM;
    for (int particle = 1; particle <= graph->particle_count; particle++) {
        const int status = listed(graph, particle)->status;
        if (status == FINAL)
            (void)select_particle(list, particle, OUTGOING, NO_MOTHER);
        else if (has_beams ? status == BEAM : graph->particles[particle].parent == 0)
            (void)select_particle(list, particle, INCOMING, NO_MOTHER);
    }
    if (list->count <= DIPOLAR_MAX_LEGS)
        select_ancestors(list);
}

typedef struct census {
    int finals;
    bool has_final_hadron;
    bool has_remnant; /* Or a hadron for a beam. */
} census;

static bool is_diquark(int code) {
    return abs(code) / 1000 > 0 && abs(code) < 10000 && abs(code) / 10 % 10 == 0;
}

static census take_census(const event_graph *graph) {
    census found = {0};
    for (int particle = 1; particle <= graph->particle_count; particle++) {
        const file_particle *own = listed(graph, particle);
        found.finals += own->status == FINAL;
        found.has_final_hadron |=
            own->status == FINAL && dp_is_composite(own->code) && !is_diquark(own->code);
        found.has_remnant |= own->status == FINAL && is_diquark(own->code);
        found.has_remnant |= graph->particles[particle].parent == 0 && dp_is_composite(own->code);
    }
    return found;
}

static void obstruct(file_event *event, dipolar_obstacle obstacle, const char *reason, const char *remedy) {
    event->facts.obstacle = obstacle;
    event->facts.reason = reason;
    event->facts.remedy = remedy;
}

void dp_graph_to_legs(event_graph *graph, dipolar_level level, file_event *event) {
    link_children(graph);
    const int vertex = find_hard_vertex(graph);
    const census record = take_census(graph);
    const bool takes_final_state = !vertex || level == DIPOLAR_LEVEL_FINAL;
    if (takes_final_state && (record.has_final_hadron || record.has_remnant)) {
        obstruct(event, DIPOLAR_OBSTACLE_HADRON_LEVEL,
                 vertex
                     ? "the beams and the final state are at hadron level, and dipoles need partons"
                     : "the record is at hadron level and keeps no hard process, but dipoles need partons; "
                       "have the generator write its hard process, or an LHE file",
                 vertex ? "level=hard" : NULL);
        return;
    }
    selection list;
    list.graph = graph;
    list.count = 0;
    list.overflows = false;
    list.steps_left = 2 * graph->particle_count;
    if (takes_final_state)
        select_final_state(&list);
    else
        select_hard_process(&list, vertex);
    if (list.overflows) {
        obstruct(event, DIPOLAR_OBSTACLE_PROCESS, "hundreds of legs are past the limit of 20",
                 vertex && takes_final_state ? "level=hard" : NULL);
        return;
    }
    dp_choose_legs(graph->chosen, list.count, level, event);
    event->facts.has_hard_process = vertex && takes_final_state;
    int hard_finals = 0;
    for (int i = 0; i < list.count; i++)
        hard_finals += listed(graph, list.sources[i])->status == FINAL;
    if (record.finals > hard_finals)
        event->facts.extent = record.has_final_hadron ? HADRONISED
                              : record.has_remnant    ? WITH_REMNANTS
                                                      : SHOWERED;
}
