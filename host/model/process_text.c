#include "host/model/process_text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "host/base/error.h"

#define BLANKS " \t\r\n"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define REFUSE(typed, error, format, ...) \
    FAIL(error, DIPOLAR_ERROR_PROCESS, "'%s': " format, (typed)->text, __VA_ARGS__)

/* A word of the text, or as much of it as a message needs. */
typedef struct word {
    char text[48];
} word;

static word word_at(const char *text, size_t length) {
    word copy;
    (void)snprintf(copy.text, sizeof copy.text, "%.*s", (int)(length < sizeof copy ? length : sizeof copy),
                   text);
    return copy;
}

/* The length of the "QED^2<=" that starts here, or 0. */
static size_t order_head(const char *text) {
    const size_t name = strspn(text, LETTERS);
    size_t length = name + (strncmp(text + name, "^2", 2) == 0 ? 2 : 0);
    length += strspn(text + length, BLANKS);
    const size_t relation = strspn(text + length, "<=>!");
    return name > 0 && relation > 0 && strncmp(text + length, ">", relation) != 0 ? length + relation : 0;
}

/* Where a list of particles ends. */
static const char *next_modifier(const char *text) {
    while (*text && !strchr("[$/@", *text) && !order_head(text)) {
        const size_t letters = strspn(text, LETTERS);
        text += letters > 0 ? letters : 1;
    }
    return text;
}

/* 0 for any other word. */
static int inclusive_code(const char *name) {
    if (strcasecmp(name, "j") == 0)
        return JET_CODE;
    return strcasecmp(name, "p") == 0 ? PROTON_CODE : strcasecmp(name, "p~") == 0 ? -PROTON_CODE : 0;
}

/* Appends the particles from `begin` to `end`, and counts at most one more than there is room for. */
static dipolar_status read_particles(const char *begin, const char *end, process_use use,
                                     typed_process *typed, dipolar_error *error) {
    flavour_list *list = &typed->flavours;
    for (const char *at = begin + strspn(begin, BLANKS); at < end && list->legs <= MAX_LEGS;
         at += strspn(at, BLANKS)) {
        const size_t blank = strcspn(at, BLANKS), length = at + blank < end ? blank : (size_t)(end - at);
        const word name = word_at(at, length);
        int code = use == AS_RUN ? inclusive_code(name.text) : 0;
        dipolar_error cause;
        if (code == 0 && dipolar_particle_code(name.text, &code, &cause) != DIPOLAR_OK)
            return FAIL(error, DIPOLAR_ERROR_PROCESS, "leg %d of '%s': %s", list->legs, typed->text,
                        cause.message);
        if (list->legs < MAX_LEGS)
            list->codes[list->legs] = code;
        list->legs++;
        at += length;
    }
    return DIPOLAR_OK;
}

/* A built-in diagram has one electroweak line at most, so to require one is to leave out all others. */
static dipolar_status read_required(const char *begin, const char *end, typed_process *typed,
                                    dipolar_error *error) {
    const uint64_t bosons = W_BITS | PARTICLE_BIT(Z_CODE) | PARTICLE_BIT(PHOTON_CODE);
    uint64_t allowed = 0;
    for (const char *at = begin; at < end;) {
        at += strspn(at, BLANKS);
        const size_t length = strcspn(at, BLANKS "|>");
        const word name = word_at(at, length);
        at += length + strspn(at + length, BLANKS);
        int code = 0;
        if (dipolar_particle_code(name.text, &code, NULL) != DIPOLAR_OK || abs(code) > W_CODE ||
            !(bosons & PARTICLE_BIT(code)) || (at < end && *at++ != '|'))
            break;
        allowed |= PARTICLE_BIT(code);
        typed->requires_boson = at == end;
    }
    if (!typed->requires_boson)
        return REFUSE(typed, error, "a process needs one '>', as in 'g g > t t~ g'; %s",
                      "only an s-channel a, z, w+ or w- can be required between two");
    typed->excluded = (exclusions){.s_channel = bosons & ~allowed, .t_channel = bosons};
    return DIPOLAR_OK;
}

