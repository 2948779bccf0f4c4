// Batches of linear programs over one system; the twin of toricgf/solvers/_linear_programs.py.
#include "binding.hpp"
#include "polyhedra/tableau.hpp"

namespace {

// value, point, their denominator, and the tight constraints
using Optimum = std::tuple<Wide, Numbers, Wide, Indices>;
using Optima = std::optional<std::vector<std::optional<Optimum>>>;

template <class Int> Optima maxima(const Rows &rows, int dimension, const Rows &objectives) {
    Matrix<Int> forms(rows, dimension + 1);
    forms.append_coordinates();
    const int count = int(rows.size()), slot = forms.rows;
    forms.append_zeros();
    Tableau<Int> tableau(std::move(forms), count);
    if (!tableau.find_feasible()) return std::nullopt;
    std::vector<std::optional<Optimum>> optima;
    const Matrix<Int> goals(objectives, dimension + 1);
    Interrupts interrupts;
    for (int k = 0; k < goals.rows; ++k, interrupts.poll()) {
        Int *goal = tableau.forms[slot];
        std::fill_n(goal, dimension + 1, Int(0));
        goal[0] = goals[k][0] * tableau.determinant;
        for (int i = 0; i < dimension; ++i)
            for (int j = 0; goals[k][i + 1].sign() && j <= dimension; ++j)
                goal[j] = goal[j] + goals[k][i + 1] * tableau.forms[count + i][j];
        if (!tableau.optimize(slot, 1)) {
            optima.emplace_back();
            continue;
        }
        Numbers point;
        for (int i = 0; i < dimension; ++i) point.push_back(tableau.forms[count + i][0]);
        optima.push_back(Optimum(tableau.forms[slot][0], point, tableau.determinant,
                                 Indices(tableau.tight.begin() + 1, tableau.tight.end())));
    }
    return optima;
}

template <class Int> bool is_implied(Tableau<Int> &tableau, int row) {
    using Self = Tableau<Int>;
    const auto place = std::find(tableau.tight.begin(), tableau.tight.end(), row);
    if (place != tableau.tight.end()) {
        // Hand the column to a constraint that stops the slack from going negative, if one does.
        const int column = int(place - tableau.tight.begin());
        int blocker = Self::none;
        for (int i = 0; i < tableau.constraints && blocker == Self::none; ++i)
            if (i != row && tableau.forms[i][0].sign() == 0 && tableau.forms[i][column].sign() > 0) blocker = i;
        if (blocker == Self::none) return false;
        tableau.pivot(blocker, column);
    }
    for (int stalls = 0, column; (column = tableau.entering(row, -1, stalls)) != Self::none;) {
        const int blocker = tableau.leaving(column, row);
        if (blocker == Self::none || tableau.compare_ratios(row, blocker, 0, column) < 0) return false;
        tableau.step(blocker, column, stalls);
    }
    return true;
}

// For each row, the floor and the sign of its largest value (none if unbounded); and the irredundant rows.
using Survey = std::optional<std::pair<std::vector<std::optional<std::pair<Wide, int>>>, Indices>>;

template <class Int> Survey survey(const Rows &rows, int dimension) {
    Tableau<Int> tableau(Matrix<Int>(rows, dimension + 1), int(rows.size()));
    if (!tableau.find_feasible()) return std::nullopt;
    Survey::value_type result;
    Interrupts interrupts;
    for (int i = 0; i < tableau.constraints; ++i, interrupts.poll()) {
        auto &extent = result.first.emplace_back();
        if (tableau.optimize(i, 1))
            extent.emplace(floor_div(tableau.forms[i][0], tableau.determinant), tableau.forms[i][0].sign());
    }
    for (int i = tableau.constraints - 1; i >= 0; --i, interrupts.poll()) {
        if (is_implied(tableau, i)) std::fill_n(tableau.forms[i], dimension + 1, Int(0));
        else result.second.push_back(i);
    }
    std::reverse(result.second.begin(), result.second.end());
    return result;
}

} // namespace

void bind_linear_programs(nb::module_ &module) {
    module.def(
        "maxima",
        [](const Rows &rows, int dimension, const Rows &objectives) {
            require_arguments_fit();
            return widening([&](auto zero) { return maxima<decltype(zero)>(rows, dimension, objectives); });
        },
        without_gil());
    module.def(
        "survey",
        [](const Rows &rows, int dimension) {
            require_arguments_fit();
            return widening([&](auto zero) { return survey<decltype(zero)>(rows, dimension); });
        },
        without_gil());
}
