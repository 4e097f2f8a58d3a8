"""What the kernel says to someone who knows no Java."""

import pytest

from tools import notebooks
from tools.tests.support import SIR, Kernel


def notices(kernel: Kernel, cell: str) -> str:
    outputs = kernel.run(cell)
    assert not any(output.output_type == "error" for output in outputs), outputs
    return "\n".join(notebooks.text(o) for o in outputs if o.output_type == "display_data")


@pytest.mark.parametrize(
    ("cell", "notice"),
    [
        ('sir.with("gamma", 1/14)', "`1/14` is 0, because"),
        ("// A week\nvar weekly = 1/7;", "Line 2: `1/7` is 0"),
        ("double inverse(int n) { return 1/n; }", "Write `1.0/n`"),
        ("double size = 8;\n3/4*size", "Write `3.0/4`"),
        ("int ill = 30, all = 1000;\nill/all", "Write `(double) ill/all`"),
        ('for (int i = 1; i < 3; i++) r0(sir.with("beta", i/10));', "Write `i/10.0`"),
        ("double[] shares = {1/2, 0.5};", "Write `1.0/2`"),
        ("Math.ceil(run.rowCount()/2)", "Write `run.rowCount()/2.0`"),
        ("10^6", "Write `1e6`"),
        ('sir.with("S", 2*10^6)', "`10^6` is not a power"),
        ("int side = 3;\nside^2 + 1", "Write `Math.pow(side, 2)`"),
        ("double people = 100000*100000;", "is 1410065408, not 10000000000"),
        ("int town = 50000;\ntown*town", "Write `(double) town*town`"),
        ("simulate(sir, 010)", "`010` is 8"),
        ('sir.with("beta", 0.5);\nr0(sir)', 'write `sir = sir.with("beta", 0.5);`'),
        ('sir.at(5).set("beta", 0.1);', "leaves `sir` as it was"),
        ("var chance = stochastic(sir, 5);\nchance.runs(3);\n1", "leaves `chance` as it was"),
        ("double arrow = 1;\narrow <- 5", "Write `arrow = 5;`"),
        ("plot(run);\nr0(sir)", "Write `display(plot(run));`"),
        ('for (var name : List.of("S")) { plot(run, name); }', "This figure is not shown"),
        ("var kept = plot(run);", "The figure is kept in `kept`"),
        ("equilibria(sir);\nr0(sir)", "This result is not shown"),
        ("double width = 3;\ndouble width = width*10;", "leave out `double`"),
        ("var tally = 0;\ntally += 0.3;", "Line 2: `tally += 0.3` loses its fraction"),
        ('for (var d : new int[] {7}) sir.with("gamma", 1/d);', "Write `1.0/d`"),
        ("var waits = List.of(7, 14);\nfor (var d : waits) display(1/d);", "Write `1.0/d`"),
        ("Math.round(2.718*100)/100", "Write `Math.round(2.718*100)/100.0`"),
        ("2020-01-15", 'write `LocalDate.parse("2020-01-15")`'),
        ('run.name() != "TB"', 'Write `!run.name().equals("TB")`'),
        ("System.out.println(linspace(0, 1, 3))", "Write `display(linspace(0, 1, 3))`"),
        ('run.sortOn("I");\nrun.rowCount()', 'write `run = run.sortOn("I");`'),
        ("int notified = 2500;\nnotified/1000", "`notified/1000` is 2,"),
        ("run.first(5).rowCount()/run.rowCount()", "Write `(double) run.first(5).rowCount()/"),
        ("{ int sum = 7, n = 2; sum /= n; }", "`sum /= n` loses its fraction"),
        ("List.of(7, 14).stream().map(d -> 1/d).toList()", "Write `1.0/d`"),
        (
            'for (var row : Table.create(IntColumn.create("I", 3))) Math.log(row.getInt("I")/763);',
            'Write `row.getInt("I")/763.0`',
        ),
        ("arrow<-5", "Write `arrow = 5;`"),
        ('"Times " + linspace(0, 1, 3)', "Write `Arrays.toString(linspace(0, 1, 3))`"),
        ('display("R0 is", "" + r0(sir))', "`display` shows one value"),
        ("{ double to = 0; linspace(to=9, 0, 3); }", "`to=9` changes the variable `to`"),
        ('List.of("S").forEach(name -> plot(run, name))', "This figure is not shown"),
    ],
)
def test_a_trap_gets_a_notice_with_the_text_to_write(
    kernel: Kernel, cell: str, notice: str
) -> None:
    assert notice in notices(kernel, cell)


