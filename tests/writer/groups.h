/* Made-up runs and groups for the writers. */
#ifndef DIPOLAR_TESTS_WRITER_GROUPS_H
#define DIPOLAR_TESTS_WRITER_GROUPS_H

#include "tests/support/scratch.h"

enum { MOST_MEMBERS = 3, MOST_GROUP_LEGS = 6, PDF_ID = 14000 };

typedef enum collider { LEPTONS, LEPTON_AND_HADRON, HADRONS, COLLIDERS } collider;

dipolar_run_results run_at(collider beams);

/* It points into itself, so it must not be moved. */
typedef struct made_group {
    dipolar_event_group group;
    const dipolar_subevent *list[MOST_MEMBERS];
    dipolar_subevent events[MOST_MEMBERS];
    double masses[MOST_MEMBERS][MOST_GROUP_LEGS], momenta[MOST_MEMBERS][MOST_GROUP_LEGS][4];
    double weights[MOST_MEMBERS][DIPOLAR_VARIATIONS];
} made_group;

/* By `index`: a Born event; a real event with two counter-events; or a counter-event alone. */
void make_group(collider beams, int index, made_group *made);

/* Makes the group, of the first `groups`, whose first event has these momenta. It must not be `seen` yet. */
void find_group(collider beams, int groups, const double *momenta, bool *seen, made_group *made);

/* Writes groups until `end`, and returns the first failure. */
dipolar_status write_groups(dipolar_writer *writer, collider beams, int first, int end, dipolar_error *error);

void write_file(const char *path, dipolar_event_format format, bool gzip, collider beams, int groups);

#endif
