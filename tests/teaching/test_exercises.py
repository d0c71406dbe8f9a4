import random

import numpy as np
import pytest

from edu_dispatch.teaching import check
from edu_dispatch.teaching.checks import lesson00, lesson01, lesson03


def crossed(mothers, fathers, coins):
    return np.where(coins < 0.5, fathers, mothers), np.where(coins < 0.5, mothers, fathers)


def dots(a, b): ...


def commented(a, b):
    """To do."""


@pytest.mark.parametrize("stub", [dots, commented, lambda a, b: ..., lambda a, b: (..., ...), None, ...])
def test_an_untouched_stub_waits(stub):
    assert check("1.1", stub).state == "unanswered"


def test_a_function_that_lacks_its_return_is_told_so():
    def shares(a, b):
        _ = (1 / a) / np.sum(1 / a)

    verdict = check("1.1", shares)
    assert verdict.state == "wrong"
    assert "`shares` runs, but gives back None" in verdict.message


def test_an_exception_shows_the_students_line_and_not_numpys():
    def helper(a):
        return np.linalg.inv(a)

    message = check("1.1", lambda a, b: helper(a)).message
    assert "LinAlgError" in message
    assert f"In helper, line {helper.__code__.co_firstlineno + 1}:\n    return np.linalg.inv(a)" in message


def test_overwriting_an_argument_is_refused_even_if_the_result_is_right():
    def in_place(mothers, fathers, rng):
        mothers[:], fathers[:] = crossed(mothers, fathers, rng.random(mothers.shape))
        return mothers, fathers

    assert "overwrites its argument `mothers`" in check("3.3", in_place).message


def test_overwriting_an_array_inside_an_argument_is_refused():
    def rule(mutants):
        mutants.genes[:] = 0
        return 1.0

    assert "overwrites its argument `mutants.genes`" in check("6.4", rule).message


@pytest.mark.parametrize(
    ("coins", "says"),
    [
        (lambda rng, shape: rng.random(shape), "is right"),
        (lambda rng, shape: rng.spawn(1)[0].random(shape), "is right"),
        (lambda rng, shape: np.random.random(shape), "never draws"),  # noqa: NPY002
        (lambda rng, shape: np.random.default_rng(1).random(shape), "never draws"),
        (lambda rng, shape: (rng.random(shape) + np.random.default_rng().random(shape)) % 1, "also draws"),
        (lambda rng, shape: (rng.random(shape) + [random.random() for _ in range(6)]) % 1, "also draws"),
    ],
)
def test_all_randomness_must_come_from_the_generator(coins, says):
    assert says in check("3.3", lambda m, f, rng: crossed(m, f, coins(rng, m.shape))).message


def test_a_check_may_pass_the_generator_by_name(monkeypatch):
    monkeypatch.setattr(lesson03, "exercise_3", lambda draw: draw(rng=np.random.default_rng(0)))
    assert check("3.3", lambda rng: rng.random()).state == "right"
    assert check("3.3", lambda rng: 0.5).state == "wrong"


def test_a_moved_exercise_answers_to_both_ids_each_with_its_own_number(monkeypatch):
    monkeypatch.setattr(lesson00, "exercise_7", lesson01.exercise_1, raising=False)
    for name, number in ("0.7", 7), ("1.1", 1):
        assert check(name, lambda a, b: (1 / a) / np.sum(1 / a)).message == f"✓ Exercise {number} is right."


@pytest.mark.parametrize(
    ("number", "answers"),
    [(1, [400, 8]), (3, [2000]), (4, [53.2]), (5, [5681]), (6, [0.124]), (7, [0.92, 292])],
)
def test_a_students_copy_of_notebook_10_keeps_its_ids(number, answers):
    assert check(f"10.{number}", *answers).message == f"✓ Exercise {number} is right."
    assert check(f"10.{number}", *np.multiply(answers, 3)).state == "wrong"


@pytest.mark.parametrize(
    ("rent", "says"),
    [(13_429 - 6_700, "more than their fuel"), (-31.56 * 180, "sign is wrong"), (0, "its own bus")],
)
def test_a_wrong_rent_in_a_students_copy_is_explained(rent, says):
    assert says in check("10.5", rent).message


@pytest.mark.parametrize(
    ("size", "floor", "says"), [(abs, 0, "is right"), (np.array, 0, "negative flow"), (abs, None, "return 0")]
)
def test_exercise_10_2_is_still_judged(size, floor, says):
    def worst_overload(problem, population):
        worst = (size(problem.power_flow(population).flows) - problem.network.limits).max(axis=1)
        return worst if floor is None else np.maximum(worst, floor)

    assert says in check("10.2", worst_overload).message


def test_exercise_10_2_accepts_a_list():
    def worst_overload(problem, population):
        return [max(0, *(abs(problem.power_flow(row).flows) - problem.network.limits)) for row in population]

    assert check("10.2", worst_overload).state == "right"


@pytest.mark.parametrize(("extra_cost", "says"), [(135_000, "whole cost"), (0, "two optima")])
def test_exercise_10_3_still_explains_a_wrong_answer(extra_cost, says):
    assert says in check("10.3", extra_cost).message
