"""The workload of `dipolar bench` that needs a PDF set."""

import json

from support import CommandTest, main, run


class BenchPdf(CommandTest):
    def test_a_set_gets_its_row(self):
        folder = self.write("notes", "").parent / "toy"
        folder.mkdir()
        (folder / "toy.info").write_text("Format: lhagrid1\n")
        (folder / "toy_0000.dat").write_text("---\n1e-5 1\n1 1e4\n21\n4\n3\n0\n0\n---\n")
        result = run("bench", "pdf", "--pdf", folder, "--backend", "simd", "--seconds", "0.01", "--json")
        self.assertEqual(result.returncode, 0, result.stderr)
        (row,) = json.loads(result.stdout)["workloads"]
        self.assertEqual(row["name"], "pdf")
        self.assertGreater(row["best_ns"], 0)

    def test_a_missing_set_is_named(self):
        self.assert_fails(run("bench", "pdf"), "--pdf SET")
        self.assert_fails(run("bench", "pdf", "--pdf", "./absent", "--seconds", "0.01"), "./absent")


if __name__ == "__main__":
    main()
