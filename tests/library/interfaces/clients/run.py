"""Runs a cocotb bench on the `top.v` of the working folder: run.py BENCH TOP."""

import sys

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner


def main(bench: str, top: str) -> int:
    runner = get_runner("icarus")
    runner.build(sources=["top.v"], hdl_toplevel=top, timescale=("1ns", "1ps"))
    tests, failures = get_results(runner.test(bench, top, seed=1))
    return 0 if tests > 0 and failures == 0 else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
