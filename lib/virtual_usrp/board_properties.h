// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/board.h"

#include <uhd/property_tree.hpp>

namespace gr::iterlink::virtual_usrp {

//! Adds what UHD's multi_usrp reads and sets of a motherboard, under `root`.
void add_board_properties(uhd::property_tree& tree,
                          const uhd::fs_path& root,
                          board& owner,
                          const uhd::device_addr_t& arguments);

} // namespace gr::iterlink::virtual_usrp
