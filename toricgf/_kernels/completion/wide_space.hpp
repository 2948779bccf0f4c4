// Lattice vectors of wide integers, with the operations of PackedSpace.
#pragma once

#include "arithmetic/matrix.hpp"
#include "completion/layout.hpp"

struct WideSpace : Layout<0> {
    using Entry = Wide;
    using Number = Wide;
    using Sum = Wide;

    explicit WideSpace(int length) : Layout{length, length} {}

    Numbers load(const Numbers &entries) const { return entries; }
    Numbers store(const Wide *vector) const { return {vector, vector + length}; }

    void add(Wide *target, const Wide *a, const Wide *b, const Wide &multiple) const {
        for (int k = 0; k < length; ++k) target[k] = a[k] + multiple * b[k];
    }
    void negate(Wide *vector) const {
        for (int k = 0; k < length; ++k) vector[k] = -vector[k];
    }
    void masked_part(Wide *target, const Wide *vector, int sign, const Wide *selector) const {
        for (int k = 0; k < length; ++k)
            target[k] = vector[k].sign() == sign && selector[k].sign() ? magnitude(vector[k]) : 0;
    }
    void excess(Wide *target, const Wide *a, const Wide *b) const {
        for (int k = 0; k < length; ++k) target[k] = b[k] < a[k] ? a[k] - b[k] : 0;
    }
    void exceeding(Wide *target, const Wide *a, const Wide *b) const {
        for (int k = 0; k < length; ++k) target[k] = b[k] < a[k] ? a[k] : 0;
    }
    bool divides(const Wide *a, const Wide *b) const {
        for (int k = 0; k < length; ++k)
            if (a[k].length > b[k].length || (a[k].length && b[k] < a[k])) return false;
        return true;
    }
    void support(u64 *mask, const Wide *vector, const Wide &threshold = 0) const {
        std::fill_n(mask, words(), 0);
        for (int k = 0; k < length; ++k) mask[k / 64] |= u64(threshold < vector[k]) << k % 64;
    }
    Wide degree(const Wide *vector) const { return std::accumulate(vector, vector + length, Wide()); }
    Wide quotient(const Wide *b, const Wide *a) const {
        Wide most = -1;
        for (int k = 0; k < length; ++k)
            if (a[k].sign() && (most.negative || b[k] < most * a[k])) most = floor_div(b[k], a[k]);
        return most;
    }
    static void add_product(Wide &sum, const Wide &weight, const Wide &entry) { sum = sum + weight * entry; }
};
