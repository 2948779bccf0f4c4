"""The saved state of a count or series: the sums so far, and the pieces of work that remain."""

import hashlib
import json
import os
from typing import Any, NamedTuple

from flint import fmpq

from toricgf._errors import InputError, SelfCheckError
from toricgf._runtime import FilePath, check_format, integer_of, json_text, write_json
from toricgf.cones._decomposition import Piece, SignedCone
from toricgf.cones._evaluation import Plan, Sums
from toricgf.cones._systems import ConeSystem

FORMAT, VERSION = "toricgf.checkpoint", 2


def _digest(content: Any) -> str:
    return hashlib.sha256(json_text(content).encode()).hexdigest()


class Checkpoint(NamedTuple):
    path: FilePath
    problem: Any  # JSON data that names the question, however it is solved

    def save(self, plan: Plan, sums: Sums, pieces: list[Piece]) -> None:
        systems = {system: i for i, system in enumerate(dict.fromkeys(piece.system for piece in pieces))}
        state = {
            "problem": _digest(self.problem),
            "plan": plan,
            "modular": list(sums.modular.items()),
            "exact": [(period, [(int(v.p), int(v.q)) for v in values]) for period, values in sums.exact.items()],
            "systems": list(systems),
            "pieces": [(systems[piece.system], piece.starts, piece.cones) for piece in pieces],
        }
        write_json(self.path, {"format": FORMAT, "version": VERSION, "sha256": _digest(state), "state": state})

    def load(self) -> tuple[Plan, Sums, list[Piece]] | None:
        """None if there is no file yet."""
        name = os.fspath(self.path)
        try:
            with open(self.path, "rb") as stream:
                document = json.load(stream, parse_int=integer_of)
            check_format(document, FORMAT, VERSION)
        except FileNotFoundError:
            return None
        except OSError as error:
            raise InputError(f"cannot read {name}: {error.strerror}") from None
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        except (ValueError, RecursionError):
            raise InputError(f"{name}: the checkpoint is damaged (it isn't JSON); delete it to start again") from None
        state = document.get("state")
        if not isinstance(state, dict) or _digest(state) != document.get("sha256"):
            raise InputError(f"{name}: the checkpoint is damaged (its checksum fails); delete it to start again")
        if state["problem"] != _digest(self.problem):
            raise InputError(f"{name}: the checkpoint belongs to another problem")
        systems = [
            ConeSystem(tuple(map(tuple, rows)), dimension, tuple(apex), denominator, tuple(interior))
            for rows, dimension, apex, denominator, interior in state["systems"]
        ]
        exact = {period: [fmpq(*ratio) for ratio in values] for period, values in state["exact"]}
        pieces = [
            Piece(systems[i], starts, [SignedCone(*cone) for cone in cones]) for i, starts, cones in state["pieces"]
        ]
        return Plan(*state["plan"]), Sums(dict(state["modular"]), exact), pieces

    def spoiled(self) -> SelfCheckError:
        return SelfCheckError(
            f"{os.fspath(self.path)}: the checkpoint's sums fail their check, so there is no answer: delete it to "
            "start again. Release 0.1.0 could spoil them on huge entries; if a later one wrote it, please report this"
        )
