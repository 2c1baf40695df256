#include "host/formats/events/masses.h"

#include <math.h>
#include <stdlib.h>

/* Momenta of 8 digits fix m^2 to a little better than this, in units of E^2. */
static const double noise = 1e-6;

static int slot_of(const mass_history *history, int code) {
    int slot = 0;
    while (slot < history->count && history->codes[slot] != abs(code))
        slot++;
    return slot;
}

double dp_earlier_mass(const mass_history *history, int code) {
    const int slot = slot_of(history, code);
    return slot < history->count ? history->masses[slot] : 0;
}

void dp_remember_mass(mass_history *history, int code, double mass) {
    const int slot = slot_of(history, code);
    if (slot == MOST_REMEMBERED)
        return;
    history->codes[slot] = abs(code);
    history->masses[slot] = mass;
    history->count += slot == history->count;
}

static bool within_noise(double mass, double other, double energy) {
    return fabs(mass * fabs(mass) - other * other) <= noise * energy * energy;
}

/* Of a positive mass. */
static double round_to(double mass, int digits) {
    const double scale = pow(10, digits - 1 - floor(log10(mass)));
    return round(mass * scale) / scale;
}

static double total_energy(const file_event *event) {
    double total = 0;
    for (int leg = event->incoming; leg < event->legs; leg++)
        total += event->momenta[leg][0] > 0 ? event->momenta[leg][0] : 0;
    return total;
}

double dp_column_mass(const mass_history *history, const file_event *event, int leg) {
    const double lightest_quoted_mass = 0.1;
    const double column = event->masses[leg];
    if (!isfinite(column) || column <= noise * noise)
        return 0;
    const double energy = event->momenta[leg][0] > column ? event->momenta[leg][0] : column;
    const double earlier = dp_earlier_mass(history, event->flavours[leg]);
    /* At high energy, noise and a light mass overlap; the nearer of the two is meant. */
    if (earlier > 0 && column > earlier / 2 && within_noise(column, earlier, energy))
        return earlier;
    const bool looks_chosen =
        column >= lightest_quoted_mass && within_noise(column, round_to(column, 4), column);
    if (!looks_chosen && (within_noise(column, 0, energy) || column <= noise * total_energy(event)))
        return 0;
    const double rounded = round_to(column, 5);
    return column != rounded && column != round_to(column, 6) && within_noise(column, rounded, energy)
               ? rounded
               : column;
}

bool dp_stands_for_column(double mass, double tolerance, const file_event *event, int leg) {
    const double energy = event->momenta[leg][0];
    const double column = event->masses[leg];
    return within_noise(column, mass, energy) || fabs(column - mass) <= noise * total_energy(event) ||
           fabs(column * fabs(column) - mass * mass) <= 2 * tolerance * energy * energy;
}
