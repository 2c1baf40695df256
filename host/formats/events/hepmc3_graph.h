/* A HepMC3 event as a graph, and the search for its hard process. */
#ifndef DIPOLAR_HOST_FORMATS_EVENTS_HEPMC3_GRAPH_H
#define DIPOLAR_HOST_FORMATS_EVENTS_HEPMC3_GRAPH_H

#include "host/formats/events/legs.h"

/* Particles and vertices count from 1, and 0 is none. The graph is as the file has it, so may have cycles. */
typedef struct graph_particle {
    file_particle listed; /* With the generator's own status, and no mother. */
    int parent;           /* As written: a particle, minus a vertex, or 0. */
    int end;              /* The vertex that it enters. */
    int sibling;          /* The next to leave the vertex that it left. */
} graph_particle;

typedef struct graph_vertex {
    int incoming;
    int entering[2]; /* The first two. */
    int first_child;
} graph_vertex;

typedef struct event_graph {
    int particle_count;
    int vertex_count; /* With room for a vertex at the end of every particle, which the file may leave out. */
    graph_particle *particles;
    graph_vertex *vertices;
    int signal_vertex; /* If the file names one. */
    file_particle chosen[DIPOLAR_MAX_PARTICLES];
} event_graph;

void dp_enter_vertex(event_graph *graph, int particle, int vertex);

/* Links a graph whose particles and listed vertices are all in place, and fills in the legs of `event`, or
 * its obstacle. */
void dp_graph_to_legs(event_graph *graph, dipolar_level level, file_event *event);

#endif
