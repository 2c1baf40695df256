"""Every command line that a release took still works, and its JSON has the same fields."""

import json
import os
import tempfile
import unittest
from pathlib import Path

import commands
from baselines import frozen

EXECUTABLE = os.environ["DIPOLAR_EXECUTABLE"]


class Commands(unittest.TestCase):
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        cls.records = [json.loads(line) for line in frozen("commands.jsonl")]
        with tempfile.TemporaryDirectory() as scratch:
            folder = commands.prepare(Path(scratch))
            cls.outcomes = [commands.Outcome(EXECUTABLE, record["command"], folder) for record in cls.records]
        cls.fields = set().union(*(outcome.fields for outcome in cls.outcomes))

    def test_flags_and_card_keys_do_what_they_did(self):
        for record, outcome in zip(self.records, self.outcomes, strict=True):
            with self.subTest(record["command"]):
                self.assertEqual(outcome.departures(record), [])

    def test_json_fields_keep_their_types(self):
        self.assertEqual(commands.broken_fields(frozen("fields.txt"), self.fields), [])

    def test_the_guard_sees_another_status_file_or_value(self):
        record, outcome = next(
            pair for pair in zip(self.records, self.outcomes, strict=True) if "real" in pair[0]["values"]
        )
        nearly = {"real": record["values"]["real"] * (1 + 1e-8)}
        for change in {"status": 2}, {"files": ["gone.svg"]}, {"values": nearly}, {"values": {"gone": 1}}:
            self.assertEqual(len(outcome.departures(record | change)), 1, change)

    def test_the_guard_sees_a_lost_or_retyped_field(self):
        for line in "eval .gone number", "eval .gone null", "eval .dipoles[].kind number":
            self.assertEqual(len(commands.broken_fields([line], self.fields)), 1, line)
        self.assertEqual(commands.broken_fields(["eval .dipoles[].kind null"], self.fields), [])


if __name__ == "__main__":
    unittest.main(verbosity=2)
