/* From the files of a set to the kernels' table. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "host/integrator/pdf/axis.h"
#include "host/integrator/pdf/lhapdf/lhapdf.h"
#include "host/integrator/pdf/pdf.h"
#include "host/model/particles.h"

enum { PADDING = STENCIL - 1, CACHE_LINE = 64 };

struct dipolar_pdf {
    dipolar_pdf_info info;
    set_files files;
    densities_table *table;
};

/* What is needed only while loading. */
typedef struct loader {
    line_source info, member;
    metadata keys;
    pdf_grid grid;
} loader;

static dipolar_status read_keys(metadata *keys, line_source *source, const char *path, bool is_header,
                                dipolar_error *error) {
    TRY(dp_lines_open(source, path, error));
    return dp_metadata_read(keys, source, path, is_header, error);
}

static dipolar_status require_default(const metadata *keys, const char *key, const char *value,
                                      dipolar_error *error) {
    const metadata_entry *entry = dp_metadata_find(keys, key);
    if (entry && strcasecmp(entry->value, value) != 0)
        return FAIL_AT_KEY(entry, error, "is '%.40s'; only %s is supported", entry->value, value);
    return DIPOLAR_OK;
}

static dipolar_status read_files(loader *from, dipolar_pdf *pdf, dipolar_error *error) {
    dipolar_pdf_info *info = &pdf->info;
    TRY(read_keys(&from->keys, &from->info, pdf->files.info, false, error));
    TRY(dp_metadata_integer(&from->keys, "NumMembers", 1, INT32_MAX, &info->members, error));
    if (info->members > 0 && info->member >= info->members)
        return FAIL(error, DIPOLAR_ERROR_INPUT, "the PDF set %s has no member %d; its members are 0 to %d",
                    info->name, info->member, info->members - 1);
    TRY(read_keys(&from->keys, &from->member, pdf->files.member, true, error));
    TRY(require_default(&from->keys, "Format", "lhagrid1", error));
    TRY(require_default(&from->keys, "Interpolator", "logcubic", error));
    TRY(require_default(&from->keys, "Extrapolator", "continuation", error));
    TRY(dp_metadata_integer(&from->keys, "Particle", -INT32_MAX, INT32_MAX, &info->particle, error));
    /* Unpublished sets often have a placeholder here, which does no harm. */
    int index = 0;
    if (dp_metadata_integer(&from->keys, "SetIndex", 1, INT32_MAX / 2, &index, NULL) == DIPOLAR_OK &&
        index > 0)
        info->id = index + info->member;
    return dp_read_grid(&from->member, &from->grid, error);
}

/* Lays the values out as PDF_VALUES_OFFSET describes. */
static densities_table *tabulate_grid(const pdf_grid *grid) {
    size_t slots = PDF_SLOTS;
    while (slots > 1 && !grid->has_slot[slots - 1])
        slots--;
    const size_t planes = (slots + PLANE_SLOTS - 1) / PLANE_SLOTS;
    const size_t rows = (size_t)grid->x_count + PADDING, columns = (size_t)grid->q2_count + PADDING;
    const size_t bytes = PDF_VALUES_OFFSET + planes * rows * columns * PLANE_SLOTS * sizeof(double);
    densities_table *table = aligned_alloc(CACHE_LINE, offsetof(densities_table, pdf) + bytes);
    if (!table)
        return NULL;
    memset(table, 0, offsetof(densities_table, pdf) + bytes);
    table->pdf.bytes = (int64_t)bytes;
    table->pdf.slots = (int64_t)slots;
    dp_build_axis(&table->pdf.x, grid->x, grid->x_count);
    dp_build_axis(&table->pdf.q2, grid->q2, grid->q2_count);
    double(*values)[PLANE_SLOTS] = (void *)((char *)&table->pdf + PDF_VALUES_OFFSET);
    for (size_t i = 0; i < rows - PADDING; i++)
        for (size_t j = 0; j < columns - PADDING; j++)
            for (size_t slot = 0; slot < slots; slot++)
                values[(slot / PLANE_SLOTS * rows + i + 1) * columns + j + 1][slot % PLANE_SLOTS] =
                    grid->values[j * (rows - PADDING) + i][slot];
    return table;
}

