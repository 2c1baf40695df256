/* The inside of dipolar_engine, and what a back end provides. */
#ifndef DIPOLAR_HOST_BACKENDS_ENGINE_H
#define DIPOLAR_HOST_BACKENDS_ENGINE_H

#include "dipolar/engine.h"
#include "host/backends/task.h"

typedef struct backend {
    const char *name;
    /* Sets the engine's state and hardware. On failure it leaves nothing to close. */
    dipolar_status (*open)(dipolar_engine *engine, dipolar_error *error);
    /* Gets at least one event. On failure the outputs are untouched, or blanked with DIPOLAR_EVENT_FAILED. */
    dipolar_status (*run)(dipolar_engine *engine, const task *job, dipolar_error *error);
    void (*close)(dipolar_engine *engine);
} backend;

extern const backend dp_simd_backend;
extern const backend dp_reference_backend;
extern const backend dp_cuda_backend;

/* 0 where CUDA cannot run. */
int dp_cuda_device_count(void);

struct dipolar_engine {
    dipolar_engine_settings settings;
    dipolar_engine_info info;
    const backend *backend;
    void *state;
    char hardware[256];
    dipolar_error fallback, note;
    void *stream; /* the caller's, or NULL */
};

/* Gives the engine's info the note "WHAT: CAUSE", unless it has one. */
void dp_engine_note(dipolar_engine *engine, const char *what, const char *cause);

dipolar_status dp_engine_run(dipolar_engine *engine, const task *job, dipolar_error *error);

#endif
