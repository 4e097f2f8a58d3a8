"""The site that `lab.py reproduce` writes."""

import csv
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from nbformat import v4
from playwright.sync_api import expect

from tools import notebooks
from tools.site import Site
from tools.tests.support import SIR, SLIDER, browser_page, move_slider, notebook


@pytest.fixture(scope="module")
def project_site(tmp_path_factory: pytest.TempPathFactory) -> Site:
    """The project's notebooks, as they are stored."""
    site = Site(notebooks.ROOT, tmp_path_factory.mktemp("site"))
    for path in notebooks.find():
        site.add_notebook(path, notebooks.read(path))
    site.add_file(notebooks.ROOT / "README.md")
    site.finish()
    return site


@pytest.fixture(scope="module")
def small_site(tmp_path_factory: pytest.TempPathFactory) -> Path:
    checkout = tmp_path_factory.mktemp("a checkout")
    cells = notebook(
        f"%%model m\n{SIR}",
        'plot(simulate(m, linspace(0, 10, 11), scenario("=1+1", m), scenario("β", m)), "I")',
        SLIDER,
    )
    cells.cells.insert(0, v4.new_markdown_cell("# Title\n\n## Figure 3: $R_0$"))
    fresh = notebooks.run(cells, checkout, figure_data=True)
    assert notebooks.faults(fresh) == []
    site = Site(checkout, checkout / "site")
    site.add_notebook(checkout / "notebooks/one.ipynb", fresh)
    return site.finish().parent


def test_every_link_leads_somewhere(project_site: Site) -> None:
    pages = {
        page: BeautifulSoup(page.read_text(encoding="utf-8"), "html.parser")
        for page in project_site.folder.rglob("*.html")
    }
    assert len(pages) > len(notebooks.find())
    broken = []
    for page, soup in pages.items():
        for tag in soup.select("[href], [src]"):
            url = urlsplit(str(tag.get("href") or tag.get("src")))
            target = (page.parent / unquote(url.path)).resolve() if url.path else page
            anchor = unquote(url.fragment) if target in pages else ""
            if not url.scheme and (
                not target.exists() or (anchor and not pages[target].find(id=anchor))
            ):
                broken.append(f"{page.name}: {url.geturl()}")
    assert broken == []


def test_each_figure_has_a_picture_and_its_data(small_site: Path) -> None:
    figures = small_site / "figures/one"
    assert sorted(path.name for path in figures.iterdir()) == [
        f"{number}-figure-3-r_0.{kind}" for number in ("01", "02") for kind in ("csv", "png")
    ]
    assert all(path.read_bytes().startswith(b"\x89PNG") for path in figures.glob("*.png"))
    table = (figures / "01-figure-3-r_0.csv").read_text(encoding="utf-8-sig")
    rows = list(csv.reader(table.splitlines()))
    assert len(rows) == 1 + 2 * 11
    assert "=1+1" in table
    assert "β" in table
    assert "\ufeff" not in table  # One byte-order mark, which reading has removed.
    assert not any(cell.startswith("=") for row in rows for cell in row)


def test_the_mathematics_of_every_page_is_typeset(project_site: Site) -> None:
    with browser_page() as page:
        for path in notebooks.find():
            page.goto(project_site.place(path).as_uri())
            page.evaluate("MathJax.startup.promise.then(() => {})")
            assert page.locator("[data-mjx-error]").count() == 0, path
            assert "$$" not in page.inner_text("main"), path


def test_equations_and_sliders_work_in_a_page(small_site: Path) -> None:
    with browser_page() as page:
        page.goto((small_site / "index.html").as_uri())
        page.get_by_role("link", name="Title").click()
        expect(page.locator(".output mjx-container").first).to_be_visible(timeout=60_000)
        move_slider(page.locator(".output").last)
