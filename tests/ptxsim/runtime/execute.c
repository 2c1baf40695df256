// Runs a grid, block after block. Threads that can wait for each other are fibers; others are a plain loop.
#include <stdarg.h>
#include <sys/mman.h>
#include <xmmintrin.h>

#include "runtime.h"

enum { STACK_BYTES = 1 << 20, STACK_MARGIN = 256 << 10, BARRIERS = 16, DEFAULT_MXCSR = 0x1f80 };
#define FOR_LANES(lane, set)                                                                        \
    for (u32 rest_##lane = (set), lane; rest_##lane && ((lane) = __builtin_ctz(rest_##lane), true); \
         rest_##lane &= rest_##lane - 1)
#define FOR_INDEX(i, size)                         \
    for ((i).z = 0; (i).z < (size).z; (i).z++)     \
        for ((i).y = 0; (i).y < (size).y; (i).y++) \
            for ((i).x = 0; (i).x < (size).x; (i).x++)

typedef struct {
    Thread thread;
    void *stack_pointer;
    WarpOp op;
    u32 source;
    u64 mask, value, answer;
} Fiber;

typedef struct { // sets of lanes
    u32 live, ready, meeting, paused;
} Warp;

typedef struct {
    u32 arrived, expected, votes, lanes[MAX_THREADS / 32];
} Barrier;

Machine ptxsim_machine;
static Launch *running;
static Fiber fibers[MAX_THREADS];
static Warp warps[MAX_THREADS / 32];
static Barrier barriers[BARRIERS];
static u32 warp_count, live_threads;
static u8 *stacks;
static void *host_stack;

// NOLINTNEXTLINE(clang-diagnostic-unknown-attributes): only gcc builds this, and it needs noipa
__attribute__((naked, noipa)) static void switch_stack(void **save UNUSED, void *resume UNUSED) {
    __asm__(
        "push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15; mov %rsp, (%rdi); mov %rsi, %rsp;"
        "pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp; ret");
}

static Fiber *current(void) { return (Fiber *)M.thread; }

static _Noreturn void leave_block(void) {
    switch_stack(&current()->stack_pointer, host_stack);
    __builtin_unreachable();
}

void fault(cudaError_t error, const char *format, ...) {
    char what[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);
    Index b = M.ctaid, t = M.thread->tid;
    report("%s: %s\n  in block (%u,%u,%u), thread (%u,%u,%u) of kernel %s", cudaGetErrorName(error), what,
           b.x, b.y, b.z, t.x, t.y, t.z, display_name(running->kernel));
    sticky_error = error;
    leave_block();
}

static u64 reduce(WarpOp op, s64 a, s64 b) {
    switch (op) {
    case REDUCE_ADD:
        return a + b;
    case REDUCE_MIN:
        return MIN(a, b);
    case REDUCE_MAX:
        return MAX(a, b);
    case REDUCE_AND:
        return a & b;
    case REDUCE_OR:
        return a | b;
    default:
        return a ^ b;
    }
}

static void complete(Warp *warp, Fiber *lanes, u32 group) {
    Fiber *first = &lanes[__builtin_ctz(group)];
    if (first->op == SHUFFLE) {
        FOR_LANES (l, group)
            lanes[l].answer = group >> lanes[l].source & 1 ? lanes[lanes[l].source].value : POISON;
    } else if (first->op == MATCH) {
        FOR_LANES (l, group) {
            lanes[l].answer = 0;
            FOR_LANES (other, group)
                lanes[l].answer |= (u32)(lanes[other].value == lanes[l].value) << other;
        }
    } else {
        u64 total = first->value;
        FOR_LANES (l, group & (group - 1))
            total = reduce(first->op, (s64)total, (s64)lanes[l].value);
        FOR_LANES (l, group)
            lanes[l].answer = first->op == ACTIVE ? group : total;
    }
    warp->meeting &= ~group;
    warp->ready |= group;
}

// Completes the warp operations that have all their lanes. Failing that, the lanes at the earliest
// activemask (its call path stands in for the mask) count as converged.
static void settle(Warp *warp) {
    Fiber *lanes = &fibers[(warp - warps) * 32];
    u64 earliest = UINT64_MAX;
    u32 converged = 0;
    for (u32 open = warp->meeting, group; open; open &= ~group) {
        Fiber *first = &lanes[__builtin_ctz(open)];
        group = 0;
        FOR_LANES (l, open)
            group |= (u32)(lanes[l].mask == first->mask && lanes[l].op == first->op) << l;
        if (first->op == ACTIVE && first->mask < earliest)
            earliest = first->mask, converged = group;
        if (first->op != ACTIVE && group == (first->mask & warp->live))
            complete(warp, lanes, group);
    }
    if (!warp->ready && converged)
        complete(warp, lanes, converged);
}

// Opens full barriers and resumes paused threads; false if nothing can move.
static bool start_round(void) {
    u32 moved = 0;
    for (Barrier *barrier = barriers; barrier < barriers + BARRIERS; barrier++) {
        if (!barrier->arrived || barrier->arrived < MIN(barrier->expected, live_threads))
            continue;
        for (u32 w = 0; w < warp_count; w++) {
            warps[w].ready |= barrier->lanes[w];
            FOR_LANES (l, barrier->lanes[w])
                fibers[w * 32 + l].answer = barrier->votes;
        }
        *barrier = (Barrier){0};
    }
    for (Warp *warp = warps; warp < warps + warp_count; warp++)
        moved |= warp->ready |= warp->paused, warp->paused = 0;
    return moved;
}

// Runs other threads until the current one is ready again.
static u64 suspend(void) {
    Fiber *self = current();
    Warp *warp = &warps[self->thread.warp];
    while (!warp->ready) {
        if (warp->meeting)
            settle(warp);
        if (warp->ready || ++warp < warps + warp_count)
            continue;
        if (!live_threads)
            leave_block();
        if (!start_round())
            fault(cudaErrorLaunchFailure, "deadlock: threads wait at different barriers or warp operations");
        warp = warps;
    }
    Fiber *next = &fibers[(warp - warps) * 32 + __builtin_ctz(warp->ready)];
    warp->ready &= warp->ready - 1;
    M.thread = &next->thread;
    if (next != self)
        switch_stack(&self->stack_pointer, next->stack_pointer);
    return self->answer;
}

void ptxsim_pause(void) {
    warps[M.thread->warp].paused |= 1u << M.thread->lane;
    suspend();
}

u32 ptxsim_barrier(u32 id, u32 threads, bool vote) {
    Barrier *barrier = &barriers[id % BARRIERS];
    barrier->arrived++;
    barrier->expected = threads;
    barrier->votes += vote;
    barrier->lanes[M.thread->warp] |= 1u << M.thread->lane;
    return suspend();
}

u64 ptxsim_warp(WarpOp op, u64 mask, u64 value, u32 source_lane) {
    Fiber *self = current();
    u32 bit = 1u << self->thread.lane;
    if (op != ACTIVE && !(mask & bit))
        fault(cudaErrorIllegalInstruction, "the mask %#lx of a warp operation omits its caller", mask);
    self->op = op, self->mask = mask, self->value = value, self->source = source_lane;
    warps[self->thread.warp].meeting |= bit;
    return suspend();
}

void ptxsim_exit(void) {
    warps[M.thread->warp].live &= ~(1u << M.thread->lane);
    live_threads--;
    suspend();
    __builtin_unreachable();
}

static void run_thread(void) {
    running->kernel->unit->entry();
    ptxsim_exit();
}

static void run_all_threads(void) {
    void (*entry)(void) = running->kernel->unit->entry;
    u32 number = 0;
    Index tid;
    FOR_INDEX (tid, M.ntid) {
        M.thread->tid = tid, M.thread->lane = number % 32, M.thread->warp = number++ / 32;
        entry();
    }
    leave_block();
}

// A fiber's stack grows down and its local memory up, from a point that is staggered to spare the CPU's
// caches.
static void prepare(u32 number, Index tid, void (*body)(void)) {
    u8 *start = stacks + number * (STACK_BYTES + LOCAL_BYTES + 4096 + 320ul);
    void **top = (void **)(start + STACK_BYTES);
    top[-1] = NULL, top[-2] = body; // below them, six registers for switch_stack to pop
    fibers[number] = (Fiber){.thread = {.tid = tid,
                                        .lane = number % 32,
                                        .warp = number / 32,
                                        .local = (u8 *)top,
                                        .stack_limit = start + STACK_MARGIN},
                             .stack_pointer = top - 8};
}

static void run_block(void) {
    ptxsim_poison(M.shared, M.shared_bytes);
    if (running->kernel->unit->needs_fibers) {
        memset(warps, 0, sizeof warps);
        live_threads = 0;
        Index tid;
        FOR_INDEX (tid, M.ntid) {
            Warp *warp = &warps[live_threads / 32];
            warp->ready = warp->live |= 1u << live_threads % 32;
            prepare(live_threads++, tid, run_thread);
        }
        warp_count = (live_threads + 31) / 32;
        warps[0].ready &= ~1u;
    } else
        prepare(0, (Index){0}, run_all_threads);
    M.thread = &fibers[0].thread;
    switch_stack(&host_stack, fibers[0].stack_pointer);
}

void execute(Launch *launch) {
    if (!stacks) {
        stacks = reserve(MAX_THREADS * 2ul * STACK_BYTES, PROT_READ | PROT_WRITE);
        M.shared = reserve(SHARED_WINDOW, PROT_READ | PROT_WRITE);
    }
    Symbol *kernel = (running = launch)->kernel;
    u64 threads_before = kernel->threads;
    map_device(launch->device);
    M.nctaid = launch->grid, M.ntid = launch->block, M.variables = launch->variables,
    M.counts = kernel->counts;
    M.unit = kernel->unit, M.params = launch->params, M.param_bytes = roundup(kernel->unit->param_bytes, 16);
    M.dynamic_bytes = launch->dynamic_bytes,
    M.shared_bytes = kernel->unit->shared_bytes + launch->dynamic_bytes;
    u32 host_mxcsr = _mm_getcsr(); // the host's rounding mode and flush-to-zero do not apply to a device
    _mm_setcsr(DEFAULT_MXCSR);
    FOR_INDEX (M.ctaid, M.nctaid) {
        run_block();
        count_requests();
        kernel->threads += M.ntid.x * M.ntid.y * M.ntid.z;
        if (sticky_error)
            goto stopped;
    }
stopped:
    _mm_setcsr(host_mxcsr);
    kernel->counts = M.counts;
    kernel->launches++;
    kernel->largest_launch = MAX(kernel->largest_launch, kernel->threads - threads_before);
}

u8 *ptxsim_foreign(u64 address, u32 bytes, Access access) {
    u8 *view = host_view(address, bytes);
    if (!view || address % bytes)
        ptxsim_bad_access(address, bytes, access, describe(address));
    if (is_device_address(address) && !peer_access[running->device][find_region(address)->device])
        ptxsim_bad_access(address, bytes, access, "memory of another device, without peer access");
    return view;
}
