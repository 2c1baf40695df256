"""What registers.py and counts.py share: the names of kernels, and tables in Markdown."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def function_name(signature: str) -> str:
    """Without its namespace, its template's arguments and its parameters."""
    return re.split(r"[<(]", signature.replace("(anonymous namespace)::", ""))[0].removeprefix("void ")


def print_table(heading: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int = 1) -> None:
    print("| " + " | ".join(heading) + " |")
    print("|" + "---|" * text_columns + "--:|" * (len(heading) - text_columns))
    for row in rows:
        print("| " + " | ".join(row) + " |")
    print(flush=True)
