// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include "modulation/point_table.h"

namespace gr::iterlink {
namespace {

class demapper final : public siso
{
public:
    demapper(const constellation& points, int bits)
        : d_points(point_table_of(points)),
          d_symbols(points.symbols_for(bits)),
          d_bits(bits)
    {
    }

    std::size_t data_size() const override { return d_bits; }
    std::size_t coded_size() const override { return 2 * d_symbols; }

private:
    void compute(const soft_io& io) override
    {
        if (!io.coded_extrinsic.empty())
            refuse("a demapper gives no coded_extrinsic");
        simd::demap(d_points, io.coded_prior, io.data_prior, io.data_extrinsic);
    }

    simd::point_table d_points;
    std::size_t d_symbols;
    std::size_t d_bits;
};

} // namespace

std::unique_ptr<siso> constellation::make_demapper(int bits) const
{
    return std::make_unique<demapper>(*this, bits);
}

} // namespace gr::iterlink
