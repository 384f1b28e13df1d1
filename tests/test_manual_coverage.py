"""The manual names, as code, every command, option, key and exit status. The lists come from the product."""

import ast
import json
import os
import re
import signal
import subprocess
import sys
from dataclasses import fields
from functools import cache
from importlib import import_module

import click
import pytest

from gradekit.beams.quantity_table import askable
from gradekit.beams.reading.beam import LOAD_KINDS
from gradekit.beams.sections import SHAPES
from gradekit.cli import commands
from gradekit.documents.wording.questions import METHODS
from gradekit.exams.key.file import problem_table
from gradekit.exams.key.model import Student
from gradekit.exams.practice import different_draws
from gradekit.exams.templates.library import library
from gradekit.parts.model import OWN_KIND, kind_named, kind_names
from gradekit.parts.rules import DEFAULT_CREDIT
from tests.support import CASES, ROOT

DOCS = ROOT / "docs"
FOR_DEVELOPERS = ("architecture.md", "adding-methods.md", "measurements.md")
EVERY_PAGE = tuple(
    page.relative_to(DOCS).as_posix() for page in DOCS.rglob("*.md") if page.name not in FOR_DEVELOPERS
)
BEAM_PAGES = ("beams.md", "more-topics.md")
TEMPLATE_PAGES = ("templates.md", "kinds.md", "more-topics.md", "own-questions.md")
RULE_PAGES = ("grading-rules.md", "results.md", "corrections.md")
# Where the keys that a module reads belong. The first start of a module's name that fits decides.
PAGES_OF_READERS = {
    "gradekit.beams": BEAM_PAGES,
    "gradekit.exams.templates": (*TEMPLATE_PAGES, "beams.md"),
    "gradekit.exams": ("exams.md",),
    "gradekit.parts.rules": RULE_PAGES,
    "gradekit.parts": TEMPLATE_PAGES,
    "gradekit": EVERY_PAGE,
}
# Tables of key.json whose keys are an author's own names, or that formats.md leaves to another page.
NOT_ENTERED = {"beam", "grading", "signs", "files", "pictures", "outdated", "values", "sizes", "other_ids"}


def code_in(text):
    """Each line of a code block, and each span in backticks."""
    prose, blocks = (pieces := text.split("```"))[::2], pieces[1::2]
    spans = [" ".join(span.split()) for piece in prose for span in re.findall(r"`([^`]+)`", piece)]
    return [*spans, *(line for block in blocks for line in block.splitlines()[1:])]


@cache
def code_on(*pages):
    return [code for page in pages for code in code_in((DOCS / page).read_text(encoding="utf-8"))]


def unnamed(names, code):
    words = {word for piece in code for word in re.findall(r"[\w-]+", piece)}
    assert names
    return sorted(set(names) - words)


def test_only_a_whole_word_in_code_counts():
    page = "The seed, `font_size` and `--out DIR`.\n```toml\npaper = 1\n```\nA title."
    names = ["seed", "size", "font_size", "out", "--out", "paper", "toml", "title"]
    assert unnamed(names, code_in(page)) == ["out", "seed", "size", "title", "toml"]


def commands_under(command, name=""):
    yield name, command
    for word, inner in getattr(command, "commands", {}).items():
        yield from commands_under(inner, f"{name} {word}".strip())


COMMANDS = dict(commands_under(commands))


@pytest.mark.parametrize("name", COMMANDS, ids=lambda name: name or "gradekit")
def test_a_command_and_its_options(name):
    """An option counts only on a page that has its command, since several commands have `--out`."""
    call = re.compile(rf"(^|gradekit ){name}\b")
    pages = [page for page in EVERY_PAGE if any(map(call.search, code_on(page)))]
    assert any(f"gradekit {name}" in code for code in code_on(*pages))
    options = [
        max(names, key=len)
        for option in COMMANDS[name].params
        if isinstance(option, click.Option)
        for names in (option.opts, option.secondary_opts)
        if names
    ]
    assert unnamed(["gradekit", *options], code_on(*pages)) == []


def test_the_help_names_every_method():
    helps = [option.help for each in COMMANDS.values() for option in each.params if option.name == "method"]
    assert helps and [unnamed(METHODS, [text]) for text in helps] == [[]] * len(helps)


def calls_in(path, function):
    text = path.read_text(encoding="utf-8")
    nodes = ast.walk(ast.parse(text)) if f"{function}(" in text else ()
    return [node for node in nodes if isinstance(node, ast.Call) and ast.unparse(node.func) == function]


