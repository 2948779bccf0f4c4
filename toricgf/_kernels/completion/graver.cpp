// One lifting step of a Graver basis; the twin of toricgf/completion/_graver.py, which states the method.
#include <map>
#include <set>

#include "arithmetic/matrix.hpp"
#include "completion/spaces.hpp"
#include "completion/support_index.hpp"

namespace {

template <class Number> struct Lift {
    static constexpr bool is_record = true;
    int length = 0;
    Vectors<Number> elements;
    Indices earlier;
    int column = 0;

    template <class Visit> void fields(Visit visit) {
        visit("length", length), visit("elements", elements), visit("earlier", earlier), visit("column", column);
    }
};

template <class Space> class GraverLift {
    using T = typename Space::Entry;
    using Sum = typename Space::Sum;
    using Number = typename Space::Number;
    using Vector = std::vector<T>;

    // The elements of one norm whose new entry is positive, with both supports on the earlier coordinates.
    struct Level {
        std::vector<T> entries;
        std::vector<u64> masks;
        std::size_t size = 0;
    };
    struct Worker {
        Vector sum, parts;
        std::vector<u64> masks;
        std::map<Vector, Vector> found; // by their parts
    };

  public:
    GraverLift(const Space &space, Indices earlier, int column, Crew &crew)
        : space_(space), column_(column), earlier_(space.template selector<T>(earlier)),
          seen_((earlier.push_back(column), space.template selector<T>(earlier))), index_(both_signs(earlier)),
          crew_(crew),
          workers_(crew.threads(),
                   Worker{Vector(space.stride), Vector(2 * space.stride), std::vector<u64>(2 * space.words()), {}}) {}

    Vectors<Number> run(const Vectors<Number> &elements) {
        for (const auto &element : elements) admit(space_.load(element));
        Vectors<Number> added;
        while (!totals_.empty()) {
            const Sum total = totals_.extract(totals_.begin()).value();
            // A reducible sum has a conformal summand of at most half its norm.
            while (!unindexed_.empty() && !(total < 2 * unindexed_.begin()->first))
                make_reducer(unindexed_.extract(unindexed_.begin()).mapped());
            for (auto &[parts, vector] : sums_of_norm(total)) {
                added.push_back(space_.store(vector.data()));
                admit(vector);
            }
            crew_.size = elements.size() + added.size();
        }
        return added;
    }

  private:
    std::vector<u64> both_signs(const Indices &coordinates) const {
        std::vector<u64> mask(2 * space_.words());
        for (int k : coordinates)
            for (int side : {0, space_.words()}) mask[side + k / 64] |= u64(1) << k % 64;
        return mask;
    }

    void split(Worker &worker, const T *vector, const Vector &selector) const {
        for (int side : {0, 1}) {
            space_.masked_part(&worker.parts[side * space_.stride], vector, 1 - 2 * side, selector.data());
            space_.support(&worker.masks[side * space_.words()], &worker.parts[side * space_.stride]);
        }
    }

    void admit(Vector vector) {
        Worker &worker = workers_[0];
        if (vector[column_] < 0) space_.negate(vector.data());
        split(worker, vector.data(), earlier_);
        const Sum norm = space_.degree(&worker.parts[0]) + space_.degree(&worker.parts[space_.stride]);
        if (T(0) < vector[column_]) {
            Level &level = levels_[norm];
            if (level.size++ == 0) {
                for (const auto &other : levels_) totals_.insert(norm + other.first);
                crew_.spend(200 * i64(levels_.size()));
            }
            level.entries.insert(level.entries.end(), vector.begin(), vector.end());
            level.masks.insert(level.masks.end(), worker.masks.begin(), worker.masks.end());
        }
        unindexed_.emplace(norm, std::move(vector));
    }

    void make_reducer(Vector vector) {
        Worker &worker = workers_[0];
        for (int sign = 0; sign < 2; ++sign, space_.negate(vector.data())) {
            split(worker, vector.data(), seen_);
            reducers_.insert(reducers_.end(), worker.parts.begin(), worker.parts.end());
            index_.insert(worker.masks.data());
        }
    }

    std::map<Vector, Vector> sums_of_norm(Sum total) {
        struct Task {
            const Level *own, *other;
            std::size_t element, partners;
        };
        std::vector<Task> tasks;
        std::size_t pairs = 0;
        for (auto low = levels_.begin(); low != levels_.end() && !(total < 2 * low->first); ++low) {
            const auto high = levels_.find(total - low->first);
            for (std::size_t k = 0; high != levels_.end() && k < low->second.size; ++k) {
                tasks.push_back({&low->second, &high->second, k, low == high ? k : high->second.size});
                pairs += tasks.back().partners;
            }
            crew_.spend(40);
        }
        crew_.for_each(tasks.size(), pairs > 100000, [&](std::size_t number, int worker) {
            const Task &task = tasks[number];
            const int words = space_.words();
            const u64 *own = &task.own->masks[2 * words * task.element], *other = task.other->masks.data();
            i64 work = i64(task.partners);
            for (std::size_t k = 0; k < task.partners; ++k, other += 2 * words) {
                u64 conflict = 0;
                for (int w = 0; w < 2 * words; ++w) conflict |= own[w] & other[w];
                if (!conflict)
                    work += consider(workers_[worker], &task.own->entries[task.element * space_.stride],
                                     &task.other->entries[k * space_.stride]);
            }
            crew_.spend(work);
        });
        std::map<Vector, Vector> found;
        for (Worker &worker : workers_)
            for (auto &[parts, vector] : std::exchange(worker.found, {})) found.emplace(parts, std::move(vector));
        return found;
    }

    // Keeps a - b if nothing reduces it, and returns a measure of the work.
    i64 consider(Worker &worker, const T *a, const T *b) const {
        const int stride = space_.stride;
        i64 work = 40;
        space_.add(worker.sum.data(), a, b, -1);
        split(worker, worker.sum.data(), seen_);
        const auto reduces = [&](int g) {
            const T *parts = &reducers_[std::size_t(2 * g) * stride];
            work += 4;
            return space_.divides(parts, &worker.parts[0]) && space_.divides(parts + stride, &worker.parts[stride]);
        };
        if (index_.find(worker.masks.data(), reduces) >= 0) return work;
        if (const auto middle = worker.parts.begin() + stride;
            std::lexicographical_compare(worker.parts.begin(), middle, middle, worker.parts.end())) {
            space_.negate(worker.sum.data());
            split(worker, worker.sum.data(), seen_);
        }
        worker.found.try_emplace(worker.parts, worker.sum);
        return work + 200;
    }

    const Space space_;
    int column_;
    Vector earlier_, seen_;
    SupportIndex index_;
    Crew &crew_;
    std::vector<Worker> workers_;
    std::map<Sum, Level> levels_;
    std::set<Sum> totals_;
    std::multimap<Sum, Vector> unindexed_;
    Vector reducers_;
};

template <class Number> Vectors<Number> graver_lift(const Lift<Number> &lift, int threads, nb::handle report) {
    return with_crew<Number>(lift.length, threads, report, [&](const auto &space, Crew &crew) {
        return GraverLift(space, lift.earlier, lift.column, crew).run(lift.elements);
    });
}

} // namespace

void bind_graver(nb::module_ &module) {
    module.def("graver_lift", graver_lift<i64>);
    module.def("wide_graver_lift", graver_lift<Wide>);
}