static dipolar_status read_legs(const char *text, const char *end, process_use use, typed_process *typed,
                                dipolar_error *error) {
    const char *first = memchr(text, '>', (size_t)(end - text));
    if (!first)
        return FAIL(error, DIPOLAR_ERROR_PROCESS,
                    "the process '%s' needs one '>' between incoming and outgoing, as in '%s'", typed->text,
                    use == AS_RUN ? "p p > t t~" : "g g > t t~ g");
    const char *last = end - 1;
    while (*last != '>')
        last--;
    if (last > first)
        TRY(read_required(first + 1, last, typed, error));
    TRY(read_particles(text, first, use, typed, error));
    const int incoming = typed->flavours.legs;
    TRY(read_particles(last + 1, end, use, typed, error));
    const flavour_list read = typed->flavours;
    return dp_flavours_from_codes(read.legs, incoming, read.codes, &typed->flavours, error);
}

/* Each reader of a modifier moves `*at` past it. */
static dipolar_status read_corrections(const char **at, process_use use, typed_process *typed,
                                       dipolar_error *error) {
    word tag = {""};
    size_t length = 0;
    for (++*at; **at && **at != ']'; ++*at)
        if (!strchr(BLANKS, **at) && length + 1 < sizeof tag)
            tag.text[length++] = (char)tolower((unsigned char)**at);
    if (**at != ']')
        return REFUSE(typed, error, "the '[' has no '%c'", ']');
    ++*at;
    typed->has_corrections = true;
    const char *own = use == AS_REAL ? "real=qcd" : use == AS_BORN ? "virt=qcd" : "qcd";
    if (strcmp(tag.text, "qcd") == 0 || strcmp(tag.text, "all=qcd") == 0 || strcmp(tag.text, own) == 0)
        return DIPOLAR_OK;
    static const char *const PARTS[][3] = {
        {"real=qcd", "parts: born, collinear, real", "give the real process to dipolar eval"},
        {"virt=qcd", "parts: virtual", "give the Born to dipolar operators"},
        {"loonly=qcd", "parts: born", "leave it out"}};
    for (size_t n = 0; n < sizeof PARTS / sizeof *PARTS; n++)
        if (strcmp(tag.text, PARTS[n][0]) == 0)
            return REFUSE(typed, error, "the brackets cannot choose a part of the corrections; %s%s",
                          use == AS_RUN ? "write [QCD], and in the card " : "",
                          PARTS[n][use == AS_RUN ? 1 : 2]);
    return REFUSE(typed, error, "there are only QCD corrections to a tree process; write %s, or nothing",
                  "[QCD]");
}

static dipolar_status read_exclusion(const char **at, typed_process *typed, dipolar_error *error) {
    const bool is_everywhere = **at == '/';
    if (!is_everywhere && (*at)[1] != '$')
        return REFUSE(typed, error, "'$' would veto only the peak; %s",
                      "leave out the s-channel diagrams with '$$', or cut on the mass");
    const char *names = *at + (is_everywhere ? 1 : 2);
    *at = next_modifier(names);
    dipolar_error cause;
    if (dp_exclude_s_channel(&typed->excluded, names, (size_t)(*at - names), &cause) != DIPOLAR_OK ||
        (is_everywhere &&
         dp_exclude_t_channel(&typed->excluded, names, (size_t)(*at - names), &cause) != DIPOLAR_OK))
        return REFUSE(typed, error, "%s", cause.message);
    return DIPOLAR_OK;
}

/* As in MadGraph, QED=2 is an upper bound, and QED^2 is the power in the squared amplitude. */
static dipolar_status read_order(const char **at, typed_process *typed, dipolar_error *error) {
    const word name = word_at(*at, strspn(*at, LETTERS)), head = word_at(*at, order_head(*at));
    const char *relation = head.text + strcspn(head.text, "<=>!"), *digits = *at + order_head(*at);
    digits += strspn(digits, BLANKS);
    const size_t length = strspn(digits, "0123456789");
    order_bound *bound = strcasecmp(name.text, "QCD") == 0   ? &typed->qcd
                         : strcasecmp(name.text, "QED") == 0 ? &typed->qed
                                                             : NULL;
    const bool is_exact = strcmp(relation, "==") == 0;
    if (!bound || bound->is_given || length == 0 || length > 3 ||
        !(is_exact || strcmp(relation, "=") == 0 || strcmp(relation, "<=") == 0))
        return REFUSE(typed, error, "'%s' cannot be honoured; %s", head.text,
                      "the orders are QCD and QED, each once, with =, <= or == and a whole number");
    const double power = (double)strtol(digits, NULL, 10);
    *bound = (order_bound){true, is_exact, strchr(head.text, '^') ? power / 2 : power};
    *at = digits + length;
    return DIPOLAR_OK;
}

