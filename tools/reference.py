# SPDX-License-Identifier: GPL-3.0-or-later
"""Puts the manual's sources together for Sphinx, with its generated reference.

Usage: reference.py SOURCE_ROOT BUILD_TREE OUTPUT_FOLDER

It fails for a public Python name without help, and Doxygen does so for a C++ class or function.
"""

import base64
import inspect
import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path
from typing import Any, Iterator
from xml.etree import ElementTree

import man_page
import nbclient
import nbformat
import yaml
from gnuradio import gr, iterlink
from gnuradio.iterlink.cli import info
from sphinx.ext.napoleon import Config
from sphinx.ext.napoleon.docstring import GoogleDocstring

DOXYGEN = """
INPUT = {headers}
RECURSIVE = YES
STRIP_FROM_PATH = {headers}
OUTPUT_DIRECTORY = {output}
GENERATE_XML = YES
GENERATE_HTML = NO
GENERATE_LATEX = NO
XML_PROGRAMLISTING = NO
EXTRACT_ALL = YES
QUIET = YES
WARN_IF_INCOMPLETE_DOC = NO
WARN_AS_ERROR = YES
MACRO_EXPANSION = YES
PREDEFINED = ITERLINK_API=
"""


def _heading(title: str, line: str) -> str:
    return f"{title}\n{line * len(title)}\n"


def _cell(text: str) -> str:
    return re.sub(r"([|*_<\[\\])", r"\\\1", text) if "`" not in text else text


def _body(name: str, text: str) -> str:
    if not text:
        raise SystemExit(f"iterlink.{name} has no help")
    literal = re.sub(r"`([^`]+)`", r"``\1``", text)
    return textwrap.indent(str(GoogleDocstring(literal, Config(napoleon_use_ivar=True))), "   ")


def _signatures(function: Any) -> list[str]:
    """Without the types, which the text gives in words."""
    if inspect.isfunction(function):
        bare = [
            each.replace(annotation=each.empty)
            for each in inspect.signature(function).parameters.values()
            if each.name != "self"
        ]
        return [str(inspect.Signature(bare))]
    found = re.findall(r"(?m)^(?:\d+\. )?\w+\((.*)\) -> ", getattr(function, "signatures", ""))
    plain = []
    for text in found:
        text = re.sub(r"<([\w.]+): \d+>", r"\1", re.sub(r"self: \w+(, )?", "", text))
        while (shorter := re.sub(r"(?<=\w)\[[^][]*\]", "", text)) != text:
            text = shorter
        plain.append(
            f"({re.sub(r': [^,=]+', '', text).replace('= ', '=')})".replace("arg0", "name")
        )
    return list(dict.fromkeys(plain)) or [""]


def _directive(kind: str, name: str, function: Any, text: str, options: str = "") -> str:
    forms = "\n   ".join(name.rpartition(".")[2] + each for each in _signatures(function))
    return f".. py:{kind}:: {forms}\n{options}\n{_body(name, text)}\n"


def _help_of(value: Any) -> str:
    return str(getattr(value, "text", inspect.getdoc(value)) or "")


def _python_entry(name: str, value: Any) -> Iterator[str]:
    if not isinstance(value, type):
        yield _directive("function", name, value, _help_of(value))
        return
    is_enum = hasattr(value, "__members__")
    yield _directive(
        "class", name, None if is_enum else vars(value).get("__init__"), _help_of(value)
    )
    for member, raw in {} if is_enum else vars(value).items():
        if member[0] != "_" and callable(method := getattr(value, member)):
            static = "   :staticmethod:\n" * isinstance(raw, staticmethod)
            entry = _directive("method", f"{name}.{member}", method, _help_of(method), static)
            yield textwrap.indent(entry, "   ")


def _topic_of(name: str, value: Any, listed: dict[str, str]) -> str:
    if isinstance(value, type) and issubclass(value, (gr.gr_python.block, gr.hier_block2)):
        return "Blocks"
    return listed.get(name, "Experiments and files")


