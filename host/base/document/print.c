/* A tree as JSON, and the comparison of two trees by it. */
#include <string.h>

#include "host/base/document/document.h"
#include "host/base/text/json.h"

static const char *skip_digits(const char *text) {
    const size_t count = strspn(text, "0123456789");
    return count ? text + count : "?";
}

static bool is_json_literal(const char *text) {
    if (strcmp(text, "true") == 0 || strcmp(text, "false") == 0)
        return true;
    text += *text == '-';
    text = *text == '0' ? text + 1 : skip_digits(text);
    if (*text == '.')
        text = skip_digits(text + 1);
    if (*text == 'e' || *text == 'E')
        text = skip_digits(text + 1 + (text[1] == '+' || text[1] == '-'));
    return !*text;
}

static bool is_container(const node *any) { return any->kind == NODE_LIST || any->kind == NODE_MAP; }

/* NOLINTNEXTLINE(misc-no-recursion): trees are at most twice MOST_DEPTH deep. */
static void print_node(json *out, const char *key, const node *any, int spread) {
    const bool is_map = any->kind == NODE_MAP;
    switch (any->kind) {
    case NODE_NULL:
        dp_json_verbatim(out, key, "null");
        break;
    case NODE_PLAIN:
        (is_json_literal(any->text) ? dp_json_verbatim : dp_json_string)(out, key, any->text);
        break;
    case NODE_TEXT:
        dp_json_string(out, key, any->text);
        break;
    case NODE_NUMBER:
        dp_json_number(out, key, any->number);
        break;
    case NODE_COUNT:
        dp_json_unsigned(out, key, any->count);
        break;
    case NODE_FLAG:
        dp_json_bool(out, key, any->count != 0);
        break;
    case NODE_LIST:
    case NODE_MAP:
        (is_map ? dp_json_begin_object : dp_json_begin_array)(out, key);
        if (spread > 0 && any->first && (is_map || is_container(any->first)))
            dp_json_spread(out);
        FOR_EACH (child, any)
            print_node(out, is_map ? child->key : NULL, child, spread - 1);
        (is_map ? dp_json_end_object : dp_json_end_array)(out);
        break;
    }
}

void dp_print_json(text_buffer *text, const node *root, int spread) {
    json out = dp_json_into(text);
    print_node(&out, NULL, root, spread);
}

static bool same_scalars(const node *a, const node *b) {
    text_buffer texts[2] = {{0}, {0}};
    dp_print_json(&texts[0], a, 0);
    dp_print_json(&texts[1], b, 0);
    const bool same = !texts[0].failed && !texts[1].failed && strcmp(texts[0].bytes, texts[1].bytes) == 0;
    dp_text_free(&texts[0]);
    dp_text_free(&texts[1]);
    return same;
}

/* NOLINTNEXTLINE(misc-no-recursion): likewise. */
bool dp_same(const node *a, const node *b) {
    if (!is_container(a) && !is_container(b))
        return same_scalars(a, b);
    if (a->kind != b->kind || a->count != b->count)
        return false;
    for (const node *ours = a->first, *in_turn = b->first; ours; ours = ours->next, in_turn = in_turn->next) {
        const node *theirs = a->kind == NODE_MAP ? dp_find(b, ours->key) : in_turn;
        if (!theirs || !dp_same(ours, theirs))
            return false;
    }
    return true;
}
