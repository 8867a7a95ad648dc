// SPDX-License-Identifier: GPL-3.0-or-later

// The registry of links. Each line names the namespace of one file in this folder, whose
// declaration() says all there is to know of its link. The first is the default link.
// registry.cc includes this list twice, so it has no include guard.
ITERLINK_LINK(lt_dstbc)
ITERLINK_LINK(bicm)
ITERLINK_LINK(qostbc)
ITERLINK_LINK(sp_mlc)
ITERLINK_LINK(vlc_cm)
ITERLINK_LINK(pnc)