def _python(root: Path) -> Iterator[str]:
    topics = {"links": "Links and bursts", "codes": "Codes", "stages": "Stages and channels"}
    listed = {
        name: topic
        for file, topic in topics.items()
        for name in re.findall(
            r"(?m)^## (\w+)$", (root / f"python/iterlink/native/help/{file}.txt").read_text()
        )
    }
    public = {name: getattr(iterlink, name) for name in sorted(iterlink.__all__, key=str.lower)}
    yield _heading("Python", "=") + "\n.. py:module:: gnuradio.iterlink\n"
    yield textwrap.dedent(_body("__doc__", iterlink.__doc__ or ""))
    yield (
        f"A burst has ``samples_per_symbol`` = {iterlink.samples_per_symbol}, and an LT packet "
        f"has ``packet_header_bytes`` = {iterlink.packet_header_bytes} in front of its payload.\n"
    )
    for topic in ("Experiments and files", *topics.values(), "Blocks"):
        yield _heading(topic, "-")
        for name, value in public.items():
            if callable(value) and _topic_of(name, value, listed) == topic:
                yield from _python_entry(name, value)


def _parameters() -> Iterator[str]:
    yield "# Parameters\n\nSet these with `--set NAME=VALUE`, or as keyword arguments in Python."
    for name, link in info.facts_of()["links"].items():
        commands = info.commands_of(link)
        yield f"\n## {name}\n\n{link['summary']}. The defaults are for {', '.join(commands)}.\n"
        yield "| Parameter | Default | Meaning and values |\n|---|---|---|"
        for parameter, each in link["parameters"].items():
            meaning = _cell(info.meaning_text(each))
            yield f"| `{parameter}` | {_cell(info.defaults_text(each, commands))} | {meaning} |"


def _options() -> Iterator[str]:
    yield "# The commands' options\n\n`man iterlink` has the same."
    for name, command in man_page.commands().items():
        synopsis = textwrap.fill(
            man_page.synopsis(command), 80, subsequent_indent="    ", break_on_hyphens=False
        )
        yield f"\n## {name}\n\n{command.description}\n\n```\n{synopsis}\n```\n"
        yield "| Option | Meaning |\n|---|---|"
        for option, meaning in man_page.options(command).items():
            yield f"| `{option.replace('|', ' or ')}` | {_cell(meaning)} |"


def _grc_blocks(build: Path) -> Iterator[str]:
    blocks = [yaml.safe_load(path.read_text()) for path in build.glob("grc/*.block.yml")]
    yield "# Blocks in GNU Radio Companion"
    for category in sorted({block["category"] for block in blocks}):
        yield f"\n## {category.rpartition('/')[2]}"
        for block in sorted(blocks, key=lambda each: str(each["label"])):
            if block["category"] == category:
                summary, _, rest = block["documentation"].partition("\n\nParameters:\n\n")
                yield f"\n### {block['label']}\n\n{_cell(summary)}\n"
                for label, text in re.findall(r"(?m)^(\S.*?): (.*(?:\n .*)*)", rest):
                    yield f"- **{label}.** {_cell(' '.join(text.split()))}"


def _cpp(headers: Path, output: Path) -> dict[str, str]:
    """A page for each folder of headers."""
    settings = DOXYGEN.format(headers=f'"{headers}"', output=f'"{output}"')
    subprocess.run(["doxygen", "-"], input=settings, text=True, check=True)
    pages: dict[str, list[str]] = {}
    bare = []
    for path in sorted(output.glob("xml/*.xml")):
        for header, directive, name, is_documented in _cpp_names(ElementTree.parse(path)):
            if not is_documented:
                bare.append(f"{header}: {name} has no comment")
            members = "   :members:\n   :undoc-members:\n" * (directive in ("class", "struct"))
            folder = header.partition("/")[0] if "/" in header else "util"
            title = _heading(name.removeprefix("gr::iterlink::").partition("(")[0], "-")
            pages.setdefault(folder, []).append(
                f"{title}\n``<gnuradio/iterlink/{header}>``\n\n"
                f".. doxygen{directive}:: {name}\n{members}"
            )
    if bare:
        raise SystemExit("\n".join(bare))
    return {
        folder: "\n".join([_heading(folder, "="), *sorted(entries)])
        for folder, entries in pages.items()
    }


