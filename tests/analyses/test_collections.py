"""Folders of models: what is taken, what is named as left out, and the limits."""

import gzip
import os
import threading
import tracemalloc

import pytest
from formats import model_texts as texts

from canalpipe.analyses.collection import collect
from canalpipe.formats.models import cnet, model_files, xml_elements
from canalpipe.formats.text import limits, opening, source

GINML = texts.ginml(texts.function("a"))


@pytest.fixture
def folder(tmp_path):
    def folder(files):
        for name, content in files.items():
            (path := tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path

    return folder


def names(*paths, **options):
    return [model.name for model in collect(paths, **options).models]


def test_a_folder_for_each_model(folder):
    files = {"old/1/model.bnet": "x, a", "new/1/model.bnet": "x, a", "new/2/model.bnet": "x, a"}
    files |= {"new/2/model.booleannet.txt": "x* = a\na* = a", "new/2/metadata.json": '{"id": 2}'}
    root = folder(files | {"top.bnet": "x, a", ".git/model.bnet": "x, a"})
    (root / "new/loop").symlink_to(root)
    assert names(root, root / "old", recursive=True) == [
        "top",
        "new/1/model",
        "2/model",
        "old/1/model",
    ]
    with pytest.raises(ValueError, match=r"holds no model .* add --recursive"):
        collect([root / "old"])
    (note,) = collect([folder({"more/m.bnet": "x, a"})]).notes
    assert note.endswith("only --recursive reads the models in more.")


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"m.bnet": "x, a", "m.txt": "x, a & b", "n.bnet": "x, a"}, ["m.bnet", "m.txt", "n"]),
        ({"m.bnet": "x, a", "m.txt": "x, a\na, !a"}, ["m.bnet", "m.txt"]),
        ({"m.ko.bnet": "x, a", "m.wt.bnet": "x, !a"}, ["m.ko", "m.wt"]),
        ({"v1.1.bnet": "x, a", "v1.2.aeon": "$x: a"}, ["v1.1", "v1.2"]),
        ({"m.bnet": "x, a", "m.export.txt": "x* = a"}, ["m"]),
    ],
)
def test_only_copies_count_once_and_names_differ(folder, files, expected):
    assert names(folder(files)) == expected


def test_a_folder_gives_the_files_that_start_as_models(folder):
    models = {
        "a.txt": "x = a AND b",
        "b.txt": "x: y\ny: x",
        "c.txt": texts.cnet(["111 1"]),
        "d.xml": GINML,
        "e.zginml": texts.zipped(GINML),
        "f.csv": "Title\nrule,gene,note\na & b,x,as in the paper",
        "g.txt": "# a long preface\n" * 70_000 + "x, a & b",
    }
    others = {
        "about.txt": "Authors: Smith and Jones\nLicence: MIT",
        "genes.txt": "gene,expression\nTP53,1.5",
        "settings.txt": "steps = 100\nmode = async",
        "words.txt": "Hello, this is not a model, and never was.",
    }
    found = collect([folder(models | others | {"data.csv": "1,2\n3,4", "plot.png": b"\x89PNG"})])
    assert [model.name for model in found.models] == list("abcdefg")
    assert not found.errors
    assert [os.path.split(note.partition(": skipped")[0])[1] for note in found.notes] == [*others]


