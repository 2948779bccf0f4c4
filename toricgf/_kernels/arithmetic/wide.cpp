#include "arithmetic/wide.hpp"

namespace {

int compare_magnitudes(const Wide &a, const Wide &b) {
    if (a.length != b.length) return a.length < b.length ? -1 : 1;
    for (int i = a.length - 1; i >= 0; --i)
        if (a.limbs[i] != b.limbs[i]) return a.limbs[i] < b.limbs[i] ? -1 : 1;
    return 0;
}

// target[0..count) -= factor * source[0..count); returns the borrow.
inline u64 subtract_multiple(u64 *target, const u64 *source, int count, u64 factor) {
    u64 borrow = 0;
    for (int i = 0; i < count; ++i) {
        const u128 product = u128(source[i]) * factor + borrow;
        borrow = static_cast<u64>(product >> 64) + (target[i] < static_cast<u64>(product));
        target[i] -= static_cast<u64>(product);
    }
    return borrow;
}

// Writes value.length + 1 limbs.
void shift_left(const Wide &value, int bits, u64 *target) {
    u64 carry = 0;
    for (int i = 0; i < value.length; ++i) {
        const u128 shifted = u128(value.limbs[i]) << bits;
        target[i] = static_cast<u64>(shifted) | carry;
        carry = static_cast<u64>(shifted >> 64);
    }
    target[value.length] = carry;
}

inline void shift_right(Wide &value, int bits) {
    const int whole = bits / 64, part = bits % 64;
    for (int i = whole; i < value.length; ++i) {
        const u64 above = i + 1 < value.length ? value.limbs[i + 1] : 0;
        value.limbs[i - whole] = static_cast<u64>(((u128(above) << 64) | value.limbs[i]) >> part);
    }
    value.length = std::max(0, value.length - whole);
    value.trim();
}

// Schoolbook division of magnitudes. A quotient limb guessed from the top limbs is at most two too large.
void divide(const Wide &a, const Wide &b, Wide &quotient, Wide &remainder) {
    quotient = 0;
    if (compare_magnitudes(a, b) < 0) {
        remainder = magnitude(a);
        return;
    }
    const int count = b.length, bits = __builtin_clzll(b.limbs[count - 1]);
    u64 rest[Wide::capacity + 1], divisor[Wide::capacity + 1];
    shift_left(a, bits, rest);
    shift_left(b, bits, divisor);
    quotient.length = a.length - count + 1;
    for (int at = quotient.length - 1; at >= 0; --at) {
        const u64 top = rest[at + count], lead = divisor[count - 1];
        u64 guess = top >= lead ? ~u64(0) : static_cast<u64>(((u128(top) << 64) | rest[at + count - 1]) / lead);
        i128 high = i128(top) - subtract_multiple(rest + at, divisor, count, guess);
        for (; high < 0; --guess) {
            u128 carry = 0;
            for (int i = 0; i < count; ++i, carry >>= 64) {
                carry += u128(rest[at + i]) + divisor[i];
                rest[at + i] = static_cast<u64>(carry);
            }
            high += static_cast<i128>(carry);
        }
        quotient.limbs[at] = guess;
    }
    quotient.trim();
    remainder.negative = false;
    remainder.length = count;
    std::copy_n(rest, count, remainder.limbs);
    shift_right(remainder, bits);
}

inline i128 small_product(const Wide &a, const Wide &b) {
    const i128 product = a.length && b.length ? i128(u128(a.limbs[0]) * b.limbs[0]) : 0;
    return a.negative != b.negative ? -product : product;
}

} // namespace

Wide Wide::nearest(Scaled real) {
    if (!std::isfinite(real.mantissa)) throw Overflow();
    if (std::fabs(real.value()) < 9e18) return Word::nearest(real);
    int bits;
    const double fraction = std::frexp(real.mantissa, &bits);
    const int shift = bits + real.exponent - 62;
    if (shift / 64 >= capacity) throw Overflow();
    Wide power;
    power.length = shift / 64 + 1;
    std::fill_n(power.limbs, power.length, 0);
    power.limbs[shift / 64] = u64(1) << shift % 64;
    return Wide(static_cast<i64>(fraction * 0x1p62)) * power;
}

Scaled Wide::real() const {
    if (length == 0) return {};
    double top = static_cast<double>(limbs[length - 1]);
    if (length > 1) top += static_cast<double>(limbs[length - 2]) * 0x1p-64;
    return {negative ? -top : top, 64 * (length - 1)};
}

