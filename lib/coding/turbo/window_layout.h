// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace gr::iterlink {

/*!
 * Where a turbo decoder keeps each trellis step of a batch of words. A word is cut into
 * windows, and one window of one word is a track, which has a vector lane to itself.
 * Track t is window t / words of word t % words.
 *
 * The number of windows depends on the code alone. So a word decodes alike whatever the
 * vectors' width, and whichever words lie beside it.
 */
struct window_layout {
    window_layout(std::size_t word_steps,
                  std::size_t wanted_warm_up,
                  std::size_t words,
                  std::size_t lanes)
        : lanes(lanes),
          windows(windows_for(word_steps, wanted_warm_up)),
          steps((word_steps + windows - 1) / windows),
          warm_up(std::min(wanted_warm_up, steps)),
          words(words),
          vectors((windows * words + lanes - 1) / lanes)
    {
        for (std::size_t step = 0; step < windows * steps; ++step) {
            const std::size_t track = step / steps * words;
            cell_of.push_back((track / lanes * steps + step % steps) * lanes +
                              track % lanes);
        }
    }

    std::size_t cells() const { return vectors * steps * lanes; }

    std::size_t lanes;
    std::size_t windows; //!< of a word; a power of 2
    std::size_t steps;   //!< of a window; the last window ends in padding
    std::size_t warm_up;
    std::size_t words;   //!< of a batch; a power of 2, and at most `lanes`
    std::size_t vectors; //!< that the tracks fill
    //! The cell of each step of the batch's first word. The other words' follow it.
    std::vector<std::uint32_t> cell_of;

    //! 32 fill the widest vector, and more only keep the forward metrics in the cache. A
    //! window is at least as long as its warm-up.
    static std::size_t windows_for(std::size_t word_steps, std::size_t warm_up)
    {
        constexpr std::size_t cached_steps = 256;
        const std::size_t wanted = std::max<std::size_t>(32, word_steps / cached_steps);
        return std::bit_floor(std::clamp<std::size_t>(word_steps / warm_up, 1, wanted));
    }
};

} // namespace gr::iterlink
