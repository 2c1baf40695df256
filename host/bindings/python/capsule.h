/* The structs of DLPack 1, whose layout is that standard's. declare.py reads them for cffi too. */
#ifndef DIPOLAR_HOST_BINDINGS_PYTHON_CAPSULE_H
#define DIPOLAR_HOST_BINDINGS_PYTHON_CAPSULE_H

#include <stdint.h>

typedef struct dlpack_array {
    void *data;
    int32_t device_type, device;
    int32_t dimensions;
    uint8_t type_code, bits;
    uint16_t lanes;
    int64_t *shape;
    int64_t *strides; /* in elements; NULL for C order */
    uint64_t byte_offset;
} dlpack_array;

/* DLManagedTensor */
typedef struct dlpack_legacy {
    dlpack_array array;
    void *owner;
    void (*deleter)(struct dlpack_legacy *);
} dlpack_legacy;

/* DLManagedTensorVersioned. Another major version may change what follows the deleter. */
typedef struct dlpack_versioned {
    uint32_t major, minor;
    void *owner;
    void (*deleter)(struct dlpack_versioned *);
    uint64_t flags;
    dlpack_array array;
} dlpack_versioned;

#endif
