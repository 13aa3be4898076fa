"""Every type that a user meets has a public name, and prints as a short summary."""

import doctest
import inspect
from contextlib import chdir
from dataclasses import InitVar, replace
from typing import Literal, get_args, get_origin, get_type_hints

import numpy as np
import pytest
from matplotlib.figure import Figure

import fishref as fr
from tests.helpers import hockey
from tests.test_docs import blocks
from validation.reference import CHECKOUT

PUBLIC = {name: getattr(fr, name) for name in fr.__all__}
CLASSES = {name: thing for name, thing in PUBLIC.items() if inspect.isclass(thing)}
MOST_LINES = 15
MOST_CHARACTERS = 700


def is_ours(thing):
    return getattr(thing, "__module__", "").partition(".")[0] == "fishref"


def types_in(hint):
    """The classes within an annotation such as `dict[str, Point | None]`."""
    if isinstance(hint, InitVar):
        yield from types_in(hint.type)
    elif isinstance(hint, list):  # the arguments of a Callable
        for each in hint:
            yield from types_in(each)
    elif get_origin(hint) not in (None, Literal):
        yield from types_in([get_origin(hint), *get_args(hint)])
    elif inspect.isclass(hint):
        yield hint


def annotations(thing):
    """Those of a function, or of a class's public attributes, properties and methods."""
    yield from (hint for name, hint in get_type_hints(thing).items() if not name.startswith("_"))
    for name in dir(thing) if inspect.isclass(thing) else ():
        if name in ("__init__", "__call__", "__getitem__") or not name.startswith("_"):
            member = inspect.getattr_static(thing, name)
            for wrapped in ("fget", "func", "__func__"):  # properties and class methods
                member = getattr(member, wrapped, member)
            if inspect.isfunction(member) and is_ours(member):
                yield from get_type_hints(member, localns={"Figure": Figure}).values()


def test_the_walk_reaches_fields_methods_properties_and_what_they_hold():
    assert {fr.Regime, fr.Recruitment, fr.Pairs} <= set(types_in(list(annotations(fr.Fit))))
    assert fr.Form in types_in(list(annotations(fr.Curve)))
    assert fr.Stream in types_in(list(annotations(fr.ReplicateModels)))
    assert fr.Vpa in types_in(list(annotations(fr.Assessment)))


@pytest.mark.parametrize("name", PUBLIC)
def test_every_type_in_a_public_signature_is_public(name):
    met = {each for each in types_in(list(annotations(PUBLIC[name]))) if is_ours(each)}
    assert met - set(CLASSES.values()) == set(), "name it in __init__.pyi, or keep it private"


def gather(value, found):
    """Add our objects within a value to `found`, by their identity."""
    if id(value) in found or inspect.isclass(value) or inspect.isroutine(value):
        return
    parts = []
    if is_ours(type(value)):
        found[id(value)] = value
        names = getattr(value, "__dict__", None) or getattr(value, "__slots__", ())
        parts += [getattr(value, name) for name in names]
    if isinstance(value, dict):
        parts += value.values()
    elif isinstance(value, list | tuple):
        parts += value
    for part in parts:
        gather(part, found)


@pytest.fixture(scope="module")
def examples():
    """The objects that the Python page and the docstrings make, with others and larger ones."""
    page, found = {"np": np}, {}
    with chdir(CHECKOUT):
        exec("\n".join(blocks(CHECKOUT / "docs" / "python.md", "python")), page)
        gather(page, found)
        for thing in CLASSES.values():
            names = page | PUBLIC
            for example in doctest.DocTestParser().get_examples(inspect.getdoc(thing)):
                exec(example.source, names)
            gather(names, found)
    years = range(2025, 2125)
    many_ages = fr.Biology.from_vectors(m=0.1, weight=np.ones((2, 80)), maturity=1, f=0.1)
    others = [
        many_ages,
        fr.Start(2025, np.ones((2, 80)), (1e5 / 3,) * 100),
        fr.ControlRule(1.0, 3.0, 2.0, 1.0, np.ones((2, 80)) / 3),
        fr.Plan(2027, 100, hatchery_recruits=dict.fromkeys(years, 1 / 3), current=many_ages),
        fr.StartUncertainty(states=np.ones((100, 2, 80))),
        fr.Benchmark((1, 2), (1, 2), (1, 2), (1 / 3,) * 160, many_ages, by_year={"m": np.ones(99)}),
        fr.Chances(*np.ones((5, 500))),
        fr.Stock(fr.History(*np.empty((5, 0)))),
        fr.retrospective(page["assessed"]),
        fr.largest_beta(page["chances"], fr.Goals()),
        fr.per_recruit_points(page["biology"]),
        [fr.Goals(), fr.CarryOver(0.1, 0.1), fr.LognormalError(0.2), fr.Adopted(1e5)],
        [fr.InputError("place", "Problem.", "Remedy."), fr.Stream.START, page["assessed"].model],
    ]
    results = ["fits", "scenarios", "reference_points", "projection", "mse", "advice"]
    others.append([getattr(page["analysis"], name) for name in results])
    gather(others, found)
    return list(found.values())


@pytest.mark.parametrize("name", [n for n in CLASSES if not hasattr(CLASSES[n], "model_fields")])
def test_every_public_class_prints_briefly(examples, name):
    """Settings hold no arrays, and print each of their keys."""
    texts = [repr(each) for each in examples if isinstance(each, CLASSES[name])]
    assert texts, "keep one in a variable of its docstring's example, or add one to `examples`"
    longest = max(texts, key=len)
    room = 2 if issubclass(CLASSES[name], fr.Result) else 1  # for a small table and three warnings
    assert len(longest) <= MOST_CHARACTERS * room, longest
    assert max(len(text.splitlines()) for text in texts) <= MOST_LINES * room, longest
    assert not [text for text in texts if " object at 0x" in text]


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("Stock", "years 1965 to 2024, ages 0 to 5+, baranov"),
        ("Fit", "HS L2 ABA 1985 2000, a=["),
        ("Paths", "years 2025 to 2044, betas=[0.8, 1], shape=[2, 20, 300]"),
        ("YieldCurve", "1000 replicates"),
        ("IcesPoints", "Blim               100000"),
    ],
)
def test_a_summary_says_what_the_thing_is(examples, name, said):
    assert any(said in repr(each) for each in examples if type(each) is CLASSES[name])


@pytest.mark.parametrize("name", ["a", "b", "sd", "rho", "last_residual"])
def test_a_models_text_keeps_every_digit(name):
    """The readers compare two inputs' models by it."""
    (model,) = hockey(0.5, 0.3, last_residual=0.1).models
    other = replace(model, **{name: float(np.nextafter(getattr(model, name), 0))})
    assert repr(other) != repr(model)
