/* kernels/targets/cuda/specialised.h says what must be defined here. */
#include "host/backends/cuda/source.h"

#include <inttypes.h>
#include <string.h>

/* The last word may be incomplete. The zeros at the end are left to the compiler. */
static void write_words(const char *name, const void *memory, size_t bytes, text_buffer *text) {
    const unsigned char *all = memory;
    size_t used = bytes;
    while (used > 0 && all[used - 1] == 0)
        used--;
    dp_print(text, "static __device__ const unsigned long long %s[%zu] = {", name, (bytes + 7) / 8);
    for (size_t at = 0; at < used; at += 8) {
        uint64_t word = 0;
        memcpy(&word, all + at, used - at < 8 ? used - at : 8);
        dp_print(text, "%s%#" PRIx64 ",", at % 64 == 0 ? "\n" : "", word);
    }
    dp_print(text, "};\n");
}

static void write_shape(const batch_shape *shape, text_buffer *text) {
    dp_print(text, "#define KERNEL_NUMBER %d\n%s#define FIELDS", shape->kernel,
             shape->generates ? "#define GENERATES\n" : "");
    for (int id = 0; id < FIELD_COUNT; id++)
        if (shape->rows[id] > 0)
            dp_print(text, " GIVEN(%d, %d),", id, shape->rows[id]);
        else
            dp_print(text, " {},");
    dp_print(text, "\n");
}

void dp_write_kernel_source(const kernel_source *source, text_buffer *text) {
    enum { LEAST_ROOM = 4 }; /* so that no array is empty */
    const int legs = source->table->count;
    dp_print(text, "/* headers: %s */\n#define DIPOLAR_LEG_ROOM %d\n%s", dp_embedded_checksum,
             legs > LEAST_ROOM ? legs : LEAST_ROOM, source->fixed.unrolls ? "#define DIPOLAR_UNROLLS\n" : "");
    write_words("TABLE", source->table, source->fixed.bytes, text);
    if (source->batch)
        write_shape(source->batch, text);
    else
        write_words("ANALYSIS", source->analysis, source->analysis_bytes, text);
    dp_print(text, "#include \"kernels/targets/cuda/specialised.h\"\n");
}