static dipolar_status read_modifiers(const char *at, process_use use, typed_process *typed,
                                     dipolar_error *error) {
    for (; *at; at += strspn(at, BLANKS)) {
        if (*at == '[')
            TRY(read_corrections(&at, use, typed, error));
        else if (*at == '$' || *at == '/')
            TRY(read_exclusion(&at, typed, error));
        else if (order_head(at))
            TRY(read_order(&at, typed, error));
        else if (*at == '@' && isdigit((unsigned char)at[1])) /* MadGraph's number for the process */
            at += 1 + strspn(at + 1, "0123456789");
        else
            return REFUSE(typed, error, "'%.40s' is not understood; the particles come first", at);
    }
    return DIPOLAR_OK;
}

/* Habits from other programs, which would otherwise pass for unknown particles. */
static dipolar_status refuse_habits(const char *text, const typed_process *typed, dipolar_error *error) {
    const char *comma = strchr(text, ',');
    if (comma && strchr(comma, '>'))
        return REFUSE(typed, error, "there are no decay chains or lists here; %s",
                      "give one process with all its final particles");
    if (strncasecmp(text, "generate ", strlen("generate ")) == 0)
        return REFUSE(typed, error, "leave out the word '%s'", "generate");
    if (strstr(text, " ->") || strstr(text, "=>"))
        return REFUSE(typed, error, "the arrow is a plain '%c'", '>');
    if (*text && !text[strspn(text, "0123456789")])
        return REFUSE(typed, error, "processes have no numbers; name the particles, as in '%s'",
                      "p p > t t~");
    return DIPOLAR_OK;
}

static bool conserves_quark_flavour(const flavour_list *flavours) {
    int excess[QUARK_FLAVOURS + 1] = {0};
    for (int leg = 0; leg < flavours->legs; leg++)
        if (abs(flavours->codes[leg]) <= TOP_CODE)
            excess[abs(flavours->codes[leg])] +=
                (flavours->codes[leg] > 0) == (leg < flavours->incoming) ? 1 : -1;
    for (int quark = 1; quark <= QUARK_FLAVOURS; quark++)
        if (excess[quark] != 0)
            return false;
    return true;
}

/* A power of e for each colourless leg; without one, a change of flavour takes a W. */
static int lowest_electroweak_order(const flavour_list *flavours) {
    int colourless = 0;
    for (int leg = 0; leg < flavours->legs; leg++)
        colourless += dp_particle_colour(flavours->codes[leg]) == 1;
    return colourless > 0 || conserves_quark_flavour(flavours) ? colourless : 2;
}

dipolar_status dp_read_process(const char *text, process_use use, typed_process *typed,
                               dipolar_error *error) {
    text += strspn(text, BLANKS);
    *typed = (typed_process){0};
    (void)snprintf(typed->text, sizeof typed->text, "%s", text);
    TRY(refuse_habits(text, typed, error));
    const char *modifiers = next_modifier(text);
    TRY(read_legs(text, modifiers, use, typed, error));
    TRY(read_modifiers(modifiers, use, typed, error));
    return use == AS_RUN ? DIPOLAR_OK
                         : dp_check_orders(typed, lowest_electroweak_order(&typed->flavours), error);
}

static bool admits(order_bound bound, int power) {
    return !bound.is_given || (bound.is_exact ? bound.power == power : bound.power >= power);
}

dipolar_status dp_check_orders(const typed_process *typed, int electroweak, dipolar_error *error) {
    const int strong = typed->flavours.legs - 2 - electroweak;
    if (typed->requires_boson && electroweak != 2)
        return REFUSE(typed, error,
                      "the amplitudes have the lowest electroweak order, here QED=%d, so no diagram has that "
                      "boson; write the process with one '>'",
                      electroweak);
    /* Each further pair of electroweak vertices takes the place of a pair of strong ones. */
    const bool asks_for_more = typed->qed.is_given && typed->qed.power > electroweak && strong >= 2 &&
                               admits(typed->qcd, strong - 2);
    if (admits(typed->qed, electroweak) && admits(typed->qcd, strong) && !asks_for_more)
        return DIPOLAR_OK;
    return REFUSE(typed, error,
                  "the amplitudes have the lowest electroweak order, here QCD=%d QED=%d, and no other; write "
                  "those orders, or none",
                  strong, electroweak);
}
