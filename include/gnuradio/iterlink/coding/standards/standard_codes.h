// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/ldpc/ldpc_code.h>

#include <string_view>

// The LDPC codes of DVB-S2, Wi-Fi and CCSDS. A rate is a text such as "3/4". Each
// function throws for a size or a rate that its standard lacks, and ignores
// config.data_bits.
namespace gr::iterlink {

/*!
 * ETSI EN 302 307-1, 5.3: a BCH code inside an LDPC code of 64800 or 16200 bits, without
 * the bit interleaver. The report's `crc_valid` tells whether the BCH decoder found a
 * codeword.
 */
ITERLINK_API channel_code::sptr
dvb_s2_code(int coded_bits, std::string_view rate, ldpc_config config = {});

//! IEEE 802.11n: one word of 648, 1296 or 1944 bits, without shortening or puncturing.
ITERLINK_API channel_code::sptr
wifi_code(int coded_bits, std::string_view rate, ldpc_config config = {});

//! CCSDS 131.0-B: the deep-space codes of 1024, 4096 or 16384 data bits.
ITERLINK_API channel_code::sptr
ar4ja_code(int data_bits, std::string_view rate, ldpc_config config = {});

//! CCSDS 131.0-B: the near-Earth code, shortened to (8160, 7136).
ITERLINK_API channel_code::sptr ccsds_c2_code(ldpc_config config = {});

//! CCSDS 231.1-O: the telecommand codes of 128, 256 or 512 bits, at rate 1/2.
ITERLINK_API channel_code::sptr ccsds_telecommand_code(int coded_bits,
                                                       ldpc_config config = {});

} // namespace gr::iterlink