/* LHAPDF's key ForcePositive chooses a lower bound for x f. */
static dipolar_status set_floors(const loader *from, pdf_table *table, dipolar_error *error) {
    static const double FLOORS[] = {-INFINITY, 0, 1e-10};
    int force_positive = 0;
    TRY(dp_metadata_integer(&from->keys, "ForcePositive", 0, 2, &force_positive, error));
    for (int slot = 0; slot < PDF_SLOTS; slot++)
        table->floor[slot] = from->grid.has_slot[slot] ? FLOORS[force_positive] : 0;
    return DIPOLAR_OK;
}

/* FNV-1a, over the numbers of the files alone: what we derive from them may vary with the maths library. */
static uint64_t add_to_checksum(uint64_t sum, const void *data, size_t bytes) {
    for (const unsigned char *byte = data; bytes > 0; bytes--)
        sum = (sum ^ *byte++) * 0x100000001b3;
    return sum;
}

static uint64_t checksum(const loader *from) {
    const pdf_grid *grid = &from->grid;
    uint64_t sum = add_to_checksum(0xcbf29ce484222325, grid->x, sizeof grid->x);
    sum = add_to_checksum(sum, grid->q2, sizeof grid->q2);
    sum = add_to_checksum(sum, grid->values,
                          (size_t)grid->x_count * (size_t)grid->q2_count * sizeof *grid->values);
    for (const metadata_entry *entry = from->keys.entries; entry < from->keys.entries + from->keys.count;
         entry++) {
        sum = add_to_checksum(sum, entry->key, strlen(entry->key) + 1);
        sum = add_to_checksum(sum, entry->value, strlen(entry->value) + 1);
    }
    return sum;
}

/* A key that only describes the set does not keep it from loading, whatever it holds. */
static int described_as(const loader *from, const char *key, int most, int unknown) {
    int value = unknown;
    return dp_metadata_integer(&from->keys, key, 0, most, &value, NULL) == DIPOLAR_OK ? value : unknown;
}

static dipolar_status load(loader *from, const char *set, dipolar_pdf *pdf, dipolar_error *error) {
    dipolar_pdf_info *info = &pdf->info;
    const pdf_grid *grid = &from->grid;
    TRY(dp_find_set(set, info->member, &pdf->files, error));
    TRY(read_files(from, pdf, error));
    pdf->table = tabulate_grid(grid);
    if (!pdf->table)
        return FAIL_MEMORY(error);
    TRY(set_floors(from, &pdf->table->pdf, error));
    TRY(dp_read_coupling(&from->keys, &pdf->table->pdf.coupling, error));

    for (int quark = 1; quark <= QUARK_FLAVOURS; quark++)
        if (grid->has_slot[PDF_SLOT(quark)])
            info->quark_flavours = quark;
    info->has_alpha_s = pdf->table->pdf.coupling.kind != COUPLING_ABSENT;
    info->x_min = grid->x[0];
    info->x_max = grid->x[grid->x_count - 1];
    info->q_min = sqrt(grid->q2[0]);
    info->q_max = sqrt(grid->q2[grid->q2_count - 1]);
    info->checksum = checksum(from);
    info->order = described_as(from, "OrderQCD", 3, -1);
    info->active_flavours = described_as(from, "NumFlavors", QUARK_FLAVOURS, 0);
    return DIPOLAR_OK;
}

dipolar_status dipolar_pdf_load(const char *set, int member, dipolar_pdf **pdf, dipolar_error *error) {
    REQUIRE(pdf, error);
    *pdf = NULL;
    REQUIRE(set, error);
    dipolar_pdf *made = calloc(1, sizeof *made);
    loader *from = made ? calloc(1, sizeof *from) : NULL;
    if (!from) {
        free(made);
        return FAIL_MEMORY(error);
    }
    made->info = (dipolar_pdf_info){
        .name = made->files.name, .path = made->files.member, .member = member, .particle = PROTON_CODE};
    const dipolar_status status = load(from, set, made, error);
    dp_lines_close(&from->info);
    dp_lines_close(&from->member);
    dp_metadata_clear(&from->keys);
    free(from->grid.values);
    free(from);
    if (status == DIPOLAR_OK)
        *pdf = made;
    else
        dipolar_pdf_destroy(made);
    return status;
}

void dipolar_pdf_destroy(dipolar_pdf *pdf) {
    if (pdf)
        free(pdf->table);
    free(pdf);
}

const dipolar_pdf_info *dipolar_pdf_describe(const dipolar_pdf *pdf) { return pdf ? &pdf->info : NULL; }

const densities_table *dp_densities_table(const dipolar_pdf *pdf) { return pdf->table; }
