// For each variable and exponent, the set of listed elements whose leading term has at least that exponent.
#pragma once

#include "completion/binomial_set.hpp"

class ExponentPlanes {
  public:
    // Whether the exponents were small enough for the planes to be built.
    bool usable() const { return words_ > 0; }

    template <class Space> void build(const BinomialSet<Space> &set, const Indices &elements) {
        words_ = 0;
        if constexpr (std::is_integral_v<typename Space::Entry>) {
            const int length = set.space.length;
            highest_.assign(length, 0);
            for_each_variable(set, elements,
                              [&](int, int k, i64 exponent) { highest_[k] = std::max(highest_[k], exponent); });
            first_.assign(length + 1, 1); // plane 0 stays empty
            for (int k = 0; k < length; ++k)
                first_[k + 1] = first_[k] + std::min(highest_[k], most_per_variable * length);
            if (first_[length] >= most_per_variable * length) return;
            words_ = elements.size() / 64 + 1;
            bits_.assign(first_[length] * words_, 0);
            for_each_variable(set, elements, [&](int n, int k, i64 exponent) {
                bits_[(first_[k] + exponent - 1) * words_ + n / 64] |= u64(1) << n % 64;
            });
            for (int k = 0; k < length; ++k)
                for (i64 at = (first_[k + 1] - 1) * words_ - 1; at >= first_[k] * words_; --at)
                    bits_[at] |= bits_[at + words_];
        }
    }

    const u64 *at_least(int k, i64 exponent) const {
        return &bits_[exponent > highest_[k] ? 0 : (first_[k] + exponent - 1) * words_];
    }
    i64 highest(int k) const { return highest_[k]; }

  private:
    static constexpr i64 most_per_variable = 256;

    template <class Space, class Visit>
    static void for_each_variable(const BinomialSet<Space> &set, const Indices &elements, Visit visit) {
        for (int n = 0; n < int(elements.size()); ++n)
            for_each_bit(set.lead_support(elements[n]), set.space.words(),
                         [&](int k) { visit(n, k, set.lead(elements[n])[k]); });
    }

    i64 words_ = 0;
    std::vector<i64> highest_, first_;
    std::vector<u64> bits_;
};
