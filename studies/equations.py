"""Runs testbed/equations.py, the port from the thesis's equations alone, as a batch port.

usage: python studies/equations.py [DECIMALS]
"""

import json
import sys

from testbed.equations import answer


def rounded(text: str, decimals: int) -> str:
    """Rounds every real number in a JSON text."""
    return json.dumps(json.loads(text, parse_float=lambda real: round(float(real), decimals)))


if __name__ == "__main__":
    for line in sys.stdin:
        unit, *words = line.split()
        text = json.dumps(answer(unit, [float(word) for word in words]))
        if len(sys.argv) > 1:
            text = rounded(text, int(sys.argv[1]))
        print(text)
