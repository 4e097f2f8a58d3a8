"""Runs every notebook and writes site/: pages that need no network, and figures with their data."""

import base64
import os
import re
import shutil
import zipfile
from html import escape
from pathlib import Path
from string import Template
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup
from nbconvert.filters import Highlight2HTML, markdown2html_mistune, strip_ansi
from nbformat import NotebookNode

from tools import artifacts, notebooks

PAGE = Template(Path(__file__).with_name("page.html").read_text(encoding="utf-8"))
MATHJAX = "org.webjars.npm:mathjax:3.2.2"


def slug(text: str) -> str:
    """A heading's anchor as GitHub forms it."""
    return re.sub(r"[^\w\- ]", "", text.strip().lower()).replace(" ", "-")


def heading(markdown: str, default: str, levels: str = "#+") -> str:
    prose = re.sub(r"(?s)```.*?```", "", markdown)
    found = re.findall(rf"(?m)^{levels} +(.+)", prose)
    return str(found[-1]) if found else default


def link(target: Path, page: Path) -> str:
    return quote(Path(os.path.relpath(target, page.parent)).as_posix())


class Site:
    """Mirrors the checkout, so that relative links keep working. What a page links to is added."""

    def __init__(self, checkout: Path, folder: Path) -> None:
        self.checkout = checkout
        self.folder = folder
        self.entries: dict[str, list[str]] = {}
        self.files: set[Path] = set()

    def place(self, source: Path) -> Path:
        target = self.folder / source.relative_to(self.checkout)
        return target.with_suffix(".html") if source.suffix in {".ipynb", ".md"} else target

    def add_notebook(self, source: Path, notebook: NotebookNode) -> None:
        page = self.place(source)
        body, title, section = [], "", "figure"
        figures: list[str] = []
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                title = title or heading(cell.source, "", levels="#")
                section = heading(cell.source, section)
                body.append(self.markdown(cell.source, source))
            elif cell.cell_type == "code":
                body.append(Highlight2HTML()(cell.source, language="java"))
                for output in cell.outputs:
                    body.append(f'<div class="output">{self.output(output)}</div>')
                    if "text/csv" in output.get("data", {}):
                        name = f"{len(figures) + 1:02}-{slug(section)[:50].strip('-')}"
                        files = self.save_figure(output.data, source, name)
                        body.append(f'<p class="files">{self.downloads(files, page)}</p>')
                        downloads = self.downloads(files, self.folder / "index.html")
                        figures.append(f"<li>{escape(section)}: {downloads}</li>")
        title = title or source.stem
        self.write_page(page, title, body)
        entry = f'<a href="{link(page, self.folder / "index.html")}">{escape(title)}</a>'
        if figures:
            summary = f"<summary>Figures and their data ({len(figures)})</summary>"
            entry += f"<details>{summary}<ol>{''.join(figures)}</ol></details>"
        self.entries.setdefault(source.parent.name, []).append(f"<li>{entry}</li>")

    def add_file(self, source: Path) -> None:
        if source in self.files or source.suffix == ".ipynb":
            return
        self.files.add(source)
        target = self.place(source)
        if source.suffix == ".md":
            text = source.read_text(encoding="utf-8")
            self.write_page(target, heading(text, source.stem, "#"), [self.markdown(text, source)])
        else:
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(source, target)

    def finish(self) -> Path:
        """Writes the index and the typesetter."""
        body = ["<h1>TB Lab</h1>", "<p>Every notebook, as it ran when this site was made.</p>"]
        for group, entries in self.entries.items():
            body += [f"<h2>{escape(group.capitalize())}</h2>", "<ul>", *entries, "</ul>"]
        index = self.folder / "index.html"
        self.write_page(index, "TB Lab", body)
        with zipfile.ZipFile(artifacts.fetch(MATHJAX)) as jar:
            for member in jar.namelist():
                if member.endswith(("/es5/tex-svg-full.js", "/LICENSE")):
                    target = self.folder / "mathjax" / Path(member).name
                    target.parent.mkdir(exist_ok=True)
                    target.write_bytes(jar.read(member))
        return index

    def markdown(self, text: str, source: Path) -> str:
        soup = BeautifulSoup(markdown2html_mistune(text), "html.parser")
        for anchor in soup.select("a.anchor-link"):
            anchor.decompose()
        for title in soup.select("h1, h2, h3, h4"):
            # Links may name a heading in Jupyter's way, which it has, or in GitHub's.
            if slug(title.get_text()) != title.get("id"):
                title.insert(0, soup.new_tag("span", id=slug(title.get_text())))
        for attribute in ("href", "src"):
            for tag in soup.select(f"[{attribute}]"):
                tag[attribute] = self.follow(str(tag[attribute]), source)
        return str(soup)

    def follow(self, address: str, source: Path) -> str:
        """Where a link in `source` leads on the site."""
        url = urlsplit(address)
        if url.scheme or url.netloc or not url.path:
            return address
        target = (source.parent / unquote(url.path)).resolve()
        if not (target.exists() and target.is_relative_to(self.checkout)):
            print(f"{source} links to {address}, which is not in the project.")
            return address
        if target.is_dir():
            return link(self.folder / "index.html", self.place(source))
        self.add_file(target)
        return url._replace(path=link(self.place(target), self.place(source))).geturl()

    @staticmethod
    def output(output: NotebookNode) -> str:
        data, text = output.get("data", {}), escape(strip_ansi(notebooks.text(output)))
        if "text/html" in data:
            return str(data["text/html"])
        if "image/png" in data:
            width = output.metadata.get("image/png", {}).get("width", "")
            picture = f"data:image/png;base64,{data['image/png']}"
            return f'<img src="{picture}" width="{width}" alt="{text}">'
        return f'<pre class="{output.output_type}">{text}</pre>'

    def save_figure(self, data: NotebookNode, source: Path, name: str) -> tuple[Path, Path]:
        folder = self.folder / "figures" / source.relative_to(self.checkout / "notebooks")
        folder = folder.with_suffix("")
        folder.mkdir(parents=True, exist_ok=True)
        picture, table = folder / f"{name}.png", folder / f"{name}.csv"
        picture.write_bytes(base64.b64decode(data["image/png"]))
        table.write_bytes(data["text/csv"].encode("utf-8"))
        return picture, table

    @staticmethod
    def downloads(files: tuple[Path, Path], page: Path) -> str:
        return " · ".join(f'<a href="{link(f, page)}">{f.suffix[1:].upper()}</a>' for f in files)

    def write_page(self, page: Path, title: str, body: list[str]) -> None:
        page.parent.mkdir(parents=True, exist_ok=True)
        top = link(self.folder, page)
        html = PAGE.substitute(title=escape(title), top=top, body="\n".join(body))
        page.write_text(html, encoding="utf-8")


def main() -> None:
    runs = {path: notebooks.run_or_exit(path, figure_data=True) for path in notebooks.find()}
    site = Site(notebooks.ROOT, notebooks.ROOT / "site")
    shutil.rmtree(site.folder, ignore_errors=True)
    for path, notebook in runs.items():
        site.add_notebook(path, notebook)
    print(f"Wrote {site.finish()}")


if __name__ == "__main__":
    main()
