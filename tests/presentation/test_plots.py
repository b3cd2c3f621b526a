import sys

import pytest
from matplotlib.figure import Figure
from PIL import Image
from staging import stage

import canalpipe as cp
from canalpipe.dataset.contents import PLOTS
from canalpipe.dataset.streaming import csv_files
from canalpipe.presentation.plots import PAINTERS, dynamics

# Among these are a glyph that the font lacks, and an axis with no extent.
pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plots")
    stage(folder, n_max=4, p_grid=["0.1", "0.3", "0.5", "0.9"], digits=20)
    return folder


def lines(painter, folder):
    """The points of each line in each panel."""
    canvas = Figure()
    painter(canvas, csv_files(folder))
    return [[line.get_xydata().tolist() for line in axes.lines] for axes in canvas.axes]


def test_the_phase_diagram_has_each_critical_line(folder):
    ((*ensembles, unrestricted),) = lines(dynamics.phase_diagram, folder)
    classes = (lambda n: {}, lambda n: {"nondegenerate": True}, lambda n: {"depth": n})
    assert ensembles == [
        [[n, pytest.approx(float(cp.critical_bias(n, **filters(n))))] for n in (3, 4)]
        for filters in classes
    ]
    assert [2 * n * p * (1 - p) for n, p in unrestricted] == pytest.approx([1] * 100)


def test_sensitivity_against_p_and_against_k(folder):
    def mean(*arguments, **filters):
        return pytest.approx(float(cp.mean_sensitivity(*arguments, **filters)))

    nested = lines(dynamics.sensitivity_by_p, folder)[2][3]
    assert nested == [[p, mean(4, p, depth=4)] for p in (0.1, 0.3, 0.5, 0.9)]
    middle = lines(dynamics.sensitivity_by_k, folder)[1][3]
    assert middle == [[k, mean(4, 0.3, k=k)] for k in range(5)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "values", [{"n_max": 1, "p_grid": ["0"]}, {"n_max": 3, "p_grid": ["1/3"], "means_n_max": 2}]
)
def test_tiny_datasets_draw_with_no_label_cut_off_and_no_pandas(values, tmp_path, run):
    stage(tmp_path, **values)
    assert len((tmp_path / "tables/critical_bias.csv").read_text().splitlines()) == 1
    code = (
        "import pathlib, sys; sys.modules.update(pandas=None, pyarrow=None); "
        "from canalpipe.dataset.streaming import csv_files; "
        "from canalpipe.presentation.plots import PAINTERS, draw; "
        "folder = pathlib.Path(sys.argv[1]); draw(PAINTERS, csv_files(folder), folder / 'plots')"
    )
    done = run(sys.executable, "-c", code, tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    for name in PLOTS:
        with Image.open(tmp_path / f"plots/{name}.png") as image:
            ink = image.convert("L").point(lambda level: level < 255)
        left, top, right, bottom = ink.getbbox()
        assert (0 < left < right < ink.width, 0 < top < bottom < ink.height) == (True, True), name
        assert b"/FontFile2" in (tmp_path / f"plots/{name}.pdf").read_bytes()


def test_every_plot_that_the_dataset_lists_has_a_painter():
    assert list(PAINTERS) == list(PLOTS)
