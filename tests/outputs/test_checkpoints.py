"""Runs that are stopped, in every way, and resumed."""

import gzip
import json
import math
import os
import resource
import signal
import struct
import subprocess
import unittest
import zlib
from unittest import mock

from cards import HISTOGRAMS, SMALLEST, STORED, RunTest, contents, numbers
from support import EXECUTABLE, public_data, run

CARD = SMALLEST + HISTOGRAMS


def sealed(body):
    return body + struct.pack("<Q", zlib.crc32(body))


def estimates(result):
    """The parts of the stored card, and the bins of their sum."""
    return [result["parts"][part] for part in ("born", "virtual", "real")] + result["histograms"]["angle"][
        "sum"
    ][0][1:-1]


class Resuming(RunTest):
    def test_signals_change_no_bit(self):
        events, expected = self.lengthen(CARD, 1.6)
        for number in (signal.SIGINT, signal.SIGTERM):
            stopped = self.interrupt(number, CARD, events, checkpoints=1)
            self.assert_fails(stopped, "the same command resumes", status=1)
            self.assertEqual((stopped.stdout, set(contents(self.folder))), ("", {"checkpoint"}))
        self.assertEqual(self.interrupt(signal.SIGKILL, CARD, events).returncode, -signal.SIGKILL)
        resumed = self.result(CARD, events, self.output, "threads=2", "title=another")
        self.assertRegex(self.stderr, r"resuming .* after [1-9]\d* points")
        self.assertEqual(numbers(resumed), numbers(expected))
        self.assertNotIn("checkpoint", contents(self.folder))

    def test_no_event_is_lost_or_written_twice(self):
        card = CARD + "event_file: events.lhe.gz"
        alone = self.scratch / "alone"
        events, expected = self.lengthen(card, 1.5, f"output={alone}", "--overwrite")
        whole = (alone / "events.lhe.gz").read_bytes()
        self.assertEqual(self.interrupt(signal.SIGKILL, card, events).returncode, -signal.SIGKILL)
        full = self.run_with_room(len(whole) * 9 // 10, card, events, "checkpoint_seconds=0")
        self.assert_fails(full, "events.lhe.gz.partial", "File too large", "resumes", status=1)
        self.assertEqual(set(contents(self.folder)), {"checkpoint", "events.lhe.gz.partial"})
        self.assertEqual(numbers(self.result(card, events, self.output)), numbers(expected))
        self.assertTrue((self.folder / "events.lhe.gz").read_bytes() == whole)
        self.assertTrue(gzip.decompress(whole).endswith(b"</LesHouchesEvents>\n"))

    def run_with_room(self, room, card, *arguments):
        """A limit on the size of files stands in for a full disk."""
        return subprocess.run(
            [EXECUTABLE, "run", self.write("card.yaml", card), self.output, *arguments],
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
            capture_output=True,
            text=True,
            check=False,
        )

    def test_no_room_for_a_checkpoint(self):
        self.assert_fails(self.run_with_room(100, CARD), "checkpoint: cannot write", status=1)
        self.assertEqual(contents(self.folder), {})

    def test_results_that_cannot_be_written_are_printed_and_kept(self):
        card = CARD + "event_file: events.hepmc"
        alone = self.scratch / "alone"
        expected = self.result(card, f"output={alone}")
        obstacle = self.folder / "histograms.yoda.partial"
        obstacle.mkdir(parents=True)
        failed = self.attempt(card, self.output, "--json")
        self.assert_fails(failed, "histograms.yoda: cannot write", status=1)
        self.assertEqual(numbers(json.loads(failed.stdout)), numbers(expected))
        self.assertFalse((self.folder / "result.json").exists())
        obstacle.rmdir()
        self.result(card, self.output)
        self.assertIn("resuming", self.stderr)
        self.assertTrue({**contents(self.folder), "result.json": 0} == {**contents(alone), "result.json": 0})


class Stored(RunTest):
    """The stored checkpoints are from the middle of a round of the card that gave the stored result."""

    def setUp(self):
        super().setUp()
        self.intact = gzip.decompress((STORED / "checkpoint-1.gz").read_bytes())
        self.folder.mkdir()

    def resume(self, checkpoint, *arguments):
        (self.folder / "checkpoint").write_bytes(checkpoint)
        return run("run", STORED / "card.yaml", self.output, "--json", *arguments)

    def test_every_format_is_resumed_with_all_its_points(self):
        stored = json.loads((STORED / "result-1.json").read_text())
        for version, points in ((1, 55065), (2, 124581)):
            with self.subTest(version):
                checkpoint = gzip.decompress((STORED / f"checkpoint-{version}.gz").read_bytes())
                result = self.parse(self.resume(checkpoint, "--overwrite"))
                self.assertRegex(self.stderr, f"resuming .* after {points} points")
                self.assertEqual(result["status"]["ok"] + result["status"].get("rescued", 0), 100000)
                for (value, error), expected in zip(estimates(result), estimates(stored), strict=True):
                    self.assertLess(abs(value - expected[0]), 3 * math.hypot(error, expected[1]))
                    self.assertTrue(expected[1] / 4 < error < 1.5 * expected[1], (error, expected[1]))

    def test_a_run_with_sectors_is_resumed(self):
        """With three jets no dipole passes, so the real part is the Born of the next process."""
        card = STORED / "jets.yaml"
        (self.folder / "checkpoint").write_bytes(
            gzip.decompress((STORED / "checkpoint-2-jets.gz").read_bytes())
        )
        with mock.patch.dict(os.environ, LHAPDF_DATA_PATH=str(public_data("pdf/CT18NNLO").parent)):
            born = self.parse(run("run", card, "process=p p > j j j", "parts=born", "--json"))["sum"]
            real = self.parse(run("run", card, self.output, "--json"))["sum"]
        self.assertIn("after 8879 points", self.stderr)
        self.assertLess(abs(real[0] - born[0]), 3 * math.hypot(real[1], born[1]))

    def test_an_integral_without_accepted_points_starts_afresh(self):
        """Version 2 could take such an integral as 0 +- 0. Here the Born's sums are erased."""
        body = bytearray(gzip.decompress((STORED / "checkpoint-2.gz").read_bytes())[:-8])
        (settings_bytes,) = struct.unpack_from("<Q", body, 16)
        state = 24 + settings_bytes + 8
        points, *_, mean = struct.unpack_from("<4qd", body, state + 40)
        total = next(
            at
            for at in range(state, len(body), 8)
            if math.isclose(struct.unpack_from("<d", body, at)[0], mean * points, rel_tol=1e-12)
        )
        struct.pack_into("<2d", body, total, 0, 0)
        born = self.parse(self.resume(sealed(bytes(body))))["lo"]
        self.assertIn("resuming", self.stderr)
        expected = json.loads((STORED / "result-1.json").read_text())["lo"]
        self.assertLess(abs(born[0] - expected[0]), 3 * math.hypot(born[1], expected[1]))

    def test_a_state_of_version_1_is_known_by_its_fingerprint(self):
        """Callers of dipolar_run_restore have the state alone, with no file to give its version."""
        relabelled = sealed(self.intact[:8] + struct.pack("<Q", 2) + self.intact[16:-8])
        results = [
            numbers(self.parse(self.resume(each, "--overwrite"))) for each in (self.intact, relabelled)
        ]
        self.assertIn("resuming", self.stderr)
        self.assertEqual(*results)

    def test_damage_is_refused_by_name(self):
        body = self.intact[:-8]
        middle = len(body) // 2
        for damaged, phrase in [
            (b"", "damaged"),
            (b"process: e+ e- > t t~, and so on", "no checkpoint"),
            (self.intact[:middle], "checksum"),
            (self.intact + b"\0", "checksum"),
            (body[:middle] + bytes([body[middle] ^ 1]) + self.intact[middle + 1 :], "checksum"),
            (sealed(body[:8] + struct.pack("<Q", 999) + body[16:]), "version 999, needs a later Dipolar"),
            (sealed(body[:16] + struct.pack("<Q", 2**64 - 1) + body[24:]), "cut short"),
            (sealed(body[:-1]), "cut short"),
        ]:
            with self.subTest(phrase):
                self.assert_fails(
                    self.resume(damaged), str(self.folder / "checkpoint"), phrase, "--overwrite"
                )
                self.assertEqual(contents(self.folder), {"checkpoint": damaged})
        self.parse(self.resume(b"", "--overwrite"))
        self.assertNotIn("resuming", self.stderr)

    def test_another_card_is_refused_by_its_key(self):
        for change in ("sqrt_s=501", "seed=2", "events=77", "masses.b=4", "histograms.angle.bins=5"):
            key = change.split("=")[0].split(".")[0]
            self.assert_fails(self.resume(self.intact, change), f"another card, which differs in '{key}'")
            self.assertEqual(contents(self.folder), {"checkpoint": self.intact})


if __name__ == "__main__":
    unittest.main(verbosity=2)