@pytest.mark.parametrize(
    "cell",
    [
        "10/2 + 1.0/14 + 2.0*3/4 + 1/14f + 100000L*100000",
        "int odd = 7; int half = odd/2; var middle = odd/2; new double[odd/2 + 1][0].length",
        "{ int n = 5; var a = new double[n]; a[n/2] = Math.floor(n/2) + n/2*2 + (int) (n/3); }",
        "{ int n = 9; for (int i = 0; i < n/2; i++) linspace(0, 1, n/2); run.row(n/2); }",
        "int third(int n) { return n/3; }",
        "int shadowed = 3;\ndouble share(double shadowed) { return 1/shadowed; }",
        "java.util.function.DoubleUnaryOperator over = shadowed -> 1/shadowed;",
        'sir.with("gamma", "1/14").value("10^6") // 1/14 and /* 10^6 */',
        "{ int a = 6, b = 3; int c = a ^ b; c ^= 2; c = (c >> 1) ^ 5; c = 0xFF ^ 2; c = a ^ 1; }",
        "(true ^ false) + LocalDate.of(2021, 03, 01).toString() + 0.05 + 0",
        'sir.with("beta", 0.5)',
        'var titled = plot(run); titled.title("A"); save(titled, "a.svg"); titled',
        "plot(run);",
        'var parts = Model.builder("x"); parts.compartment("S", 1); parts.build()',
        'try { sir.with("gama", 1); } catch (IllegalArgumentException e) {}',
        "{ long n = 0; n += Math.floor(2.5); n *= 1e3; n += 2; double sum = 0; sum += 0.5; }",
        "{ var shares = List.of(0.5, 2.0); for (var s : shares) Math.abs(1/s + 1/shares.get(0)); }",
        '{ var copy = run.copy(); copy.setName("A"); copy.removeColumns("S"); }\nrun.first(2);',
        "int days = 45, week = 7; var weeks = days/week; var rest = days % week;",
        "double pairs(int k) { return k*(k - 1)/2; }\n(days + week - 1)/week",
        "double max = Math.max(1, 2); int length = new int[1].length; Runnable r = () -> r.run();",
        "run.name() == null || 2020 - 10 - 15 > 0",
        "int seed = 42; int flags = seed ^ 7; int perWeek = days/4; new Color(days/odd, 0, 0)",
        "IntStream.range(0, 9).filter(i -> i/3 == 1).map(i -> i/2).sum() < -1",
        'List.of(run).forEach(table -> writeTable(table, "a.csv"))',
    ],
)
def test_sound_java_gets_no_notice(kernel: Kernel, cell: str) -> None:
    assert notices(kernel, cell) == ""


