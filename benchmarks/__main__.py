"""Run the benchmarks named on the command line, or all but `growth`, which takes long."""

import sys

from benchmarks import builds, peers

BESIDE_PEERS = (peers.counts, peers.probabilities, peers.census, peers.sampling, peers.classifying)
BENCHMARKS = {each.__name__: each for each in (*BESIDE_PEERS, builds.build, builds.growth)}


def main(names: list[str]) -> None:
    if unknown := [name for name in names if name not in BENCHMARKS]:
        sys.exit(f"There is no benchmark {unknown[0]}. Choose from: {', '.join(BENCHMARKS)}.")
    chosen = [BENCHMARKS[name] for name in names] or [*BESIDE_PEERS, builds.build]
    if set(chosen) & set(BESIDE_PEERS):
        print(f"{'work / peer':<44} {'canalpipe':>18} {'peer':>18} {'ratio':>10} {'target':>8}")
    for benchmark in chosen:
        benchmark()


if __name__ == "__main__":
    main(sys.argv[1:])
