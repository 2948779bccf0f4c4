"""Log-linear models of a table: formulas, designs, fitted values, statistics and bounds on cells."""

from typing import TYPE_CHECKING

from toricgf._door import door

if TYPE_CHECKING:
    from toricgf.models._bounds import frechet_bounds, programmed_bounds
    from toricgf.models._design import DESIGN_ORDERS
    from toricgf.models._fitting import Fit, fit
    from toricgf.models._model import Model, build_model, model_kind
    from toricgf.models._start import table_with_margins
    from toricgf.models._statistics import STATISTICS, Statistic, surprise
else:
    __getattr__ = door(__name__, __file__)
