#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "host/base/document/document.h"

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

static void print_scalar(text_buffer *text, const node *scalar) {
    if (scalar->kind == NODE_PLAIN && is_json_literal(scalar->text))
        dp_print(text, "%s", scalar->text);
    else if (scalar->kind == NODE_PLAIN || scalar->kind == NODE_TEXT)
        dp_print_quoted(text, scalar->text);
    else if (scalar->kind == NODE_NUMBER && scalar->number == 0)
        dp_print(text, "0.0");
    else if (scalar->kind == NODE_NUMBER && isfinite(scalar->number))
        dp_print(text, "%.16e", scalar->number);
    else if (scalar->kind == NODE_COUNT)
        dp_print(text, "%" PRIu64, scalar->count);
    else if (scalar->kind == NODE_FLAG)
        dp_print(text, "%s", scalar->count ? "true" : "false");
    else
        dp_print(text, "null");
}

static bool is_container(const node *any) { return any->kind == NODE_LIST || any->kind == NODE_MAP; }

/* NOLINTNEXTLINE(misc-no-recursion): trees are at most twice MOST_DEPTH deep. */
static void print_node(text_buffer *text, const node *any, int depth, int spread) {
    if (!is_container(any)) {
        print_scalar(text, any);
        return;
    }
    const bool is_map = any->kind == NODE_MAP;
    const bool is_spread = depth < spread && any->first && (is_map || is_container(any->first));
    dp_print(text, "%c", is_map ? '{' : '[');
    FOR_EACH (child, any) {
        if (is_spread)
            dp_print(text, "\n%*s", 2 * depth + 2, "");
        if (is_map) {
            dp_print_quoted(text, child->key);
            dp_print(text, ": ");
        }
        print_node(text, child, depth + 1, spread);
        if (child->next)
            dp_print(text, "%s", is_spread ? "," : ", ");
    }
    if (is_spread)
        dp_print(text, "\n%*s", 2 * depth, "");
    dp_print(text, "%c", is_map ? '}' : ']');
}

void dp_print_json(text_buffer *text, const node *root, int spread) { print_node(text, root, 0, spread); }

static bool same_scalars(const node *a, const node *b) {
    text_buffer texts[2] = {{0}, {0}};
    print_scalar(&texts[0], a);
    print_scalar(&texts[1], b);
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
