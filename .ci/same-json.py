"""Fails unless the second JSON file has every key of the first, with the same value to rounding."""

import json
import math
import sys

# These depend on the clock or the machine, so only their type must stay.
UNSTABLE = {"seconds", "secondsPerIteration", "threads"}


def differences(old, new, path):
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key not in new:
                yield f"{path}.{key} is gone"
            elif key not in UNSTABLE or type(value) is not type(new[key]):
                yield from differences(value, new[key], f"{path}.{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new)):
            yield from differences(*pair, f"{path}[{index}]")
    elif type(old) is not type(new) or not (
        math.isclose(old, new, rel_tol=1e-9) if isinstance(old, float) else old == new
    ):
        yield f"{path} was {old!r} and is now {new!r}"


with open(sys.argv[1], encoding="utf-8") as first, open(sys.argv[2], encoding="utf-8") as second:
    found = list(differences(json.load(first), json.load(second), ""))
sys.exit("\n".join(found) or 0)
