// Lattice vectors of machine integers, sixteen bytes at a time.
#pragma once

#include <algorithm>
#include <limits>

#include "completion/layout.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

// Entries stay within half the type's range, so one sum never wraps.
template <class T, int FixedWords> class PackedSpace : public Layout<FixedWords> {
  public:
    using Entry = T;
    using Number = i64; // as Python passes it
    using Sum = i128;
    using Layout<FixedWords>::length, Layout<FixedWords>::stride, Layout<FixedWords>::words;

    static constexpr T limit = std::numeric_limits<T>::max() / 2;
    static constexpr int lanes = 16 / sizeof(T);
    typedef T Pack __attribute__((vector_size(16), aligned(1), may_alias));

    explicit PackedSpace(int length) : Layout<FixedWords>{length, (length + lanes - 1) / lanes * lanes} {}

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
    // The entries of a that exceed b's, and zeros.
    void exceeding(T *target, const T *a, const T *b) const {
        for (int k = 0; k < stride; k += lanes) at(target, k) = at(a, k) & (at(a, k) > at(b, k));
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
            for (int k = 64 * w; k < stride && k < 64 * (w + 1); k += lanes)
                word |= bits(at(vector, k) > threshold) << k % 64;
            mask[w] = word;
        }
    }
    // The sum of non-negative entries, exactly.
    Sum degree(const T *vector) const {
#ifdef __SSE2__
        if constexpr (sizeof(T) == 1) {
            __m128i halves = _mm_setzero_si128();
            for (int k = 0; k < stride; k += lanes)
                halves += _mm_sad_epu8(reinterpret_cast<__m128i>(at(vector, k)), _mm_setzero_si128());
            return halves[0] + halves[1];
        }
#endif
        std::conditional_t<sizeof(T) < 4, u64, u128> sum = 0;
        for (int k = 0; k < stride; ++k) sum += static_cast<std::make_unsigned_t<T>>(vector[k]);
        return static_cast<Sum>(sum);
    }
    // The highest power of a that divides b.
    i64 quotient(const T *b, const T *a) const {
        i64 most = INT64_MAX;
        for (int k = 0; k < length; ++k)
            if (a[k]) most = std::min<i64>(most, b[k] / a[k]);
        return most;
    }
    static void add_product(Sum &sum, i64 weight, T entry) {
        if (__builtin_add_overflow(sum, i128(weight) * entry, &sum)) throw Overflow();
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
