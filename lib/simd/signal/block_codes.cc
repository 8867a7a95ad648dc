// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/signal/block_codes.h"

#include "simd/signal/code_matrix.h"

#include <gnuradio/iterlink/limits.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/signal/block_codes.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/signal/complexes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! Applies the conjugation of a slot, and the sign of an antenna in it.
template <std::size_t Size>
HWY_INLINE complexes as_sent(complexes value, std::size_t slot, std::size_t antenna)
{
    if (slot % 2 != 0)
        value = conjugate(value);
    return code_matrix_of<Size>.signs[slot][antenna] > 0
               ? value
               : complexes{ hn::Neg(value.real), hn::Neg(value.imaginary) };
}

template <std::size_t Size>
HWY_FLATTEN void encode_blocks_of(std::span<const sample> symbols,
                                  const std::array<sample, 2>& scales,
                                  antenna_outputs transmitted)
{
    for (std::size_t first = 0; first * Size < symbols.size(); first += float_lanes) {
        auto block = load_samples<Size>(symbols, first);
        unrolled<Size>([&](auto symbol) HWY_ATTR {
            block[symbol] = times(block[symbol], splat(scales[symbol % 2]));
        });
        unrolled<Size>([&](auto antenna) HWY_ATTR {
            std::array<complexes, Size> slots;
            unrolled<Size>([&](auto slot) HWY_ATTR {
                slots[slot] = as_sent<Size>(
                    block[code_matrix_of<Size>.symbols[slot][antenna]], slot, antenna);
            });
            store_samples(slots, transmitted[antenna], first);
        });
    }
}

//! The matched filter's output for one block: z, e and c as observations.h defines them.
template <std::size_t Size>
struct matched_block {
    std::array<complexes, Size> z;
    floats energy;
    std::array<floats, 2> coupling;

    HWY_INLINE void clear()
    {
        energy = splat(0.0F);
        coupling.fill(energy);
        z.fill({ energy, energy });
    }

    //! Takes one slot of one receive antenna. `channel` has the real and the imaginary
    //! part of each transmit antenna's coefficient.
    HWY_INLINE void add(std::size_t slot, complexes received, const floats* channel)
    {
        std::array<complexes, Size> row;
        unrolled<Size>([&](auto from) HWY_ATTR {
            row[code_matrix_of<Size>.symbols[slot][from]] =
                as_sent<Size>({ channel[2 * from], channel[2 * from + 1] }, slot, from);
        });
        const complexes value = slot % 2 == 0 ? received : conjugate(received);
        unrolled<Size>([&](auto symbol) HWY_ATTR {
            z[symbol] = add_correlation(value, row[symbol], z[symbol]);
        });
        energy = add_energy(row[0], energy);
        if constexpr (Size == 4)
            unrolled<2>([&](auto pair) HWY_ATTR {
                coupling[pair] = add_correlation(row[2 * pair + 1], row[2 * pair],
                                                 { coupling[pair], coupling[pair] })
                                     .imaginary;
            });
    }

    HWY_INLINE void weigh_by_noise(const matching_task& task)
    {
        const floats scale =
            hn::Div(splat(2.0F), hn::Max(splat(task.noise_variance),
                                         hn::Mul(energy, splat(1 / task.highest_snr))));
        energy = hn::Mul(hn::Mul(energy, splat(0.5F)), scale);
        floats size = energy;
        unrolled<Size>([&](auto symbol) HWY_ATTR {
            z[symbol] = times(z[symbol], scale);
            size = add_energy(z[symbol], size);
        });
        const auto finite = is_finite(size);
        energy = hn::IfThenElseZero(finite, energy);
        unrolled<Size>([&](auto symbol)
                           HWY_ATTR { z[symbol] = only(finite, z[symbol]); });
        unrolled<2>([&](auto pair) HWY_ATTR {
            coupling[pair] = hn::IfThenElseZero(finite, hn::Mul(coupling[pair], scale));
        });
    }

    //! Removes the interference within a pair, by treating the other symbol as Gaussian
    //! and integrating it out. Updates the pair's z and returns its new e.
    HWY_INLINE floats cancel_interference(std::size_t pair, sample phase_rotation)
    {
        constexpr float inverse_power = Size;
        const floats half = hn::Mul(coupling[pair], splat(0.5F));
        const floats share = hn::Div(half, hn::Add(energy, splat(inverse_power)));
        const complexes first = z[2 * pair];
        const complexes second = z[2 * pair + 1];
        z[2 * pair] = { hn::MulAdd(share, second.imaginary, first.real),
                        hn::NegMulAdd(share, second.real, first.imaginary) };
        z[2 * pair + 1] = times({ hn::NegMulAdd(share, first.imaginary, second.real),
                                  hn::MulAdd(share, first.real, second.imaginary) },
                                splat(std::conj(phase_rotation)));
        return hn::NegMulAdd(share, half, energy);
    }
};

