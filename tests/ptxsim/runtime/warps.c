// Requests: the accesses that a warp would make together. As each thread runs alone, they are put together
// after the block: the n-th executions of one instruction, reached through the same calls, by the lanes of
// one warp.
#include "runtime.h"

enum { BUCKET_BITS = 16, SECTOR_BYTES = 32 };

typedef struct Trace { // one instruction in one warp
    struct Trace *next, *next_in_bucket;
    u64 path;
    u32 warp;
    Access access;
    u64 executions[32], capacity, (*addresses)[32]; // by execution and lane
} Trace;

static Trace *traces, *buckets[1 << BUCKET_BITS];

static Trace **bucket(u64 path, u32 warp) {
    return &buckets[(path + warp) * 0x9e3779b97f4a7c15 >> (64 - BUCKET_BITS)];
}

void ptxsim_trace(u64 path, u64 address, Access access) {
    u32 warp = M.thread->warp, lane = M.thread->lane;
    Trace **list = bucket(path, warp), *trace = *list;
    while (trace && (trace->path != path || trace->warp != warp))
        trace = trace->next_in_bucket;
    if (!trace) {
        trace = zeroed(sizeof *trace);
        *trace =
            (Trace){.next = traces, .next_in_bucket = *list, .path = path, .warp = warp, .access = access};
        traces = *list = trace;
    }
    if (trace->executions[lane] == trace->capacity) {
        trace->capacity = 2 * trace->capacity + 1;
        if (!(trace->addresses = realloc(trace->addresses, trace->capacity * sizeof *trace->addresses)))
            die("the host is out of memory");
    }
    trace->addresses[trace->executions[lane]++][lane] = address;
}

// The number of different pieces of that size that an execution touches. An aligned access lies within one
// sector.
static u32 pieces(const Trace *trace, u64 execution, u64 bytes) {
    u64 seen[32];
    u32 count = 0;
    for (u32 lane = 0; lane < 32; lane++) {
        if (execution >= trace->executions[lane])
            continue;
        u32 i = 0;
        for (seen[count] = trace->addresses[execution][lane] / bytes; seen[i] != seen[count];)
            i++;
        count += i == count;
    }
    return count;
}

void count_requests(void) {
    Counts *c = &M.counts;
    for (Trace *trace; (trace = traces); free(trace)) {
        for (u64 n = 0, touched; (touched = pieces(trace, n, trace->access == ATOMIC ? 1 : SECTOR_BYTES));
             n++) {
            if (trace->access == LOAD)
                c->global_load_requests++, c->global_load_sectors += touched;
            else if (trace->access == STORE)
                c->global_store_requests++, c->global_store_sectors += touched;
            else
                c->atomic_requests++, c->atomic_addresses += touched;
        }
        traces = trace->next;
        *bucket(trace->path, trace->warp) = NULL;
        free(trace->addresses);
    }
}
