/* Builds a tree from libyaml's events, so that input past a limit is refused before it is stored. */
#include <string.h>
#include <yaml.h>

#include "host/base/document/tidy.h"
#include "host/base/document/values.h"

/* Within brackets, YAML ends a value at a comma, even at a decimal one. These are the clues to that. */
typedef struct comma_clues {
    yaml_mark_t end;  /* Of the last scalar that had any text. */
    node *integer;    /* The last value, if it is whole and a comma and digits follow it without a space. */
    const node *pair; /* In the open list, the first such. */
    bool has_spaces;  /* Other commas of that list have a space after them. */
    bool has_chain;   /* It has the like of 1,2,3, which is no number. */
} comma_clues;

typedef struct builder {
    document *owner;
    node place; /* The source, and the line of the current event. */
    bool has_lines;
    int nodes_left;
    int depth;
    node *root;
    node *open;    /* The list or map that is being filled. */
    node *pending; /* The member of a map whose key has been read, but not yet its value. */
    comma_clues commas;
} builder;

static bool is_null(const char *text) {
    return !*text || strcmp(text, "~") == 0 || strcmp(text, "null") == 0;
}

static dipolar_status add_node(builder *tree, const char *key, node **made, dipolar_error *error) {
    if (tree->nodes_left-- == 0)
        return FAIL_NODE(&tree->place, error, "there are more values than the limit allows");
    *made = dp_add(tree->owner, tree->open, key, NODE_NULL);
    if (!*made)
        return FAIL_MEMORY(error);
    (*made)->source = tree->place.source;
    (*made)->line = tree->place.line;
    return DIPOLAR_OK;
}

static bool expects_key(const builder *tree) {
    return tree->open && tree->open->kind == NODE_MAP && !tree->pending;
}

static dipolar_status take_key(builder *tree, const char *key, dipolar_error *error) {
    const node *earlier = dp_find(tree->open, key);
    if (earlier && tree->has_lines)
        return FAIL_NODE(&tree->place, error, "'%.60s' is given twice; it is also in line %d", key,
                         earlier->line);
    if (earlier)
        return FAIL_NODE(&tree->place, error, "'%.60s' is given twice", key);
    if (tree->open->count == MOST_KEYS)
        return FAIL_NODE(&tree->place, error, "a map has more keys than the limit of %d", MOST_KEYS);
    return add_node(tree, key, &tree->pending, error);
}

static dipolar_status take_value(builder *tree, node_kind kind, const char *text, dipolar_error *error) {
    node *value = tree->pending;
    tree->pending = NULL;
    if (!tree->open && tree->root)
        return kind == NODE_NULL ? DIPOLAR_OK
                                 : FAIL_NODE(&tree->place, error, "a second YAML document begins here");
    if (!value)
        TRY(add_node(tree, NULL, &value, error));
    if (!tree->root)
        tree->root = value;
    value->kind = kind;
    value->text = text;
    if (kind != NODE_LIST && kind != NODE_MAP)
        return DIPOLAR_OK;
    tree->open = value;
    if (++tree->depth > MOST_DEPTH)
        return FAIL_NODE(&tree->place, error, "lists and maps are nested deeper than the limit of %d",
                         MOST_DEPTH);
    return DIPOLAR_OK;
}

/* To YAML, {t:173} is the key "t:173" without a value. Nobody means that. */
static dipolar_status split_tight_pair(builder *tree, dipolar_error *error) {
    const char *pair = tree->pending->key;
    const size_t length = strcspn(pair, ":");
    const char *key = dp_keep(tree->owner, pair, length);
    if (!key)
        return FAIL_MEMORY(error);
    dp_remove(tree->pending);
    TRY(take_key(tree, key, error));
    return take_value(tree, NODE_PLAIN, pair + length + 1, error);
}

static bool is_digits(const char *text) { return *text && !text[strspn(text, "0123456789")]; }

