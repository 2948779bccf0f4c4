// Reverse search over the lexicographically feasible bases; the twin of toricgf/solvers/_basis_walk.py.
#pragma once

#include <deque>

#include "polyhedra/tableau.hpp"

// The last `dimension` rows form a feasible basis, the root of the search tree.
template <class Int> class BasisWalk {
    static constexpr int none = Tableau<Int>::none;

  public:
    BasisWalk(const Rows &rows, int dimension)
        : forms_(rows, dimension + 1), count_(int(rows.size())), dimension_(dimension) {
        forms_.append_coordinates();
        Int *objective = forms_.append_zeros();
        for (int i = count_ - dimension; i < count_; ++i)
            for (int j = 0; j <= dimension; ++j) objective[j] = objective[j] - forms_[i][j];
    }

    // Shows the visitor the bases under `start` until it is spent, and adds the unvisited subtrees to `pending`.
    // In the tableau it sees, the coordinates follow the constraints.
    template <class Visitor> void run(const Indices &start, Visitor &visitor, std::vector<Indices> &pending) {
        if (visitor.spent()) return pending.push_back(start);
        if (levels_.empty()) levels_.emplace_back();
        levels_[0].tableau = Tableau<Int>(forms_, count_);
        for (int row : start) levels_[0].tableau.tighten(row);
        enter(levels_[0], visitor);
        for (int depth = 0; depth >= 0;) {
            Level &level = levels_[depth];
            if (level.column > dimension_) {
                --depth;
                continue;
            }
            const int column = level.column++;
            const Tableau<Int> &tableau = level.tableau;
            if (tableau.forms[count_ + dimension_][column].sign() >= 0) continue;
            const int row = lexicographic_leaving(level, column);
            if (row == none) visitor.ray(tableau, column);
            if (row == none || !leads_back(tableau, row, column)) continue;
            if (visitor.spent()) {
                pending.emplace_back(tableau.tight.begin() + 1, tableau.tight.end())[column - 1] = row;
                continue;
            }
            if (++depth == int(levels_.size())) levels_.emplace_back();
            levels_[depth].tableau.pivot_from(tableau, row, column);
            enter(levels_[depth], visitor);
        }
    }

  private:
    struct Level {
        Tableau<Int> tableau;
        Indices by_constraint; // the columns, in the order of their constraints
        int column = 1;
    };

    template <class Visitor> void enter(Level &level, Visitor &visitor) {
        const Indices &tight = level.tableau.tight;
        level.column = 1;
        level.by_constraint.resize(dimension_);
        std::iota(level.by_constraint.begin(), level.by_constraint.end(), 1);
        std::sort(level.by_constraint.begin(), level.by_constraint.end(),
                  [&](int a, int b) { return tight[a] < tight[b]; });
        visitor.basis(level.tableau);
    }

    int lexicographic_leaving(const Level &level, int column) const {
        int best = none;
        for (int i = 0; i < count_; ++i)
            if (level.tableau.forms[i][column].sign() < 0 && (best == none || blocks_sooner(level, i, best, column)))
                best = i;
        return best;
    }

    // Constraint k is relaxed by e^(k+1) for a tiny e, and `earlier` comes before `later`.
    bool blocks_sooner(const Level &level, int later, int earlier, int column) const {
        const Tableau<Int> &tableau = level.tableau;
        if (const int order = tableau.compare_ratios(later, earlier, 0, column)) return order < 0;
        for (int j : level.by_constraint) {
            if (tableau.tight[j] > earlier) break;
            if (const int order = tableau.compare_ratios(later, earlier, j, column)) return order > 0;
        }
        return true;
    }

    // Whether Bland's rule undoes this pivot.
    bool leads_back(const Tableau<Int> &tableau, int row, int column) const {
        const Int *objective = tableau.forms[count_ + dimension_], *pivot = tableau.forms[row];
        for (int j = 1; j <= dimension_; ++j)
            if (j != column && tableau.tight[j] < row &&
                cross_sign(objective[column], pivot[j], objective[j], pivot[column]) > 0)
                return false;
        return true;
    }

    Matrix<Int> forms_;
    int count_, dimension_;
    std::deque<Level> levels_;
};
