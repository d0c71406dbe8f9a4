"""The linear programme of the coupled proof. HiGHS keeps it, so that each solve starts from the last."""

from dataclasses import dataclass

import highspy
import numpy as np

from edu_dispatch.problems.base import Floats, Indices
from edu_dispatch.proof.breakpoints import Grid

PATIENCE = 60  # solves for which a point or a cut may lie idle before it is taken out
MOST_PIVOTS = 5  # for each row and column: ten times the usual, so only a stalled solve is cut off
TANGENT = -1  # the label of a cut that stands for no constraint


@dataclass(frozen=True)
class Solution:
    """An optimum of the programme. The arrays have one entry for each unit, except `squares`."""

    value: float  # $/h
    moves: Floats  # MW from the anchor
    variances: Floats  # of each unit's combination, MW²
    costs: Floats  # of each unit's combination, $/h
    squares: Floats  # t, for each axis
    offers: Floats  # (3, units): a point d MW from the anchor is worth offers · (1, d, d²) $/h
    labels: Indices  # of the cuts, with
    multipliers: Floats  # their prices, $/MWh


class Programme:
    """Run each unit at a convex combination of some of its grid points, at the least cost, within the cuts.

    A cut is a linear inequality in four blocks of unknowns: each unit's mean move d from the anchor, its
    mean squared move, the coordinates z = axes · d, and a stand-in t ≥ 0 for each z².
    """

    def __init__(self, grid: Grid, anchor: Floats, axes: Floats) -> None:
        self.grid, self.anchor, (rank, units) = grid, anchor, axes.shape
        self.span = np.maximum(grid.power[grid.last] - grid.power[grid.first], 1)  # scales the squared moves
        self.unknowns, self.equations = 2 * units + 2 * rank, 3 * units + rank
        self.points, self.labels = np.zeros(0, np.intp), np.zeros(0, np.intp)
        self.point_used, self.cut_used, self.solves = np.zeros(0), np.zeros(0), 0

        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("presolve", "off")
        self.highs.setOptionValue("small_matrix_value", 1e-12)
        free = np.full(self.unknowns, np.inf)
        self.highs.addVars(self.unknowns, np.r_[-free[rank:], np.zeros(rank)], free)
        # The points' weights add up to 1 and give the two means. Their columns come later.
        rows = np.zeros((self.equations, self.unknowns))
        rows[units:, : self.unknowns - rank] = -np.eye(self.unknowns - rank)
        rows[3 * units :, :units] = axes
        sides = np.r_[np.ones(units), np.zeros(self.equations - units)]
        self._add_rows(rows, sides, sides)

    def add_points(self, points: Indices) -> int:
        """Add the grid points that are not yet columns, and return how many they are."""
        new = np.array(sorted(set(points.tolist()) - set(self.points.tolist())), np.intp)
        if count := new.size:
            unit = self.grid.unit[new]
            move = self.grid.power[new] - self.anchor[unit]
            rows = unit[:, None] + self.anchor.size * np.arange(3)
            entries = np.column_stack([np.ones(count), move, move**2 / self.span[unit]])
            columns = 3 * count, 3 * np.arange(count), rows.ravel(), entries.ravel()
            self.highs.addCols(count, self.grid.cost[new], np.zeros(count), np.full(count, 2.0), *columns)
            self.points = np.concatenate([self.points, new])
            self.point_used = np.concatenate([self.point_used, np.full(count, self.solves)])
        return count

    def add_cuts(self, rows: Floats, limits: Floats, label: int) -> None:
        """Require rows · unknowns ≤ limits."""
        rows[:, self.anchor.size : 2 * self.anchor.size] *= self.span
        self._add_rows(rows, np.full(len(rows), -np.inf), limits)
        self.labels = np.concatenate([self.labels, np.full(len(rows), label)])
        self.cut_used = np.concatenate([self.cut_used, np.full(len(rows), self.solves)])

    def restrict(self, low: Indices, high: Indices) -> None:
        """Allow each unit the points from `low` to `high`. With both ends in, no output between is lost."""
        if self.solves - self.cut_used.min(initial=self.solves) > 2 * PATIENCE:
            self._tidy()
        self.add_points(np.concatenate([low, high]))
        unit, count = self.grid.unit[self.points], self.points.size
        allowed = (low[unit] <= self.points) & (self.points <= high[unit])
        # A weight never reaches 2, so this limit takes no share of the prices.
        most: Floats = np.where(allowed, 2.0, 0.0)
        self.highs.changeColsBounds(count, self.unknowns + np.arange(count), np.zeros(count), most)

    def solve(self) -> Solution | None:
        """The optimum, or None if the cuts leave no room. Raises an ArithmeticError if HiGHS cannot tell."""
        self.solves += 1
        answers = highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible
        size = self.highs.getNumRow() + self.highs.getNumCol()
        self.highs.setOptionValue("simplex_iteration_limit", MOST_PIVOTS * size)
        self.highs.run()
        # A fresh model cures a stall, and presolve settles what the simplex method cannot.
        for presolve in "off", "on":
            if self.highs.getModelStatus() not in answers:
                self.highs.passModel(self.highs.getLp())
                self.highs.setOptionValue("presolve", presolve)
                self.highs.run()
                self.highs.setOptionValue("presolve", "off")
        if self.highs.getModelStatus() not in answers:
            raise ArithmeticError(self.highs.modelStatusToString(self.highs.getModelStatus()))
        if self.highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return None

        found, units = self.highs.getSolution(), self.anchor.size
        values, duals = np.array(found.col_value), np.array(found.row_dual)
        weights, multipliers = values[self.unknowns :], -duals[self.equations :]
        self.point_used[weights > 0], self.cut_used[multipliers > 0] = self.solves, self.solves
        spent = weights * self.grid.cost[self.points]
        costs = np.bincount(self.grid.unit[self.points], spent, units).astype(float)
        moves, offers = values[:units], duals[: 3 * units].reshape(3, units)
        offers[2] /= self.span
        variances = np.maximum(values[units : 2 * units] * self.span - moves**2, 0)
        squares = values[units + self.unknowns // 2 : self.unknowns]
        return Solution(costs.sum(), moves, variances, costs, squares, offers, self.labels, multipliers)

    def _add_rows(self, rows: Floats, lower: Floats, upper: Floats) -> None:
        row, column = np.nonzero(rows)
        starts = np.searchsorted(row, np.arange(len(rows)))
        self.highs.addRows(len(rows), lower, upper, row.size, starts, column, rows[row, column])

    def _tidy(self) -> None:
        points, cuts = (used >= self.solves - PATIENCE for used in (self.point_used, self.cut_used))
        self.highs.deleteCols((~points).sum(), self.unknowns + np.flatnonzero(~points))
        self.highs.deleteRows((~cuts).sum(), self.equations + np.flatnonzero(~cuts))
        self.points, self.point_used = self.points[points], self.point_used[points]
        self.labels, self.cut_used = self.labels[cuts], self.cut_used[cuts]
