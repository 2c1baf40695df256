"""Prints what babyyoda reads from a YODA file, as JSON."""

import json
import sys

from babyyoda import read_grogu


def describe(block):
    found = {"type": block.type(), "title": block.title(), "edges": getattr(block, "d_edges", None)}
    if block.type() == "Histo1D":
        bins = [block.underflow(), *block.bins(), block.overflow()]
        return {
            **found,
            "edges": sorted(block.xEdges()),
            "bins": [[each.sumW(), each.sumW2()] for each in bins],
        }
    bins = block.d_bins if block.type() == "Estimate1D" else [block]
    return {**found, "bins": [[each.d_value, *each.d_errors_dn, *each.d_errors_up] for each in bins]}


print(json.dumps({path: describe(block) for path, block in read_grogu(sys.argv[1]).items()}))
