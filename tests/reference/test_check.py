"""dipolar check: its suite, its report and its exit status."""

from support import BACKEND, BACKEND_OPTIONS, CommandTest, json_lines, main, run


def check(*arguments):
    return run("check", *BACKEND_OPTIONS, *arguments)


class CheckTest(CommandTest):
    def test_the_suite_passes_and_has_every_dipole(self):
        result = check("--json", "--events", 12)
        self.assertEqual(result.returncode, 0, result.stdout)
        (report,) = json_lines(result.stdout)
        self.assertTrue(report["passed"])
        self.assertTrue(0 < report["worst_generic"] <= 1e-12 and 0 < report["worst_singular"] <= 1e-9)
        self.assertEqual(report["events"], 12 * len(report["sweeps"]))
        self.assertEqual(len({sweep["region"] for sweep in report["sweeps"]}), 5)

        on_device = ["device arrays", "specialised"] if BACKEND == "cuda" else []
        names = ["totals", "large batch", "recursion", "rescue", "run", *on_device]
        self.assertCountEqual([done["name"] for done in report["exercises"]], names)
        self.assertTrue(all(done["events"] > 256 and done["error"] <= 1e-9 for done in report["exercises"]))

        splittings, legs = set(), set()
        for process, *options in {(sweep["process"], *sweep["options"]) for sweep in report["sweeps"]}:
            if "--operators" in options:
                continue
            if "--rapidity" in options:
                options = options[: options.index("--rapidity")]
            (plan,) = json_lines(run("dipoles", process, "--json", *options).stdout)
            legs.add(len(plan["flavours"]))
            splittings |= {(dipole["kind"], dipole["splitting"]) for dipole in plan["dipoles"]}
        self.assertEqual(len(splittings), 5 + 5 + 4 + 4)
        self.assertIn(16, legs)
        self.assertTrue(any("operators" in sweep["worst"] for sweep in report["sweeps"]))

    def test_a_disagreement_is_located_and_ends_with_1(self):
        arguments = ("e+ e- > t t~ g", "--events", 10, "--max-error", 1e-18)
        result = check(*arguments)
        self.assert_fails(result, "fails 5 of 5 comparisons", status=1)
        self.assertRegex(result.stdout, r"event \d+, lambda \S+, dipole \d \(FF, q > g q\): scalar is ")
        self.assertIn("\nFAILED: 50 events", result.stdout)

        (report,) = json_lines(check(*arguments, "--json").stdout)
        self.assertFalse(report["passed"])
        worst = report["sweeps"][1]["worst"]["variables"]
        self.assertEqual((worst["emitted"], worst["dipole"]["kind"]), (4, "FF"))
        self.assert_close(
            abs(worst["engine"] - worst["reference"]) / worst["reference"], worst["error"], 1e-9
        )

    def test_a_disagreement_of_the_operators_ends_with_1(self):
        result = check("e+ e- > t t~", "--operators", "--events", 3, "--max-error", 1e-18)
        self.assert_fails(result, "fails 2 of 2 comparisons", status=1)
        self.assertRegex(result.stdout, r"event \d: \w+ is ")
        self.assert_fails(check("--operators"), "needs a Born")

    def test_the_seed_chooses_the_events(self):
        first, again, other = (
            check("u u~ > z g", "--events", 5, "--seed", seed, "--json") for seed in (1, 1, 2)
        )
        self.assertEqual(first.stdout, again.stdout)
        self.assertNotEqual(json_lines(first.stdout)[0]["sweeps"], json_lines(other.stdout)[0]["sweeps"])

    def test_bad_input_is_named_and_prints_no_table(self):
        for arguments, phrase in [
            (("g g > t t~ g", "--sqrt-s", 300), "above 346 GeV"),
            (("g g > t t~ g", "--rapidity", 11), "rapidity"),
            (("--events", 0), "--events"),
            (("--max-error", 0), "not positive"),
            (("g g > t x",), "'x'"),
        ]:
            with self.subTest(arguments):
                result = check(*arguments)
                self.assert_fails(result, phrase)
                self.assertEqual(result.stdout, "")
        self.assertEqual(check("u u~ > z").returncode, 2)


if __name__ == "__main__":
    main()
