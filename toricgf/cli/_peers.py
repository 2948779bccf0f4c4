"""`4ti2` and `latte`. Each loads its own stand-in alone."""

from toricgf.shell import Command


def four_ti_two(command: Command) -> None:
    from toricgf.stand_ins import run_four_ti_two

    run_four_ti_two(command)


def latte(command: Command) -> None:
    from toricgf.stand_ins import run_latte

    run_latte(command)
