"""Cards: their keys, overrides, encodings and limits."""

import gzip
import json
import re
import unittest

from cards import HISTOGRAMS, SMALLEST, RunTest, numbers
from support import ROOT, run


class Settings(RunTest):
    def settings(self, card, *arguments):
        return self.result(card, *arguments)["settings"]

    def test_the_contract(self):
        result = self.result(SMALLEST)
        self.assertEqual(set(result["parts"]), {"born", "virtual", "collinear", "real"})
        self.assertEqual(result["lo"], result["parts"]["born"])
        self.assert_close(result["nlo"][0], sum(value for value, _ in result["parts"].values()), 1e-14)
        self.assertEqual((result["backend"], result["seed"], result["format_version"]), ("simd", 1, 1))
        self.assertEqual(f"dipolar {result['version']}\n", run("--version").stdout)

    def test_the_recorded_settings_are_a_card_that_gives_the_same_run(self):
        card = (
            SMALLEST
            + HISTOGRAMS
            + "mu_r: ht/2\nmu_f: 91.1\nalpha_cut: 0.3\ncuts: [pt(t) > 10]\nset: {mz: 90}"
        )
        first = self.result(card)
        self.assertEqual(self.result(json.dumps(first["settings"])), first)

    def test_every_key_is_in_the_manual(self):
        manual = (ROOT / "docs" / "reference" / "run-card.md").read_text()
        listed = set(re.findall(r"`(\w+)`", " ".join(re.findall(r"^\|([^|]*)\|", manual, re.MULTILINE))))
        self.assertEqual(set(self.settings(SMALLEST)) - listed, set())

    def test_overrides(self):
        card = SMALLEST + "masses: {t: 170, b: 5}\nalpha_cut: 0.5\nkappa: 0\n" + HISTOGRAMS
        found = self.settings(
            card,
            *("masses.6=160", "alpha_cut.ff=1/4", "kappa=", "parts=real, born", "histograms.pt="),
            *("histograms.angle.bins=2", "set={mz:90}", "title=a: #b", "seed=18446744073709551615"),
        )
        self.assertEqual((found["masses"]["t"], found["masses"]["b"]), (160, 5))
        self.assertEqual(found["alpha_cut"], {"ff": 0.25, "fi": 0.5, "if": 0.5, "ii": 0.5})
        self.assertEqual(
            (found["kappa"], found["parts"], found["seed"]), (2 / 3, ["born", "real"], 2**64 - 1)
        )
        self.assertEqual({name: each["bins"] for name, each in found["histograms"].items()}, {"angle": 2})
        self.assertEqual((found["set"]["mz"], found["title"]), (90, "a: #b"))

    def test_an_override_replaces_the_other_way_to_say_it(self):
        found = self.settings(SMALLEST, "precision=0.1", "beam_energies=200,300")
        self.assertEqual((found["events"], found["sqrt_s"], found["beam_energies"]), (None, None, [200, 300]))
        self.assertEqual(self.settings(SMALLEST, "precision=0.1", "events=2e3")["precision"], 0.1)
        self.assertEqual(self.settings(SMALLEST + "set: {mz: 90}", "--mass", "z=92")["set"]["mz"], 92)

    def test_the_shared_options_are_keys(self):
        options = "--mass t=170,b=0 --set sin2w=0.23 --alpha-s 0.1 --kappa 0 --alpha-cut 0.5,ff=0.2 --seed 5"
        options += " --threads 2 --split-heavy t --instructions baseline --no-s-channel-w"
        keys = "masses: {t: 170, b: 0}\nset: {sin2w: 0.23}\nalpha_s: 0.1\nkappa: 0\nseed: 5\nsplit_heavy: t\n"
        keys += "alpha_cut: {all: 0.5, ff: 0.2}\ninstructions: baseline\nno_s_channel_w: yes"
        by_options = self.result(SMALLEST + "seed: 9", *options.split())
        self.assertEqual(by_options, self.result(SMALLEST + keys, "threads=2"))
        self.assertEqual((by_options["threads"], by_options["settings"]["nf"]), (2, 5))

    def test_overrides_may_stand_in_for_the_card(self):
        overrides = [line.replace(": ", "=") for line in SMALLEST.splitlines()]
        self.assertEqual(self.parse(run("run", *overrides, "--json")), self.result(SMALLEST))

    def test_every_form_of_a_cut(self):
        def born(*cuts):
            jets = "jets={algorithm: durham, y_cut: 0.1}"
            return self.result(SMALLEST, "parts=born", jets, f"cuts={json.dumps(cuts)}")["lo"][0]

        # A run without any cut takes other points, those of a lattice.
        whole = born("pt(t) >= 0")
        window = born("50 < pt(t) <= 150")
        self.assertTrue(0 < window < whole)
        self.assertEqual(born("pt(t)>50", "150 >= pt(t)"), window)
        self.assertEqual(born("150 > pt(t) > 50"), window)
        self.assertEqual([born(f"njets {test}") for test in ("= 2", "== 2", "> 1", "< 3")], [whole] * 4)
        empty = self.attempt(
            SMALLEST, "jets={algorithm: durham, y_cut: 0.1}", "parts=born", "cuts=[njets < 2]"
        )
        self.assert_fails(empty, "no point passes the cut 'njets <= 1'")


