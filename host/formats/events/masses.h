/* What the mass column of an event file stands for. The column has rounding noise, whereas a plan has exactly
 * one mass for each flavour. */
#ifndef DIPOLAR_HOST_FORMATS_EVENTS_MASSES_H
#define DIPOLAR_HOST_FORMATS_EVENTS_MASSES_H

#include "host/formats/format.h"

enum { MOST_REMEMBERED = 64 };

/* The last non-zero mass of each flavour met so far. Start from zeros. */
typedef struct mass_history {
    int count;
    int codes[MOST_REMEMBERED];
    double masses[MOST_REMEMBERED];
} mass_history;

/* 0 if the flavour has not been massive. */
double dp_earlier_mass(const mass_history *history, int code);
void dp_remember_mass(mass_history *history, int code, double mass);

/* The column of one leg without its noise: 173 for 172.99999998, 0 for 3e-5, but 0.33 at any energy. */
double dp_column_mass(const mass_history *history, const file_event *event, int leg);

/* Whether taking `mass` for the column's is a change that noise or the tolerance explains. */
bool dp_stands_for_column(double mass, double tolerance, const file_event *event, int leg);

#endif
