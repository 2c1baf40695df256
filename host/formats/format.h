/* What the formats share. A format is one file that defines an event_format; detect.c chooses among them. */
#ifndef DIPOLAR_HOST_FORMATS_FORMAT_H
#define DIPOLAR_HOST_FORMATS_FORMAT_H

#include "dipolar/reader.h"
#include "host/base/text/lines.h"

/* What a file says of the group that an event is in. Members in a row with one key form a group. */
typedef struct membership {
    int64_t key;
    bool is_member;
    bool is_marked; /* The file says whether it is a counter-event. */
    bool is_counter_event;
    int reals; /* How many the group is said to have; -1 if it is not said. */
    int counters;
} membership;

/* How far a record goes beyond the legs taken from it. */
typedef enum record_extent { LEGS_ONLY, SHOWERED, WITH_REMNANTS, HADRONISED } record_extent;

/* All else that is known of an event. It starts as zeros, with a weight of NaN. */
typedef struct event_facts {
    double weight;
    membership membership;
    record_extent extent;
    bool has_decays;
    bool has_decayed_top;
    bool has_hard_process; /* Other than the legs. */
    bool reshuffled;
    int64_t group;
    dipolar_role role;
    dipolar_obstacle obstacle;
    const char *reason; /* From a format, these two are string literals. */
    const char *remedy;
    int resonance_count;
    dipolar_resonance resonances[DIPOLAR_MAX_LEGS];
} event_facts;

/* The bits of a leg's traits. */
enum { HAS_COLOUR_TAG = 1, UNDECAYED = 2 };

typedef struct file_event {
    int64_t line; /* Stays 0 at the end of the file. */
    int legs;
    int incoming;
    double momenta[DIPOLAR_MAX_PARTICLES][4];
    int flavours[DIPOLAR_MAX_PARTICLES];
    double masses[DIPOLAR_MAX_PARTICLES];
    uint8_t traits[DIPOLAR_MAX_PARTICLES];
    event_facts facts;
    void *scratch; /* From malloc, for a format to keep between events. The reader frees it. */
    size_t scratch_bytes;
} file_event;

typedef struct event_format {
    const char *name;
    bool has_flavours;
    size_t state_size; /* Of what `next` keeps between calls, which starts as zeros. */
    dipolar_status (*next)(line_source *source, const dipolar_reader_settings *settings, void *state,
                           file_event *event, dipolar_error *error);
} event_format;

extern const event_format dp_text_format;
extern const event_format dp_npy_format;
extern const event_format dp_hepmc2_format;
extern const event_format dp_hepmc3_format;
extern const event_format dp_lhe_format;

/* Tells the format from the first block of a source that was just opened. */
dipolar_status dp_detect_format(line_source *source, const event_format **format, dipolar_error *error);

#endif
