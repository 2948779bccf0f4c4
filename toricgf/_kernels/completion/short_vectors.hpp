// Lattice vectors in the narrowest integer type that holds them, and bit masks of their supports.
#pragma once

#include <limits>
#include <vector>

#include "arithmetic/word.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

using Vectors = std::vector<std::vector<i64>>;

// The layout of one job's vectors. Entries stay within half the type's range, so one sum never wraps.
// Masks have FixedWords words, or as many as the length needs if that is 0.
template <class T, int FixedWords> class Space {
  public:
    static constexpr T limit = std::numeric_limits<T>::max() / 2;
    static constexpr int lanes = 16 / sizeof(T);
    typedef T Pack __attribute__((vector_size(16), aligned(1), may_alias));

    const int length, stride;

    explicit Space(int length) : length(length), stride((length + lanes - 1) / lanes * lanes) {}

    int words() const { return FixedWords ? FixedWords : (stride + 63) / 64; }

    static T fit(i128 value) {
        if (value > limit || value < -limit) throw Overflow();
        return static_cast<T>(value);
    }
    std::vector<T> load(const std::vector<i64> &entries) const {
        std::vector<T> vector(stride);
        for (int k = 0; k < length; ++k) vector[k] = fit(entries.at(k));
        return vector;
    }
    std::vector<i64> store(const T *vector) const { return {vector, vector + length}; }
    // All ones at the coordinates, for use with `masked_part`.
    std::vector<T> selector(const std::vector<int> &coordinates) const {
        std::vector<T> vector(stride);
        for (int k : coordinates) vector.at(k) = -1;
        return vector;
    }

    // target = a + multiple * b
    void add(T *target, const T *a, const T *b, i64 multiple) const {
        if (multiple != 1 && multiple != -1) {
            for (int k = 0; k < stride; ++k) target[k] = fit(a[k] + i128(multiple) * b[k]);
            return;
        }
        Pack outside = {};
        for (int k = 0; k < stride; k += lanes) {
            const Pack sum = multiple > 0 ? at(a, k) + at(b, k) : at(a, k) - at(b, k);
            outside |= (sum > limit) | (sum < T(-limit));
            at(target, k) = sum;
        }
        if (bits(outside)) throw Overflow();
    }
    void negate(T *vector) const {
        for (int k = 0; k < stride; k += lanes) at(vector, k) = -at(vector, k);
    }
    // The positive part of sign * vector on the selected coordinates.
    void masked_part(T *target, const T *vector, int sign, const T *selector) const {
        for (int k = 0; k < stride; k += lanes) {
            const Pack entries = sign > 0 ? at(vector, k) : -at(vector, k);
            at(target, k) = entries & (entries > 0) & at(selector, k);
        }
    }
    // The positive part of a - b.
    void excess(T *target, const T *a, const T *b) const {
        for (int k = 0; k < stride; k += lanes) at(target, k) = (at(a, k) - at(b, k)) & (at(a, k) > at(b, k));
    }
    bool divides(const T *a, const T *b) const {
        Pack above = {};
        for (int k = 0; k < stride; k += lanes) above |= at(a, k) > at(b, k);
        return !bits(above);
    }
    // The coordinates at which the entry exceeds the threshold.
    void support(u64 *mask, const T *vector, T threshold = 0) const {
        for (int w = 0; w < words(); ++w) {
            u64 word = 0;
            for (int k = 64 * w; k < stride && k < 64 * (w + 1); k += lanes) word |= bits(at(vector, k) > threshold) << k % 64;
            mask[w] = word;
        }
    }
    // The sum of non-negative entries, exactly.
    u128 degree(const T *vector) const {
        std::conditional_t<sizeof(T) < 4, u64, u128> sum = 0;
        for (int k = 0; k < stride; ++k) sum += static_cast<std::make_unsigned_t<T>>(vector[k]);
        return sum;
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

  private:
    static Pack &at(T *vector, int k) { return *reinterpret_cast<Pack *>(vector + k); }
    static const Pack &at(const T *vector, int k) { return *reinterpret_cast<const Pack *>(vector + k); }

    static u64 bits(Pack truth) {
#ifdef __SSE2__
        const __m128i packed = reinterpret_cast<__m128i>(truth);
        if constexpr (sizeof(T) == 1) return _mm_movemask_epi8(packed);
        if constexpr (sizeof(T) == 2) return _mm_movemask_epi8(_mm_packs_epi16(packed, _mm_setzero_si128()));
#endif
        u64 mask = 0;
        for (int k = 0; k < lanes; ++k) mask |= u64(truth[k] & 1) << k;
        return mask;
    }
};

// Runs job(space) with 8-bit entries, and again with wider ones each time it overflows.
template <class Job> auto in_narrowest_space(int length, Job job) {
    const auto attempt = [&](auto zero) {
        using T = decltype(zero);
        return length <= 64 ? job(Space<T, 1>(length)) : job(Space<T, 0>(length));
    };
    try {
        return attempt(std::int8_t());
    } catch (const Overflow &) {
    }
    try {
        return attempt(std::int16_t());
    } catch (const Overflow &) {
    }
    return attempt(i64());
}
