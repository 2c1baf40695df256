/* A tree of maps, lists and scalars: what a card or a stored result is read into, and JSON is written from.
 */
#ifndef DIPOLAR_HOST_BASE_DOCUMENT_DOCUMENT_H
#define DIPOLAR_HOST_BASE_DOCUMENT_DOCUMENT_H

#include "host/base/error.h"
#include "host/base/text.h"

typedef enum node_kind {
    NODE_NULL,
    NODE_PLAIN, /* A scalar without quotes, whose type is settled when it is read (see values.h). */
    NODE_TEXT,
    NODE_NUMBER,
    NODE_COUNT,
    NODE_FLAG,
    NODE_LIST,
    NODE_MAP
} node_kind;

typedef struct node node;
struct node {
    node_kind kind;
    int line;           /* From 1; 0 for a node that comes from no file. */
    const char *source; /* The file's name, or the override; NULL for a node that the program made. */
    const char *key;    /* In a map. */
    const char *text;
    union {
        double number;
        uint64_t count; /* Also of a flag, and of the children of a list or a map. */
    };
    node *parent, *next, *first, *last;
};

/* NOLINTNEXTLINE(bugprone-macro-parentheses): `child` is declared here. */
#define FOR_EACH(child, container) for (node *child = (container)->first; child; child = child->next)

/* Owns nodes and their text. Start from {0}. Once memory has run out, `failed` is set, and the functions that
 * make nodes give NULL and ignore a NULL, so that it is enough to check at the end. */
typedef struct document {
    struct block *blocks;
    bool failed;
    dipolar_error
        doubt; /* about text that was read, and may mean something else; status DIPOLAR_OK if none */
} document;

void dp_document_free(document *owner);

/* Zeroed. */
void *dp_allocate(document *owner, size_t bytes);
const char *dp_keep(document *owner, const char *text, size_t length);

/* These append to `parent`, unless it is NULL. `key` is NULL in a list. Strings are copied. */
node *dp_add(document *owner, node *parent, const char *key, node_kind kind);
node *dp_add_text(document *owner, node *parent, const char *key, const char *text);
node *dp_add_number(document *owner, node *parent, const char *key, double number);
node *dp_add_count(document *owner, node *parent, const char *key, uint64_t count);
node *dp_add_flag(document *owner, node *parent, const char *key, bool flag);
node *dp_add_copy(document *owner, node *parent, const char *key, const node *original);

/* NULL if `map` is NULL, is no map, or lacks the key. */
node *dp_find(const node *map, const char *key);

/* The child keeps its `next`, so a loop may go on from it. */
void dp_remove(node *child);

/* Moves the items of `other`, a list of the same document, to the end of `list`. */
void dp_splice(node *list, node *other);

/* Makes it an empty node of this kind, where it stands. */
void dp_reset(node *old, node_kind kind);

enum { MOST_DEPTH = 8, MOST_KEYS = 256 };

/* Reads one YAML document, or JSON, as tidy.h leaves it. Aliases, tags and repeated keys are refused. With
 * `has_lines`, messages and nodes have line numbers. */
dipolar_status dp_parse_yaml(document *owner, const char *source, bool has_lines, const char *bytes,
                             size_t length, int most_nodes, node **root, dipolar_error *error);

/* On one line, or for a file with the outer `spread` levels on a line per member. */
void dp_print_json(text_buffer *text, const node *root, int spread);

/* Whether they give the same JSON, but for the order of keys. */
bool dp_same(const node *a, const node *b);

#endif
