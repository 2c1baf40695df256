// Streams and events. Work runs as late as CUDA's rules allow: only when something waits for it.
#include <time.h>

#include "runtime.h"

enum { LIVE_STREAM = 0x5712ea30, LIVE_EVENT = 0x0e7e0700, QUEUE_DEPTH = 4096 };

typedef struct Work {
    struct Work *next;
    void (*run)(void *);
    _Alignas(16) u8 payload[];
} Work;

// Streams and events are never freed, so that marks stay valid and stale handles are recognised.
struct CUstream_st {
    u32 live, flags;
    int device;
    bool running;
    u64 issued, done;
    Work *head, *tail;
    Stream *next_busy;
};

typedef struct { // the point at which a stream has done so many items
    Stream *stream;
    u64 count;
} Mark;

struct CUevent_st {
    u32 live, flags;
    int device;
    Mark mark;
    double milliseconds;
};

static Stream legacy[MAX_DEVICES], *busy; // `busy` lists the streams with work, the one used last first

static void unlist(Stream *stream) {
    Stream **link = &busy;
    while (*link && *link != stream)
        link = &(*link)->next_busy;
    if (*link)
        *link = stream->next_busy;
}

static bool reached(Mark mark) { return !mark.stream || mark.stream->done >= mark.count; }
static Mark end_of(Stream *stream) { return (Mark){stream, stream->issued}; }
static Mark after_next(Stream *stream) { return (Mark){stream, stream->done + 1}; }

static cudaError_t advance(Mark mark) {
    while (!reached(mark)) {
        Work *work = mark.stream->head;
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a stream that is short of a mark has work
        if (!(mark.stream->head = work->next))
            unlist(mark.stream);
        mark.stream->running = true;
        if (!sticky_error)
            work->run(work->payload);
        mark.stream->running = false;
        mark.stream->done++;
        free(work);
    }
    return result(sticky_error);
}

static void *append(Stream *stream, void (*run)(void *), size_t payload_bytes) {
    if (stream->issued - stream->done >= QUEUE_DEPTH)
        advance(after_next(stream));
    Work *work = zeroed(sizeof *work + payload_bytes);
    work->run = run;
    *(stream->head ? &stream->tail->next : &stream->head) = work;
    stream->tail = work;
    stream->issued++;
    unlist(stream);
    stream->next_busy = busy;
    busy = stream;
    return work->payload;
}

// With PTXSIM_RUN_AHEAD, the awaited stream goes on until it has to wait itself, and so overtakes this one.
static void run_wait(void *payload) {
    advance(*(Mark *)payload);
    Stream *other = settings.run_ahead ? ((Mark *)payload)->stream : NULL;
    while (other && !other->running && other->head &&
           (other->head->run != run_wait || reached(*(Mark *)other->head->payload)))
        advance(after_next(other));
}

// The legacy default stream and the blocking streams of its device wait for each other.
static void order_implicitly(Stream *stream) {
    Stream *implicit = &legacy[stream->device];
    size_t count = 0;
    for (Stream *other = busy; other; other = other->next_busy)
        count++;
    Mark marks[count + 1], *mark = marks;
    for (Stream *other = busy; other; other = other->next_busy)
        if (other->device == stream->device && (stream == implicit) != (other == implicit) &&
            !((stream->flags | other->flags) & cudaStreamNonBlocking))
            *mark++ = end_of(other);
    for (Mark *wait = marks; wait < mark; wait++)
        *(Mark *)append(stream, run_wait, sizeof *wait) = *wait;
}

void *enqueue(Stream *stream, void (*run)(void *), size_t payload_bytes) {
    order_implicitly(stream);
    return append(stream, run, payload_bytes);
}

cudaError_t finish_stream(Stream *stream) {
    if (stream == &legacy[stream->device])
        order_implicitly(stream);
    return advance(end_of(stream));
}

// Taking the stream used last first puts a consumer that forgot to wait ahead of its producer.
cudaError_t finish_device(int device) {
    for (Stream *stream = busy; stream;) {
        bool wanted = device < 0 || stream->device == device;
        if (wanted)
            advance(end_of(stream));
        stream = wanted ? busy : stream->next_busy;
    }
    return result(sticky_error);
}

// Each poll lets one more item run, so that polling loops end.
static cudaError_t poll(Mark mark) {
    return reached(mark) ? cudaSuccess : advance(after_next(mark.stream)) ?: cudaErrorNotReady;
}

int stream_device(const Stream *stream) { return stream->device; }

Stream *find_stream(cudaStream_t handle) {
    static __thread cudaStream_t per_thread[MAX_DEVICES];
    if (handle == cudaStreamPerThread) {
        if (!per_thread[current_device])
            cudaStreamCreate(&per_thread[current_device]);
        return per_thread[current_device];
    }
    if (handle && handle != cudaStreamLegacy)
        return handle->live == LIVE_STREAM ? handle : NULL;
    legacy[current_device].device = current_device;
    return &legacy[current_device];
}

