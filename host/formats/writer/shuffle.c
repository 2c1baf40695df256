/* Text number n has the key n / phi modulo 1, with the golden ratio phi. Those with keys below any bound lie
 * evenly among all (Weyl). The texts are dealt onto piles by the leading bits of their keys, and a pile that
 * is too large to be sorted in memory is dealt again by the next bits. */
#include "host/formats/writer/shuffle.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/base/file.h"

#define INVERSE_GOLDEN_RATIO UINT64_C(0x9e3779b97f4a7c15)

enum { KEY_BITS = 64, PILE_BITS = 6, PILES = 1 << PILE_BITS, LEVELS = KEY_BITS / PILE_BITS };

/* On a pile, each text follows its label. */
typedef struct label {
    uint64_t key, length;
} label;

typedef struct pile {
    FILE *file;         /* its earlier texts, or NULL */
    text_buffer latest; /* the others */
    uint64_t count, bytes;
} pile;

typedef struct level {
    pile piles[PILES];
    int next; /* the piles before it have been taken up */
} level;

typedef struct sorted_text {
    uint64_t key;
    text_span text;
} sorted_text;

struct shuffle {
    const char *path;
    size_t memory;
    uint64_t added, taken;
    level levels[LEVELS];
    int depth;
    pile dealt;          /* what is left of the pile that is being dealt onto the deepest level */
    text_buffer loaded;  /* the pile that is being given out, or the text that is being dealt */
    sorted_text *sorted; /* of `loaded` */
    size_t sorted_count, sorted_next;
};

static dipolar_status fail_on_pile(const shuffle *self, dipolar_error *error) {
    return dp_fail_on_file(error, DIPOLAR_ERROR_OUTPUT, self->path, "write a temporary file beside it");
}

static void clear(pile *heap) {
    if (heap->file)
        (void)fclose(heap->file);
    dp_text_free(&heap->latest);
    *heap = (pile){0};
}

shuffle *dp_shuffle_create(const char *path, size_t memory) {
    shuffle *self = calloc(1, sizeof *self);
    if (self) {
        self->path = path;
        self->memory = memory;
    }
    return self;
}

void dp_shuffle_destroy(shuffle *self) {
    if (!self)
        return;
    for (int depth = 0; depth < LEVELS; depth++)
        for (int n = 0; n < PILES; n++)
            clear(&self->levels[depth].piles[n]);
    clear(&self->dealt);
    dp_text_free(&self->loaded);
    free(self->sorted);
    free(self);
}

/* Without a name, the file goes with the process, however that ends. */
static FILE *open_nameless(const char *beside) {
    file_path name = dp_path("", beside, ".XXXXXX");
    const int descriptor = mkstemp(name.text);
    if (descriptor < 0)
        return NULL;
    (void)unlink(name.text);
    (void)fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    FILE *file = fdopen(descriptor, "w+b");
    if (!file)
        (void)close(descriptor);
    return file;
}

static dipolar_status spill(const shuffle *self, pile *heap, dipolar_error *error) {
    if (!heap->file)
        heap->file = open_nameless(self->path);
    const size_t length = heap->latest.length;
    if (!heap->file || fwrite(heap->latest.bytes, 1, length, heap->file) != length || fflush(heap->file) != 0)
        return fail_on_pile(self, error);
    heap->latest.length = 0;
    return DIPOLAR_OK;
}

static dipolar_status deal(shuffle *self, label about, const char *text, dipolar_error *error) {
    const int shift = KEY_BITS - PILE_BITS * (self->depth + 1);
    pile *heap = &self->levels[self->depth].piles[about.key >> shift & (PILES - 1)];
    dp_append(&heap->latest, &about, sizeof about);
    dp_append(&heap->latest, text, about.length);
    heap->count++;
    heap->bytes += sizeof about + about.length;
    if (heap->latest.failed)
        return FAIL_MEMORY(error);
    return heap->latest.length > self->memory / PILES ? spill(self, heap, error) : DIPOLAR_OK;
}

dipolar_status dp_shuffle_add(shuffle *self, text_span text, dipolar_error *error) {
    return deal(self, (label){++self->added * INVERSE_GOLDEN_RATIO, text.length}, text.bytes, error);
}

