// The length of one job's vectors, and the bit masks of their supports.
#pragma once

#include <vector>

#include "arithmetic/word.hpp"

// Masks have FixedWords words, or as many as the length needs if that is 0.
template <int FixedWords> struct Layout {
    int length, stride;

    int words() const { return FixedWords ? FixedWords : (stride + 63) / 64; }

    // All ones at the coordinates, for use with `masked_part`.
    template <class T> std::vector<T> selector(const std::vector<int> &coordinates) const {
        std::vector<T> vector(stride);
        for (int k : coordinates) vector.at(k) = -1;
        return vector;
    }

    bool meet(const u64 *a, const u64 *b) const {
        for (int w = 0; w < words(); ++w)
            if (a[w] & b[w]) return true;
        return false;
    }
    bool within(const u64 *a, const u64 *b) const {
        for (int w = 0; w < words(); ++w)
            if (a[w] & ~b[w]) return false;
        return true;
    }
};

template <class Visit> void for_each_bit(const u64 *mask, int words, Visit visit) {
    for (int w = 0; w < words; ++w)
        for (u64 rest = mask[w]; rest; rest &= rest - 1) visit(64 * w + __builtin_ctzll(rest));
}