@pytest.mark.parametrize(
    ("cell", "advice"),
    [
        ("sir.with('beta', 0.4)", 'double quotes in Java: write `"beta"`'),
        ("plot(run, 'I')", 'double quotes in Java: write `"I"`'),
        ("plot(run, “I”)", "straight double quotes"),
        ('vary("beta", [0.1, 0.2])', 'write `vary("beta", 0.1, 0.2)`'),
        ("simulate(sir, [0, 1])", "`new double[] {0, 1}`"),
        ("simulate(sir, c(1, 2))", "`new double[] {1, 2}`"),
        ("1 + 1;\n# It's a comment\nr0(sir)", "Line 2: A comment starts with `//`"),
        ("fresh_ = simulate(sir, 100)", "write `var fresh_ = …;`"),
        ("plot(run, I)", 'double quotes: write `"I"`'),
        ("sir.with(beta, 0.3)", 'double quotes: write `"beta"`'),
        ("R0(sir)", "Did you mean `r0`?"),
        ("print(1)", "System.out.println(x)"),
        ("exp(1)", "Math.exp("),
        ("np.exp(1)", "Math.exp("),
        ("simulate(sir)", "simulate(Model model, double end"),
        ('sir.with("beta")', "with(String name, double value)"),
        ("plot(below)", "run that cell first"),
        ("fromR <- 3", "write `var fromR = 3;`"),
        ("2**3", "Math.pow(2, 3)"),
        ("0.5^3", "Math.pow(0.5, 3)"),
        ("var yes = True", "`true`"),
        ("sir.with(beta=0.3)", 'Write `with("beta", 0.3)`'),
        ("simulate(sir, 1:10)", "linspace(1, 10, n)"),
        ("sir.r0()", "write `r0(sir)`"),
        ("sir.beta", 'sir.value("beta")'),
        ("run$I", 'run.column("I")'),
        ('run["I"]', 'run.column("I")'),
        ('plot(run).titel("A")', "did you mean `title`?"),
        ("import numpy as np", "This notebook runs Java"),
        ("for i in range(10):\n  print(i)", "Java writes a loop as"),
        ("compartment S = 990\nparameter beta = 2", "first line is `%%model m`"),
        ("var one = 1\nvar two = 2", "Line 1: Put a semicolon"),
        ("plot(simulate(sir, 100)", "This `(` is never closed"),
        ("LocalDate.of(2021, 08, 1)", "write `8`"),
        ("8000000000", "write `8000000000.0`"),
        ("help(simulate)", 'help("simulate")'),
        ("var twice = 1;\nvar twice = twice * 2;", "leave out `var`"),
        ("run.head()", "`table.first(5)`"),
        ("if (true) { display(1) }", "semicolon before the `}`"),
        ('sir.with("beta" = 0.3)', 'write `"beta", 0.3`'),
        ('run.doubleColumn("I").get(9999)', "There is no element 9999"),
        ("var people = 1,000,000;", "without commas"),
        ('sir.with("beta", 30%)', "`30 / 100.0`"),
        ("2(1 + 3)", "write `2*(1 + 3)`"),
        ("3 \u2212 4", "keyboard's own signs"),
        ("3²", "Math.pow(3, 2)"),
        ("if 2 > 1:\n  print(1)", "`if (2 > 1) { … }`"),
        ("if (true) {} elif (false) {}", "else if"),
        ("int once = 1;\nif (once = 2) {}", "write `==`"),
        ("not true", "`!` for not"),
        ("0 < 1 < 5", "a < x && x < b"),
        ("7 %% 2", "remainder is `%`"),
        ('f"R0 = {x}"', "joins text"),
        ("my.model <- sir", "write `var my_model = …;`"),
        ('var rates = {"beta": 0.3};', 'Map.of("beta", 0.3)'),
        ("2020-09-15", 'LocalDate.parse("2020-09-15")'),
        ("run[0]", "table.row(0)"),
        ("run[1:3]", "no slices"),
        ('run.numberColumn("I") / 1000', ".divide(1000)"),
        ('run.column("I").max()', "write `numberColumn(…)`"),
        ('run.column("I").mean()', "write `numberColumn(…)`"),
        ("linspace(0, 1, 3) * 2", "on a whole array"),
        ("linspace(0, 1, 3).length()", "without brackets"),
        ("Math.round(3.14159, 2)", "for two decimals"),
        (r'readTable("C:\Users\cases.csv")', "C:/data/cases.csv"),
        ("r0(sir))", "has no `(`"),
        ("system.out.println(1)", "write `System`"),
        ("!pip install numpy", "This notebook runs Java"),
        ("%matplotlib inline", "has no magic `matplotlib`"),
        ('run.doubleColumn("tmie")', "did you mean `time`?"),
        ("var grid = [[1, 2], [3, 4]];", "`new double[][] {{1, 2}, {3, 4}}`"),
        ("betas <- c(0.1, 0.2)", "`var betas = new double[] {0.1, 0.2};`"),
        ("var pair = (0.1, 0.2);", "`new double[] {0.1, 0.2}`"),
        ("for b in [0.1, 0.2]:\n  print(b)", "`for (double b : new double[] {0.1, 0.2})"),
        ("[2*b for b in betas]", "Arrays.stream(xs).map("),
        ("f <- function(x) 2*x", "Java writes a function as"),
        ("sir$gamma <- 0.4", '`sir = sir.with("gamma", …);`'),
        ("run[run$I > 10,]", "To filter, write `run.where("),
        ("seq(0, 1, by=0.1)", "linspace(from, to, points)"),
        ("var pick = 1 if 2 > 1 else 3", "`x > 0 ? 1 : 2`"),
        ("var comma = 0,5;", "write `0.5`"),
        ("simulate(sir, 100,)", "Take out the comma"),
        ('string label = "a";', "Java writes `string` as `String`"),
        ("Tabel typo = run;", "Java knows no type `Tabel`"),
        ("float single = 0.3;", "is `double`"),
        ("Math.ln(2)", "`Math.log(x)`"),
        ('System.out.println("R0", 3)', '`println("R0 = " + x)`'),
        ('String.format("%.2f", 3)', "The format `%f` does not fit"),
        ('run.intColumn("I")', "`numberColumn(…)` takes any numbers"),
        ("1;\nfor (int i : new int[1]) {\n  i = 1 / i;\n}", "Lines 2\u20134:"),
        ("1;\n\n// Past the end\nlinspace(0, 1, 3)[3]", "Line 4: There is no element 3"),
    ],
)
def test_a_slip_gets_plain_advice(kernel: Kernel, cell: str, advice: str) -> None:
    assert advice in kernel.error(cell)


