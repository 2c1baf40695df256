// The interface between the runtime and translated kernels.
#pragma once
#include <stdbool.h>
#include <stdint.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;
typedef int8_t s8;
typedef int16_t s16;
typedef int32_t s32;
typedef int64_t s64;

#define ARENA_BYTES (1ull << 38) // address space of one device
#define GRANULE (1ull << 16)     // allocations start on a granule and never share one
#define SHARED_WINDOW (1u << 24)
#define LOCAL_BYTES (512u << 10)
#define POISON 0x7ffcdead // a NaN as float and, doubled, as double; far out of range as an index

typedef enum { UNCOUNTED = 0, LOAD = 1, STORE = 2, ATOMIC = LOAD | STORE } Access; // the first is a load too
typedef enum {
    SHUFFLE,
    MATCH,
    ACTIVE,
    REDUCE_ADD,
    REDUCE_MIN,
    REDUCE_MAX,
    REDUCE_AND,
    REDUCE_OR,
    REDUCE_XOR
} WarpOp;

// clang-format off
#define INSTRUCTION_COUNTERS(X) \
  X(fp64_instructions) X(fp32_instructions) X(integer_instructions) X(branch_instructions) X(atomic_instructions) \
  X(memory_instructions) X(move_instructions) X(sync_instructions)
#define THREAD_COUNTERS(X) \
  INSTRUCTION_COUNTERS(X) X(fp64_add) X(fp64_mul) X(fp64_fma) X(fp64_div) X(fp64_sqrt) X(fp64_approx) \
  X(global_bytes_loaded) X(global_bytes_stored) X(local_bytes_loaded) X(local_bytes_stored) \
  X(shared_bytes_loaded) X(shared_bytes_stored) X(constant_bytes_loaded) X(param_bytes_loaded) \
  X(argument_bytes_loaded) X(argument_bytes_stored)
#define WARP_COUNTERS(X) \
  X(global_load_requests) X(global_load_sectors) X(global_store_requests) X(global_store_sectors) \
  X(atomic_requests) X(atomic_addresses)
// clang-format on
#define COUNTER_FIELD(name) u64 name;
typedef struct {
    THREAD_COUNTERS(COUNTER_FIELD) WARP_COUNTERS(COUNTER_FIELD)
} Counts;

typedef struct {
    u32 x, y, z;
} Index;

typedef struct {
    Index tid;
    u32 lane, warp;
    u64 local_used;
    u8 *local, *stack_limit;
    u64 call_path;
} Thread;

typedef struct {
    u32 offset, variable; // add the address of that variable to the 8 bytes at that offset
} Relocation;

typedef struct {
    const char *name, *initial;
    u64 bytes, initial_bytes, relocation_count;
    const Relocation *relocations;
    bool is_constant;
} Variable;

typedef struct {
    u32 offset, bytes;
} Param;

// What a translated shared object exports: a kernel and the variables it needs, or variables alone.
typedef struct {
    void (*entry)(void);
    bool needs_fibers;
    u32 max_threads, shared_bytes, constant_bytes, param_bytes, param_count, variable_count;
    const Param *params;
    const Variable *variables;
} Unit;

// The state of the one kernel that is running.
typedef struct {
    Thread *thread;
    Index ntid, ctaid, nctaid;
    u64 arena;         // first device address; the host cannot touch these
    u8 *backing;       // where the arena's bytes really are
    const u64 *limits; // per granule, the arena offset at which its allocation ends
    u8 *shared, *params;
    u64 shared_bytes, dynamic_bytes, param_bytes;
    const Unit *unit;
    const u64 *variables; // device addresses of Unit.variables
    Counts counts;
} Machine;

extern Machine ptxsim_machine;
#define M ptxsim_machine

u8 *ptxsim_foreign(u64 address, u32 bytes,
                   Access access); // anything but good memory of the kernel's own device
_Noreturn void ptxsim_bad_access(u64 address, u32 bytes, Access access, const char *what);
_Noreturn void ptxsim_trap(const char *why);
_Noreturn void ptxsim_exit(void);
void ptxsim_pause(void);
u32 ptxsim_barrier(u32 id, u32 threads, bool vote); // returns the number of true votes
u64 ptxsim_warp(WarpOp op, u64 mask, u64 value, u32 source_lane);
void ptxsim_trace(u64 path, u64 address, Access access);
void ptxsim_poison(void *start, u64 bytes);
int ptxsim_printf(const char *format, u64 arguments, u8 *(*at)(u64, u32, Access));
_Noreturn void ptxsim_assert(const char *condition, const char *file, u32 line);