static bool is_integer(const node *value) {
    return value && value->kind == NODE_PLAIN && is_digits(value->text + (*value->text == '-'));
}

static void watch_commas(builder *tree, const yaml_event_t *event, const char *text) {
    comma_clues *clues = &tree->commas;
    node *last = tree->open && !tree->pending ? tree->open->last : NULL;
    const bool follows = last && event->start_mark.line == clues->end.line;
    const bool is_tight = follows && event->start_mark.column == clues->end.column + 1;
    clues->has_spaces |= follows && !is_tight;
    clues->has_chain |= is_tight && clues->integer;
    clues->integer = is_tight && is_integer(last) && is_digits(text) ? last : NULL;
    if (!clues->pair)
        clues->pair = clues->integer;
    clues->end = event->end_mark;
}

/* To YAML, {t: 172,5} has a second key, "5", without a value. */
static dipolar_status join_decimals(builder *tree, dipolar_error *error) {
    node *number = tree->commas.integer;
    text_buffer joined = {0};
    dp_print(&joined, "%s,%s", number->text, tree->pending->key);
    number->text = joined.failed ? NULL : dp_keep(tree->owner, joined.bytes, joined.length);
    dp_text_free(&joined);
    dp_remove(tree->pending);
    tree->pending = tree->commas.integer = NULL;
    return number->text ? DIPOLAR_OK : FAIL_MEMORY(error);
}

/* [0, 2,5, 10] has four numbers, though three may be meant. */
static void doubt_list_commas(const builder *tree) {
    const node *pair = tree->commas.pair;
    if (pair && pair->next && tree->commas.has_spaces && !tree->commas.has_chain)
        dp_describe_node(pair, &tree->owner->doubt,
                         "'%.40s,%.40s' is taken as two numbers; if it is one, write a decimal point",
                         pair->text, pair->next->text);
}

static dipolar_status take_scalar(builder *tree, const yaml_event_t *event, dipolar_error *error) {
    const char *text = (const char *)event->data.scalar.value;
    const size_t length = event->data.scalar.length;
    if (strlen(text) != length)
        return FAIL_NODE(&tree->place, error, "text cannot hold a NUL character");
    if (length > 0)
        watch_commas(tree, event, text);
    if (expects_key(tree))
        return take_key(tree, text, error);
    const bool is_plain = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    if (is_plain && length == 0 && tree->pending && strchr(tree->pending->key, ':'))
        return split_tight_pair(tree, error);
    if (is_plain && length == 0 && tree->pending && tree->commas.integer)
        return join_decimals(tree, error);
    if (is_plain && is_null(text))
        return take_value(tree, NODE_NULL, NULL, error);
    text = dp_keep(tree->owner, text, length);
    return text ? take_value(tree, is_plain ? NODE_PLAIN : NODE_TEXT, text, error) : FAIL_MEMORY(error);
}

static bool has_tag(const yaml_event_t *event) {
    return (event->type == YAML_SCALAR_EVENT && event->data.scalar.tag) ||
           (event->type == YAML_SEQUENCE_START_EVENT && event->data.sequence_start.tag) ||
           (event->type == YAML_MAPPING_START_EVENT && event->data.mapping_start.tag);
}

