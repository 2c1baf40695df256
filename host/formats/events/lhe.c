/* Les Houches event files (hep-ph/0609017). Real headers are often not valid XML, so this is a scanner that
 * knows a few tags and passes over everything else. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "host/base/text/tokens.h"
#include "host/formats/events/fields.h"
#include "host/formats/events/legs.h"
#include "host/formats/events/trailer.h"

enum { EVENT_FIELDS = 6, PARTICLE_FIELDS = 13, INTEGER_FIELDS = 6 };

/* The columns of a particle's line: its integers, then its reals. */
enum { IDUP, ISTUP, MOTHER, LAST_MOTHER, COLOUR, ANTICOLOUR };
enum { PX, PY, PZ, ENERGY, MASS, LIFETIME, SPIN, REAL_FIELDS };

/* The lifetime and the spin end a particle's line. They are not used, and mostly repeat. */
enum { KNOWN_TAILS = 3, TAIL_SIZE = 64 };

typedef enum lhe_place { BEFORE_ROOT, INSIDE_ROOT, AFTER_ROOT } lhe_place;

typedef struct lhe_group {
    int64_t line; /* 0 outside a group. */
    membership membership;
    int events;
    int legs;
} lhe_group;

typedef struct lhe_scanner {
    line_source *source;
    const char *rest; /* What is left of the current line; NULL before the first and after the last. */
    lhe_place place;
    bool has_noted_strays; /* Events after the closing tag. */
    lhe_group group;
    int decimals; /* For dp_take_columns. */
    int oldest_tail;
    size_t tail_lengths[KNOWN_TAILS];
    char tails[KNOWN_TAILS][TAIL_SIZE];
    file_particle particles[DIPOLAR_MAX_PARTICLES];
} lhe_scanner;

static dipolar_status next_line(lhe_scanner *scanner, dipolar_error *error) {
    return dp_lines_next(scanner->source, &scanner->rest, error);
}

/* `name` may start with '/'. "<event" also begins <eventgroup> and <eventsNumber>, so the end matters. */
static inline bool is_tag(const char *text, const char *name) {
    const size_t length = strlen(name);
    return text[0] == '<' && text[1] == name[0] && text[2] == name[1] &&
           strncmp(text + 1, name, length) == 0 && strchr("> \t", text[1 + length]);
}

/* Moves to just after `closing`, which may be on a later line. */
static dipolar_status skip_past(lhe_scanner *scanner, const char *closing, const char *what,
                                dipolar_error *error) {
    const int64_t opened = scanner->source->line;
    while (scanner->rest) {
        const char *found = strstr(scanner->rest, closing);
        if (found) {
            scanner->rest = found + strlen(closing);
            return DIPOLAR_OK;
        }
        TRY(next_line(scanner, error));
    }
    return FAIL_AT(scanner->source, error, "truncated: the %s of line %" PRId64 " has no closing '%s'", what,
                   opened, closing);
}

static const char *first_bracket(const char *text) {
    return *text == '<' ? text : *text ? strchr(text, '<') : NULL;
}

/* Moves to the next '<' that opens no comment or CDATA section, or to the end of the file. */
static dipolar_status find_tag(lhe_scanner *scanner, dipolar_error *error) {
    for (;;) {
        const char *tag = scanner->rest = scanner->rest ? first_bracket(scanner->rest) : NULL;
        const bool may_hide = tag && tag[1] == '!';
        if (!tag) {
            TRY(next_line(scanner, error));
            if (!scanner->rest)
                return DIPOLAR_OK;
            if (scanner->place == AFTER_ROOT)
                TRY(dp_check_trailer(scanner->source, scanner->rest, "HepMC::", error));
            /* A '#' line is free text, though the event may end on it. */
            if (*scanner->rest != '<' && *dp_skip_blanks(scanner->rest) == '#')
                scanner->rest = strstr(scanner->rest, "</event>");
        } else if (may_hide && scanner->place == AFTER_ROOT && !strstr(tag, "-->")) {
            scanner->rest = NULL; /* It may never be closed, and must not swallow appended events. */
        } else if (may_hide && strncmp(tag, "<!--", 4) == 0) {
            TRY(skip_past(scanner, "-->", "comment", error));
        } else if (may_hide && strncmp(tag, "<![CDATA[", 9) == 0) {
            TRY(skip_past(scanner, "]]>", "CDATA section", error));
        } else {
            return DIPOLAR_OK;
        }
    }
}

/* Leaves `count` alone unless [text, end) has the attribute, with a count for its value. */
static void read_count(const char *text, const char *end, const char *name, int *count) {
    const size_t length = strlen(name);
    for (; text + length < end; text++) {
        if (strncmp(text, name, length) != 0)
            continue;
        const char *digits = text + length + strspn(text + length, " \t=\"'");
        (void)dp_parse_integer((token){digits, strspn(digits, "0123456789")}, count);
    }
}

