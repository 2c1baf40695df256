/* Les Houches event files (hep-ph/0609017). Real headers are often not valid XML, so this is a scanner that
 * knows a few tags and passes over everything else. */
#include <inttypes.h>
#include <string.h>

#include "host/io/format.h"
#include "host/io/tokens.h"

enum { EVENT_FIELDS = 6, PARTICLE_FIELDS = 13, INTEGER_FIELDS = 6, INCOMING = -1, OUTGOING = 1 };

/* The columns of a particle line that are used. */
enum { IDUP = 0, ISTUP = 1, PX = 6, PY = 7, PZ = 8, ENERGY = 9, MASS = 10 };

typedef enum lhe_place { BEFORE_ROOT, INSIDE_ROOT, AFTER_ROOT } lhe_place;

typedef struct lhe_scanner {
    line_source *source;
    const char *rest; /* What is left of the current line; NULL before the first and after the last. */
    lhe_place place;
} lhe_scanner;

static dipolar_status next_line(lhe_scanner *scanner, dipolar_error *error) {
    return dp_lines_next(scanner->source, &scanner->rest, error);
}

/* `name` may start with '/'. "<event" also begins <eventgroup> and <eventsNumber>, so the end matters. */
static bool is_tag(const char *text, const char *name) {
    const size_t length = strlen(name);
    return text[0] == '<' && strncmp(text + 1, name, length) == 0 && strchr("> \t", text[1 + length]);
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

/* Moves to the next '<' that opens no comment or CDATA section, or to the end of the file. */
static dipolar_status find_tag(lhe_scanner *scanner, dipolar_error *error) {
    for (;;) {
        scanner->rest = scanner->rest ? strchr(scanner->rest, '<') : NULL;
        if (!scanner->rest) {
            TRY(next_line(scanner, error));
            if (!scanner->rest)
                return DIPOLAR_OK;
            /* A '#' line is free text, though the event may end on it. */
            if (*dp_skip_blanks(scanner->rest) == '#')
                scanner->rest = strstr(scanner->rest, "</event>");
        } else if (scanner->place != AFTER_ROOT && strncmp(scanner->rest, "<!--", 4) == 0) {
            TRY(skip_past(scanner, "-->", "comment", error));
        } else if (scanner->place != AFTER_ROOT && strncmp(scanner->rest, "<![CDATA[", 9) == 0) {
            TRY(skip_past(scanner, "]]>", "CDATA section", error));
        } else {
            return DIPOLAR_OK;
        }
    }
}

static dipolar_status end_of_file(lhe_scanner *scanner, dipolar_error *error) {
    if (scanner->place == BEFORE_ROOT)
        return FAIL_AT(scanner->source, error, "not an LHE file: there is no <LesHouchesEvents> tag");
    if (scanner->place == INSIDE_ROOT)
        return FAIL_AT(scanner->source, error, "truncated: the closing </LesHouchesEvents> is missing");
    return DIPOLAR_OK;
}

/* Moves to the next <event> tag, or to the end of the file. Text after the closing tag is ignored but still
 * read, to reach the checksum of a gzip stream and any file appended to this one. */
static dipolar_status find_event(lhe_scanner *scanner, dipolar_error *error) {
    for (;;) {
        TRY(find_tag(scanner, error));
        const char *tag = scanner->rest;
        if (!tag)
            return end_of_file(scanner, error);
        const bool inside = scanner->place == INSIDE_ROOT;
        if (inside && is_tag(tag, "event"))
            return DIPOLAR_OK;
        scanner->rest++;
        if (is_tag(tag, "LesHouchesEvents"))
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

/* Splits the event's next line of numbers. `count` is 0 if a tag comes first. */
static dipolar_status next_fields(lhe_scanner *scanner, const file_event *event,
                                  token fields[PARTICLE_FIELDS], int *count, dipolar_error *error) {
    while (scanner->rest) {
        scanner->rest = dp_skip_blanks(scanner->rest);
        if (!*scanner->rest || *scanner->rest == '#') {
            TRY(next_line(scanner, error));
        } else if (strncmp(scanner->rest, "<!--", 4) == 0) {
            TRY(skip_past(scanner, "-->", "comment", error));
        } else {
            *count = dp_split(&scanner->rest, '<', fields, PARTICLE_FIELDS);
            return DIPOLAR_OK;
        }
    }
    return fail_unfinished(scanner, event, error);
}

static dipolar_status read_particle_count(lhe_scanner *scanner, const file_event *event, int *particles,
                                          dipolar_error *error) {
    token fields[PARTICLE_FIELDS];
    int count = 0;
    TRY(next_fields(scanner, event, fields, &count, error));
    if (count != EVENT_FIELDS)
        return FAIL_AT(scanner->source, error, "expected %d fields on an event's first line, found %d",
                       EVENT_FIELDS, count);
    if (!dp_parse_integer(fields[0], particles) || *particles < 1 || *particles > DIPOLAR_MAX_PARTICLES)
        return FAIL_AT(scanner->source, error,
                       "the number of particles, '%.*s', is not from 1 to the limit of %d", QUOTED(fields[0]),
                       DIPOLAR_MAX_PARTICLES);
    return DIPOLAR_OK;
}

/* Makes room for a leg: after the other incoming ones, or last. */
static int insert_leg(file_event *event, bool incoming) {
    const int leg = incoming ? event->incoming++ : event->legs;
    const size_t later = (size_t)(event->legs++ - leg);
    memmove(event->momenta + leg + 1, event->momenta + leg, later * sizeof *event->momenta);
    memmove(event->flavours + leg + 1, event->flavours + leg, later * sizeof *event->flavours);
    memmove(event->masses + leg + 1, event->masses + leg, later * sizeof *event->masses);
    return leg;
}

static dipolar_status add_particle(line_source *source, const token fields[PARTICLE_FIELDS],
                                   file_event *event, dipolar_error *error) {
    int integers[INTEGER_FIELDS];
    double reals[PARTICLE_FIELDS];
    for (int i = 0; i < PARTICLE_FIELDS; i++)
        if (i < INTEGER_FIELDS ? !dp_parse_integer(fields[i], &integers[i])
                               : !dp_parse_real(fields[i], &reals[i]))
            return FAIL_AT(source, error, "field %d, '%.*s', is not %s", i + 1, QUOTED(fields[i]),
                           i < INTEGER_FIELDS ? "an integer" : "a number");
    if (integers[ISTUP] != INCOMING && integers[ISTUP] != OUTGOING)
        return DIPOLAR_OK;
    const int leg = insert_leg(event, integers[ISTUP] == INCOMING);
    const double momentum[4] = {reals[ENERGY], reals[PX], reals[PY], reals[PZ]};
    memcpy(event->momenta[leg], momentum, sizeof momentum);
    event->flavours[leg] = integers[IDUP];
    event->masses[leg] = reals[MASS];
    return DIPOLAR_OK;
}

static dipolar_status read_particles(lhe_scanner *scanner, file_event *event, dipolar_error *error) {
    int particles = 0;
    TRY(read_particle_count(scanner, event, &particles, error));
    for (int particle = 0; particle < particles; particle++) {
        token fields[PARTICLE_FIELDS];
        int count = 0;
        TRY(next_fields(scanner, event, fields, &count, error));
        if (count == 0)
            return FAIL_AT(scanner->source, error,
                           "the event of line %" PRId64 " declares %d particles but has %d", event->line,
                           particles, particle);
        if (count != PARTICLE_FIELDS)
            return FAIL_AT(scanner->source, error, "expected %d fields on a particle's line, found %d",
                           PARTICLE_FIELDS, count);
        TRY(add_particle(scanner->source, fields, event, error));
    }
    return DIPOLAR_OK;
}

/* Passes over weights, scales and generators' remarks. */
static dipolar_status finish_event(lhe_scanner *scanner, const file_event *event, dipolar_error *error) {
    for (;;) {
        TRY(find_tag(scanner, error));
        const char *tag = scanner->rest;
        if (!tag || is_tag(tag, "event") || is_tag(tag, "/LesHouchesEvents"))
            return fail_unfinished(scanner, event, error);
        scanner->rest++;
        if (is_tag(tag, "/event"))
            return DIPOLAR_OK;
    }
}

static dipolar_status next_lhe_event(line_source *source, const dipolar_reader_settings *settings,
                                     void *state, file_event *event, dipolar_error *error) {
    (void)settings;
    lhe_scanner *scanner = state;
    scanner->source = source;
    TRY(find_event(scanner, error));
    if (!scanner->rest)
        return DIPOLAR_OK;
    event->line = source->line;
    TRY(skip_past(scanner, ">", "<event> tag", error));
    TRY(read_particles(scanner, event, error));
    return finish_event(scanner, event, error);
}

const event_format dp_lhe_format = {"lhe", true, sizeof(lhe_scanner), next_lhe_event};
