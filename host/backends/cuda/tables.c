#include "host/backends/cuda/tables.h"

#include <stdlib.h>
#include <string.h>

/* Beyond these, the table that was used longest ago makes way. */
enum { MOST_TABLES = 1024, MOST_TABLE_BYTES = 256 << 20 };

/* A table's kernel for one choice of inputs and outputs. */
typedef struct variant {
    struct variant *next;
    batch_shape shape;
    specialised_code code;
} variant;

/* A plan may be destroyed and another take its address, so a table is known by its contents. */
struct resident_table {
    resident_table *next;
    arena on_device;
    variant *variants;
    char contents[];
};

const leg_table *dp_cuda_table_address(const resident_table *table) {
    return (const leg_table *)table->on_device.memory;
}

/* Releases the table at `link`, and all after it. */
static void release_from(resident_table **link) {
    while (*link) {
        resident_table *table = *link;
        *link = table->next;
        for (variant *next = NULL, *one = table->variants; one; one = next) {
            next = one->next;
            dp_cuda_unload(&one->code);
            free(one);
        }
        (void)dp_cuda_resize(&table->on_device, 0, NULL);
        free(table);
    }
}

void dp_cuda_release_tables(cuda_state *state) { release_from(&state->tables); }

static dipolar_status make_room(cuda_state *state, size_t bytes, dipolar_error *error) {
    resident_table **link = &state->tables;
    for (int count = 1; *link; link = &(*link)->next) {
        bytes += (*link)->on_device.bytes;
        if (++count > MOST_TABLES || bytes > MOST_TABLE_BYTES)
            break;
    }
    if (*link)
        CUDA_TRY(dp_cuda_drain(state), "waiting for earlier work");
    release_from(link);
    return DIPOLAR_OK;
}

/* On a stream of its own, so that it waits for no other work. */
static dipolar_status upload(const cuda_state *state, const task *job, resident_table *table,
                             dipolar_error *error) {
    memcpy(table->contents, job->table, job->table_bytes);
    TRY(dp_cuda_resize(&table->on_device, job->table_bytes, error));
    CUDA_TRY(cudaMemcpyAsync(table->on_device.memory, job->table, job->table_bytes, cudaMemcpyHostToDevice,
                             state->table_stream),
             "uploading the plan");
    return dp_cuda_check(cudaStreamSynchronize(state->table_stream), "uploading the plan", error);
}

static resident_table *take_out(cuda_state *state, const task *job) {
    for (resident_table **link = &state->tables; *link; link = &(*link)->next) {
        resident_table *table = *link;
        if (table->on_device.bytes == job->table_bytes &&
            memcmp(table->contents, job->table, job->table_bytes) == 0) {
            *link = table->next;
            return table;
        }
    }
    return NULL;
}

dipolar_status dp_cuda_find_table(cuda_state *state, const task *job, resident_table **table,
                                  dipolar_error *error) {
    *table = take_out(state, job);
    if (!*table) {
        TRY(make_room(state, job->table_bytes, error));
        *table = calloc(1, sizeof **table + job->table_bytes);
        if (!*table)
            return FAIL_MEMORY(error);
        const dipolar_status status = upload(state, job, *table, error);
        if (status != DIPOLAR_OK) {
            release_from(table);
            return status;
        }
    }
    (*table)->next = state->tables;
    state->tables = *table;
    return DIPOLAR_OK;
}

/* NULL if there is no memory. */
static variant *variant_for(resident_table *table, const task *job) {
    batch_shape shape = {.kernel = job->kernel, .generates = job->generates};
    for (int id = 0; id < FIELD_COUNT; id++)
        shape.rows[id] = (int32_t)job->arrays.fields[id].rows;
    for (variant *known = table->variants; known; known = known->next)
        if (memcmp(&known->shape, &shape, sizeof shape) == 0)
            return known;
    variant *added = malloc(sizeof *added);
    if (added) {
        *added = (variant){.next = table->variants, .shape = shape};
        table->variants = added;
    }
    return added;
}

dipolar_status dp_cuda_choose_entries(dipolar_engine *engine, resident_table *table, const task *job,
                                      int64_t events_left, batch_entries *entries, dipolar_error *error) {
    const cuda_entries *general = dp_cuda_general_entries(engine->state, job->table->count, job->kernel);
    if (!general)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "the device has no such kernel for %d legs",
                    job->table->count);
    *entries = (batch_entries){general->run[job->kernel], general->generate};
    if (job->fixed.bytes == 0)
        return DIPOLAR_OK;
    variant *own = variant_for(table, job);
    if (!own)
        return FAIL_MEMORY(error);
    const kernel_source source = {.table = job->table, .fixed = job->fixed, .batch = &own->shape};
    TRY(dp_cuda_specialise(engine, &source, events_left, job->count, &own->code, error));
    if (own->code.library)
        *entries = (batch_entries){own->code.entries[ENTRY_RUN], own->code.entries[ENTRY_GENERATE]};
    return DIPOLAR_OK;
}