//! Writes `Slots` symbols' z, in groups of `Group` with their weights behind them.
template <std::size_t Group, std::size_t Slots>
HWY_INLINE void store_weighted(const std::array<complexes, Slots>& z,
                               const std::array<floats, Slots>& weights,
                               std::span<sample> observations,
                               std::size_t first)
{
    std::array<complexes, Slots + Slots / Group> items;
    unrolled<Slots>([&](auto slot) HWY_ATTR { items[slot + slot / Group] = z[slot]; });
    unrolled<Slots / Group>([&](auto group) HWY_ATTR {
        items[group * (Group + 1) + Group] = { weights[group * Group],
                                               weights[group * Group + Group - 1] };
    });
    store_samples(items, observations, first);
}

//! A lane takes `Slots` slots: one block, or the two blocks of a group of one antenna.
template <std::size_t Size, std::size_t Slots, class Antennas>
HWY_NOINLINE HWY_FLATTEN void match_blocks_of(const matching_task task,
                                              Antennas antennas,
                                              std::span<sample> observations)
{
    for (std::size_t first = 0; first * Slots < task.received[0].size();
         first += float_lanes) {
        std::array<floats, 2 * Slots * limits::antennas * Size> channel;
        load_groups(as_floats(task.channel), first,
                    product(constant<2 * Slots * Size>(), antennas), channel.data());
        std::array<matched_block<Size>, Slots / Size> blocks;
        unrolled<Slots / Size>([&](auto block) HWY_ATTR { blocks[block].clear(); });
        each(antennas, [&](auto antenna) HWY_ATTR {
            const auto received = load_samples<Slots>(task.received[antenna], first);
            unrolled<Slots>([&](auto slot) HWY_ATTR {
                blocks[slot / Size].add(slot % Size, received[slot],
                                        &channel[2 * Size * (slot * antennas + antenna)]);
            });
        });

        std::array<complexes, Slots> z;
        std::array<floats, Slots> weights;
        unrolled<Slots>([&](auto slot) HWY_ATTR {
            matched_block<Size>& block = blocks[slot / Size];
            if (slot % Size == 0)
                block.weigh_by_noise(task);
            weights[slot] = block.energy;
            if constexpr (Size == 4 && slot % 2 == 0) {
                if (!task.joint_pair)
                    weights[slot] =
                        block.cancel_interference(slot / 2, task.phase_rotation);
            } else if constexpr (Size == 4) {
                weights[slot] =
                    task.joint_pair ? block.coupling[slot / 2] : weights[slot - 1];
            }
            z[slot] = block.z[slot % Size];
        });
        if (!task.weighted)
            store_samples(z, observations, first);
        else if (task.group_symbols == 1)
            store_weighted<1>(z, weights, observations, first);
        else if constexpr (Slots > 1)
            store_weighted<2>(z, weights, observations, first);
    }
}

void encode_blocks_in_lanes(std::span<const sample> symbols,
                            const std::array<sample, 2>& scales,
                            antenna_outputs transmitted)
{
    if (transmitted.size() == 1)
        encode_blocks_of<1>(symbols, scales, transmitted);
    else if (transmitted.size() == 2)
        encode_blocks_of<2>(symbols, scales, transmitted);
    else
        encode_blocks_of<4>(symbols, scales, transmitted);
}

void match_blocks_in_lanes(const matching_task& task, std::span<sample> observations)
{
    const auto run = [&](auto antennas) {
        if (task.tx_antennas == 4)
            match_blocks_of<4, 4>(task, antennas, observations);
        else if (task.tx_antennas == 2)
            match_blocks_of<2, 2>(task, antennas, observations);
        else if (task.group_symbols == 2)
            match_blocks_of<1, 2>(task, antennas, observations);
        else
            match_blocks_of<1, 1>(task, antennas, observations);
    };
    if (task.received.size() == 1)
        run(constant<1>());
    else
        run(task.received.size());
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(encode_blocks, encode_blocks_in_lanes);
ITERLINK_KERNEL(match_blocks, match_blocks_in_lanes);

} // namespace gr::iterlink::simd
#endif
