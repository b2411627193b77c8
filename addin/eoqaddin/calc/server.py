"""Answers Calc's calls, a line of JSON each way, until Calc closes the pipe."""

import json
import sys

from eoqaddin import warm_up

if __name__ == "__main__":
    warm_up.start()
    for line in sys.stdin.buffer:
        # A CellError travels as the list [code, reason].
        sys.stdout.buffer.write(json.dumps(warm_up.call(*json.loads(line))).encode() + b"\n")
        sys.stdout.buffer.flush()
