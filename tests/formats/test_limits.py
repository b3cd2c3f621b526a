"""Each stated limit of the readers, on both sides. The large ones are lowered for the test."""

import pytest
from formats.model_texts import apply, cnet, function, ginml, read_model, sbml, term, zipped

from canalpipe import InputError
from canalpipe.formats.models import cnet as cnet_reader
from canalpipe.formats.models import xml_elements
from canalpipe.formats.models.model_files import classified
from canalpipe.formats.text import limits, opening, source

RULE = term(apply("and", "a", apply("not", "b"), apply("or", "c", "x")))
GRAPH = ginml(function("a & !b | c"))
# Each has four nodes, and three regulations if it lists them.
MODELS = {
    "bnet": "x, a & !b | c & 1",
    "rules for all": "x, a & !b | c\na, a\nb, 0\nc, x",
    "aeon": "a -> x\nb -| x\nc -> x\n$x: a & !b | c",
    "cnet": cnet(["101 1"]),
    "sbml": sbml(RULE),
    "ginml": GRAPH,
}


@pytest.fixture
def check(tmp_path, monkeypatch):
    def on_both_sides(module, name, size, content):
        path = tmp_path / "model.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        monkeypatch.setattr(module, name, size)
        assert read_model(path, None, [])
        monkeypatch.setattr(module, name, size - 1)
        with pytest.raises(InputError, match="limit"):
            read_model(path, None, [])

    return on_both_sides


@pytest.mark.parametrize("name", MODELS)
def test_nodes(check, name):
    check(limits, "MAX_NAMES", 4, MODELS[name])


@pytest.mark.parametrize("name", ["aeon", "ginml"])
def test_regulations(check, name):
    check(limits, "MAX_REGULATIONS", 3, MODELS[name])


def test_bytes(check):
    check(opening, "MAX_BYTES", len(GRAPH), GRAPH)
    padded = GRAPH + " " * 1000
    check(opening, "MAX_BYTES", len(padded), zipped(padded))


def test_characters(check, monkeypatch):
    monkeypatch.setattr(source, "BLOCK_BYTES", 64)
    line = "x, a" + " | b" * 100
    check(source, "MAX_RULE_CHARACTERS", len(line), f"y, a\n{line}\nz, a")
    check(cnet_reader, "MAX_RULE_CHARACTERS", 8, cnet(["101 1", "111 1"]))


def test_the_size_of_an_element_is_counted_by_blocks(tmp_path, monkeypatch):
    monkeypatch.setattr(source, "BLOCK_BYTES", 64)
    path = tmp_path / "model.sbml"
    path.write_text(sbml(term(apply("or", *["a"] * 500))))
    for name, size in (("MAX_TAGS", 1000), ("MAX_ELEMENT_BYTES", 5000)):
        monkeypatch.setattr(xml_elements, name, size * 11 // 10)
        assert read_model(path, None, [])
        with monkeypatch.context() as lower, pytest.raises(InputError, match="limit"):
            lower.setattr(xml_elements, name, size * 9 // 10)
            read_model(path, None, [])


def test_regulators(tmp_path):
    path = tmp_path / "model.bnet"
    path.write_text(
        "\n".join(f"x{n}, " + "&".join(f"a{i}" for i in range(n)) for n in (1000, 1001))
    )
    within, past = read_model(path, None, [])
    assert classified(within).depth == 1000
    with pytest.raises(InputError, match="1,000"):
        classified(past)
