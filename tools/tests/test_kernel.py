"""The installed kernel, cell by cell."""

import base64
import re
from pathlib import Path

import pytest
from bs4 import BeautifulSoup

from tools import notebooks
from tools.tests.support import ENDLESS, SIR, Kernel, notebook

EXAMPLES = notebooks.ROOT / "kernel-lib/src/main/resources/org/tblab/kernel/docs/examples.txt"


def test_a_model_cell_defines_its_variable_and_shows_equations(kernel: Kernel) -> None:
    [shown] = kernel.run(f"\n%%model  fresh \r\n{SIR}")
    assert r"\beta" in shown.data["text/html"]
    assert float(kernel.text("r0(fresh)")) == pytest.approx(0.3 / 0.1)


def test_a_model_replaces_a_variable_of_any_type(kernel: Kernel) -> None:
    kernel.text("int again = 1;")
    kernel.text(f"%%model again\n{SIR}")
    kernel.text(f"%%model again\n{SIR.replace('0.3', '0.6')}")
    assert float(kernel.text("r0(again)")) == pytest.approx(0.6 / 0.1)


def test_a_type_is_known_in_the_first_cell_that_names_it(tmp_path: Path) -> None:
    cells = [
        f"%%model m\n{SIR}",
        "R0Formula formula(Model of) { return Lab.r0Formula(of); }",
        "XYChart c = plot(simulate(m, 5)); c.getStyler().setChartFontColor(Color.RED); c",
        'eval("Files.exists(Path.of(Table.create(\\"x\\").name()))")',
        "formula(m).at(m)",
        # A model may be named like a package.
        f"%%model org\n{SIR}",
        f"%%model java\n{SIR}",
    ]
    assert notebooks.faults(notebooks.run(notebook(*cells), tmp_path)) == []


def test_a_model_cell_may_be_long_and_hold_any_text(kernel: Kernel) -> None:
    title = '<b>"""\\u0022 $1 = %jars 5%</b>'
    [shown] = kernel.run(f"%%model long_\n{SIR.replace('SIR', title)}" + "# padding\n" * 20_000)
    assert title in BeautifulSoup(shown.data["text/html"], "html.parser").get_text()


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (f"%%model\n{SIR}", "takes one name"),
        (f"%%model my model\n{SIR}", "takes one name"),
        (f"%%model class\n{SIR}", "reserved word"),
        (f"%%model 2strains\n{SIR}", "cannot name a Java variable"),
        (f"%%model a;b\n{SIR}", "cannot name a Java variable"),
        (f"// A comment\n%%model late\n{SIR}", "whose first line is"),
        (f"%model one\n{SIR}", "whose first line is"),
        ("%%model empty", "compartment"),
        (f"%%model bad\n{SIR}%jars x", "%jars x"),
        (f"%%model bad\n{SIR}R -> S : gama*R", "did you mean `gamma`?"),
        ("\n%%model bad\ncompartment S = x", "Line 3"),
        ('sir.with("gama", 1)', "did you mean `gamma`?"),
        ('help("simulat3")', "did you mean `simulate`?"),
    ],
)
def test_a_mistake_shows_its_message_and_no_trace(kernel: Kernel, cell: str, message: str) -> None:
    error = kernel.error(cell)
    assert message in error
    assert "Exception" not in error
    assert "\tat " not in error


def test_the_users_own_exception_keeps_its_trace(kernel: Kernel) -> None:
    error = kernel.error('void fail() { throw new IllegalArgumentException("mine"); }\nfail()')
    assert "java.lang.IllegalArgumentException: mine" in error
    assert "at .fail(" in error


def test_an_error_while_showing_a_value_leaves_the_kernel_usable(kernel: Kernel) -> None:
    error = kernel.error("new Object() { public String toString() { return toString(); } }")
    assert "StackOverflowError" in error
    assert kernel.text("1 + 1") == "2"


def test_an_array_shows_its_numbers(kernel: Kernel) -> None:
    assert kernel.text("linspace(0, 1, 3)") == "[0, 0.5, 1]"
    assert kernel.text("linspace(0, 100, 101)").endswith("11, …, 100] (101 values)")


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        ("24 / 11.0", "2.18182"),
        ("1e6 + 234567", "1234567"),
        ("12345678901L", "12345678901"),
        ("System.out.print(24 / 11.0)", "2.1818181818181817"),
        ("List.of(24 / 11.0, 1.0)", "[2.18182, 1]"),
        ("Set.of(24 / 11.0)", "[2.18182]"),
        ('DoubleColumn.create("R0", 24 / 11.0)', "     R0\n2.18182"),
        ('Table.create(DoubleColumn.create("R0", 24 / 11.0)).row(0)', "{R0=2.18182}"),
        ('Map.of("R0", 24 / 11.0)', "{R0=2.18182}"),
        ('System.out.printf("%.1f", 24 / 11.0)', "2.2"),
        ("new int[] {1, 2}", "[1, 2]"),
        ("new double[][] {{1, 2 / 3.0}, {3, 4}}", "[[1, 0.666667],\n [3, 4]]"),
        ("LocalDate.of(2021, 3, 1)", "2021-03-01"),
    ],
)
def test_a_number_shows_with_six_digits(kernel: Kernel, cell: str, shown: str) -> None:
    assert kernel.text(cell) == shown