def keys_read_by(path):
    """The keys that a module allows in `settings.table(raw, keys)`, written out there or in a constant."""
    for call in calls_in(path, "settings.table"):
        for node in ast.walk(call.args[1]):
            if isinstance(node, ast.Tuple):
                yield from (each.value for each in node.elts if isinstance(each, ast.Constant))
            elif isinstance(node, ast.Name) and node.id.isupper():
                constant = getattr(import_module(module_name(path)), node.id)
                yield from (getattr(key, "value", key) for key in constant)


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def test_the_keys_of_exams_templates_beams_and_rules():
    read = {module_name(path): set(keys_read_by(path)) for path in (ROOT / "gradekit").rglob("*.py")}
    missing = {
        module: unnamed(keys, code_on(*next(v for k, v in PAGES_OF_READERS.items() if module.startswith(k))))
        for module, keys in read.items()
        if keys
    }
    assert {module: keys for module, keys in missing.items() if keys} == {}
    # The search still finds each sort of table.
    assert {"seed", "left_out", "end_moments", "mirror", "step", "gap", "late", "says"} <= set().union(
        *read.values()
    )
    assert {verdict.value for verdict in DEFAULT_CREDIT} <= read["gradekit.parts.rules"]


@pytest.mark.parametrize("kind", kind_names())
def test_the_keys_of_a_kind_of_part(kind):
    pages = ("own-questions.md",) if kind == OWN_KIND else TEMPLATE_PAGES
    assert unnamed(kind_named(kind).keys, code_on(*pages)) == []
    assert unnamed([kind], code_on("kinds.md")) == []


def test_the_quantities_loads_and_sections():
    assert unnamed(askable(), code_on(*TEMPLATE_PAGES)) == []
    sizes = [size for name, shape in SHAPES.items() if name != "built_up" for size in shape.sizes]
    assert unnamed([*LOAD_KINDS, *SHAPES, *sizes], code_on("beams.md")) == []


def keys_in(value):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield key
            yield from () if key in NOT_ENTERED else keys_in(inner)
    elif isinstance(value, list | tuple):
        for inner in value:
            yield from keys_in(inner)


def fresh_problems():
    """A problem from each template that uses a key that none before it does. To draw them all is slow."""
    seen = set()
    for template in library():
        used = {(ask["kind"], key) for ask in template.asks for key, value in ask.items() if value}
        if (used := used | set(template.beam)) - seen:
            seen |= used
            yield problem_table(next(different_draws(template, "manual")))


def test_the_keys_of_key_json():
    stored = [json.loads(path.read_text(encoding="utf-8")) for path in CASES.glob("format-*/key.json")]
    keys = {*keys_in([*stored, *fresh_problems()]), *(field.name for field in fields(Student))}
    page = (DOCS / "formats.md").read_text(encoding="utf-8")
    section = page.partition("\n## key.json\n")[2].partition("\n## ")[0]
    assert stored and unnamed(keys, code_in(section)) == []


def listed_statuses():
    page = (DOCS / "formats.md").read_text(encoding="utf-8")
    table = page.partition("| exit status |")[2].partition("\n\n")[0]
    return set(map(int, re.findall(r"^\| (\d+) \|", table, re.MULTILINE)))


def arguments_of(*functions):
    """The first argument of each call of these in the command line's code."""
    paths = (ROOT / "gradekit" / "cli").rglob("*.py")
    return [
        call.args[0] for path in paths for name in functions for call in calls_in(path, name) if call.args
    ]


def test_the_exit_statuses():
    given = arguments_of("sys.exit", "SystemExit", "os._exit", "ctx.exit")
    chosen = {argument.value for argument in given if isinstance(argument, ast.Constant)}
    # A run that a signal ends gives 128 and the signal's number. Windows lacks some signals.
    handled = [argument.attr for argument in arguments_of("signal.signal")]
    signalled = {128 + getattr(signal, name) for name in handled if hasattr(signal, name)}
    assert chosen and signalled
    # Python itself gives 0 after a return, and 1 after an exception that nothing catches.
    assert {0, 1, *chosen, *signalled} - listed_statuses() == set()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows reports a closed pipe as another error")
def test_the_status_when_nothing_reads_the_output():
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as output:
        command = [sys.executable, "-m", "gradekit", "--help"]
        assert subprocess.run(command, stdout=output, check=False).returncode == 1