static dipolar_status read_bytes(const shuffle *self, FILE *file, void *bytes, size_t count,
                                 dipolar_error *error) {
    errno = EIO; /* for a file that ends too early */
    if (fread(bytes, 1, count, file) != count)
        return dp_fail_on_file(error, DIPOLAR_ERROR_OUTPUT, self->path, "read a temporary file beside it");
    return DIPOLAR_OK;
}

static dipolar_status load(shuffle *self, FILE *file, size_t count, dipolar_error *error) {
    self->loaded.length = 0;
    while (self->loaded.length < count) {
        char bytes[1 << 15];
        const size_t left = count - self->loaded.length, wanted = left < sizeof bytes ? left : sizeof bytes;
        TRY(read_bytes(self, file, bytes, wanted, error));
        dp_append(&self->loaded, bytes, wanted);
        if (self->loaded.failed)
            return FAIL_MEMORY(error);
    }
    return DIPOLAR_OK;
}

static dipolar_status deal_one_again(shuffle *self, dipolar_error *error) {
    label about;
    TRY(read_bytes(self, self->dealt.file, &about, sizeof about, error));
    TRY(load(self, self->dealt.file, about.length, error));
    if (--self->dealt.count == 0)
        clear(&self->dealt);
    return deal(self, about, self->loaded.bytes, error);
}

static int by_key(const void *left, const void *right) {
    const uint64_t a = ((const sorted_text *)left)->key, b = ((const sorted_text *)right)->key;
    return (a > b) - (a < b);
}

static dipolar_status sort(shuffle *self, pile *heap, dipolar_error *error) {
    if (heap->file && fseek(heap->file, 0, SEEK_SET) != 0)
        return fail_on_pile(self, error);
    TRY(load(self, heap->file, heap->bytes - heap->latest.length, error));
    dp_append(&self->loaded, heap->latest.bytes, heap->latest.length);
    free(self->sorted);
    self->sorted = malloc(heap->count * sizeof *self->sorted);
    if (self->loaded.failed || !self->sorted)
        return FAIL_MEMORY(error);
    const char *next = self->loaded.bytes;
    for (size_t n = 0; n < heap->count; n++) {
        label about;
        memcpy(&about, next, sizeof about);
        self->sorted[n] = (sorted_text){about.key, {next + sizeof about, about.length}};
        next += sizeof about + about.length;
    }
    qsort(self->sorted, heap->count, sizeof *self->sorted, by_key);
    self->sorted_count = heap->count;
    self->sorted_next = 0;
    clear(heap);
    return DIPOLAR_OK;
}

static dipolar_status begin_to_deal_again(shuffle *self, pile *heap, dipolar_error *error) {
    TRY(spill(self, heap, error));
    if (fseek(heap->file, 0, SEEK_SET) != 0)
        return fail_on_pile(self, error);
    self->dealt = *heap;
    *heap = (pile){0};
    self->levels[++self->depth].next = 0;
    return DIPOLAR_OK;
}

static dipolar_status take_up_next_pile(shuffle *self, dipolar_error *error) {
    while (self->levels[self->depth].next == PILES)
        self->depth--;
    level *deepest = &self->levels[self->depth];
    pile *heap = &deepest->piles[deepest->next++];
    if (heap->count == 0)
        return DIPOLAR_OK;
    const bool is_small = heap->bytes <= self->memory || heap->count == 1 || self->depth + 1 == LEVELS;
    return is_small ? sort(self, heap, error) : begin_to_deal_again(self, heap, error);
}

dipolar_status dp_shuffle_take(shuffle *self, text_span *text, dipolar_error *error) {
    *text = (text_span){0};
    if (dp_shuffle_is_done(self))
        return DIPOLAR_OK;
    if (self->sorted_next == self->sorted_count)
        return self->dealt.count > 0 ? deal_one_again(self, error) : take_up_next_pile(self, error);
    *text = self->sorted[self->sorted_next++].text;
    self->taken++;
    return DIPOLAR_OK;
}

bool dp_shuffle_is_done(const shuffle *self) { return self->taken == self->added; }
