/* These functions give arrays, streams and events on a CUDA device to callers that do not link the CUDA
 * runtime, such as bindings to other languages. Devices are numbered as in dipolar_engine_settings. Any
 * thread may call them, and its current device stays as it was. A build without CUDA answers
 * DIPOLAR_ERROR_UNAVAILABLE. */
#ifndef DIPOLAR_DEVICE_H
#define DIPOLAR_DEVICE_H

#include "status.h"

/** Allocates `bytes` on `device` and stores their address in `*memory`, or NULL for 0 bytes. The caller frees
 * them with dipolar_device_free. */
DIPOLAR_API dipolar_status dipolar_device_allocate(int device, size_t bytes, void **memory,
                                                   dipolar_error *error);

/** Frees memory of dipolar_device_allocate, after waiting for the device's work, which may still be using it.
 * It does nothing if `memory` is NULL. */
DIPOLAR_API void dipolar_device_free(int device, void *memory);

/** Copies `bytes` from `from` to `to`, each of which is on the host or on `device`, and returns when they are
 * in place. For 0 bytes the pointers may be NULL. */
DIPOLAR_API dipolar_status dipolar_device_copy(int device, void *to, const void *from, size_t bytes,
                                               dipolar_error *error);

/** Waits for the work in `stream`, a cudaStream_t of `device`. If `stream` is NULL, it waits for the work in
 * all of the device's streams. */
DIPOLAR_API dipolar_status dipolar_device_wait(int device, void *stream, dipolar_error *error);

/** Stores in `*device` the number of the device that holds `memory`. Host memory is an error. */
DIPOLAR_API dipolar_status dipolar_device_of(const void *memory, int *device, dipolar_error *error);

/* The functions below wait for no work but what they name. A `stream` is a cudaStream_t of the device, where
 * NULL is the legacy default stream, and an `event` is a cudaEvent_t. */

/** Stores in `*stream` a new stream that neither waits for the legacy default stream nor holds it up. The
 * caller frees it with dipolar_device_destroy_stream. */
DIPOLAR_API dipolar_status dipolar_device_create_stream(int device, void **stream, dipolar_error *error);

/** Frees a stream of dipolar_device_create_stream, whose work still runs. It does nothing if `stream` is
 * NULL. */
DIPOLAR_API void dipolar_device_destroy_stream(int device, void *stream);

/** Sets `*is_blocking` to 1 if work that is put into the legacy default stream waits for what `stream` holds,
 * and otherwise to 0. */
DIPOLAR_API dipolar_status dipolar_device_is_blocking(int device, void *stream, int *is_blocking,
                                                      dipolar_error *error);

/** Stores in `*event` a new event, which happens when all that `stream` holds now has run. The caller frees
 * it with dipolar_device_destroy_event. */
DIPOLAR_API dipolar_status dipolar_device_record_event(int device, void *stream, void **event,
                                                       dipolar_error *error);

/** Frees an event of dipolar_device_record_event. Streams that were told to follow it still do. It does
 * nothing if `event` is NULL. */
DIPOLAR_API void dipolar_device_destroy_event(int device, void *event);

/** Holds the later work of `stream` back until `event` has happened. The caller does not wait. */
DIPOLAR_API dipolar_status dipolar_device_follow_event(int device, void *stream, void *event,
                                                       dipolar_error *error);

/** Sets `*has_happened` to 1 if `event` has happened, and otherwise to 0. The caller does not wait. */
DIPOLAR_API dipolar_status dipolar_device_query_event(int device, void *event, int *has_happened,
                                                      dipolar_error *error);

/** Waits until `event` has happened. */
DIPOLAR_API dipolar_status dipolar_device_wait_event(int device, void *event, dipolar_error *error);

/** Allocates `bytes` for the work that follows in `stream`, and stores their address in `*memory`, or NULL
 * for 0 bytes. The caller frees them with dipolar_device_free_async. */
DIPOLAR_API dipolar_status dipolar_device_allocate_async(int device, size_t bytes, void *stream,
                                                         void **memory, dipolar_error *error);

/** Frees memory of dipolar_device_allocate_async after the work in `stream`, which must follow every use of
 * it. On a device without memory pools it waits like dipolar_device_free. It does nothing if `memory` is
 * NULL. */
DIPOLAR_API void dipolar_device_free_async(int device, void *memory, void *stream);

/** Enqueues in `stream` a copy of `bytes` from `from` to `to`, each of which is on the host or on `device`.
 * With pageable host memory it may wait for `stream`. For 0 bytes the pointers may be NULL. */
DIPOLAR_API dipolar_status dipolar_device_copy_async(int device, void *to, const void *from, size_t bytes,
                                                     void *stream, dipolar_error *error);

/** Enqueues in `stream` the setting of `count` numbers at `to`, on the device, to `value`. If `count` is 0,
 * `to` may be NULL. */
DIPOLAR_API dipolar_status dipolar_device_fill_async(int device, double *to, double value, int64_t count,
                                                     void *stream, dipolar_error *error);

#endif