static dipolar_status take_event(builder *tree, const yaml_event_t *event, dipolar_error *error) {
    tree->place.line = tree->has_lines ? (int)event->start_mark.line + 1 : 0;
    if (has_tag(event))
        return FAIL_NODE(&tree->place, error, "YAML tags are not read; quote text that starts with '!'");
    if (event->type == YAML_SEQUENCE_END_EVENT)
        doubt_list_commas(tree);
    if (event->type != YAML_SCALAR_EVENT)
        tree->commas = (comma_clues){.end.line = SIZE_MAX};
    switch (event->type) {
    case YAML_ALIAS_EVENT:
        return FAIL_NODE(&tree->place, error, "YAML aliases are not read; write out the value of *%.60s",
                         (const char *)event->data.alias.anchor);
    case YAML_SCALAR_EVENT:
        return take_scalar(tree, event, error);
    case YAML_SEQUENCE_START_EVENT:
    case YAML_MAPPING_START_EVENT:
        if (expects_key(tree))
            return FAIL_NODE(&tree->place, error, "a key must be a word, not a list or a map");
        return take_value(tree, event->type == YAML_MAPPING_START_EVENT ? NODE_MAP : NODE_LIST, NULL, error);
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT:
        tree->open = tree->open ? tree->open->parent : NULL;
        tree->depth--;
        return DIPOLAR_OK;
    default:
        return DIPOLAR_OK;
    }
}

static dipolar_status fail_syntax(builder *tree, const yaml_parser_t *parser, const char *bytes,
                                  dipolar_error *error) {
    if (parser->error == YAML_MEMORY_ERROR)
        return FAIL_MEMORY(error);
    if (parser->error == YAML_READER_ERROR) {
        tree->place.line = tree->has_lines;
        for (size_t i = 0; tree->has_lines && i < parser->problem_offset; i++)
            tree->place.line += bytes[i] == '\n';
        return FAIL_NODE(&tree->place, error, "this is not text in UTF-8 or UTF-16 (%s); save it as UTF-8",
                         parser->problem);
    }
    const int begun = (int)parser->context_mark.line + 1;
    tree->place.line = tree->has_lines ? (int)parser->problem_mark.line + 1 : 0;
    const int next = parser->buffer.pointer < parser->buffer.last ? *parser->buffer.pointer : 0;
    if (next == '\t')
        return FAIL_NODE(&tree->place, error, "the indentation mixes tabs and spaces; use spaces alone");
    if (next == '`' || next == '@' || next == '%')
        return FAIL_NODE(&tree->place, error, "not valid YAML: nothing can begin with '%c'", next);
    if (parser->context && tree->has_lines && begun != tree->place.line)
        return FAIL_NODE(&tree->place, error, "not valid YAML: %s, %s from line %d", parser->problem,
                         parser->context, begun);
    return FAIL_NODE(&tree->place, error, "not valid YAML: %s", parser->problem);
}

static dipolar_status build(builder *tree, yaml_parser_t *parser, const char *bytes, dipolar_error *error) {
    for (bool ended = false; !ended;) {
        yaml_event_t event;
        if (!yaml_parser_parse(parser, &event))
            return fail_syntax(tree, parser, bytes, error);
        const dipolar_status status = take_event(tree, &event, error);
        ended = event.type == YAML_STREAM_END_EVENT;
        yaml_event_delete(&event);
        TRY(status);
    }
    return tree->root ? DIPOLAR_OK : take_value(tree, NODE_NULL, NULL, error);
}

static dipolar_status parse(builder *tree, const text_buffer *text, dipolar_error *error) {
    yaml_parser_t parser;
    if (text->failed || !tree->place.source || !yaml_parser_initialize(&parser))
        return FAIL_MEMORY(error);
    yaml_parser_set_encoding(&parser, YAML_UTF8_ENCODING);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text->bytes, text->length);
    const dipolar_status status = build(tree, &parser, text->bytes, error);
    yaml_parser_delete(&parser);
    return status;
}

dipolar_status dp_parse_yaml(document *owner, const char *source, bool has_lines, const char *bytes,
                             size_t length, int most_nodes, node **root, dipolar_error *error) {
    builder tree = {.owner = owner, .has_lines = has_lines, .nodes_left = most_nodes};
    tree.place.source = dp_keep(owner, source, strlen(source));
    text_buffer text = {0};
    dp_append(&text, bytes, length);
    dp_tidy_yaml(&text);
    const dipolar_status status = parse(&tree, &text, error);
    dp_text_free(&text);
    *root = tree.root;
    return status;
}
