// Allocation. Device addresses are inaccessible to the host; their bytes live in a second mapping.
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>
#include <wchar.h>

#include "runtime.h"

enum { FREED = 1 }; // a limit that no access satisfies
static u64 arenas, *limits, cursors[MAX_DEVICES], used[MAX_DEVICES];
static u8 *backing;
static Region *regions; // sorted by start
static size_t region_count;
static struct sigaction previous_handler;

bool is_device_address(u64 address) { return arenas && address - arenas < settings.devices * ARENA_BYTES; }
static u64 *limit_of(u64 address) { return &limits[(address - arenas) / GRANULE]; }
void ptxsim_poison(void *start, u64 bytes) { wmemset(start, POISON, (bytes + 3) / 4); }

static void on_segfault(int number, siginfo_t *info, void *context) {
    if (is_device_address((u64)info->si_addr))
        dprintf(STDERR_FILENO, "ptxsim: host code touched device memory at %p\n", info->si_addr);
    if (previous_handler.sa_flags & SA_SIGINFO)
        return previous_handler.sa_sigaction(number, info, context);
    sigaction(SIGSEGV, &previous_handler, NULL);
    (void)raise(SIGSEGV);
}

// Test frameworks put the default handler back after each test, so this is repeated at each allocation.
static void watch_segfaults(void) {
    static bool installed;
    struct sigaction present, ours = {.sa_sigaction = on_segfault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigaction(SIGSEGV, NULL, &present);
    if (!installed || present.sa_handler == SIG_DFL)
        installed = !sigaction(SIGSEGV, &ours, &previous_handler);
}

static void reserve_arenas(void) {
    if (arenas)
        return;
    u64 bytes = settings.devices * ARENA_BYTES;
    arenas = roundup((u64)reserve(bytes + GRANULE, PROT_NONE), GRANULE);
    backing = reserve(bytes, PROT_READ | PROT_WRITE);
    limits = reserve(bytes / GRANULE * sizeof *limits, PROT_READ | PROT_WRITE);
}

void map_device(int device) {
    reserve_arenas();
    M.arena = arenas + device * ARENA_BYTES;
    M.backing = backing + device * ARENA_BYTES;
    M.limits = limit_of(M.arena);
}

static size_t first_ending_after(u64 address) {
    size_t low = 0, high = region_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (regions[middle].start + regions[middle].bytes > address)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static Region *find_overlap(u64 start, u64 bytes) {
    size_t i = first_ending_after(start);
    return i < region_count && regions[i].start < start + bytes ? &regions[i] : NULL;
}

Region *find_region(u64 address) { return find_overlap(address, 1); }

u8 *host_view(u64 address, u64 bytes) {
    Region *region = find_region(address);
    if (!region || bytes > region->start + region->bytes - address)
        return NULL;
    return is_device_address(address) ? backing + (address - arenas) : (u8 *)address;
}

const char *describe(u64 address) {
    static char text[128];
    Region *near = find_region(address) ?: find_overlap(address - GRANULE / 2, GRANULE);
    if (!is_device_address(address) && !find_region(address))
        return address < GRANULE ? "a null pointer" : "pageable host memory or a wild pointer";
    if (is_device_address(address) && *limit_of(address) == FREED)
        return "freed device memory";
    if (!near)
        return "out of bounds of all device allocations";
    (void)snprintf(text, sizeof text, "out of bounds, at offset %ld of an allocation of %lu bytes",
                   address - near->start, near->bytes);
    return text;
}

static void add_region(u64 start, u64 bytes, Origin origin) {
    size_t i = first_ending_after(start);
    if (!(regions = realloc(regions, ++region_count * sizeof *regions)))
        die("the host is out of memory");
    memmove(regions + i + 1, regions + i, (region_count - 1 - i) * sizeof *regions);
    regions[i] = (Region){start, bytes, origin, current_device};
}

static void set_limits(u64 start, u64 bytes, u64 limit) {
    for (u64 offset = 0; offset < bytes; offset += GRANULE)
        *limit_of(start + offset) = limit;
}

// Addresses advance and wrap around, so a stale pointer stays invalid for as long as possible.
u64 allocate_device(u64 bytes, Origin origin) {
    reserve_arenas();
    watch_segfaults();
    if (origin == ALLOCATED && bytes > settings.memory - used[current_device])
        return 0;
    u64 arena = arenas + current_device * ARENA_BYTES, span = roundup(bytes, GRANULE) + 2 * GRANULE;
    u64 *cursor = &cursors[current_device];
    for (int wraps = 0;;) {
        Region *obstacle = find_overlap(arena + *cursor, span);
        if (*cursor + span > ARENA_BYTES) {
            if (wraps++)
                return 0;
            *cursor = 0;
        } else if (obstacle)
            *cursor = roundup(obstacle->start + obstacle->bytes - arena, GRANULE);
        else
            break;
    }
    u64 start = arena + *cursor + GRANULE;
    *cursor += span - GRANULE;
    if (origin == ALLOCATED)
        used[current_device] += bytes;
    add_region(start, bytes, origin);
    set_limits(start, bytes, start + bytes - arena);
    ptxsim_poison(host_view(start, bytes), bytes);
    return start;
}

static void release(Region *region) {
    if (is_device_address(region->start)) {
        madvise(host_view(region->start, 1), roundup(region->bytes, GRANULE), MADV_DONTNEED);
        set_limits(region->start, region->bytes, FREED);
        if (region->origin != VARIABLE)
            used[region->device] -= region->bytes;
    } else if (region->origin != REGISTERED)
        munmap((void *)region->start, region->bytes);
    memmove(region, region + 1, (regions + --region_count - region) * sizeof *region);
}

void release_variable(u64 address) { release(find_region(address)); }

void release_device(int device) {
    for (size_t i = region_count; i--;)
        if (regions[i].device == device)
            release(&regions[i]);
}

static Region *region_at(const void *pointer, Origin origin) {
    Region *region = find_region((u64)pointer);
    return region && region->start == (u64)pointer && region->origin == origin ? region : NULL;
}

// Like the real calls, this first waits for the work that might use the memory.
static cudaError_t release_idle(void *pointer, Origin origin, const char *call, cudaError_t error) {
    Region *region = region_at(pointer, origin);
    if (!region)
        return refuse(error, "%s(%p): not the start of a live allocation of that kind", call, pointer);
    if (!finish_device(is_device_address(region->start) ? region->device : -1))
        release(region_at(pointer, origin));
    return result(sticky_error);
}

cudaError_t cudaMalloc(void **pointer, size_t bytes) {
    API();
    REQUIRE(pointer, cudaErrorInvalidValue);
    *pointer = bytes ? (void *)allocate_device(bytes, ALLOCATED) : NULL;
    if (bytes && !*pointer && !finish_device(current_device)) // pending cudaFreeAsync calls may make room
        *pointer = (void *)allocate_device(bytes, ALLOCATED);
    return result(sticky_error ?: bytes && !*pointer ? cudaErrorMemoryAllocation : cudaSuccess);
}

cudaError_t cudaMallocPitch(void **pointer, size_t *pitch, size_t width, size_t height) {
    *pitch = roundup(width, 512);
    return cudaMalloc(pointer, *pitch * height);
}

cudaError_t cudaMallocAsync(void **pointer, size_t bytes, cudaStream_t handle) {
    API();
    STREAM(stream, handle);
    int caller_device = current_device;
    current_device = stream_device(stream);
    cudaError_t error = cudaMalloc(pointer, bytes);
    current_device = caller_device;
    return error;
}

cudaError_t cudaFree(void *pointer) {
    API();
    Origin origin = region_at(pointer, MANAGED) ? MANAGED : ALLOCATED;
    return pointer ? release_idle(pointer, origin, __func__, cudaErrorInvalidValue) : cudaSuccess;
}

static void run_free(void *payload) { release(region_at(*(void **)payload, FREEING)); }

cudaError_t cudaFreeAsync(void *pointer, cudaStream_t handle) {
    API();
    STREAM(stream, handle);
    if (!pointer)
        return cudaSuccess;
    Region *region = region_at(pointer, ALLOCATED);
    if (!region)
        return refuse(cudaErrorInvalidValue, "cudaFreeAsync(%p): not the start of a live allocation",
                      pointer);
    region->origin = FREEING;
    *(void **)enqueue(stream, run_free, sizeof pointer) = pointer;
    return cudaSuccess;
}

static cudaError_t allocate_host(void **pointer, size_t bytes, Origin origin) {
    API();
    REQUIRE(pointer, cudaErrorInvalidValue);
    *pointer = NULL;
    if (!bytes)
        return cudaSuccess;
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    REQUIRE(memory != MAP_FAILED, cudaErrorMemoryAllocation);
    if (find_overlap((u64)memory, bytes))
        die("host memory was freed without cudaHostUnregister");
    ptxsim_poison(*pointer = memory, bytes);
    add_region((u64)memory, bytes, origin);
    return cudaSuccess;
}

cudaError_t cudaMallocHost(void **pointer, size_t bytes) { return allocate_host(pointer, bytes, PINNED); }
cudaError_t cudaHostAlloc(void **pointer, size_t bytes, unsigned flags UNUSED) {
    return cudaMallocHost(pointer, bytes);
}
cudaError_t cudaMallocManaged(void **pointer, size_t bytes, unsigned flags UNUSED) {
    return allocate_host(pointer, bytes, MANAGED);
}

cudaError_t cudaFreeHost(void *pointer) {
    API();
    return pointer ? release_idle(pointer, PINNED, __func__, cudaErrorInvalidValue) : cudaSuccess;
}

cudaError_t cudaHostRegister(void *pointer, size_t bytes, unsigned flags UNUSED) {
    API();
    REQUIRE(pointer && bytes && !is_device_address((u64)pointer), cudaErrorInvalidValue);
    REQUIRE(!find_overlap((u64)pointer, bytes), cudaErrorHostMemoryAlreadyRegistered);
    add_region((u64)pointer, bytes, REGISTERED);
    return cudaSuccess;
}

cudaError_t cudaHostUnregister(void *pointer) {
    API();
    return release_idle(pointer, REGISTERED, __func__, cudaErrorHostMemoryNotRegistered);
}

cudaError_t cudaHostGetDevicePointer(void **device, void *host, unsigned flags UNUSED) {
    API();
    REQUIRE(find_region((u64)host) && !is_device_address((u64)host), cudaErrorInvalidValue);
    *device = host;
    return cudaSuccess;
}

cudaError_t cudaPointerGetAttributes(struct cudaPointerAttributes *attributes, const void *pointer) {
    API();
    Region *region = find_region((u64)pointer);
    *attributes = (struct cudaPointerAttributes){
        .type = cudaMemoryTypeUnregistered, .device = cudaInvalidDeviceId, .hostPointer = (void *)pointer};
    if (!region)
        return cudaSuccess;
    attributes->type = region->origin == MANAGED ? cudaMemoryTypeManaged : cudaMemoryTypeHost;
    attributes->device = region->device;
    attributes->devicePointer = (void *)pointer;
    if (is_device_address(region->start))
        attributes->type = cudaMemoryTypeDevice, attributes->hostPointer = NULL;
    return cudaSuccess;
}

cudaError_t cudaMemGetInfo(size_t *available, size_t *total) {
    API();
    if (available)
        *available = settings.memory - used[current_device];
    if (total)
        *total = settings.memory;
    return cudaSuccess;
}
