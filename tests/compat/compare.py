"""Fail unless the facts on standard input include those of the release, in the file named.

A fact is a line `subject: statement`. New facts are welcome, with one exception: a released
subject may not come to need something more. It may come to need less.
"""

import sys
from pathlib import Path


def broken(released: set[str], today: set[str]) -> list[str]:
    subjects = {fact.partition(": ")[0] for fact in released}
    lost = [fact for fact in released - today if ": needs " not in fact]
    demands = [fact for fact in today - released if fact.partition(": needs ")[0] in subjects]
    return sorted([f"no longer true: {it}" for it in lost] + [f"new: {it}" for it in demands])


if __name__ == "__main__":
    record = Path(sys.argv[1])
    released = set(record.read_text(encoding="utf-8").splitlines())
    if complaints := broken(released, set(sys.stdin.read().splitlines())):
        sys.exit("\n".join([f"This breaks what was released, as {record} has it:", *complaints]))
    print(f"{record}: all {len(released)} facts hold")
