/* The ownership of DLPack's capsules. A deleter may be called while an exception is on its way, or after the
 * interpreter has ended, and a callback written in Python survives neither. */
#include "capsule.h"

#include <stdbool.h>
#include <stddef.h>

/* These are in Python's stable ABI, so one build serves every version, and needs none of its headers. */
typedef struct python_object python_object;
int Py_IsInitialized(void);
void Py_IncRef(python_object *object);
void Py_DecRef(python_object *object);
int PyGILState_Ensure(void);
void PyGILState_Release(int state);
void PyErr_Fetch(python_object **type, python_object **value, python_object **traceback);
void PyErr_Restore(python_object *type, python_object *value, python_object *traceback);
python_object *PyCapsule_New(void *pointer, const char *name, void (*destructor)(python_object *));
int PyCapsule_IsValid(python_object *capsule, const char *name);
void *PyCapsule_GetPointer(python_object *capsule, const char *name);
int PyCapsule_SetName(python_object *capsule, const char *name);

/* For _dlpack.py, which calls them with the GIL. */
#define EXPORTED __attribute__((visibility("default")))
EXPORTED python_object *dipolar_capsule_wrap(void *tensor, bool is_versioned, python_object *owner);
EXPORTED void *dipolar_capsule_peek(python_object *capsule, bool is_versioned);
EXPORTED python_object *dipolar_capsule_take(python_object *capsule, bool is_versioned);

static const char *fresh_name(bool is_versioned) { return is_versioned ? "dltensor_versioned" : "dltensor"; }

static const char *used_name(bool is_versioned) {
    return is_versioned ? "used_dltensor_versioned" : "used_dltensor";
}

/* The tensor, or NULL unless this is a capsule of that kind which nobody has taken. */
void *dipolar_capsule_peek(python_object *capsule, bool is_versioned) {
    const char *name = fresh_name(is_versioned);
    return PyCapsule_IsValid(capsule, name) ? PyCapsule_GetPointer(capsule, name) : NULL;
}

static void destroy_capsule(python_object *capsule) {
    python_object *type = NULL, *value = NULL, *traceback = NULL;
    PyErr_Fetch(&type, &value, &traceback);
    dlpack_legacy *legacy = dipolar_capsule_peek(capsule, false);
    dlpack_versioned *versioned = dipolar_capsule_peek(capsule, true);
    if (legacy && legacy->deleter)
        legacy->deleter(legacy);
    if (versioned && versioned->deleter)
        versioned->deleter(versioned);
    PyErr_Restore(type, value, traceback);
}

static void release(python_object *owner) {
    if (!Py_IsInitialized())
        return;
    const int state = PyGILState_Ensure();
    Py_DecRef(owner);
    PyGILState_Release(state);
}

static void delete_legacy(dlpack_legacy *tensor) { release(tensor->owner); }
static void delete_versioned(dlpack_versioned *tensor) { release(tensor->owner); }

/* For a consumer. `owner` holds the tensor and its memory, and lives until the deleter is called. */
python_object *dipolar_capsule_wrap(void *tensor, bool is_versioned, python_object *owner) {
    if (is_versioned) {
        ((dlpack_versioned *)tensor)->owner = owner;
        ((dlpack_versioned *)tensor)->deleter = delete_versioned;
    } else {
        ((dlpack_legacy *)tensor)->owner = owner;
        ((dlpack_legacy *)tensor)->deleter = delete_legacy;
    }
    python_object *capsule = PyCapsule_New(tensor, fresh_name(is_versioned), destroy_capsule);
    if (capsule)
        Py_IncRef(owner);
    return capsule;
}

/* Marks a producer's capsule as used, and returns one of ours, whose end calls the deleter. */
python_object *dipolar_capsule_take(python_object *capsule, bool is_versioned) {
    const char *name = fresh_name(is_versioned);
    void *tensor = PyCapsule_GetPointer(capsule, name);
    python_object *ours = tensor ? PyCapsule_New(tensor, name, destroy_capsule) : NULL;
    if (ours)
        (void)PyCapsule_SetName(capsule, used_name(is_versioned));
    return ours;
}
