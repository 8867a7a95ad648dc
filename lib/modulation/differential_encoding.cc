// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/modulation/differential_alamouti.h>

#include "util/checks.h"

#include <cmath>

namespace gr::iterlink {

void differential_alamouti::encoder::encode(std::span<const sample> symbols,
                                            antenna_outputs transmitted)
{
    if (symbols.size() % 2 != 0)
        refuse("symbols must come in pairs, but there are {}", symbols.size());
    require_size("transmitted", transmitted.size(), antennas);
    for (const auto& antenna : transmitted)
        require_size("each transmit antenna", antenna.size(),
                     symbols.size() + (d_started ? 0 : reference_slots));

    // In double precision, and with each point scaled to unit energy, the recursion
    // drifts by 1e-9 over the longest frame.
    using precise = std::complex<double>;
    precise first = d_last_block[0];
    precise second = d_last_block[1];
    sample* antenna_1 = transmitted[0].data();
    sample* antenna_2 = transmitted[1].data();
    const auto send = [&] {
        *antenna_1++ = sample(first);
        *antenna_2++ = sample(second);
        *antenna_1++ = sample(-std::conj(second));
        *antenna_2++ = sample(std::conj(first));
    };
    if (!d_started) {
        first = second = std::sqrt(0.5);
        send();
    }
    double inverse_root = 1;
    for (std::size_t index = 0; index < symbols.size(); index += 2) {
        precise s1 = symbols[index];
        precise s2 = symbols[index + 1];
        const double energy = std::norm(s1) + std::norm(s2);
        if (std::isnormal(energy)) {
            // The points have the same energy, so one Newton step from the previous 1 /
            // sqrt(energy) is enough.
            if (std::abs(energy * inverse_root * inverse_root - 1) > 1e-6)
                inverse_root = 1 / std::sqrt(energy);
            const double scale =
                inverse_root * (1.5 - 0.5 * energy * inverse_root * inverse_root);
            s1 *= scale;
            s2 *= scale;
            const precise next_first = s1 * first - s2 * std::conj(second);
            second = s1 * second + s2 * std::conj(first);
            first = next_first;
        }
        send();
    }
    d_started = true;
    d_last_block = { first, second };
}

} // namespace gr::iterlink
