"""eval on files as generators write them: the samples, our own runs, and files that are cut or oversized."""

import gzip
import itertools
import math
import re
import resource
import subprocess
import zlib
from pathlib import Path

from fixtures import GG_TT, GG_TTG, LHE_HEAD, as_lhe, make_event, make_events
from support import BACKEND_OPTIONS, EXECUTABLE, CommandTest, json_lines, main, public_data, run

HEPMC_HEAD = "HepMC::Version 3.02.06\nHepMC::Asciiv3-START_EVENT_LISTING\n"
FAR_OFF_SHELL = "pythia6_ttbar_breitwigner.lhe"


def as_hepmc3(events):
    lines = []
    for number, event in enumerate(events):
        lines.append(f"E {number} 1 {len(event.flavours)}\n")
        for leg, (code, mass, p) in enumerate(zip(event.flavours, event.masses, event.momenta, strict=True)):
            lines += ["V -1 0 [1,2]\n"] * (leg == 2)
            parent, status = (0, 21) if leg < 2 else (-1, 1)
            lines.append(f"P {leg + 1} {parent} {code} {p[1]} {p[2]} {p[3]} {p[0]} {mass} {status}\n")
    return HEPMC_HEAD + "".join(lines) + "HepMC::Asciiv3-END_EVENT_LISTING\n"


class Samples(CommandTest):
    def sample(self, name, *arguments, status=0):
        return self.evaluate(*arguments, public_data(f"samples/{name}"), status=status)

    def test_every_event_file_is_read_whole(self):
        for path in sorted(
            [*public_data("samples").glob("*.lhe*"), *public_data("samples").glob("*.hepmc3")]
        ):
            content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
            count = len(re.findall(rb"</event>|\nE ", content))
            far = path.name == FAR_OFF_SHELL
            (summary,) = self.sample(path.name, "--summary", status=2 * far)
            self.assertEqual((summary["events"], summary["status"]["ok"]), (count, count - far), path)

    def test_the_reshuffle_is_reported_once(self):
        events = self.sample("amcatnlo251_bbbar.lhe")
        self.assertEqual(self.stderr.count("reshuffle"), 1)
        self.assertTrue(all(event["reshuffled"] and event["real"] > 0 for event in events))
        self.assertEqual({mass for event in events for mass in event["masses"]}, {0, 4.7})
        self.assertEqual([event.get("note") for event in events].count("nothing to subtract"), 9)
        self.assertIn("9 of 10 events have no dipoles", self.stderr)

    def test_the_option_that_is_named_helps(self):
        for name, arguments in [
            (FAR_OFF_SHELL, ()),
            ("powheg_v1_ttbarj.lhe", ("--mass", "t=170")),
            ("pythia6_noweights.hepmc3", ("--level", "final")),
        ]:
            self.sample(name, "--summary", *arguments, status=2)
            advice = re.search(r"refused .*; use (--\w+) (\w+)\n", self.stderr).groups()
            self.sample(name, "--summary", *arguments, *advice)

    def test_decayed_tops_at_production_level(self):
        self.sample("pythia6_ttbar_decayed.lhe", "--summary")
        self.assertIn("--level production", self.stderr)
        options = ("--level", "production", "--reshuffle", "all")
        for event in self.sample("pythia6_ttbar_decayed.lhe", *options):
            self.assertRegex(event["process"], "> (t t~|t~ t)$")
            self.assertGreater(event["real"], 0)
        for event in self.sample("jhugen_tth_decayed.lhe", *options):
            self.assertEqual(sorted(event["process"].split()[3:]), ["h", "t", "t~"])

    def test_hard_processes_of_hepmc3_records(self):
        self.assertEqual({e["process"] for e in self.sample("ee_z_tautau.hepmc3")}, {"e- e+ > ta- ta+"})
        first = self.sample("ppbar_converted.hepmc3")[0]
        self.assertEqual((first["process"], len(first["dipoles"])), ("g u~ > e- e+ u~", 1))
        self.assertEqual(self.sample("pythia6_noweights.hepmc3")[0]["process"], "g g > g g")
        self.assertIn("hadron level", self.stderr)

    def test_without_amplitudes_there_are_still_coefficients(self):
        for event in self.sample("hej_hjj.lhe.gz"):
            self.assertTrue(event["dipoles"] and "weight" not in event, event["process"])
        self.assertIn("mappings and coefficients only", self.stderr)

    def test_operators_take_prepared_events(self):
        path = public_data("samples/amcatnlo251_bbbar.lhe")
        result = run("operators", "g g > b b~", path, "--mu-r", "10", "--json", *BACKEND_OPTIONS)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertIn("ok", [event["status"] for event in json_lines(result.stdout)])


