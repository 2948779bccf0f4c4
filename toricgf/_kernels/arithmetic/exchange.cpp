// The exchange step for wide integers of a few limbs, where nearly all the time of exact programs goes.
//
// Each quotient (a*b - c*d) / determinant is an integer of known size, so it can be found modulo a power of two, where
// dividing by the determinant's odd part is multiplying by its inverse. That inverse is folded into b once for the
// matrix, and into c once for each row, which leaves two truncated products for each entry.
#include <array>

#include "arithmetic/matrix.hpp"

namespace {

constexpr int most_limbs = 10;
using Residue = std::array<u64, most_limbs>;

int bit_length(const Wide &value) {
    return value.length ? 64 * value.length - __builtin_clzll(value.limbs[value.length - 1]) : 0;
}

// sum += a * b, modulo 2^(64 limbs)
inline void add_product(u64 *sum, const u64 *a, int a_length, const u64 *b, int limbs) {
#pragma GCC unroll 10
    for (int i = 0; i < limbs; ++i) {
        if (i == a_length) break;
        u64 carry = 0;
#pragma GCC unroll 10
        for (int j = i; j < limbs; ++j) {
            const u128 total = u128(a[i]) * b[j - i] + sum[j] + carry;
            sum[j] = static_cast<u64>(total);
            carry = static_cast<u64>(total >> 64);
        }
    }
}

// Negates if the mask is all ones.
inline void negate_if(u64 *value, int limbs, u64 mask) {
    u64 carry = mask & 1;
    for (int i = 0; i < limbs; ++i) carry = __builtin_add_overflow(value[i] ^ mask, carry, &value[i]);
}

// A number times the inverse, and the negative of that.
struct Multiplier {
    Residue by_sign[2] = {};

    Multiplier(const Wide &value, const Residue &inverse, int limbs) {
        add_product(by_sign[0].data(), value.limbs, value.length, inverse.data(), limbs);
        by_sign[1] = by_sign[0];
        negate_if(by_sign[!value.negative].data(), limbs, ~u64(0));
    }
};

// target = (a * b - c * d) >> shift
template <int limbs>
void combine(Wide &target, const Wide &a, const Multiplier &b, const Multiplier &c, const Wide &d, int shift) {
    u64 sum[limbs] = {};
    add_product(sum, a.limbs, a.length, b.by_sign[a.negative].data(), limbs);
    add_product(sum, d.limbs, d.length, c.by_sign[!d.negative].data(), limbs);
    const u64 sign = static_cast<u64>(static_cast<i64>(sum[limbs - 1]) >> 63);
    negate_if(sum, limbs, sign);
    int length = 0;
    for (int i = 0; i < limbs; ++i) {
        const u64 above = i + 1 < limbs ? sum[i + 1] : 0;
        target.limbs[i] = static_cast<u64>(((u128(above) << 64) | sum[i]) >> (shift & 63));
        length = target.limbs[i] ? i + 1 : length;
    }
    target.length = length;
    target.negative = sign;
}

using Combine = decltype(&combine<1>);
constexpr Combine combiners[most_limbs] = {combine<1>, combine<2>, combine<3>, combine<4>, combine<5>,
                                           combine<6>, combine<7>, combine<8>, combine<9>, combine<10>};

// Of the determinant over 2^shift, a limb at a time.
Residue odd_inverse(const Wide &determinant, int shift, int limbs) {
    Residue odd = {}, inverse = {}, product = {};
    for (int i = 0; i < std::min(limbs, determinant.length); ++i) {
        const u64 above = i + 1 < determinant.length ? determinant.limbs[i + 1] : 0;
        odd[i] = static_cast<u64>(((u128(above) << 64) | determinant.limbs[i]) >> shift);
    }
    const u64 first = inverse_mod_word(odd[0]);
    for (int i = 0; i < limbs; ++i) {
        inverse[i] = (u64(i == 0) - product[i]) * first;
        add_product(&product[i], &inverse[i], 1, odd.data(), limbs - i);
    }
    return inverse;
}

} // namespace

bool exchange_few_limbs(Matrix<Wide> &target, const Matrix<Wide> &source, const Wide *pivot, int column,
                        const Wide &determinant) {
    constexpr int most_columns = 32;
    const int columns = source.columns;
    if (columns > most_columns || determinant.limbs[0] == 0) return false;
    const int shift = __builtin_ctzll(determinant.limbs[0]);
    int sizes[most_columns] = {}, limbs = 1;
    for (int i = 0; i < source.rows; ++i)
        for (int k = 0; k < columns; ++k) sizes[k] = std::max(sizes[k], bit_length(source[i][k]));
    Combine combiner[most_columns];
    for (int k = 0; k < columns; ++k) {
        // A bit each for the difference, the divisor's leading digit and the sign.
        const int bits = std::max(sizes[k] + bit_length(pivot[column]), sizes[column] + bit_length(pivot[k])) -
                         bit_length(determinant) + shift + 3;
        const int own = std::max(bits, 0) / 64 + 1;
        if (own > most_limbs) return false;
        combiner[k] = combiners[own - 1];
        limbs = std::max(limbs, own);
    }
    const Residue inverse = odd_inverse(determinant, shift, limbs);
    const Wide scale = magnitude(pivot[column]);
    const Multiplier scaling(scale, inverse, limbs);
    const bool same_scale = scale == determinant;
    target.reshape(source.rows, columns);
    for (int i = 0; i < source.rows; ++i) {
        const Wide *from = source[i];
        Wide *to = target[i];
        if (same_scale && from[column].sign() == 0) {
            if (to != from) std::copy_n(from, columns, to);
            continue;
        }
        const Wide factor = pivot[column].negative ? -from[column] : from[column];
        const Multiplier subtracting(factor, inverse, factor.length ? limbs : 0);
        for (int k = 0; k < columns; ++k) {
            if (k == column) to[k] = factor;
            else if (from[k].length || (factor.length && pivot[k].length))
                combiner[k](to[k], from[k], scaling, subtracting, pivot[k], shift);
            else to[k] = from[k];
        }
    }
    return true;
}
