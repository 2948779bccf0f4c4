// Buchberger's algorithm on lattice vectors; the twin of toricgf/completion/_buchberger.py.
//
// A batch of the shortest untreated elements forms its pairs and reduces them in parallel, against a frozen set.
// What remains is then inserted by one thread, shortest first, so the result doesn't depend on the thread count.
#include <numeric>
#include <set>

#include "arithmetic/matrix.hpp"
#include "completion/critical_pairs.hpp"

namespace {

template <class Number> struct Problem {
    static constexpr bool is_record = true;
    int length = 0;
    Vectors<Number> generators;
    Indices constrained, bounded;
    Vectors<Number> order;
    Vectors<Number> limits; // affine forms, constant first, that must be non-negative on a leading term

    template <class Visit> void fields(Visit visit) {
        visit("length", length), visit("generators", generators), visit("constrained", constrained);
        visit("bounded", bounded), visit("order", order), visit("limits", limits);
    }
};

// Linear forms without their zero entries.
template <class Space> class SparseForms {
    using Number = typename Space::Number;

  public:
    SparseForms(const Vectors<Number> &forms, int skipped) {
        for (const auto &form : forms) {
            auto &entries = forms_.emplace_back();
            for (int k = skipped; k < int(form.size()); ++k)
                if (!(form[k] == 0)) entries.emplace_back(k - skipped, form[k]);
        }
    }
    std::size_t size() const { return forms_.size(); }
    typename Space::Sum value(std::size_t form, const typename Space::Entry *vector) const {
        typename Space::Sum sum = 0;
        for (const auto &[k, weight] : forms_[form]) Space::add_product(sum, weight, vector[k]);
        return sum;
    }

  private:
    std::vector<std::vector<std::pair<int, Number>>> forms_;
};

// Between steps:
//   - no live element's leading term divides another's, and each is oriented;
//   - the live elements and the queue together generate what the generators do;
//   - every S-vector of two treated elements has been reduced into the queue, or a criterion accounts for it.
// So when the queue is empty and all are treated, the live ones are a minimal basis, and only tails need reducing.
template <class Space> class Completion {
    using T = typename Space::Entry;
    using Sum = typename Space::Sum;
    using Number = typename Space::Number;
    using Set = BinomialSet<Space>;
    using Vector = std::vector<T>;
    using Queue = std::set<std::pair<Sum, Vector>>;

    struct Worker {
        CriticalPairs<Space> pairs;
        typename Set::Monomial part, other_part;
        Vector vector;
        Queue found;

        Worker(const Set &set, const Indices &treated, const ExponentPlanes &planes)
            : pairs(set, treated, planes), part(set.space), other_part(set.space), vector(set.space.stride) {}
    };

  public:
    Completion(const Space &space, const Problem<Number> &problem, Crew &crew)
        : set_(space, problem.constrained, problem.bounded), space_(set_.space), problem_(problem),
          order_(problem.order, 0), limits_(problem.limits, 1), crew_(crew) {
        for (int k = 0; k < crew.threads(); ++k) workers_.emplace_back(set_, treated_, planes_);
    }

    Vectors<Number> run() {
        for (const auto &generator : problem_.generators) enqueue(queue_, space_.load(generator), workers_[0]);
        for (insert_queue(); !untreated_.empty(); insert_queue()) treat_batch();
        Vectors<Number> basis;
        for (int g : treated_) {
            if (!set_.alive(g)) continue;
            Vector vector(set_.vector(g), set_.vector(g) + space_.stride);
            reduce_side(vector.data(), -1, false, workers_[0]);
            basis.push_back(space_.store(vector.data()));
        }
        return basis;
    }

  private:
    enum class Outcome { irreducible, reduced, cancelled };

    // The 1-norm on the constrained coordinates.
    Sum norm(const T *vector, Worker &worker) const {
        Sum sum = 0;
        for (int sign : {1, -1}) {
            space_.masked_part(worker.part.exponents.data(), vector, sign, set_.constrained.data());
            sum = sum + space_.degree(worker.part.exponents.data());
        }
        return sum;
    }
    void enqueue(Queue &queue, const Vector &vector, Worker &worker) const {
        queue.emplace(norm(vector.data(), worker), vector);
    }

    // False for the zero vector.
    bool orient(T *vector) const {
        for (std::size_t row = 0; row < order_.size(); ++row)
            if (const Sum value = order_.value(row, vector); !(value == 0)) {
                if (value < 0) space_.negate(vector);
                return true;
            }
        return false;
    }

    // Divides the leading term once (side 1), or the tail to the end (side -1). Once the two terms of an
    // S-vector share a bounded variable, a smaller fibre accounts for it.
    Outcome reduce_side(T *vector, int side, bool may_cancel, Worker &worker) {
        for (;;) {
            i64 work = 30 + set_.size() / 32;
            set_.take_part(worker.part, vector, side, set_.constrained);
            const int g = set_.divisor(worker.part, work);
            crew_.spend(work);
            if (g < 0) return Outcome::irreducible;
            if (may_cancel) {
                set_.take_part(worker.other_part, vector, -side, set_.bounded);
                if (space_.meet(set_.tail_support(g), worker.other_part.support.data())) return Outcome::cancelled;
            }
            space_.add(vector, vector, set_.vector(g), -side * set_.multiplicity(g, worker.part));
            if (side > 0) return Outcome::reduced;
        }
    }

    // Whether anything is left that belongs in the set.
    bool reduce(T *vector, bool may_cancel, Worker &worker) {
        Outcome outcome = Outcome::reduced;
        while (outcome == Outcome::reduced) {
            if (!orient(vector) || truncated(vector, worker)) return false;
            outcome = reduce_side(vector, 1, may_cancel, worker);
        }
        return outcome != Outcome::cancelled && reduce_side(vector, -1, may_cancel, worker) != Outcome::cancelled;
    }

    // Whether the leading term passes a limit. All multiples of it then do too.
    bool truncated(const T *vector, Worker &worker) const {
        if (limits_.size()) space_.masked_part(worker.part.exponents.data(), vector, 1, set_.constrained.data());
        for (std::size_t row = 0; row < limits_.size(); ++row)
            if (limits_.value(row, worker.part.exponents.data()) < -problem_.limits[row][0]) return true;
        return false;
    }

    // Admits the queue's vectors, shortest first. An element whose lead a newcomer's divides goes back in the queue.
    void insert_queue() {
        Worker &worker = workers_[0];
        while (!queue_.empty()) {
            Vector vector = std::move(queue_.extract(queue_.begin()).value().second);
            if (!reduce(vector.data(), false, worker)) continue;
            const int added = set_.size();
            set_.insert(vector.data());
            untreated_.emplace(norm(vector.data(), worker), added);
            const u64 *support = set_.lead_support(added);
            for (int g = 0; g < added; ++g) {
                if (!space_.within(support, set_.lead_support(g)) || !set_.alive(g)) continue;
                if (!space_.divides(set_.lead(added), set_.lead(g))) continue;
                set_.erase(g);
                ++erased_;
                enqueue(queue_, Vector(set_.vector(g), set_.vector(g) + space_.stride), worker);
            }
            crew_.size = set_.size() - erased_;
            crew_.spend(added);
        }
        if (erased_ > 32 + set_.size() / 4) compact();
    }

    // Renumbers the live elements, treated ones first, so that searches stop passing over dead ones.
    void compact() {
        drop_erased(treated_);
        Indices kept = treated_;
        std::iota(treated_.begin(), treated_.end(), 0);
        std::set<std::pair<Sum, int>> waiting;
        for (const auto &[size, g] : untreated_)
            if (set_.alive(g)) waiting.emplace(size, int(kept.size())), kept.push_back(g);
        untreated_ = std::move(waiting);
        set_.renumber(kept);
        erased_ = 0;
    }

    void drop_erased(Indices &list) const {
        list.erase(std::remove_if(list.begin(), list.end(), [&](int g) { return !set_.alive(g); }), list.end());
    }

    // Each new element pairs with those before it. A batch is small beside the set, since it can't use its own results.
    void treat_batch() {
        drop_erased(treated_);
        const std::size_t first = treated_.size(), most = std::min<std::size_t>(1 + first / 8, 256);
        while (!untreated_.empty() && treated_.size() < first + most)
            if (const int g = untreated_.extract(untreated_.begin()).value().second; set_.alive(g))
                treated_.push_back(g);
        planes_.build(set_, treated_);
        crew_.for_each(treated_.size() - first, first > 200, [&](std::size_t offset, int number) {
            Worker &worker = workers_[number];
            const int g = treated_[first + offset];
            crew_.spend(worker.pairs.find(int(first + offset), [&](int h) {
                space_.add(worker.vector.data(), set_.vector(g), set_.vector(h), -1);
                if (reduce(worker.vector.data(), true, worker)) enqueue(worker.found, worker.vector, worker);
            }));
        });
        for (Worker &worker : workers_) {
            queue_.merge(worker.found);
            worker.found.clear();
        }
    }

    Set set_;
    const Space &space_;
    const Problem<Number> &problem_;
    SparseForms<Space> order_, limits_;
    Crew &crew_;
    std::vector<Worker> workers_;
    Queue queue_;
    Indices treated_;
    ExponentPlanes planes_;
    std::set<std::pair<Sum, int>> untreated_;
    int erased_ = 0;
};

// For a reduced basis of a positively graded lattice: the pairs of elements, or of an element and the standard
// monomial (-1), that moves of lower degree connect. `hash` is constant on fibres.
template <class Space>
std::set<std::pair<int, int>> links(const Space &space, const Vectors<i64> &basis, const std::vector<u64> &hash,
                                    Crew &crew) {
    using T = typename Space::Entry;
    Indices all(space.length), elements(basis.size());
    std::iota(all.begin(), all.end(), 0);
    std::iota(elements.begin(), elements.end(), 0);
    BinomialSet<Space> set(space, all, all);
    const auto fibre = [&](const T *monomial) {
        return std::inner_product(hash.begin(), hash.end(), monomial, u64(0));
    };
    std::set<u64> fibres;
    for (const auto &vector : basis) {
        set.insert(space.load(vector).data());
        fibres.insert(fibre(set.lead(set.size() - 1)));
    }
    ExponentPlanes planes;
    planes.build(set, elements);
    std::vector<CriticalPairs<Space>> pairs(crew.threads(), CriticalPairs<Space>(set, elements, planes));
    std::vector<std::set<std::pair<int, int>>> found(crew.threads());
    crew.for_each(basis.size(), basis.size() > 200, [&](std::size_t g, int worker) {
        typename BinomialSet<Space>::Monomial part(space);
        std::vector<T> multiple(space.stride), monomial(space.stride);
        // Leaves the pair's common multiple by one of its two elements, and goes down to a lead or a standard monomial.
        const auto descend = [&](int first) {
            for (space.add(monomial.data(), multiple.data(), set.vector(first), -1);;) {
                i64 work = 30;
                set.take_part(part, monomial.data(), 1, set.constrained);
                const int h = set.divisor(part, work);
                crew.spend(work);
                if (h < 0 || space.divides(monomial.data(), set.lead(h))) return h;
                space.add(monomial.data(), monomial.data(), set.vector(h), -set.multiplicity(h, part));
            }
        };
        crew.spend(pairs[worker].find(int(g), [&](int h) {
            space.excess(multiple.data(), set.lead(h), set.lead(int(g)));
            space.add(multiple.data(), multiple.data(), set.lead(int(g)), 1);
            if (fibres.count(fibre(multiple.data()))) found[worker].emplace(descend(int(g)), descend(h));
        }));
    });
    for (auto &more : found) found[0].insert(more.begin(), more.end());
    return found[0];
}

template <class Number> Vectors<Number> buchberger(const Problem<Number> &problem, int threads, nb::handle report) {
    return with_crew<Number>(problem.length, threads, report,
                             [&](const auto &space, Crew &crew) { return Completion(space, problem, crew).run(); });
}

} // namespace

void bind_buchberger(nb::module_ &module) {
    module.def("buchberger", buchberger<i64>);
    module.def("wide_buchberger", buchberger<Wide>);
    module.def("lower_degree_links",
               [](int length, const Vectors<i64> &basis, const std::vector<u64> &hash, int threads, nb::handle report) {
                   const auto found = with_crew<i64>(length, threads, report, [&](const auto &space, Crew &crew) {
                       return links(space, basis, hash, crew);
                   });
                   return std::vector<std::pair<int, int>>(found.begin(), found.end());
               });
}
