// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/pnc.h"

#include "checks.h"
#include "coding/llr.h"
#include "coding/random.h"
#include "link/bicm.h"
#include "link/declare.h"

#include <gnuradio/iterlink/channel/noise.h>

namespace gr::iterlink::pnc {
namespace {

class uplink_simulator final : public simulator
{
public:
    uplink_simulator(const relay_modem& modem, const two_way_paths& paths)
        : d_modem(modem),
          d_paths(paths),
          d_receiver(modem.make_relay_receiver()),
          d_received(modem.slots()),
          d_gains(2 * d_received.size()),
          d_observations(d_receiver->coded_size() / 2),
          d_llrs(modem.data_bits())
    {
    }

    frame_counts run(double snr_db, std::uint64_t seed, std::uint64_t frame) override
    {
        random_stream random(seed, frame);
        std::vector<std::uint8_t> both(d_llrs.size());
        std::vector<std::uint8_t> data(d_llrs.size());
        for (auto& symbols : d_sent) {
            random.draw_bits(data);
            symbols.resize(d_received.size());
            d_modem.modulate(data, symbols);
            std::transform(data.begin(), data.end(), both.begin(), both.begin(),
                           std::bit_xor());
        }
        d_paths.apply(d_sent[0], d_sent[1], d_received, d_gains);
        gaussian_noise(random.next()).add(d_received, noise_variance(snr_db));
        d_modem.signal().detect(d_received, d_gains, noise_variance(snr_db),
                                d_observations);
        d_receiver->reset();
        d_receiver->update(
            { .coded_prior = as_floats(d_observations), .data_extrinsic = d_llrs });
        const int errors = wrong_decisions(both, d_llrs);
        return { { "bits", std::ssize(both) },
                 { "bit_errors", errors },
                 { "frame_errors", errors > 0 ? 1 : 0 },
                 { "passes", d_receiver->passes_used() } };
    }

private:
    relay_modem d_modem;
    two_way_paths d_paths;
    std::unique_ptr<iterative_stage> d_receiver;
    std::array<std::vector<sample>, 2> d_sent;
    std::vector<sample> d_received;
    std::vector<sample> d_gains;
    std::vector<sample> d_observations;
    std::vector<float> d_llrs;
};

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

private:
    relay_modem d_modem;
    two_way_paths d_paths;
};

} // namespace

relay_modem modem_of(const settings& chosen)
{
    return { chosen.integer("bits"),
             superposed_signal(constellation::named(chosen.text("modulation"),
                                                    chosen.text("labelling"))),
             { { chosen.integer("passes"), chosen.boolean("stop_early") },
               chosen.integer("demapper_passes"),
               chosen.text("decoder") == "joint" } };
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
