/* The planner's memory, which is all released at once. */
#ifndef DIPOLAR_HOST_AMPLITUDES_RECURSION_ARENA_H
#define DIPOLAR_HOST_AMPLITUDES_RECURSION_ARENA_H

#include <setjmp.h>
#include <stddef.h>

#include "dipolar/options.h"

typedef struct planner_arena {
    struct arena_block *newest;
    size_t left; /* in that block */
    const dipolar_options *options;
    dipolar_error failure; /* of work that was cut short */
    jmp_buf cut_short;
} planner_arena;

/* Runs `work` with an arena of its own. If memory runs out, the work ends there with that error, so it must
 * hold nothing else while it takes memory. */
typedef dipolar_status arena_work(planner_arena *arena, void *context, dipolar_error *error);
dipolar_status dp_with_arena(arena_work *work, void *context, const dipolar_options *options,
                             dipolar_error *error);

/* Ends the work in the same way if the options ask to stop. */
void dp_heed_stop(planner_arena *arena);

/* Zeroed memory; never NULL. */
void *dp_take(planner_arena *arena, size_t count, size_t size);
#define TAKE(arena, count, type) ((type *)dp_take(arena, (size_t)(count), sizeof(type)))

/* A list that grows. APPEND yields its new last item, and may move the others. */
#define LIST(type)           \
    struct {                 \
        type *items;         \
        int count, capacity; \
    }
#define APPEND(arena, list)                                                                         \
    (*((list).items =                                                                               \
           dp_make_room(arena, (list).items, (list).count, &(list).capacity, sizeof *(list).items), \
       &(list).items[(list).count++]))

void *dp_make_room(planner_arena *arena, void *items, int count, int *capacity, size_t size);

#endif
