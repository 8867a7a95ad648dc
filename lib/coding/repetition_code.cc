// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/repetition_code.h>

#include "coding/batch_siso.h"
#include "simd/decoding/repetition.h"
#include "simd/llrs.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>

#include <vector>

namespace gr::iterlink {
namespace {

class repetition_decoder final : public siso
{
public:
    repetition_decoder(std::size_t data_bits, std::size_t coded_bits)
        : d_data_bits(data_bits),
          d_coded_bits(coded_bits)
    {
    }

    std::size_t data_size() const override { return d_data_bits; }
    std::size_t coded_size() const override { return d_coded_bits; }

private:
    void compute(const soft_io& io) override
    {
        if (d_data_bits == d_coded_bits) {
            simd::add_llrs(io.coded_prior, {}, io.data_extrinsic);
            simd::add_llrs(io.data_prior, {}, io.coded_extrinsic);
            return;
        }
        simd::decode_repetition(d_data_bits, io.data_prior, io.coded_prior,
                                io.data_extrinsic, io.coded_extrinsic);
    }

    std::size_t d_data_bits;
    std::size_t d_coded_bits;
};

//! The copies of a frame's rows lie one after another, as do those of a longer frame.
class repetition_batch final : public batch_siso
{
public:
    repetition_batch(std::size_t data_bits, std::size_t coded_bits, std::size_t lanes)
        : d_decoder(data_bits * lanes, coded_bits * lanes)
    {
    }

    void update(const soft_io& io, lane_mask /*active*/) override
    {
        d_decoder.update(io);
    }

private:
    repetition_decoder d_decoder;
};

} // namespace

repetition_code::repetition_code(int data_bits, int repeats)
    : d_data_bits(in_range("data_bits", data_bits, 1, limits::coded_bits)),
      d_copies(in_range("the number of repeats", repeats, 1, 1024))
{
    in_range("the coded bits in a frame", std::int64_t{ data_bits } * repeats, 1,
             limits::coded_bits);
}

void repetition_code::encode(std::span<const std::uint8_t> data,
                             std::span<std::uint8_t> coded) const
{
    require_size("data", data.size(), data_bits());
    require_size("coded", coded.size(), coded_bits());
    for (std::size_t first = 0; first < coded.size(); first += data.size())
        std::transform(data.begin(), data.end(), &coded[first],
                       [](std::uint8_t bit) { return bit & 1; });
}

void repetition_code::encode_sliced(std::span<const std::uint8_t> data,
                                    std::span<std::uint8_t> coded,
                                    int /*frames*/) const
{
    for (auto out = coded.begin(); out != coded.end();)
        out = std::copy(data.begin(), data.end(), out);
}

std::unique_ptr<siso> repetition_code::make_decoder() const
{
    return std::make_unique<repetition_decoder>(data_bits(), coded_bits());
}

std::unique_ptr<batch_siso> repetition_code::make_batch_decoder(std::size_t lanes) const
{
    if (lanes != simd::lanes_of(sizeof(float)))
        return nullptr;
    return std::make_unique<repetition_batch>(data_bits(), coded_bits(), lanes);
}

} // namespace gr::iterlink
