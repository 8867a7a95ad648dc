// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/samples.h>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

//! The air between radios in software. It knows no driver, so that UHD's and SoapySDR's
//! virtual devices can share it.
namespace gr::iterlink::virtual_air {

//! Seconds on the machine's monotonic clock, which all processes share.
using air_seconds = long double;

ITERLINK_API air_seconds air_time();

//! Sleeps until the earlier of the two times. Returns false if that is the deadline.
ITERLINK_API bool wait_until(air_seconds time, air_seconds deadline);

//! The most transmit antennas that have paths of their own.
inline constexpr std::size_t air_antennas = 4;

//! How one channel of a radio is set. Its oscillator's error is part of both frequencies.
struct tuning {
    std::uint64_t radio = 0;   //!< stands for the radio's serial number
    std::uint64_t channel = 0; //!< among all of the device's
    double frequency = 0;      //!< in Hz
    double rate = 1e6;         //!< samples a second
    double gain_db = 0;        //!< over the middle of its range
    double phase = 0;          //!< of its local oscillator, in radians
    //! An ideal radio has no frequency, gain or converter: it hears and reaches all.
    bool ideal = false;
    //! A receiver on the transmitter's port is switched away while that sends.
    bool shares_port = false;
    bool disconnected = false; //!< a receiver's port that leads to no antenna
};

struct emitter_slot;

//! What one transmit channel radiates. Its sample n belongs to the time n / rate.
struct emission {
    tuning sender;
    const emitter_slot* slot;

    //! Gives zeros where nothing was sent. Returns whether the transmitter was on.
    bool read(std::int64_t first, std::span<sample> samples) const;
};

//! A file that processes share, with a ring buffer for each transmit channel.
class ITERLINK_API medium
{
public:
    //! The length of a ring buffer in samples. Half of it may be filled ahead of time.
    static constexpr std::int64_t ring_samples = 1 << 21;

    explicit medium(std::string path);
    medium(const medium&) = delete;
    medium& operator=(const medium&) = delete;
    ~medium();

    std::vector<emission> emissions_since(air_seconds from) const;

private:
    friend class emitter;

    std::string d_path;
    emitter_slot* d_slots;
};

//! One transmit channel's hold on a ring buffer. It ends with its process at the latest.
class ITERLINK_API emitter
{
public:
    explicit emitter(std::shared_ptr<const medium> air);
    emitter(const emitter&) = delete;
    emitter& operator=(const emitter&) = delete;
    ~emitter();

    //! Clips I and Q at +/-1, as a digital-to-analogue converter does.
    void write(const tuning& sender, std::int64_t first, std::span<const sample> samples);
    //! Takes back what has been written but is not yet due.
    void discard_future();

private:
    std::shared_ptr<const medium> d_air;
    int d_lock;
    emitter_slot* d_slot = nullptr;
};

} // namespace gr::iterlink::virtual_air
