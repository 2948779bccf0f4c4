// The moves of a Markov basis: listed ones, and blocks that stand for all their 2-by-2 swaps.
#pragma once

#include <tuple>

#include "sampling/random.hpp"
#include "sampling/scores.hpp"

// layers, rows, columns, and the cell at each place; -1 is a structural zero
using Block = std::tuple<int, int, int, std::vector<int>>;

class Moves {
  public:
    Moves(std::vector<SparseVector> listed, std::vector<Block> blocks) : listed_(std::move(listed)), blocks_(std::move(blocks)) {
        double total = double(listed_.size());
        for (const auto &[layers, rows, columns, cells] : blocks_) {
            starts_.push_back(total);
            total += double(layers) * rows * (rows - 1) * columns * (columns - 1) / 4;
        }
        total_ = total;
    }

    // A uniform move, which is empty if it would touch a structural zero. `scratch` may hold it.
    const SparseVector &draw(Generator &random, SparseVector &scratch) const {
        scratch.clear();
        if (total_ == 0) return scratch;
        const double place = blocks_.empty() ? 0 : random.fraction() * total_;
        if (place < double(listed_.size())) return listed_[random.below(listed_.size())];
        const auto &[layers, rows, columns, cells] = blocks_[std::upper_bound(starts_.begin(), starts_.end(), place) - starts_.begin() - 1];
        const int *layer = &cells[(layers > 1 ? random.below(layers) : 0) * rows * columns];
        const auto [top, bottom] = two_of(rows, random);
        const auto [left, right] = two_of(columns, random);
        const int corners[] = {layer[top * columns + left], layer[bottom * columns + right], layer[top * columns + right],
                               layer[bottom * columns + left]};
        if (*std::min_element(corners, corners + 4) < 0) return scratch;
        for (int k = 0; k < 4; ++k) {  // in a symmetric block, corners may coincide
            const auto same = std::find_if(scratch.begin(), scratch.end(), [&](const auto &e) { return e.first == corners[k]; });
            if (same == scratch.end()) scratch.emplace_back(corners[k], k < 2 ? 1 : -1);
            else if ((same->second += k < 2 ? 1 : -1) == 0) scratch.erase(same);
        }
        return scratch;
    }

  private:
    static std::pair<int, int> two_of(int count, Generator &random) {
        const int first = int(random.below(count)), second = int(random.below(count - 1));
        return {first, second + (second >= first)};
    }

    std::vector<SparseVector> listed_;
    std::vector<Block> blocks_;
    std::vector<double> starts_;
    double total_;
};