@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [
        ("m.txt", "Node x\n{\n  logic = a & b;\n  rate_up = 1;\n}", "MaBoSS"),
        ("m.json", '{"Model": {"Variables": [{"Id": 1, "RangeFrom": 0}]}}', "BMA"),
        ("m.xml", "<?xml version='1.0'?><!-- <sbml> --><AnalysisInput/>", "BMA"),
        ("m.sif", "a\tbinds\tx", "SIF"),
        ("m.txt", "a\t1\tx\nb\t-1\tx", "SIF"),
        ("m.net", "a -> x\nb -| x", "boolSim"),
        ("m.txt", "a & ^b -> x", "boolSim"),
        ("m.mnet", "x:2 <- a", "multi-valued"),
        ("m.xml", "<sbml><model><listOfReactions/></model></sbml>", "quantitative"),
        ("m.zip", texts.zipped("x, a", "m.bnet"), "zip archive"),
        ("m.xlsx", texts.zipped("", "[Content_Types].xml"), "spreadsheet"),
        ("m.bnet.gz", gzip.compress(b"x, a", mtime=0), "compressed"),
    ],
    ids=lambda value: value if len(value) < 15 else "",
)
def test_another_format_is_named_with_a_way_out(folder, name, content, kind):
    root = folder({name: content, "good.bnet": "x, a"})
    with pytest.raises(ValueError, match=rf"{name}: it is an? [^;]*{kind}[^;]*is not read; \w+"):
        collect([root / name])
    _, errors, (note,) = collect([root])
    assert not errors
    assert f"{name}: skipped" in note
    assert kind in note


def test_a_huge_file_is_judged_by_its_start_or_its_size(folder):
    root = folder({"m.bnet": "x, a", "table.txt": "0.5\t1.5\t2.5\n" * 100_000})
    os.truncate(root / "table.txt", 1_200_000_000)
    assert "table.txt: skipped" in collect([root]).notes[0]
    with pytest.raises(ValueError, match=r"it has 1,200,000,000 bytes, but the limit .* 250 MB"):
        collect([root / "table.txt"])


@pytest.mark.parametrize(
    ("module", "limit", "content", "message"),
    [
        (opening, "MAX_BYTES", texts.zipped(GINML + " " * 1000), "it unpacks to"),
        (source, "MAX_RULE_CHARACTERS", "x, a" + " & a" * 300, "line 1 is longer"),
        (limits, "MAX_NAMES", "".join(f"x{i}, a\n" for i in range(1001)), "past the limit"),
        (limits, "MAX_REGULATIONS", "a -> x\n" * 1001 + "$x: a", "past the limit"),
        (
            cnet,
            "MAX_RULE_CHARACTERS",
            texts.cnet(map("{:09b} 1".format, range(200)), "abcdefghi"),
            "table is longer",
        ),
        (xml_elements, "MAX_TAGS", texts.sbml(texts.term("<a>" * 10**5)), "past the limit"),
        (
            xml_elements,
            "MAX_RULE_CHARACTERS",
            f"<sbml><!--{' ' * 10**6}",
            "comment in line 1 is longer",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 25 else "",
)
def test_past_a_limit_a_file_is_refused(folder, monkeypatch, module, limit, content, message):
    monkeypatch.setattr(module, limit, 1000)
    with pytest.raises(ValueError, match=message):
        collect([folder({"m.bnet": content})])


@pytest.mark.parametrize(
    ("start", "filler", "end"),
    [("x, a #", "κ" * 100, ""), (GINML.removesuffix("</gxl>"), f"<a>{'κ' * 500}</a>", "</gxl>")],
    ids=["text", "xml"],
)
def test_a_file_is_never_whole_in_memory(folder, start, filler, end):
    root = folder({"m.bnet": start + filler * (6_000_000 // len(filler)) + end})
    tracemalloc.start()
    try:
        assert names(root) == ["m"]
        assert tracemalloc.get_traced_memory()[1] < (root / "m.bnet").stat().st_size / 2
    finally:
        tracemalloc.stop()


def test_running_out_of_memory_is_one_line(folder, monkeypatch):
    def exhausted(_):
        raise MemoryError

    monkeypatch.setattr(model_files, "structure_of", exhausted)
    with pytest.raises(ValueError, match=r"m\.bnet: it does not fit in memory"):
        collect([folder({"m.bnet": "x, a"})])


def test_a_pipe_is_read_if_named_and_skipped_in_a_folder(folder):
    root = folder({"m.bnet": "x, a"})
    os.mkfifo(pipe := root / "pipe.bnet")
    assert names(root) == ["m"]
    threading.Thread(target=pipe.write_text, args=["y = a"], daemon=True).start()
    assert list(collect([pipe]).models[0].rules) == ["y"]