int compare(const Wide &a, const Wide &b) {
    if (a.negative != b.negative) return a.negative ? -1 : 1;
    return a.negative ? compare_magnitudes(b, a) : compare_magnitudes(a, b);
}

// a plus the magnitude of b with the given sign
Wide long_sum(const Wide &a, const Wide &b, bool b_negative) {
    const bool a_larger = compare_magnitudes(a, b) >= 0;
    const Wide &large = a_larger ? a : b, &small = a_larger ? b : a;
    Wide sum;
    sum.length = large.length;
    sum.negative = a_larger ? a.negative : b_negative;
    const bool adding = a.negative == b_negative;
    i128 carry = 0;
    for (int i = 0; i < large.length; ++i) {
        const i128 other = i < small.length ? small.limbs[i] : 0;
        carry += adding ? large.limbs[i] + other : large.limbs[i] - other;
        sum.limbs[i] = static_cast<u64>(carry);
        carry >>= 64;
    }
    if (carry != 0) {
        if (sum.length == Wide::capacity) throw Overflow();
        sum.limbs[sum.length++] = 1;
    }
    sum.trim();
    return sum;
}

int cross_sign(const Wide &a, const Wide &b, const Wide &c, const Wide &d) {
    const int left = a.sign() * b.sign(), right = c.sign() * d.sign();
    if (left != right || left == 0) return (left > right) - (left < right);
    // Each leading part is within 2^-52 of the truth, so a ratio this far from 1 is certain.
    const double ratio = (a.real() * b.real() / (c.real() * d.real())).value();
    if (std::fabs(ratio - 1) > 0x1p-40) return ratio > 1 ? left : -left;
    return compare(a * b, c * d);
}

Wide long_product(const Wide &a, const Wide &b) {
    Wide product;
    product.length = a.length + b.length;
    if (product.length > Wide::capacity) throw Overflow();
    product.negative = a.negative != b.negative;
    for (int i = 0; i < a.length; ++i) {
        u128 carry = 0;
        for (int j = 0; j < b.length; ++j, carry >>= 64) {
            carry += u128(a.limbs[i]) * b.limbs[j] + (i ? product.limbs[i + j] : 0);
            product.limbs[i + j] = static_cast<u64>(carry);
        }
        product.limbs[i + b.length] = static_cast<u64>(carry);
    }
    product.length -= product.limbs[product.length - 1] == 0;
    return product;
}

Wide floor_div(const Wide &a, const Wide &b) {
    if (a.fits_word() && b.fits_word()) return floor_div(Word(a.word()), Word(b.word()));
    Wide quotient, remainder;
    divide(a, b, quotient, remainder);
    return a.negative ? -quotient - Wide(remainder.length != 0) : quotient;
}

Wide gcd(Wide a, Wide b) {
    Wide quotient, remainder;
    while (!a.fits_word() || !b.fits_word()) {
        if (b.length == 0) return magnitude(a);
        divide(a, b, quotient, remainder);
        a = b;
        b = remainder;
    }
    return std::gcd(a.word(), b.word());
}

Wide::Divisor::Divisor(const Wide &divisor) : odd_(divisor), shift_(0) {
    while (divisor.limbs[shift_ / 64] == 0) shift_ += 64;
    shift_ += __builtin_ctzll(divisor.limbs[shift_ / 64]);
    shift_right(odd_, shift_);
    inverse_ = inverse_mod_word(odd_.limbs[0]);
}

void Wide::Divisor::cross(Wide &target, const Wide &a, const Wide &b, const Wide &c, const Wide &d) const {
    const bool small = a.fits_word() && b.fits_word() && c.fits_word() && d.fits_word();
    Wide rest = small                  ? exactly(small_product(a, b) - small_product(c, d))
                : c.length && d.length ? a * b - c * d
                                       : a * b;
    if (shift_) shift_right(rest, shift_);
    const int count = std::max(0, rest.length - odd_.length + 1);
    for (int at = 0; at < count; ++at) {
        const u64 limb = target.limbs[at] = rest.limbs[at] * inverse_;
        if (at + 1 == count) break;
        const int reach = std::min(odd_.length, count - at);
        u64 borrow = subtract_multiple(rest.limbs + at, odd_.limbs, reach, limb);
        for (int i = at + reach; borrow && i < count; ++i)
            borrow = __builtin_sub_overflow(rest.limbs[i], borrow, &rest.limbs[i]);
    }
    target.length = count;
    target.negative = rest.negative;
    target.trim();
}
