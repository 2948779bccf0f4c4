// The critical pairs of one element with earlier ones that no criterion removes.
//
// By the chain criterion, only the minimal generators of the ideal (earlier leads) : (this lead) are needed.
// Of those, a pair is dropped if its leads are coprime, or if its tails share a bounded variable.
#pragma once

#include "completion/exponent_planes.hpp"

template <class Space> class CriticalPairs {
    using T = typename Space::Entry;

  public:
    // The planes are those of `elements`.
    CriticalPairs(const BinomialSet<Space> &set, const Indices &elements, const ExponentPlanes &planes)
        : set_(set), space_(set.space), elements_(elements), planes_(planes), quotient_(space_.stride),
          mask_(space_.words()) {}

    // Calls visit(partner) for the partners of the element at this position. Returns a measure of its work.
    template <class Visit> i64 find(int position, Visit visit) {
        const int g = elements_[position];
        const auto offer = [&](int h) {
            if (space_.meet(set_.lead_support(g), set_.lead_support(h)) &&
                !space_.meet(set_.tail_support(g), set_.tail_support(h)))
                visit(h);
        };
        if constexpr (std::is_integral_v<T>)
            if (planes_.usable()) return by_planes(g, position, offer);
        return by_antichain(g, position, offer);
    }

  private:
    // Takes the quotients by degree; each minimal one strikes out all its multiples at once.
    template <class Offer> i64 by_planes(int g, int count, Offer offer) {
        const int words = count / 64 + 1;
        const T *own = set_.lead(g);
        left_.assign(words, ~u64(0));
        left_.back() = (u64(1) << count % 64) - 1;
        some_.assign(words, 0);
        several_.assign(words, 0);
        u64 *__restrict left = left_.data(), *__restrict some = some_.data(), *__restrict several = several_.data();
        for (int k = 0; k < space_.length; ++k) {
            if (own[k] >= planes_.highest(k)) continue;
            const u64 *once = planes_.at_least(k, own[k] + 1), *twice = planes_.at_least(k, own[k] + 2);
            for (int w = 0; w < words; ++w) several[w] |= (some[w] & once[w]) | twice[w], some[w] |= once[w];
        }
        i64 work = space_.length * words;
        const auto take = [&](int n) {
            if (!(left[n / 64] >> n % 64 & 1)) return;
            const T *lead = set_.lead(elements_[n]);
            space_.excess(quotient_.data(), lead, own);
            space_.support(mask_.data(), quotient_.data());
            std::copy_n(left, words, some);
            for_each_bit(mask_.data(), space_.words(), [&](int k) {
                const u64 *plane = planes_.at_least(k, lead[k]);
                for (int w = 0; w < words; ++w) some[w] &= plane[w];
            });
            for (int w = 0; w < words; ++w) left[w] ^= some[w];
            work += 30 + 2 * words;
            offer(elements_[n]);
        };
        for (int w = 0; w < words; ++w) several[w] = ~several[w] & left[w];
        for_each_bit(several, words, take); // the quotients that are single variables
        for (Indices &bucket : by_degree_) bucket.clear();
        for_each_bit(left, words, [&](int n) {
            space_.excess(quotient_.data(), set_.lead(elements_[n]), own);
            const std::size_t degree = static_cast<std::size_t>(space_.degree(quotient_.data()));
            if (degree >= by_degree_.size()) by_degree_.resize(degree + 1);
            by_degree_[degree].push_back(n);
            work += 10;
        });
        for (const Indices &bucket : by_degree_) std::for_each(bucket.begin(), bucket.end(), take);
        return work;
    }

    // Keeps an antichain of the quotients. Each is held as the lead's exponents that exceed g's, so that
    // it divides another's quotient exactly if it divides that one's lead.
    template <class Offer> i64 by_antichain(int g, int count, Offer offer) {
        const int words = space_.words(), stride = space_.stride;
        i64 work = 0;
        antichain_.clear();
        std::size_t slots = 0;
        while (count-- > 0) {
            const int h = elements_[count];
            const u64 *support = set_.lead_support(h);
            const auto divides = [&](std::size_t slot, const u64 *mask, const T *monomial) {
                return space_.within(&masks_[slot * words], mask) && space_.divides(&raised_[slot * stride], monomial);
            };
            const auto divisor = std::find_if(antichain_.begin(), antichain_.end(), [&](const Member &member) {
                return divides(member.slot, support, set_.lead(h));
            });
            work += 4 + 2 * (divisor - antichain_.begin());
            if (divisor != antichain_.end()) {
                std::iter_swap(divisor,
                               antichain_.begin() + (divisor - antichain_.begin()) / 2); // useful ones move forward
                continue;
            }
            raised_.resize(std::max(raised_.size(), (slots + 1) * stride));
            masks_.resize(std::max(masks_.size(), (slots + 1) * words));
            space_.exceeding(&raised_[slots * stride], set_.lead(h), set_.lead(g));
            space_.support(&masks_[slots * words], &raised_[slots * stride]);
            const auto superseded = [&](const Member &member) {
                return divides(slots, &masks_[member.slot * words], &raised_[member.slot * stride]);
            };
            antichain_.erase(std::remove_if(antichain_.begin(), antichain_.end(), superseded), antichain_.end());
            antichain_.push_back({h, slots++});
        }
        for (const Member &member : antichain_) offer(member.element);
        return work;
    }

    struct Member {
        int element;
        std::size_t slot;
    };

    const BinomialSet<Space> &set_;
    const Space &space_;
    const Indices &elements_;
    const ExponentPlanes &planes_;
    std::vector<T> quotient_, raised_;
    std::vector<u64> mask_, masks_, left_, some_, several_;
    std::vector<Indices> by_degree_;
    std::vector<Member> antichain_;
};
