// A table's probability and its test statistics, cell by cell. toricgf/models/_statistics.py defines them.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "arithmetic/word.hpp"

using Counts = std::vector<i64>;
using SparseVector = std::vector<std::pair<int, i64>>;

enum class Statistic { probability, pearson, likelihood_ratio, freeman_tukey };

// Everything is measured from a reference table, so that huge counts lose no precision.
class Scores {
  public:
    bool weighted = false;

    Scores(int statistic, Counts reference, std::vector<double> fitted, std::vector<double> log_weights)
        : log_weights_(std::move(log_weights)), statistic_(Statistic(statistic)), reference_(std::move(reference)),
          fitted_(std::move(fitted)), surprises_(reference_.size() * window), terms_(surprises_.size()) {
        for (int cell = 0; cell < int(reference_.size()); ++cell) {
            weighted |= log_weights_[cell] != 0;
            firsts_.push_back(std::max<i64>(0, reference_[cell] - window / 2));
            for (int k = 0; k < window; ++k) {
                surprises_[cell * window + k] = compute_surprise(cell, firsts_[cell] + k);
                terms_[cell * window + k] = compute_term(cell, firsts_[cell] + k);
            }
        }
    }

    // Minus the logarithm of the cell's factor weight^count / count! in the probability.
    double surprise(int cell, i64 count) const {
        const u64 k = count - firsts_[cell];
        return k < window ? surprises_[std::size_t(cell) * window + k] : compute_surprise(cell, count);
    }
    double term(int cell, i64 count) const {
        const u64 k = count - firsts_[cell];
        return k < window ? terms_[std::size_t(cell) * window + k] : compute_term(cell, count);
    }

  private:
    static constexpr int window = 128; // counts around the reference whose values are kept

    // log(a! / b!)
    static double log_factorial_ratio(i64 a, i64 b) {
        int sign;
        if (std::min(a, b) < 30) return lgamma_r(double(a) + 1, &sign) - lgamma_r(double(b) + 1, &sign);
        const double x = double(a), y = double(b), step = double(a - b);
        const auto tail = [](double n) { return (1.0 / 12 - (1.0 / 360 - 1 / (1260 * n * n)) / (n * n)) / n; };
        return (y + 0.5) * std::log1p(step / y) + step * (std::log(x) - 1) + tail(x) - tail(y); // Stirling's series
    }

    [[gnu::noinline]] double compute_surprise(int cell, i64 count) const {
        return log_factorial_ratio(count, reference_[cell]) - double(count - reference_[cell]) * log_weights_[cell];
    }

    [[gnu::noinline]] double compute_term(int cell, i64 count) const {
        if (statistic_ == Statistic::probability) return compute_surprise(cell, count);
        return discrepancy(double(count), fitted_[cell]) - discrepancy(double(reference_[cell]), fitted_[cell]);
    }

    double discrepancy(double count, double fitted) const {
        if (!(fitted > 0)) return 0;
        const double gap = count - fitted;
        if (statistic_ == Statistic::pearson) return gap * gap / fitted;
        if (statistic_ == Statistic::likelihood_ratio)
            return 2 * ((count > 0 ? count * std::log1p(gap / fitted) : 0) - gap);
        const double root_gap = gap / (std::sqrt(count) + std::sqrt(fitted));
        return 4 * root_gap * root_gap;
    }

    std::vector<double> log_weights_;
    Statistic statistic_;
    Counts reference_, firsts_;
    std::vector<double> fitted_, surprises_, terms_;
};
