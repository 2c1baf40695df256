/* The inside of dipolar_blha. */
#ifndef DIPOLAR_HOST_AMPLITUDES_BLHA_BLHA_H
#define DIPOLAR_HOST_AMPLITUDES_BLHA_BLHA_H

#include <fenv.h>
#include <pthread.h>

#include "dipolar/blha.h"
#include "host/base/error.h"
#include "host/base/text.h"
#include "host/model/options.h"
#include "host/model/process.h"

/* TYPE_VANISHING marks a Born that is not ordered, because it has no amplitude. */
typedef enum amplitude_type { TYPE_LOOP, TYPE_TREE, TYPE_COLOUR, TYPE_SPIN, TYPE_VANISHING } amplitude_type;

/* One process line. */
typedef struct ordered_amplitude {
    amplitude_type type;
    int alpha_s_power;
    flavour_list flavours;
    int label_count; /* 0 until the contract is read */
    int *labels;     /* of the sub-amplitudes, which are summed */
    double sign;     /* that of `spin_by_vector` */
} ordered_amplitude;

enum { NAME_SIZE = 64, MOST_PARAMETERS = DIPOLAR_BLHA_MAX_EXTRAS + 2 * MOST_MASSES + 64 };

typedef struct named_parameter {
    char name[NAME_SIZE];
    double value;
    bool is_callers;
    bool is_accepted, is_refused; /* neither if it is ignored */
} named_parameter;

/* The programs that need more than the accord says. */
typedef enum blha_program { OTHER_PROGRAM, OPENLOOPS, GOSAM } blha_program;

typedef struct entry_points {
    void (*start)(const char *contract, int *status);
    void (*set_parameter)(const char *name, double *re, double *im, int *status);
    void (*evaluate)(int *label, double *momenta, double *mu, double *values, double *accuracy);
    void (*polarisation)(double *p, double *reference, double *vector);
    /* OpenLoops has this in place of scTree. Its legs count from 1. */
    void (*spin_by_vector)(int label, double *momenta, int emitter, double *vector, double *by_spectator);
} entry_points;

struct dipolar_blha {
    dipolar_options options;
    char *library, *contract, *prefix; /* or NULL */
    double tolerance, accuracy;
    bool rescales;

    text_buffer head; /* the model and the caller's lines */
    bool is_standard_model;
    int line_count;
    bool has_real;
    int amplitude_count;
    ordered_amplitude *amplitudes;
    int parameter_count;
    named_parameter parameters[MOST_PARAMETERS];

    bool is_sealed; /* by the call to start, whatever came of it */
    bool has_started;
    pthread_mutex_t turn;
    void *loaded;
    entry_points call;
    blha_program program;
    const char *alpha_s_name;
    dipolar_provider provider;
};

/* order.c */
const char *dp_blha_type_name(const dipolar_blha *blha, amplitude_type type);
/* NULL if it was not ordered. */
ordered_amplitude *dp_blha_find(const dipolar_blha *blha, amplitude_type type, int legs, int incoming,
                                const int *flavours);
dipolar_status dp_blha_add(dipolar_blha *blha, amplitude_type type, const flavour_list *flavours,
                           int alpha_s_power, dipolar_error *error);
dipolar_status dp_blha_check_open(const dipolar_blha *blha, dipolar_error *error);
dipolar_status dp_blha_check_text(const char *what, const char *text, size_t longest, dipolar_error *error);
dipolar_status dp_blha_print_order(const dipolar_blha *blha, text_buffer *order, dipolar_error *error);

/* contract.c: gives every amplitude its labels. `source` names the text in messages. */
dipolar_status dp_blha_read_contract(dipolar_blha *blha, const char *source, const text_buffer *contract,
                                     dipolar_error *error);

/* library.c: loads and starts the library, which is yet to be checked. */
dipolar_status dp_blha_load(dipolar_blha *blha, dipolar_error *error);
/* Every call into a library lies between these two. The floating-point environment is put back,
 * since a library built with fast math changes it. */
void dp_blha_lock(const dipolar_blha *blha, fenv_t *saved);
void dp_blha_unlock(const dipolar_blha *blha, const fenv_t *saved);

/* model.c: the masses and couplings that the order needs. */
/* Lists the parameters, once the program is known. */
void dp_blha_list_parameters(dipolar_blha *blha);
/* Appends the value of GoSam's `zero`, which names the masses that its code is to be generated without. */
void dp_blha_print_massless(const dipolar_blha *blha, text_buffer *text);
/* Refuses code from GoSam that was generated with other particles massless. It follows the offer. */
dipolar_status dp_blha_check_compiled_masses(const dipolar_blha *blha, dipolar_error *error);
/* The name of a parameter that `amplitude` may depend on and that the library does not follow, or NULL. */
const char *dp_blha_find_unheeded(const dipolar_blha *blha, const ordered_amplitude *amplitude);

/* parameters.c */
/* The first value of a name stays, and the caller's come first. */
void dp_blha_enter(dipolar_blha *blha, const char *name, double value);
/* The same for a switch that decides how others are taken, and so is sent before them. */
void dp_blha_enter_switch(dipolar_blha *blha, const char *name, double value);
/* NULL if it is not listed. */
const named_parameter *dp_blha_parameter(const dipolar_blha *blha, const char *name);
/* The rest need the lock. */
/* Finds out which the library accepts, and its name for alpha_s. */
dipolar_status dp_blha_offer_parameters(dipolar_blha *blha, dipolar_error *error);
void dp_blha_restore_parameters(const dipolar_blha *blha);
bool dp_blha_set_alpha_s(const dipolar_blha *blha, double alpha_s);
/* Precedes each loop. */
void dp_blha_set_scale(const dipolar_blha *blha, double mu);

/* amplitudes.c */
/* A loop's values are its three Laurent coefficients, and then the Born. */
enum { LOOP_BORN = 3 };
/* Points of one process that wait for their loops. */
typedef struct loop_queue {
    const dipolar_process *process;
    double alpha_s;
    int64_t count, served;
    double *mu_r;    /* [count]; 0 for a point that needs no loop */
    double *momenta; /* [count][legs][4] */
    double *values;  /* [count][4]; NaN where the library fails */
} loop_queue;
/* Serves the points in turn. It pauses after the first loop that ends past `deadline` on omp_get_wtime(). */
dipolar_status dp_blha_serve(const dipolar_blha *blha, loop_queue *queue, double deadline,
                             dipolar_error *error);
dipolar_provider dp_blha_make_provider(dipolar_blha *blha);
/* Its `real`, which serves for any Tree of the order. */
int dp_blha_trees(void *user, const dipolar_points *points, double *squared);

#endif
