#include "host/formats/events/groups.h"

#include <stdlib.h>
#include <string.h>

typedef struct held_event {
    int64_t line;
    int legs;
    int incoming;
    int first_leg;
    event_facts facts;
} held_event;

typedef struct held_leg {
    double momentum[4];
    double mass;
    int flavour;
    uint8_t traits;
} held_leg;

void dp_queue_free(group_queue *queue) {
    free(queue->events);
    free(queue->legs);
}

bool dp_queue_bypass(group_queue *queue, file_event *event) {
    if (event->facts.membership.is_member || queue->next < queue->count)
        return false;
    event->facts.group = queue->groups++;
    return true;
}

/* What the file says outright comes first. Next, a counter-event has a leg less than the real one, in
 * whatever order they come. Only where that tells nothing are the stated numbers taken to count from the
 * front. */
static dipolar_role role_of(const held_event *members, int count, int index, int most_legs, int fewest_legs) {
    const membership *stated = &members[index].facts.membership;
    if (stated->is_counter_event || stated->reals == 0)
        return DIPOLAR_ROLE_COUNTER;
    if (most_legs > fewest_legs && !stated->is_marked)
        return members[index].legs < most_legs ? DIPOLAR_ROLE_COUNTER : DIPOLAR_ROLE_REAL;
    const int reals = stated->reals > 0      ? stated->reals
                      : stated->counters > 0 ? count - stated->counters
                                             : count;
    if (index >= reals)
        return DIPOLAR_ROLE_COUNTER;
    return count > 1 ? DIPOLAR_ROLE_REAL : DIPOLAR_ROLE_SINGLE;
}

void dp_queue_close(group_queue *queue) {
    const int count = queue->count - queue->closed;
    if (count == 0)
        return;
    held_event *members = queue->events + queue->closed;
    int most_legs = 0, fewest_legs = DIPOLAR_MAX_PARTICLES;
    for (int i = 0; i < count; i++) {
        most_legs = members[i].legs > most_legs ? members[i].legs : most_legs;
        fewest_legs = members[i].legs < fewest_legs ? members[i].legs : fewest_legs;
    }
    for (int i = 0; i < count; i++) {
        members[i].facts.group = queue->groups;
        if (members[i].facts.membership.is_member)
            members[i].facts.role = role_of(members, count, i, most_legs, fewest_legs);
    }
    queue->groups++;
    queue->closed = queue->count;
}

/* The open group turns out to be none: its events stand alone. */
static void dissolve(group_queue *queue) {
    for (; queue->closed < queue->count; queue->closed++)
        queue->events[queue->closed].facts.group = queue->groups++;
}

static void drop_taken(group_queue *queue) {
    if (queue->next == 0)
        return;
    const int first_leg =
        queue->next < queue->count ? queue->events[queue->next].first_leg : queue->leg_count;
    queue->count -= queue->next;
    queue->leg_count -= first_leg;
    memmove(queue->events, queue->events + queue->next, (size_t)queue->count * sizeof *queue->events);
    memmove(queue->legs, queue->legs + first_leg, (size_t)queue->leg_count * sizeof *queue->legs);
    for (int i = 0; i < queue->count; i++)
        queue->events[i].first_leg -= first_leg;
    queue->next = queue->closed = 0;
}

/* Returns the array, moved if it had to grow; NULL if memory is short, which leaves it as it was. */
static void *with_room(void *array, size_t *capacity, int count, size_t size) {
    if ((size_t)count < *capacity)
        return array;
    const size_t wanted = 2 * (size_t)count + 1;
    void *grown = realloc(array, wanted * size);
    *capacity = grown ? wanted : *capacity;
    return grown;
}

static bool make_room(group_queue *queue, int legs) {
    held_event *events = with_room(queue->events, &queue->event_capacity, queue->count + 1, sizeof *events);
    queue->events = events ? events : queue->events;
    held_leg *pool = with_room(queue->legs, &queue->leg_capacity, queue->leg_count + legs, sizeof *pool);
    queue->legs = pool ? pool : queue->legs;
    return events && pool;
}

dipolar_status dp_queue_add(group_queue *queue, const file_event *event, dipolar_error *error) {
    const membership *own = &event->facts.membership;
    drop_taken(queue);
    if (queue->count > 0 && queue->events[0].facts.membership.key != own->key)
        dp_queue_close(queue);
    else if (!own->is_member)
        dissolve(queue);
    if (!make_room(queue, event->legs))
        return FAIL_MEMORY(error);
    queue->events[queue->count++] =
        (held_event){event->line, event->legs, event->incoming, queue->leg_count, event->facts};
    for (int leg = 0; leg < event->legs; leg++) {
        held_leg *held = &queue->legs[queue->leg_count++];
        *held = (held_leg){
            .mass = event->masses[leg], .flavour = event->flavours[leg], .traits = event->traits[leg]};
        memcpy(held->momentum, event->momenta[leg], sizeof held->momentum);
    }
    if (!own->is_member)
        dp_queue_close(queue);
    return DIPOLAR_OK;
}

bool dp_queue_take(group_queue *queue, file_event *event) {
    if (queue->next == queue->closed)
        return false;
    const held_event *held = &queue->events[queue->next++];
    event->line = held->line;
    event->legs = held->legs;
    event->incoming = held->incoming;
    event->facts = held->facts;
    for (int leg = 0; leg < held->legs; leg++) {
        const held_leg *from = &queue->legs[held->first_leg + leg];
        memcpy(event->momenta[leg], from->momentum, sizeof from->momentum);
        event->masses[leg] = from->mass;
        event->flavours[leg] = from->flavour;
        event->traits[leg] = from->traits;
    }
    return true;
}
