// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>

//! A value past a limit is refused with std::invalid_argument, before any allocation.
namespace gr::iterlink::limits {

//! The size of a file that is sent, in bytes.
inline constexpr std::int64_t file_bytes = std::int64_t{ 1 } << 40;
//! The source blocks of one file.
inline constexpr int file_blocks = 1 << 21;
//! The unfinished files that a receiver keeps packets of.
inline constexpr int unfinished_files = 64;
//! The source packets in one block of an LT code.
inline constexpr int block_packets = 1 << 16;
//! The bytes in one such block.
inline constexpr int block_bytes = 1 << 26;
//! The bits in one packet.
inline constexpr int packet_bits = 1 << 20;
//! The bytes of messages that a transmitter lets wait, unless it is told otherwise.
inline constexpr int queue_bytes = 1 << 28;
//! The coded bits in one frame.
inline constexpr int coded_bits = 1 << 24;
//! The states of a trellis, or of a variable-length code's tree.
inline constexpr int trellis_states = 1024;
//! The bits in an LDPC codeword, and the rows of its parity-check matrix.
inline constexpr int ldpc_length = 1 << 17;
//! The bits in one parity check: the degree of a check node.
inline constexpr int check_weight = 120;
//! The antennas at each end of a link.
inline constexpr int antennas = 4;
//! The iterations of a decoder.
inline constexpr int passes = 1000;
//! Demappers and decoders clip the log-likelihood ratios (LLRs) that they take and give
//! to this magnitude.
inline constexpr float llr = 30.0F;

} // namespace gr::iterlink::limits
