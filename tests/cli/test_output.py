"""eval -o: the files hold what --json prints, and appear whole or not at all."""

import csv
import io
import math
import os
import resource
import signal
import subprocess
import time

from fixtures import GG_TT, GG_TTG, TTG, as_lhe, as_text, make_event, make_events
from optional import needs_numpy, numpy
from support import EXECUTABLE, CommandTest, json_lines, main, run_eval

TEXT = as_text(make_events(GG_TTG, 3))
GENERATE = (TTG, "--generate", "3", "--sqrt-s", "1000")
# Dipoles, none, a refusal with a long name, and more legs.
MIXED = as_lhe([make_event(f) for f in (GG_TTG, GG_TT, (21, 21, *[-9900012] * 9), (*GG_TTG, 21))])


def expected_rows(events, by_dipole, legs):
    """What docs/reference/command-line.md says of the rows, from the JSON. None stands for NaN."""
    for event in events:
        head = {"event": event["event"], "line": event.get("line", 0), "status": event["status"]}
        dipoles = event.get("dipoles", [])
        if not by_dipole:
            momenta = event.get("momenta", [])
            yield (
                head
                | {key: event.get(key) for key in ("real", "sum", "weight")}
                | {"dipoles": len(dipoles), "momenta": momenta + [[None] * 4] * (legs - len(momenta))}
            )
        elif not dipoles:
            yield head | {"dipole": -1, "kind": "", "emitter": -1, "value": None, "vector": [None] * 4}
        for index, dipole in enumerate(dipoles if by_dipole else []):
            row = head | dipole | {"dipole": index}
            born = row.pop("born")
            row["flavours"] = born + [0] * (legs - 1 - len(born))
            row["momenta"] = dipole["momenta"] + [[None] * 4] * (legs - 1 - len(born))
            row["y"] = row.pop("one_minus_x", row.get("y"))
            row["z"] = row.pop("v", row.get("z"))
            yield row


def without_nan(value):
    if isinstance(value, list):
        return [without_nan(x) for x in value]
    return None if isinstance(value, float) and math.isnan(value) else value


def read_csv(text):
    for cells in csv.DictReader(io.StringIO(text, newline=""), strict=True):
        words = ("status", "process", "role", "kind", "splitting", "reason")
        row = {key: cell if key in words else float(cell) for key, cell in cells.items()}
        legs = range(sum(key.startswith("pdg") for key in row))
        row["flavours"] = [row[f"pdg{leg}"] for leg in legs]
        row["momenta"] = [[row[f"{mu}{leg}"] for mu in ("E", "px", "py", "pz")] for leg in legs]
        row["vector"] = [row.get(f"vector_{mu}") for mu in range(4)]
        yield row


def read_npy(path):
    array = numpy.load(path, mmap_mode="r")
    return [{name: row[name].tolist() for name in array.dtype.names} for row in array]


class OutputTest(CommandTest):
    def setUp(self):
        self.input = self.write("in.txt", TEXT)
        self.folder = self.input.parent

    def written(self, name, *arguments, status=0, stdin=b""):
        result = run_eval(*arguments, "-o", self.folder / name, stdin=stdin)
        self.stderr = result.stderr
        self.assertEqual((result.returncode, result.stdout), (status, ""), result.stderr)
        return self.folder / name

    def assert_holds(self, *names):
        self.assertCountEqual(os.listdir(self.folder), ["in.txt", *names])


class Contents(OutputTest):
    def assert_rows_as_json(self, name, read):
        for source, status, legs in [(GENERATE, 0, 5), ((self.write("mixed.lhe", MIXED),), 2, 20)]:
            events = self.evaluate(*source, status=status)
            for kind in ("events", "dipoles"):
                rows = list(read(self.written(name, *source, "--rows", kind, "--momenta", status=status)))
                for row, expected in zip(rows, expected_rows(events, kind == "dipoles", legs), strict=True):
                    self.assertEqual({key: without_nan(row[key]) for key in expected}, expected)
                    process = events[expected["event"]]["process"]
                    is_cut = name.endswith("npy") and len(process) > 64
                    self.assertEqual(row["process"], process[:61] + "..." if is_cut else process)

    def test_csv(self):
        self.assert_rows_as_json("out.CSV", lambda path: read_csv(path.read_text()))

    @needs_numpy
    def test_npy(self):
        self.assert_rows_as_json("out.npy", read_npy)
        empty = numpy.load(self.written("out.npy", TTG, "-"))
        self.assertEqual(empty.shape, (0,))
        self.assertEqual(" ".join(empty.dtype.names), "event line status process dipoles real sum weight")

    def test_json_lines(self):
        self.assertEqual(
            json_lines(self.written("out.jsonl", *GENERATE).read_text()), self.evaluate(*GENERATE)
        )

    def test_what_a_file_says_of_its_events(self):
        text = MIXED.replace("21 -1 0", "-9900012 -1 0", 1)
        events = self.evaluate("-", stdin=text, status=2)
        rows = list(read_csv(run_eval("-", "--format", "csv", stdin=text).stdout))
        self.assertEqual([row["reason"] for row in rows], [event.get("reason", "") for event in events])
        self.assertEqual([(row["file_weight"], row["group"]) for row in rows], [(1, n) for n in range(4)])
        self.assertEqual(rows[0]["process"], "'" + events[0]["process"])

    def test_csv_with_momenta_reads_back(self):
        again = self.evaluate(TTG, self.written("out.csv", *GENERATE, "--momenta"))
        for event, first in zip(again, self.evaluate(*GENERATE), strict=True):
            self.assert_close(event["real"], first["real"], 1e-12)

    def test_summary_beside_a_file_of_many_batches(self):
        path = self.folder / "out.csv"
        (summary,) = self.evaluate(TTG, "--generate", "7000", "--sqrt-s", "1000", "--summary", "-o", path)
        rows = list(csv.DictReader(path.read_text().splitlines()))
        self.assertEqual([int(row["event"]) for row in rows], list(range(7000)))
        self.assert_close(math.fsum(float(row["weight"]) for row in rows), summary["weight"], 1e-14)

    def test_pipes_get_the_same_bytes(self):
        expected = self.written("out.dat", *GENERATE, "--format", "npy").read_bytes()
        for name in ("-", "/dev/stdout"):
            command = [EXECUTABLE, "eval", *GENERATE, "--backend", "simd", "--format", "npy", "-o", name]
            self.assertEqual(subprocess.run(command, capture_output=True, check=True).stdout, expected)


