// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>

//! A value past a limit is refused with std::invalid_argument, before any allocation.
namespace gr::iterlink::limits {

inline constexpr std::int64_t file_bytes = std::int64_t{ 1 } << 40;
inline constexpr int block_packets = 1 << 16;
inline constexpr int block_bytes = 1 << 26;
inline constexpr int packet_bits = 1 << 20;
inline constexpr int coded_bits = 1 << 24;
inline constexpr int trellis_states = 1024;
inline constexpr int ldpc_length = 1 << 17;
//! The bits in one parity check.
inline constexpr int check_weight = 120;
inline constexpr int antennas = 4;
inline constexpr int passes = 1000;
//! Stages clip the LLRs that they take and give to this magnitude.
inline constexpr float llr = 30.0F;

} // namespace gr::iterlink::limits
