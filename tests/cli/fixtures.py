"""Events made without the program under test, and files that hold them."""

import math
import random
from dataclasses import dataclass

TTG = "g g > t t~ g"
GG_TTG = (21, 21, 6, -6, 21)
UU_TTG = (2, -2, 6, -6, 21)
GG_TT = (21, 21, 6, -6)


@dataclass
class Event:
    flavours: list
    masses: list
    momenta: list


def dot(p, q):
    return p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3]


def on_shell(mass, p):
    return [math.hypot(mass, *p), *p]


def make_event(flavours, seed=0, masses=None):
    """A collision along z: the final state is drawn with no net transverse momentum, and fixes the beams."""
    mass_of = {6: 173.0, 5: 4.7, 23: 91.188, 25: 125.0} | (masses or {})
    leg_masses = [0.0, 0.0] + [mass_of.get(abs(code), 0.0) for code in flavours[2:]]
    draw = random.Random(seed)
    spatial = [[draw.uniform(-200, 200) for _ in range(3)] for _ in flavours[2:]]
    for axis in (0, 1):
        spatial[-1][axis] = -math.fsum(p[axis] for p in spatial[:-1])
    final = [on_shell(mass, p) for mass, p in zip(leg_masses[2:], spatial, strict=True)]
    energy, pz = (math.fsum(p[mu] for p in final) for mu in (0, 3))
    forward, backward = (energy + pz) / 2, (energy - pz) / 2
    return Event(list(flavours), leg_masses, [[forward, 0, 0, forward], [backward, 0, 0, -backward], *final])


def make_events(flavours, count, masses=None):
    return [make_event(flavours, seed, masses) for seed in range(count)]


def as_text(events, digits=17):
    return "".join(" ".join(f"{x:.{digits - 1}e}" for p in e.momenta for x in p) + "\n" for e in events)


def lhe_event(event, digits=17):
    lines = ["<event>", f"{len(event.flavours)} 1 1.0 173.0 0.0078 0.0"]
    for leg, (code, mass, p) in enumerate(zip(event.flavours, event.masses, event.momenta, strict=True)):
        numbers = " ".join(f"{x:.{digits - 1}E}" for x in (*p[1:], p[0], mass))
        lines.append(f"{code} {-1 if leg < 2 else 1} 0 0 0 0 {numbers} 0. 9.")
    return "\n".join([*lines, "</event>\n"])


LHE_HEAD = '<LesHouchesEvents version="1.0">\n<init>\n2212 2212 7e3 7e3 0 0 0 0 3 1\n1 0 1 1\n</init>\n'
LHE_TAIL = "</LesHouchesEvents>\n"


def as_lhe(events, digits=17):
    return LHE_HEAD + "".join(lhe_event(event, digits) for event in events) + LHE_TAIL
