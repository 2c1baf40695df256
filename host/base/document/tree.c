#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/document/document.h"

struct block {
    struct block *previous;
    size_t used, size;
    max_align_t room[];
};

void dp_document_free(document *owner) {
    while (owner->blocks) {
        struct block *last = owner->blocks;
        owner->blocks = last->previous;
        free(last);
    }
}

void *dp_allocate(document *owner, size_t bytes) {
    enum { BLOCK_BYTES = 1 << 16 };
    bytes += -bytes % alignof(max_align_t);
    struct block *last = owner->blocks;
    if (!owner->failed && (!last || last->used + bytes > last->size)) {
        const size_t size = bytes > BLOCK_BYTES ? bytes : BLOCK_BYTES;
        last = calloc(1, sizeof *last + size);
        owner->failed = !last;
        if (last) {
            *last = (struct block){owner->blocks, 0, size};
            owner->blocks = last;
        }
    }
    if (owner->failed)
        return NULL;
    last->used += bytes;
    return (char *)last->room + last->used - bytes;
}

const char *dp_keep(document *owner, const char *text, size_t length) {
    char *kept = dp_allocate(owner, length + 1);
    return kept ? memcpy(kept, text, length) : NULL;
}

static const char *keep_whole(document *owner, const char *text) {
    return text ? dp_keep(owner, text, strlen(text)) : NULL;
}

static void append(node *parent, node *child) {
    *(parent->last ? &parent->last->next : &parent->first) = child;
    parent->last = child;
    parent->count++;
    child->parent = parent;
}

static node *add(document *owner, node *parent, const char *key, node content) {
    content.key = keep_whole(owner, key);
    content.text = keep_whole(owner, content.text);
    node *made = dp_allocate(owner, sizeof *made);
    if (!made)
        return NULL;
    *made = content;
    if (parent)
        append(parent, made);
    return made;
}

node *dp_add(document *owner, node *parent, const char *key, node_kind kind) {
    return add(owner, parent, key, (node){.kind = kind});
}

node *dp_add_text(document *owner, node *parent, const char *key, const char *text) {
    return add(owner, parent, key, (node){.kind = text ? NODE_TEXT : NODE_NULL, .text = text});
}

node *dp_add_number(document *owner, node *parent, const char *key, double number) {
    return add(owner, parent, key, (node){.kind = NODE_NUMBER, .number = number});
}

node *dp_add_count(document *owner, node *parent, const char *key, uint64_t count) {
    return add(owner, parent, key, (node){.kind = NODE_COUNT, .count = count});
}

node *dp_add_flag(document *owner, node *parent, const char *key, bool flag) {
    return add(owner, parent, key, (node){.kind = NODE_FLAG, .count = flag});
}

/* NOLINTNEXTLINE(misc-no-recursion): trees are at most twice MOST_DEPTH deep. */
node *dp_add_copy(document *owner, node *parent, const char *key, const node *original) {
    const node content = {.kind = original->kind,
                          .line = original->line,
                          .source = keep_whole(owner, original->source),
                          .text = original->text,
                          .count = original->first ? 0 : original->count};
    node *copy = add(owner, parent, key, content);
    FOR_EACH (child, original)
        (void)dp_add_copy(owner, copy, child->key, child);
    return copy;
}

node *dp_find(const node *map, const char *key) {
    if (map && map->kind == NODE_MAP)
        FOR_EACH (child, map)
            if (strcmp(child->key, key) == 0)
                return child;
    return NULL;
}

void dp_remove(node *child) {
    if (!child)
        return;
    node *parent = child->parent;
    node *previous = NULL;
    for (node *sibling = parent->first; sibling != child; sibling = sibling->next)
        previous = sibling;
    *(previous ? &previous->next : &parent->first) = child->next;
    if (parent->last == child)
        parent->last = previous;
    parent->count--;
}

void dp_splice(node *list, node *other) {
    FOR_EACH (item, other)
        append(list, item);
    dp_reset(other, NODE_LIST);
}

void dp_reset(node *old, node_kind kind) {
    old->kind = kind;
    old->first = old->last = NULL;
    old->count = 0;
}