cudaError_t cudaStreamCreateWithPriority(cudaStream_t *handle, unsigned flags, int priority UNUSED) {
    API();
    REQUIRE(handle && flags <= cudaStreamNonBlocking, cudaErrorInvalidValue);
    *handle = permanent(sizeof **handle);
    **handle = (Stream){.live = LIVE_STREAM, .flags = flags, .device = current_device};
    return cudaSuccess;
}
cudaError_t cudaStreamCreateWithFlags(cudaStream_t *handle, unsigned flags) {
    return cudaStreamCreateWithPriority(handle, flags, 0);
}
cudaError_t cudaStreamCreate(cudaStream_t *handle) { return cudaStreamCreateWithFlags(handle, 0); }

cudaError_t cudaStreamDestroy(cudaStream_t handle) {
    API();
    REQUIRE(handle && find_stream(handle) == handle, cudaErrorInvalidResourceHandle);
    handle->live = 0;
    return cudaSuccess;
}

#define STREAM_CALL(name, answer, ...)                     \
    cudaError_t name(cudaStream_t handle, ##__VA_ARGS__) { \
        API();                                             \
        STREAM(stream, handle);                            \
        return answer;                                     \
    }
STREAM_CALL(cudaStreamSynchronize, finish_stream(stream))
STREAM_CALL(cudaStreamQuery, poll(end_of(stream)))
STREAM_CALL(cudaStreamGetFlags, (*flags = stream->flags, cudaSuccess), unsigned *flags)
STREAM_CALL(cudaStreamGetDevice, (*device = stream->device, cudaSuccess), int *device)
STREAM_CALL(cudaStreamIsCapturing, (*status = cudaStreamCaptureStatusNone, cudaSuccess),
            enum cudaStreamCaptureStatus *status)

cudaError_t cudaDeviceSynchronize(void) {
    API();
    return finish_device(current_device);
}

typedef struct {
    cudaHostFn_t function;
    void *data;
} HostCall;

static void run_host_call(void *payload) { ((HostCall *)payload)->function(((HostCall *)payload)->data); }

cudaError_t cudaLaunchHostFunc(cudaStream_t handle, cudaHostFn_t function, void *data) {
    API();
    STREAM(stream, handle);
    *(HostCall *)enqueue(stream, run_host_call, sizeof(HostCall)) = (HostCall){function, data};
    return cudaSuccess;
}

#define EVENT(event) REQUIRE((event) && (event)->live == LIVE_EVENT, cudaErrorInvalidResourceHandle)

cudaError_t cudaEventCreateWithFlags(cudaEvent_t *event, unsigned flags) {
    API();
    REQUIRE(event, cudaErrorInvalidValue);
    *event = permanent(sizeof **event);
    **event = (struct CUevent_st){.live = LIVE_EVENT, .flags = flags, .device = current_device};
    return cudaSuccess;
}
cudaError_t cudaEventCreate(cudaEvent_t *event) { return cudaEventCreateWithFlags(event, 0); }

#define EVENT_CALL(name, answer)          \
    cudaError_t name(cudaEvent_t event) { \
        API();                            \
        EVENT(event);                     \
        return answer;                    \
    }
EVENT_CALL(cudaEventDestroy, (event->live = 0, cudaSuccess))
EVENT_CALL(cudaEventSynchronize, advance(event->mark))
EVENT_CALL(cudaEventQuery, poll(event->mark))

static void run_record(void *payload) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    (*(cudaEvent_t *)payload)->milliseconds = (double)now.tv_sec * 1e3 + (double)now.tv_nsec * 1e-6;
}

cudaError_t cudaEventRecordWithFlags(cudaEvent_t event, cudaStream_t handle, unsigned flags UNUSED) {
    API();
    EVENT(event);
    STREAM(stream, handle);
    if (event->device != stream->device)
        return refuse(cudaErrorInvalidResourceHandle,
                      "cudaEventRecord: event and stream belong to different devices");
    *(cudaEvent_t *)enqueue(stream, run_record, sizeof(cudaEvent_t)) = event;
    event->mark = end_of(stream);
    return cudaSuccess;
}
cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t handle) {
    return cudaEventRecordWithFlags(event, handle, 0);
}

cudaError_t cudaStreamWaitEvent(cudaStream_t handle, cudaEvent_t event, unsigned flags UNUSED) {
    API();
    EVENT(event);
    STREAM(stream, handle);
    *(Mark *)enqueue(stream, run_wait, sizeof(Mark)) = event->mark;
    return cudaSuccess;
}

cudaError_t cudaEventElapsedTime(float *milliseconds, cudaEvent_t start, cudaEvent_t end) {
    API();
    EVENT(start);
    EVENT(end);
    bool timed = !((start->flags | end->flags) & cudaEventDisableTiming);
    REQUIRE(timed && start->mark.stream && end->mark.stream && start->device == end->device,
            cudaErrorInvalidResourceHandle);
    if (!reached(start->mark) || !reached(end->mark))
        return cudaErrorNotReady;
    *milliseconds = (float)(end->milliseconds - start->milliseconds);
    return cudaSuccess;
}
