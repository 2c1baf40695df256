#include "host/amplitudes/recursion/arena.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/error.h"
#include "host/model/options.h"

enum { BLOCK_BYTES = 64 << 10 };

typedef struct arena_block {
    struct arena_block *older;
    alignas(max_align_t) char memory[];
} arena_block;

void *dp_take(planner_arena *arena, size_t count, size_t size) {
    const size_t bytes = (count * size / alignof(max_align_t) + 1) * alignof(max_align_t);
    if (bytes > arena->left) {
        const size_t room = bytes > BLOCK_BYTES ? bytes : BLOCK_BYTES;
        arena_block *block = calloc(1, sizeof *block + room);
        if (!block) {
            (void)FAIL_MEMORY(&arena->failure);
            longjmp(arena->cut_short, 1);
        }
        block->older = arena->newest;
        arena->newest = block;
        arena->left = room;
    }
    arena->left -= bytes;
    return arena->newest->memory + arena->left;
}

void *dp_make_room(planner_arena *arena, void *items, int count, int *capacity, size_t size) {
    if (count < *capacity)
        return items;
    *capacity = 2 * count + 4;
    void *moved = dp_take(arena, (size_t)*capacity, size);
    return count ? memcpy(moved, items, (size_t)count * size) : moved;
}

void dp_heed_stop(planner_arena *arena) {
    if (dp_check_stop(arena->options, &arena->failure) != DIPOLAR_OK)
        longjmp(arena->cut_short, 1);
}

static dipolar_status attempt(planner_arena *arena, arena_work *work, void *context, dipolar_error *error) {
    if (setjmp(arena->cut_short))
        return FAIL(error, arena->failure.status, "%s", arena->failure.message);
    return work(arena, context, error);
}

dipolar_status dp_with_arena(arena_work *work, void *context, const dipolar_options *options,
                             dipolar_error *error) {
    planner_arena arena = {.options = options};
    const dipolar_status status = attempt(&arena, work, context, error);
    while (arena.newest) {
        arena_block *older = arena.newest->older;
        free(arena.newest);
        arena.newest = older;
    }
    return status;
}
