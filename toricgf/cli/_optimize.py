"""`maximize` and `minimize`."""

import math
import os
from typing import Any

from toricgf._errors import InputError
from toricgf.cli._arguments import add_polyhedron, json_number, read_polyhedron, read_positions
from toricgf.cli._command import Command
from toricgf.formats._matrices import Array, matrix_argument
from toricgf.optimize._program import METHODS, IntegerProgram


def read_cost(polyhedron_path: str, argument: str | None) -> Array:
    if argument is None and not os.path.exists(f"{polyhedron_path}.cost"):
        raise InputError(f"there is no cost: give --cost, or put it in {polyhedron_path}.cost")
    cost = matrix_argument(argument or f"{polyhedron_path}.cost", integers=False)
    if 1 not in cost.shape:
        raise InputError(f"the cost must be one row, not {len(cost.rows)}")
    return cost


def maximize(command: Command) -> None:
    add_polyhedron(command)
    command.add("--cost", metavar="FILE", help="a file or a literal; by default POLYTOPE.cost")
    command.add("--method", choices=METHODS, default="auto")
    command.add("--continuous", metavar="I,J", help="the variables that need not be integers, counted from 1")
    command.add("--count", action="store_true", help="also the number of optimal points")
    with command.parsed() as options:
        polyhedron, cost = read_polyhedron(options), read_cost(options.polyhedron, options.cost)
        size = polyhedron.ambient_dimension
        program = IntegerProgram(
            polyhedron, read_positions(options.continuous, "--continuous", size) if options.continuous else ()
        )
        solve = program.maximize if command.name == "maximize" else program.minimize
        value, point, method, optima = solve(cost, options.method, count=options.count)
        data: dict[str, Any] = {"value": json_number(value), "point": list(map(json_number, point)), "method": method}
        lines = [f"value {value}", f"point {' '.join(map(str, point))}"]
        if options.count:
            data["optimal_points"] = "infinite" if optima == math.inf else optima
            lines.append(f"optimal points {data['optimal_points']}")
        command.report(lambda: "\n".join(lines), lambda: data)


minimize = maximize
