"""Checks for the exercises: quiet while unanswered, and specific when an answer is wrong."""

import importlib.util
import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from typing import Any, Literal

import numpy as np

from edu_dispatch.teaching.style import GREEN, GREY, RED
from edu_dispatch.teaching.watched import Unanswered, Watch, Wrong

__all__ = ["Verdict", "Wrong", "check", "expect", "near"]


@dataclass(frozen=True, repr=False)
class Verdict:
    """What `check` made of an answer."""

    state: Literal["right", "wrong", "unanswered"]
    message: str

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        colour = {"right": GREEN, "wrong": RED, "unanswered": GREY}[self.state]
        look = f"border-left:4px solid {colour};padding:4px 10px;white-space:pre-wrap"
        return f'<div class="tex2jax_ignore mathjax_ignore" style="{look}">{escape(self.message)}</div>'


def check(exercise: str, *answers: Any) -> Verdict:
    """Check the answers to an exercise, named "lesson.number". `...` or None means not answered yet.

    A function must return its result, leave its arguments as they were, and take all of its randomness
    from the generator that it is given.

    Examples
    --------
    >>> check("0.1", ...)
    Exercise 1 is waiting for your answer.
    """
    judge, number = _find(exercise)
    try:
        inspect.signature(judge).bind(*answers)
    except TypeError:
        wanted = ", ".join(inspect.signature(judge).parameters)
        raise ValueError(f"Exercise {exercise} is checked as check({exercise!r}, {wanted})") from None
    watch = Watch()
    try:
        if any(answer is None or answer is ... for answer in answers):
            raise Unanswered
        judge(*(watch.over(answer) if inspect.isfunction(answer) else answer for answer in answers))
        watch.require_seeded()
    except Unanswered:
        return Verdict("unanswered", f"Exercise {number} is waiting for your answer.")
    except Wrong as wrong:
        return Verdict("wrong", f"✗ Not yet. {wrong}")
    except Exception as error:
        raised = f"{type(error).__name__}: {error}{watch.failing_line(error)}"
        return Verdict("wrong", f"✗ Not yet. Trying your answer raised {raised}")
    return Verdict("right", f"✓ Exercise {number} is right.")


def expect(holds: Any, otherwise: str) -> None:
    """In a check: unless `holds` is true throughout, tell the student `otherwise`."""
    if not np.all(holds):
        raise Wrong(otherwise)


def near(answer: Any, expected: Any, rtol: float = 1e-6, atol: float = 0.0) -> bool:
    """Whether `answer` is numeric, has the shape of `expected`, and is close to it."""
    try:
        numbers = np.asarray(answer, dtype=float)
    except (TypeError, ValueError):
        return False
    expected = np.asarray(expected, dtype=float)
    return numbers.shape == expected.shape and np.allclose(numbers, expected, rtol=rtol, atol=atol)


def _find(exercise: str) -> tuple[Callable[..., None], str]:
    """Exercise "3.2" is checked by `exercise_2` in `checks/lesson03.py`."""
    if match := re.fullmatch(r"(\d+)([a-z]?)\.(\d+)", str(exercise)):
        name = f"{__package__}.checks.lesson{int(match[1]):02}{match[2]}"
        if importlib.util.find_spec(name):
            judge = getattr(importlib.import_module(name), f"exercise_{match[3]}", None)
            if judge:
                return judge, match[3]
    raise ValueError(f"There is no exercise {exercise!r}. Exercise 2 of notebook 03 is named '3.2'.")
