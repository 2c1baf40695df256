/* An engine is a back end with its threads or its device. Use each from one thread at a time. */
#ifndef DIPOLAR_ENGINE_H
#define DIPOLAR_ENGINE_H

#include "status.h"

typedef enum dipolar_backend {
    DIPOLAR_BACKEND_AUTO = 0, /**< This is cuda if it works here, and otherwise simd. */
    DIPOLAR_BACKEND_CUDA = 1, /**< The kernels run on an NVIDIA GPU. */
    DIPOLAR_BACKEND_SIMD = 2, /**< The kernels run on the CPU's vector lanes. */
    /** The paper's formulas are evaluated as printed, in binary128, which is slow. */
    DIPOLAR_BACKEND_REFERENCE = 3
} dipolar_backend;

typedef enum dipolar_instruction_set {
    DIPOLAR_INSTRUCTIONS_AUTO = 0,     /**< The widest set that the CPU has. */
    DIPOLAR_INSTRUCTIONS_BASELINE = 1, /**< SSE2 and NEON have 2 lanes. */
    DIPOLAR_INSTRUCTIONS_AVX2 = 2,     /**< AVX2 has 4 lanes. */
    DIPOLAR_INSTRUCTIONS_AVX512 = 3    /**< AVX-512 has 8 lanes. */
} dipolar_instruction_set;

/** This says whether cuda compiles its kernels again at run time, with NVRTC, for each plan and choice of
 * outputs. Such kernels keep an event in registers. With the build's version of CUDA they give the same bits
 * as the general kernels. */
typedef enum dipolar_specialise {
    /** It compiles once enough events make that pay. If it cannot, the engine's `note` says why. */
    DIPOLAR_SPECIALISE_AUTO = 0,
    /** It always compiles, and a call fails if it cannot. With this, DIPOLAR_BACKEND_AUTO means cuda. */
    DIPOLAR_SPECIALISE_ALWAYS = 1,
    DIPOLAR_SPECIALISE_NEVER = 2
} dipolar_specialise;

enum { DIPOLAR_MAX_THREADS = 1024 };

typedef struct dipolar_engine_settings {
    size_t size;
    dipolar_backend backend;
    dipolar_instruction_set instruction_set; /**< Only simd reads this. */
    int threads;                             /**< 0 stands for OpenMP's default. */
    int device;                              /**< The number of cuda's device. */
    /** This caps cuda's buffers for events on the device, those in pinned memory, and those of each run. With
     * 0 they are sized to fill the device, within half of its free memory. */
    int64_t staging_bytes;
    dipolar_specialise specialise; /**< Only cuda reads this. */
    int reserved;                  /**< Leave it 0. */
} dipolar_engine_settings;

typedef struct dipolar_engine dipolar_engine;

/** Opens a back end and stores a new engine in `*engine`. The `settings` are copied, and may be NULL for the
 * defaults. If the back end asked for cannot run, the error says why. The caller frees the engine with
 * dipolar_engine_destroy. */
DIPOLAR_API dipolar_status dipolar_engine_create(const dipolar_engine_settings *settings,
                                                 dipolar_engine **engine, dipolar_error *error);

/** Frees an engine and its buffers, and does nothing for NULL. Destroy the runs that use it first. */
DIPOLAR_API void dipolar_engine_destroy(dipolar_engine *engine);

/** This says what an engine runs on. The engine owns this struct; later releases may add members at the
 * end. */
typedef struct dipolar_engine_info {
    dipolar_backend backend; /**< It is never DIPOLAR_BACKEND_AUTO. */
    const char *name;        /**< "cuda", "simd" or "reference". */
    const char *hardware;    /**< "avx512", "avx2", "sse2", "neon", "binary128", or the device's name. */
    int threads;
    int simulated;        /**< The device is a simulator, so its times mean nothing. */
    const char *fallback; /**< The reason why DIPOLAR_BACKEND_AUTO passed over cuda, or NULL if it did not. */

    /* These are 0 unless the back end is cuda. */
    int device;             /**< The device's number. */
    int compute_capability; /**< It is 80 for compute capability 8.0. */
    int multiprocessors;
    int driver_version;  /**< The newest CUDA that the driver supports, as 1000 major + 10 minor. */
    int runtime_version; /**< The version of the CUDA runtime, in the same form. */
    int64_t device_bytes;

    /* Calls keep these up to date. */
    /** This counts how often cuda has compiled kernels for a plan, or taken them from its cache. */
    int specialised;
    /** The first thing that kept cuda from compiling or caching kernels, or NULL if nothing has. */
    const char *note;
} dipolar_engine_info;

/** Returns what the engine runs on, or NULL if `engine` is NULL. The engine owns the struct, which lasts
 * until the engine is destroyed. */
DIPOLAR_API const dipolar_engine_info *dipolar_engine_describe(const dipolar_engine *engine);

/** Puts a cuda engine's later batches into `stream`, a cudaStream_t of its device that remains the caller's;
 * cudaStreamLegacy and cudaStreamPerThread name the default streams. The batches' device arrays are then read
 * and written in that stream's order, and a batch that has no host arrays and no `totals` returns without
 * waiting. Its plan may be destroyed at once; a failure on the device is reported by a later call.
 *
 * With NULL, as at first, a batch waits for the legacy default stream, and returns when its outputs are in
 * place. Engines other than cuda take only NULL. */
DIPOLAR_API dipolar_status dipolar_engine_use_stream(dipolar_engine *engine, void *stream,
                                                     dipolar_error *error);

/** Starts a cuda engine's stopwatch from zero. It is made of CUDA events, and while it runs every batch waits
 * for its results. The call fails for other back ends. */
DIPOLAR_API dipolar_status dipolar_engine_start_clock(dipolar_engine *engine, dipolar_error *error);

/** Stops the stopwatch, which must be running. `*elapsed` gets the seconds since the start. `*in_kernels`
 * gets the part of them in which the device generated or evaluated the events of batches, without copies,
 * transpositions, rescues, totals or the other stages of a run. */
DIPOLAR_API dipolar_status dipolar_engine_stop_clock(dipolar_engine *engine, double *elapsed,
                                                     double *in_kernels, dipolar_error *error);

#endif
