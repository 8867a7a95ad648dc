// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/devices/recording_sink.h"

#include "blocks/support/ports.h"

#include <unistd.h>

#include <cstring>
#include <system_error>

namespace gr::iterlink {
namespace {

class recording_sink_impl final : public recording_sink
{
public:
    recording_sink_impl(int channels, int descriptor)
        : gr::sync_block(
              "recording_sink", ports<gr_complex>(channels), ports<gr_complex>(0)),
          d_descriptor(descriptor),
          d_interleaved(piece_items * channels)
    {
    }

    ~recording_sink_impl() override { close(d_descriptor); }

    int work(int items,
             gr_vector_const_void_star& inputs,
             gr_vector_void_star& /*outputs*/) override
    {
        const std::size_t channels = inputs.size();
        const std::size_t count = std::min<std::size_t>(items, piece_items);
        for (std::size_t channel = 0; channel < channels; ++channel) {
            const auto* in = static_cast<const gr_complex*>(inputs[channel]);
            gr_complex* out = &d_interleaved[channel];
#pragma GCC unroll 4
            for (std::size_t item = 0; item < count; ++item)
                std::memcpy(out + item * channels, in + item, sizeof(gr_complex));
        }
        write_all(std::as_bytes(std::span(d_interleaved).first(count * channels)));
        return static_cast<int>(count);
    }

private:
    static constexpr std::size_t piece_items = 1 << 14;

    void write_all(std::span<const std::byte> bytes) const
    {
        while (!bytes.empty()) {
            const ssize_t written = write(d_descriptor, bytes.data(), bytes.size());
            if (written < 0 && errno != EINTR)
                throw std::system_error(errno, std::generic_category(),
                                        "cannot pass the samples on");
            bytes = bytes.subspan(std::max<ssize_t>(written, 0));
        }
    }

    int d_descriptor;
    std::vector<gr_complex> d_interleaved;
};

} // namespace

recording_sink::sptr recording_sink::make(int channels, int descriptor)
{
    return gnuradio::make_block_sptr<recording_sink_impl>(channels, descriptor);
}

} // namespace gr::iterlink
