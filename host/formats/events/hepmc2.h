/* The lines of a HepMC2 (IO_GenEvent) event. Each vertex is followed by the particles that enter it from
 * nowhere and by those that leave it. A particle names the vertex where it ends by a barcode. */
#ifndef DIPOLAR_HOST_FORMATS_EVENTS_HEPMC2_H
#define DIPOLAR_HOST_FORMATS_EVENTS_HEPMC2_H

#include "host/formats/events/hepmc3_graph.h"

/* Set the first three, and start the rest from zeros. */
typedef struct hepmc2_event {
    line_source *source;
    file_event *event;
    event_graph *graph;
    struct vertex_barcode *barcodes;
    int signal_barcode;
    int vertices_read;
    int outgoing_left; /* Of the last vertex. */
    int decimals;      /* For dp_take_columns. */
} hepmc2_event;

/* These take an E, a V and a P line, after its letter. */
dipolar_status dp_hepmc2_begin(hepmc2_event *own, const char *cursor, double *number, dipolar_error *error);
dipolar_status dp_hepmc2_vertex(hepmc2_event *own, const char *cursor, dipolar_error *error);
dipolar_status dp_hepmc2_particle(hepmc2_event *own, const char *cursor, dipolar_error *error);

bool dp_hepmc2_is_whole(const hepmc2_event *own);

/* Leads the particles into their vertices, or fails if the event is not whole. */
dipolar_status dp_hepmc2_finish(hepmc2_event *own, dipolar_error *error);

#endif
