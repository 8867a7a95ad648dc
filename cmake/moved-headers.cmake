# SPDX-License-Identifier: GPL-3.0-or-later
# Public headers that have moved since a release. Each row is a released path, and then the
# headers that now hold what it declared. A row stays for good.
set(moved_headers
    "coding/bcjr.h                 coding/trellis/bcjr.h"
    "coding/fountain.h             coding/fountain/fountain.h"
    "coding/interleaver.h          coding/interleaving/interleaver.h"
    "coding/ldpc_code.h            coding/ldpc/ldpc_code.h"
    "coding/packet_format.h        transport/packet_format.h"
    "coding/parity_matrix.h        coding/ldpc/parity_matrix.h"
    "coding/relay_format.h         transport/relay_format.h"
    "coding/trellis.h              coding/trellis/trellis.h"
    "coding/trellis_code.h         coding/trellis/trellis_code.h"
    "coding/variable_length_code.h coding/source/variable_length_code.h"
    "coding/vlc_frame.h            coding/source/vlc_frame.h"
    "link/bit_link.h               simulation/bit_link.h"
    "link/concatenated_code.h      iteration/frame_codes/concatenated_code.h"
    "link/confidence.h             simulation/confidence.h"
    "link/exit_probe.h             simulation/exit_probe.h"
    "link/feedback_bound.h         links/feedback_bound.h"
    "link/frame_code.h             iteration/frame_code.h"
    "link/interleaved_code.h       iteration/frame_codes/interleaved_code.h"
    "link/iq_interleaved_code.h    iteration/frame_codes/iq_interleaved_code.h"
    "link/iteration_loop.h         iteration/iteration_loop.h"
    "link/link.h                   simulation/link.h links/registry.h"
    "link/modem.h                  iteration/modem.h"
    "link/multilevel_code.h        iteration/frame_codes/multilevel_code.h"
    "link/parameters.h             util/parameters.h"
    "link/relay_modem.h            iteration/relay_modem.h"
    "link/repeat_accumulate_code.h iteration/repeat_accumulate_code.h"
    "link/tcm_code.h               iteration/frame_codes/tcm_code.h"
    "link/vlc_link.h               links/vlc_link.h"
    "radio/impairment_settings.h   channel/impairment_settings.h"
    "radio/sample_format.h         waveform/sample_format.h radio/recording_probe.h"
    "radio/sender_config.h         transport/sender_config.h"
)

# Writes a forwarding header for each row under `folder`, which is then installed.
function(write_forwarding_headers folder)
    foreach(row IN LISTS moved_headers)
        string(REGEX MATCHALL "[^ ]+" headers "${row}")
        list(POP_FRONT headers released_path)
        list(TRANSFORM headers REPLACE ".+" "#include <gnuradio/iterlink/\\0>\n")
        list(JOIN headers "" includes)
        file(CONFIGURE OUTPUT ${folder}/gnuradio/iterlink/${released_path} CONTENT
            "// This header has moved, and stays here for older programs.\n#pragma once\n${includes}")
    endforeach()
endfunction()
