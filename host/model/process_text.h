/* A process as users write it: MadGraph's notation, with what may follow the particles. */
#ifndef DIPOLAR_HOST_MODEL_PROCESS_TEXT_H
#define DIPOLAR_HOST_MODEL_PROCESS_TEXT_H

#include "host/model/exclusions.h"
#include "host/model/process.h"

/* What the text stands for. Only a run takes p, p~ and j. */
typedef enum process_use { AS_REAL, AS_BORN, AS_RUN } process_use;

/* On the power of a coupling in the amplitude. */
typedef struct order_bound {
    bool is_given, is_exact;
    double power;
} order_bound;

typedef struct typed_process {
    char text[104]; /* its beginning, for messages */
    flavour_list flavours;
    exclusions excluded;
    order_bound qcd, qed;
    bool has_corrections; /* [QCD] */
    bool requires_boson;  /* as in e+ e- > z > t t~ */
} typed_process;

/* Refuses all that cannot be honoured, except for a run's orders, which its channels decide. */
dipolar_status dp_read_process(const char *text, process_use use, typed_process *typed, dipolar_error *error);

/* Refuses orders that ask for other amplitudes than those with this power of e. */
dipolar_status dp_check_orders(const typed_process *typed, int electroweak, dipolar_error *error);

#endif
