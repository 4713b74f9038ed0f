"""Has Patronus search BTOR2 files for a bad state, and prints what it finds in each."""

import sys

import pypatronus


def main(last_step: int, paths: list[str]) -> None:
    for path in paths:
        system = pypatronus.parse_btor2_file(path)
        print(pypatronus.bmc("z3", system, last_step))


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2:])
