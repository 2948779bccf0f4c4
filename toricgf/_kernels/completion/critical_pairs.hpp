// The critical pairs of one element with earlier ones that no criterion removes.
//
// By the chain criterion, only the minimal generators of the ideal (earlier leads) : (this lead) are needed.
// Of those, a pair is dropped if its leads are coprime, or if its tails share a bounded variable.
#pragma once

#include "completion/binomial_set.hpp"

template <class T, int W> class CriticalPairs {
  public:
    explicit CriticalPairs(const BinomialSet<T, W> &set)
        : set_(set), space_(set.space), linear_(space_.words()), quotient_(space_.stride), mask_(space_.words()) {}

    // Calls visit(partner) for the partners among the first `count` of `earlier`. Returns a measure of its work.
    template <class Visit> i64 find(int g, const int *earlier, int count, Visit visit) {
        const int words = space_.words();
        const u64 *own = set_.lead_support(g);
        std::fill(linear_.begin(), linear_.end(), 0);
        const auto offer = [&](int h) {
            if (space_.meet(own, set_.lead_support(h)) && !space_.meet(set_.tail_support(g), set_.tail_support(h))) visit(h);
        };
        // Quotients that are single variables rule out most others, by their masks alone.
        survivors_.clear();
        for (int n = 0; n < count; ++n) {
            const int h = earlier[n];
            const u64 *other = set_.lead_support(h);
            u64 ruled_out = 0, repeated = 0, several = 0;
            int places = 0;
            for (int w = 0; w < words; ++w) {
                const u64 extra = other[w] & ~own[w];
                ruled_out |= extra & linear_[w];
                several |= extra & (extra - 1);
                places += extra != 0;
                repeated |= set_.lead_repeated(h)[w];
            }
            if (ruled_out) continue;
            if (places == 1 && !several && (!repeated || exact_quotient(g, h) == 1)) {
                for (int w = 0; w < words; ++w) linear_[w] |= other[w] & ~own[w];
                offer(h);
            } else {
                survivors_.push_back(h);
            }
        }
        candidates_.clear();
        for (int h : survivors_) {
            u64 ruled_out = 0;
            for (int w = 0; w < words; ++w) ruled_out |= set_.lead_support(h)[w] & ~own[w] & linear_[w];
            if (ruled_out) continue;
            const u128 degree = exact_quotient(g, h);
            space_.support(mask_.data(), quotient_.data());
            if (!space_.meet(mask_.data(), linear_.data())) candidates_.emplace_back(degree, h);
        }
        std::sort(candidates_.begin(), candidates_.end());
        minimal_.clear();
        minimal_masks_.clear();
        i64 work = count + 20 * i64(candidates_.size());
        for (const auto &[degree, h] : candidates_) {
            space_.excess(quotient_.data(), set_.lead(h), set_.lead(g));
            space_.support(mask_.data(), quotient_.data());
            const int known = int(minimal_masks_.size()) / words;
            int m = 0;
            while (m < known && !(space_.within(&minimal_masks_[m * words], mask_.data()) &&
                                  space_.divides(&minimal_[std::size_t(m) * space_.stride], quotient_.data())))
                ++m;
            work += m;
            if (m < known) continue;
            minimal_.insert(minimal_.end(), quotient_.begin(), quotient_.end());
            minimal_masks_.insert(minimal_masks_.end(), mask_.begin(), mask_.end());
            offer(h);
        }
        return work;
    }

  private:
    // Leaves lead(h) : lead(g) in quotient_, and returns its degree.
    u128 exact_quotient(int g, int h) {
        space_.excess(quotient_.data(), set_.lead(h), set_.lead(g));
        return space_.degree(quotient_.data());
    }

    const BinomialSet<T, W> &set_;
    const Space<T, W> &space_;
    std::vector<u64> linear_;
    std::vector<T> quotient_, minimal_;
    std::vector<u64> mask_, minimal_masks_;
    std::vector<int> survivors_;
    std::vector<std::pair<u128, int>> candidates_;
};
