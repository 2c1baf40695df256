#include "tests/writer/hepmc3.h"

#include <HepMC3/GenEvent.h>
#include <HepMC3/GenParticle.h>
#include <HepMC3/GenVertex.h>
#include <HepMC3/LHEF.h>
#include <HepMC3/ReaderAscii.h>

using namespace HepMC3;

namespace {

void add_leg(read_event &event, int flavour, const FourVector &p, double mass, int colour, int anticolour) {
    const int leg = event.legs++;
    const double components[4] = {p.e(), p.px(), p.py(), p.pz()};
    std::copy(components, components + 4, event.momenta[leg]);
    event.flavours[leg] = flavour;
    event.masses[leg] = mass;
    event.tags[leg][0] = colour;
    event.tags[leg][1] = anticolour;
}

int tag(const GenParticlePtr &particle, const char *name) {
    const auto flow = particle->attribute<IntAttribute>(name);
    return flow ? flow->value() : 0;
}

void convert(GenEvent &from, read_event &event) {
    from.set_units(Units::GEV, Units::MM);
    event.group = from.event_number();
    event.is_counter_event = from.attribute<IntAttribute>("counter_event")->value();
    const GenVertexPtr hard = from.vertices().back();
    for (int leg = 0; leg < 2; leg++) {
        const GenParticlePtr in = hard->particles_in().at(leg),
                             beam = in->status() == 4 ? in : in->parents().at(0);
        event.beams[leg] = beam->status() == 4 ? beam->pid() : 0;
        event.beam_energies[leg] = beam->momentum().e();
    }
    for (const auto &side : {hard->particles_in(), hard->particles_out()})
        for (const GenParticlePtr &p : side)
            add_leg(event, p->pid(), p->momentum(), p->generated_mass(), tag(p, "flow1"), tag(p, "flow2"));
    for (const std::string &name : from.run_info()->weight_names())
        event.weights[event.variations++] = from.weight(name);
    from.run_info()->weight_names().back().copy(event.last_weight_name, sizeof event.last_weight_name - 1);
    event.mu_r = from.attribute<DoubleAttribute>("event_scale")->value();
    event.mu_f = from.attribute<DoubleAttribute>("mu_f")->value();
    event.alpha_s = from.attribute<DoubleAttribute>("alphaQCD")->value();
    event.cross_section = from.cross_section()->xsec();
    event.error = from.cross_section()->xsec_err();
}

void convert(const LHEF::HEPRUP &run, const LHEF::HEPEUP &from, read_event &event) {
    event.beams[0] = static_cast<int>(run.IDBMUP.first);
    event.beams[1] = static_cast<int>(run.IDBMUP.second);
    event.beam_energies[0] = run.EBMUP.first;
    event.beam_energies[1] = run.EBMUP.second;
    for (int i = 0; i < from.NUP; i++) {
        const std::vector<double> &p = from.PUP[i];
        add_leg(event, static_cast<int>(from.IDUP[i]), FourVector(p[0], p[1], p[2], p[3]), p[4],
                from.ICOLUP[i].first, from.ICOLUP[i].second);
    }
    event.weights[event.variations++] = from.XWGTUP;
    for (const LHEF::Weight &weight : from.namedweights)
        event.weights[event.variations++] = weight.weights.at(0);
    (from.namedweights.empty() ? "Weight" : from.namedweights.back().name)
        .copy(event.last_weight_name, sizeof event.last_weight_name - 1);
    event.mu_r = from.scales.mur;
    event.mu_f = from.scales.muf;
    event.alpha_s = from.AQCDUP;
    event.cross_section = run.XSECUP.at(0);
    event.error = run.XERRUP.at(0);
}

} // namespace

int read_with_hepmc3(const char *path, read_event *events, int room) {
    ReaderAscii reader(path);
    int count = 0;
    for (GenEvent event; count < room && reader.read_event(event) && !reader.failed(); count++)
        convert(event, events[count]);
    return count;
}

int read_with_lhef(const char *path, read_event *events, int room) {
    LHEF::Reader reader(path);
    int count = 0;
    for (int group = 1; reader.readEvent(); group++) {
        const LHEF::HEPEUP &read = reader.hepeup;
        const int members = read.isGroup ? static_cast<int>(read.subevents.size()) : 1;
        for (int n = 0; n < members && count < room; n++, count++) {
            events[count].group = group;
            events[count].is_counter_event = read.isGroup && n >= members - read.subevents.ncounter;
            convert(reader.heprup, read.isGroup ? *read.subevents[n] : read, events[count]);
        }
    }
    return count;
}
