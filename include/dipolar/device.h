/* Arrays, streams and events on a CUDA device, for callers that do not link the CUDA runtime, such as
 * bindings to other languages. Devices are numbered as in dipolar_engine_settings. Any thread may call these,
 * and its current device stays as it was. A build without CUDA answers DIPOLAR_ERROR_UNAVAILABLE. */
#ifndef DIPOLAR_DEVICE_H
#define DIPOLAR_DEVICE_H

#include "status.h"

/** For 0 bytes, `memory` is set to NULL. */
DIPOLAR_API dipolar_status dipolar_device_allocate(int device, size_t bytes, void **memory,
                                                   dipolar_error *error);

/** Waits for the device's work, which may still be using the memory. `memory` may be NULL. */
DIPOLAR_API void dipolar_device_free(int device, void *memory);

/** Copies to, from or within the device, and returns when the bytes are in place. */
DIPOLAR_API dipolar_status dipolar_device_copy(int device, void *to, const void *from, size_t bytes,
                                               dipolar_error *error);

/** Waits for the work in `stream`, a cudaStream_t of the device; if it is NULL, for that in all streams. */
DIPOLAR_API dipolar_status dipolar_device_wait(int device, void *stream, dipolar_error *error);

/** The device that holds `memory`. Host memory is an error. */
DIPOLAR_API dipolar_status dipolar_device_of(const void *memory, int *device, dipolar_error *error);

/* The functions below wait for no work but what they name. A `stream` is a cudaStream_t of the device, and an
 * `event` a cudaEvent_t. */

/** A stream that neither waits for the legacy default stream nor holds it up. */
DIPOLAR_API dipolar_status dipolar_device_create_stream(int device, void **stream, dipolar_error *error);

/** The work in it still runs. `stream` may be NULL. */
DIPOLAR_API void dipolar_device_destroy_stream(int device, void *stream);

/** Whether work that is put into the legacy default stream waits for what `stream` holds. */
DIPOLAR_API dipolar_status dipolar_device_is_blocking(int device, void *stream, int *is_blocking,
                                                      dipolar_error *error);

/** A new event, which happens when all that `stream` holds now has run. */
DIPOLAR_API dipolar_status dipolar_device_record_event(int device, void *stream, void **event,
                                                       dipolar_error *error);

/** Streams that follow it still do. `event` may be NULL. */
DIPOLAR_API void dipolar_device_destroy_event(int device, void *event);

/** Holds the later work of `stream` back until `event`. The caller does not wait. */
DIPOLAR_API dipolar_status dipolar_device_follow_event(int device, void *stream, void *event,
                                                       dipolar_error *error);

/** Whether `event` has happened yet. */
DIPOLAR_API dipolar_status dipolar_device_query_event(int device, void *event, int *has_happened,
                                                      dipolar_error *error);

/** Returns when `event` has happened. */
DIPOLAR_API dipolar_status dipolar_device_wait_event(int device, void *event, dipolar_error *error);

/** Memory for the work that follows in `stream`. For 0 bytes, `memory` is set to NULL. */
DIPOLAR_API dipolar_status dipolar_device_allocate_async(int device, size_t bytes, void *stream,
                                                         void **memory, dipolar_error *error);

/** Frees memory of dipolar_device_allocate_async after the work in `stream`, which must follow every use. On
 * a device without memory pools it waits like dipolar_device_free. `memory` may be NULL. */
DIPOLAR_API void dipolar_device_free_async(int device, void *memory, void *stream);

/** Enqueues a copy to, from or within the device. With pageable host memory it may wait for `stream`. */
DIPOLAR_API dipolar_status dipolar_device_copy_async(int device, void *to, const void *from, size_t bytes,
                                                     void *stream, dipolar_error *error);

/** Enqueues the setting of `count` numbers on the device to `value`. */
DIPOLAR_API dipolar_status dipolar_device_fill_async(int device, double *to, double value, int64_t count,
                                                     void *stream, dipolar_error *error);

#endif
