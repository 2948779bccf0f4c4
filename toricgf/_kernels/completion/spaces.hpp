// Picks the narrowest integers that a job's vectors fit.
#pragma once

#include "completion/packed_space.hpp"
#include "completion/wide_space.hpp"
#include "parallel.hpp"

template <class Number> using Vectors = std::vector<std::vector<Number>>;

// Runs job(space). For 64-bit input that is with 8-bit entries, and again with wider ones each time it overflows.
template <class Number, class Job> auto in_narrowest_space(int length, Job job) {
    if constexpr (std::is_same_v<Number, Wide>) {
        return job(WideSpace(length));
    } else {
        const auto attempt = [&](auto zero) {
            using T = decltype(zero);
            return length <= 64 ? job(PackedSpace<T, 1>(length)) : job(PackedSpace<T, 0>(length));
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
}

// Runs job(space, crew) without the GIL.
template <class Number, class Job> auto with_crew(int length, int threads, nb::handle report, Job job) {
    require_arguments_fit();
    ReleasedGil released;
    return in_narrowest_space<Number>(length, [&](const auto &space) {
        Crew crew(threads, report);
        return job(space, crew);
    });
}
