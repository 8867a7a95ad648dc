// SPDX-License-Identifier: GPL-3.0-or-later
#include "links/pnc.h"

#include "util/checks.h"
#include "coding/llr.h"
#include "util/random.h"
#include "links/bicm.h"
#include "util/declare.h"
#include "simulation/loop_parts.h"
#include "simulation/pass_recorder.h"

#include <gnuradio/iterlink/channel/noise.h>

#include <algorithm>

namespace gr::iterlink::pnc {
namespace {

//! Sends random frames from both nodes at once.
class pair_sender
{
public:
    pair_sender(const relay_modem& modem, const two_way_paths& paths)
        : both(modem.data_bits()),
          observations(std::size_t{ superposed_signal::observations_per_slot } *
                       modem.slots()),
          d_modem(modem),
          d_paths(paths),
          d_data(both.size()),
          d_received(modem.slots()),
          d_sent{ d_received, d_received },
          d_gains(2 * d_received.size())
    {
    }

    void send(double snr_db, random_stream& random)
    {
        std::fill(both.begin(), both.end(), 0);
        for (auto& symbols : d_sent) {
            random.draw_bits(d_data);
            d_modem.modulate(d_data, symbols);
            std::transform(d_data.begin(), d_data.end(), both.begin(), both.begin(),
                           std::bit_xor());
        }
        d_paths.apply(d_sent[0], d_sent[1], d_received, d_gains);
        gaussian_noise(random.next()).add(d_received, noise_variance(snr_db));
        d_modem.signal().detect(d_received, d_gains, noise_variance(snr_db),
                                observations);
    }

    std::vector<std::uint8_t> both; //!< the XOR of the nodes' data
    std::vector<sample> observations;

private:
    relay_modem d_modem;
    two_way_paths d_paths;
    std::vector<std::uint8_t> d_data;
    std::vector<sample> d_received;
    std::array<std::vector<sample>, 2> d_sent;
    std::vector<sample> d_gains;
};

class uplink_simulator final : public simulator
{
public:
    uplink_simulator(const relay_modem& modem, const two_way_paths& paths)
        : d_sender(modem, paths),
          d_receiver(modem.make_relay_receiver(d_passes.hooked(modem.decoding().loop))),
          d_llrs(modem.data_bits())
    {
    }

    frame_counts run(double snr_db, std::uint64_t seed, std::uint64_t frame) override
    {
        random_stream random(seed, frame);
        d_sender.send(snr_db, random);
        const std::vector<std::uint8_t>& both = d_sender.both;
        d_passes.decode(*d_receiver, as_floats(d_sender.observations), d_llrs, both,
                        d_watcher);
        const int errors = wrong_decisions(both, d_llrs);
        return { { "bits", std::ssize(both) },
                 { "bit_errors", errors },
                 { "frame_errors", errors > 0 ? 1 : 0 },
                 { "passes", d_receiver->passes_used() } };
    }

private:
    pair_sender d_sender;
    pass_relay d_passes;
    std::unique_ptr<iterative_stage> d_receiver;
    std::vector<float> d_llrs;
};

//! The joint decoder trades no bits, so it has a demapper's curve and no more.
loop_parts parts_of(const relay_modem& modem, const two_way_paths& paths)
{
    const auto send = [=](double snr_db, random_stream& random) {
        pair_sender sender(modem, paths);
        sender.send(snr_db, random);
        const auto observations = as_floats(sender.observations);
        std::vector<std::uint8_t> repeated(modem.coded_bits());
        probed_frame frame{ repeated,
                            repeated,
                            { observations.begin(), observations.end() } };
        modem.code().repetition().encode(sender.both, repeated);
        modem.code().order().interleave(repeated, frame.between);
        modem.hop().code->encode(sender.both, frame.labels);
        return frame;
    };
    loop_parts parts{ send,
                      modem.signal().make_demapper(modem.coded_bits()),
                      modem.signal().points().bits_per_point(),
                      modem.slots(),
                      modem.decoding().loop.passes,
                      modem.make_inner_receiver() };
    if (!modem.decoding().joint)
        parts.outers.push_back(behind_interleaver(
            modem.code().repetition().make_decoder(), modem.code().order()));
    return parts;
}

class uplink final : public link
{
public:
    explicit uplink(const settings& chosen)
        : d_modem(modem_of(chosen)),
          d_paths(paths_of(chosen))
    {
    }

    double bits_per_slot() const override
    {
        return 1.0 * d_modem.data_bits() / d_modem.slots();
    }
    std::vector<link_figure> figures() const override
    {
        return { { "mean_passes", "passes", "frames" } };
    }
    std::unique_ptr<simulator> make_simulator() const override
    {
        return std::make_unique<uplink_simulator>(d_modem, d_paths);
    }

    std::unique_ptr<exit_probe> make_probe() const override
    {
        return std::make_unique<exit_probe>(parts_of(d_modem, d_paths));
    }

private:
    relay_modem d_modem;
    two_way_paths d_paths;
};

} // namespace

relay_modem modem_of(const settings& chosen)
{
    relay_decoding decoding;
    decoding.loop.passes = chosen.integer("passes");
    decoding.loop.stop_early = chosen.boolean("stop_early");
    decoding.demapper_passes = chosen.integer("demapper_passes");
    decoding.joint = chosen.text("decoder") == "joint";
    return { chosen.integer("bits"),
             superposed_signal(constellation::named(chosen.text("modulation"),
                                                    chosen.text("labelling"))),
             decoding };
}

two_way_paths paths_of(const settings& chosen)
{
    return two_way_paths(chosen.real("gain"), chosen.real("phase"));
}

link_type type()
{
    using namespace declare;
    std::vector<parameter> parameters{
        integer("bits", 4096, 1, 1 << 20, "data bits in each node's frame"),
        text("modulation", { "qpsk", "bpsk", "8psk", "points:I,Q,..." },
             "the constellation of both nodes"),
        choice("decoder", { "xor", "joint" },
               "decode the XOR alone, or both nodes' bits"),
        integer("demapper_passes", 3, 0, limits::passes,
                "runs of demapper and accumulator in a pass; 0 for no feedback"),
        real("phase", 0, -7, 7, "of the second node's path, in radians"),
        real("gain", 1, 0, 100, "of the second node's path, in amplitude"),
    };
    for (const parameter& each :
         bicm::shared({ "labelling=anti-gray", "passes=20", "stop_early" }))
        parameters.push_back(each);
    parameters.push_back(preset(
        { { "decoder", "joint" }, { "passes", "100" }, { "demapper_passes", "1" } }));
    return { .name = "pnc",
             .summary = "a two-way relay that decodes the XOR of both nodes' packets",
             .parameters = parameters,
             .make = [](const settings& chosen) -> link::sptr {
                 return std::make_shared<uplink>(chosen);
             },
             .make_modem = [](const settings& chosen,
                              int /*frame_bits*/) { return modem_of(chosen).hop(); },
             .transfer_ebn0_db = 5 };
}

} // namespace gr::iterlink::pnc