static dipolar_status open_group(lhe_scanner *scanner, dipolar_error *error) {
    if (scanner->group.line)
        return FAIL_AT(scanner->source, error,
                       "<eventgroup> within the one of line %" PRId64 " is past the limit of 1 on nesting",
                       scanner->group.line);
    membership stated = {
        .is_member = true, .key = scanner->group.membership.key + 1, .reals = -1, .counters = -1};
    const int64_t line = scanner->source->line;
    while (scanner->rest) {
        const char *end = scanner->rest + strcspn(scanner->rest, ">");
        read_count(scanner->rest, end, "nreal", &stated.reals);
        read_count(scanner->rest, end, "ncounter", &stated.counters);
        if (*end) {
            const bool is_empty = end > scanner->rest && end[-1] == '/';
            scanner->group = (lhe_group){.line = is_empty ? 0 : line, .membership = stated};
            scanner->rest = end;
            break;
        }
        TRY(next_line(scanner, error));
    }
    return DIPOLAR_OK;
}

static dipolar_status join_group(lhe_scanner *scanner, file_event *event, dipolar_error *error) {
    lhe_group *group = &scanner->group;
    group->legs += event->legs;
    if (++group->events > DIPOLAR_MAX_GROUP_EVENTS || group->legs > DIPOLAR_MAX_GROUP_LEGS)
        return FAIL_AT(scanner->source, error,
                       "the <eventgroup> of line %" PRId64 " is past the limit of %d events or %d legs",
                       group->line, DIPOLAR_MAX_GROUP_EVENTS, DIPOLAR_MAX_GROUP_LEGS);
    event->facts.membership = group->membership;
    return DIPOLAR_OK;
}

static dipolar_status fail_open_group(lhe_scanner *scanner, dipolar_error *error) {
    return FAIL_AT(scanner->source, error,
                   "truncated: the <eventgroup> of line %" PRId64 " has no closing </eventgroup>",
                   scanner->group.line);
}

static dipolar_status end_of_file(lhe_scanner *scanner, dipolar_error *error) {
    if (scanner->place == BEFORE_ROOT)
        return FAIL_AT(scanner->source, error, "not an LHE file: there is no <LesHouchesEvents> tag");
    if (scanner->group.line)
        return fail_open_group(scanner, error);
    if (scanner->place == INSIDE_ROOT)
        return FAIL_AT(scanner->source, error, "truncated: the closing </LesHouchesEvents> is missing");
    return DIPOLAR_OK;
}

static void note_stray_event(lhe_scanner *scanner) {
    if (scanner->place != AFTER_ROOT || scanner->has_noted_strays)
        return;
    scanner->has_noted_strays = true;
    dp_lines_note(scanner->source, "events follow the closing </LesHouchesEvents>, and are read too");
}

/* Moves to the next <event> tag, or to the end of the file. The closing tag does not end the search, since
 * events or whole files may have been appended. */
static dipolar_status find_event(lhe_scanner *scanner, dipolar_error *error) {
    for (;;) {
        TRY(find_tag(scanner, error));
        const char *tag = scanner->rest;
        if (!tag)
            return end_of_file(scanner, error);
        const bool inside = scanner->place != BEFORE_ROOT;
        if (inside && is_tag(tag, "event")) {
            note_stray_event(scanner);
            return DIPOLAR_OK;
        }
        scanner->rest++;
        if (inside && is_tag(tag, "eventgroup"))
            TRY(open_group(scanner, error));
        else if (is_tag(tag, "/eventgroup"))
            scanner->group.line = 0;
        else if (scanner->group.line && (is_tag(tag, "/LesHouchesEvents") || is_tag(tag, "LesHouchesEvents")))
            return fail_open_group(scanner, error);
        else if (is_tag(tag, "LesHouchesEvents"))
            scanner->place = INSIDE_ROOT;
        else if (inside && is_tag(tag, "/LesHouchesEvents"))
            scanner->place = AFTER_ROOT;
        else if (inside && is_tag(tag, "header") && strncmp(tag + strcspn(tag, "/>"), "/>", 2) != 0)
            TRY(skip_past(scanner, "</header", "<header>", error));
        else if (inside && is_tag(tag, "/event"))
            return FAIL_AT(scanner->source, error, "</event> without an <event> before it");
        else if (scanner->place == BEFORE_ROOT && is_tag(tag, "event"))
            return FAIL_AT(scanner->source, error, "<event> without a <LesHouchesEvents> tag before it");
    }
}