class Spelling(RunTest):
    def test_encodings_and_line_ends(self):
        card = "# \u03c3\n" + SMALLEST + "title: Gr\u00f6\u00dfe\n" + HISTOGRAMS
        expected = self.result(card)
        self.assertEqual(expected["settings"]["title"], "Gr\u00f6\u00dfe")
        windows = card.replace("\n", "\r\n")
        for name, content in {
            "BOM": card.encode("utf-8-sig"),
            "CRLF and Ctrl-Z": windows + "\x1a",
            "CR": card.replace("\n", "\r"),
            "UTF-16": windows.encode("utf-16"),
            "UTF-16BE": ("\ufeff" + card).encode("utf-16-be"),
            "UTF-16 without a BOM": card.encode("utf-16-le"),
            "no-break spaces": card.replace(" ", "\u00a0"),
            "tabs": card.replace(": ", ":\t"),
            "indented with tabs": card.replace("\n  ", "\n\t") + "\t\n\t# end\n",
            "UTF-16 with no-break spaces": card.replace(" ", "\u00a0").encode("utf-16"),
            "UTF-32": card.encode("utf-32"),
            "comments in a code page": b"# caf\xe9\n" + card.encode().replace(b"500", b"500 # \xb5", 1),
            "Markdown": f"```yaml\n{card}```\n",
            "gzip": gzip.compress(card.encode()),
            "document marks": f"---\n{card}...\n",
            "numbers": card.replace("500", "5.0D+2").replace("1e3", "'1000'"),
        }.items():
            with self.subTest(name):
                self.assertEqual(self.result(content), expected)
        self.assertEqual(numbers(self.parse(run("run", "-", "--json", stdin=card))), numbers(expected))

    def test_json_as_python_escapes_it(self):
        title = "\U0001d70e \\ud835\\udf0e"
        self.assertEqual(self.result(f"{SMALLEST}title: {json.dumps(title)}")["settings"]["title"], title)

    def test_decimal_commas(self):
        lines = (
            "masses: {t: 172.5, b:4.75}\nalpha_s: 0.118\nmu_r: 86.25\nkappa: 0.5d0\n"
            "cuts:\n\t-\tcos_theta(t) >\t-0.5\n"
            "histograms:\n  h: {observable: pt(t), edges: [0,10,20, 30]}\n"
        )
        expected = self.result(SMALLEST + lines)
        typed = self.result(SMALLEST + lines.replace(".", ",").replace("-0", "\u22120"))
        self.assertEqual(expected["settings"]["masses"]["t"], 172.5)
        del expected["settings"]["cuts"], typed["settings"]["cuts"]
        self.assertEqual(typed, expected)

    def test_a_comma_in_a_list_separates_and_is_noted_if_it_may_be_decimal(self):
        card = SMALLEST + "histograms:\n  h: {observable: pt(t), edges: [0, 2,5, 10]}"
        done = run("run", "-", "--json", stdin=card)
        self.assertEqual(self.parse(done)["settings"]["histograms"]["h"]["edges"], [0, 2, 5, 10])
        self.assertIn(":7: histograms.h.edges: '2,5' is taken as two numbers", done.stderr)

    def test_mistakes_are_named_with_their_line(self):
        histogram = "histograms:\n  h: {observable: pt(t), "
        for lines, *phrases in [
            ("precison: 1", ":6: unknown key 'precison'; the nearest is 'precision'"),
            ("Seed: 1", "nearest is 'seed'"),
            ("set:\n  sinw: 0.2", ":7: set: unknown key 'sinw'; the nearest is 'sin2w'"),
            ("sqrt_s: 600", ":6: 'sqrt_s' is given twice; it is also in line 2"),
            ("beam_energies: [1, 2]", ":2: sqrt_s: give either"),
            ("masses: {t: 170, 6: 171}", "masses.6", "already has a mass"),
            ("masses: {t: 172, 5}", "masses.5", "comma"),
            ("masses: {t: 172,500}", "masses.t: '172,500' may have a decimal comma", "172.500 or 172500"),
            ("mu_r: 1,000", ":6: mu_r: '1,000' may have"),
            ("seed: 1,000,000", "'1,000,000'", "no commas"),
            ("kappa: 0,5\nmu_r: 1.000", ":7: mu_r: beside the decimal comma of '0,5'"),
            ("cuts: [pt(t) > 30,5]", "'5' is not understood", "decimal points"),
            ("masses: {top: 172}", ":6: masses.top"),
            ("masses: {t: -1}", ":6: masses.t", "-1"),
            ("masses: 173", "'173' is not a map"),
            ("alpha_s: nan", "'nan' is not a finite number"),
            ("alpha_s: [1]", "this is a list"),
            ("alpha_cut: 2", ":6: alpha_cut", "at most 1"),
            ("seed: 1.5", "whole number"),
            ("seed: -1", "whole number"),
            ("scale_variation: 7", "true or false"),
            ("parts: [born, reel]", "'reel' is not one of born, virtual, collinear, real"),
            ("parts: []", "empty"),
            ("mu_r: hx/2", ":6: mu_r", "hx"),
            ("cuts:\n- pt(t) > 1\n- pt(t) 30", ":8: cuts: 'pt(t) 30' is not understood"),
            ("cuts: [1 < pt(t) > 3]", "not understood"),
            ("cuts: [pt(t) > 30 GeV]", "not understood"),
            ("jets: {radius: 0.4}", "'algorithm' is missing"),
            (histogram + "bins: 2}", ":7: histograms.h: the key 'range' is missing"),
            (histogram + "edges: [2, 1]}", ":7: histograms.h", "ascend"),
            (histogram + "bins: 2, range: [0, 1], log: true}", "above 0"),
            (histogram + "bins: 1e9, range: [0, 1]}", "1 to 4096"),
            ("histograms: {../h: {}}", "names a file"),
            ("event_file: a.lhe", "needs the key 'output'"),
            ("kappa: &k 1\nalpha_cut: *k", ":7: YAML aliases are not read"),
            ("kappa: !!float 1", ":6: YAML tags"),
            ("title: " + "[" * 100000, ":6: lists and maps are nested deeper than the limit of 8"),
            ("cuts: [" + "1," * 10000 + "]", "more values than the limit"),
            ("".join(f"k{i}: 1\n" for i in range(300)), "limit of 256"),
            ("#" * 2**20, "longer than the limit of 1048576 bytes"),
            ("masses:\n  b: 1\n\tt: 1", ":8: the indentation mixes tabs and spaces"),
            ("masses: {t: 1\nseed: 2", "not valid YAML", "from line 6"),
            ("---\nseed: 2", ":7: a second YAML document"),
            ('title: "a\\0b"', "NUL"),
        ]:
            with self.subTest(lines[:40]):
                self.assert_fails(self.attempt(SMALLEST + lines), "card.yaml", *phrases)

    def test_what_is_no_card(self):
        self.assert_fails(self.attempt(""), "process: a card needs one")
        self.assert_fails(self.attempt("process: e+ e- > t t~"), "sqrt_s: a card needs it")
        self.assert_fails(self.attempt("process=e+ e- > t t~"), "'key: value' pairs")
        self.assert_fails(
            self.attempt((SMALLEST + "title: caf\u00e9\n").encode("latin-1")), ":6:", "save it as UTF-8"
        )
        self.assert_fails(run("run", self.scratch / "absent.yaml"), "absent.yaml: cannot open")
        self.assert_fails(run("run", self.scratch), "cannot read")
        self.assert_fails(run("run"), "needs a card")

    def test_bad_overrides_are_quoted(self):
        self.assert_fails(
            self.attempt(SMALLEST, "sead=2"), "'sead=2': unknown key 'sead'; the nearest is 'seed'"
        )
        self.assert_fails(self.attempt(SMALLEST, "sead="), "unknown key 'sead'")
        self.assert_fails(self.attempt(SMALLEST, "seed"), "'seed' is not of the form KEY=VALUE")
        self.assert_fails(self.attempt(SMALLEST, "sqrt_s.x=1"), "'sqrt_s' has no keys")
        self.assert_fails(self.attempt(SMALLEST, "parts=[born"), "'parts=[born': not valid YAML")
        self.assert_fails(self.attempt(SMALLEST, self.output, "event_file=a.root"), "must end in")

    def test_a_run_that_refuses_its_points_fails(self):
        on_the_pole = ("process=e+ e- > b b~", "sqrt_s=91.188", "set.wz=1e-300", "parts=born")
        ended = self.attempt(SMALLEST, *on_the_pole)
        self.assertEqual(ended.returncode, 1)
        self.assertIn("more than 1% of its points were refused", ended.stderr)

    def test_a_refused_run_leaves_no_folder(self):
        self.assert_fails(self.attempt(SMALLEST, "sqrt_s=300", self.output), "threshold")
        self.assertFalse(self.folder.exists())


if __name__ == "__main__":
    unittest.main(verbosity=2)
