/* A reader reads an event file one event at a time, in constant memory. */
#ifndef DIPOLAR_READER_H
#define DIPOLAR_READER_H

#include "plan.h"
#include "status.h"

/** A table of momenta past one of these limits is an error. */
enum {
    DIPOLAR_MAX_COLUMNS = 512,
    /** This counts the lines before the first row of numbers, other than comments. */
    DIPOLAR_MAX_TITLE_LINES = 100,
    DIPOLAR_MAX_TITLE_BYTES = 1 << 14, /**< This limits each such line, the header included. */
    DIPOLAR_MAX_NPY_HEADER_BYTES = 1 << 14,
    /** This limits a .npy array in Fortran order, if it is gzipped or in a pipe. */
    DIPOLAR_MAX_FORTRAN_ORDER_BYTES = 1 << 26
};

/** A file past one of these limits is an error. A line of text also holds at most DIPOLAR_MAX_LEGS legs. */
enum {
    DIPOLAR_MAX_LINE_BYTES = 1 << 20,
    DIPOLAR_MAX_PARTICLES = 500, /**< This counts the particles of one LHE event, whatever their status. */
    /** This counts the particles of one HepMC event, which may have as many vertices. */
    DIPOLAR_MAX_HEPMC_PARTICLES = 200000,
    /** This counts the events of one LHE <eventgroup>. Groups do not nest. */
    DIPOLAR_MAX_GROUP_EVENTS = 4096,
    DIPOLAR_MAX_GROUP_LEGS = 100000 /**< This counts the legs of all events of a group together. */
};

/** The level says which particles of an LHE or HepMC event are its legs. */
typedef enum dipolar_level {
    DIPOLAR_LEVEL_HARD = 0,       /**< The hard process, with the decays of its resonances. */
    DIPOLAR_LEVEL_PRODUCTION = 1, /**< The hard process, with its tops and other resonances undecayed. */
    DIPOLAR_LEVEL_FINAL = 2       /**< The beams, if they are listed, and all particles of status 1. */
} dipolar_level;

/** This says which legs may be moved to another mass, in a reshuffle that keeps the event's total
 * momentum. */
typedef enum dipolar_reshuffle {
    /** Legs with shower masses may be moved, and resonances within 10% of their mass. */
    DIPOLAR_RESHUFFLE_AUTO = 0,
    DIPOLAR_RESHUFFLE_ALL = 1, /**< Any leg may be moved, however far. */
    DIPOLAR_RESHUFFLE_NONE = 2
} dipolar_reshuffle;

typedef struct dipolar_reader_settings {
    size_t size;
    int legs; /**< The legs that every line of text must hold. 0 stands for as many as the first line has. */

    /** With `prepare`, the masses that were set in these options hold in place of the file's, and their
     * tolerance applies. They are copied, and may be NULL. */
    const dipolar_options *options;
    /** If this is not 0, events that have flavours come ready for dipolar_record_plan and dipolar_evaluate:
     * each flavour has one mass, free of rounding noise, and the momenta are reshuffled where that is
     * necessary. */
    int prepare;
    dipolar_level level;
    dipolar_reshuffle reshuffle; /**< It is read only with `prepare`. */
} dipolar_reader_settings;

/** Use each reader from one thread at a time. */
typedef struct dipolar_reader dipolar_reader;

/** Opens the file `path`, or standard input for "-", and stores a new reader in `*reader`. The content tells
 * whether it is a table of momenta, a Les Houches event file or a HepMC2 or HepMC3 ASCII file, and whether it
 * is gzipped. The `settings` are copied, and may be NULL for the defaults. The caller frees the reader with
 * dipolar_reader_close. */
DIPOLAR_API dipolar_status dipolar_reader_open(const char *path, const dipolar_reader_settings *settings,
                                               dipolar_reader **reader, dipolar_error *error);

/** Does the same for `count` files, which are read one after the other. Their formats may differ, but tables
 * do not mix with files that name their particles. Groups are numbered through all files, and
 * dipolar_reader_describe tells of the one that is being read. */
DIPOLAR_API dipolar_status dipolar_reader_open_files(const char *const *paths, int count,
                                                     const dipolar_reader_settings *settings,
                                                     dipolar_reader **reader, dipolar_error *error);

/** Closes the file and frees the reader with its last record. It does nothing for NULL. */
DIPOLAR_API void dipolar_reader_close(dipolar_reader *reader);

/** This says what a reader reads. The reader owns this struct; later releases may add members at the end. */
typedef struct dipolar_reader_info {
    const char *name;   /**< The path, or "<stdin>". */
    const char *format; /**< "text", "npy", "lhe", "hepmc2" or "hepmc3". */
    int has_flavours;   /**< It is not 0 if the events name their particles. */
} dipolar_reader_info;

