"""Event input that must not mislead: resonances, appended events, malformed weights, HepMC2, many files."""

import gzip
import itertools
import math

from support import ROOT, CommandTest, main, run, run_eval

OPEN, CLOSE = '<LesHouchesEvents version="3.0">\n<init>\n</init>\n', "</LesHouchesEvents>\n"
HEPMC2 = (ROOT / "tests/fuzz/seeds/hepmc2/decay.hepmc").read_text()
HEPMC3 = """HepMC::Version 3.02.05
HepMC::Asciiv3-START_EVENT_LISTING
E 1 2 6
W 1 2
P 1 0 2 0 0 60 60 0 4
P 2 0 -2 0 0 -60 60 0 4
V -1 0 [1,2]
P 3 -1 23 0 0 0 120 120 2
P 4 3 1 30 0 0 30 0 1
P 5 3 -1 0 40 0 40 0 1
P 6 3 21 -30 -40 0 50 0 1
HepMC::Asciiv3-END_EVENT_LISTING
"""
SPATIAL = {
    2: [(30, 0, 40), (-30, 0, -40)],
    3: [(30, 5, 10), (-10, 40, 20), (-20, -45, -30)],
    4: [(30, 5, 10), (-10, 40, 20), (25, -30, 35), (-45, -15, -65)],
}


def event(incoming, outgoing, resonances=(), weight="1", extra=""):
    """An LHE event of massless legs. A resonance is a code and the places of its products in `outgoing`."""
    momenta = [(*p, math.hypot(*p)) for p in SPATIAL[len(outgoing)]]
    half = sum(p[3] for p in momenta) / 2
    rows = [(code, -1, 0, (0, 0, sign * half, half), 0) for code, sign in zip(incoming, (1, -1), strict=True)]
    mothers = [1] * len(outgoing)
    for code, products in resonances:
        total = [sum(momenta[n][mu] for n in products) for mu in range(4)]
        rows.append((code, 2, 1, total, math.sqrt(total[3] ** 2 - sum(x * x for x in total[:3]))))
        for n in products:
            mothers[n] = len(rows)
    rows += [(code, 1, mother, p, 0) for code, mother, p in zip(outgoing, mothers, momenta, strict=True)]
    lines = "".join(f"{c} {s} {m} {m} 0 0 {' '.join(map(str, p))} {mass} 0 9\n" for c, s, m, p, mass in rows)
    return f"<event>\n{len(rows)} 1 {weight} 91 0.0078 0.118\n{lines}{extra}</event>\n"


def lhe(*events):
    return OPEN + "".join(events) + CLOSE


JETS = ((-11, 11), (1, -1, 21))
ONE = event(*JETS)


class Resonances(CommandTest):
    def weights(self, incoming, outgoing, resonances, *process):
        """Without the resonances listed, with them, and without again."""
        plain = event(incoming, outgoing)
        text = lhe(plain, event(incoming, outgoing, resonances), plain)
        return [x.get("weight") for x in self.evaluate(*process, "-", stdin=text)]

    def test_those_of_the_amplitude_keep_the_weight(self):
        for case in [
            ((2, -2), (11, -11, 21), [(23, (0, 1))]),
            ((2, -2), (11, -11, 21), [(22, (0, 1))]),
            ((21, 2), (1, -11, 12), [(24, (1, 2))]),
            ((1, -2), (13, -14, 21, 21), [(-24, (0, 1))]),
            (*JETS, [(23, (0, 1, 2))]),
            (*JETS, [(23, (0, 1))]),
            (*JETS, [(23, (0, 1, 2)), (23, (0, 1, 2))]),
            ((2, -2), (21, 11, -11), [(23, (1, 2))], "u~ u > e+ e- g"),
        ]:
            with self.subTest(case):
                plain, listed, _ = self.weights(*case)
                self.assertIsNotNone(plain)
                self.assertEqual(listed, plain)

    def test_others_get_no_weight_and_a_note(self):
        for case in [
            ((2, -2), (2, -1, 1, -2), [(24, (0, 1)), (-24, (2, 3))]),
            ((-11, 11), (2, -1, 1, -2), [(24, (0, 1)), (-24, (2, 3))]),
            ((2, -2), (2, -1, 3, -4), [(24, (0, 1)), (-24, (2, 3))]),
            ((2, -2), (1, -1, 21), [(23, (0, 1))]),
            ((21, 21), (5, -5, 21), [(25, (0, 1))]),
            ((21, 21), (21, 21, 21), [(25, (0, 1))]),
            ((2, -2), (15, -15, 21), [(25, (0, 1))]),
            ((2, -2), (13, -13, 21), [(32, (0, 1))]),
            ((2, -2), (13, -13, 21), [(443, (0, 1))]),
            ((2, -2), (11, -11, 1, -1), [(23, (0, 1)), (23, (2, 3))]),
            ((2, -2), (1, -1, 21), [(23, ())]),
            ((2, -2), (21, 1, -1), [(23, (1, 2))], "u u~ > d d~ g"),
        ]:
            with self.subTest(case):
                plain, listed, again = self.weights(*case)
                self.assertIsNotNone(plain)
                self.assertEqual((listed, again), (None, plain))
                self.assertIn("lists the resonance", self.stderr)

    def test_a_graph_lists_them_too(self):
        for level in ("hard", "production", "final"):
            (found,) = self.evaluate("-", "--level", level, stdin=HEPMC3)
            self.assertIsNone(found.get("weight"))
            self.assertIn("resonance z > d d~ g", self.stderr)

    def test_operators_refuse_another_born(self):
        pair = lhe(event((2, -2), (13, -13), [(23, (0, 1))]), event((2, -2), (13, -13), [(25, (0, 1))]))
        result = run("operators", "u u~ > mu+ mu-", "-", "--mu-r", 91, stdin=pair)
        self.assert_fails(result, "event 1 refused", "resonance h > mu- mu+", "refused 1 of 2")


