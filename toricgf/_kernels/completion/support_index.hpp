// Finds the stored bit masks that lie within a given one, 256 at a time.
//
// For each four bits of a mask and each value they can take, a block keeps the set of its members that fit there.
// A query intersects one such set for every four bits.
#pragma once

#include <vector>

#include "arithmetic/word.hpp"

class SupportIndex {
    static constexpr int block_size = 256, block_words = block_size / 64;
    struct Members {
        u64 words[block_words] = {};
    };

  public:
    // Only the bits of `used` are ever set in a stored mask.
    explicit SupportIndex(const std::vector<u64> &used) {
        for (int nibble = 0; nibble < 16 * int(used.size()); ++nibble)
            if (value(used.data(), nibble)) nibbles_.push_back(nibble);
        if (nibbles_.empty()) nibbles_.push_back(0);
    }

    int size() const { return size_; }

    // Members are numbered in the order of insertion.
    void insert(const u64 *mask) {
        if (size_ % block_size == 0) tables_.resize(tables_.size() + 16 * nibbles_.size());
        for (std::size_t n = 0; n < nibbles_.size(); ++n) {
            const unsigned own = value(mask, nibbles_[n]);
            for (unsigned wider = own; wider < 16; wider = (wider + 1) | own)
                word(size_, 16 * n + wider) |= u64(1) << size_ % 64;
        }
        ++size_;
    }

    void erase(int member) {
        for (int entry = 0; entry < 16; ++entry) word(member, entry) &= ~(u64(1) << member % 64);
    }

    void clear() {
        tables_.clear();
        size_ = 0;
    }

    // The first member within the mask that passes the test, or -1.
    template <class Test> int find(const u64 *mask, Test test) const {
        const int count = int(nibbles_.size());
        int *entries = static_cast<int *>(__builtin_alloca(count * sizeof(int)));
        for (int n = 0; n < count; ++n) entries[n] = 16 * n + value(mask, nibbles_[n]);
        const Members *table = tables_.data();
        for (int first = 0; first < size_; first += block_size, table += 16 * count) {
            Members fitting = table[entries[0]];
            for (int n = 1; n < count; ++n)
                for (int w = 0; w < block_words; ++w) fitting.words[w] &= table[entries[n]].words[w];
            for (int w = 0; w < block_words; ++w)
                for (u64 rest = fitting.words[w]; rest; rest &= rest - 1)
                    if (const int member = first + 64 * w + __builtin_ctzll(rest); test(member)) return member;
        }
        return -1;
    }

  private:
    static unsigned value(const u64 *mask, int nibble) { return mask[nibble / 16] >> 4 * (nibble % 16) & 15; }
    u64 &word(int member, std::size_t entry) {
        return tables_[member / block_size * 16 * nibbles_.size() + entry].words[member % block_size / 64];
    }

    std::vector<int> nibbles_;
    std::vector<Members> tables_;
    int size_ = 0;
};
