// Copies and fills, after "API synchronization behavior" in the CUDA runtime's manual.
#include "runtime.h"

u64 bytes_copied[4];

typedef struct {
    u64 address, pitch;
    bool pageable;
} Side;

typedef struct {
    Side to, from;
    u64 width, height;
    bool is_fill;
    int value;
    u8 staged[];
} Transfer;

static Side side(const void *pointer, u64 pitch) {
    return (Side){(u64)pointer, pitch,
                  pointer && !is_device_address((u64)pointer) && !find_region((u64)pointer)};
}

static u8 *view(const Transfer *transfer, Side side, const char *role) {
    u64 extent = (transfer->height - 1) * side.pitch + transfer->width;
    u8 *bytes = side.pageable ? (u8 *)side.address : host_view(side.address, extent);
    if (!bytes)
        report("the %s of a copy or fill, %lu bytes at %#lx, is %s", role, extent, side.address,
               describe(side.address));
    return bytes;
}

static void run_transfer(void *payload) {
    Transfer *t = payload;
    u8 *to = view(t, t->to, "target"), *from = t->is_fill ? to : view(t, t->from, "source");
    if (!to || !from)
        sticky_error = cudaErrorIllegalAddress; // freed while the transfer was queued
    for (u64 row = 0; row < t->height && !sticky_error; row++)
        if (t->is_fill)
            memset(to + row * t->to.pitch, t->value, t->width);
        else
            memmove(to + row * t->to.pitch, from + row * t->from.pitch, t->width);
}

static bool can_be(Side side, bool on_device) {
    return on_device ? !side.pageable : !is_device_address(side.address);
}

static cudaError_t copy(void *to, size_t to_pitch, const void *from, size_t from_pitch, size_t width,
                        size_t height, enum cudaMemcpyKind kind, cudaStream_t handle, bool async) {
    API();
    STREAM(stream, handle);
    REQUIRE((unsigned)kind <= cudaMemcpyDefault, cudaErrorInvalidMemcpyDirection);
    if (!width || !height)
        return cudaSuccess;
    REQUIRE(width <= to_pitch && width <= from_pitch, cudaErrorInvalidPitchValue);
    Transfer t = {.to = side(to, to_pitch), .from = side(from, from_pitch), .width = width, .height = height};
    REQUIRE(view(&t, t.to, "target") && view(&t, t.from, "source"), cudaErrorInvalidValue);
    if (kind != cudaMemcpyDefault && !(can_be(t.to, kind & 1) && can_be(t.from, kind & 2)))
        return refuse(cudaErrorInvalidValue,
                      "the direction of a copy from %p to %p does not match the pointers", from, to);
    enum cudaMemcpyKind actual = is_device_address(t.to.address) + 2 * is_device_address(t.from.address);
    bytes_copied[actual] += width * height;

    bool staging = actual == cudaMemcpyHostToDevice && t.from.pageable; // read now, delivered later
    if (staging && !async)
        REQUIRE(!finish_stream(stream), sticky_error);
    Transfer *queued = enqueue(stream, run_transfer, sizeof t + (staging ? width * height : 0));
    *queued = t;
    if (staging) {
        for (u64 row = 0; row < height; row++)
            memcpy(queued->staged + row * width, (u8 *)from + row * from_pitch, width);
        queued->from = (Side){(u64)queued->staged, width, true};
    }
    bool deferred = staging || actual == cudaMemcpyDeviceToDevice ||
                    (async && actual != cudaMemcpyHostToHost && !t.to.pageable);
    return deferred && !settings.blocking ? cudaSuccess : finish_stream(stream);
}

static cudaError_t fill(void *to, size_t pitch, int value, size_t width, size_t height, cudaStream_t handle,
                        bool async) {
    API();
    STREAM(stream, handle);
    if (!width || !height)
        return cudaSuccess;
    Transfer t = {.to = {.address = (u64)to, .pitch = pitch},
                  .width = width,
                  .height = height,
                  .is_fill = true,
                  .value = value};
    REQUIRE(width <= pitch && view(&t, t.to, "target"), cudaErrorInvalidValue);
    *(Transfer *)enqueue(stream, run_transfer, sizeof t) = t;
    return (async || is_device_address(t.to.address)) && !settings.blocking ? cudaSuccess
                                                                            : finish_stream(stream);
}

static cudaError_t find_variable(const void *host, u8 **address, size_t *bytes) {
    API();
    Symbol *symbol = load_symbol(host, false);
    REQUIRE(symbol, cudaErrorInvalidSymbol);
    u64 addresses[symbol->unit->variable_count];
    bind_variables(symbol, addresses);
    *address = (u8 *)addresses[0];
    *bytes = symbol->unit->variables[0].bytes;
    return cudaSuccess;
}

cudaError_t cudaGetSymbolAddress(void **address, const void *symbol) {
    return find_variable(symbol, (u8 **)address, &(size_t){0});
}
cudaError_t cudaGetSymbolSize(size_t *bytes, const void *symbol) {
    return find_variable(symbol, &(u8 *){0}, bytes);
}

static cudaError_t locate(const void *symbol, size_t offset, u8 **address) {
    size_t bytes;
    cudaError_t error = find_variable(symbol, address, &bytes);
    if (!error)
        *address += offset;
    return error ?: result(offset > bytes ? cudaErrorInvalidValue : cudaSuccess);
}

// Defines a call and its Async twin; `body` sees `stream` and `async`.
#define TWINS(name, body, ...)                                  \
    cudaError_t name(__VA_ARGS__) {                             \
        cudaStream_t stream = NULL;                             \
        bool async = false;                                     \
        body;                                                   \
    }                                                           \
    cudaError_t name##Async(__VA_ARGS__, cudaStream_t stream) { \
        bool async = true;                                      \
        body;                                                   \
    }
// clang-format off
TWINS(cudaMemcpy, return copy(to, n, from, n, n, 1, kind, stream, async),
      void *to, const void *from, size_t n, enum cudaMemcpyKind kind)
TWINS(cudaMemcpy2D, return copy(to, to_pitch, from, from_pitch, width, height, kind, stream, async),
      void *to, size_t to_pitch, const void *from, size_t from_pitch, size_t width, size_t height,
      enum cudaMemcpyKind kind)
TWINS(cudaMemcpyToSymbol, u8 *to; return locate(symbol, offset, &to) ?: copy(to, n, from, n, n, 1, kind, stream, async),
      const void *symbol, const void *from, size_t n, size_t offset, enum cudaMemcpyKind kind)
TWINS(cudaMemcpyFromSymbol,
      u8 *from; return locate(symbol, offset, &from) ?: copy(to, n, from, n, n, 1, kind, stream, async),
      void *to, const void *symbol, size_t n, size_t offset, enum cudaMemcpyKind kind)
TWINS(cudaMemset, return fill(to, n, value, n, 1, stream, async), void *to, int value, size_t n)
TWINS(cudaMemset2D, return fill(to, pitch, value, width, height, stream, async),
      void *to, size_t pitch, int value, size_t width, size_t height)
// clang-format on

cudaError_t cudaMemcpyPeerAsync(void *to, int to_device UNUSED, const void *from, int from_device UNUSED,
                                size_t n, cudaStream_t stream) {
    return cudaMemcpyAsync(to, from, n, cudaMemcpyDeviceToDevice, stream);
}

// The plain form is ordered with all work on the devices involved.
cudaError_t cudaMemcpyPeer(void *to, int to_device, const void *from, int from_device, size_t n) {
    API();
    return finish_device(-1) ?: cudaMemcpyPeerAsync(to, to_device, from, from_device, n, NULL) ?: finish_device(-1);
}