class OwnFiles(CommandTest):
    def test_a_run_reads_back(self):
        files = []
        for name in "events.lhe.gz", "events.hepmc3":
            folder = self.write("unused", "").parent / "run"
            card = (
                "process=e+ e- > t t~",
                "sqrt_s=500",
                "events=300",
                f"output={folder}",
                f"event_file={name}",
            )
            self.assertEqual(run("run", *card, *BACKEND_OPTIONS).returncode, 0)
            files.append([e | {"line": 0} for e in self.evaluate(folder / name)])
        groups = int(re.findall(r"^E (\d+)", (folder / name).read_text(), re.MULTILINE)[-1])
        self.assertTrue(files[0] == [e | {"file_weight": groups * e["file_weight"]} for e in files[1]])
        total = float(re.findall(r"GenCrossSection (\S+)", (folder / name).read_text())[-1])
        self.assert_close(math.fsum(e["file_weight"] for e in files[1]), total, 1e-9)
        for role, process in ("real", "e+ e- > t t~ g"), ("counter", "e+ e- > t t~"):
            self.assertEqual({e["process"] for e in files[0] if e.get("role") == role}, {process})
        (summary,) = self.evaluate(folder / name, "--real-only", "--summary")
        self.assertEqual(
            summary["status"]["counter_event"], sum(e.get("role") == "counter" for e in files[0])
        )

    def test_a_process_may_take_its_masses_from_the_file(self):
        event = make_event((2, -2, 1000022, 1000022, 21), masses={1000022: 99.0})
        printed = self.evaluate("u u~ > g n1 n1", "-", stdin=as_hepmc3([event, make_event(GG_TT)]))
        self.assertEqual((printed[0]["masses"], printed[1]["status"]), ([0, 0, 0, 99, 99], "other_process"))


class Faults(CommandTest):
    def test_a_cut_gzip_stream_gives_the_events_before_the_cut(self):
        events = make_events(GG_TTG, 9)
        for text, start in (as_lhe(events), "<event>"), (as_hepmc3(events), "E 8 "):
            kept = text[: text.rindex(start) + 30]
            packer = zlib.compressobj(wbits=31)
            cut = packer.compress(kept.encode()) + packer.flush(zlib.Z_SYNC_FLUSH)
            whole = self.evaluate("-", stdin=text)
            for content in cut, kept:
                self.assertEqual(self.evaluate("-", stdin=content, status=2), whole[:-1])
                line = kept.count("\n") + 1
                self.assertRegex(self.stderr, f"<stdin>:{line}: .*truncated")

    def test_endless_input_is_refused_at_once_under_a_memory_cap(self):
        # AddressSanitizer reserves terabytes of address space.
        cap = resource.RLIM_INFINITY if b"__asan_init" in Path(EXECUTABLE).read_bytes() else 400 << 20
        particle = "21 1 0 0 0 0 0 0 1 1 0 0 9\n"
        for head, repeated in [
            (LHE_HEAD, "x"),
            (LHE_HEAD, "<eventgroup>\n"),
            (LHE_HEAD + "<event>\n2000000000 1 1 1 1 1\n", particle),
            (LHE_HEAD + "<eventgroup>\n", f"<event>\n500 1 1 1 1 1\n{particle * 500}</event>\n"),
            (HEPMC_HEAD + "E 1 1 2000000000\n", "P 1 0 21 0 0 1 1 0 1\n"),
            (HEPMC_HEAD + "E 1 200000 200000\nV -1 0 [", "1,"),
        ]:
            with subprocess.Popen(
                [EXECUTABLE, "eval", "-", "--summary", "--backend", "simd", "--threads", "1"],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (cap, cap)),
            ) as child:
                block = (repeated * (2**16 // len(repeated))).encode()
                with self.assertRaises(BrokenPipeError):
                    child.stdin.writelines(itertools.chain([head.encode()], [block] * 200))
                self.assertRegex(child.stderr.read().decode().splitlines()[-1], r"<stdin>:\d+: .*limit")
            self.assertEqual(child.returncode, 2)


if __name__ == "__main__":
    main()
