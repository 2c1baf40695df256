"""Prints as JSON how many events Pythia takes from an LHE file, and its cross section in pb.

usage: read_with_pythia.py FILE MOST_EVENTS
"""

import json
import sys

import pythia8mc

PB_PER_MB = 1e9

pythia = pythia8mc.Pythia("", False)
for setting in (
    "Beams:frameType = 4",
    f"Beams:LHEF = {sys.argv[1]}",
    "PartonLevel:all = off",
    "Print:quiet = on",
):
    pythia.readString(setting)
if not pythia.init():
    sys.exit("Pythia refused the file")
events = 0
while events < int(sys.argv[2]) and pythia.next():
    events += 1
print(json.dumps({"events": events, "sigma": PB_PER_MB * pythia.infoPython().sigmaGen()}))
