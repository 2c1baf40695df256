#include "host/base/document/values.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "host/base/file.h"
#include "host/base/nearest.h"
#include "host/base/text/numerals.h"

void dp_describe_node(const node *at, dipolar_error *error, const char *format, ...) {
    char cause[DIPOLAR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    const char *keys[2 * MOST_DEPTH];
    int depth = 0;
    const node *placed = NULL;
    for (; at && depth < 2 * MOST_DEPTH; at = at->parent) {
        if (at->key)
            keys[depth++] = at->key;
        if (!placed && at->source)
            placed = at;
    }
    text_buffer place = {0};
    if (placed && placed->line)
        dp_print(&place, "%s:%d: ", dp_path_tail(placed->source), placed->line);
    else if (placed)
        dp_print(&place, "%s: ", dp_path_tail(placed->source));
    while (depth-- > 0)
        dp_print(&place, "%.40s%s", keys[depth], depth ? "." : ": ");
    dp_describe(error, DIPOLAR_ERROR_INPUT, "%s%s", place.bytes && !place.failed ? place.bytes : "", cause);
    dp_text_free(&place);
}

dipolar_status dp_blame(const node *at, dipolar_status status, dipolar_error *error) {
    if (status != DIPOLAR_OK && error) {
        dp_describe_node(at, error, "%s", error->message);
        error->status = status;
    }
    return status;
}

static bool is_scalar(const node *at) { return at->kind != NODE_NULL && at->text; }

static dipolar_status fail_expecting(const node *at, const char *expected, dipolar_error *error) {
    if (is_scalar(at))
        return FAIL_NODE(at, error, "'%.60s' is not %s", at->text, expected);
    if (at->kind == NODE_NULL)
        return FAIL_NODE(at, error, "there is no value; it must be %s", expected);
    return FAIL_NODE(at, error, "this is a %s, but must be %s", at->kind == NODE_MAP ? "map" : "list",
                     expected);
}

static bool scan_real(const char *text, size_t length, double *value) {
    for (; length > 0 && *text == ' '; length--)
        text++;
    while (length > 0 && text[length - 1] == ' ')
        length--;
    const token word = {text, length};
    return !dp_may_group(word, ',') && dp_parse_typed_real(word, value) && isfinite(*value);
}

bool dp_scan_number(const char *text, size_t length, double *value) {
    const char *slash = memchr(text, '/', length);
    const size_t before = slash ? (size_t)(slash - text) : length;
    double numerator = 0;
    double denominator = 1;
    if (!scan_real(text, before, &numerator) ||
        (slash && !scan_real(slash + 1, length - before - 1, &denominator)))
        return false;
    *value = numerator / denominator;
    return isfinite(*value);
}

static token text_of(const node *at) { return (token){at->text, strlen(at->text)}; }

/* NOLINTNEXTLINE(misc-no-recursion): trees are at most twice MOST_DEPTH deep. */
static const node *find_round_thousands(const node *at) {
    if (is_scalar(at) && dp_may_group(text_of(at), '.') && strcmp(strchr(at->text, '.') + 2, "00") == 0)
        return at;
    const node *found = NULL;
    for (const node *child = at->first; child && !found; child = child->next)
        found = find_round_thousands(child);
    return found;
}

dipolar_status dp_check_comma(const node *at, dipolar_error *error) {
    const char *comma = is_scalar(at) ? strchr(at->text, ',') : NULL;
    if (!comma)
        return DIPOLAR_OK;
    double value = 0;
    if (dp_may_group(text_of(at), ','))
        return FAIL_NODE(at, error,
                         "'%s' may have a decimal comma or a separator of thousands; write %.*s.%s or %.*s%s",
                         at->text, (int)(comma - at->text), at->text, comma + 1, (int)(comma - at->text),
                         at->text, comma + 1);
    if (!dp_scan_number(at->text, strlen(at->text), &value))
        return fail_expecting(at, "a number: write a decimal point, and no commas", error);
    /* Whoever writes 0,118 may mean thirteen thousand by 13.000. */
    const node *root = at;
    while (root->parent)
        root = root->parent;
    const node *other = find_round_thousands(root);
    if (other)
        return FAIL_NODE(
            other, error,
            "beside the decimal comma of '%.40s', the point in '%s' may separate thousands; write "
            "decimal points throughout, and no separators",
            at->text, other->text);
    return DIPOLAR_OK;
}

dipolar_status dp_read_text(node *at, const char **text, dipolar_error *error) {
    if (!is_scalar(at))
        return fail_expecting(at, "text", error);
    at->kind = NODE_TEXT;
    *text = at->text;
    return DIPOLAR_OK;
}

dipolar_status dp_read_number(node *at, double *value, dipolar_error *error) {
    TRY(dp_check_comma(at, error));
    if (!is_scalar(at) || !dp_scan_number(at->text, strlen(at->text), value))
        return fail_expecting(at, "a finite number", error);
    at->kind = NODE_NUMBER;
    at->number = *value;
    return DIPOLAR_OK;
}

dipolar_status dp_read_positive(node *at, double *value, dipolar_error *error) {
    TRY(dp_read_number(at, value, error));
    return *value > 0 ? DIPOLAR_OK : fail_expecting(at, "positive", error);
}

dipolar_status dp_read_flag(node *at, int *value, dipolar_error *error) {
    static const char *const WORDS[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
    for (size_t i = 0; is_scalar(at) && i < sizeof WORDS / sizeof *WORDS; i++) {
        if (strcasecmp(at->text, WORDS[i]) == 0) {
            at->kind = NODE_FLAG;
            at->count = i % 2;
            *value = (int)at->count;
            return DIPOLAR_OK;
        }
    }
    return fail_expecting(at, "true or false", error);
}

static bool scan_count(const char *text, uint64_t *value) {
    if (*text && !text[strspn(text, "0123456789")]) {
        errno = 0;
        *value = strtoull(text, NULL, 10);
        return errno == 0;
    }
    double number = 0;
    if (!scan_real(text, strlen(text), &number) || number < 0 || number > 0x1p53 || number != floor(number))
        return false;
    *value = (uint64_t)number;
    return true;
}

dipolar_status dp_read_count(node *at, uint64_t least, uint64_t most, uint64_t *value, dipolar_error *error) {
    TRY(dp_check_comma(at, error));
    if (!is_scalar(at) || !scan_count(at->text, value) || *value < least || *value > most) {
        char expected[80];
        (void)snprintf(expected, sizeof expected, "a whole number from %" PRIu64 " to %" PRIu64, least, most);
        return fail_expecting(at, expected, error);
    }
    at->kind = NODE_COUNT;
    at->count = *value;
    return DIPOLAR_OK;
}

dipolar_status dp_read_int(node *at, int least, int most, int *value, dipolar_error *error) {
    uint64_t count = 0;
    TRY(dp_read_count(at, (uint64_t)least, (uint64_t)most, &count, error));
    *value = (int)count;
    return DIPOLAR_OK;
}

dipolar_status dp_read_numbers(node *at, int count, double *values, dipolar_error *error) {
    if (at->kind != NODE_LIST)
        return fail_expecting(at, "a list of numbers, in square brackets", error);
    if (at->count != (uint64_t)count)
        return FAIL_NODE(at, error, "the list must have %d numbers, but has %" PRIu64, count, at->count);
    FOR_EACH (item, at)
        TRY(dp_read_number(item, values++, error));
    return DIPOLAR_OK;
}

dipolar_status dp_read_choice(node *at, const char *const *choices, int *index, dipolar_error *error) {
    char expected[DIPOLAR_MESSAGE_SIZE / 2] = "one of";
    for (int i = 0; choices[i]; i++) {
        if (is_scalar(at) && strcasecmp(at->text, choices[i]) == 0) {
            at->kind = NODE_TEXT;
            at->text = choices[i];
            *index = i;
            return DIPOLAR_OK;
        }
        const size_t used = strlen(expected);
        (void)snprintf(expected + used, sizeof expected - used, "%s %s", i ? "," : "", choices[i]);
    }
    return fail_expecting(at, expected, error);
}

dipolar_status dp_read_list(document *owner, node *at, dipolar_error *error) {
    if (at->kind == NODE_LIST)
        return DIPOLAR_OK;
    if (!is_scalar(at))
        return fail_expecting(at, "a list", error);
    const char *rest = at->text;
    dp_reset(at, NODE_LIST);
    at->text = NULL;
    do {
        rest += strspn(rest, " \t");
        const size_t length = strcspn(rest, ",");
        size_t kept = length;
        while (kept > 0 && strchr(" \t", rest[kept - 1]))
            kept--;
        if (at->count == MOST_KEYS)
            return FAIL_NODE(at, error, "there are more items than the limit of %d", MOST_KEYS);
        (void)dp_add_text(owner, at, NULL, dp_keep(owner, rest, kept));
        rest += length;
    } while (*rest++ && !owner->failed);
    return owner->failed ? FAIL_MEMORY(error) : DIPOLAR_OK;
}

static dipolar_status refuse_key(const node *member, const char *const *keys, dipolar_error *error) {
    const node place = {.source = member->source, .line = member->line, .parent = member->parent};
    suggestion best = {.typed = member->key};
    char list[DIPOLAR_MESSAGE_SIZE / 4] = "";
    size_t used = 0;
    for (; *keys; keys++) {
        consider(&best, *keys);
        if (used < sizeof list)
            used += (size_t)snprintf(list + used, sizeof list - used, "%s%s", used ? ", " : "", *keys);
    }
    if (best.nearest)
        return FAIL_NODE(&place, error, "unknown key '%.60s'; the nearest is '%s'", member->key,
                         best.nearest);
    return FAIL_NODE(&place, error, "unknown key '%.60s'; the keys are %s", member->key,
                     used < sizeof list ? list : "in docs/reference/run-card.md");
}

dipolar_status dp_read_map(const node *at, const char *const *keys, dipolar_error *error) {
    if (at->kind != NODE_MAP)
        return fail_expecting(at, "a map of 'key: value' pairs", error);
    FOR_EACH (member, at) {
        const char *const *known = keys;
        while (known && *known && strcmp(*known, member->key) != 0)
            known++;
        if (known && !*known)
            return refuse_key(member, keys, error);
    }
    return DIPOLAR_OK;
}

dipolar_status dp_require(const node *map, const char *key, node **member, dipolar_error *error) {
    TRY(dp_read_map(map, NULL, error));
    *member = dp_find(map, key);
    return *member ? DIPOLAR_OK : FAIL_NODE(map, error, "the key '%s' is missing", key);
}
