"""Models: which cells there are, which sums of them are fixed, and how much each cell weighs."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import permutations
from math import factorial, prod
from typing import Any, NamedTuple

import numpy as np

from toricgf._errors import InputError, require_choice
from toricgf.models._design import DESIGN_ORDERS, design_of
from toricgf.models._formula import Clique, cliques_of, junction_tree
from toricgf.models._genotypes import genotype_triangle
from toricgf.tables import Counts, Reals, Table, cell_name, require_small_shape, source_of, with_source

_MOST_DESIGN_ENTRIES = 50_000_000


class Model(NamedTuple):
    """A table's probability is proportional to ∏ weight^count / count! among those with its value of design·counts."""

    table: Table
    places: Counts  # for each cell of the table, its column of the design, or −1 for a structural zero
    design: Counts
    log_weights: Reals
    families: Sequence[range] = ()  # sets of design rows that each split the cells between them
    cliques: Sequence[Clique] = ()
    tree: Sequence[tuple[Clique, Clique]] | None = None  # of a decomposable model
    symmetric: bool = False
    design_order: str | None = None  # in which a design matrix was read, where that makes a difference

    @property
    def observed(self) -> Counts:
        return self.table.counts[self.places >= 0]

    def spread(self, values: Any) -> Any:
        """From the design's columns, on the last axis, to the table's shape."""
        padded = np.concatenate([values, np.zeros_like(values[..., :1])], axis=-1)
        return padded[..., self.places]


def model_kind(model: Any) -> str:
    """One of "independence", "hardy-weinberg", "rankings", "formula" and "matrix"."""
    if not isinstance(model, str):
        return "matrix"
    word = re.sub(r"[\s_–-]+", "-", model.strip().lower())
    return {"independence": word, "hardy-weinberg": word, "rankings": word, "ranking": "rankings"}.get(word, "formula")


def build_model(table: Table, model: Any, structural_zeros: Any = None, design_order: str = "auto") -> Model:
    kind = model_kind(model)
    require_choice("order of the design matrix", design_order, DESIGN_ORDERS)
    if design_order != "auto" and kind != "matrix":
        raise InputError("an order for the design matrix is given, but no design matrix")
    table = genotype_triangle(table) if kind == "hardy-weinberg" else _rankings(table) if kind == "rankings" else table
    shape = table.counts.shape
    present = ~_zero_mask(table, structural_zeros, kind == "hardy-weinberg")
    if kind == "hardy-weinberg":
        present &= np.tri(shape[0], dtype=bool)
    if kind == "matrix":
        given = design_of(model, table, design_order)
        present &= given.has_cell.reshape(shape)
    if not present.any():
        raise InputError("every cell is a structural zero")
    places = np.where(present, np.cumsum(present).reshape(shape) - 1, -1)
    indices = np.nonzero(present)
    flat = np.zeros(len(indices[0]))
    if kind == "hardy-weinberg":
        alleles = np.arange(shape[0])[:, None]
        design = (alleles == indices[0]).astype(np.int64) + (alleles == indices[1])
        return Model(table, places, design, np.log(2) * (indices[0] != indices[1]), symmetric=True)
    if kind == "matrix":
        return Model(table, places, given.matrix[:, present.ravel()], flat, design_order=given.order)
    if kind == "rankings":
        orders = np.array(list(permutations(range(len(table.levels[0][0].split(">"))))))[indices[0]]
        return Model(table, places, *_margins([(column, orders.shape[1]) for column in orders.T], flat))
    cliques = [(axis,) for axis in range(len(shape))] if kind == "independence" else cliques_of(model, table.factors)
    groups = []
    for clique in cliques:
        sizes = [shape[axis] for axis in clique]
        groups.append((np.ravel_multi_index([indices[axis] for axis in clique], sizes), prod(sizes)))
    return Model(table, places, *_margins(groups, flat), cliques, junction_tree(cliques))


def _margins(groups: Sequence[tuple[Any, int]], log_weights: Reals) -> tuple[Counts, Reals, list[range]]:
    """Each grouping gives every cell one of so many groups."""
    ends = np.cumsum([size for _, size in groups]).tolist()
    if ends[-1] * len(log_weights) > _MOST_DESIGN_ENTRIES:
        raise InputError(f"the model's design matrix would have more than {_MOST_DESIGN_ENTRIES} entries")
    design = np.vstack([np.arange(size)[:, None] == group for group, size in groups]).astype(np.int64)
    return design, log_weights, [range(end - size, end) for end, (_, size) in zip(ends, groups)]


def _zero_mask(table: Table, zeros: Any, symmetric: bool) -> Any:
    """From an array of truth values, or a list of cells given by labels or by positions from 0."""
    mask = np.zeros(table.counts.shape, dtype=bool)
    if zeros is not None and np.asarray(zeros, dtype=object).size and np.asarray(zeros).dtype == bool:
        if np.shape(zeros) != mask.shape:
            raise InputError(f"the mask of structural zeros has shape {np.shape(zeros)}, not {mask.shape}")
        mask |= np.asarray(zeros)
    elif zeros is not None:
        for cell in zeros:
            labels = cell if hasattr(cell, "__len__") and not isinstance(cell, str) else [cell]
            if len(labels) != mask.ndim:
                raise InputError(f"the structural zero {cell} needs a level of each of {', '.join(table.factors)}")
            mask[tuple(map(_position, labels, table.levels, table.factors))] = True
    if symmetric:
        mask |= mask.T
    for index in np.argwhere(mask & (table.counts > 0))[:1]:
        raise InputError(
            f"{cell_name(table, index)} is a structural zero, but its count is {table.counts[tuple(index)]}"
        )
    return mask


def _position(label: Any, levels: Sequence[str], factor: str) -> int:
    if isinstance(label, int | np.integer) and 0 <= label < len(levels):
        return int(label)
    if isinstance(label, str) and label in levels:
        return levels.index(label)
    raise InputError(f"the factor {factor} has no level {label!r}: its levels are {', '.join(levels)}")


def _rankings(table: Table) -> Table:
    """One cell for each ranking, from labels such as 2134 or B>A>C, from a factor for each place, or from k! counts."""
    counts = table.counts
    if counts.ndim > 1:
        seen = {
            tuple(names[i] for names, i in zip(table.levels, index)): counts[tuple(index)]
            for index in np.argwhere(counts)
        }
    elif table.levels[0] == tuple(str(i) for i in range(1, counts.size + 1)):
        size = next((k for k in range(1, 10) if factorial(k) == counts.size), 0)
        if not size:
            raise InputError(f"{counts.size} counts can't be those of all rankings of some items")
        seen = dict(zip(permutations(map(str, range(1, size + 1))), counts))
    else:
        split = [re.split(r"\s*[>,;]\s*|[\s-]+", label) for label in table.levels[0]]
        seen = {tuple(parts if len(parts) > 1 else parts[0]): count for parts, count in zip(split, counts)}
    items = sorted(next(iter(seen), ()))
    for ranking in seen:
        if sorted(ranking) != items or len(set(ranking)) < len(ranking):
            raise InputError(f"{'>'.join(ranking)} is not a ranking of the items {', '.join(dict.fromkeys(items))}")
    require_small_shape([factorial(len(items))])
    orders = list(permutations(items))
    listed = Table([seen.get(order, 0) for order in orders], ["ranking"], [[">".join(order) for order in orders]])
    return with_source(listed, source_of(table)._replace(order=None))
