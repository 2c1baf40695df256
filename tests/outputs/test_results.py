"""The table, the files of the output folder, and dipolar merge."""

import contextlib
import json
import math
import os
import pty
import re
import subprocess
import unittest
from pathlib import Path
from xml.etree import ElementTree

from cards import HISTOGRAMS, SMALLEST, STORED, RunTest, contents, numbers, stored_result
from support import EXECUTABLE, ROOT, public_data, run

CARD = SMALLEST + HISTOGRAMS
SVG = "{http://www.w3.org/2000/svg}"
AWKWARD = '<script>&amp;"\\ ]]> \u00e9\U0001f600\nEND YODA_HISTO1D_V3\n\x1b'


class Terminal(RunTest):
    def test_the_table_rounds_to_the_error(self):
        result = self.result(CARD)
        table = self.attempt(CARD)
        self.assertEqual(table.stderr, "")
        for name, (value, error) in {"LO": result["lo"], "NLO": result["nlo"], **result["parts"]}.items():
            shown = re.search(rf"^{name} +(\S+) \+- (\S+)", table.stdout, re.MULTILINE)
            self.assertLessEqual(abs(float(shown[1]) - value), 0.05 * error + 1e-9 * abs(value))
            self.assertLessEqual(abs(float(shown[2]) - error), 0.05 * error + 1e-9 * abs(value))

    def test_the_table_names_its_inputs(self):
        """The card is a fixed-target one. Its value is that for sqrt_s: 27.43."""
        folder = public_data("pdf/CT18NNLO")
        card = f"process: p p > b b~\nbeam_energies: [400, 0.938]\npdf: {folder}\nmu_r: 4.7\nevents: 2e4\n"
        for table in (self.attempt(card, self.output).stdout, run("merge", self.folder).stdout):
            self.assertRegex(table, r"(?m)^sqrt\(s\) +27\.4295 GeV$")
            self.assertRegex(table, r"(?m)^pdf +\S*CT18NNLO, member 0$")
            self.assertRegex(table, r"(?m)^scales +mu_r = 4\.7 GeV, mu_f = 4\.7 GeV$")
            self.assertRegex(table, r"(?m)^alpha_s +0\.216\d* at mu_r, from the PDF set, with 0\.1180 ")
        result = stored_result(self.folder)
        self.assertLess(abs(result["nlo"][0] - 1528.1), 3 * math.hypot(result["nlo"][1], 1))

        stored = (self.folder / "result.json").read_text()
        massless = self.write("massless.json", stored.replace('"mass"', '"unknown"'))
        self.assert_fails(run("merge", self.folder, massless), "left out the mass of a slow proton")

    def test_notes_are_shown_once_and_kept(self):
        result = self.result(CARD, "set.mw=80", "events=20", self.output)
        self.assertEqual(len(result["notes"]), 2)
        for shown in (self.stderr, run("merge", self.folder).stderr):
            self.assertEqual(re.findall("note: (.*)", shown), result["notes"])

    def test_a_partial_sum_is_not_called_nlo(self):
        result = self.result(CARD, "parts=real", self.output)
        self.assertFalse({"lo", "nlo"} & set(result))
        self.assertEqual(result["sum"], result["parts"]["real"])
        self.assertIn(result["withheld"], self.stderr)
        self.assertNotRegex((self.folder / "histograms.yoda").read_text(), "/_XSEC|/DIPOLAR/")
        self.assertIn("incomplete NLO", (self.folder / "pt.svg").read_text())

    def test_progress_shows_on_a_terminal(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        command = [EXECUTABLE, "run", self.write("card.yaml", SMALLEST)]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=theirs):
            os.close(theirs)
            shown = b""
            with contextlib.suppress(OSError):
                while more := os.read(ours, 4096):
                    shown += more
        self.assertRegex(shown, rb"^\r\[[# ]{24}\] +\d+%[^\n]*\r\x1b\[K$")


