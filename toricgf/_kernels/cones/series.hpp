// Truncated power series modulo a prime, for the factors 1 / (1 - w e^x) with w a root of unity.
#pragma once

#include <unordered_map>

#include "arithmetic/field.hpp"
#include "arithmetic/matrix.hpp"

class SeriesField : public Field {
  public:
    // The roots of unity w^k of one order.
    struct Roots {
        std::vector<u64> powers, leads;           // w^k and 1 / (1 - w^k)
        std::vector<std::vector<u64>> logarithms; // filled on demand
    };

    std::vector<u64> inverse_factorials;

    // `root` has order `root_order`; series are kept up to x^degree.
    SeriesField(u64 prime, u64 root, u64 root_order, int degree)
        : Field(prime), root_(from(i64(root))), root_order_(root_order), degree_(degree),
          reciprocals_(degree + 3, one) {
        for (int k = 1; k < degree + 3; ++k) reciprocals_[k] = from(i64(k));
        invert_all(reciprocals_);
        inverse_factorials.assign(degree + 2, one);
        for (int k = 1; k < degree + 2; ++k)
            inverse_factorials[k] = multiply(inverse_factorials[k - 1], reciprocals_[k]);
        todd_ = centred_logarithm(std::vector<u64>(inverse_factorials.begin() + 1, inverse_factorials.end()));
    }

    u64 half() const { return reciprocals_[2]; }

    Roots &roots(int order) {
        const auto [place, fresh] = roots_.try_emplace(order);
        Roots &roots = place->second;
        if (!fresh) return roots;
        const u64 root = power(root_, root_order_ / order);
        roots.powers.assign(order, one);
        roots.leads.assign(order, one);
        for (int k = 1; k < order; ++k)
            roots.leads[k] = subtract(one, roots.powers[k] = multiply(roots.powers[k - 1], root));
        invert_all(roots.leads);
        roots.logarithms.resize(order);
        roots.logarithms[0] = todd_;
        return roots;
    }

    // x d/dx of the logarithm of e^(x/2) / (1 - w^k e^x), less its pole, known at least up to x^degree.
    const u64 *logarithm(Roots &roots, int k, int degree) const {
        std::vector<u64> &known = roots.logarithms[k];
        if (int(known.size()) <= degree) {
            std::vector<u64> denominator(degree + 1, one);
            const u64 scale = subtract(one, roots.leads[k]);
            for (int i = 1; i <= degree; ++i) denominator[i] = multiply(scale, inverse_factorials[i]);
            known = centred_logarithm(denominator);
        }
        return known.data();
    }

    // The series with constant term 1 whose logarithm f has x f'(x) = derivative.
    void exponential(const u64 *derivative, int degree, u64 *series) const {
        series[0] = one;
        for (int k = 1; k <= degree; ++k)
            series[k] = multiply(dot(derivative + 1, series + k - 1, k, -1), reciprocals_[k]);
    }

    // The product of (c t / 2) / sinh(c t / 2) over the degree's worth of values c, up to t^degree.
    void todd_product(const u64 *values, u64 *series) {
        const int terms = degree_ / 2;
        scratch_.resize(2 * degree_ + 2 * terms + 2);
        u64 *squares = scratch_.data(), *powers = squares + degree_, *derivative = powers + degree_,
            *even = derivative + terms + 1;
        for (int j = 0; j < degree_; ++j) powers[j] = squares[j] = multiply(values[j], values[j]);
        for (int k = 1; k <= terms; ++k) {
            u64 sum = 0;
            for (int j = 0; j < degree_; ++j) sum = add(sum, powers[j]);
            for (int j = 0; j < degree_ && k < terms; ++j) powers[j] = multiply(powers[j], squares[j]);
            derivative[k] = multiply(multiply(sum, todd_[2 * k]), half());
        }
        exponential(derivative, terms, even);
        for (int k = 0; k <= degree_; ++k) series[k] = k % 2 ? 0 : even[k / 2];
    }

    // scale * e^(rate t), up to t^degree.
    void scaled_exponential(u64 scale, u64 rate, u64 *series) const {
        for (int k = 0; k <= degree_; ++k, scale = multiply(scale, rate))
            series[k] = multiply(scale, inverse_factorials[k]);
    }

  private:
    // x d/dx log(e^(x/2) / denominator), for a denominator with constant term 1.
    std::vector<u64> centred_logarithm(const std::vector<u64> &denominator) const {
        std::vector<u64> result(denominator.size());
        for (int k = 1; k < int(result.size()); ++k)
            result[k] =
                negate(add(multiply(from(i64(k)), denominator[k]), dot(&result[1], &denominator[k - 1], k - 1, -1)));
        if (result.size() > 1) result[1] = add(result[1], half());
        return result;
    }

    u64 root_, root_order_;
    int degree_;
    std::vector<u64> reciprocals_, todd_, scratch_;
    std::unordered_map<int, Roots> roots_;
};
