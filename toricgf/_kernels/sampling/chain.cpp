// Markov chains on a fibre; toricgf/stats/_chains.py states the two kinds of step.
#include "binding.hpp"
#include "sampling/moves.hpp"

namespace {

class Chain {
  public:
    Counts table;
    i64 accepted = 0;

    Chain(const Scores &scores, Counts start, bool uniform, bool along_lines, u64 seed)
        : table(std::move(start)), scores_(scores), uniform_(uniform), along_lines_(along_lines), random_(seed) {}

    // After every `thin` steps, looks at the statistic. Returns how often it reached the threshold, its sum, the sum
    // of its squares, and its last value.
    std::tuple<i64, double, double, double> advance(const Moves &moves, i64 samples, i64 thin, double threshold) {
        i64 extreme = 0;
        double sum = 0, squares = 0;
        for (i64 sample = 0; sample < samples; ++sample) {
            for (i64 k = 0; k < thin; ++k) step(moves);
            extreme += statistic_ >= threshold;
            sum += statistic_;
            squares += statistic_ * statistic_;
        }
        return {extreme, sum, squares, statistic_};
    }

    Counts record(const Moves &moves, i64 samples, i64 thin) {
        Counts tables;
        for (i64 sample = 0; sample < samples; ++sample) {
            advance(moves, 1, thin, 0);
            tables.insert(tables.end(), table.begin(), table.end());
        }
        return tables;
    }

  private:
    static constexpr i64 short_line = 12;

    void step(const Moves &moves) {
        if (until_refresh_-- == 0) {  // so that rounding errors never pile up to the tolerance for ties
            statistic_ = scores_.statistic(table);
            until_refresh_ = 1024 + 4 * i64(table.size());
        }
        const SparseVector &move = moves.draw(random_, scratch_);
        const i64 multiple = move.empty() ? 0 : along_lines_ ? line_step(move) : metropolis_step(move);
        if (multiple == 0) return;
        for (const auto &[cell, entry] : move) {
            statistic_ += scores_.term(cell, table[cell] + multiple * entry) - scores_.term(cell, table[cell]);
            table[cell] += multiple * entry;
        }
        ++accepted;
    }

    double surprise(const SparseVector &move, i64 multiple) const {
        double sum = 0;
        for (const auto &[cell, entry] : move) sum += scores_.surprise(cell, table[cell] + multiple * entry);
        return sum;
    }

    bool accept(double log_ratio) { return log_ratio >= 0 || random_.fraction() < std::exp(log_ratio); }

    i64 metropolis_step(const SparseVector &move) {
        const i64 sign = random_.next() >> 63 ? 1 : -1;
        for (const auto &[cell, entry] : move)
            if (table[cell] + sign * entry < 0) return 0;
        return uniform_ || accept(surprise(move, 0) - surprise(move, sign)) ? sign : 0;
    }

    i64 line_step(const SparseVector &move) {
        i64 low = -INT64_MAX, high = INT64_MAX;
        for (const auto &[cell, entry] : move) {
            const i64 room = entry == 1 || entry == -1 ? table[cell] : table[cell] / std::abs(entry);
            if (entry > 0) low = std::max(low, -room);
            else high = std::min(high, room);
        }
        if (low == high) return 0;
        if (uniform_) return low + i64(random_.below(high - low + 1));
        return high - low < short_line ? draw_exactly(move, low, high) : propose_near_mode(move, low, high);
    }

    // The probability at multiple + 1 over that at multiple.
    double growth(const SparseVector &move, i64 multiple, double weight) const {
        double above = weight, below = 1;
        for (const auto &[cell, entry] : move) {
            const i64 count = table[cell] + multiple * entry;
            if (entry == 1) below *= double(count + 1);
            else if (entry == -1) above *= double(count);
            else return std::exp(surprise(move, multiple) - surprise(move, multiple + 1));
        }
        return move.size() <= 16 ? above / below : std::exp(surprise(move, multiple) - surprise(move, multiple + 1));
    }

    double log_weight(const SparseVector &move) const {
        double sum = 0;
        for (const auto &[cell, entry] : move) sum += double(entry) * scores_.log_weights[cell];
        return sum;
    }

    i64 draw_exactly(const SparseVector &move, i64 low, i64 high) {
        double ends[short_line], mass = ends[0] = 1;
        const double logarithm = log_weight(move), weight = logarithm == 0 ? 1 : std::exp(logarithm);
        for (i64 k = low; k < high; ++k) ends[k - low + 1] = ends[k - low] + (mass *= growth(move, k, weight));
        if (!std::isfinite(ends[high - low])) return propose_near_mode(move, low, high);
        const double place = random_.fraction() * ends[high - low];
        i64 chosen = low;
        for (i64 k = low; k < high; ++k) chosen += ends[k - low] <= place;
        return chosen;
    }

    // A Metropolis-Hastings step with a two-sided geometric proposal that depends on the line alone.
    i64 propose_near_mode(const SparseVector &move, i64 low, i64 high) {
        const double logarithm = log_weight(move), weight = logarithm == 0 ? 1 : std::exp(logarithm);
        i64 mode = low;
        for (i64 top = high; mode < top;) {
            const i64 middle = mode + (top - mode) / 2;
            if (growth(move, middle, weight) > 1) mode = middle + 1;
            else top = middle;
        }
        double curvature = 0;
        for (const auto &[cell, entry] : move) curvature += double(entry) * double(entry) / double(table[cell] + mode * entry + 1);
        const double decay = std::min(1.15 * std::sqrt(curvature), 3.0);
        const u64 bits = random_.next();
        const i64 distance = i64(std::min(-std::log(1 - double(i64(bits >> 11)) * 0x1p-53) / decay, 1e18));
        const i64 proposal = bits & 1 ? mode + distance : mode - distance;
        // Both signs give distance 0, so the mode is proposed twice as often as the slope alone would say.
        const auto log_proposal = [&](i64 k) { return (k == mode ? M_LN2 : 0) - decay * double(std::abs(k - mode)); };
        if (proposal < low || proposal > high || proposal == 0) return 0;
        return accept(surprise(move, 0) - surprise(move, proposal) + log_proposal(0) - log_proposal(proposal)) ? proposal : 0;
    }

    const Scores &scores_;
    bool uniform_, along_lines_;
    Generator random_;
    SparseVector scratch_;
    double statistic_ = 0;
    i64 until_refresh_ = 0;
};

}  // namespace

void bind_chains(nb::module_ &module) {
    nb::class_<Scores>(module, "Scores").def(nb::init<int, Counts, std::vector<double>, std::vector<double>>());
    nb::class_<Moves>(module, "Moves").def(nb::init<std::vector<SparseVector>, std::vector<Block>>());
    nb::class_<Chain>(module, "Chain")
        .def(nb::init<const Scores &, Counts, bool, bool, u64>(), nb::keep_alive<1, 2>())
        .def_ro("accepted", &Chain::accepted)
        .def("advance", &Chain::advance, without_gil())
        .def("record", &Chain::record, without_gil());
}
