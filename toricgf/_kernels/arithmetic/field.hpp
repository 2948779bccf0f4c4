// Arithmetic modulo a prime below 2^62, in Montgomery form.
#pragma once

#include <utility>
#include <vector>

#include "arithmetic/wide.hpp"

class Field {
  public:
    u64 prime, one;

    explicit Field(u64 prime)
        : prime(prime), one(static_cast<u64>((u128(1) << 64) % prime)), inverse_(inverse_mod_word(prime)),
          square_(static_cast<u64>(u128(one) * one % prime)) {}

    u64 add(u64 a, u64 b) const { return lift(a + b - prime); }
    u64 subtract(u64 a, u64 b) const { return lift(a - b); }
    u64 negate(u64 a) const { return lift(-a); }
    u64 multiply(u64 a, u64 b) const { return reduce(u128(a) * b); }

    // The sum of a[k] * b[k * stride], reduced once for every four products.
    u64 dot(const u64 *a, const u64 *b, int count, int stride = 1) const {
        u64 sum = 0;
        for (int k = 0; k < count;) {
            u128 products = 0;
            for (const int end = std::min(count, k + 4); k < end; ++k) products += u128(a[k]) * b[k * stride];
            sum = add(sum, reduce(products));
        }
        return sum;
    }

    u64 power(u64 base, u64 exponent) const {
        u64 result = one;
        for (; exponent; exponent >>= 1, base = multiply(base, base))
            if (exponent & 1) result = multiply(result, base);
        return result;
    }

    // Inverts every value with one exponentiation; false if one is zero.
    bool invert_all(std::vector<u64> &values) const {
        std::vector<u64> before(values.size());
        u64 product = one;
        for (std::size_t k = 0; k < values.size(); product = multiply(product, values[k++])) before[k] = product;
        if (product == 0) return false;
        product = power(product, prime - 2);
        for (std::size_t k = values.size(); k-- > 0;) {
            const u64 value = std::exchange(values[k], multiply(product, before[k]));
            product = multiply(product, value);
        }
        return true;
    }

    u64 from(i64 value) const { return value < 0 ? negate(multiply(-u64(value), square_)) : multiply(value, square_); }
    u64 from(const Wide &value) const {
        u64 residue = 0;
        for (int i = value.length - 1; i >= 0; --i)
            residue = add(residue ? multiply(residue, square_) : 0, multiply(value.limbs[i], square_));
        return value.negative ? negate(residue) : residue;
    }
    u64 to_integer(u64 a) const { return reduce(a); }

  private:
    u64 lift(u64 difference) const {
        return difference + (prime & static_cast<u64>(static_cast<i64>(difference) >> 63));
    }
    // The argument is below prime * 2^64.
    u64 reduce(u128 value) const {
        const u64 multiple = static_cast<u64>(value) * inverse_;
        return lift(static_cast<u64>(value >> 64) - static_cast<u64>((u128(multiple) * prime) >> 64));
    }

    u64 inverse_, square_;
};
