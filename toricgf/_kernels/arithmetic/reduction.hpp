// LLL reduction with exact rows and floating-point Gram-Schmidt data. Rounding can only cost quality:
// the rows stay a basis of the same lattice whatever the floats say.
#pragma once

#include "arithmetic/matrix.hpp"

template <class Int> class Reducer {
    using Real = typename Int::Real;

  public:
    // Reduces under the norm that scales column k by weights[k]; columns past the weights ride along.
    // The last `targets` rows are no part of the basis: they are only shortened by it.
    void reduce(Matrix<Int> &basis, const std::vector<Real> &weights, int targets = 0) {
        width_ = int(weights.size());
        orthogonal_.reshape(basis.rows, width_);
        norms_.resize(basis.rows);
        mu_.reshape(basis.rows, basis.rows);
        for (int k = 0, steps = 0; k < basis.rows && steps < step_limit; ++steps) {
            for (int round = 0; orthogonalize(basis, weights, k) && round < round_limit; ++round)
                if (!size_reduce(basis, k)) break;
            if (k >= basis.rows - targets) {
                norms_[k++] = 0;
            } else if (k > 0 && norms_[k] < (Real(0.9) - mu_[k][k - 1] * mu_[k][k - 1]) * norms_[k - 1]) {
                std::swap_ranges(basis[k], basis[k] + basis.columns, basis[k - 1]);
                --k;
            } else {
                ++k;
            }
        }
    }

  private:
    static constexpr int step_limit = 200000, round_limit = 100;

    // Returns whether row k needs size reduction.
    bool orthogonalize(const Matrix<Int> &basis, const std::vector<Real> &weights, int k) {
        Real *star = orthogonal_[k];
        for (int c = 0; c < width_; ++c) star[c] = basis[k][c].real() * weights[c];
        // A component this much shorter than the row is lost in rounding, and does no harm.
        noise_ = dot(star, star) * Real(1e-20);
        bool needed = false;
        for (int j = 0; j < k; ++j) {
            const Real *other = orthogonal_[j];
            const Real mu = mu_[k][j] = norms_[j] > 0 ? dot(star, other) / norms_[j] : 0;
            for (int c = 0; c < width_; ++c) star[c] -= mu * other[c];
            if (negligible(mu, j)) mu_[k][j] = 0;
            else needed |= std::fabs(mu) > Real(0.51);
        }
        norms_[k] = dot(star, star);
        return needed;
    }

    // Returns whether a multiplier was so large that the floats must be computed again.
    bool size_reduce(Matrix<Int> &basis, int k) {
        bool stale = false;
        for (int j = k - 1; j >= 0; --j) {
            if (std::fabs(mu_[k][j]) <= Real(0.51) || negligible(mu_[k][j], j)) continue;
            const Int multiple = Int::nearest(mu_[k][j]);
            for (int c = 0; c < basis.columns; ++c) basis[k][c] = basis[k][c] - multiple * basis[j][c];
            const Real real = multiple.real();
            for (int i = 0; i < j; ++i) mu_[k][i] -= real * mu_[j][i];
            mu_[k][j] -= real;
            stale |= std::fabs(real) > 1000;
        }
        return stale;
    }

    bool negligible(Real mu, int j) const { return mu * mu * norms_[j] < noise_; }

    Real dot(const Real *a, const Real *b) const {
        Real sum = 0;
        for (int c = 0; c < width_; ++c) sum += a[c] * b[c];
        return sum;
    }

    int width_ = 0;
    Real noise_ = 0;
    Matrix<Real> orthogonal_, mu_;
    std::vector<Real> norms_;
};
