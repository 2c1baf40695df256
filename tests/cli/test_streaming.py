"""Long inputs: memory stays flat, and the seams between batches do not show."""

import math
import os
import subprocess

from fixtures import GG_TTG, LHE_HEAD, LHE_TAIL, TTG, UU_TTG, as_text, lhe_event, make_event, make_events
from support import BACKEND_OPTIONS, EXECUTABLE, CommandTest, json_lines, main

LIMIT_MB = 100
GLUONS = "g g >" + " g" * 18


class Streaming(CommandTest):
    def stream(self, *arguments, chunks=()):
        """Feeds eval through a pipe, holds its peak memory to the limit, and returns the output's path."""
        output = self.write("output", "")
        # AddressSanitizer holds on to freed memory unless told otherwise.
        environment = os.environ | {"ASAN_OPTIONS": "quarantine_size_mb=1"}
        command = [EXECUTABLE, "eval", *BACKEND_OPTIONS, "--threads", "2", *arguments]
        with output.open("wb") as sink:
            child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=sink, env=environment)
        with child.stdin:
            child.stdin.writelines(chunks)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        self.assertEqual(child.returncode, 0)
        self.assertLess(usage.ru_maxrss / 1024, LIMIT_MB)
        return output

    def test_a_long_mixed_file(self):
        block = "".join(
            lhe_event(make_event(f, seed), 11) for seed, f in enumerate([GG_TTG, UU_TTG, GG_TTG] * 9)
        )
        repeats = 8000
        chunks = [LHE_HEAD.encode(), *[block.encode()] * repeats, LHE_TAIL.encode()]
        self.assertGreater(len(block) * repeats, LIMIT_MB * 2**20)
        (summary,) = json_lines(self.stream("-", "--summary", "--json", chunks=chunks).read_text())
        once = self.evaluate("-", stdin=LHE_HEAD + block + LHE_TAIL)
        self.assertEqual(summary["events"], 27 * repeats)
        self.assert_close(summary["weight"], repeats * math.fsum(e["weight"] for e in once), 1e-15)

    def test_many_generated_events(self):
        output = self.stream(TTG, "--generate", "1e6", "--sqrt-s", "1000", "--summary", "--json")
        self.assertEqual(json_lines(output.read_text())[0]["events"], 10**6)

    def test_twenty_legs_with_every_output(self):
        text = as_text(make_events((21,) * 20, 2) * 30).encode()
        events = self.stream(GLUONS, "-", "--amplitudes", "none", chunks=[text]).read_text().split("\n\n")
        tables = [event.strip().split("\n", 1)[1] for event in events]
        self.assertNotEqual(tables[0], tables[1])
        self.assertTrue(tables == tables[:2] * 30)

    def test_generated_events_do_not_repeat_between_batches(self):
        output = self.stream(GLUONS, "--generate", "20", "--sqrt-s", "1000", "--amplitudes", "none")
        self.assertEqual(len({event.split("\n")[2] for event in output.read_text().split("\n\n")}), 20)


if __name__ == "__main__":
    main()
