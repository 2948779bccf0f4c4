// Oriented lattice vectors, with their leading terms indexed for division.
#pragma once

#include <algorithm>

#include "completion/spaces.hpp"
#include "completion/support_index.hpp"

template <class Space> class BinomialSet {
    using T = typename Space::Entry;

  public:
    const Space space;
    const std::vector<T> constrained, bounded; // selectors

    // A monomial, with its support and the support of its exponents above 1.
    struct Monomial {
        std::vector<T> exponents;
        std::vector<u64> support, repeated;

        explicit Monomial(const Space &space)
            : exponents(space.stride), support(space.words()), repeated(space.words()) {}
    };

    BinomialSet(const Space &space, const std::vector<int> &constrained_, const std::vector<int> &bounded_)
        : space(space), constrained(space.template selector<T>(constrained_)),
          bounded(space.template selector<T>(bounded_)), index_(mask_of(constrained_)), scratch_(space) {}

    int size() const { return index_.size(); }
    bool alive(int g) const { return alive_[g]; }
    const T *vector(int g) const { return &entries_[std::size_t(2 * g) * space.stride]; }
    const T *lead(int g) const { return vector(g) + space.stride; }
    const u64 *lead_support(int g) const { return &masks_[std::size_t(3 * g) * space.words()]; }
    const u64 *lead_repeated(int g) const { return lead_support(g) + space.words(); }
    // On the bounded coordinates alone.
    const u64 *tail_support(int g) const { return lead_support(g) + 2 * space.words(); }

    void take_part(Monomial &monomial, const T *vector, int sign, const std::vector<T> &selector) const {
        space.masked_part(monomial.exponents.data(), vector, sign, selector.data());
        space.support(monomial.support.data(), monomial.exponents.data());
        space.support(monomial.repeated.data(), monomial.exponents.data(), 1);
    }

    void insert(const T *vector) {
        take_part(scratch_, vector, 1, constrained);
        entries_.insert(entries_.end(), vector, vector + space.stride);
        entries_.insert(entries_.end(), scratch_.exponents.begin(), scratch_.exponents.end());
        masks_.insert(masks_.end(), scratch_.support.begin(), scratch_.support.end());
        masks_.insert(masks_.end(), scratch_.repeated.begin(), scratch_.repeated.end());
        index_.insert(scratch_.support.data());
        take_part(scratch_, vector, -1, bounded);
        masks_.insert(masks_.end(), scratch_.support.begin(), scratch_.support.end());
        alive_.push_back(true);
    }

    void erase(int g) {
        alive_[g] = false;
        index_.erase(g);
    }

    // Keeps these elements, and numbers them in this order.
    void renumber(const std::vector<int> &kept) {
        const std::vector<T> old = std::move(entries_);
        entries_.clear();
        masks_.clear();
        alive_.clear();
        index_.clear();
        for (int g : kept) insert(&old[std::size_t(2 * g) * space.stride]);
    }

    // An element whose leading term divides the monomial, or -1. Adds the candidates it tried to `work`.
    int divisor(const Monomial &monomial, i64 &work) const {
        return index_.find(monomial.support.data(), [&](int g) {
            ++work;
            return space.divides(lead(g), monomial.exponents.data());
        });
    }

    // The highest power of g's leading term that divides the monomial, which the first power does.
    typename Space::Number multiplicity(int g, const Monomial &monomial) const {
        if (!space.within(lead_support(g), monomial.repeated.data())) return 1;
        return space.quotient(monomial.exponents.data(), lead(g));
    }

  private:
    std::vector<u64> mask_of(const std::vector<int> &coordinates) const {
        std::vector<u64> mask(space.words());
        for (int k : coordinates) mask[k / 64] |= u64(1) << k % 64;
        return mask;
    }

    std::vector<T> entries_;
    std::vector<u64> masks_;
    std::vector<char> alive_;
    SupportIndex index_;
    Monomial scratch_;
};
