"""One long search, run as a script: the task comes on standard input, and the result goes out."""

import os
import pickle
import sys
import time


def main() -> None:
    from scipy.optimize import milp

    arguments, end = pickle.load(sys.stdin.buffer)
    arguments["options"]["time_limit"] = max(end - time.time(), 0.01)
    with os.fdopen(os.dup(1), "wb") as results:
        os.dup2(2, 1)  # HiGHS prints some messages whatever its options
        pickle.dump(milp(**arguments), results)


if __name__ == "__main__":
    main()
