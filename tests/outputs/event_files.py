"""Reads the weights of event files, by the formats' own rules."""

import gzip
import itertools
import math
import re
import statistics
from dataclasses import dataclass
from xml.etree import ElementTree


@dataclass
class Group:
    weights: list  # of each variation, added over the members
    is_real: bool


@dataclass
class LesHouches:
    strategy: int
    cross_section: float
    error: float
    largest_weight: float
    info: dict
    groups: list


def text_of(path):
    return (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode()


def added(members):
    return [math.fsum(column) for column in zip(*members, strict=True)]


def read_lhe(path):
    def weights(event):
        return [float(event.text.split()[2]), *(float(weight.text) for weight in event.iter("wgt"))]

    root = ElementTree.fromstring(text_of(path))
    numbers = root.find("init").text.split()
    groups = [
        Group(added(map(weights, entry.iter("event"))), entry.tag == "eventgroup")
        for entry in root
        if entry.tag in ("event", "eventgroup")
    ]
    return LesHouches(int(numbers[8]), *map(float, numbers[10:13]), root.find("init/xsecinfo").attrib, groups)


def read_hepmc3(path):
    events = re.findall(r"^E (\d+) .*\n.*\nW (.*)\n(?:.*\n)*?A 0 part (\d)", text_of(path), re.MULTILINE)
    groups = [list(members) for _, members in itertools.groupby(events, lambda event: event[0])]
    return [Group(added(map(float, e[1].split()) for e in group), group[0][2] == "3") for group in groups]


def mean_and_error(values):
    return statistics.fmean(values), statistics.stdev(values) / math.sqrt(len(values))