static dipolar_status fail_unfinished(lhe_scanner *scanner, const file_event *event, dipolar_error *error) {
    return FAIL_AT(scanner->source, error, "truncated: the event of line %" PRId64 " has no closing </event>",
                   event->line);
}

/* Moves to the event's next line of numbers, or to a tag that comes first. */
static dipolar_status find_fields(lhe_scanner *scanner, const file_event *event, dipolar_error *error) {
    if (scanner->rest && !*scanner->rest)
        TRY(next_line(scanner, error));
    while (scanner->rest) {
        const char *text = scanner->rest = dp_next_field(scanner->rest);
        if (!*text || *text == '#')
            TRY(next_line(scanner, error));
        else if (*text == '<' && strncmp(text, "<!--", 4) == 0)
            TRY(skip_past(scanner, "-->", "comment", error));
        else
            return DIPOLAR_OK;
    }
    return fail_unfinished(scanner, event, error);
}

static dipolar_status read_first_line(lhe_scanner *scanner, file_event *event, int *particles,
                                      dipolar_error *error) {
    enum { NUP = 0, XWGTUP = 2 };
    TRY(find_fields(scanner, event, error));
    const char *cursor = scanner->rest;
    double reals[EVENT_FIELDS];
    if (dp_take_integers(&cursor, particles, 1) == 1 && *particles >= 1 &&
        *particles <= DIPOLAR_MAX_PARTICLES &&
        dp_take_reals(&cursor, reals + 1, EVENT_FIELDS - 1) == EVENT_FIELDS - 1 && !*dp_next_field(cursor) &&
        isfinite(reals[XWGTUP])) {
        event->facts.weight = reals[XWGTUP];
        scanner->rest = cursor;
        return DIPOLAR_OK;
    }
    token fields[EVENT_FIELDS];
    const int count = dp_split(&scanner->rest, '<', fields, EVENT_FIELDS);
    if (count != EVENT_FIELDS)
        return FAIL_AT(scanner->source, error, "expected %d fields on an event's first line, found %d",
                       EVENT_FIELDS, count);
    if (!dp_parse_integer(fields[NUP], particles) || *particles < 1 || *particles > DIPOLAR_MAX_PARTICLES)
        return FAIL_AT(scanner->source, error,
                       "the number of particles, '%.*s', is not from 1 to the limit of %d",
                       QUOTED(fields[NUP]), DIPOLAR_MAX_PARTICLES);
    if (!dp_parse_real(fields[XWGTUP], &event->facts.weight) || !isfinite(event->facts.weight))
        return FAIL_AT(scanner->source, error, "the weight '%.*s' is not a finite number",
                       QUOTED(fields[XWGTUP]));
    return DIPOLAR_OK;
}

/* For a particle's line of which only the first `taken` fields could be read. */
static dipolar_status fail_particle(lhe_scanner *scanner, int taken, dipolar_error *error) {
    token fields[PARTICLE_FIELDS];
    const int count = dp_split(&scanner->rest, '<', fields, PARTICLE_FIELDS);
    if (count != PARTICLE_FIELDS || taken == PARTICLE_FIELDS)
        return FAIL_AT(scanner->source, error, "expected %d fields on a particle's line, found %d",
                       PARTICLE_FIELDS, count);
    return FAIL_AT(scanner->source, error, "field %d, '%.*s', is not %s", taken + 1, QUOTED(fields[taken]),
                   taken < INTEGER_FIELDS ? "an integer" : "a number");
}

/* Checks the two fields after the mass, unless the line ends as a recent one did. Returns how many are
 * numbers. */
static int take_tail(lhe_scanner *scanner, const char **cursor) {
    enum { FIELDS = REAL_FIELDS - LIFETIME };
    const char *tail = *cursor;
    for (int i = 0; i < KNOWN_TAILS && *tail; i++) {
        if (strcmp(tail, scanner->tails[i]) == 0) {
            *cursor += scanner->tail_lengths[i];
            return FIELDS;
        }
    }
    double unused[FIELDS];
    const int taken = dp_take_reals(cursor, unused, FIELDS);
    *cursor = dp_skip_blanks(*cursor);
    if (taken == FIELDS && !**cursor && *cursor - tail < TAIL_SIZE) {
        const size_t length = scanner->tail_lengths[scanner->oldest_tail] = (size_t)(*cursor - tail);
        memcpy(scanner->tails[scanner->oldest_tail], tail, length + 1);
        scanner->oldest_tail = (scanner->oldest_tail + 1) % KNOWN_TAILS;
    }
    return taken;
}

