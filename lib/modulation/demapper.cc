// SPDX-License-Identifier: GPL-3.0-or-later
#include "modulation/observations.h"
#include "modulation/tracking_detection.h"
#include "util/checks.h"

namespace gr::iterlink {
namespace {

class demapper final : public siso
{
public:
    demapper(const space_time_code& code, int bits)
        : d_observations(code.observations_for(bits)),
          d_bits(bits),
          d_points(point_table_of(code))
    {
    }

    std::size_t data_size() const override { return d_bits; }
    bool gives_coded_extrinsic() const override { return false; }
    std::size_t coded_size() const override { return 2 * d_observations; }

private:
    void compute(const soft_io& io) override
    {

        simd::demap(d_points, io.coded_prior, io.data_prior, io.data_extrinsic,
                    d_scratch);
    }

    std::size_t d_observations;
    std::size_t d_bits;
    simd::point_table d_points;
    simd::buffer<float> d_scratch;
};

} // namespace

observation_layout::observation_layout(const space_time_code& code)
    : joint_pair(code.config().scheme == space_time_scheme::quasi_orthogonal &&
                 code.config().detector == pair_detector::joint),
      symbols(joint_pair || !code.coherent() ? 2 : code.points().symbols_per_point()),
      bits(symbols / code.points().symbols_per_point() * code.points().bits_per_point()),
      weighted(joint_pair || !code.points().constant_modulus()),
      amplitude(std::sqrt(static_cast<float>(code.points().symbols_per_point()) /
                          static_cast<float>(code.tx_antennas())))
{
}

simd::point_table point_table_of(const space_time_code& code)
{
    const observation_layout layout(code);
    const constellation& points = code.points();
    simd::point_table table{ layout.bits, 2 * layout.items(), {} };
    const sample phase_rotation =
        layout.joint_pair ? sample(std::polar(1.0, code.config().rotation)) : 1;
    for (std::size_t label = 0; label < std::size_t{ 1 } << layout.bits; ++label) {
        std::vector<sample> group;
        for (std::size_t rest = label; group.size() < layout.symbols;
             rest >>= points.bits_per_point())
            for (int symbol = 0; symbol < points.symbols_per_point(); ++symbol)
                group.push_back(layout.amplitude *
                                points.symbols()[rest % (1U << points.bits_per_point()) *
                                                     points.symbols_per_point() +
                                                 symbol]);
        group.back() *= phase_rotation;
        const bool single_symbol = layout.symbols == 1;
        const float first = std::norm(single_symbol ? group[0].real() : group[0]);
        const float second = std::norm(single_symbol ? group[0].imag() : group[1]);
        if (layout.joint_pair)
            group.emplace_back(-first - second,
                               std::imag(std::conj(group.front()) * group.back()));
        else if (layout.weighted)
            group.emplace_back(-first, -second);
        table.coefficients.insert(table.coefficients.end(), as_floats(group).begin(),
                                  as_floats(group).end());
    }
    table.find_parts();
    return table;
}

std::unique_ptr<siso> space_time_code::make_demapper(int bits) const
{
    if (d_config.tracked_antennas > 0)
        return tracking::make_demapper(*this, bits);
    return std::make_unique<demapper>(*this, bits);
}

} // namespace gr::iterlink