class Appended(CommandTest):
    def test_all_events_are_read(self):
        whole = lhe(ONE)
        packed = gzip.compress(whole.encode())
        strays = HEPMC3[HEPMC3.index("E 1") :]
        for text, count in [
            (whole + ONE + ONE, 3),
            (whole + ONE + CLOSE, 2),
            (whole + "#Random number generator exit values: 1 2 3" + whole, 2),
            (whole + "<!-- <event> -->\n", 1),
            (packed + whole.encode(), 2),
            (packed + bytes(70000) + packed + ONE.encode(), 3),
            (HEPMC3 + strays, 2),
            (HEPMC3 + "E = 13 TeV\n" + HEPMC2 + HEPMC3, 4),
            (gzip.compress(HEPMC2.encode()) + HEPMC2.encode(), 4),
        ]:
            with self.subTest(text[-60:]):
                self.assertEqual(len(self.evaluate("-", stdin=text)), count)

    def test_what_cannot_be_read_is_named(self):
        whole = lhe(ONE)
        self.assert_fails(run_eval("-", stdin=whole + HEPMC3), ":13:", "another format")
        self.assert_fails(run_eval("-", stdin=HEPMC3 + whole), "another format")
        self.assert_fails(run_eval("-", stdin=whole.encode() + gzip.compress(whole.encode())), "compressed")


class Weights(CommandTest):
    def test_malformed_ones_are_refused_by_line(self):
        for text, line in [
            *((lhe(event(*JETS, weight=bad)), 5) for bad in ("1.0e", "*****", "nan", "1,5", "1e999")),
            (lhe(event(*JETS, extra="<rwgt>\n<wgt id='a'> 1.0e </wgt>\n</rwgt>\n")), 12),
            (lhe(event(*JETS, extra="<weights>\n1 2\n3 x\n</weights>\n")), 13),
            (HEPMC3.replace("W 1 2", "W 1.0e 2"), 4),
            (HEPMC3.replace("W 1 2", "W 1 2x"), 4),
            (HEPMC2.replace("0.5 0.25", "0.5 0.25e"), 4),
        ]:
            with self.subTest(text):
                self.assert_fails(run_eval("-", stdin=text), f"<stdin>:{line}: the weight")

    def test_sound_ones_pass(self):
        extra = "<rwgt><wgt id='a>b'>1D-3</wgt><wgt id='c'/></rwgt>\n<weights>\n1 -2\n</weights>\n"
        (found,) = self.evaluate("-", stdin=lhe(event(*JETS, weight="-2.5D0", extra=extra)))
        self.assertEqual(found["file_weight"], -2.5)


class HepMC2(CommandTest):
    def test_events_are_those_of_the_file(self):
        found = self.evaluate("-", stdin=HEPMC2)
        self.assertEqual([x["process"] for x in found], ["e+ e- > d d~ g", "u u~ > mu- mu+"])
        self.assertEqual([x["file_weight"] for x in found], [0.5, -2])
        (table,) = self.evaluate(
            "e+ e- > d d~ g", "-", stdin="60 0 0 60 60 0 0 -60 30 30 0 0 40 0 40 0 50 -30 -40 0"
        )
        self.assertEqual(found[0]["weight"], table["weight"])

    def test_a_missing_line_is_noticed(self):
        lines = HEPMC2.splitlines(keepends=True)
        for n in (3, 7, 10, 11, 12, 14, 22, 23):
            with self.subTest(lines[n]):
                self.assert_fails(run_eval("-", stdin="".join(lines[:n] + lines[n + 1 :])), "<stdin>:")


class SeveralFiles(CommandTest):
    def test_they_are_read_in_turn(self):
        first, second = self.write("a.lhe", lhe(ONE)), self.write("b.hepmc", HEPMC2)
        found = self.evaluate(first, second, "-", stdin=lhe(ONE))
        self.assertEqual([x["file"] for x in found], [str(first), str(second), str(second), "<stdin>"])
        result = run("operators", "u u~ > mu+ mu-", second, second, "--mu-r", 91)
        self.assert_fails(result, "2 files: note: passed over 2 of 4", status=0)

    def test_faults_name_their_file(self):
        good, bad = self.write("good.lhe", lhe(ONE)), self.write("bad.lhe", OPEN + ONE)
        self.assert_fails(run_eval(good, bad, good), "bad.lhe:11: truncated")
        self.assert_fails(run_eval(good, self.write("table.txt", "1 2 3 4\n")), "table.txt", "unlike")
        self.assert_fails(run_eval(good, bad, "-o", bad, "--format", "csv"), "is the input")
        missing = run_eval(good, "absent.lhe")
        self.assert_fails(missing, "absent.lhe: cannot open")
        self.assertEqual(missing.stdout, "")

    def test_many_processes_keep_their_own_plans(self):
        quarks = [sign * code for code in range(1, 6) for sign in (1, -1)]
        kinds = [
            event((a, b), outgoing)
            for a, b in itertools.product(quarks, repeat=2)
            for outgoing in sorted(set(itertools.permutations((a, b, 21))))
        ]
        self.assertGreater(len(kinds), 512)
        weights = [x["weight"] for x in self.evaluate("-", stdin=lhe(*kinds * 3))]
        self.assertEqual(weights, weights[: len(kinds)] * 3)


if __name__ == "__main__":
    main()
