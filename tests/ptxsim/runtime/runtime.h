// What the parts of the runtime share. One lock guards all of it.
#pragma once
#include <cuda_runtime_api.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "machine.h"

#define UNUSED __attribute__((unused))
#define DEVICE_NAME "PTX simulator (CPU)"
enum { MAX_DEVICES = 16, MAX_THREADS = 1024, DEFAULT_SHARED = 48 << 10, MAX_CONSTANT = 64 << 10 };
enum { REGISTERS = 64 << 10 }; // of a multiprocessor

// state.c
typedef struct {
    u64 devices, busy_device, multiprocessors, memory, arch, fail_launch, run_ahead, blocking, warp_stats;
    const char *stats;
} Settings;
extern Settings settings;
extern cudaError_t sticky_error;
extern __thread int current_device;
extern __thread cudaError_t last_error;
int enter(void);
void leave(int *);
static inline cudaError_t result(cudaError_t error) { return error ? last_error = error : cudaSuccess; }
cudaError_t refuse(cudaError_t error, const char *format, ...); // a result, explained
void report(const char *format, ...);
_Noreturn void die(const char *format, ...);
void *zeroed(size_t bytes);
void *permanent(size_t bytes); // zeroed too, and kept reachable so that leak checkers stay quiet
void *reserve(size_t bytes, int protection);
#define LOCK() __attribute__((cleanup(leave), unused)) int lock_ = enter()
#define REQUIRE(condition, error) \
    if (!(condition))             \
    return result(error)
#define API() \
    LOCK();   \
    REQUIRE(!sticky_error, sticky_error)

// device.c
extern bool peer_access[MAX_DEVICES][MAX_DEVICES];
u32 device_arch(void);
u32 shared_opt_in(void);
#define DEVICE(device) REQUIRE((u64)(device) < settings.devices, cudaErrorInvalidDevice)

// memory.c
typedef enum { ALLOCATED, FREEING, VARIABLE, PINNED, REGISTERED, MANAGED } Origin;
typedef struct {
    u64 start, bytes;
    Origin origin;
    int device;
} Region;
Region *find_region(u64 address); // valid until the next allocation or release
bool is_device_address(u64 address);
u8 *host_view(u64 address, u64 bytes); // NULL unless the range is within one region
const char *describe(u64 address);
u64 allocate_device(u64 bytes, Origin origin);
void release_variable(u64 address);
void release_device(int device);
void map_device(int device);

// stream.c
typedef struct CUstream_st Stream;
Stream *find_stream(cudaStream_t handle);
int stream_device(const Stream *stream);
void *enqueue(Stream *stream, void (*run)(void *),
              size_t payload_bytes); // returns the payload, to be filled in
cudaError_t finish_stream(Stream *stream);
cudaError_t finish_device(int device); // of every device if negative
#define STREAM(name, handle)            \
    Stream *name = find_stream(handle); \
    REQUIRE(name, cudaErrorInvalidResourceHandle)

// module.c
typedef struct {
    u32 magic;
    u16 version, header_bytes;
    u64 bytes;
} Fatbin;
typedef struct { // the start of one image in a fat binary
    u16 kind, version;
    u32 header_bytes;
    u64 bytes;
    u32 unused[3], arch, more[8];
} Image;
enum { PTX_IMAGE = 1 };
typedef struct CUlib_st { // a registered fat binary, or a library loaded at run time
    const Image *ptx;
    u64 hash;
    bool separable;
    u32 live, max_registers;
} Module;
typedef struct CUkern_st { // a kernel or variable of a module
    struct CUkern_st *next;
    Module *module;
    const void *host; // NULL once the module is gone
    char *name;
    bool is_kernel;
    const Unit *unit;
    u32 arch, registers, local_bytes; // the last two once it is assembled
    int dynamic_limit[MAX_DEVICES];
    bool set_as_function[MAX_DEVICES]; // whether that limit came from cudaFuncSetAttribute
    u64 launches, threads, largest_launch;
    Counts counts;
} Symbol;
extern Symbol *symbols;
const Image *newest_ptx(const Fatbin *fatbin, u32 arch); // that this architecture can run; any if it is 0
void add_symbol(Module *module, const void *host, const char *name, bool is_kernel);
Symbol *find_symbol(const void *host, bool is_kernel);
Symbol *load_symbol(const void *host, bool is_kernel);
void forget_symbols(const Module *module);
void bind_variables(const Symbol *symbol, u64 *addresses);
void forget_variables(int device, const Module *module); // those of every module if NULL
const char *display_name(const Symbol *symbol);

// translate.c
void translate(Symbol *symbol);
cudaError_t assemble(Symbol *kernel);
const char *list_symbols(Module *library, u32 *arch); // adds them; returns the objection of ptxas, if any

// launch.c, execute.c
typedef struct {
    Symbol *kernel;
    int device;
    Index grid, block;
    u64 number, dynamic_bytes, *variables;
    _Alignas(16) u8 params[];
} Launch;
extern u64 launches_pending;
void execute(Launch *launch);
_Noreturn void fault(cudaError_t error, const char *format, ...);

// warps.c
void count_requests(void);

// copy.c
extern u64 bytes_copied[4]; // by cudaMemcpyKind
