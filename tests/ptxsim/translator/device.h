// What translated PTX is written in. Types carry their PTX names. The unit defines COUNTING as 0 or 1.
#include "machine.h"

typedef bool pred;
typedef float f32;
typedef double f64;
typedef __int128 s128;
typedef unsigned __int128 u128, b128;
typedef u8 b8;
typedef u16 b16;
typedef u32 b32;
typedef u64 b64;
typedef void Callee(u8 **arguments); // pointers to the results, then to the parameters

#define INLINE static inline __attribute__((always_inline))
#define OUTLINE static __attribute__((noinline, unused))
#define UNLIKELY(condition) __builtin_expect(condition, 0)
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define MATH(name, x, ...) _Generic(x, f32 : __builtin_##name##f, f64 : __builtin_##name)(x, ##__VA_ARGS__)
#define LANE (M.thread->lane)

// Floating point.
// clang-format off
#define PUN(from, to, x) ((union { from in; to out; }){x}.out)
// clang-format on
#define as_f32(x) PUN(u32, f32, x)
#define as_f64(x) PUN(u64, f64, x)
#define bits_f32(x) PUN(f32, u32, x)
#define bits_f64(x) PUN(f64, u64, x)
enum { ROUND_rn, ROUND_rm, ROUND_rp, ROUND_rz };
INLINE void set_rounding(u32 mode) { __builtin_ia32_ldmxcsr(0x1f80 | mode << 13); }
INLINE f64 saturate(f64 x) { return x > 0 ? MIN(x, 1) : 0; }
INLINE f32 flush_f32(f32 x) { return __builtin_fabsf(x) < 0x1p-126f ? x * 0 : x; }
// The FP64 seed instructions see and produce only the upper 32 bits, and no subnormals.
INLINE f64 upper_word(f64 x) {
    if (x != x)
        return as_f64(0x7fffffff00000000);
    return __builtin_fabs(x) < 0x1p-1022 ? x * 0 : as_f64(bits_f64(x) >> 32 << 32);
}

// Bits.
INLINE s32 top_bit(u64 x) { return x ? 63 - __builtin_clzll(x) : -1; }
INLINE s32 shift_amount(s32 bit, s32 size) { return bit < 0 ? -1 : size - 1 - bit; }
INLINE u64 low_bits(u32 count) { return count < 64 ? (1ull << count) - 1 : -1; }

INLINE u64 insert_bits(u64 field, u64 into, u32 start, u32 length) {
    return start < 64 ? into ^ ((into ^ field << start) & low_bits(length) << start) : into;
}

INLINE u64 extract_bits(u64 x, u32 start, u32 length, u32 size, bool is_signed) {
    u64 mask = start < size ? low_bits(MIN(length, size - start)) : 0;
    bool negative = is_signed && length && x >> MIN(start + length - 1, size - 1) & 1;
    return (x >> start % 64 & mask) | (negative ? ~mask : 0);
}

OUTLINE u64 reverse_bits(u64 x) {
    u64 reversed = 0;
    for (int i = 0; i < 64; i++)
        reversed |= (x >> i & 1) << (63 - i);
    return reversed;
}

OUTLINE u32 permute_bytes(u64 bytes, u32 selectors) {
    u32 word = 0;
    for (int i = 0; i < 32; i += 8, selectors >>= 4) {
        s8 byte = bytes >> 8 * (selectors & 7);
        word |= (u32)(u8)(selectors & 8 ? byte >> 7 : byte) << i;
    }
    return word;
}

OUTLINE u32 lookup_logic(u32 a, u32 b, u32 c, u8 table) {
    u32 word = 0;
    for (int i = 0; i < 8; i++)
        word |= table >> i & 1 ? (i & 4 ? a : ~a) & (i & 2 ? b : ~b) & (i & 1 ? c : ~c) : 0;
    return word;
}

OUTLINE u32 nth_set_bit(u32 mask, u32 bit, s32 n) {
    if (!n)
        return mask >> bit & 1 ? bit : -1;
    for (s32 step = n > 0 ? 1 : -1; bit < 32; bit += step)
        if (mask >> bit & 1 && !(n -= step))
            return bit;
    return -1;
}

// Memory. Shared addresses are offsets; local and parameter addresses are host addresses.
INLINE bool is_shared(u64 address) { return address - (u64)M.shared < SHARED_WINDOW; }
INLINE bool is_local(u64 address) { return address - (u64)M.thread->local < LOCAL_BYTES; }
INLINE bool is_param(u64 address) { return address - (u64)M.params < M.param_bytes; }
INLINE bool is_global(u64 address) { return !is_shared(address) && !is_local(address); }

OUTLINE bool is_constant(u64 address) {
    for (u32 i = 0; i < M.unit->variable_count; i++)
        if (M.unit->variables[i].is_constant && address - M.variables[i] < M.unit->variables[i].bytes)
            return true;
    return false;
}

#define COUNT_BYTES(space)                      \
    if (COUNTING && access & LOAD)              \
        M.counts.space##_bytes_loaded += bytes; \
    if (COUNTING && access & STORE)             \
    M.counts.space##_bytes_stored += bytes

INLINE u8 *at_global(u64 address, u32 bytes, Access access) {
    COUNT_BYTES(global);
    u64 offset = address - M.arena;
    if (UNLIKELY(offset & (-ARENA_BYTES | (bytes - 1)) || offset + bytes > M.limits[offset / GRANULE]))
        return ptxsim_foreign(address, bytes, access);
    return M.backing + offset;
}

INLINE u8 *at_constant(u64 address, u32 bytes, Access access) {
    if (COUNTING)
        M.counts.constant_bytes_loaded += bytes;
    return at_global(address, bytes, UNCOUNTED);
}

INLINE u8 *at_shared(u32 address, u32 bytes, Access access) {
    COUNT_BYTES(shared);
    if (UNLIKELY(address & (bytes - 1) || (u64)address + bytes > M.shared_bytes))
        ptxsim_bad_access(address, bytes, access, "out of bounds of shared memory");
    return M.shared + address;
}

INLINE u8 *at_local(u64 address, u32 bytes, Access access) {
    COUNT_BYTES(local);
    if (UNLIKELY(address & (bytes - 1) || address - (u64)M.thread->local >= M.thread->local_used))
        ptxsim_bad_access(address, bytes, access, "out of bounds of local memory");
    return (u8 *)address;
}

OUTLINE u8 *at_generic(u64 address, u32 bytes, Access access) {
    if (is_shared(address))
        return at_shared(address - (u64)M.shared, bytes, access);
    if (is_local(address))
        return at_local(address, bytes, access);
    if (is_param(address) && !(access & STORE || address & (bytes - 1))) {
        if (COUNTING && access == LOAD)
            M.counts.param_bytes_loaded += bytes;
        return (u8 *)address;
    }
    if (COUNTING && access == LOAD && is_constant(address))
        return at_constant(address, bytes, access);
    return at_global(address, bytes, access);
}

INLINE void check_stack(void) {
    if (UNLIKELY((u8 *)__builtin_frame_address(0) < M.thread->stack_limit))
        ptxsim_trap("stack overflow");
}

INLINE u64 push_frame(u64 bytes, u64 alignment) {
    u64 frame = ((u64)M.thread->local + M.thread->local_used + alignment - 1) & -alignment;
    if ((M.thread->local_used = frame + bytes - (u64)M.thread->local) > LOCAL_BYTES)
        ptxsim_trap("stack overflow");
    ptxsim_poison((void *)frame, bytes);
    return frame;
}

// Asynchronous copies into shared memory, which finish at once.
typedef struct {
    s64 bytes : 23;
    u64 phase : 1, expected : 20, pending : 20;
} MBarrier;
INLINE MBarrier *mbarrier(u32 address) { return (MBarrier *)at_shared(address, 8, ATOMIC); }
INLINE void mbarrier_init(u32 address, u32 count) { *mbarrier(address) = (MBarrier){0, 0, count, count}; }

OUTLINE u64 mbarrier_update(u32 address, u32 arrivals, s32 bytes) {
    MBarrier *b = mbarrier(address);
    u64 phase = b->phase;
    b->bytes += bytes, b->pending -= arrivals;
    if (!b->bytes && !b->pending)
        b->phase ^= 1, b->pending = b->expected;
    return phase;
}

OUTLINE void copy_to_shared(u32 to, u64 from, u32 bytes, u32 filled) {
    u8 *target = at_shared(to, bytes, STORE);
    if (filled == bytes)
        __builtin_memcpy(target, at_global(from, bytes, LOAD), bytes);
    else
        for (u32 i = 0; i < bytes; i++)
            target[i] = i < filled ? *at_global(from + i, 1, LOAD) : 0;
}

OUTLINE void copy_bulk(u32 to, u64 from, u32 bytes, u32 barrier) {
    for (u32 i = 0; i < bytes; i += 16)
        copy_to_shared(to + i, from + i, 16, 16);
    mbarrier_update(barrier, 0, -bytes);
}

// Warps. A call path is the site in the kernel, for ordering, above a hash of the sites in the functions it
// called.
INLINE u64 path_to(u32 site) {
    u64 path = M.thread->call_path;
    return path ? path >> 32 << 32 | (u32)(path * 1000003 + site) : (u64)site << 32;
}

// Notes an atomic or an access to global memory for the counts by warp. The site is unique in the unit.
OUTLINE u64 traced(u64 address, Access access, u32 site) {
    if (access == ATOMIC || (is_global(address) && !is_param(address) && !is_constant(address)))
        ptxsim_trace(path_to(site), address, access);
    return address;
}

INLINE u32 ballot(u32 mask, bool vote) { return ptxsim_warp(REDUCE_OR, mask, (u32)vote << LANE, 0); }

OUTLINE u32 all_equal(u32 mask, u64 value) { // the lanes taking part, or zero
    u32 equal = ptxsim_warp(MATCH, mask, value, 0);
    return equal == ballot(mask, true) ? equal : 0;
}

enum { SHUFFLE_up, SHUFFLE_down, SHUFFLE_bfly, SHUFFLE_idx };
OUTLINE u64 shuffle(int mode, u32 value, u32 b, u32 c, u32 mask) { // bit 32 says that the source was in range
    s32 lane = LANE, step = b & 31, segment = c >> 8 & 31, bound = (lane & segment) | (c & 31 & ~segment);
    s32 sources[] = {lane - step, lane + step, lane ^ step, (lane & segment) | (step & ~segment)};
    bool in_range = mode == SHUFFLE_up ? sources[mode] >= bound : sources[mode] <= bound;
    return ptxsim_warp(SHUFFLE, mask, value, in_range ? sources[mode] : lane) | (u64)in_range << 32;
}

// Functions that the driver supplies.
#define ARGUMENT(type, index) (*(type *)arguments[index])
#define STRING(index) ((const char *)at_generic(ARGUMENT(u64, index), 1, UNCOUNTED))
OUTLINE void call_vprintf(u8 **arguments) {
    ARGUMENT(s32, 0) = ptxsim_printf(STRING(1), ARGUMENT(u64, 2), at_generic);
}
OUTLINE void call_assertfail(u8 **arguments) { ptxsim_assert(STRING(0), STRING(1), ARGUMENT(u32, 2)); }
INLINE void bad_callee(void) {
    ptxsim_trap("call through a pointer that is no device function of this module");
}
