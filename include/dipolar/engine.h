/* An engine is a back end with its threads or its device. Use each from one thread at a time. */
#ifndef DIPOLAR_ENGINE_H
#define DIPOLAR_ENGINE_H

#include "status.h"

typedef enum dipolar_backend {
    DIPOLAR_BACKEND_AUTO = 0,     /**< cuda if it works here, otherwise simd. */
    DIPOLAR_BACKEND_CUDA = 1,     /**< The kernels on an NVIDIA GPU. */
    DIPOLAR_BACKEND_SIMD = 2,     /**< The kernels on the CPU's vector lanes. */
    DIPOLAR_BACKEND_REFERENCE = 3 /**< The paper's formulas as printed, in binary128. Slow. */
} dipolar_backend;

typedef enum dipolar_instruction_set {
    DIPOLAR_INSTRUCTIONS_AUTO = 0,     /**< The widest that the CPU has. */
    DIPOLAR_INSTRUCTIONS_BASELINE = 1, /**< SSE2 or NEON: 2 lanes. */
    DIPOLAR_INSTRUCTIONS_AVX2 = 2,     /**< 4 lanes. */
    DIPOLAR_INSTRUCTIONS_AVX512 = 3    /**< 8 lanes. */
} dipolar_instruction_set;

/** Whether cuda compiles its kernels again at run time, with NVRTC, for each plan and choice of outputs. They
 * then keep an event in registers. With the build's version of CUDA they give the general ones' bits. */
typedef enum dipolar_specialise {
    DIPOLAR_SPECIALISE_AUTO = 0,   /**< Once enough events make it pay. If it cannot, there is a `note`. */
    DIPOLAR_SPECIALISE_ALWAYS = 1, /**< Or the call fails. With this, DIPOLAR_BACKEND_AUTO means cuda. */
    DIPOLAR_SPECIALISE_NEVER = 2
} dipolar_specialise;

enum { DIPOLAR_MAX_THREADS = 1024 };

typedef struct dipolar_engine_settings {
    size_t size;
    dipolar_backend backend;
    dipolar_instruction_set instruction_set; /**< For simd. */
    int threads;                             /**< 0 for OpenMP's default. */
    int device;                              /**< For cuda: the device's number. */
    /** For cuda: a cap on its buffers for events on the device, on those in pinned memory, and on those of
     * each run. With 0 they are sized to fill the device, within half of its free memory. */
    int64_t staging_bytes;
    dipolar_specialise specialise; /**< For cuda. */
    int reserved;                  /**< Leave it 0. */
} dipolar_engine_settings;

typedef struct dipolar_engine dipolar_engine;

/** `settings` may be NULL for the defaults. If the back end asked for cannot run, the error says why. */
DIPOLAR_API dipolar_status dipolar_engine_create(const dipolar_engine_settings *settings,
                                                 dipolar_engine **engine, dipolar_error *error);
DIPOLAR_API void dipolar_engine_destroy(dipolar_engine *engine);

/** What an engine runs on. The engine owns this struct; later releases may add members at the end. */
typedef struct dipolar_engine_info {
    dipolar_backend backend; /**< Never DIPOLAR_BACKEND_AUTO. */
    const char *name;        /**< "cuda", "simd" or "reference". */
    const char *hardware;    /**< "avx512", "avx2", "sse2", "neon", "binary128", or the device's name. */
    int threads;
    int simulated;        /**< The device is a simulator, so its times mean nothing. */
    const char *fallback; /**< Why DIPOLAR_BACKEND_AUTO passed over cuda; otherwise NULL. */

    /* These are 0 unless the back end is cuda. */
    int device;             /**< Its number. */
    int compute_capability; /**< 80 for 8.0. */
    int multiprocessors;
    int driver_version;  /**< The newest CUDA that the driver supports, as 1000 major + 10 minor. */
    int runtime_version; /**< Likewise. */
    int64_t device_bytes;

    /* Calls keep these up to date. */
    int specialised;  /**< How often cuda has compiled kernels for a plan, or taken them from its cache. */
    const char *note; /**< What has first kept it from doing so, or from caching them; otherwise NULL. */
} dipolar_engine_info;

DIPOLAR_API const dipolar_engine_info *dipolar_engine_describe(const dipolar_engine *engine);

/** Puts a cuda engine's later batches into `stream`, a cudaStream_t of its device; cudaStreamLegacy and
 * cudaStreamPerThread name the default streams. Their device arrays are then read and written in that
 * stream's order, and a batch that has no host arrays and no `totals` returns without waiting. Its plan may
 * be destroyed at once; a failure on the device is reported by a later call.
 *
 * With NULL, as at first, a batch waits for the legacy default stream, and returns when its outputs are in
 * place. */
DIPOLAR_API dipolar_status dipolar_engine_use_stream(dipolar_engine *engine, void *stream,
                                                     dipolar_error *error);

/** Starts, or starts again, a cuda engine's stopwatch, which is made of CUDA events. While it runs, every
 * batch waits for its results. */
DIPOLAR_API dipolar_status dipolar_engine_start_clock(dipolar_engine *engine, dipolar_error *error);

/** Stops it. `elapsed` gets the seconds since the start, and `in_kernels` the part of them in which the
 * device generated or evaluated the events of batches: without copies, transpositions, rescues, totals or the
 * other stages of a run. */
DIPOLAR_API dipolar_status dipolar_engine_stop_clock(dipolar_engine *engine, double *elapsed,
                                                     double *in_kernels, dipolar_error *error);

#endif
