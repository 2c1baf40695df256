"""scripts/layers.py on small made-up trees."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from support import ROOT

SOUND_TREE = {
    "include/dipolar.h": "#include <stdint.h>",
    "kernels/base/math/real.h": "",
    "kernels/subtraction/dipoles/ff.h": "",
    "host/base/text.h": "#include <dipolar.h>",
    "host/model/process.h": '#include "host/base/text.h"\n#include "kernels/base/math/real.h"',
    "host/model/process.c": '#include "process.h"',
    "host/backends/engine.h": '#include "../base/text.h"',
    "host/jobs/job.h": '#include "host/model/process.h"\n#include "host/backends/engine.h"',
    "host/cli/command.h": "",
    "host/cli/main.c": '#include <dipolar.h>\n#include "command.h"\n#include "host/base/text.h"',
}


def faults_with(files):
    """The exit status and the messages for the sound tree with these files added."""
    with tempfile.TemporaryDirectory() as root:
        for name, text in (SOUND_TREE | files).items():
            Path(root, name).parent.mkdir(parents=True, exist_ok=True)
            Path(root, name).write_text(text + "\n")
        command = [sys.executable, ROOT / "scripts/layers.py", root]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    return done.returncode, done.stderr.splitlines()


class Layers(unittest.TestCase):
    def assert_refused(self, source, include, fault):
        files = {source: f"#include <stdio.h>\n{include}"}
        self.assertEqual(faults_with(files), (1, [f"{source}:2: {fault}"]))

    def test_a_sound_tree_passes(self):
        self.assertEqual(faults_with({}), (0, []))

    def test_an_include_that_goes_the_wrong_way(self):
        self.assert_refused(
            "host/model/a.c", '#include "host/jobs/job.h"', "host/model may not include host/jobs/job.h"
        )
        self.assert_refused(
            "kernels/base/math/a.cu",
            "#  include <host/base/text.h>",
            "kernels/base/math may not include host/base/text.h",
        )

    def test_a_relative_one(self):
        self.assert_refused(
            "host/base/a.h", '#include "../model/process.h"', "host/base may not include host/model/process.h"
        )

    def test_a_folder_in_no_layer(self):
        fault = "host/new/a.c: its folder is in no layer; add it to scripts/layers.py"
        self.assertEqual(faults_with({"host/new/a.c": ""}), (1, [fault]))

    def test_the_command_does_not_see_the_internals(self):
        self.assert_refused(
            "host/cli/run/a.c", '#include "host/jobs/job.h"', "host/cli may not include host/jobs/job.h"
        )

    def test_a_back_end_does_not_see_the_physics(self):
        for header in "host/model/process.h", "kernels/subtraction/dipoles/ff.h":
            self.assert_refused(
                "host/backends/cpu/a.c", f'#include "{header}"', f"host/backends/cpu may not include {header}"
            )


if __name__ == "__main__":
    unittest.main(verbosity=2)