@pytest.mark.parametrize("cell", ["sir", "r0Formula(sir)", "r0Formula(sir).steps()"])
def test_equations_have_a_latex_form(kernel: Kernel, cell: str) -> None:
    latex = kernel.run(cell)[-1].data["text/latex"]
    assert re.search(r"(?s)\$\$.*\\beta.*\$\$", latex)
    assert not re.search(r"&amp;|</", latex)


def test_a_long_table_is_cut(kernel: Kernel) -> None:
    [shown] = kernel.run("simulate(sir, linspace(0, 100, 5001))")
    assert shown.data["text/html"].count("<tr") < 20
    assert "5001 rows" in shown.data["text/html"]
    assert "5001 rows" in shown.data["text/plain"]


@pytest.mark.parametrize(
    "figure",
    [
        "plot(simulate(sir, 100))",
        "display(diagram(sir));",
        'org.knowm.xchart.QuickChart.getChart("Mine", "x", "y", "y", new double[] {0, 1},'
        " new double[] {0, 1})",
    ],
)
def test_a_figure_is_a_sharp_picture_with_a_text_alternative(kernel: Kernel, figure: str) -> None:
    [shown] = kernel.run(figure)
    pixels = int.from_bytes(base64.b64decode(shown.data["image/png"])[16:20], "big")
    assert pixels == 2 * shown.metadata["image/png"]["width"]
    assert shown.metadata["image/png"]["alt"] == shown.data["text/plain"] != ""


def test_progress_shows_after_a_second_in_place_and_then_goes(kernel: Kernel) -> None:
    task = 'try (var p = org.tblab.support.Progress.start("Waiting", 4)) {{ p.advance(1); {} }}'
    assert kernel.run(task.format("")) == []
    first, *updates = kernel.run(task.format("Thread.sleep(2500);"))
    assert first.data["text/plain"].startswith("Waiting: 25%")
    assert {update.output_type for update in updates} == {"update_display_data"}
    assert updates[-1].data == {}


def test_interrupt_stops_the_work_and_leaves_the_kernel_usable(kernel: Kernel) -> None:
    kernel.text("var stopped = new CountDownLatch(1);")
    cell = f"try {{ {ENDLESS}; }} finally {{ stopped.countDown(); }}"
    assert "interrupted" in kernel.error(cell, interrupt_on="display_data")
    assert kernel.text("stopped.await(20, TimeUnit.SECONDS)") == "true"
    assert kernel.text("simulate(sir, linspace(0, 1, 3)).rowCount()") == "3"


def test_sampling_shows_its_progress_and_can_be_interrupted(kernel: Kernel) -> None:
    # The rate's thousands of cycles keep the sampler busy until its progress is shown.
    slow = 'sir.plus("I -> R : (1 + sin(100*t))*I/100")'
    plan = f'fit({slow}, simulate(sir, linspace(0, 100, 11))).time("time")'
    plan += '.observe("I", "I", Noise.normal(5)).estimate("beta", 0.1, 1).effectiveDraws(100000)'
    assert "interrupted" in kernel.error(plan + ".sample()", interrupt_on="display_data")
    assert kernel.text('fit(sir).estimate("beta", 0.1, 1).sample().converged()') == "true"


def test_interrupt_stops_a_slow_display(kernel: Kernel) -> None:
    kernel.text(
        'class Slow { public String toString() { System.out.println("drawing");'
        ' try { Thread.sleep(600_000); } catch (InterruptedException e) {} return ""; } }'
    )
    assert "interrupted" in kernel.error("new Slow()", interrupt_on="stream")


def test_an_interrupt_during_compilation_is_not_lost(kernel: Kernel) -> None:
    cell = "".join(f"void slowToCompile{i}() {{}}" for i in range(30)) + "Thread.sleep(600_000);"
    assert "interrupted" in kernel.error(cell, interrupt_on="execute_input")


def test_every_example_in_help_runs(kernel: Kernel) -> None:
    [shown] = kernel.run("help()")
    examples = BeautifulSoup(shown.data["text/html"], "html.parser").select("pre")
    assert len(examples) > 20
    for example in examples:
        assert not re.search(r"@[0-9a-f]{6,}", kernel.text(example.get_text())), example


def test_every_example_of_a_method_runs(kernel: Kernel) -> None:
    [overview] = kernel.run("help()")
    kernel.text(BeautifulSoup(overview.data["text/html"], "html.parser").select("pre")[0].text)
    lines = EXAMPLES.read_text(encoding="utf-8").splitlines()[1:]
    calls = dict.fromkeys(line.split(" ", 1)[1] for line in lines)
    # As one statement, which JShell compiles at once.
    kernel.text("{" + "".join(f"String.valueOf({call});" for call in calls) + "}")
    assert 'm.with("beta", 0.4)' in kernel.text('help("Model")')