def _cpp_names(tree: ElementTree.ElementTree) -> Iterator[tuple[str, str, str, bool]]:
    def entry(node: Any, directive: str, name: str) -> tuple[str, str, str, bool]:
        parts = (node.find(tag) for tag in ("briefdescription", "detaileddescription"))
        text = "".join(words for part in parts for words in part.itertext())
        return node.find("location").get("file"), directive, name, bool(text.strip())

    for compound in tree.findall("compounddef"):
        kind, name = compound.get("kind", ""), compound.findtext("compoundname", "")
        scope = name.rpartition("::")[0]
        if kind in ("class", "struct") and scope == "gr::iterlink":
            yield entry(compound, kind, name)
        elif kind == "namespace":
            names = [each.findtext("name") for each in compound.iter("memberdef")]
            for own, member in zip(names, compound.iter("memberdef")):
                # Overloads are told apart by their parameters.
                types = (" ".join(each.itertext()) for each in member.findall("param/type"))
                signature = f"({', '.join(types)})" if names.count(own) > 1 else ""
                yield entry(member, member.get("kind", ""), f"{name}::{own}{signature}")


def _notebook(path: Path, figures: Path) -> Iterator[str]:
    """Runs it, so that the page shows its tables and its figures."""
    notebook = nbformat.read(path, 4)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(
            IPYTHONDIR=scratch, JUPYTER_RUNTIME_DIR=scratch, PYDEVD_DISABLE_FILE_VALIDATION="1"
        )
        nbclient.execute(notebook, cwd=scratch)
    for number, cell in enumerate(notebook.cells):
        yield cell.source if cell.cell_type == "markdown" else f"```python\n{cell.source}\n```"
        for index, output in enumerate(cell.get("outputs", [])):
            shown = output.get("data") or {"text/plain": output.text}
            if "image/png" in shown:
                figure = figures / f"{path.stem}-{number}-{index}.png"
                figure.write_bytes(base64.b64decode(shown["image/png"]))
                yield f"![The figure that the code above draws]({figures.name}/{figure.name})"
            else:
                yield f"```text\n{shown['text/plain'].rstrip()}\n```"
    yield f"Download [the notebook]({path.name}) to run it."


def _index(text: str) -> str:
    """Its tables of pages are readable as Markdown. Sphinx needs them as trees too."""
    trees = ""
    for title, section in re.findall(r"(?ms)^## (.*?)\n(.*?)(?=^## |\Z)", text):
        pages = re.findall(r"(?m)^\| \[.*?\]\((.*?)\.(?:md|ipynb)\)", section)
        pages += ["generated/index"] * (title == "Reference")
        trees += "\n".join(["\n```{toctree}", ":hidden:", f":caption: {title}\n", *pages, "```\n"])
    return text.replace(".ipynb)", ".md)") + trees


def main(root: Path, build: Path, output: Path) -> None:
    shutil.rmtree(output, ignore_errors=True)
    shutil.copytree(root / "docs", output)
    cpp = _cpp(root / "include/gnuradio/iterlink", output.with_name("doxygen"))
    tree = "\n.. toctree::\n   :maxdepth: 1\n\n"
    pages = {
        "index.md": _index((root / "docs/index.md").read_text()),
        "first-curve.md": "\n\n".join(
            _notebook(root / "docs/first-curve.ipynb", output / "images")
        ),
        "generated/index.rst": _heading("Every name and option", "=")
        + tree
        + textwrap.indent("python\ncpp/index\ngrc\nparameters\noptions", "   "),
        "generated/python.rst": "\n".join(_python(root)),
        "generated/parameters.md": "\n".join(_parameters()),
        "generated/options.md": "\n".join(_options()),
        "generated/grc.md": "\n".join(_grc_blocks(build)),
        "generated/cpp/index.rst": _heading("C++", "=")
        + tree
        + textwrap.indent("\n".join(sorted(cpp)), "   "),
    } | {f"generated/cpp/{folder}.rst": text for folder, text in cpp.items()}
    for name, text in pages.items():
        (output / name).parent.mkdir(parents=True, exist_ok=True)
        (output / name).write_text(text + "\n")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
