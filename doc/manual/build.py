"""Usage: build.py SRCDIR BUILDDIR

Typesets the pages of contents.txt into BUILDDIR/manual, as HTML that needs no network.
"""
import html
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from string import Template

import generated
import markup
import weave

HERE = Path(__file__).parent
PANDOC = ["pandoc", "--wrap=none", "--fail-if-warnings", "--from",
          "gfm+tex_math_dollars+attributes+fenced_divs+bracketed_spans"]


@dataclass
class Page:
    part: str
    file: str
    text: str = ""

    @property
    def name(self) -> str:
        path = Path(self.file)
        if self.file == "README.md":
            return "index.html"
        folder = "" if path.suffix == ".md" else f"{path.parent.name}-"
        if path.parts[0] == "verify":  # its folders have the names of those in src/
            folder = f"verify-{folder}"
        return f"{folder}{path.stem}{'-h' * (path.suffix == '.h')}.html"

    @property
    def link(self) -> str:
        return f'<a href="{self.name}">{self.title}</a>'

    @property
    def title(self) -> str:
        return html.escape(re.sub(r"^# | \{#.*|`", "", self.text.partition("\n")[0]), False)


def read_contents(source: Path) -> list[Page]:
    pages: dict[str, Page] = {}
    part = ""
    for line in (HERE / "contents.txt").read_text("utf-8").splitlines()[1:]:
        if "." not in line:
            part = line
        elif not list(source.glob(line)):
            sys.exit(f"manual: contents.txt lists {line}, which is not there")
        for path in sorted(source.glob(line)) if "." in line else []:
            if "*.c" not in line or "/**" in path.read_text("utf-8"):  # plumbing has no prose
                pages.setdefault(str(path), Page(part, str(path.relative_to(source))))
    return list(pages.values())


def write_markdown(pages: list[Page], source: Path, build: Path) -> None:
    chapters: generated.Chapters = {}
    for page in pages:
        if page.file.endswith(".md"):
            page.text = (source / page.file).read_text("utf-8")
            continue
        chapter = weave.sections(source / page.file)
        weave.add_results(chapter, (build / page.file).with_suffix(".log"), source / page.file)
        chapters[page.file] = page.name, chapter
        page.text = weave.markdown(chapter, page.file)
    named = {page.name: page for page in pages}
    named["paper.html"].text += "\n" + generated.index_of_the_paper(source, chapters)
    named["header.html"].text += "\n" + generated.reference(source)
    named["figures.html"].text = generated.with_scripts(named["figures.html"].text, source)


def contents(pages: list[Page], current: Page, body: str) -> str:
    """Every page, by part, with this one's sections."""
    headings = "".join(f'<li><a href="#{anchor}">{title}</a></li>' for anchor, title
                       in re.findall(r'<h2 id="([^"]*)">(.*?)</h2>', body, re.S))
    return "\n".join(
        f"<details{' open' * (part == current.part)}><summary>{part}</summary><ul>" + "".join(
            f'<li class="here">{page.link}<ul>{headings}</ul></li>' if page is current
            else f"<li>{page.link}</li>" for page in pages if page.part == part) + "</ul></details>"
        for part in dict.fromkeys(page.part for page in pages))


@cache
def mathml_option() -> str:
    """A pandoc that has the new option warns of the old."""
    usage = subprocess.run(["pandoc", "--help"], stdout=subprocess.PIPE).stdout
    return "--math-method=mathml" if b"--math-method" in usage else "--mathml"


def typeset(page: Page) -> str:
    done = subprocess.run([*PANDOC, mathml_option()], input=markup.prepare(page.text),
                          encoding="utf-8", stdout=subprocess.PIPE)
    if done.returncode:
        sys.exit(f"manual: pandoc failed on {page.file}")
    return markup.polish(done.stdout)


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    source, build = map(Path, sys.argv[1:])
    folder, pages = build / "manual", read_contents(source)
    write_markdown(pages, source, build)
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "pictures").mkdir(parents=True)
    for path in source.glob("doc/pictures/*"):
        shutil.copyfile(path, folder / "pictures" / path.name)
    shutil.copyfile(HERE / "style.css", folder / "style.css")

    targets = {tag: f"paper.html#{generated.anchor_of(tag)}"
               for tag, *_ in generated.equations(source)}
    targets |= {name: f"header.html#{name}"
                for name in generated.public_names((source / "src/symfd.h").read_text("utf-8"))}
    targets |= {page.file: page.name for page in pages} | {"src/symfd.h": "header.html"}
    template = Template((HERE / "page.html").read_text("utf-8"))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for n, (page, body) in enumerate(zip(pages, pool.map(typeset, pages))):
            (folder / page.name).write_text(template.substitute(
                title=page.title, contents=contents(pages, page, body),
                body=markup.add_links(body, {k: v for k, v in targets.items() if k != page.file}),
                previous=f"← {pages[n - 1].link}" if n > 0 else "",
                next=f"{pages[n + 1].link} →" if n + 1 < len(pages) else ""), "utf-8")


if __name__ == "__main__":
    main()
