"""The files of a dataset."""

from canalpipe.dataset.schema import EXTENSIONS, TABLES

PLOTS = {
    "probability": "Pr_p(C) against p, for each n.",
    "probability_log": "The same on logarithmic scales.",
    "approach_to_bound": "The number of canalizing functions against the bound 4n 2^(2^(n-1)).",
    "class_sizes": "The numbers of canalizing, unate, read-once and nested functions.",
    "k_shares": "The share of each k among canalizing functions, against n.",
    "k_shares_by_p": "The share of each k among canalizing functions, against p.",
    "depth_shares_by_p": "The share of each depth among all functions, against p.",
    "canalizing_by_weight": "The canalizing share of the functions of each weight.",
    "phase_diagram": "The critical bias against n, for networks with no signs.",
    "sensitivity_by_p": "The mean sensitivity of three classes against p, for each n.",
    "sensitivity_by_k": "The mean sensitivity against the number k of canalizing variables.",
    "derrida_curves": "How far two states of a random network are apart, one step later.",
    "settled_sensitivity": "The sensitivity of a settled network against p, by its activators.",
}
PLOT_FILES = {
    f"plots/{name}.{extension}": caption
    for name, caption in PLOTS.items()
    for extension in ("png", "pdf")
}
SEQUENCES = {
    "A102449": "the canalizing functions",
    "A005612": "the nested canalizing functions",
    "A109460": "the canalizing functions up to permutation of the variables",
    "A109462": "the canalizing functions up to permutation and negation of the variables",
}
B_FILES = {number: f"oeis/b{number[1:]}.txt" for number in SEQUENCES}
CARD, PAGE, MANIFEST = "README.md", "index.html", "datapackage.json"

# The files that are not tables, with what the data package says of each.
EXTRAS = {
    **PLOT_FILES,
    **{B_FILES[number]: f"OEIS b-file of {number}, {what}." for number, what in SEQUENCES.items()},
    CARD: "The data card.",
    PAGE: "A page to look the values up, in any browser and offline.",
}
# Every file that a manifest can list.
FILES = (*(table.path(each) for table in TABLES.values() for each in EXTENSIONS), *EXTRAS)


def files_of(plots: bool) -> list[str]:
    """The files that the manifest lists, for a dataset with plots or without."""
    return [name for name in FILES if plots or name not in PLOT_FILES]