/** Returns what the reader reads, or NULL if `reader` is NULL. The reader owns the struct, which lasts until
 * the reader is closed. */
DIPOLAR_API const dipolar_reader_info *dipolar_reader_describe(const dipolar_reader *reader);

/** The role is an event's part in its group, which is an LHE <eventgroup> or a run of HepMC events with one
 * number. */
typedef enum dipolar_role {
    DIPOLAR_ROLE_SINGLE = 0, /**< The event stands alone. */
    DIPOLAR_ROLE_REAL = 1,   /**< The event is a member of a group, and is no counter-event. */
    DIPOLAR_ROLE_COUNTER = 2
} dipolar_role;

/** An obstacle keeps an event from being used. It is no error, and the events after it are still read. */
typedef enum dipolar_obstacle {
    DIPOLAR_OBSTACLE_NONE = 0,
    DIPOLAR_OBSTACLE_OFF_SHELL = 1,    /**< A leg is too far from the mass of its flavour. */
    DIPOLAR_OBSTACLE_UNBALANCED = 2,   /**< It needs a reshuffle, but does not conserve momentum. */
    DIPOLAR_OBSTACLE_HADRON_LEVEL = 3, /**< It has hadrons for legs, or no hard process to be found. */
    DIPOLAR_OBSTACLE_PROCESS = 4       /**< It has too many legs, or a particle whose colour is unknown. */
} dipolar_obstacle;

/** A resonance is a particle that the file lists as decayed, and whose products are legs of the event. */
typedef struct dipolar_resonance {
    int flavour;   /**< Its PDG code. */
    uint32_t legs; /**< Bit n is set if leg n comes from it. It is 0 if the file names no products. */
} dipolar_resonance;

/** A record is one event. Unless the settings say `prepare`, it is as the file has it, in GeV, neither
 * checked nor repaired. The incoming legs come first, then the outgoing ones, each in the file's order. The
 * reader owns this struct; later releases may add members at the end. */
typedef struct dipolar_record {
    int64_t line; /**< The line at which the event starts, counting from 1. */
    int legs;
    int incoming;          /**< It is 0 for text. */
    const double *momenta; /**< [legs][4] (E, px, py, pz) */
    const int *flavours;   /**< [legs] PDG codes; NULL for text. */
    const double *masses;  /**< [legs] The mass column, or the prepared masses; NULL for text. */

    double weight; /**< The file's nominal weight; NaN if it has none. */
    int64_t group; /**< Groups count from 0. A single event is a group of its own. */
    dipolar_role role;
    int reshuffled; /**< It is not 0 if `prepare` has changed the momenta. */

    dipolar_obstacle obstacle; /**< If there is one, the event is as the file has it, and may have no legs. */
    const char *reason;        /**< The obstacle in one line; NULL if there is none. */
    const char *remedy;        /**< A setting that would help, such as "reshuffle=all"; NULL if none would. */

    /** The user should be told these notes, which have one line each. A note comes once, with the first event
     * that it concerns. */
    const char *const *notes;
    int note_count;

    int resonance_count;
    const dipolar_resonance *resonances; /**< [resonance_count] */
    const char *file; /**< The name of the event's file, which lasts until the reader is closed. */
} dipolar_record;

/** Points `*record` at the next event, which the reader owns and which lasts until the next call. At the end
 * of the file it sets `*record` to NULL and succeeds. A malformed or truncated file gives the events before
 * the fault, and from then on DIPOLAR_ERROR_INPUT with a message that starts with "name:line:". */
DIPOLAR_API dipolar_status dipolar_reader_next(dipolar_reader *reader, const dipolar_record **record,
                                               dipolar_error *error);

/** Stores in `*plan` a new plan for a prepared `record`, which the caller frees with dipolar_plan_destroy.
 * The process and the masses are the record's, and all else comes from `options`, which may be NULL for the
 * defaults. The plan serves every event with the same flavours, masses and resonances. It has no amplitudes
 * if the built-in ones lack a resonance, and dipolar_plan_shortfall then names that. An event with an
 * obstacle gives DIPOLAR_ERROR_INPUT and its reason. */
DIPOLAR_API dipolar_status dipolar_record_plan(const dipolar_record *record, const dipolar_options *options,
                                               dipolar_plan **plan, dipolar_error *error);

/** Succeeds if the built-in amplitude of a prepared `record`'s process has each of its resonances, with the
 * same products. Otherwise that amplitude is another process's, and this gives DIPOLAR_ERROR_UNAVAILABLE.
 * `options` may be NULL for the defaults. With a provider in them, it always succeeds. */
DIPOLAR_API dipolar_status dipolar_record_check_resonances(const dipolar_record *record,
                                                           const dipolar_options *options,
                                                           dipolar_error *error);

#endif