class Files(RunTest):
    def read_yoda(self):
        python = ROOT / "build-readers" / "bin" / "python"
        if not any(python.parents[1].glob("lib/*/site-packages/babyyoda")):
            self.skipTest("babyyoda is not in build-readers, where scripts/test installs it")
        reader = [
            python,
            "-Wignore",
            Path(__file__).with_name("read_yoda.py"),
            self.folder / "histograms.yoda",
        ]
        return json.loads(subprocess.run(reader, stdout=subprocess.PIPE, check=True).stdout)

    def assert_sums(self, block, histogram, part, variation):
        self.assertEqual(block["edges"], histogram["edges"])
        self.assertEqual(
            block["bins"], [[value, error * error] for value, error in histogram[part][variation]]
        )

    def test_the_folder(self):
        printed = self.result(CARD, self.output)
        self.assertEqual(
            set(contents(self.folder)), {"result.json", "histograms.yoda", "pt.svg", "angle.svg"}
        )
        self.assertEqual(stored_result(self.folder), printed)
        for variation, bins in zip(printed["variations"], printed["histograms"]["pt"]["sum"], strict=True):
            self.assert_close(sum(value for value, _ in bins), variation["sum"][0], 1e-9)

    def test_results_are_overwritten_only_when_asked(self):
        self.result(CARD, self.output)
        before = contents(self.folder)
        self.assert_fails(self.attempt(CARD, self.output, "seed=2"), "result.json exists", "--overwrite")
        self.assertEqual(contents(self.folder), before)
        for name in ("result.json", "histograms.yoda"):
            (self.folder / name).unlink()
        self.assert_fails(self.attempt(CARD, self.output), "pt.svg exists")
        self.result(CARD, self.output, "seed=2", "--overwrite")
        self.assertEqual(stored_result(self.folder)["seed"], 2)

    def test_the_events_add_up_to_the_result(self):
        result = self.result(CARD, self.output, "event_file=events.hepmc")
        lines = (self.folder / "events.hepmc").read_text().splitlines()
        weights = [line.split()[1:] for line in lines if re.match(r"W [-\d]", line)]
        for v, variation in enumerate(result["variations"]):
            self.assert_close(math.fsum(float(each[v]) for each in weights), variation["sum"][0], 1e-8)
        for name in ("result.json", "histograms.yoda"):
            (self.folder / name).unlink()
        self.assert_fails(
            self.attempt(SMALLEST, self.output, "event_file=events.hepmc"), "events.hepmc exists"
        )

    def test_a_folder_that_cannot_be_made(self):
        blocked = self.write("file", "") / "out"
        self.assert_fails(self.attempt(CARD, f"output={blocked}"), "cannot make the folder", status=1)

    def test_babyyoda_reads_version_3(self):
        result = self.result(CARD, self.output, f"title={AWKWARD}")
        blocks = self.read_yoda()
        histogram = result["histograms"]["pt"]
        self.assertEqual(len(blocks), 7 * (1 + 2 * 2 * 2))
        self.assertEqual(blocks["/_XSEC"]["bins"], [[result["nlo"][0], -result["nlo"][1], result["nlo"][1]]])
        self.assertEqual(json.loads(blocks["/DIPOLAR/pt"]["title"]), AWKWARD)
        self.assert_sums(blocks["/RAW/DIPOLAR_LO/pt"], histogram, "born", 0)
        for v, scales in list(enumerate(result["variations"]))[1:]:
            path = f"/RAW/DIPOLAR/pt[MUR={scales['mu_r']:g}__MUF={scales['mu_f']:g}]"
            self.assert_sums(blocks[path], histogram, "sum", v)
        value, error = histogram["sum"][0][3]
        self.assertEqual(blocks["/DIPOLAR/pt"]["bins"][3], [value / 30, -error / 30, error / 30])

    def test_babyyoda_reads_version_2(self):
        result = self.result(CARD, self.output, "yoda=v2")
        self.assertNotIn("_V3", (self.folder / "histograms.yoda").read_text())
        self.assert_sums(self.read_yoda()["/DIPOLAR/pt"], result["histograms"]["pt"], "sum", 0)

    def test_the_figure_can_be_read_off_its_axis(self):
        result = self.result(CARD, self.output)
        root = ElementTree.parse(self.folder / "angle.svg").getroot()
        ticks = []
        for text in root.iter(SVG + "text"):
            words = "".join(text.itertext())
            if text.get("text-anchor") == "end" and re.fullmatch(r"[\d.]+", words):
                ticks.append((float(words), float(re.search(r" ([\d.]+)\)", text.get("transform"))[1]) - 5))
        (low, low_at), (high, high_at) = ticks[:2]
        lines = [path.get("d") for path in root.iter(SVG + "path") if path.get("stroke-width") == "1.6"]
        for line, part in zip(lines, ("born", "sum"), strict=False):
            heights = [float(y) for y in re.findall(r" ([\d.]+)H", line)]
            for height, (value, _) in zip(heights, result["histograms"]["angle"][part][0][1:-1], strict=True):
                shown = low + (high - low) * (height - low_at) / (high_at - low_at)
                self.assertAlmostEqual(shown, value / 0.5, delta=0.03 * (high - low))
        self.assertEqual(sum(path.get("d").count("z") == 4 for path in root.iter(SVG + "path")), 4, "bands")

    def test_text_stays_text(self):
        result = self.result(CARD, self.output, f"title={AWKWARD}", f"histograms.pt.label={AWKWARD}")
        self.assertEqual(result["settings"]["title"], AWKWARD)
        root = ElementTree.parse(self.folder / "pt.svg").getroot()
        tags = {element.tag.removeprefix(SVG) for element in root.iter()}
        self.assertEqual(tags, {"svg", "title", "rect", "path", "text", "tspan"})
        self.assertEqual("".join(root.itertext()).count(re.sub("[\n\x1b]", " ", AWKWARD)), 2)
        yoda = (self.folder / "histograms.yoda").read_text()
        self.assertEqual(yoda.count("END "), yoda.count("BEGIN "))
        self.assertEqual(self.parse(run("merge", self.folder, "--json")), result)
        self.assertEqual(self.result(SMALLEST, "title=a\udcffb")["settings"]["title"], "a\ufffdb")