class Safety(OutputTest):
    def test_bad_options(self):
        for options, phrase in [
            (("-o", self.folder / "out.txt"), "does not tell the format"),
            (("-o", ""), "needs the name"),
            (("--format", "xml"), "'xml' is not one of"),
            (("--rows", "dipoles"), "goes with --output"),
            (("--format", "csv", "--rows", "legs"), "'legs' is not one of"),
            (("--format", "jsonl", "--rows", "dipoles"), "is for .npy and CSV"),
            (("--format", "csv", "--summary"), "cannot both go"),
        ]:
            self.assert_fails(run_eval(*GENERATE, *options), phrase)
        self.assert_holds()

    def test_the_input_is_never_replaced(self):
        (self.folder / "soft.csv").symlink_to(self.input)
        os.link(self.input, self.folder / "hard.csv")
        for name in ("in.txt", "soft.csv", "hard.csv"):
            self.written(name, TTG, self.input, "--format", "csv", status=2)
            self.assertIn("is the input", self.stderr)
        with self.input.open() as file:
            command = [EXECUTABLE, "eval", TTG, "-", "-o", self.folder / "hard.csv"]
            self.assertEqual(subprocess.run(command, stdin=file, capture_output=True).returncode, 2)
        cut = self.folder / "out.partial.csv"
        cut.write_text(TEXT[:-50])
        self.written("out.csv", TTG, cut, status=2)
        self.assertEqual((self.input.read_text(), cut.read_text()), (TEXT, TEXT[:-50]))
        self.assert_holds("soft.csv", "hard.csv", "out.partial.csv", "out.partial.partial.csv")

    def test_events_before_a_cut_get_another_name(self):
        two_events = "".join(TEXT.splitlines(keepends=True)[:2])
        for extension in ("npy", "csv", "jsonl"):
            expected = self.written(f"two.{extension}", TTG, "-", stdin=two_events).read_bytes()
            old = self.folder / f"out.{extension}"
            old.write_text("old")
            self.written(old.name, TTG, "-", stdin=TEXT[:-50], status=2)
            self.assertRegex(self.stderr, f"(?s):3: .*truncated.*2 events .*out.partial.{extension}")
            self.assertEqual(old.read_text(), "old")
            self.assertEqual((self.folder / f"out.partial.{extension}").read_bytes(), expected)

    def test_no_events_before_a_fault_leave_nothing(self):
        self.written("out.npy", TTG, "-", stdin="1 2 3\n", status=2)
        self.written("out.npy", TTG, self.folder / "absent", status=2)
        self.assert_holds()

    def test_replacing_keeps_links_and_permissions(self):
        target = self.folder / "target"
        target.write_text("old")
        target.chmod(0o640)
        (self.folder / "link.csv").symlink_to(target)
        self.assertTrue(self.written("link.csv", *GENERATE).is_symlink())
        self.assertEqual((target.read_text()[:6], target.stat().st_mode & 0o777), ("event,", 0o640))
        self.assertEqual(self.written("new.csv", *GENERATE).stat().st_mode, self.input.stat().st_mode)

    def test_failed_writes(self):
        self.written("absent/out.npy", *GENERATE, status=1)
        self.assertIn("absent/out.npy: cannot write", self.stderr)
        old = self.folder / "out.npy"
        old.write_text("old")
        result = subprocess.run(
            [
                EXECUTABLE,
                "eval",
                TTG,
                "--generate",
                "1e12",
                "--sqrt-s",
                "1000",
                "--backend",
                "simd",
                "-o",
                old,
            ],
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)),
            capture_output=True,
            text=True,
            timeout=300,
        )
        self.assertEqual(
            (result.returncode, result.stderr.count("cannot write"), old.read_text()), (1, 1, "old")
        )
        self.assert_holds("out.npy")

    def test_a_signal_leaves_nothing(self):
        command = [EXECUTABLE, "eval", TTG, "-", "--backend", "simd", "-o", self.folder / "out.csv"]
        with subprocess.Popen(command, stdin=subprocess.PIPE) as child:
            # More than a pipe and a block hold, so the file is open once this is taken.
            child.stdin.write(TEXT.encode() * 200)
            child.stdin.flush()
            while len(os.listdir(self.folder)) == 1 and child.poll() is None:
                time.sleep(0.01)
            child.terminate()
            self.assertEqual(child.wait(), -signal.SIGTERM)
        self.assert_holds()


if __name__ == "__main__":
    main()
