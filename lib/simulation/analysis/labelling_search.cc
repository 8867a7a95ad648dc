// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/analysis/labelling_search.h"

#include "util/random.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>
#include <unordered_map>

namespace gr::iterlink {
namespace {

class labelling_judge
{
public:
    explicit labelling_judge(const labelling_problem& problem)
        : d_problem(problem),
          d_points(problem.likelihoods.size()),
          d_bits(std::countr_zero(d_points))
    {
    }

    double final_information(const std::vector<int>& order)
    {
        // By the number of known bits: the mean log-likelihood of all points that agree
        // with them.
        std::vector<double> means(d_bits + 1);
        std::vector<double> choices(d_bits + 1);
        std::vector<std::uint64_t> sets(d_points);
        for (std::size_t known = 0; known < d_points; ++known) {
            std::fill(sets.begin(), sets.end(), 0);
            for (std::size_t label = 0; label < d_points; ++label)
                sets[label & known] |= std::uint64_t{ 1 } << order[label];
            for (const std::uint64_t set : sets)
                means[std::popcount(known)] += set == 0 ? 0 : log_likelihood(set);
            choices[std::popcount(known)] += 1;
        }
        std::transform(means.begin(), means.end(), choices.begin(), means.begin(),
                       std::divides());

        double demapped = 0;
        double fed_back = 0;
        for (int pass = 0; pass < d_problem.passes; ++pass) {
            demapped = 0;
            for (int known = 0; known < d_bits; ++known)
                demapped += choices[known] * (d_bits - known) / d_bits *
                            std::pow(fed_back, known) *
                            std::pow(1 - fed_back, d_bits - 1 - known) *
                            (1 + means[known + 1] - means[known]);
            fed_back = decoded(demapped);
        }
        return demapped;
    }

private:
    double decoded(double prior) const
    {
        const std::vector<double>& curve = d_problem.outer_curve;
        const double position =
            std::clamp(prior, 0.0, 0.999999) * static_cast<double>(curve.size() - 1);
        const auto below = static_cast<std::size_t>(position);
        return std::lerp(curve[below], curve[below + 1],
                         position - static_cast<double>(below));
    }

    //! It depends on no labelling, so each set of points is worked out once.
    double log_likelihood(std::uint64_t set)
    {
        const auto [found, added] = d_known.emplace(set, 0);
        if (!added)
            return found->second;
        std::vector<std::size_t> members;
        for (std::uint64_t rest = set; rest != 0; rest &= rest - 1)
            members.push_back(std::countr_zero(rest));
        const std::size_t most_samples = (1 << 19) / d_points / d_points;
        for (const std::size_t sent : members) {
            const std::vector<float>& rows = d_problem.likelihoods[sent];
            const std::size_t samples = std::min(most_samples, rows.size() / d_points);
            double sum = 0;
            for (std::size_t row = 0; row < samples; ++row) {
                float total = 0;
                for (const std::size_t point : members)
                    total += rows[row * d_points + point];
                sum += std::log2(total);
            }
            found->second +=
                sum / static_cast<double>(std::max<std::size_t>(samples, 1) * d_points);
        }
        return found->second;
    }

    const labelling_problem& d_problem;
    std::size_t d_points;
    int d_bits;
    std::unordered_map<std::uint64_t, double> d_known;
};

} // namespace

std::vector<std::vector<int>> anneal_labellings(const labelling_problem& problem,
                                                std::uint64_t seed)
{
    constexpr std::size_t kept = 2;
    const auto points = static_cast<std::uint32_t>(problem.likelihoods.size());
    // Beyond 16 points hardly a set comes twice, and each step is slow.
    const int starts = points > 16 ? 1 : 40;
    const int steps = points > 16 ? 3000 : 2000;
    labelling_judge judge(problem);
    random_stream random(seed);
    std::map<double, std::vector<int>, std::greater<>> ranked;
    for (int start = 0; start < starts; ++start) {
        std::vector<int> order(points);
        std::iota(order.begin(), order.end(), 0);
        random.shuffle(std::span(order));
        double score = judge.final_information(order);
        for (int step = 0; step < steps; ++step) {
            const double temperature = 0.3 / points * std::pow(1e-3, 1.0 * step / steps);
            std::vector<int> other = order;
            const std::uint32_t first = random.below(points);
            std::swap(other[first], other[random.below(points)]);
            const double other_score = judge.final_information(other);
            if (other_score >= score + temperature * std::log(random.uniform())) {
                order = other;
                score = other_score;
            }
        }
        ranked.emplace(score, order);
    }
    std::vector<std::vector<int>> best;
    for (auto next = ranked.begin(); next != ranked.end() && best.size() < kept; ++next)
        best.push_back(next->second);
    return best;
}

} // namespace gr::iterlink