class Merge(RunTest):
    def job(self, name, *arguments):
        self.result(CARD, f"output={self.scratch / name}", *arguments)
        return self.scratch / name

    def test_jobs_are_weighted_by_their_points(self):
        folders = [
            self.job(str(seed), f"seed={seed}", f"events={seed}e4", f"threads={seed}") for seed in (1, 2, 3)
        ]
        jobs = [stored_result(folder) for folder in folders]
        merged = self.parse(run("merge", *folders, "--json", "--output", self.folder))
        points = [job["points"]["sum"] for job in jobs]
        self.assertEqual(merged["points"]["sum"], sum(points))
        self.assertEqual([job["seed"] for job in merged["jobs"]], [1, 2, 3])
        for pick in (lambda r: r["sum"], lambda r: r["histograms"]["pt"]["real"][5][2]):
            terms = [[n / sum(points) * x for x in pick(job)] for n, job in zip(points, jobs, strict=True)]
            self.assert_close(pick(merged)[0], sum(value for value, _ in terms), 1e-12)
            self.assert_close(pick(merged)[1], math.hypot(*(error for _, error in terms)), 1e-12)
        self.assertEqual(set(contents(self.folder)), set(contents(folders[0])))
        self.assertEqual(stored_result(self.folder), merged)
        self.assert_fails(run("merge", *folders, "--output", self.folder), "exists", "--overwrite")
        self.assert_fails(run("merge", self.folder, folders[1]), "both have the seed 2")

    def test_other_settings_and_the_same_seed_are_refused(self):
        first = self.job("first")
        again = self.job("again", "events=2e3")
        self.assert_fails(run("merge", first, again), "first/result.json and", "again/result.json", "seed 1")
        for key, value in (("masses", "{t: 170}"), ("parts", "born"), ("cuts", "pt(t) > 5")):
            other = self.job(key, "seed=2", f"{key}={value}")
            self.assert_fails(run("merge", first, other), f"differ in '{key}'")

    def test_damaged_results_are_refused(self):
        text = (STORED / "result-1.json").read_text()
        for damaged, phrase in [
            (text[: len(text) // 2], "bad.json"),
            ("{}", "not a result"),
            (text.replace('"format_version": 1', '"format_version": 999'), "needs a later Dipolar"),
            (text.replace('"edges": [', '"edges": [-5, '), "must be a list of"),
            (text.replace('"angle": {', '"../angle": {'), "not a histogram's name"),
            (text.replace('"seed"', '"sead"'), "'seed' is missing"),
        ]:
            with self.subTest(phrase):
                self.assert_fails(run("merge", self.write("bad.json", damaged)), "bad.json", phrase)

    def test_a_result_of_format_1_is_read(self):
        stored = json.loads((STORED / "result-1.json").read_text())
        self.assertEqual(
            numbers(self.parse(run("merge", STORED / "result-1.json", "--json"))), numbers(stored)
        )
        fresh = self.parse(run("run", STORED / "card.yaml", "seed=2", self.output, "--json"))
        merged = self.parse(run("merge", STORED / "result-1.json", self.folder, "--json"))
        self.assertEqual(merged["points"]["sum"], stored["points"]["sum"] + fresh["points"]["sum"])


if __name__ == "__main__":
    unittest.main(verbosity=2)
