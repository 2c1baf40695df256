"""dipolar limits: the channels of the paper, the report, the plot and the exit status."""

from collections import Counter
from xml.etree import ElementTree

from support import BACKEND_OPTIONS, CommandTest, json_lines, main, run

REGIONS = ("soft", "collinear", "quasi-collinear")


def limits(*arguments):
    return run("limits", *BACKEND_OPTIONS, *arguments)


class LimitsTest(CommandTest):
    def assert_passes(self, process, options, dipoles, counts):
        """`counts` has the number of limits in each region."""
        with self.subTest(process=process, options=options):
            result = limits(process, "--json", "--step", 2, *options.split())
            self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
            (report,) = json_lines(result.stdout)
            self.assertTrue(report["passed"])
            self.assertEqual(report["dipoles"], dipoles)
            found = Counter(curve["region"] for curve in report["limits"])
            self.assertEqual(tuple(found[region] for region in REGIONS), counts)
            for curve in report["limits"]:
                self.assertEqual(curve["verdict"], "passed")
                self.assertLess(abs(curve["offset"]), 1e-10)
                self.assertLess(abs(curve["remainder"][-1]), 1e-4)

    def test_hadronic_channels(self):
        self.assert_passes("g g > t t~ g", "", 12, (1, 2, 2))
        self.assert_passes("u u~ > t t~ g", "", 12, (1, 2, 2))
        self.assert_passes("u g > t t~ u", "", 6, (0, 2, 0))
        self.assert_passes("g g > t t~ g g", "", 36, (2, 5, 4))
        self.assert_passes("g g > t t~ u u~", "", 20, (0, 5, 0))
        self.assert_passes("u u~ > t t~ u u~", "", 12, (0, 3, 0))
        self.assert_passes("g g > t t~ b b~", "--split-heavy b,t", 8, (0, 0, 2))
        self.assert_passes("g g > t t~ b b~", "--mass b=0", 20, (0, 5, 0))
        self.assert_passes("g g > t t~ h g", "", 12, (1, 2, 2))
        self.assert_passes("g g > g g g", "", 27, (3, 9, 0))
        self.assert_passes("u b > d t g", "--mass b=0", 12, (1, 3, 1))

    def test_squarks_and_gluinos(self):
        for process in ("g g > t1 t1~ g", "u u~ > t1 t1~ g", "g g > go go g", "u u~ > go go g"):
            self.assert_passes(process, "", 12, (1, 2, 2))

    def test_the_channels_of_appendix_d2(self):
        self.assert_passes("e+ e- > t t~ g g", "", 10, (2, 1, 4))
        self.assert_passes("e+ e- > t t~ u u~", "", 2, (0, 1, 0))
        self.assert_passes("e+ e- > t t~ u u~", "--split-heavy t", 4, (0, 1, 1))
        self.assert_passes("e+ e- > t t~ b b~", "--split-heavy b,t", 4, (0, 0, 2))
        self.assert_passes("e+ e- > b b~ b b~", "--split-heavy b", 8, (0, 0, 4))

    def test_the_channels_of_appendix_d3(self):
        self.assert_passes("e- g > e- b b~ g", "", 6, (1, 1, 2))
        for process in ("e- u > e- b b~ u", "e- u~ > e- b b~ u~"):
            self.assert_passes(process, "", 2, (0, 1, 0))
            self.assert_passes(process, "--split-heavy b", 4, (0, 1, 1))

    def test_other_settings_and_seeds(self):
        for options in ("--alpha-cut 1e-3", "--kappa 0", "--sqrt-s 350", "--sqrt-s 1e5", "--mass t=1e-5"):
            self.assert_passes("g g > t t~ g", options, 12, (1, 2, 2))
        for seed in range(20):
            self.assert_passes("g g > g u u~", f"--seed {seed}", 27, (1, 9, 0))

    def test_a_pair_whose_born_vanishes_is_no_limit(self):
        (report,) = json_lines(limits("e+ e- > u u~ g", "--json").stdout)
        self.assertEqual([pair["name"] for pair in report["regular"]], ["u~(3) || u(2)"])
        self.assertEqual(len(report["limits"]), 3)

    def test_the_table_and_the_plot(self):
        plot = self.write("limits.svg", "older")
        result = limits("g g > t t~ g", "--plot", plot)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertRegex(result.stdout, r"\nsoft +g\(4\)\n  0\.1 +\S+e-0\d\n")
        self.assertIn("Passed: sum/real tends to 1 in 5 of 5 limits.", result.stdout)
        page = ElementTree.parse(plot).getroot()
        self.assertEqual(len(page.findall("{*}circle")), 3 * 12 + 2 * 8)
        self.assertIn("g(4) || t~(3): passed", "".join(page.itertext()))
        self.assertEqual(list(plot.parent.iterdir()), [plot])

    def test_a_plot_that_cannot_be_written_keeps_the_table(self):
        result = limits("g g > t t~ g", "--plot", self.write("file", "") / "limits.svg")
        self.assert_fails(result, "limits.svg: cannot write", status=1)
        self.assertIn("Passed", result.stdout)

    def test_dipoles_that_are_cut_away_end_with_1(self):
        result = limits("u g > t t~ u", "--alpha-cut", 1e-20, "--json")
        self.assert_fails(result, "2 are unresolved", status=1)
        self.assertFalse(json_lines(result.stdout)[0]["passed"])

    def test_bad_input_is_named_and_prints_no_table(self):
        for arguments, phrase in [
            ((), "needs a process"),
            (("u u~ > z g g",), "no external z"),
            (("g g > t t~ g", "--amplitudes", "none"), "set to none"),
            (("g g > t t~ g g", "--amplitudes", "closed"), "closed form"),
            (("g g > t t~",), "no limit to test"),
            (("g g > t t~ g", "--sqrt-s", 300), "above 346 GeV"),
            (("g g > t t~ g", "--step", 3), "from 0.25 to 2"),
            (("g g > t t~ g", "--max-offset", 0), "--max-offset"),
        ]:
            with self.subTest(arguments):
                result = limits(*arguments)
                self.assert_fails(result, phrase)
                self.assertEqual(result.stdout, "")


if __name__ == "__main__":
    main()