static dipolar_status read_particle(lhe_scanner *scanner, file_particle *particle, dipolar_error *error) {
    int integers[INTEGER_FIELDS];
    double reals[LIFETIME] = {0};
    const char *cursor = scanner->rest;
    int taken = dp_take_integers(&cursor, integers, INTEGER_FIELDS);
    if (taken == INTEGER_FIELDS)
        taken += dp_take_columns(&cursor, reals, LIFETIME, &scanner->decimals);
    if (taken == INTEGER_FIELDS + LIFETIME)
        taken += take_tail(scanner, &cursor);
    if (taken < PARTICLE_FIELDS || (*cursor && *cursor != '<'))
        return fail_particle(scanner, taken, error);
    scanner->rest = cursor;
    *particle = (file_particle){
        .code = integers[IDUP],
        .status = integers[ISTUP],
        .mother = integers[MOTHER] > 0 ? integers[MOTHER] - 1 : NO_MOTHER,
        .has_colour_tag = integers[COLOUR] > 0 || integers[ANTICOLOUR] > 0,
        .momentum = {reals[ENERGY], reals[PX], reals[PY], reals[PZ]},
        .mass = reals[MASS],
    };
    /* A counter-event may keep the place of the parton that it lacks. */
    if (scanner->group.line && reals[ENERGY] == 0 && reals[PX] == 0 && reals[PY] == 0 && reals[PZ] == 0)
        particle->status = IGNORED;
    return DIPOLAR_OK;
}

static dipolar_status read_particles(lhe_scanner *scanner, dipolar_level level, file_event *event,
                                     dipolar_error *error) {
    int count = 0;
    TRY(read_first_line(scanner, event, &count, error));
    for (int particle = 0; particle < count; particle++) {
        TRY(find_fields(scanner, event, error));
        if (*scanner->rest == '<')
            return FAIL_AT(scanner->source, error,
                           "the event of line %" PRId64 " declares %d particles but has %d", event->line,
                           count, particle);
        TRY(read_particle(scanner, &scanner->particles[particle], error));
    }
    dp_choose_legs(scanner->particles, count, level, event);
    return DIPOLAR_OK;
}

/* Moves past the '>' of the current tag, which may also stand in the quoted value of an attribute. */
static dipolar_status leave_tag(lhe_scanner *scanner, bool *is_empty, dipolar_error *error) {
    const char *c = scanner->rest;
    while (*(c += strcspn(c, ">\"'")) && *c != '>') {
        const char *closing = strchr(c + 1, *c);
        c = (closing ? closing : c) + 1;
    }
    *is_empty = *c && c[-1] == '/';
    scanner->rest = c;
    return skip_past(scanner, ">", "tag", error);
}

/* The further weights of an event are not used, but one that is no number shows the file to be damaged. */
static dipolar_status check_weights(lhe_scanner *scanner, const file_event *event, dipolar_error *error) {
    bool is_empty = false;
    TRY(leave_tag(scanner, &is_empty, error));
    while (!is_empty) {
        TRY(find_fields(scanner, event, error));
        if (*scanner->rest == '<')
            break;
        double weight = 0;
        const char *field = scanner->rest;
        if (dp_take_reals(&scanner->rest, &weight, 1) != 1)
            return FAIL_AT(scanner->source, error, "the weight '%.*s' is not a number",
                           QUOTED(((token){field, strcspn(field, " \t<")})));
    }
    return DIPOLAR_OK;
}

/* Passes over scales and generators' remarks. */
static dipolar_status finish_event(lhe_scanner *scanner, const file_event *event, dipolar_error *error) {
    for (;;) {
        TRY(find_tag(scanner, error));
        const char *tag = scanner->rest;
        if (!tag || is_tag(tag, "event") || is_tag(tag, "/LesHouchesEvents"))
            return fail_unfinished(scanner, event, error);
        scanner->rest++;
        if (is_tag(tag, "/event"))
            return DIPOLAR_OK;
        if (is_tag(tag, "wgt") || is_tag(tag, "weights") || is_tag(tag, "weight"))
            TRY(check_weights(scanner, event, error));
    }
}

static dipolar_status next_lhe_event(line_source *source, const dipolar_reader_settings *settings,
                                     void *state, file_event *event, dipolar_error *error) {
    lhe_scanner *scanner = state;
    scanner->source = source;
    TRY(find_event(scanner, error));
    if (!scanner->rest)
        return DIPOLAR_OK;
    event->line = source->line;
    TRY(skip_past(scanner, ">", "<event> tag", error));
    TRY(read_particles(scanner, settings->level, event, error));
    if (scanner->group.line)
        TRY(join_group(scanner, event, error));
    return finish_event(scanner, event, error);
}

const event_format dp_lhe_format = {"lhe", true, sizeof(lhe_scanner), next_lhe_event};
