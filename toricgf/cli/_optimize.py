"""`maximize` and `minimize`."""

import math
from typing import Any

from toricgf.optimize import METHODS, IntegerProgram
from toricgf.shell import Command, add_polyhedron, json_number, read_cost, read_polyhedron, read_positions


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