def test_a_name_that_failed_may_mean_something_else(kernel: Kernel) -> None:
    assert "`double` is a reserved word" in kernel.error("var double = 2;")
    assert kernel.text("(double) 1 / 2") == "0.5"
    kernel.error("var Latent = nope;")
    assert "because the cell that sets it failed" in kernel.error("Latent + 1")
    assert kernel.text("enum Stage { Latent }\nStage.Latent") == "Latent"


def test_a_failed_models_old_value_cannot_be_used(kernel: Kernel) -> None:
    kernel.text(f"%%model draft\n{SIR}")
    kernel.text("var early = r0(draft); double inner() { return r0(draft); }")
    kernel.text("double outer() { return inner(); }")
    kernel.error(f"%%model draft\n{SIR}R -> S : gama*R")
    for use in ("plot(simulate(draft, 5))", "outer()", "var late = r0(draft);"):
        error = kernel.error(use)
        assert "`draft` has no value, because the cell that sets it failed" in error
        assert "gama" in error
    assert "`late` has no value" in kernel.error("late")
    assert kernel.text('List.of(1).stream().map(draft -> draft).count() + " draft"') == "1 draft"
    kernel.text(f"%%model draft\n{SIR.replace('0.3', '0.6')}")
    assert (kernel.text("outer()"), kernel.text("early")) == ("6", "3")


@pytest.mark.parametrize("slip", ['sir.value("nope")', "nope", "'nope'", "Math.abs(1"])
def test_only_what_a_failed_cell_did_not_set_is_gone(kernel: Kernel, slip: str) -> None:
    kernel.text("var first = 1.0; var second = 2.0; var third = 3.0;")
    kernel.error(f"var first = 4.0; // Runs.\nvar second = {slip};\nvar third = 6.0;")
    assert kernel.text("first") == "4"
    assert "`second` has no value" in kernel.error("second")
    assert "`third` has no value" in kernel.error("1 + third")
    assert kernel.text("second = 5;\nsecond") == "5"


def test_a_failed_change_leaves_the_value_with_a_notice(kernel: Kernel) -> None:
    kernel.text("var changed = sir;")
    kernel.error('changed = changed.with("bta", 0.6);')
    assert "`changed` still has its old value" in notices(kernel, "r0(changed)")
    assert kernel.text('changed = changed.with("beta", 0.6);\nr0(changed)') == "6"
    assert kernel.text("r0(changed)") == "6"


@pytest.mark.parametrize("head", ["%%model twin # again", "%%model twin;", "%%modle twin"])
def test_a_slip_in_a_models_first_line_withdraws_the_old_model(kernel: Kernel, head: str) -> None:
    kernel.text(f"%%model twin\n{SIR}")
    kernel.error(f"{head}\n{SIR}")
    assert "`twin` has no value" in kernel.error("r0(twin)")


@pytest.mark.parametrize(
    "change",
    [
        'for (int i = 0; i < 2; i++) { held = new double[] {sir.value("nope")}; }',
        'held[0] = sir.value("nope");',
        "held <- linspace(0, 1, 2)",
    ],
)
def test_any_failed_change_leaves_a_notice(kernel: Kernel, change: str) -> None:
    kernel.text("double[] held = {1};")
    kernel.error(change)
    assert "because the cell that changes it failed" in notices(kernel, "held")


def test_a_failed_cell_that_changes_nothing_leaves_no_notice(kernel: Kernel) -> None:
    kernel.text("double steady = 1;")
    kernel.error("sir.with(steady=0.3); void reset() { steady = 0; }\nif steady > 0: pass")
    assert notices(kernel, "steady") == ""


def test_a_failed_methods_old_definition_gets_a_notice(kernel: Kernel) -> None:
    kernel.text("double dose() { return 2; } double doses() { return 5*dose(); }")
    kernel.error("double dose() { return 3 }")
    assert "`dose` still has its old definition" in notices(kernel, "doses()")
    assert kernel.text("double dose() { return 3; }\ndoses()") == "15"
    assert kernel.text("dose()") == "3"


def test_a_variable_that_jshell_empties_is_not_read_as_zero(kernel: Kernel) -> None:
    kernel.text("var source = 1.5; var derived = source * 2;")
    kernel.text("var source = 2.5;")
    assert "`derived` lost its value when `source`" in kernel.error("derived")
