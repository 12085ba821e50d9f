"""Every public name is documented, its examples hold, and the reference is made from that."""

import doctest
import importlib
import inspect
import pkgutil

import pytest

import analytics.methods
from tools import reference

MODULES = [
    importlib.import_module(found.name)
    for found in pkgutil.walk_packages(analytics.methods.__path__, "analytics.methods.")
]
EXAMPLES = [
    test for each in MODULES for test in doctest.DocTestFinder().find(each) if test.examples
]


def gaps(thing, *, cited):
    parts = reference.sections(thing)
    listed = reference.entries(parts.get("Parameters") or parts.get("Attributes", ""))
    described = {
        name.lstrip("*")
        for head, text in listed
        if text
        for name in head.split(" : ")[0].split(", ")
    }
    taken = {argument.name for argument in reference.arguments(thing)}
    found = [f"argument {name}" for name in sorted(taken - described)]
    found += [f"there is no argument {name}" for name in sorted(described - taken)]
    gives = not inspect.isclass(thing) and inspect.signature(thing).return_annotation is not None
    results = reference.entries(parts.get("Returns", ""))
    if gives and not (results and all(text for _, text in results)):
        found.append("result")
    if cited and not parts.get("References"):
        found.append("source")
    return found + ([] if parts[""] else ["summary"])


@pytest.mark.parametrize("package", reference.METHODS)
def test_offered_methods_give_their_arguments_result_and_source(package):
    found = {}
    for name, thing in reference.offered(package):
        found[name] = gaps(thing, cited=True)
        for own, method in reference.methods_of(thing):
            found[f"{name}.{own}"] = gaps(method, cited=False)
    assert found
    assert {name: lacking for name, lacking in found.items() if lacking} == {}


def test_each_kind_of_gap_is_found():
    def formula(load, ambient, steps) -> float:
        """A formula.

        Parameters
        ----------
        load, rating : float
            Per unit.
        ambient : float

        Returns
        -------
        float
        """

    assert gaps(formula, cited=True) == [
        *("argument ambient", "argument steps", "there is no argument rating", "result", "source")
    ]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_examples_give_what_they_show(example):
    assert doctest.DocTestRunner().run(example).failed == 0


def test_the_reference_is_up_to_date():
    written = {file.name: file.read_text("utf-8") for file in reference.FOLDER.glob("*.md")}
    made = reference.pages()
    outdated = [name for name in written | made if written.get(name) != made.get(name)]
    assert not outdated, "Run: python -m tools.reference"
    assert [name for name, page in made.items() if "|  |" in page] == [], "A name has no docstring"


def test_the_index_leads_to_every_page():
    index = reference.FOLDER.with_suffix(".md").read_text("utf-8")
    assert [name for name in reference.pages() if f"(reference/{name})" not in index] == []
