// A double with an exponent of its own, since wide integers and their squares pass a double's range.
#pragma once

#include <cmath>

// mantissa * 2^exponent. The mantissa needn't be normalized, but stays far inside a double's range.
struct Scaled {
    double mantissa = 0;
    int exponent = 0;

    // Infinite or zero where a double can't hold it.
    double value() const { return exponent ? std::ldexp(mantissa, exponent) : mantissa; }

    friend Scaled operator*(Scaled a, Scaled b) { return {a.mantissa * b.mantissa, a.exponent + b.exponent}; }
    friend Scaled operator/(Scaled a, Scaled b) { return {a.mantissa / b.mantissa, a.exponent - b.exponent}; }
    friend Scaled sqrt(Scaled a) { return {std::sqrt(a.exponent & 1 ? 2 * a.mantissa : a.mantissa), a.exponent >> 1}; }

    Scaled plus(double small) const { return {mantissa + std::ldexp(small, -exponent), exponent}; }
};
