#!/usr/bin/env python3
"""Runs a card with many seeds, and holds the quoted errors against the scatter of the sums."""

import argparse
import json
import statistics
import subprocess


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dipolar", help="the program")
    parser.add_argument("card", nargs="+", help="the card, and any KEY=VALUE")
    parser.add_argument("--seeds", type=int, default=50)
    given = parser.parse_args()

    results = []
    for seed in range(1, given.seeds + 1):
        command = [given.dipolar, "run", *given.card, f"seed={seed}", "--json"]
        results.append(json.loads(subprocess.run(command, capture_output=True, check=True).stdout))
    values, errors = zip(*(result["sum"] for result in results), strict=True)
    mean, scatter = statistics.fmean(values), statistics.stdev(values)
    pulls = [(value - mean) / error for value, error in zip(values, errors, strict=True)]
    warned = sum(any("cannot be trusted" in note for note in result["notes"]) for result in results)
    print(f"mean     {mean:.7g} +- {scatter / given.seeds**0.5:.2g} pb")
    print(f"errors   {min(errors):.3g} to {max(errors):.3g}, median {statistics.median(errors):.3g}")
    print(f"pulls    width {statistics.stdev(pulls):.2f}, largest {max(map(abs, pulls)):.1f}")
    print(f"warned   {warned} of {given.seeds}")


if __name__ == "__main__":
    main()
