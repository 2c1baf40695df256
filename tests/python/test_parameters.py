"""Follows every row of the table of parameters to the command line, the card, the help and Python."""

import json
import re
import tempfile
import unittest
from pathlib import Path

import dipolar
import support
from dipolar._library import lib
from dipolar._options import _TABLE, create_options, snapshot

RUN = ("run", "process=e+ e- > t t~", "sqrt_s=500", "events=1000", "parts=born", "backend=simd", "--json")


def unusual_value(row):
    """A value other than the default, as a card gives it and as a number."""
    standard = lib.dipolar_options_get(dipolar._library.ffi.NULL, row.number)
    if row.is_flag:
        return not standard, float(not standard)
    if row.choices:
        return next((name, index) for name, index in row.choices.items() if index != standard)
    if lib.dipolar_parameter_describe(row.number).type == lib.DIPOLAR_VALUE_WHOLE:
        return (int(standard) - 1 if standard else 1,) * 2
    return (0.75 * standard or 1.0,) * 2


def holder(settings, row):
    return settings[row.group] if row.group else settings


class Parameters(support.CommandTest):
    def result(self, *arguments):
        finished = support.run(*RUN, *arguments)
        self.assertEqual(finished.returncode, 0, finished.stderr)
        return json.loads(finished.stdout)

    def test_each_enumerator_has_a_row(self):
        header = (support.ROOT / "include/dipolar/options.h").read_text()
        body = re.search(r"enum dipolar_parameter \{(.*?)\}", header, re.DOTALL)[1]
        numbers = [getattr(lib, name) for name in re.findall(r"^\s*(DIPOLAR_\w+)", body, re.MULTILINE)]
        self.assertEqual(numbers, [row.number for row in _TABLE])

    def test_each_is_a_card_key_and_a_flag(self):
        for row in _TABLE:
            with self.subTest(row.name):
                value, _ = unusual_value(row)
                text = str(value).lower()
                if row.group:
                    key, flag = f"{row.group}.{row.name}", [f"--{row.group}", f"{row.name}={text}"]
                else:
                    key, flag = row.name, [f"--{row.name}", *([] if row.is_flag else [text])]
                flag[0] = flag[0].replace("_", "-")
                self.assertIn(flag[0], support.run("eval", "--help").stdout)
                charm = ["masses.c=1.5"] if row.name == "nf" else []  # a run holds nf against the masses
                for arguments in [f"{key}={text}"], flag:
                    self.assertEqual(
                        holder(self.result(*charm, *arguments)["settings"], row)[row.name], value
                    )

    def test_a_member_of_set_is_not_a_key_by_itself(self):
        self.assert_fails(support.run(*RUN, "mz=90"), "as set.mz")

    def test_each_is_a_keyword_with_a_type_and_help(self):
        for row in _TABLE:
            with self.subTest(row.name):
                value, number = unusual_value(row)
                given = {row.group: {row.name: value}} if row.group == "alpha_cut" else {row.name: value}
                handle, _ = create_options(snapshot(given))
                self.assertEqual(lib.dipolar_options_get(handle, row.number), number)
                (keyword,) = given
                self.assertIn(f"\n    {keyword}: ", dipolar.Options.__doc__)
                self.assertIn(keyword, dipolar.Options.__annotations__, "type checkers need it in Options")

    def test_a_result_from_before_a_parameter_merges_with_its_default_alone(self):
        with tempfile.TemporaryDirectory() as folder:
            old, new = Path(folder, "old.json"), Path(folder, "new.json")
            for row in (row for row in _TABLE if row.name in ("wz", "kappa", "amplitudes", "no_s_channel_w")):
                stored = self.result("seed=2")
                del holder(stored["settings"], row)[row.name]
                old.write_text(json.dumps(stored))
                key = ".".join(filter(None, (row.group, row.name)))
                for override, status in ("seed=1", 0), (f"{key}={unusual_value(row)[0]}", 2):
                    new.write_text(json.dumps(self.result(override)))
                    for order in (old, new), (new, old):
                        merged = support.run("merge", *order)
                        self.assertEqual(merged.returncode, status, (override, merged.stderr))


if __name__ == "__main__":
    unittest.main()
