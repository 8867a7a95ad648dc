// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/relay_modem.h>

#include "coding/interleaving/spread_interleaver.h"
#include "coding/trellis/shift_register.h"
#include "iteration/relay/relay_receiver.h"
#include "util/checks.h"

#include <gnuradio/iterlink/coding/trellis/bcjr.h>

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

//! A demapper that is given no a priori information.
class without_feedback final : public siso
{
public:
    explicit without_feedback(std::unique_ptr<siso> demapper)
        : d_demapper(std::move(demapper))
    {
    }

    std::size_t data_size() const override { return d_demapper->data_size(); }
    std::size_t coded_size() const override { return d_demapper->coded_size(); }
    bool gives_coded_extrinsic() const override { return false; }
    void reset() override { d_demapper->reset(); }

private:
    void compute(const soft_io& io) override
    {
        d_demapper->update({ {}, io.coded_prior, io.data_extrinsic, io.coded_extrinsic });
    }

    std::unique_ptr<siso> d_demapper;
};

} // namespace

// A node's loop visits the demapper after every iteration of the code.
relay_modem::relay_modem(int data_bits,
                         superposed_signal signal,
                         const relay_decoding& decoding)
    : d_signal(std::move(signal)),
      d_decoding(decoding),
      d_accumulated(std::make_shared<repeat_accumulate_code>(
          repetition_code(data_bits, repeats),
          make_spread_interleaver(
              in_range("bits", data_bits, 1, limits::packet_bits), repeats, 1),
          1)),
      d_code(d_accumulated)
{
    in_range("passes", decoding.loop.passes, 1, limits::passes);
    in_range("demapper_passes", decoding.demapper_passes, 0, limits::passes);
    if (coded_bits() % d_signal.points().bits_per_point() != 0)
        refuse("bits must be even with this modulation, not {}", data_bits);
}

void relay_modem::modulate(std::span<const std::uint8_t> data,
                           std::span<sample> symbols) const
{
    std::vector<std::uint8_t> coded(coded_bits());
    d_code.encode(data, coded);
    d_signal.points().map(coded, symbols);
}

std::unique_ptr<siso> relay_modem::make_inner_receiver() const
{
    std::unique_ptr<siso> demapper = d_signal.make_demapper(coded_bits());
    if (d_decoding.demapper_passes == 0)
        demapper = std::make_unique<without_feedback>(std::move(demapper));
    return std::make_unique<iteration_loop>(
        std::move(demapper), d_code.order(),
        make_bcjr(to_trellis(shift_register::accumulator{ 1 }),
                  { .steps = coded_bits() }),
        loop_config{ std::max(d_decoding.demapper_passes, 1), false });
}

std::unique_ptr<iterative_stage>
relay_modem::make_relay_receiver(const loop_config& loop) const
{
    return iterlink::make_relay_receiver(*this, loop);
}

modem relay_modem::hop() const
{
    return { std::make_shared<interleaved_code>(d_code),
             space_time_code(d_signal.points()),
             { .model = fading_model::none },
             d_decoding.loop };
}

} // namespace gr::iterlink
