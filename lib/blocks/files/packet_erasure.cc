// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/packet_erasure.h>

#include "blocks/support/ports.h"
#include "util/checks.h"

#include "channel/erasure.h"
#include <gnuradio/iterlink/limits.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

class packet_erasure_impl final : public packet_erasure
{
public:
    packet_erasure_impl(int packet_bytes, double probability, std::uint64_t seed)
        : gr::block("packet_erasure", ports<std::uint8_t>(1), ports<std::uint8_t>(1)),
          d_bytes(in_range("packet_bytes", packet_bytes, 1, limits::packet_bits / 8)),
          d_seed(seed),
          d_channel(probability, seed)
    {
        set_tag_propagation_policy(TPP_DONT); // a lost packet takes its tags along
    }

    void set_probability(double probability) override
    {
        const gr::thread::scoped_lock guard(d_setlock);
        d_channel = erasure_channel(probability, d_seed);
    }

    bool start() override
    {
        if (inputs_are_new(*this))
            d_left = 0;
        return true;
    }

    int general_work(int noutput_items,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        const gr::thread::scoped_lock guard(d_setlock);
        const auto* in = static_cast<const std::uint8_t*>(inputs[0]);
        auto* out = static_cast<std::uint8_t*>(outputs[0]);
        int taken = 0;
        int passed = 0;
        while (taken < available[0] && passed < noutput_items) {
            if (d_left == 0) {
                d_left = d_bytes;
                d_passing = d_channel.passes(d_number++);
            }
            const int count =
                std::min({ d_left, available[0] - taken, noutput_items - passed });
            if (d_passing) {
                std::copy_n(in + taken, count, out + passed);
                std::vector<tag_t> tags;
                get_tags_in_window(tags, 0, taken, taken + count);
                for (tag_t& tag : tags) {
                    tag.offset += nitems_written(0) + passed - nitems_read(0) - taken;
                    add_item_tag(0, tag);
                }
                passed += count;
            }
            taken += count;
            d_left -= count;
        }
        consume_each(taken);
        return passed;
    }

private:
    int d_bytes;
    std::uint64_t d_seed;
    erasure_channel d_channel;
    std::uint64_t d_number = 0;
    int d_left = 0; //!< bytes of the packet under way
    bool d_passing = false;
};

} // namespace

packet_erasure::sptr
packet_erasure::make(int packet_bytes, double probability, std::uint64_t seed)
{
    return gnuradio::make_block_sptr<packet_erasure_impl>(packet_bytes, probability,
                                                          seed);
}

} // namespace gr::iterlink
