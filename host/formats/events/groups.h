/* Holds the events of a group until the last has been read, since only then can their roles be told. */
#ifndef DIPOLAR_HOST_FORMATS_EVENTS_GROUPS_H
#define DIPOLAR_HOST_FORMATS_EVENTS_GROUPS_H

#include "host/formats/format.h"

/* Start from zeros. Of the events held, [next, closed) are ready and [closed, count) are an open group. */
typedef struct group_queue {
    struct held_event *events;
    struct held_leg *legs;
    size_t event_capacity;
    size_t leg_capacity;
    int next;
    int closed;
    int count;
    int leg_count;
    int64_t groups; /* Those numbered so far. */
} group_queue;

void dp_queue_free(group_queue *queue);

/* Numbers an event that can go straight on, and says whether it can. */
bool dp_queue_bypass(group_queue *queue, file_event *event);

/* Takes a copy of the event just read. Call it only when none is ready. */
dipolar_status dp_queue_add(group_queue *queue, const file_event *event, dipolar_error *error);

/* For the end of the file, or a fault. */
void dp_queue_close(group_queue *queue);

/* Copies out the next event, with its group and role; false if none is ready. */
bool dp_queue_take(group_queue *queue, file_event *event);

#endif
