import pytest
from hypothesis import given
from hypothesis import strategies as st

from formular.documents.report import report_pdf
from formular.documents.typesetting.axes import linear, logarithmic
from formular.documents.typesetting.formulas import runs
from formular.documents.typesetting.lettering import REGULAR, load_fonts, width_of, wrap
from formular.rules.report import Formula, Plot, Report, Series
from formular.standards import catalog
from formular.text import LANGUAGES, plain
from tests.documents import samples
from tests.documents.reading import image, lacking, text


def bare(words):
    return "".join(each for each in words if each not in "_^()" and not each.isspace())


def plotted(x, y, **options):
    series = (Series(plain(""), x, y, "fault"),)
    plot = Plot(title=plain("Plot"), x_label=plain("mm"), y_label=plain("kN"), series=series, **options)
    return report_pdf(Report(title=plain("Report"), document=plain(""), plots=(plot,)), "en")


@pytest.mark.parametrize("name", catalog.calculation_names())
def test_every_example_prints_its_working_and_criteria(name):
    report = samples.example(name)
    formulas = [item for chapter in report.chapters for item in chapter.items if isinstance(item, Formula)]
    expected = [
        *(formula.describe() for formula in formulas),
        *(
            part
            for each in report.criteria
            for part in (each.title, each.describe_norm(), each.describe_result())
        ),
        *(plot.title for plot in report.plots),
        *report.warnings,
    ]
    for language in LANGUAGES:
        found = bare(text(report_pdf(report, language))).replace("==", "=")
        assert [each(language) for each in expected if bare(each(language)) not in found] == []


def test_a_diagram_prints_at_its_true_scale():
    import numpy
    import pypdfium2

    pdf = plotted((0, 180, 180), (0, 0, 1000), paper_scale=(0.5, 0.05))
    pixels = pypdfium2.PdfDocument(pdf)[0].render(scale=254 / 72, rev_byteorder=True).to_numpy().astype(int)
    rows, columns = numpy.nonzero(pixels[..., 0] - pixels[..., 1] > 100)
    # The trace is 0.6 mm thick, and half of that stands out at the corner.
    assert (numpy.ptp(columns) / 10, numpy.ptp(rows) / 10) == pytest.approx((90.2, 50.2), abs=0.2)


def test_a_wide_diagram_continues_in_strips_and_a_huge_one_says_it_is_reduced():
    assert text(plotted((0, 500), (0, 900), paper_scale=(0.5, 0.05))).count("10 mm across is 20") == 2
    assert not lacking(plotted((0, 100), (0, 9e6), paper_scale=(0.5, 0.05)), "Not to scale")


@pytest.mark.parametrize("values", [(), (5,), (0, 0), (-3, -3), (1e-9, 1e12)])
@pytest.mark.parametrize("options", [{}, {"log_x": True, "log_y": True}, {"paper_scale": (0.5, 0.05)}])
def test_a_plot_of_next_to_nothing_still_prints(values, options):
    assert image(plotted(values, values, **options), dpi=30).getextrema() == (0, 255)


@given(st.lists(st.floats(1e-6, 1e9), min_size=1))
def test_an_axis_holds_its_values(values):
    for axis in (linear(values), logarithmic(values)):
        assert all(-1e-6 <= axis.share(value) <= 1 + 1e-6 for value in values)
        assert 2 <= len(axis.ticks) < 160


def test_scripts_reach_as_far_as_the_notation_says():
    def levels(formula):
        return [(run.text, (run.rise > 0) - (run.rise < 0)) for run in runs(formula) if run.text]

    assert levels("σ_a,N^m, x") == [("σ", 0), ("a,N", -1), ("m", 1), (", x", 0)]
    assert levels("10^(x_0 + (1))·2") == [("10", 0), ("x", 1), ("0", 1), (" + (1)", 1), ("·2", 0)]
    assert levels("σ_−1 − 1") == [("σ", 0), ("−1", -1), (" − 1", 0)]
    assert levels("left_1.csv ^ _") == [("left_1.csv ^ _", 0)]


@given(st.text("aШ-№ \n\t", max_size=200), st.floats(12, 200))
def test_wrapping_loses_nothing(words, width):
    load_fonts()
    lines = wrap(words, REGULAR, 8, width)
    assert "".join("".join(lines).split()) == "".join(words.split())
    assert all(width_of(line, REGULAR, 8) <= width + 1e-6 for line in lines)


def test_the_verdict_and_the_criteria_come_first():
    found = text(report_pdf(samples.example("cardan-speed"), "en"))
    places = [found.index(each) for each in ("The criteria that apply are met", "Criteria", "Inputs")]
    assert places == sorted(places)
