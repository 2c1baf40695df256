#include "tests/io/convert.h"

#include <HepMC3/GenEvent.h>
#include <HepMC3/ReaderAscii.h>
#include <HepMC3/ReaderAsciiHepMC2.h>
#include <HepMC3/WriterAscii.h>
#include <HepMC3/WriterAsciiHepMC2.h>

using namespace HepMC3;

namespace {

template <class From, class To> int convert(const char *from, const char *to) {
    From reader(from);
    To writer(to);
    int count = 0;
    for (GenEvent event; reader.read_event(event) && !reader.failed(); count++)
        writer.write_event(event);
    return count;
}

} // namespace

int convert_to_hepmc2(const char *from, const char *to) {
    return convert<ReaderAscii, WriterAsciiHepMC2>(from, to);
}
int convert_to_hepmc3(const char *from, const char *to) {
    return convert<ReaderAsciiHepMC2, WriterAscii>(from, to);
}
