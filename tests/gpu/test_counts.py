"""What the kernels execute and move, by the simulator's counts and through bench/counts.py."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from support import EXECUTABLE, ROOT, public_data

sys.path.append(str(ROOT / "bench"))
import counts
import registers

DIPOLES, MOMENTA_BYTES = 12, 5 * 4 * 8


def specialised(workload):
    return counts.count_workload(EXECUTABLE, workload, 256, "--specialise", "always")


class Counts(unittest.TestCase):
    def test_five_legs_stay_in_registers_and_each_number_is_moved_once(self):
        for workload, output_bytes in ("dipoles", DIPOLES * 6 * 8), ("weight", 8), ("channels", 7 * 8):
            work = specialised(workload)
            self.assertEqual(work.moved("local"), 0)
            if workload != "dipoles":  # which has an address and a store for every ten operations
                self.assertLess(work.each("instructions"), 1.4 * work.each("fp64_instructions"))
            self.assertEqual(work.bus(), (MOMENTA_BYTES, output_bytes))
            self.assertEqual(work.each("global_bytes_stored"), output_bytes + 1)  # with the status
            self.assertAlmostEqual(work.each("global_bytes_loaded"), MOMENTA_BYTES, delta=1)

    def test_the_operators_stay_in_registers(self):
        self.assertEqual(specialised("operators").moved("local"), 0)

    def test_the_machine_code_of_a_weight_spills_nothing(self):
        with tempfile.TemporaryDirectory() as folder:
            ptx = registers.specialised_ptx(EXECUTABLE, "weight", Path(folder) / "weight.ptx")
            for architecture in registers.ARCHITECTURES:
                self.assertEqual(
                    registers.assemble(ptx, architecture, os.environ["NVCC"])["run_events"].stack, 0
                )

    def test_a_real_point_of_a_run_and_its_kernels_for_another_seed(self):
        card = [
            "process=p p > t t~",
            "sqrt_s=13000",
            "masses.b=0",
            f"pdf={public_data('pdf/CT10nlo')}",
            "mu_r=173",
        ]
        card += ["scale_variation=true", "initial_states=gg", "specialise=always"]
        card += ["histograms={pt: {observable: pt(t), bins: 20, range: [0, 800]}}"]
        with tempfile.TemporaryDirectory() as cache, mock.patch.dict(os.environ, DIPOLAR_CACHE=cache):
            work, _ = counts.count_run(EXECUTABLE, "real", 30000, *card)
            compiled = set(Path(cache).iterdir())
            counts.count_run(EXECUTABLE, "real", 2000, *card, "seed=2")
            self.assertEqual(set(Path(cache).iterdir()), compiled)
        self.assertLess(work.each("instructions"), 15000)
        self.assertLess(work.each("atomic_instructions"), 85)
        self.assertLess(work.moved("local"), 256)

    def test_the_table_has_both_kinds_of_kernel_and_the_bounds(self):
        command = [sys.executable, ROOT / "bench" / "counts.py", EXECUTABLE, "weight"]
        cells = subprocess.check_output(command, text=True).splitlines()[2].strip("| ").split(" | ")
        self.assertEqual((cells[0], cells[5]), ("`weight`", f"{MOMENTA_BYTES} + 8"))
        self.assertRegex(cells[3], r"^[1-9][\d,]+ → 0$")
        self.assertRegex(cells[6], r"\(F\); 200 \(B\)$")  # 32 GB/s over 160 bytes


if __name__ == "__main__":
    unittest.main(verbosity=2)
